/** The CHARACTER functions. Those of constants are constants, so that a PARAMETER may use them. */

import {
  and,
  binary,
  compare,
  fail,
  int,
  load,
  numberOf,
  or,
  select,
  sign,
  when,
} from '../build/build.js';
import type { Comparison } from '../../program/expressions.js';
import { declarationOf, isArray } from '../../typed/expressions.js';
import { CHARACTER_KINDS } from '../../typed/types.js';
import { Descriptor } from '../core/descriptor.js';
import { hasEffects } from '../core/designated.js';
import { elementSize, saturatedProduct } from '../core/instances.js';
import {
  assignText,
  characterCode,
  compareTexts,
  newText,
  spanOfText,
  storedText,
  withLength,
} from '../core/text.js';
import { literal, logical, type Scalar, type Text } from '../core/values.js';
import type { FunctionLowering, FunctionTable, Invocation } from './invocation.js';

/** A longer REPEAT of constants is left to the run. */
const LONGEST_FOLDED_TEXT = 2 ** 16;

function trimBlanks(value: string): string {
  let end = value.length;
  while (value[end - 1] === ' ') end--;
  return value.slice(0, end);
}

function character(call: Invocation): Text {
  const code = binary('and', call.integer(0), int(0xff));
  if (code.op === 'constant') return literal(String.fromCharCode(Number(code.value)));
  return {
    kind: 'text',
    form: 'code',
    code: hasEffects(code) ? call.once(code) : code,
    length: int(1),
  };
}

function length(call: Invocation): Scalar {
  const stored = declarationOf(call.node(0))?.indirection && call.stored(0);
  // A length that is not deferred is known without an object.
  if (stored instanceof Descriptor)
    return call.counted(stored.described.length ?? elementSize(stored.object()));
  const string = isArray(call.node(0)) ? call.array(0) : call.designated(0);
  return call.counted(string?.length ?? call.text(0).length);
}

function trimmedLength(call: Invocation): Scalar {
  const text = call.text(0);
  return call.counted(
    text.form === 'literal'
      ? int(trimBlanks(text.value).length)
      : call.service('trimmedLength', call.span(0)),
  );
}

function trim(call: Invocation): Text {
  const text = call.text(0);
  if (text.form === 'literal') return literal(trimBlanks(text.value));
  const span = call.span(0);
  return storedText({ start: span.start, length: call.once(call.service('trimmedLength', span)) });
}

function lexical(operator: Comparison): FunctionLowering {
  return (call) => logical(compareTexts(call.cx, operator, call.text(0), call.text(1), call.site));
}

function search(
  name: 'index' | 'scan' | 'verify',
  matches: (string: string, wanted: string, at: number) => boolean,
): FunctionLowering {
  return (call) => {
    const [string, wanted, back] = [call.text(0), call.text(1), call.flag(2)];
    if (string.form !== 'literal' || wanted.form !== 'literal' || back.op !== 'constant') {
      return call.counted(call.service(name, call.span(0), call.span(1), back));
    }
    const found = Array.from({ length: string.value.length + 1 }, (_, i) =>
      matches(string.value, wanted.value, i),
    );
    return call.counted(int((back.value ? found.lastIndexOf(true) : found.indexOf(true)) + 1));
  };
}

function adjusting(
  name: 'adjustLeft' | 'adjustRight',
  fold: (value: string) => string,
): FunctionLowering {
  return (call) => {
    const text = call.text(0);
    if (text.form === 'literal') return literal(fold(text.value));
    const result = newText(call.cx, text.length, call.site);
    call.emitService(name, result, call.span(0));
    return storedText(result);
  };
}

function repeat(call: Invocation): Text {
  const text = call.text(0);
  const copies = call.once(call.integer(1));
  const count = numberOf(copies);
  if (count === undefined || count < 0) {
    const fault = fail(
      'bounds',
      call.site,
      'REPEAT is asked for a negative number of copies',
      'write MAX(0, ...)',
    );
    call.cx.frame.emit(when(sign('lt', copies), [fault]));
  }
  if (
    text.form === 'literal' &&
    count !== undefined &&
    count >= 0 &&
    count * text.value.length <= LONGEST_FOLDED_TEXT
  )
    return literal(text.value.repeat(count));
  const result = newText(call.cx, saturatedProduct([text.length, copies]), call.site);
  call.emitService('repeat', result, call.span(0));
  return storedText(result);
}

/** MAX or MIN, which is as long as the longest argument. */
export function extremeText(call: Invocation, better: 'gt' | 'lt'): Text {
  const { cx, site } = call;
  const texts = Array.from({ length: call.count }, (_, i) => {
    const isPresent = cx.frame.snapshot(i < 2 ? int(1) : call.isPresent(i));
    const text = numberOf(isPresent)
      ? call.text(i)
      : cx.frame.provided(isPresent, () => call.text(i));
    return { isPresent, text, length: select(isPresent, text.length, int(0)) };
  });
  const length = texts.map((one) => one.length).reduce((a, b) => binary('max', a, b));
  const literals = texts.map(({ text }) => text);
  if (literals.every((text) => text.form === 'literal')) {
    const best = literals.reduce((a, b) =>
      numberOf(compareTexts(cx, better, b, a, site)) ? b : a,
    );
    return literal(best.value.padEnd(numberOf(length)!));
  }
  const result = newText(cx, length, site);
  assignText(cx, result, literals[0]);
  for (const { isPresent, text } of texts.slice(1)) {
    const isBetter = cx.frame.sequence(() =>
      compareTexts(cx, better, text, storedText(result), site),
    );
    cx.frame.emit(
      when(
        and(isPresent, isBetter),
        cx.frame.collect(() => assignText(cx, result, text)),
      ),
    );
  }
  return storedText(result);
}

/** The name may be in either case. */
function selectedCharKind(call: Invocation): Scalar {
  const name = call.span(0);
  const length = call.once(call.service('trimmedLength', name));
  const { start } = spanOfText(
    call.cx,
    withLength(call.cx, storedText(name), 16, call.site),
    call.site,
  );
  const has = (letter: string, i: number) => {
    const code = load({ ...start, substring: { first: int(i + 1), last: int(i + 1) } });
    const [upper, lower] = [letter, letter.toLowerCase()].map((one) =>
      compare('eq', code, int(one.charCodeAt(0))),
    );
    return or(upper, lower);
  };
  const spells = (word: string) =>
    [...word].map(has).reduce(and, compare('eq', length, int(word.length)));
  const kinds = [...CHARACTER_KINDS];
  return call.counted(
    kinds.reduce((rest, [word, kind]) => select(spells(word), int(kind), rest), int(-1)),
  );
}

export const CHARACTER_FUNCTIONS: FunctionTable = {
  CHAR: character,
  ICHAR: (call) => call.counted(characterCode(call.cx, call.text(0), call.site)),
  LEN: length,
  LEN_TRIM: trimmedLength,
  TRIM: trim,
  INDEX: search('index', (string, part, at) => string.startsWith(part, at)),
  SCAN: search('scan', (string, set, at) => at < string.length && set.includes(string[at])),
  VERIFY: search('verify', (string, set, at) => at < string.length && !set.includes(string[at])),
  ADJUSTL: adjusting('adjustLeft', (value) => value.replace(/^ +/, '').padEnd(value.length)),
  ADJUSTR: adjusting('adjustRight', (value) => trimBlanks(value).padStart(value.length)),
  REPEAT: repeat,
  SELECTED_CHAR_KIND: selectedCharKind,
  LGE: lexical('ge'),
  LGT: lexical('gt'),
  LLE: lexical('le'),
  LLT: lexical('lt'),
};

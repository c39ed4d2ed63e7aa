/** The CHARACTER functions. Those of constants are constants, so that a PARAMETER may use them. */

import type { Comparison, Expression } from '../../program/expressions.js';
import { binary, int, numberOf } from '../core/build.js';
import { saturatedProduct } from '../core/data.js';
import { INTEGER } from '../core/types.js';
import {
  convertNumber,
  integer,
  literal,
  logical,
  type Scalar,
  type Text,
  type Value,
} from '../core/values.js';
import { hasEffects } from '../expressions/designators.js';
import { characterCode, compareTexts, newText, storedText } from '../expressions/text.js';
import type { FunctionTable, Intrinsic, Invocation } from './invocation.js';

/** A longer REPEAT of constants is left to the run. */
const LONGEST_FOLDED_TEXT = 2 ** 16;

function withKind(call: Invocation, i: number, code: Expression): Scalar {
  return convertNumber(integer(code), call.kind(i, INTEGER));
}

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
  return withKind(call, 1, call.designated(0)?.length ?? call.text(0).length);
}

function trimmedLength(call: Invocation): Scalar {
  const text = call.text(0);
  return withKind(
    call,
    1,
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

function lexical(operator: Comparison): Intrinsic<Value> {
  return [
    'STRING_A STRING_B',
    (call) => logical(compareTexts(call.cx, operator, call.text(0), call.text(1), call.site)),
  ];
}

function search(
  name: 'index' | 'scan' | 'verify',
  keyword: string,
  matches: (string: string, wanted: string, at: number) => boolean,
): Intrinsic<Value> {
  return [
    `STRING ${keyword} BACK? KIND?`,
    (call) => {
      const [string, wanted, back] = [call.text(0), call.text(1), call.flag(2)];
      if (string.form !== 'literal' || wanted.form !== 'literal' || back.op !== 'constant') {
        return withKind(call, 3, call.service(name, call.span(0), call.span(1), back));
      }
      const found = Array.from({ length: string.value.length + 1 }, (_, i) =>
        matches(string.value, wanted.value, i),
      );
      return withKind(
        call,
        3,
        int((back.value ? found.lastIndexOf(true) : found.indexOf(true)) + 1),
      );
    },
  ];
}

function adjusting(
  name: 'adjustLeft' | 'adjustRight',
  fold: (value: string) => string,
): Intrinsic<Value> {
  return [
    'STRING',
    (call) => {
      const text = call.text(0);
      if (text.form === 'literal') return literal(fold(text.value));
      const result = newText(call.cx, text.length, call.site);
      call.emitService(name, result, call.span(0));
      return storedText(result);
    },
  ];
}

function repeat(call: Invocation): Text {
  const text = call.text(0);
  const copies = binary('max', call.integer(1), int(0));
  const count = numberOf(copies);
  if (
    text.form === 'literal' &&
    count !== undefined &&
    count * text.value.length <= LONGEST_FOLDED_TEXT
  )
    return literal(text.value.repeat(count));
  const result = newText(call.cx, saturatedProduct([text.length, copies]), call.site);
  call.emitService('repeat', result, call.span(0));
  return storedText(result);
}

export const CHARACTER_FUNCTIONS: FunctionTable = {
  CHAR: ['I KIND?', character],
  ICHAR: ['C KIND?', (call) => withKind(call, 1, characterCode(call.cx, call.text(0), call.site))],
  LEN: ['STRING KIND?', length],
  LEN_TRIM: ['STRING KIND?', trimmedLength],
  TRIM: ['STRING', trim],
  INDEX: search('index', 'SUBSTRING', (string, part, at) => string.startsWith(part, at)),
  SCAN: search('scan', 'SET', (string, set, at) => at < string.length && set.includes(string[at])),
  VERIFY: search(
    'verify',
    'SET',
    (string, set, at) => at < string.length && !set.includes(string[at]),
  ),
  ADJUSTL: adjusting('adjustLeft', (value) => value.replace(/^ +/, '').padEnd(value.length)),
  ADJUSTR: adjusting('adjustRight', (value) => trimBlanks(value).padStart(value.length)),
  REPEAT: ['STRING NCOPIES', repeat],
  NEW_LINE: ['A', () => literal('\n')],
  LGE: lexical('ge'),
  LGT: lexical('gt'),
  LLE: lexical('le'),
  LLT: lexical('lt'),
};

/** Lowers STOP, ERROR STOP and PAUSE. */

import type { Site } from '../../diagnostics/fault.js';
import { convert, evaluate, int, service, when } from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import { IO_SPECIFIERS, IO_VERBS, ITEM_TYPES } from '../../program/io.js';
import type * as typed from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { literalSpan, newText, spanOfText, spanOfValue } from '../core/text.js';
import { asScalar, integer, literal } from '../core/values.js';
import { lowerCode, lowerValue } from '../expressions/expressions.js';

const LONGEST_INTEGER = '-2147483648'.length;

export function lowerHalt(cx: Context, { kind, code, quiet, at }: typed.Halt): void {
  const site = cx.lowering.site(at);
  if (kind === 'stop' && !code) return cx.frame.emitService('exit', site, int(0));
  const value = code ? lowerValue(cx, code) : literal('');
  let status = int(kind === 'errorStop' ? 1 : 0);
  let text: Span;
  if (value.kind === 'text') {
    text = spanOfText(cx, value, site);
  } else {
    status = cx.frame.once(convert('i32', asScalar(value).code));
    text = decimal(cx, status, site);
  }
  if (quiet) cx.frame.emit(when(lowerCode(cx, quiet), [evaluate(service('exit', site, status))]));
  if (kind === 'pause') cx.frame.emitService('pause', site, text);
  else
    cx.frame.emitService(
      'stop',
      site,
      literalSpan(cx, kind === 'stop' ? 'STOP' : 'ERROR STOP'),
      text,
      status,
    );
}

/** The digits of a number; one that varies is written to an internal file. */
function decimal(cx: Context, number: Expression, at: Site): Span {
  if (number.op === 'constant') return literalSpan(cx, String(number.value));
  const { frame } = cx;
  const digits = newText(cx, int(LONGEST_INTEGER), at);
  const item = spanOfValue(cx, integer(number), at);
  frame.emitService('ioBegin', at, int(IO_VERBS.indexOf('write')), int(0));
  frame.emitService('ioInternal', at, digits, digits.length);
  frame.emitService('ioText', at, int(IO_SPECIFIERS.indexOf('fmt')), literalSpan(cx, '(I0)'));
  frame.emitService('ioStart', at);
  frame.emitService('ioWrite', at, int(ITEM_TYPES.indexOf('integer')), item.length, int(1), item);
  frame.emitService('ioEnd', at);
  return { start: digits.start, length: service('trimmedLength', at, digits) };
}

/** Variables lie inside their frames and segments, and references fit their variables. */

import type { Reference } from '../expressions.js';
import { DATA_START, fixedSizeOf, type Variable } from '../program.js';
import { boundsOf, indicesOf } from '../tree.js';
import { expectType, type Context } from './rules.js';

function nameOf({ name, role }: Variable): string {
  return name || `a ${role}`;
}

/** Parameters, pointers and bounds. */
export function verifyWord(cx: Context, what: string, variable: Variable): void {
  const { storage, type, dimensions } = variable;
  const isAligned = storage.class === 'frame' && storage.offset % 4 === 0;
  cx.expect(
    isAligned && type === 'i32' && dimensions.length === 0,
    `${what} is not an aligned i32 scalar of the frame`,
  );
  if (isAligned) verifyVariable(cx, variable);
}

function verifyVariable(cx: Context, variable: Variable): void {
  const { program, procedure } = cx;
  const { storage, visible } = variable;
  const within = (area: string, offset: number, size: number) =>
    cx.expect(
      Number.isInteger(offset) && offset >= 0 && offset + (fixedSizeOf(variable) ?? 0) <= size,
      `${nameOf(variable)} lies outside ${area}`,
    );
  switch (storage.class) {
    case 'static':
      within('the static data', storage.address - DATA_START, program.staticData.size);
      break;
    case 'thread':
      within('the thread data', storage.offset, program.threadData.size);
      break;
    case 'frame':
      within('the frame', storage.offset, procedure.frameSize);
      break;
    case 'indirect':
      break;
  }
  if (storage.class !== 'indirect')
    cx.expect(variable.block !== undefined, `${nameOf(variable)} has no block`);
  if (storage.class !== 'frame')
    cx.expect(visible, `${nameOf(variable)} is outside the frame, but not visible`);
}

export function verifyReference(cx: Context, reference: Reference): void {
  const { variable, subscripts, substring, at } = reference;
  const [name, rank] = [nameOf(variable), variable.dimensions.length];
  verifyVariable(cx, variable);
  for (const bound of boundsOf(reference)) verifyWord(cx, `a pointer or bound of ${name}`, bound);
  cx.expect(
    subscripts.length === 0 || subscripts.length === rank,
    `${name} has rank ${rank}, but ${subscripts.length} subscripts`,
    at,
  );
  if (substring) {
    const isText = variable.type === 'u8' && variable.length !== undefined;
    cx.expect(isText, `${name} has a substring, but is not text`, at);
  }
  for (const index of indicesOf(reference)) expectType(cx, `a subscript of ${name}`, index, 'i32');
}

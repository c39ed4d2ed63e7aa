/**
 * Operands. Most are constants or plain locals, and a call of a closure costs several times what
 * they do, so a parent node reads those itself and calls only for the rest.
 */

import type { Expression } from '../program/expressions.js';
import type { Bound, Variable } from '../program/program.js';
import { malformed, type Code } from './code.js';
import { numeric } from './expressions.js';
import type { Walker } from './walker.js';

/** Unless it has `code`, its value is `(frame word & mask) + addend`: I, 7 and I-1 alike. */
export class IntOperand {
  constructor(
    readonly code: Code<number> | undefined,
    readonly slot: number,
    readonly mask: number,
    readonly addend: number,
  ) {}
}

export function readInt(words: Int32Array, operand: IntOperand, fp: number): number {
  const { code } = operand;
  if (code !== undefined) return code(fp);
  return ((words[(fp >> 2) + operand.slot] & operand.mask) + operand.addend) | 0;
}

export function frameSlot({ storage }: Variable): number {
  return storage.class === 'frame' ? storage.offset >> 2 : malformed('a temporary outside a frame');
}

function constant(value: number): IntOperand {
  return new IntOperand(undefined, 0, 0, value | 0);
}

export function boundOperand(bound: Bound): IntOperand {
  return typeof bound === 'number'
    ? constant(bound)
    : new IntOperand(undefined, frameSlot(bound), -1, 0);
}

/** The frame offset of the unobserved scalar that an expression just loads, if it does. */
function localOffset(walker: Walker, node: Expression): number | undefined {
  if (node.op !== 'load') return undefined;
  const { variable, subscripts, substring } = node.from;
  const { storage } = variable;
  const plain = subscripts.length === 0 && substring === undefined && variable.type === node.type;
  if (!plain || storage.class !== 'frame' || walker.observerOf(variable)) return undefined;
  return storage.offset;
}

function simpleInt(walker: Walker, node: Expression): IntOperand | undefined {
  if (node.op === 'constant') return constant(Number(node.value));
  if (node.op === 'address' && node.of.subscripts.length === 0 && !node.of.substring) {
    const { storage } = node.of.variable;
    if (storage.class === 'static') return constant(storage.address);
    if (storage.class === 'indirect') return boundOperand(storage.pointer);
  }
  if (node.op === 'binary' && node.right.op === 'constant') {
    const sign = node.operator === 'add' ? 1 : node.operator === 'subtract' ? -1 : 0;
    const left = sign === 0 ? undefined : simpleInt(walker, node.left);
    if (left === undefined) return undefined;
    const addend = (left.addend + sign * Number(node.right.value)) | 0;
    return new IntOperand(undefined, left.slot, left.mask, addend);
  }
  const offset = localOffset(walker, node);
  if (offset === undefined || offset % 4 !== 0) return undefined;
  return new IntOperand(undefined, offset >> 2, -1, 0);
}

export function intOperand(walker: Walker, node: Expression): IntOperand {
  return simpleInt(walker, node) ?? new IntOperand(numeric(walker, node), 0, 0, 0);
}

/** Unless it has `code`, it is the local at `offset` or, if that is negative, `value`. */
export class RealOperand {
  constructor(
    readonly code: Code<number> | undefined,
    readonly offset: number,
    readonly value: number,
  ) {}
}

export function readDouble(view: DataView, operand: RealOperand, fp: number): number {
  const { code, offset } = operand;
  if (code !== undefined) return code(fp);
  return offset < 0 ? operand.value : view.getFloat64(fp + offset, true);
}

export function readSingle(view: DataView, operand: RealOperand, fp: number): number {
  const { code, offset } = operand;
  if (code !== undefined) return code(fp);
  return offset < 0 ? operand.value : view.getFloat32(fp + offset, true);
}

export function realOperand(walker: Walker, node: Expression): RealOperand {
  if (node.op === 'constant') return new RealOperand(undefined, -1, Number(node.value));
  const offset = localOffset(walker, node);
  return new RealOperand(
    offset === undefined ? numeric(walker, node) : undefined,
    offset ?? 0,
    NaN,
  );
}

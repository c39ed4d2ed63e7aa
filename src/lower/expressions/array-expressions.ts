/**
 * Lowers an expression that is an array. An elemental operation has its operands evaluated first,
 * scalars once and arrays lazily, and is then lowered as a scalar one for each element.
 */

import type { Site } from '../../diagnostics/fault.js';
import { and, assign, int, read, sign, when, whole } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { isArray } from '../../typed/expressions.js';
import { interfaceOf, passedDummy } from '../../typed/procedures.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import { operandsOf } from '../../typed/walk.js';
import {
  arrayOf,
  broadcast,
  copyOf,
  emitShapeCheck,
  forEachIndex,
  frozen,
  type ArrayValue,
} from '../core/arrays.js';
import type { Context } from '../core/context.js';
import { objectOf } from '../core/descriptor.js';
import { designatedValue, store } from '../core/designated.js';
import { product, type Designated } from '../core/instances.js';
import { asText, type Value } from '../core/values.js';
import { asSection, constantObject, elementOf, newObject, pinned } from '../core/views.js';
import { isOptionalArgument } from '../intrinsics/catalogue.js';
import { presenceOf } from './actuals.js';
import { lowerFunctionReference } from './calls.js';
import { constructArray } from './constructors.js';
import { designate } from './designators.js';
import { bind, lowerIntrinsicFunction, lowerValue, misplaced } from './expressions.js';
import { readsAssigned } from './overlap.js';

export function lowerArray(cx: Context, node: typed.Expression): ArrayValue {
  if (isElemental(node)) return lowerElemental(cx, node);
  if (node.op === 'designator') return arrayOf(designate(cx, node));
  if (node.op === 'array') return arrayOf(constructArray(cx, node));
  if (node.op === 'let')
    return lowerArray(
      bind(cx, node.definitions, (code) => cx.frame.snapshot(code)),
      node.value,
    );
  if (node.op === 'constant' && node.value instanceof Uint8Array)
    return arrayOf(constantObject(cx, node, node.value));
  const result =
    node.op === 'intrinsic'
      ? lowerIntrinsicFunction(cx, node)
      : node.op === 'function'
        ? lowerFunctionReference(cx, node)
        : misplaced(node);
  if ('element' in result) return result;
  return 'kind' in result ? misplaced(node) : arrayOf(asSection(cx, objectOf(result)));
}

/** A scalar is an array with no extents. */
export function lowerArrayOrScalar(cx: Context, node: typed.Expression): ArrayValue {
  const isElement = !isArray(node) || cx.operands?.has(node);
  return isElement ? broadcast(lowerValue(cx, node), []) : lowerArray(cx, node);
}

/** Whether it is an array that is computed element by element from its operands. */
export function isElemental(node: typed.Expression): boolean {
  if (!isArray(node)) return false;
  if (node.op === 'intrinsic') return node.elemental === true;
  if (node.op === 'function') return interfaceOf(node.call)?.elemental === true;
  return node.op === 'unary' || node.op === 'binary' || node.op === 'substring';
}

type Passing = Pick<typed.Dummy, 'intent' | 'optional'>;

/** The operands of some elemental operations, ready to be taken element by element. */
class ElementalOperands {
  extents: readonly Expression[] | undefined;
  private readonly scalars = new Map<typed.Expression, Value | Designated>();
  private readonly arrays = new Map<typed.Expression, ArrayValue>();
  private readonly absences = new Map<typed.Expression, Expression>();

  constructor(
    private readonly cx: Context,
    private readonly at: Site,
  ) {}

  /** Adds the arguments of a procedure, which gets variables as they are. */
  addArguments(args: typed.Call['args'], dummies: readonly Passing[] = []): void {
    const mayBeAbsent = (i: number) => dummies.at(i)?.optional === true;
    // Those that must be there give the shape.
    const changed = args.filter(
      (node, i): node is typed.Designator =>
        node?.op === 'designator' && dummies.at(i)?.intent?.endsWith('OUT') === true,
    );
    for (const optional of [false, true])
      args.forEach(
        (node, i) =>
          node && mayBeAbsent(i) === optional && this.addArgument(node, optional, changed),
      );
  }

  add(node: typed.Expression): void {
    const { cx } = this;
    if (node.op === 'function' && isElemental(node))
      this.addArguments(node.call.args, interfaceOf(node.call)?.dummies);
    else if (node.op === 'intrinsic' && isElemental(node)) this.addIntrinsicArguments(node);
    else if (isElemental(node)) for (const operand of operandsOf(node)) this.add(operand);
    else if (isArray(node)) this.addArray(node, lowerArray(cx, node));
    else if (node.op !== 'constant')
      this.scalars.set(node, frozen(cx, lowerValue(cx, node), this.at));
  }

  storedOf(operand: typed.Expression): Designated | undefined {
    return this.arrays.get(operand)?.stored;
  }

  /** The context in which the operations are lowered for one element. */
  forElement(indices: readonly Expression[]): Context {
    const operands = new Map(this.scalars);
    for (const [node, array] of this.arrays) {
      const isVariable = array.stored && node.op === 'designator';
      operands.set(
        node,
        array.stored && isVariable ? elementOf(array.stored, indices) : array.element(indices),
      );
    }
    return { ...this.cx, operands, absences: this.absences };
  }

  private addIntrinsicArguments({ name, args }: typed.IntrinsicCall): void {
    args.forEach((node, i) => {
      if (node && isOptionalArgument(name, i) && passedDummy(node)?.optional)
        this.addArgument(node, true, []);
      else if (node) this.add(node);
    });
  }

  /** `changed` are the arguments that the procedure defines. The others keep their old values. */
  private addArgument(
    node: typed.Expression,
    isOptional: boolean,
    changed: typed.Designator[],
  ): void {
    const { cx } = this;
    if (node.op === 'null') return;
    const isOverwritten =
      !changed.some((target) => target === node) &&
      changed.some((target) => readsAssigned(cx, target, node));
    const kept = (array: ArrayValue) =>
      isOverwritten ? arrayOf(copyOf(cx, array, this.at)) : array;
    if (node.op !== 'designator')
      return isArray(node) ? this.addArray(node, kept(lowerArray(cx, node))) : this.add(node);
    const found = isOptional ? presenceOf(cx, node) : undefined;
    const presence = found && cx.frame.snapshot(found);
    if (presence) this.absences.set(node, presence);
    cx.frame.provided(presence ?? int(1), () => {
      const object = designate(cx, node);
      if (object.isArray) this.addArray(node, kept(arrayOf(object)));
      else this.scalars.set(node, pinned(cx, object));
    });
  }

  private addArray(node: typed.Expression, array: ArrayValue): void {
    this.arrays.set(node, array);
    if (this.extents)
      emitShapeCheck(this.cx, this.extents, array.extents, 'these operands', this.at);
    else this.extents = array.extents;
  }
}

function lowerElemental(cx: Context, node: typed.Expression): ArrayValue {
  const { frame } = cx;
  const at = cx.lowering.site(node.at);
  const operands = new ElementalOperands(cx, at);
  operands.add(node);
  const counts = operands.extents ?? misplaced(node);
  const element = (indices: readonly Expression[]) =>
    lowerValue(operands.forElement(indices), node);
  const isConverted = node.op === 'unary' && node.operator === 'convert';
  const original = isConverted ? operands.storedOf(node.operand) : undefined;
  const array = { type: node.type, extents: counts, element, original };
  if (node.type !== CHARACTER) return array;
  if (node.length !== undefined) return { ...array, length: int(node.length) };
  // All the elements have the length of the first.
  const length = frame.store(int(0));
  const first = frame.provided(sign('gt', product(counts)), () => {
    const value = element(counts.map(() => int(0)));
    frame.emit(assign(whole(length), asText(value).length));
    return callsFunction(node) ? frozen(cx, value, at) : undefined;
  });
  if (!first) return { ...array, length: read(length) };
  // A function is not called for that one again.
  const elementOnce = (indices: readonly Expression[]) => {
    const text = newObject(cx, { type: CHARACTER, length: read(length) }, [], at);
    const isFirst = indices.map((index) => sign('eq', index)).reduce(and);
    const [kept, computed] = [() => first, () => element(indices)].map((value) =>
      frame.collect(() => store(cx, text, value())),
    );
    frame.emit(when(isFirst, kept, computed));
    return designatedValue(text);
  };
  return { ...array, length: read(length), element: elementOnce };
}

function callsFunction(node: typed.Expression): boolean {
  return isElemental(node) && (node.op === 'function' || operandsOf(node).some(callsFunction));
}

/** Emits a call of an elemental subroutine: once, or once for each element of its arguments. */
export function forEachCall(
  cx: Context,
  { args, at }: Pick<typed.Call, 'args' | 'at'>,
  dummies: readonly Passing[],
  emit: (cx: Context, indices: readonly Expression[]) => void,
): void {
  if (!args.some((node) => node && isArray(node))) return emit(cx, []);
  const site = cx.lowering.site(at);
  const operands = new ElementalOperands(cx, site);
  operands.addArguments(args, dummies);
  forEachIndex(cx, operands.extents ?? [], site, (indices) =>
    emit(operands.forElement(indices), indices),
  );
}

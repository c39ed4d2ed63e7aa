/** DATA statements and initial values: they become the first contents of storage blocks. */

import type * as ast from '../../ast/ast.js';
import { related, type Place } from '../../diagnostics/diagnostic.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import { bytesOf, encode, integerConstant, textConstant } from '../../typed/constants.js';
import { isArray } from '../../typed/expressions.js';
import type { Constant, InitialValue, Null, Placement, StorageBlock } from '../../typed/tree.js';
import { CHARACTER, type Type } from '../../typed/types.js';
import { isTargetLike } from '../core/association-rules.js';
import type { Context, Resolution } from '../core/context.js';
import { convert, describeValue, requireScalar } from '../core/conversions.js';
import type { Entity } from '../core/entities.js';
import { requireConstant } from '../core/folding.js';
import { StatementScope } from '../core/scope.js';
import { constantFor, resolveConstant, storedBytes } from '../expressions/assigned-values.js';
import { constantInteger, resolveObject } from '../expressions/expressions.js';
import { draftOf, variableOf } from '../expressions/variables.js';
import { fixedParts, type FixedPart } from './fixed-parts.js';

/** The most trips of all the implied DOs in one DATA list. */
const MAX_DATA_TRIPS = 20_000_000;

const BLANK = bytesOf(' ');

/** A constant, and how many more elements it is for. */
class RepeatedValue {
  private last?: { type: Type; bytes: Uint8Array };

  constructor(
    readonly value: Constant | Null | ast.Expression,
    public left: number,
  ) {}

  /** The same array each time, so that neighbouring elements make one initial value. */
  bytesFor(cx: Context, type: Type, size: number): Uint8Array {
    if (this.last?.type !== type || this.last.bytes.length !== size)
      this.last = { type, bytes: encode(this.converted(cx, type), size) };
    return this.last.bytes;
  }

  private converted(cx: Context, type: Type): Constant {
    const { value } = this;
    const { at } = value;
    if (!('op' in value))
      invalid(at, 'a value in DATA must be a constant, unless it is for a POINTER');
    if (value.op === 'null') invalid(at, 'only a POINTER can start as NULL()');
    if (type.base === 'derived' && value.type !== type) convert(cx, value, type);
    if (value.typeless === 'boz' && type === CHARACTER)
      return textConstant(String.fromCharCode(encode(value)[0]), at);
    if (value.typeless || value.type === CHARACTER) return value;
    if (type !== CHARACTER) return requireConstant(convert(cx, value, type), 'a value in DATA');
    invalid(at, `a CHARACTER variable cannot be given a value that is ${describeValue(value)}`);
  }
}

/** One list of objects, and what has been done with its values. */
interface DataSet {
  /** Taken from the end. */
  values: RepeatedValue[];
  given: { block: StorageBlock; value: InitialValue }[];
  trips: number;
}

/** As in gfortran, the first DATA list to name an element holds, and within one list the last. */
export function resolveInitialValues(cx: Context): void {
  const { reporter } = cx.resolution;
  for (const { objects, values } of cx.scope.local.data) {
    reporter.guard(() => {
      const repeated = values.map(({ repeat, value }) => {
        const count = repeat ? constantInteger(cx, repeat, 'a repeat count') : 1;
        const object = resolveObject({ ...cx, wantsConstant: true }, value);
        if (isTargetLike(object)) return new RepeatedValue(value, Math.max(count, 0));
        const checked =
          object.op === 'null' ? object : requireConstant(requireScalar(object), 'a value in DATA');
        return new RepeatedValue(checked, Math.max(count, 0));
      });
      give(cx, objects, repeated);
    });
  }
  for (const { name, value } of cx.scope.local.initialValues) {
    reporter.guard(() => {
      const what = `the initial value of ${name.name}`;
      const constant = resolveConstant(cx, value, what);
      if (isArray(constant)) giveArray(cx, name, constant, what);
      else give(cx, [name], [new RepeatedValue(constant, Infinity)]);
    });
  }
}

function giveArray(cx: Context, node: ast.Name, array: Constant, what: string): void {
  const { name, at } = node;
  const [{ entity }] = fixedParts(cx, node);
  const { block, offset } = staticPlacement(cx, entity);
  const variable = draftOf(cx, entity);
  if (variable.indirection) invalid(at, `${name} is a POINTER, and can only start as NULL()`);
  const bytes = storedBytes(variable, constantFor(cx, variable, array, what));
  if (bytes.length > 0) block.initialValues.push({ offset, bytes, repeat: 1, name, at });
  cx.resolution.initializedBlocks.add(block);
}

function staticPlacement(cx: Context, entity: Entity): Placement {
  const { name, placement } = variableOf(cx, entity, entity.at);
  if (placement && placement.block.lifetime !== 'call') return placement;
  invalid(entity.at, `${name} cannot be given an initial value`);
}

/** Like gfortran, this lets either list be longer than the other. */
function give(cx: Context, objects: ast.ListItem[], values: RepeatedValue[]): void {
  const set: DataSet = { values: values.reverse(), given: [], trips: 0 };
  fillItems(cx, objects, set);
  for (const { block, value } of set.given.reverse()) {
    block.initialValues.push(value);
    cx.resolution.initializedBlocks.add(block);
  }
}

function fillItems(cx: Context, items: ast.ListItem[], set: DataSet): void {
  const { values } = set;
  for (const item of items) {
    if (item.kind !== 'impliedDo') {
      for (const part of fixedParts(cx, item)) fill(cx, item, part, set);
      continue;
    }
    const [start, end, step] = [item.start, item.end, item.step].map((node) =>
      node ? constantInteger(cx, node, 'a bound of an implied DO in DATA') : 1,
    );
    if (step === 0) invalid(item.at, 'the step of this implied DO is zero');
    const scope = new StatementScope(cx.scope);
    const inner = { ...cx, scope };
    for (let i = start; values.length > 0 && (step > 0 ? i <= end : i >= end); i += step) {
      if (set.trips++ === MAX_DATA_TRIPS) {
        const message = `the implied DOs of a DATA list may make at most ${MAX_DATA_TRIPS} trips`;
        refuse('limit', item.at, message, { help: 'name the whole array instead' });
      }
      scope.bind(item.variable, integerConstant(i, item.at));
      fillItems(inner, item.items, set);
    }
  }
}

function fill(
  cx: Context,
  node: ast.Expression,
  part: FixedPart,
  { values, given }: DataSet,
): void {
  const { entity, type, offset, size, count, isPointer, parent } = part;
  const { name } = entity;
  const { at } = node;
  const placement = staticPlacement(cx, entity);
  // As in gfortran, the rest of a string is blank.
  if (parent && parent.size > size) {
    const blanks = { offset: placement.offset + parent.offset, bytes: BLANK, repeat: parent.size };
    placement.block.initialValues.push({ ...blanks, isDefault: true, name, at });
  }
  for (let done = 0; done < count && values.length > 0;) {
    const value = values[values.length - 1];
    const repeat = Math.min(value.left, count - done);
    if (isPointer) pointAt(cx, node, value.value);
    const bytes = isPointer ? new Uint8Array() : value.bytesFor(cx, type, size);
    const start = placement.offset + offset + done * size;
    const last = given.at(-1)?.value;
    if (last?.bytes === bytes && last.at === at && endOf(last) === start) last.repeat += repeat;
    else if (repeat * size > 0)
      given.push({
        block: placement.block,
        value: { offset: start, bytes, repeat, name, at },
      });
    done += repeat;
    value.left -= repeat;
    if (value.left === 0) values.pop();
  }
}

function pointAt(cx: Context, pointer: ast.Expression, target: RepeatedValue['value']): void {
  if ('op' in target && target.op === 'null') return;
  if ('op' in target || (pointer.kind !== 'name' && pointer.kind !== 'component'))
    invalid(pointer.at, 'a POINTER starts as NULL(), or with a saved TARGET', 'write => NULL()');
  cx.resolution.initialTargets.push({ cx, pointer, target });
}

function endOf({ offset, bytes, repeat }: InitialValue): number {
  return offset + repeat * bytes.length;
}

/** Puts default values last, and warns of overlaps. Several units may give values to one COMMON block. */
export function warnOfRepeatedValues({ initializedBlocks, reporter }: Resolution): void {
  const reported = new Set<Place>();
  for (const block of initializedBlocks) {
    const values = block.initialValues.filter(({ isDefault }) => !isDefault);
    block.initialValues = values.concat(block.initialValues.filter(({ isDefault }) => isDefault));
    let furthest: number | undefined;
    for (const index of [...values.keys()].sort((a, b) => values[a].offset - values[b].offset)) {
      const other = furthest;
      if (other === undefined || endOf(values[index]) > endOf(values[other])) furthest = index;
      if (other === undefined || values[index].offset >= endOf(values[other])) continue;
      const [first, { name, at }] = [
        values[Math.min(index, other)],
        values[Math.max(index, other)],
      ];
      if (reported.has(at)) continue;
      reported.add(at);
      reporter.report('repeated-data', at, `${name} is given an initial value twice`, {
        label: 'ignored where the two overlap',
        related: [related(first.at, 'this one holds')],
        help: 'give each element one value',
      });
    }
  }
}

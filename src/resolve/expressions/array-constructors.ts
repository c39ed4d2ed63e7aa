/** Types array constructors. One whose values are constants becomes a constant. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import { arrayConstant, elementCount, elementsOf } from '../../typed/array-constants.js';
import { constant, integerConstant, numberOf } from '../../typed/constants.js';
import { SCALAR, valueOf } from '../../typed/expressions.js';
import type { ArrayConstructor, Expression, ImpliedValues } from '../../typed/tree.js';
import { CHARACTER, typeName, type Type } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { assignable, convert, describeValue, withType } from '../core/conversions.js';
import { mayFold } from '../core/folding.js';
import { StatementScope } from '../core/scope.js';
import { resolveInteger, resolveOperand } from './expressions.js';
import { sequenceOf } from './subscripts.js';
import { indexType, resolveType, specifiedLength } from './type-specs.js';

type Values = ArrayConstructor['values'];

export function resolveArrayConstructor(cx: Context, node: ast.ArrayConstructor): Expression {
  const { at } = node;
  const declared = node.type && resolveType(cx, node.type);
  const declaredLength = declared && specifiedLength(cx, declared, at);
  const reader = new ValueReader(declared?.type);
  const values = reader.read(cx, node.items);
  const type = reader.type ?? invalid(at, 'an empty array needs a type, as in [INTEGER ::]');
  const shape = [countOf(values)];
  const fixedLength = numberOf(declaredLength);
  const length = declaredLength ? fixedLength && Math.max(fixedLength, 0) : reader.length;
  const characteristics = { type, shape, length };
  const isConstant = values.every((value) => value.op === 'constant');
  if (!isConstant || (type === CHARACTER && length === undefined))
    return { op: 'array', values, declaredLength, ...characteristics, at };
  return arrayConstant(
    type === CHARACTER ? values.flatMap(elementsOf) : values,
    characteristics,
    at,
  );
}

/** Reads the values of one constructor, which must agree with its type or else with each other. */
class ValueReader {
  type: Type | undefined;
  /** That of the first CHARACTER value whose length is constant. */
  length: number | undefined;
  private trips = 0;

  constructor(private readonly declared: Type | undefined) {
    this.type = declared;
  }

  read(cx: Context, items: readonly ast.ListItem[]): Values {
    return items.flatMap((item) =>
      item.kind === 'impliedDo' ? this.impliedDo(cx, item) : this.value(cx, item),
    );
  }

  private value(cx: Context, node: ast.Expression): Expression {
    const operand = resolveOperand(cx, node);
    if (this.declared) return assignable(cx, operand, this.declared, 'this array');
    const value = withType(cx, operand, this.type);
    const { at } = node;
    if (value.type !== (this.type ??= value.type)) {
      const name = typeName(this.type);
      const help = `make them agree, or begin the list with ${name} ::`;
      invalid(at, `this value is ${describeValue(value)}, and the first is ${name}`, help);
    }
    if (value.length !== undefined && value.length !== (this.length ??= value.length)) {
      const longest = Math.max(value.length, this.length);
      const help = `pad the shorter, or begin the list with CHARACTER(${longest}) ::`;
      invalid(at, `this value has length ${value.length}, and the first ${this.length}`, help);
    }
    return value;
  }

  private impliedDo(cx: Context, node: ast.ImpliedDo): Values {
    const { variable, items, at } = node;
    const type = indexType(cx, variable);
    const [start, end, step] = [node.start, node.end, node.step].map((bound) => {
      const what = 'a bound of an implied DO';
      return convert(cx, bound ? resolveInteger(cx, bound, what) : integerConstant(1, at), type);
    });
    if (numberOf(step) === 0) invalid(step.at, 'the step of this implied DO is zero');
    const scope = new StatementScope(cx.scope);
    const inner = { ...cx, scope };
    const sequence = cx.wantsConstant && sequenceOf(start, end, step);
    if (sequence && sequence.count > 0 && mayFold(cx, (this.trips += sequence.count))) {
      return Array.from({ length: sequence.count }, (_, i) => {
        scope.bind(variable, constant(type, BigInt(sequence.first + i * sequence.step), at));
        return this.read(inner, items);
      }).flat();
    }
    const index = { name: variable.name, type, shape: SCALAR };
    scope.bind(variable, valueOf(index, at));
    const values = this.read(inner, items);
    const loop: ImpliedValues = { op: 'impliedValues', index, start, end, step, values, at };
    return sequence?.count === 0 ? [] : [loop];
  }
}

/** How many elements the values have, if that is constant. */
function countOf(values: Values): number | undefined {
  let total = 0;
  for (const value of values) {
    const factors =
      value.op === 'impliedValues'
        ? [sequenceOf(value.start, value.end, value.step)?.count, countOf(value.values)]
        : value.shape;
    const count = elementCount(factors);
    if (count === undefined) return undefined;
    total += count;
  }
  return total;
}

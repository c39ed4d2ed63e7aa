/** Defined operators and defined assignment. */

import { ASSIGNMENT_NAME, operatorName } from '../../ast/generic-names.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { unsupported } from '../../diagnostics/reporter.js';
import { arrayConstant } from '../../typed/array-constants.js';
import { integerConstant } from '../../typed/constants.js';
import { isArray } from '../../typed/expressions.js';
import type { CallStatement, Designator, Expression } from '../../typed/tree.js';
import { INTEGER, LOGICAL } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { asValue } from '../core/conversions.js';
import { IEEE_CLASS_TYPE } from '../core/intrinsic-types.js';
import { commonShape } from '../core/shapes.js';
import { calleeOfBinding, passedPosition, proceduresOf } from './bound-calls.js';
import { chooseAmong, specificsOf } from './calls.js';
import {
  chooseSpecific,
  explicitFunction,
  explicitSubroutine,
  refuseNoSpecific,
  type Candidate,
  type Kind,
} from './explicit-calls.js';

/** The function that an interface or a binding called `name` has for these operands, if any. */
export function resolveDefinedOperation(
  cx: Context,
  name: string,
  operands: Expression[],
  at: Place,
): Expression | undefined {
  const chosen = choose(cx, name, operands, 'function', at);
  if (chosen) return explicitFunction(cx, chosen, { name, at }, at);
  if (operands.length === 2 && operands.every(({ type }) => type === IEEE_CLASS_TYPE))
    return compareClasses(name, operands, at);
  const entries = [
    ...specificsOf(cx, name).flatMap((entities) => entities.map((entity) => entity.interface!)),
    ...boundCandidates(cx, name, operands).map(({ entry }) => entry),
  ];
  const isMeant =
    !INTRINSIC_OPERATOR.test(name) || operands.some(({ type }) => type.base === 'derived');
  if (entries.length === 0 || !isMeant) return undefined;
  refuseNoSpecific(
    { name, at },
    [...new Set(entries)],
    operands.map((value) => ({ value })),
    'function',
  );
}

const INTRINSIC_OPERATOR = /\(([^.]+|\.(EQ|NE|LT|LE|GT|GE|NOT|AND|OR|N?EQV)\.)\)/;

/** The subroutine that an interface or a binding has for this assignment, if any. */
export function resolveDefinedAssignment(
  cx: Context,
  target: Designator,
  value: Expression,
  at: Place,
): CallStatement | undefined {
  const chosen = choose(cx, ASSIGNMENT_NAME, [target, value], 'subroutine', at);
  if (!chosen) return undefined;
  const call = explicitSubroutine(cx, chosen, { name: ASSIGNMENT_NAME, at }, at);
  // The right side is a value, which the subroutine cannot change by changing the left.
  const isCopyable =
    !chosen.entry.procedure.dummies[1].indirection &&
    !(call.callee.kind === 'bound' && call.callee.object === value);
  if (isCopyable && value.op === 'designator' && value.variable === target.variable)
    call.args[1] = asValue(value, value.at);
  return { kind: 'call', call, alternateReturns: [] };
}

function choose(
  cx: Context,
  name: string,
  operands: Expression[],
  kind: Kind,
  at: Place,
): Candidate | undefined {
  const actuals = operands.map((value) => ({ value }));
  return (
    chooseSpecific(boundCandidates(cx, name, operands), kind) ??
    chooseAmong(cx, specificsOf(cx, name), actuals, kind, at)
  );
}

/** The bindings of each operand's type that take that operand as their passed object. */
function boundCandidates(cx: Context, name: string, operands: Expression[]): Candidate[] {
  const actuals = operands.map((value) => ({ value }));
  return operands.flatMap((object, position) => {
    const procedures = proceduresOf(cx, object.type);
    return (procedures?.generic.get(name) ?? []).flatMap((member) => {
      const binding = procedures!.specific.get(member)!;
      const entry = binding.entity.interface;
      if (!entry || passedPosition(binding) !== position) return [];
      return { entry, actuals, callee: () => calleeOfBinding(object, member, binding) };
    });
  });
}

/** The two operators of IEEE_ARITHMETIC. A class is one INTEGER. */
function compareClasses(name: string, operands: Expression[], at: Place): Expression | undefined {
  const operator = (['eq', 'ne'] as const).find((candidate) => operatorName(candidate) === name);
  if (!operator) return undefined;
  const [left, right] = operands.map((operand): Expression => {
    const zero = integerConstant(0, at);
    if (operand.shape.length > 1) unsupported(at, 'a comparison of IEEE classes of rank 2 or more');
    const mold = isArray(operand) ? arrayConstant([zero], { type: INTEGER, shape: [1] }, at) : zero;
    return {
      op: 'intrinsic',
      name: 'TRANSFER',
      args: [operand, mold],
      type: INTEGER,
      shape: operand.shape,
      at,
    };
  });
  const shape = commonShape(operands, 'the operands', at);
  return { op: 'binary', operator, left, right, type: LOGICAL, shape, at };
}

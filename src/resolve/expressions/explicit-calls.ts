/** References to procedures whose interfaces are explicit, by a specific name or a generic one. */

import { related, type Place } from '../../diagnostics/diagnostic.js';
import { refuse } from '../../diagnostics/reporter.js';
import { isArray, SCALAR } from '../../typed/expressions.js';
import type { Call, Dummy, Expression, FunctionReference, Shape } from '../../typed/tree.js';
import { PROCEDURE } from '../../typed/types.js';
import { hasVectorSubscript, isTargetLike, requireDefinable } from '../core/association-rules.js';
import { describeData, describeDummy } from '../core/characteristics.js';
import type { Context } from '../core/context.js';
import type { EntryPoint, Mention } from '../core/scope.js';
import { commonShape } from '../core/shapes.js';
import { typedFor, type Actual } from './actual-arguments.js';
import { associateArguments, type Mismatch } from './argument-association.js';

/** A specific procedure that a reference may mean, with the arguments that it would be given. */
export interface Candidate {
  entry: EntryPoint;
  actuals: readonly Actual[];
  callee(): Call['callee'];
}

export type Kind = 'function' | 'subroutine';

/** The most specific procedures that one message points to. */
const MAX_LISTED = 6;

/** The one whose types, kinds and ranks fit. An elemental reference is the second choice. */
export function chooseSpecific<One extends Pick<Candidate, 'entry' | 'actuals'>>(
  candidates: readonly One[],
  kind: Kind,
): One | undefined {
  const fits = ({ entry, actuals }: One, ranks: 'equal' | 'elemental') => {
    const { result, elemental } = entry.describe();
    if ((result ? 'function' : 'subroutine') !== kind || (ranks === 'elemental' && !elemental))
      return false;
    return Array.isArray(associateArguments(entry, actuals, ranks));
  };
  return (
    candidates.find((one) => fits(one, 'equal')) ?? candidates.find((one) => fits(one, 'elemental'))
  );
}

export function refuseNoSpecific(
  { name, at }: Mention,
  entries: readonly EntryPoint[],
  actuals: readonly Actual[],
  kind: Kind,
): never {
  const given = actuals.map(
    ({ keyword, value }) =>
      `${keyword ? `${keyword.name}=` : ''}${describeData(value, value.shape.length)}`,
  );
  const unlisted = entries.length - MAX_LISTED;
  refuse(
    'argument-mismatch',
    at,
    `no specific ${kind} of the generic ${name} takes (${given.join(', ')})`,
    {
      related: entries.slice(0, MAX_LISTED).map((entry) => {
        const { name, dummies, result, at } = entry.describe();
        const noun = result ? 'function' : 'subroutine';
        return related(
          at,
          `${noun === kind ? '' : `the ${noun} `}${name} takes (${dummies.map(describeChoice).join(', ')})`,
        );
      }),
      help: `types, kinds and ranks must match exactly${unlisted > 0 ? `; ${name} has ${unlisted} more` : ''}`,
    },
  );
}

function describeChoice(dummy: Dummy): string {
  return dummy.optional ? `[${describeDummy(dummy)}]` : describeDummy(dummy);
}

/** `name` is the procedure's as it is written, and `at` is the whole reference. */
export function explicitFunction(
  cx: Context,
  candidate: Candidate,
  name: Mention,
  at: Place,
): FunctionReference {
  const { result } = candidate.entry.describe();
  if (!result) {
    const message = `${name.name} is a subroutine, but is used as a function`;
    refuseMismatch(candidate.entry, { message, help: `write CALL ${name.name}` }, name.at);
  }
  const { call, shape } = explicitCall(cx, candidate, name, at);
  const { type, length, polymorphic } = result;
  return {
    op: 'function',
    call,
    type,
    shape: shape.length > 0 ? shape : result.shape,
    length,
    polymorphic,
    at,
  };
}

export function explicitSubroutine(
  cx: Context,
  candidate: Candidate,
  name: Mention,
  at: Place,
): Call {
  if (candidate.entry.describe().result) {
    const message = `${name.name} is a function, but is called with CALL`;
    refuseMismatch(
      candidate.entry,
      { message, help: `assign its value: X = ${name.name}(...)` },
      name.at,
    );
  }
  return explicitCall(cx, candidate, name, at).call;
}

/** `shape` is that of an elemental reference. */
function explicitCall(
  cx: Context,
  candidate: Candidate,
  name: Mention,
  at: Place,
): { call: Call; shape: Shape } {
  const { entry, actuals } = candidate;
  const explicit = entry.describe();
  const { dummies, elemental } = explicit;
  const values = associateArguments(entry, actuals, elemental ? 'elemental' : 'sequence');
  if (!Array.isArray(values)) refuseMismatch(entry, values, at);
  const shape = elemental ? commonShape(values, `the arguments of ${explicit.name}`, at) : SCALAR;
  const args = values.map((value, i) => value && passedTo(cx, entry, dummies[i], value, shape));
  const call = { callee: candidate.callee(), args, at };
  if (!cx.wantsConstant)
    cx.resolution.calls.push({
      call,
      caller: cx.unit,
      type: explicit.result?.type,
      explicit,
      at: name.at,
    });
  return { call, shape };
}

function passedTo(
  cx: Context,
  entry: EntryPoint,
  dummy: Dummy,
  value: Expression,
  shape: Shape,
): Expression | undefined {
  const { type = value.type, rank, indirection, intent, optional } = dummy;
  if (value.op === 'null') {
    if (optional && !indirection && type !== PROCEDURE) return undefined;
    return {
      ...value,
      type: dummy.isProcedure ? PROCEDURE : type,
      shape: Array<undefined>(rank).fill(undefined),
    };
  }
  if (intent !== 'OUT' && intent !== 'INOUT') return typedFor(cx, value, dummy);
  const which = `the argument ${dummy.name} of ${entry.procedure.name} is INTENT(${intent})`;
  const wrong = (problem: string, help: string): never =>
    refuseMismatch(entry, { message: `${which}, ${problem}`, help, dummy }, value.at);
  if (value.op === 'function' && isTargetLike(value)) return value;
  if (value.op !== 'designator' || value.variable.isConstant)
    return wrong('but is given something that is not a variable', 'pass a variable');
  if (shape.length > 0 && !isArray(value) && !entry.result)
    wrong('so it must be an array where another argument is one', 'pass an array');
  if (hasVectorSubscript(value) && shape.length === 0)
    wrong('but is given a section with a vector subscript', 'pass a copy, and assign it back');
  requireDefinable(value, indirection ? 'association' : 'value');
  return value;
}

function refuseMismatch({ procedure }: EntryPoint, mismatch: Mismatch, at: Place): never {
  const declared = mismatch.dummy ?? procedure;
  refuse('argument-mismatch', mismatch.at ?? at, mismatch.message, {
    related: [related(declared.at, `${declared.name} is declared here`)],
    help: mismatch.help,
  });
}

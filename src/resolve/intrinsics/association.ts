/** The signatures of the procedures for allocatables, pointers, optional arguments and dynamic types. */

import { constant } from '../../typed/constants.js';
import { extendsType, UNLIMITED } from '../../typed/derived-types.js';
import { characteristicsOf, declarationOf, SCALAR } from '../../typed/expressions.js';
import { passedDummy } from '../../typed/procedures.js';
import type { Expression } from '../../typed/tree.js';
import { LOGICAL, PROCEDURE, typeName } from '../../typed/types.js';
import type { FunctionTable, Reference, SubroutineTable } from './reference.js';
import { definedNumber, definedText, taking, yielding, type Rule } from './rules.js';

const allocatable: Rule = (call, i) => {
  if (declarationOf(call.object(i))?.indirection !== 'allocatable')
    call.wrongType(i, 'ALLOCATABLE', 'not');
};

function associated(call: Reference) {
  const pointer = call.object(0);
  const isPointer = declarationOf(pointer)?.indirection === 'pointer' || pointer.type === PROCEDURE;
  if (!isPointer && pointer.op !== 'function' && pointer.op !== 'null')
    call.wrongType(0, 'a pointer', 'not');
  const target = call.has(1) && (pointer.type === PROCEDURE ? call.procedure(1) : call.object(1));
  if (pointer.op === 'null' || (target && target.op === 'null'))
    return constant(LOGICAL, 0n, call.at);
  if (!target || pointer.type === PROCEDURE) return LOGICAL;
  if (target.op !== 'designator' && target.op !== 'function')
    call.wrongType(1, 'a pointer or a target', 'a value');
  if (!extendsType(target.type, pointer.type) && !extendsType(pointer.type, target.type))
    call.wrongType(1, typeName(pointer.type), typeName(target.type));
  if (target.shape.length !== pointer.shape.length) call.requireRank(1, pointer.shape.length);
  return LOGICAL;
}

function present(call: Reference) {
  if (!passedDummy(call.actual(0))?.optional)
    call.wrongType(0, 'an OPTIONAL dummy argument', 'not');
  return LOGICAL;
}

/** Without a mold, it takes its characteristics from where it stands. */
function nullPointer(call: Reference): Expression {
  const mold = call.has(0) ? call.object(0) : { type: UNLIMITED, shape: SCALAR };
  return { op: 'null', ...characteristicsOf(mold), at: call.at };
}

/** `answer` is for two objects whose dynamic types are their declared ones. */
function typeComparison(call: Reference, answer: typeof extendsType) {
  const [a, b] = [0, 1].map((i) => {
    const object = call.object(i);
    if (object.type.base !== 'derived') call.wrongBase(i, ['derived'], typeName(object.type));
    return object;
  });
  if (a.polymorphic || b.polymorphic) return LOGICAL;
  return constant(LOGICAL, BigInt(answer(a.type, b.type)), call.at);
}

export const ASSOCIATION_FUNCTIONS: FunctionTable = {
  ALLOCATED: yielding(LOGICAL, { 'ARRAY|SCALAR': allocatable }),
  ASSOCIATED: ['POINTER TARGET?', associated],
  PRESENT: ['A', present],
  NULL: ['MOLD?', nullPointer],
  IS_CONTIGUOUS: yielding(LOGICAL, { ARRAY: (call, i) => call.object(i) }),
  SAME_TYPE_AS: ['A B', (call) => typeComparison(call, (a, b) => a === b)],
  EXTENDS_TYPE_OF: ['A MOLD', (call) => typeComparison(call, extendsType)],
};

const moved: Rule = (call, i) => {
  call.target(i);
  allocatable(call, i);
};

export const ASSOCIATION_SUBROUTINES: SubroutineTable = {
  MOVE_ALLOC: taking({
    FROM: moved,
    TO(call, i) {
      moved(call, i);
      const [from, to] = [call.object(0), call.object(i)];
      if (to.polymorphic ? !extendsType(from.type, to.type) : from.type !== to.type)
        call.wrongType(i, typeName(from.type), typeName(to.type));
      if (from.polymorphic && !to.polymorphic) call.wrongType(i, 'polymorphic', 'not');
      call.requireRank(i, from.shape.length);
    },
    'STAT?': definedNumber,
    'ERRMSG?': definedText,
  }),
};

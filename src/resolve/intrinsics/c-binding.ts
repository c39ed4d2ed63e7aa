/** The signatures of the procedures of ISO_C_BINDING for the addresses of Fortran's own data and code. */

import { declarationOf } from '../../typed/expressions.js';
import { LOGICAL, PROCEDURE } from '../../typed/types.js';
import { isTargetLike } from '../core/association-rules.js';
import { C_FUNPTR, C_PTR } from '../core/intrinsic-types.js';
import type { FunctionTable, SubroutineTable } from './reference.js';
import { ofType, taking, yielding, type Rule } from './rules.js';

const target: Rule = (call, i) => {
  if (!isTargetLike(call.object(i))) call.wrongType(i, 'a TARGET or a POINTER', 'neither');
};

const anyAddress: Rule = (call, i) =>
  ofType(call.value(0).type === C_FUNPTR ? C_FUNPTR : C_PTR)(call, i);

const dataPointer: Rule = (call, i) => {
  const pointer = call.object(i);
  if (declarationOf(pointer)?.indirection !== 'pointer' || pointer.polymorphic)
    call.wrongType(i, 'a POINTER that is not polymorphic', 'not');
  const rank = pointer.shape.length;
  if (rank === 0 && !call.has(i + 1)) return;
  const { shape } = call.array(i + 1, ['integer']);
  if (shape.length > 1 || (shape[0] ?? rank) !== rank)
    call.wrongType(i + 1, `an array of size ${rank}`, 'not');
};

export const C_FUNCTIONS: FunctionTable = {
  C_LOC: yielding(C_PTR, { X: target }),
  C_FUNLOC: yielding(C_FUNPTR, { X: (call, i) => call.procedure(i) }),
  C_ASSOCIATED: yielding(LOGICAL, { C_PTR_1: anyAddress, 'C_PTR_2?': anyAddress }),
};

export const C_SUBROUTINES: SubroutineTable = {
  C_F_POINTER: taking({ CPTR: ofType(C_PTR), FPTR: dataPointer, 'SHAPE?': () => {} }),
  C_F_PROCPOINTER: taking({
    CPTR: ofType(C_FUNPTR),
    FPTR: (call, i) => call.target(i, [PROCEDURE.base]),
  }),
};

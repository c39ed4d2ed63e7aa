/** Lowers the statements of a procedure, one by one. */

import { label } from './build/build.js';
import type * as typed from '../typed/tree.js';
import type { Context } from './core/context.js';
import { forEachCall } from './expressions/array-expressions.js';
import { lowerCode, lowerInteger, lowerIntrinsicSubroutine } from './expressions/expressions.js';
import { MVBITS_DUMMIES } from './intrinsics/bits.js';
import { lowerConstruct } from './openmp/constructs.js';
import { lowerAllocate, lowerDeallocate } from './statements/allocation.js';
import { lowerAssignment, lowerPointerAssignment } from './statements/assignment.js';
import { lowerBlock } from './statements/blocks.js';
import { lowerIf, lowerSelect } from './statements/choices.js';
import { lowerBody, type StatementContext } from './statements/context.js';
import { lowerForall } from './statements/forall.js';
import { lowerHalt } from './statements/halt.js';
import { lowerInquireLength, lowerIo } from './statements/io.js';
import {
  emitSwitch,
  jumpTo,
  lowerArithmeticIf,
  lowerAssignedGoto,
  lowerCallStatement,
} from './statements/jumps.js';
import { lowerDo } from './statements/loops.js';
import { lowerWhere } from './statements/masked.js';

export function emitStatements(cx: StatementContext, body: readonly typed.Statement[]): void {
  for (const statement of body) {
    cx.lowering.options.probes?.before(cx, statement);
    emitStatement(cx, statement);
  }
}

function emitStatement(cx: StatementContext, node: typed.Statement): void {
  const { frame, lowering } = cx;
  switch (node.kind) {
    case 'label':
      return frame.emit(label(node.label));
    case 'goto':
      return frame.emit(jumpTo(cx, node));
    case 'assignment':
      return frame.isolated(() => lowerAssignment(cx, node));
    case 'computedGoto':
      return frame.isolated(() =>
        emitSwitch(cx, lowerInteger(cx, node.index), node.targets, node.at),
      );
    case 'assignedGoto':
      return lowerAssignedGoto(cx, node);
    case 'arithmeticIf':
      return frame.isolated(() => lowerArithmeticIf(cx, node));
    case 'call':
      return frame.isolated(() => lowerCallStatement(cx, node));
    case 'intrinsic':
      return frame.isolated(() => {
        const emit = (inner: Context) => lowerIntrinsicSubroutine(inner, node);
        return node.elemental ? forEachCall(cx, node, MVBITS_DUMMIES, emit) : emit(cx);
      });
    case 'return': {
      const { alternate } = node;
      return frame.isolated(() =>
        frame.emit(cx.returning(alternate && lowerInteger(cx, alternate))),
      );
    }
    case 'stop':
    case 'errorStop':
    case 'pause':
      return frame.isolated(() => lowerHalt(cx, node));
    case 'io':
      return frame.isolated(() => lowerIo(cx, node));
    case 'inquireLength':
      return frame.isolated(() => lowerInquireLength(cx, node));
    case 'if':
      return lowerIf(cx, node.branches);
    case 'select':
      return lowerSelect(cx, node);
    case 'do':
      return lowerDo(cx, node.control, node.body);
    case 'while': {
      const at = lowering.site(node.at);
      const condition = frame.sequence(() => lowerCode(cx, node.condition));
      return frame.emit({ kind: 'while', condition, body: lowerBody(cx, node.body), at });
    }
    case 'pointerAssignment':
      return frame.isolated(() => lowerPointerAssignment(cx, node));
    case 'allocate':
      return frame.isolated(() => lowerAllocate(cx, node));
    case 'deallocate':
      return frame.isolated(() => lowerDeallocate(cx, node));
    case 'block':
      return lowerBlock(cx, node);
    case 'where':
      return frame.isolated(() => lowerWhere(cx, node));
    case 'forall':
      return frame.isolated(() => lowerForall(cx, node));
    case 'parallel':
    case 'task':
    case 'taskgroup':
    case 'taskwait':
    case 'taskyield':
    case 'sharedLoop':
    case 'sections':
    case 'single':
    case 'atomic':
    case 'master':
    case 'ordered':
    case 'critical':
    case 'barrier':
    case 'flush':
    case 'sink':
    case 'source':
    case 'scan':
    case 'cancel':
      return lowerConstruct(cx, node);
  }
}

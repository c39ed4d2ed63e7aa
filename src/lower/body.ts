/** Lowers the statements of a procedure, one by one. */

import { label } from '../program/build/build.js';
import type * as typed from '../typed/tree.js';
import type { Context } from './core/context.js';
import { flushSet } from './core/designated.js';
import { forEachCall } from './expressions/array-expressions.js';
import { lowerCode, lowerInteger, lowerIntrinsicSubroutine } from './expressions/expressions.js';
import { lowerAtomic } from './openmp/atomic.js';
import { lowerParallel } from './openmp/parallel.js';
import { lowerWorkSharing } from './openmp/work-sharing.js';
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
        return node.elemental ? forEachCall(cx, node, [], emit) : emit(cx);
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
      return lowerParallel(cx, node);
    case 'sharedLoop':
    case 'sections':
    case 'single':
      return lowerWorkSharing(cx, node);
    case 'atomic':
      return frame.isolated(() => lowerAtomic(cx, node));
    case 'master':
    case 'ordered':
      return frame.emit({
        kind: node.kind,
        at: lowering.site(node.at),
        body: lowerBody(cx, node.body),
      });
    case 'critical': {
      const { criticalNames } = lowering;
      const name = criticalNames.get(node.name) ?? criticalNames.size;
      criticalNames.set(node.name, name);
      return frame.emit({
        kind: 'critical',
        name,
        at: lowering.site(node.at),
        body: lowerBody(cx, node.body),
      });
    }
    case 'barrier':
      return frame.emit({ kind: 'barrier', at: lowering.site(node.at) });
    case 'flush': {
      const site = lowering.site(node.at);
      const set = node.items?.flatMap(({ variable, at }) =>
        flushSet(cx, cx.environment.lookup(variable, at), at),
      );
      return frame.emit({ kind: 'flush', set: set ?? 'thread-visible', at: site });
    }
  }
}

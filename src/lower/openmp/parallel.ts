/** Outlines a PARALLEL, TEAMS or TARGET region as a procedure that each thread of the team calls. */

import { addressOf, int, read, service, sign, when, whole } from '../build/build.js';
import { NUMBERED_CONTROLS } from '../../program/services.js';
import type * as typed from '../../typed/tree.js';
import { viewAt, withBindings, type Context } from '../core/context.js';
import { resolveJumps } from '../core/flatten.js';
import { Frame } from '../core/frame.js';
import { integer } from '../core/values.js';
import { lowerCode, lowerInteger } from '../expressions/expressions.js';
import { emitBody, type StatementContext } from '../statements/context.js';
import { emitCopy } from './data-environment.js';
import { RegionEnvironment } from './region-environment.js';

export function lowerParallel(outer: StatementContext, node: typed.Parallel): void {
  const { lowering } = outer;
  const frame = new Frame(lowering, lowering.reserveProcedure(), node.at, outer.frame);
  const beforeFork = (lower: typeof lowerCode, value: typed.Expression) =>
    outer.frame.settled(() => lower(outer, value));
  const condition = node.condition && beforeFork(lowerCode, node.condition);
  const threads = node.threads && beforeFork(lowerInteger, node.threads);
  const limit = node.threadLimit && beforeFork(lowerInteger, node.threadLimit);
  const definitions = node.definitions.map(
    ({ binding, value }) => [binding, beforeFork(lowerInteger, value)] as const,
  );

  const environment = new RegionEnvironment(outer, frame, node);
  environment.apply(node.sharing);
  const body = frame.collect(() => {
    const cx = { ...outer, frame, environment };
    emitCopyIn(cx, node);
    if (limit) {
      const control = int(NUMBERED_CONTROLS.indexOf('threadLimit'));
      frame.emitService('setControl', lowering.site(node.at), control, read(frame.capture(limit)));
    }
    const bindings = definitions.map(
      ([name, code]) => [name, integer(read(frame.capture(code)))] as const,
    );
    emitBody(withBindings(cx, bindings), node.body);
    environment.close(node.end);
  });
  frame.finish({ name: outer.unit.name, kind: 'region' }, resolveJumps(frame, body));

  outer.frame.emitAll(environment.beforeFork);
  outer.frame.emit({
    kind: 'parallel',
    region: frame.index,
    args: frame.captured,
    ...(condition && { condition }),
    ...(threads && { threads }),
    ...(node.league && { league: node.league }),
    at: lowering.site(node.at),
    endAt: lowering.site(node.end),
  });
}

/** The master must not change its copies until every other thread has read them. */
function emitCopyIn(cx: Context, node: typed.Parallel): void {
  const { frame, lowering } = cx;
  if (node.copyIn.length === 0) return;
  const copies = frame.collect(() => {
    for (const { variable, at } of node.copyIn) {
      const own = cx.environment.lookup(variable, at);
      const masters = frame.capture(addressOf(whole(own.variable, lowering.site(at))));
      emitCopy(cx, own, viewAt(own, masters), at);
    }
  });
  const at = lowering.site(node.at);
  frame.emit(when(sign('ne', service('threadNumber', at)), copies));
  frame.emit({ kind: 'barrier', closes: 'copy', at });
}

/** Lowers the constructs that stay in their frame, and have private copies there. SECTIONS and SINGLE are loops too. */

import type { Place } from '../../diagnostics/diagnostic.js';
import {
  addressOf,
  compare,
  constant,
  evaluate,
  int,
  not,
  read,
  service,
  when,
  whole,
} from '../build/build.js';
import type * as typed from '../../typed/tree.js';
import { Block } from '../core/block.js';
import { viewAt } from '../core/context.js';
import { lowerBody, type StatementContext } from '../statements/context.js';
import { DataEnvironment, emitCopy } from './data-environment.js';
import { emitLoop, type Construct } from './shared-loop.js';

export function lowerWorkSharing(outer: StatementContext, node: typed.WorkSharing): void {
  const { frame, lowering } = outer;
  const prologue = new Block();
  const environment = new DataEnvironment(
    outer,
    frame,
    prologue,
    node.at,
    node.kind === 'sharedLoop' && node.isAlone ? 'lanes' : 'thread',
  );
  environment.apply(node.sharing);
  const copied = node.kind === 'single' ? node.copyPrivate : [];
  const ranLast =
    environment.hasLastValues || copied.length > 0 ? frame.temporary('i32') : undefined;
  const cx = { ...outer, environment };
  const construct = { outer, cx, environment, ranLast, at: lowering.site(node.at) };

  const body = frame.collect(() => {
    if (node.kind === 'sharedLoop') emitLoop(construct, node);
    else emitBlocks(construct, node);
    environment.close(node.end, ranLast);
  });
  frame.emitAll(prologue.close(body));

  copied.forEach((item, i) => {
    // No thread may still be reading the address that was published before.
    if (i > 0) frame.emit({ kind: 'barrier', closes: 'copy', at: lowering.site(node.end) });
    emitCopyPrivate(construct, item, node.end);
  });
  const closes = node.kind === 'sharedLoop' ? 'do' : node.kind;
  if (node.waits) frame.emit({ kind: 'barrier', closes, at: lowering.site(node.end) });
}

function emitBlocks({ cx, ranLast, at }: Construct, node: typed.Sections | typed.Single): void {
  const index = cx.frame.temporary('i32');
  const body =
    node.kind === 'sections'
      ? node.sections.map((section, i) =>
          when(compare('eq', read(index), int(i)), lowerBody(cx, section)),
        )
      : lowerBody(cx, node.body);
  cx.frame.emit({
    kind: 'workshare',
    construct: node.kind,
    count: constant('i64', node.kind === 'sections' ? node.sections.length : 1),
    index: whole(index),
    start: int(0),
    step: int(1),
    schedule: 'dynamic',
    ordered: false,
    loopVariables: [],
    ...(ranLast && { ranLast }),
    body,
    at,
  });
}

/** The thread that ran the block publishes the address of its variable, and the others copy it. */
function emitCopyPrivate(
  { outer: cx, ranLast }: Construct,
  { variable, at }: typed.ListItem,
  end: Place,
): void {
  const { frame, lowering } = cx;
  const own = cx.environment.lookup(variable, at);
  const site = lowering.site(end);
  const ran = read(ranLast ?? 0);
  frame.emit(when(ran, [evaluate(service('publish', site, addressOf(whole(own.variable, site))))]));
  frame.emit({ kind: 'barrier', closes: 'copy', at: site });
  const copy = frame.collect(() =>
    emitCopy(cx, own, viewAt(own, frame.store(service('published', site))), at),
  );
  frame.emit(when(not(ran), copy));
}

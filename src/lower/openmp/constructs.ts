/** Lowers an OpenMP statement. */

import { int, jump, service, truth, when } from '../build/build.js';
import { Cancelled } from '../../program/services.js';
import type * as typed from '../../typed/tree.js';
import { flushSet } from '../core/designated.js';
import { lowerCode } from '../expressions/expressions.js';
import { emitBody, lowerBody, type StatementContext } from '../statements/context.js';
import { lowerWorkshare } from './array-sharing.js';
import { lowerAtomic } from './atomic.js';
import { lowerSink, lowerSource } from './doacross.js';
import { lowerParallel } from './parallel.js';
import { criticalName } from './reductions.js';
import { lowerTask } from './tasks.js';
import { lowerWorkSharing } from './work-sharing.js';

export function lowerConstruct(cx: StatementContext, node: typed.OpenMpStatement): void {
  const { frame, lowering } = cx;
  const site = () => lowering.site(node.at);
  switch (node.kind) {
    case 'parallel':
      return lowerParallel(cx, node);
    case 'task':
      return frame.isolated(() => lowerTask(cx, node));
    case 'taskgroup':
      frame.emitService('beginTaskgroup', site());
      emitBody(cx, node.body);
      return frame.emitService('endTaskgroup', lowering.site(node.end));
    case 'taskwait':
    case 'taskyield':
      return frame.emitService(node.kind, site());
    case 'single':
      return node.sharesArrays ? lowerWorkshare(cx, node) : lowerWorkSharing(cx, node);
    case 'sharedLoop':
    case 'sections':
      return lowerWorkSharing(cx, node);
    case 'atomic':
      return frame.isolated(() => lowerAtomic(cx, node));
    case 'master':
    case 'ordered':
      return frame.emit({ kind: node.kind, at: site(), body: lowerBody(cx, node.body) });
    case 'critical': {
      const name = criticalName(cx, node.name);
      return frame.emit({ kind: 'critical', name, at: site(), body: lowerBody(cx, node.body) });
    }
    case 'barrier':
      return frame.emit({ kind: 'barrier', at: site() });
    case 'flush': {
      const { items, order } = node;
      const at = site();
      const set = items?.flatMap((it) =>
        flushSet(cx, cx.environment.lookup(it.variable, it.at), it.at),
      );
      return frame.emit({
        kind: 'flush',
        set: set ?? 'thread-visible',
        ...(order && { order }),
        at,
      });
    }
    case 'sink':
      return frame.isolated(() => lowerSink(cx, node.iteration, site()));
    case 'source':
      return lowerSource(cx, site());
    case 'cancel': {
      const { construct, condition, label } = node;
      const at = site();
      const activates = condition ? truth(frame.settled(() => lowerCode(cx, condition))) : int(0);
      const isCancelled = service('cancel', at, int(Cancelled[construct]), activates);
      return frame.emit(when(isCancelled, [jump(label, at)]));
    }
    case 'scan':
      throw new Error('a SCAN is outside the loop that lowers it');
  }
}

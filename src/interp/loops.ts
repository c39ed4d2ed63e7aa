/** Serial loops. */

import type { Reference } from '../program/expressions.js';
import type { Site } from '../program/program.js';
import type { DoLoop, Statement } from '../program/statements.js';
import { zeroStepFault } from '../runtime/faults.js';
import { Run } from '../runtime/layout.js';
import { Operation } from '../threads/operation.js';
import { load, store } from './access.js';
import { DONE, NEXT, type Code, type Step, type Value } from './code.js';
import { expression, numeric } from './expressions.js';
import type { Trip, Trips } from './fusion.js';
import type { HotCode } from './heat.js';
import { address } from './references.js';
import { block } from './statements.js';
import type { Walker } from './walker.js';

/** Ends a lap of any loop: here a thread sees that the run is over, or lets another one run. */
export function lap(walker: Walker, at: Site): void {
  const { accesses, thread } = walker;
  if (walker.words[Run.ending] !== 0) thread.abortAt(at);
  if (accesses !== undefined) {
    thread.site = at;
    accesses.step(at, Operation.lap, 0, 0);
  }
}

/** Tells an observer of scopes while the loop runs, if a call or an alias can reach its variable. */
export function watched<T>(walker: Walker, variable: Reference, loop: Code<T>): Code<T> {
  const { scopes } = walker;
  if (scopes === undefined || !variable.variable.visible) return loop;
  const place = address(walker, variable);
  return (fp) => {
    scopes.enterLoop(place(fp), variable);
    const result = loop(fp);
    scopes.leaveLoop();
    return result;
  };
}

/** The trips of a loop, which go over to faster code when the loop is hot. */
function trips(
  walker: Walker,
  code: Extract<HotCode, { kind: 'do' | 'while' }>,
  tripOf: (body: Step) => Trip,
): Trips {
  const { fuser } = walker;
  if (fuser !== undefined) return fuser.loop(() => tripOf(block(walker, code.node.body)));
  const [body, spot] = walker.measured(code, code.node.body);
  const trip = tripOf(body);
  return (fp, count, step) => {
    for (; count > 0; count--) {
      const compiled = spot?.visit();
      if (compiled !== undefined) return compiled(fp, count, step);
      const signal = trip(fp, step);
      if (signal !== NEXT) return signal;
    }
    return NEXT;
  };
}

function tripCount(first: Value, last: Value, step: Value): number {
  if (typeof step === 'number') return Math.floor((Number(last) - Number(first)) / step) + 1;
  return Math.min(Number((BigInt(last) - BigInt(first) + step) / step), Number.MAX_SAFE_INTEGER);
}

export function doLoop(walker: Walker, node: DoLoop): Step {
  const { variable, at } = node;
  const [start, end, increment] = [node.start, node.end, node.step].map((bound) =>
    expression(walker, bound),
  );
  const begin = store(walker, variable);
  const { observer } = walker.thread;
  const lanes = node.concurrent && observer?.iterations ? observer : undefined;
  const run = trips(walker, { kind: 'do', node }, (plain) => {
    const body: Step = lanes ? (fp) => (lanes.event({ kind: 'lane', node }), plain(fp)) : plain;
    const [get, set] = [load(walker, variable), store(walker, variable)];
    const advance: (fp: number, step: Value) => void =
      variable.variable.type === 'i64'
        ? (fp, step) => set(fp, (get(fp) as bigint) + (step as bigint))
        : (fp, step) => set(fp, (get(fp) as number) + (step as number));
    return (fp, step) => {
      const signal = body(fp);
      if (signal !== NEXT) return signal;
      advance(fp, step);
      lap(walker, at);
      return NEXT;
    };
  });
  return watched(walker, variable, (fp) => {
    const first = start(fp);
    const last = end(fp);
    const step = increment(fp);
    if (Number(step) === 0) throw zeroStepFault(at);
    begin(fp, first);
    lanes?.event({ kind: 'lanes-begin', node });
    const signal = run(fp, tripCount(first, last, step), step);
    lanes?.event({ kind: 'lanes-end', node });
    return signal;
  });
}

export function whileLoop(walker: Walker, node: Extract<Statement, { kind: 'while' }>): Step {
  const { at } = node;
  const run = trips(walker, { kind: 'while', node }, (body) => {
    const condition = numeric(walker, node.condition);
    return (fp) => {
      if (condition(fp) === 0) return DONE;
      const signal = body(fp);
      if (signal === NEXT) lap(walker, at);
      return signal;
    };
  });
  return (fp) => {
    const signal = run(fp, Infinity, 0);
    return signal === DONE ? NEXT : signal;
  };
}

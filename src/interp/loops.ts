/** Serial loops. */

import type { Reference } from '../program/expressions.js';
import type { Site } from '../program/program.js';
import type { DoLoop, Statement } from '../program/statements.js';
import { zeroStepFault } from '../runtime/faults.js';
import { Run } from '../runtime/layout.js';
import { load, store } from './access.js';
import { NEXT, type Code, type Step } from './code.js';
import { expression, numeric } from './expressions.js';
import { intOperand, readInt } from './operands.js';
import { locate, Locator } from './references.js';
import type { Walker } from './walker.js';

/** Ends a lap of any loop: here a thread sees that the run is over, or lets another one run. */
export function lap(walker: Walker, at: Site): void {
  const { accesses, thread } = walker;
  if (walker.words[Run.ending] !== 0) thread.abortAt(at);
  if (accesses !== undefined) {
    thread.site = at;
    accesses.step(at);
  }
}

/** Tells an observer of scopes while the loop runs, if a call or an alias can reach its variable. */
export function watched<T>(walker: Walker, variable: Reference, loop: Code<T>): Code<T> {
  const { scopes, words } = walker;
  if (scopes === undefined || !variable.variable.visible) return loop;
  const locator = new Locator(walker, variable);
  return (fp) => {
    scopes.enterLoop(locate(words, locator, fp), variable);
    const result = loop(fp);
    scopes.leaveLoop();
    return result;
  };
}

export function doLoop(walker: Walker, node: DoLoop): Step {
  const { words, view } = walker;
  const { variable, at } = node;
  if (variable.variable.type !== 'i32' || walker.observerOf(variable.variable)) {
    return watched(walker, variable, generalDoLoop(walker, node));
  }
  const [start, end, increment] = [node.start, node.end, node.step].map((bound) =>
    intOperand(walker, bound),
  );
  const locator = new Locator(walker, variable);
  const [body, spot] = walker.measured({ kind: 'do', node }, node.body);
  return (fp) => {
    const first = readInt(words, start, fp);
    const last = readInt(words, end, fp);
    const step = readInt(words, increment, fp);
    if (step === 0) throw zeroStepFault(at);
    const address = locate(words, locator, fp);
    view.setInt32(address, first, true);
    for (let trips = Math.floor((last - first) / step) + 1; trips > 0; trips--) {
      const compiled = spot?.visit();
      if (compiled !== undefined) return compiled(fp, trips, step);
      const signal = body(fp);
      if (signal !== NEXT) return signal;
      view.setInt32(address, view.getInt32(address, true) + step, true);
      lap(walker, at);
    }
    return NEXT;
  };
}

/** For an INTEGER*8 variable, or one that is observed. */
function generalDoLoop(walker: Walker, node: DoLoop): Step {
  const { variable, at } = node;
  const [start, end, increment] = [node.start, node.end, node.step].map((bound) =>
    expression(walker, bound),
  );
  const [get, set] = [load(walker, variable), store(walker, variable)];
  const [body, spot] = walker.measured({ kind: 'do', node }, node.body);
  return (fp) => {
    const first = start(fp);
    const last = end(fp);
    const step = increment(fp);
    if (Number(step) === 0) throw zeroStepFault(at);
    set(fp, first);
    let trips = (BigInt(last) - BigInt(first) + BigInt(step)) / BigInt(step);
    for (; trips > 0n; trips--) {
      const compiled = spot?.visit();
      if (compiled !== undefined) return compiled(fp, trips, step);
      const signal = body(fp);
      if (signal !== NEXT) return signal;
      const value = get(fp);
      set(fp, typeof value === 'bigint' ? value + BigInt(step) : value + Number(step));
      lap(walker, at);
    }
    return NEXT;
  };
}

export function whileLoop(walker: Walker, node: Extract<Statement, { kind: 'while' }>): Step {
  const condition = numeric(walker, node.condition);
  const [body, spot] = walker.measured({ kind: 'while', node }, node.body);
  const { at } = node;
  return (fp) => {
    for (;;) {
      const compiled = spot?.visit();
      if (compiled !== undefined) return compiled(fp);
      if (condition(fp) === 0) return NEXT;
      const signal = body(fp);
      if (signal !== NEXT) return signal;
      lap(walker, at);
    }
  };
}

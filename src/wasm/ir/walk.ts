/** Ways to visit, rebuild and compare the nodes of a function. */

import { reapply } from './build.js';
import type { Failure, Label, Load, Local, Loop, Step, Value } from './nodes.js';

export type Rewrite = (value: Value) => Value;

/** The value with each of its direct operands rewritten. */
export function mapOperands(value: Value, rewrite: Rewrite): Value {
  if (value.op === 'apply') return reapply(value, value.args.map(rewrite));
  if (value.op !== 'load') return value;
  const address = rewrite(value.address);
  return address === value.address ? value : { ...value, address };
}

/** Visits a value and all that it is computed from. */
export function visitValue(value: Value, visit: (value: Value) => void): void {
  if (value.op === 'apply') for (const arg of value.args) visitValue(arg, visit);
  else if (value.op === 'load') visitValue(value.address, visit);
  visit(value);
}

export function someValue(value: Value, test: (value: Value) => boolean): boolean {
  if (test(value)) return true;
  if (value.op === 'apply') return value.args.some((arg) => someValue(arg, test));
  return value.op === 'load' && someValue(value.address, test);
}

/** The values that a step computes when it runs, not counting those of nested steps. */
export function operandsOf(step: Step): Value[] {
  switch (step.kind) {
    case 'set':
    case 'table':
      return [step.value];
    case 'store':
      return [step.address, step.value];
    case 'check':
      return [step.value, step.limit, ...step.failure.values];
    case 'if':
      return [step.condition];
    case 'loop':
      return step.counter ? [step.counter] : [];
    case 'pin':
      return [step.local];
    case 'return':
      return step.values;
    case 'fail':
      return step.failure.values;
    case 'call':
      return step.args;
    case 'discard':
    case 'block':
    case 'jump':
    case 'poll':
    case 'assume':
      return [];
  }
}

function mapFailure(failure: Failure, rewrite: Rewrite): Failure {
  return { index: failure.index, values: failure.values.map(rewrite) };
}

/** The step with its own values rewritten, but not those of nested steps. */
export function mapValues(step: Step, rewrite: Rewrite): Step {
  switch (step.kind) {
    case 'set':
    case 'table':
      return { ...step, value: rewrite(step.value) };
    case 'store':
      return {
        ...step,
        address: rewrite(step.address),
        value: rewrite(step.value),
        extent: step.extent && [rewrite(step.extent[0]), rewrite(step.extent[1])],
      };
    case 'check':
      return {
        kind: 'check',
        value: rewrite(step.value),
        limit: rewrite(step.limit),
        failure: mapFailure(step.failure, rewrite),
      };
    case 'if':
      return { ...step, condition: rewrite(step.condition) };
    case 'return':
      return { ...step, values: step.values.map(rewrite) };
    case 'fail':
      return { ...step, failure: mapFailure(step.failure, rewrite) };
    case 'call':
      return { ...step, args: step.args.map(rewrite) };
    case 'block':
    case 'loop':
    case 'jump':
    case 'poll':
    case 'assume':
    case 'pin':
    case 'discard':
      return step;
  }
}

/** The step with each list of steps directly inside it rewritten. */
export function mapBodies(step: Step, rewrite: (steps: Step[]) => Step[]): Step {
  switch (step.kind) {
    case 'if':
      return { ...step, then: rewrite(step.then), else: rewrite(step.else) };
    case 'block':
    case 'loop':
      return { ...step, body: rewrite(step.body) };
    case 'set':
    case 'store':
    case 'check':
    case 'jump':
    case 'table':
    case 'return':
    case 'fail':
    case 'poll':
    case 'assume':
    case 'pin':
    case 'discard':
    case 'call':
      return step;
  }
}

/** Replaces every step, at any depth, the inner ones first. */
export function mapSteps(steps: Step[], rewrite: (step: Step) => Step | Step[]): Step[] {
  // This is the inner loop of every pass, and `flatMap` would take several times as long.
  const inner = (body: Step[]): Step[] => {
    const all: Step[] = [];
    for (const step of body) {
      const rewritten = rewrite(mapBodies(step, inner));
      if (Array.isArray(rewritten)) for (const one of rewritten) all.push(one);
      else all.push(rewritten);
    }
    return all;
  };
  return inner(steps);
}

export function visitSteps(steps: Step[], visit: (step: Step) => void): void {
  for (const step of steps) {
    visit(step);
    if (step.kind === 'if') {
      visitSteps(step.then, visit);
      visitSteps(step.else, visit);
    } else if (step.kind === 'block' || step.kind === 'loop') {
      visitSteps(step.body, visit);
    }
  }
}

export function stepsOfKind<Kind extends Step['kind']>(
  steps: Step[],
  kind: Kind,
): Extract<Step, { kind: Kind }>[] {
  const found: Extract<Step, { kind: Kind }>[] = [];
  visitSteps(steps, (step) => {
    if (step.kind === kind) found.push(step as Extract<Step, { kind: Kind }>);
  });
  return found;
}

export function mayClobber(steps: Step[]): boolean {
  return stepsOfKind(steps, 'call').some(({ clobbers }) => clobbers);
}

/** Whether no other loop, and no call that may change data, is inside it. */
export function isPlainLoop({ body }: Loop): boolean {
  return stepsOfKind(body, 'loop').length === 0 && !mayClobber(body);
}

export function loadsIn(steps: Step[]): Load[] {
  const loads: Load[] = [];
  const note = (value: Value): void => {
    if (value.op === 'load') loads.push(value);
  };
  visitSteps(steps, (step) => operandsOf(step).forEach((value) => visitValue(value, note)));
  return loads;
}

export function assignedIn(steps: Step[]): Set<Local> {
  const assigned = new Set<Local>();
  visitSteps(steps, (step) => {
    if (step.kind === 'set') assigned.add(step.local);
    else if (step.kind === 'call') step.results.forEach((result) => assigned.add(result));
    else if (step.kind === 'loop' && step.counter) assigned.add(step.counter);
  });
  return assigned;
}

export function targetsIn(steps: Step[]): Set<Label> {
  const targets = new Set<Label>();
  visitSteps(steps, (step) => {
    if (step.kind === 'jump') targets.add(step.label);
    else if (step.kind === 'table') [...step.labels, step.otherwise].forEach((l) => targets.add(l));
  });
  return targets;
}

export function sizeOfValue(value: Value): number {
  if (value.op === 'apply') return value.args.reduce((size, arg) => size + sizeOfValue(arg), 1);
  return value.op === 'load' ? 1 + sizeOfValue(value.address) : 1;
}

/** The number of steps and values, as a measure of code size. */
export function sizeOf(steps: Step[]): number {
  let size = 0;
  visitSteps(steps, (step) => {
    size++;
    if (step.kind !== 'check') for (const value of operandsOf(step)) size += sizeOfValue(value);
  });
  return size;
}

/** Whether control surely never runs off the end of the steps. */
export function neverEnds(steps: Step[]): boolean {
  const last = steps.at(-1);
  if (!last) return false;
  if (last.kind === 'if') return neverEnds(last.then) && neverEnds(last.else);
  if (last.kind === 'loop') return !last.counter;
  return ['jump', 'table', 'return', 'fail'].includes(last.kind);
}

/** Unlike `String`, it tells -0 from 0, and one NaN from another. */
function spell(number: number | bigint): string {
  if (typeof number === 'bigint' || !Number.isNaN(number))
    return Object.is(number, -0) ? '-0' : `${number}`;
  return `NaN${new BigUint64Array(Float64Array.of(number).buffer)[0].toString(16)}`;
}

/** The same text for values that are written alike. */
export function keyOf(value: Value): string {
  switch (value.op) {
    case 'local':
      return `$${value.id}`;
    case 'constant':
      return `${value.type}:${spell(value.value)}`;
    case 'apply': {
      const detail = value.callee?.symbol ?? value.lane ?? '';
      return `${value.operator}${detail}(${value.args.map(keyOf).join()})`;
    }
    case 'load':
      return `${value.width}[${keyOf(value.address)}]`;
    case 'global':
      return `@${value.symbol}`;
    case 'affine':
      return `{${keyOf(value.first)},${keyOf(value.step)}}`;
  }
}

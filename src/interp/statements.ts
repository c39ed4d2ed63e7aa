/** Statement lists, jumps and branches. A jump is a Signal, returned to the list with its label. */

import { Fault } from '../diagnostics/fault.js';
import type { Site } from '../program/program.js';
import type { Label, Statement } from '../program/statements.js';
import { assign } from './access.js';
import { NEXT, RETURN, type Step } from './code.js';
import { intoResult } from './copies.js';
import { expression, numeric } from './expressions.js';
import type { JumpLoop } from './heat.js';
import { doLoop, lap, whileLoop } from './loops.js';
import { construct } from './openmp.js';
import type { Walker } from './walker.js';

type Node<Kind> = Extract<Statement, { kind: Kind }>;
type Unlabelled = Exclude<Statement, { kind: 'label' }>;

/** Runs the steps in turn, until one of them jumps. */
export function sequence<T>(walker: Walker, items: readonly T[], step: (item: T) => Step): Step {
  if (items.length <= 1) return items.length === 0 ? () => NEXT : step(items[0]);
  const halves = (): Step => {
    const middle = items.length >> 1;
    const first = sequence(walker, items.slice(0, middle), step);
    const second = sequence(walker, items.slice(middle), step);
    return (fp) => first(fp) || second(fp);
  };
  return walker.fuser?.node('sequence', halves) ?? halves();
}

export function block(walker: Walker, statements: readonly Statement[]): Step {
  const { fuser, profile } = walker;
  // A step is one statement, at any of which the hot tier may come back; or, fused, all up to a label.
  const stretches: { labels: Label[]; nodes: Unlabelled[] }[] = [{ labels: [], nodes: [] }];
  const targets = new Map<Label, number>();
  for (const node of statements) {
    const { nodes } = stretches[stretches.length - 1];
    if (nodes.length > 0 && (node.kind === 'label' || !fuser))
      stretches.push({ labels: [], nodes: [] });
    const last = stretches[stretches.length - 1];
    if (node.kind === 'label') {
      last.labels.push(node.label);
      targets.set(node.label, stretches.length - 1);
    } else {
      last.nodes.push(node);
    }
  }
  if (profile !== undefined) profile.nodes += statements.length - targets.size;

  const specialise = ({ labels, nodes }: (typeof stretches)[number]): Step => {
    for (const label of labels) walker.passedLabels.add(label);
    return sequence(walker, nodes, (node) => {
      return fuser?.node(node.kind, () => statement(walker, node)) ?? statement(walker, node);
    });
  };
  if (targets.size === 0) return sequence(walker, stretches, specialise);
  const steps = stretches.map(
    (stretch) => fuser?.subtree(() => specialise(stretch)) ?? specialise(stretch),
  );
  return labelledBlock(steps, targets, profile?.jumpLoops(statements));
}

function labelledBlock(
  steps: Step[],
  targets: Map<Label, number>,
  findLoops?: () => Map<Label, JumpLoop>,
): Step {
  // Indexed by label, and as sparse as the labels are.
  const positions: (number | undefined)[] = [];
  for (const [label, position] of targets) positions[label] = position;
  let loops: Map<Label, JumpLoop> | undefined;
  return (fp) => {
    for (let i = 0; i < steps.length;) {
      let signal = steps[i++](fp);
      while (signal !== NEXT) {
        const position = signal > 0 && signal < positions.length ? positions[signal] : undefined;
        if (position === undefined) return signal;
        const loop = position < i ? (loops ??= findLoops?.())?.get(signal) : undefined;
        const compiled = loop?.spot.visit();
        i = position;
        if (loop === undefined || compiled === undefined) break;
        signal = compiled(fp);
        i = loop.end;
      }
    }
    return NEXT;
  };
}

function statement(walker: Walker, node: Unlabelled): Step {
  switch (node.kind) {
    case 'assign':
      return assign(walker, node.to, node.value);
    case 'evaluate': {
      const value = expression(walker, node.value);
      return (fp) => {
        value(fp);
        return NEXT;
      };
    }
    case 'if':
      return branch(walker, node);
    case 'do':
      return doLoop(walker, node);
    case 'while':
      return whileLoop(walker, node);
    case 'goto':
      return jump(walker, node.label, node.at);
    case 'switch':
      return multiwayJump(walker, node);
    case 'return': {
      if (node.value === undefined) return () => RETURN;
      const leaveResult = intoResult(walker, node.value);
      return (fp) => {
        leaveResult(fp);
        return RETURN;
      };
    }
    case 'scope': {
      const { frames } = walker.thread;
      const body = block(walker, node.body);
      return (fp) => {
        const mark = frames.mark();
        const signal = body(fp);
        frames.release(mark);
        return signal;
      };
    }
    case 'fail':
      return () => {
        const { code, message, ...details } = node.finding;
        throw new Fault(code, message, details);
      };
    case 'parallel':
    case 'task':
    case 'workshare':
    case 'reduce':
    case 'atomic':
    case 'barrier':
    case 'critical':
    case 'master':
    case 'ordered':
    case 'flush':
    case 'undefine':
      return construct(walker, node);
  }
}

function branch(walker: Walker, node: Node<'if'>): Step {
  const condition = numeric(walker, node.condition);
  const then = block(walker, node.then);
  if (node.else.length === 0) return (fp) => (condition(fp) !== 0 ? then(fp) : NEXT);
  const otherwise = block(walker, node.else);
  return (fp) => (condition(fp) !== 0 ? then(fp) : otherwise(fp));
}

/** A jump backwards ends a lap of a loop. */
function jump(walker: Walker, label: Label, at: Site): Step {
  if (!walker.passedLabels.has(label)) return () => label;
  return () => {
    lap(walker, at);
    return label;
  };
}

function multiwayJump(walker: Walker, node: Node<'switch'>): Step {
  const value = numeric(walker, node.value);
  const cases = node.cases
    .map(({ low, high, label }) => ({ low, high, go: jump(walker, label, node.at) }))
    .filter(({ low, high }) => low <= high)
    .sort((a, b) => a.low - b.low);
  return (fp) => {
    const selector = value(fp);
    for (let first = 0, end = cases.length; first < end;) {
      const middle = (first + end) >> 1;
      const { low, high, go } = cases[middle];
      if (selector < low) end = middle;
      else if (selector > high) first = middle + 1;
      else return go(fp);
    }
    return NEXT;
  };
}

/** The operands of statements, and where jumps may go. */

import type { Expression, Reference, Span } from '../expressions.js';
import type { Label, Statement } from '../statements.js';
import { bodiesOf, expressionsOf, sequencesOf, whole } from '../tree.js';
import { verifyCallee } from './expressions.js';
import { expectType, INTEGERS, loadedType, type Context } from './rules.js';
import { verifyReference, verifyWord } from './storage.js';

/** The node itself, without its operands, references and bodies. */
export function verifyStatement(cx: Context, node: Statement): void {
  const word = (what: string, value: Expression | undefined) =>
    value && expectType(cx, what, value, 'i32');
  const span = ({ length }: Span) => word('the length of a span', length);
  const counter = ({ variable }: Reference, ...values: Expression[]) => {
    expectType(cx, 'a loop variable', variable, ...INTEGERS);
    for (const value of values) expectType(cx, 'a bound of a loop', value, variable.type);
  };
  switch (node.kind) {
    case 'assign':
      return expectType(cx, 'an assigned value', node.value, loadedType(node.to.variable.type));
    case 'if':
    case 'while':
      return word('a condition', node.condition);
    case 'do':
      return counter(node.variable, node.start, node.end, node.step);
    case 'switch':
      return word('the value of a switch', node.value);
    case 'return': {
      const [given, wanted] = [node.value?.type ?? 'nothing', cx.procedure.result ?? 'nothing'];
      return void cx.expect(given === wanted, `a return yields ${given}, not ${wanted}`);
    }
    case 'parallel': {
      const region = verifyCallee(cx, node.region, node.args);
      if (region) cx.expect(region.kind === 'region', `${region.name} is forked, but is no region`);
      for (const value of expressionsOf(node)) word('an operand of parallel', value);
      return;
    }
    case 'task': {
      const task = verifyCallee(cx, node.procedure, node.args);
      if (task) cx.expect(task.kind === 'task', `${task.name} is generated, but is no task`);
      for (const value of expressionsOf(node)) word('an operand of task', value);
      return;
    }
    case 'workshare':
      expectType(cx, 'a count of iterations', node.count, 'i64');
      counter(node.index, node.start, node.step);
      if (node.ranLast) verifyWord(cx, 'the flag of the last iteration', node.ranLast);
      return word('a chunk size', node.chunk);
    case 'reduce':
      for (const { original, partial, type } of node.items) {
        span(original);
        expectType(cx, 'a partial result', partial.variable, type);
      }
      return;
    case 'atomic': {
      const { access, target, old, value } = node;
      const type = loadedType(target.variable.type);
      verifyReference(cx, whole(old));
      expectType(cx, 'the old value of an atomic', { type: loadedType(old.type) }, type);
      cx.expect((access === 'read') === !value, `an atomic ${access} has the wrong operands`);
      return value && expectType(cx, 'the new value of an atomic', value, type);
    }
    case 'critical':
      return void cx.expect(node.name in cx.program.criticalNames, 'a critical has no name');
    case 'flush':
      return node.set === 'thread-visible' ? undefined : node.set.forEach(span);
    case 'undefine':
      return span(node.storage);
    case 'evaluate':
    case 'label':
    case 'goto':
    case 'scope':
    case 'fail':
    case 'barrier':
    case 'master':
    case 'ordered':
      return;
    default:
      return node satisfies never;
  }
}

const SERIAL_BLOCKS: readonly Statement['kind'][] = ['if', 'do', 'while', 'scope'];

/** Labels are unique, and nothing jumps inwards, or out of a construct or an expression. */
export function verifyJumps(cx: Context): void {
  const defined = new Set<Label>();

  /** `open` holds the labels of the lists around, as far out as a jump may go. */
  function verifyList(list: readonly Statement[], open: Set<Label>[], mayReturn: boolean): void {
    const own = new Set<Label>();
    for (const node of list) {
      if (node.kind !== 'label') continue;
      const { label } = node;
      cx.expect(Number.isInteger(label) && label > 0, `label ${label} is not positive`);
      cx.expect(!defined.has(label), `label ${label} is defined twice`);
      defined.add(label);
      own.add(label);
    }
    const targets = [...open, own];
    for (const node of list) {
      if (node.kind === 'goto' || node.kind === 'switch') {
        for (const { label } of node.kind === 'goto' ? [node] : node.cases) {
          const isOpen = targets.some((labels) => labels.has(label));
          cx.expect(isOpen, `label ${label} is out of a jump's reach`, node.at);
        }
      }
      if (node.kind === 'return') cx.expect(mayReturn, 'a return leaves a construct');
      for (const first of sequencesOf(node)) verifyList(first, [], false);
      const isSerial = SERIAL_BLOCKS.includes(node.kind);
      for (const body of bodiesOf(node))
        verifyList(body, isSerial ? targets : [], isSerial && mayReturn);
    }
  }

  verifyList(cx.procedure.body, [], true);
}

export function endsInReturn(body: readonly Statement[]): boolean {
  const last = body.at(-1);
  return last?.kind === 'scope' ? endsInReturn(last.body) : last?.kind === 'return';
}

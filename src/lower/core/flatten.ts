/**
 * Leaves the engines only jumps that go outwards. A DO or IF that old code jumps into is rewritten
 * with labels and jumps, and labels that nothing jumps to are dropped.
 */

import {
  add,
  assign,
  constant,
  jump,
  label,
  load,
  not,
  read,
  sign,
  subtract,
  tripCount,
  when,
  whole,
} from '../build/build.js';
import type { DoLoop, Label, Statement } from '../../program/statements.js';
import { bodiesOf } from '../../program/tree.js';
import type { Frame } from './frame.js';

/** Statements are numbered in source order. These are the first and last of those that jump somewhere. */
interface Origins {
  first: number;
  last: number;
}

function targetsOf(statement: Statement): Label[] {
  if (statement.kind === 'goto') return [statement.label];
  return statement.kind === 'switch' ? statement.cases.map(({ label }) => label) : [];
}

export function resolveJumps(frame: Frame, body: Statement[]): Statement[] {
  const origins = findOrigins(body);
  let position = 0;

  /** Also yields whether a statement outside the list jumps to a label in it. */
  function resolve(statements: readonly Statement[]): {
    statements: Statement[];
    entered: boolean;
  } {
    const start = position;
    const resolved: Statement[] = [];
    for (const statement of statements) {
      position++;
      if (statement.kind === 'label' && !origins.has(statement.label)) continue;
      const inner = bodiesOf(statement).map(resolve);
      const rebuilt = withBodies(
        statement,
        inner.map((list) => list.statements),
      );
      for (const part of inner.some(({ entered }) => entered) ? flatten(frame, rebuilt) : [rebuilt])
        resolved.push(part);
    }
    const entered = resolved.some((statement) => {
      const from = statement.kind === 'label' ? origins.get(statement.label) : undefined;
      return from !== undefined && (from.first < start || from.last >= position);
    });
    return { statements: resolved, entered };
  }

  return resolve(body).statements;
}

function findOrigins(body: Statement[]): Map<Label, Origins> {
  const origins = new Map<Label, Origins>();
  let position = 0;
  const visit = (statements: readonly Statement[]): void => {
    for (const statement of statements) {
      for (const target of targetsOf(statement))
        origins.set(target, { first: origins.get(target)?.first ?? position, last: position });
      position++;
      bodiesOf(statement).forEach(visit);
    }
  };
  visit(body);
  return origins;
}

function withBodies(statement: Statement, [first, second]: Statement[][]): Statement {
  if (statement.kind === 'if') return { ...statement, then: first, else: second };
  return 'body' in statement ? { ...statement, body: first } : statement;
}

function flatten(frame: Frame, statement: Statement): Statement[] {
  const [top, end] = [frame.newLabel(), frame.newLabel()];
  if (statement.kind === 'do') return flattenDo(frame, statement);
  if (statement.kind === 'if') {
    const skip = when(not(statement.condition), [jump(top, 0)]);
    return [skip].concat(statement.then, jump(end, 0), label(top), statement.else, label(end));
  }
  if (statement.kind !== 'while') throw new Error(`a jump goes into a ${statement.kind} statement`);
  const { condition, body, at } = statement;
  return [label(top), when(not(condition), [jump(end, at)])].concat(
    body,
    jump(top, at),
    label(end),
  );
}

function flattenDo(frame: Frame, loop: DoLoop): Statement[] {
  const { variable, at } = loop;
  return frame.collect(() => {
    const [start, end, step] = [loop.start, loop.end, loop.step].map((bound) =>
      frame.snapshot(bound),
    );
    const left = frame.store(tripCount(start, end, step, at));
    frame.emit(assign(variable, start));
    const body = loop.body.concat(
      assign(variable, add(load(variable), step)),
      assign(whole(left), subtract(read(left), constant('i64', 1))),
    );
    frame.emitAll(flatten(frame, { kind: 'while', condition: sign('gt', read(left)), body, at }));
  });
}

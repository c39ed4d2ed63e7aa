/** The rules for one construct inside another, as far as the text shows them. The rest is for the run. */

import type * as ast from '../../ast/ast.js';
import { related, type Place } from '../../diagnostics/diagnostic.js';
import { refuse } from '../../diagnostics/reporter.js';
import { visitStatements } from '../core/syntax-walk.js';
import type { StatementContext } from '../statements/context.js';
import { describeConstruct, type Construct } from '../statements/labels.js';

const WORK_SHARING: Construct['name'][] = [
  'DO',
  'SECTION',
  'SINGLE',
  'WORKSHARE',
  'TASK',
  'TASKLOOP',
];
const NEW_TEAMS: Construct['name'][] = ['PARALLEL', 'TEAMS', 'TARGET'];
/** These change nothing about which threads run what is inside them. */
const TRANSPARENT: Construct['name'][] = ['TASKGROUP', 'TARGET DATA'];
const JUMPS: ast.Statement['kind'][] = [
  'goto',
  'computedGoto',
  'assignedGoto',
  'arithmeticIf',
  'cycle',
  'exit',
  'stop',
  'errorStop',
];

/** The context inside a construct. */
export function inside(
  cx: StatementContext,
  name: Construct['name'],
  at: Place,
  details?: Pick<Construct, 'ordered' | 'doacross' | 'criticalName'>,
): StatementContext & { construct: Construct } {
  return { ...cx, construct: { name, at, outer: cx.construct, ...details } };
}

/** The constructs around a statement that the same team runs, innermost first. */
export function closelyEnclosing({ construct }: StatementContext): Construct[] {
  const chain: Construct[] = [];
  for (let outer = construct; outer && !NEW_TEAMS.includes(outer.name); outer = outer.outer)
    if (!TRANSPARENT.includes(outer.name)) chain.push(outer);
  return chain;
}

function refuseNesting(directive: string, at: Place, outer: Construct, help: string): never {
  refuse(
    'illegal-nesting',
    at,
    `${directive} cannot be inside ${describeConstruct(outer)} of the same team`,
    {
      related: [related(outer.at, 'it begins here')],
      help,
    },
  );
}

/** For BARRIER and the work-sharing directives, which every thread of the team must reach. */
export function checkWholeTeam(cx: StatementContext, directive: string, at: Place): void {
  const outer = closelyEnclosing(cx).at(0);
  if (!outer) return;
  const help =
    directive === 'DO' && outer.name === 'DO'
      ? 'remove the inner directive, or use COLLAPSE'
      : `every thread must reach a ${directive} together: move it outside`;
  refuseNesting(directive, at, outer, help);
}

export function checkMaster(cx: StatementContext, name: string, at: Place): void {
  const outer = closelyEnclosing(cx).find(({ name }) => WORK_SHARING.includes(name));
  if (outer)
    refuseNesting(name, at, outer, `thread 0 may never get this work: move ${name} outside`);
}

export function checkCritical({ construct }: StatementContext, name: string, at: Place): void {
  // A task may run when its generating thread has left the section.
  for (let outer = construct; outer && outer.name !== 'TASK'; outer = outer.outer) {
    if (outer.criticalName !== name) continue;
    refuse(
      'deadlock',
      at,
      'a thread would wait here for ever, for a CRITICAL section that it is already in',
      {
        related: [related(outer.at, 'entered here')],
        help: 'give the two sections different names',
      },
    );
  }
}

export function checkOrdered(cx: StatementContext, at: Place): void {
  const outer = closelyEnclosing(cx).at(0);
  if (outer?.name === 'CRITICAL')
    refuseNesting('ORDERED', at, outer, 'an ORDERED block already runs alone: remove the CRITICAL');
  if (outer?.name === 'ORDERED') refuseSecondOrdered(at, outer.at, 'an iteration');
  if (!cx.construct || outer?.ordered) return;
  if (outer?.doacross) {
    refuse('ordered-binding', at, 'this ORDERED block is in a DO loop that has ORDERED(n)', {
      related: [related(outer.at, 'the directive')],
      help: 'write ORDERED without a number there, or use DEPEND(SINK:...) and DEPEND(SOURCE) here',
    });
  }
  const isLoop = outer?.name === 'DO';
  refuse(
    'ordered-binding',
    at,
    isLoop
      ? 'this ORDERED block is in a DO loop whose directive lacks the ORDERED clause'
      : 'this ORDERED block is not inside a work-sharing DO loop',
    {
      related: [
        related(
          cx.construct.at,
          isLoop ? 'the directive' : `it is in ${describeConstruct(cx.construct)}`,
        ),
      ],
      help: isLoop
        ? 'add ORDERED to the directive'
        : 'put it in a loop under DO ORDERED, or use CRITICAL',
    },
  );
}

/** One with only the SIMD clause is none: it orders no threads. */
export function isOrderedBlock(statement: ast.Statement): boolean {
  if (statement.kind !== 'ompBlock' || statement.leaves[0] !== 'ORDERED') return false;
  const kinds = statement.clauses.map(({ kind }) => kind);
  return kinds.includes('threads') || !kinds.includes('simd');
}

/** Refuses a loop body that cannot avoid running two ORDERED blocks. */
export function checkOneOrdered(body: readonly ast.Statement[], firstIteration: string): void {
  let first: ast.Statement | undefined;
  for (const statement of body) {
    if (isOrderedBlock(statement) && first)
      refuseSecondOrdered(statement.at, first.at, firstIteration);
    if (isOrderedBlock(statement)) first = statement;
    if (mayJump(statement)) return;
  }
}

function mayJump(root: ast.Statement): boolean {
  let jumps = false;
  visitStatements([root], (statement) => {
    jumps ||= JUMPS.includes(statement.kind);
    jumps ||=
      statement.kind === 'call' &&
      statement.arguments.some(({ kind }) => kind === 'alternateReturn');
    jumps ||=
      statement.kind === 'io' &&
      statement.specifiers.some(({ keyword }) => ['ERR', 'END', 'EOR'].includes(keyword));
    return !jumps;
  });
  return jumps;
}

function refuseSecondOrdered(at: Place, first: Place, iteration: string): never {
  refuse(
    'ordered-twice',
    at,
    `${iteration} would run a second ORDERED block, and may run only one`,
    {
      related: [related(first, 'the first')],
      help: 'merge the two blocks into one',
    },
  );
}

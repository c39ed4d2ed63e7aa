/**
 * The loops of a procedure: DO, DO WHILE, and those made of backward jumps.
 *
 * `waiting/` grades how surely a loop waits for another thread, from the strictest:
 * - it *spins* if a lap leaves its thread as the last one did, so that it may be paused at once;
 * - it *polls* if nothing that it works out can end it, though it may count its laps or print;
 * - it *awaits a flag* if one of its ways out is like that, whatever the others are.
 *
 * The first two decide where a seeded thread's turn ends, so they are part of what a seed means.
 * A loop that spins, or that only tests, copies and counts, also *idles*: its time is no work.
 * Whatever follows a run looks these up in `waiting/laps.ts`, by the site of a step.
 */

import type { Procedure, Site } from '../program/program.js';
import type { Label, Statement, StatementOf } from '../program/statements.js';
import { eachStatement, jumpsOf, listsOf, type Jump } from '../program/tree.js';
import { sideTable } from './side-table.js';

export type Loop = BlockLoop | JumpLoop;

export interface BlockLoop {
  kind: 'do' | 'while';
  head: StatementOf<'do' | 'while'>;
  /** Just the head, which holds the body. */
  statements: readonly Statement[];
  at: Site;
}

export interface JumpLoop {
  kind: 'jump';
  head: StatementOf<'label'>;
  /** From the label to the last statement that jumps back to it. */
  statements: readonly Statement[];
  /** The position of the label in its list. */
  first: number;
  backJumps: readonly BackJump[];
  /** That of the last jump back. */
  at: Site;
}

export interface BackJump extends Jump {
  /** How many of the loop's statements it takes to reach and include this jump. */
  reach: number;
}

/** All its loops, each before those inside it. */
export const loopsOf = sideTable(({ body }: Procedure): readonly Loop[] => loopsIn(body, []));

function loopsIn(list: readonly Statement[], loops: Loop[]): Loop[] {
  const longestFirst = jumpLoopsOf(list).sort((a, b) => b.statements.length - a.statements.length);
  for (const loop of longestFirst) loops.push(loop);
  for (const node of list) {
    if (node.kind === 'do' || node.kind === 'while')
      loops.push({ kind: node.kind, head: node, statements: [node], at: node.at });
    for (const inner of listsOf(node)) loopsIn(inner, loops);
  }
  return loops;
}

/** The loops whose labels are in this list itself. */
export function jumpLoopsOf(list: readonly Statement[]): JumpLoop[] {
  const passed = new Map<Label, Pick<JumpLoop, 'head' | 'first'>>();
  const found = new Map<Pick<JumpLoop, 'head' | 'first'>, BackJump[]>();
  list.forEach((node, index) => {
    if (node.kind === 'label') passed.set(node.label, { head: node, first: index });
    if (passed.size === 0) return;
    for (const jump of jumpsOf(node)) {
      const start = passed.get(jump.label);
      if (start === undefined) continue;
      if (!found.has(start)) found.set(start, []);
      found.get(start)?.push({ ...jump, reach: index + 1 - start.first });
    }
  });
  return [...found].map(([{ head, first }, backJumps]) => {
    const { reach, at } = backJumps[backJumps.length - 1];
    return {
      kind: 'jump',
      head,
      statements: list.slice(first, first + reach),
      first,
      backJumps,
      at,
    };
  });
}

/** The labels that are defined inside a loop. */
export function labelsIn(statements: readonly Statement[]): Set<Label> {
  const labels = new Set<Label>();
  eachStatement(statements, (node) => node.kind === 'label' && labels.add(node.label));
  return labels;
}

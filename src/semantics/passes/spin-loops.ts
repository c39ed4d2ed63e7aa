/** Ends each lap of a waiting loop with the `spin` service, so that the thread can back off. */

import type { Procedure, Site, Variable } from '../../program/program.js';
import type { Label, Statement } from '../../program/statements.js';
import { bodiesOf, walk } from '../../program/tree.js';
import { assign, evaluate, int, jump, label, read, service, whole } from '../core/build.js';
import type { Compilation } from '../core/compilation.js';
import { onlyWaits } from './waiting.js';

/** Added to a label, to make one that no frame has made. */
const LAP_LABELS = 2 ** 29;
const LONGEST_LAP = 100;

type Jump = Statement & { kind: 'goto' };

/** The statements that take the place of each. */
type Edits = Map<Statement, Statement[]>;

interface Loop {
  /** A `while`, or the label that a backward jump goes to. */
  head: Statement & { kind: 'while' | 'label' };
  lap: Statement[];
}

export function markSpinLoops(compilation: Compilation): void {
  const { procedures } = compilation;
  if (!procedures.some(({ kind }) => kind === 'region')) return;
  // All are found before any is changed, since a lap may call a procedure that has one.
  const found = procedures.map(({ body }) =>
    loopsIn(body).filter((loop) => waits(procedures, loop)),
  );
  procedures.forEach((procedure, index) => {
    const edits: Edits = new Map();
    for (const loop of found[index]) markLoop(newCounter(compilation, procedure), loop, edits);
    if (edits.size > 0) applyEdits(procedure.body, edits);
  });
}

function loopsIn(statements: Statement[]): Loop[] {
  const loops: Loop[] = [];
  const labels = new Map<Label, number>();
  const lastJumps = new Map<number, number>();
  statements.forEach((statement, i) => {
    if (statement.kind === 'label') labels.set(statement.label, i);
    if (statement.kind === 'while') loops.push({ head: statement, lap: statement.body });
    for (const inner of bodiesOf(statement)) for (const loop of loopsIn(inner)) loops.push(loop);
    if (labels.size === 0) return;
    forEachJump([statement], ({ label }) => {
      const start = labels.get(label);
      if (start !== undefined) lastJumps.set(start, i);
    });
  });
  for (const [start, end] of lastJumps) {
    const head = statements[start];
    if (head.kind === 'label' && end - start <= LONGEST_LAP)
      loops.push({ head, lap: statements.slice(start + 1, end + 1) });
  }
  return loops;
}

function forEachJump(statements: Statement[], visit: (jump: Jump) => void): void {
  for (const statement of statements) {
    if (statement.kind === 'goto') visit(statement);
    else for (const inner of bodiesOf(statement)) forEachJump(inner, visit);
  }
}

function waits(procedures: readonly Procedure[], { head, lap }: Loop): boolean {
  const ownLabels = new Set<Label>(head.kind === 'label' ? [head.label] : []);
  walk(lap, {
    statement(statement) {
      if (statement.kind === 'label') ownLabels.add(statement.label);
    },
  });
  return onlyWaits(
    procedures,
    head.kind === 'while' ? [evaluate(head.condition), ...lap] : lap,
    ownLabels,
  );
}

function newCounter(compilation: Compilation, procedure: Procedure): Variable {
  const offset = procedure.frameSize;
  procedure.frameSize += 16;
  return {
    name: '',
    role: 'temporary',
    storage: { class: 'frame', offset },
    type: 'i32',
    dimensions: [],
    block: compilation.newBlock(),
    visible: false,
  };
}

function markLoop(laps: Variable, { head, lap }: Loop, edits: Edits): void {
  const spin = (at: Site) => assign(whole(laps), service('spin', at, read(laps)));
  const reset = assign(whole(laps), int(0));
  if (head.kind === 'while') {
    head.body.push(spin(head.at));
    edits.set(head, [reset, head]);
    return;
  }
  // Jumps from outside enter the loop, and those from inside start another lap.
  const again = LAP_LABELS + head.label;
  edits.set(head, [head, reset, label(again)]);
  forEachJump(lap, (back) => {
    if (back.label === head.label) edits.set(back, [spin(back.at), jump(again, back.at)]);
  });
}

function applyEdits(statements: Statement[], edits: Edits): void {
  for (const statement of statements.splice(0)) {
    for (const inner of bodiesOf(statement)) applyEdits(inner, edits);
    statements.push(...(edits.get(statement) ?? [statement]));
  }
}

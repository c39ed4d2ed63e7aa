/** Ends each lap of a spinning loop with the `spin` service, so that the thread can back off. */

import { loopsOf, type Loop } from '../../analysis/loops.js';
import { spins } from '../../analysis/waiting/spinning.js';
import type { Expression } from '../../program/expressions.js';
import type { Procedure, Site, Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { mapBodies, whole } from '../../program/tree.js';

/** Added to a label, to make one that no frame has made. */
const LAP_LABELS = 2 ** 29;

/** A counter needs only a word, but a frame is a multiple of this. */
const COUNTER_BYTES = 16;

/** For a statement, what takes its place. It is given the statement with its bodies rewritten. */
type Edits = Map<Statement, (node: Statement) => Statement[]>;

export function markSpinLoops(
  procedures: readonly Procedure[],
  newBlock: () => number,
): readonly Procedure[] {
  if (!procedures.some(({ kind }) => kind === 'region')) return procedures;
  return procedures.map((procedure) => {
    const edits: Edits = new Map();
    let { frameSize } = procedure;
    for (const loop of loopsOf(procedure)) {
      if (!spins(procedures, loop)) continue;
      markLoop(loop, counter(frameSize, newBlock()), edits);
      frameSize += COUNTER_BYTES;
    }
    if (edits.size === 0) return procedure;
    return { ...procedure, frameSize, body: rewritten(procedure.body, edits) };
  });
}

function counter(offset: number, block: number): Variable {
  const storage = { class: 'frame', offset } as const;
  return {
    name: '',
    role: 'temporary',
    storage,
    type: 'i32',
    dimensions: [],
    block,
    visible: false,
  };
}

function markLoop(loop: Loop, laps: Variable, edits: Edits): void {
  const set = (value: Expression): Statement => ({ kind: 'assign', to: whole(laps), value });
  const reset = set({ op: 'constant', type: 'i32', value: 0 });
  const spin = (at: Site) => {
    const count: Expression = { op: 'load', type: 'i32', from: whole(laps) };
    return set({ op: 'service', type: 'i32', name: 'spin', args: [count], at });
  };
  if (loop.kind !== 'jump') {
    edits.set(loop.head, (head) => [reset, mapBodies(head, (body) => [...body, spin(loop.at)])]);
    return;
  }
  // Jumps from outside enter the loop, and those from inside start another lap.
  const again = LAP_LABELS + loop.head.label;
  edits.set(loop.head, (head) => [head, reset, { kind: 'label', label: again }]);
  for (const { from, at } of loop.backJumps) {
    if (from.kind === 'goto') edits.set(from, () => [spin(at), { kind: 'goto', label: again, at }]);
  }
}

function rewritten(list: readonly Statement[], edits: Edits): Statement[] {
  return list.flatMap((original) => {
    const node = mapBodies(original, (body) => rewritten(body, edits));
    return edits.get(original)?.(node) ?? node;
  });
}

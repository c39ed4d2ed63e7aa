/**
 * The loops that a timeline may draw as waiting, besides those that spin. Such a loop tests shared
 * data and computes nothing, though it may count its laps. Any other loop works, FLUSH or no FLUSH.
 */

import { mayBeShared } from '../analysis/alias.js';
import { loopsOf, type Loop } from '../analysis/loops.js';
import { examineLap } from '../analysis/waiting/polling.js';
import type { Expression } from '../program/expressions.js';
import type { Program, Site } from '../program/program.js';
import type { Statement } from '../program/statements.js';
import { jumpsOf, loadsOf, walk } from '../program/tree.js';

const IDLE: readonly Statement['kind'][] = ['flush', 'if', 'label', 'goto', 'switch', 'return'];

function isCopyOrCount(value: Expression): boolean {
  if (value.op === 'binary') {
    return value.operator === 'add' && value.left.op === 'load' && value.right.op === 'constant';
  }
  return ['load', 'constant', 'compare', 'service'].includes(value.op);
}

function waits(loop: Loop): boolean {
  // SLEEP and PRINT stand for work in a loop with a count, and pass the time in one without.
  const counted = loop.kind === 'do';
  let [idle, watches] = [true, false];
  walk(loop.statements, {
    statement(node) {
      if (node.kind === 'if' || node.kind === 'while')
        watches ||= loadsOf(node.condition).some(({ variable }) => mayBeShared(variable));
      if (node.kind === 'atomic') watches = true;
      idle &&=
        node === loop.head ||
        IDLE.includes(node.kind) ||
        (node.kind === 'atomic' && node.access === 'read') ||
        (node.kind === 'evaluate' && !counted) ||
        (node.kind === 'assign' && !counted && isCopyOrCount(node.value));
    },
    expression(node) {
      idle &&= node.op !== 'call';
    },
  });
  if (!idle || !counted) return idle && examineLap(loop.statements).polls;
  return watches && loop.statements.flatMap((node) => jumpsOf(node)).length > 0;
}

/** The sites at which their laps end. */
export function waitingLapsOf({ procedures }: Program): Site[] {
  return procedures
    .flatMap((procedure) => loopsOf(procedure).filter(waits))
    .flatMap((loop) => (loop.kind === 'jump' ? loop.backJumps.map(({ at }) => at) : [loop.at]));
}

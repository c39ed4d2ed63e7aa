/**
 * The ORDERED gate of `threads/ordered-gate.ts`, for a loop whose text shows that no rule can be
 * broken. Compiled code takes that gate over, so that a hand-over never leaves WebAssembly.
 */

import type { Site } from '../../program/program.js';
import type { Label, Statement, Workshare } from '../../program/statements.js';
import { jumpsOf, walk } from '../../program/tree.js';
import { Run, ThreadWord } from '../../runtime/layout.js';
import { Gate } from '../../threads/ordered-gate.js';
import { apply, constant, int, load, local, not, select, set, typed } from '../ir/build.js';
import type { Value } from '../ir/nodes.js';
import { CONTROL_WORDS } from '../ir/places.js';
import type { Activation } from './activation.js';
import type { Assumptions } from './environment.js';
import { callRuntime } from './services.js';
import { lowerWake, wordOf } from './signals.js';

const NESTING: Statement['kind'][] = ['parallel', 'task', 'workshare', 'barrier', 'master'];

/** Looks at the gate, before the runtime takes the wait over. */
const SPINS = 4000;

function countBlocks(list: readonly Statement[]): number {
  return list.reduce((count, node) => {
    if (node.kind === 'if') return count + countBlocks(node.then) + countBlocks(node.else);
    return count + Number(node.kind === 'ordered');
  }, 0);
}

/** Whether an iteration meets one ORDERED block at most, and no other construct that could nest. */
function hasPlainGate({ ordered, body }: Workshare): boolean {
  if (!ordered || countBlocks(body) !== 1) return false;
  let [blocks, plain] = [0, true];
  const passed = new Set<Label>();
  walk(body, {
    statement(node) {
      if (node.kind === 'ordered') blocks++;
      if (node.kind === 'label') passed.add(node.label);
      const jumpsBack =
        (node.kind === 'goto' || node.kind === 'switch') &&
        jumpsOf(node).some(({ label }) => passed.has(label));
      if (jumpsBack || NESTING.includes(node.kind)) plain = false;
    },
    expression(node) {
      if (node.op === 'call') plain = false;
    },
  });
  return plain && blocks === 1;
}

/** Whether compiled code takes the loop's gate over. */
export function keepsGate({ observed }: Assumptions, node: Workshare): boolean {
  return !observed && hasPlainGate(node);
}

/** All are i64 values. */
interface Chunk {
  /** Its first logical iteration, and the one after its last. */
  turn: Value;
  to: Value;
  /** The address of the gate; 0 in a team of one. */
  gate: Value;
}

export class CompiledGate {
  private readonly hasPassed = local('i32');

  constructor(
    private readonly cx: Activation,
    private readonly loop: Workshare,
    private readonly chunk: Chunk,
  ) {}

  enterChunk(): void {
    this.cx.builder.emit(set(this.hasPassed, int(0)));
  }

  block(at: Site, body: () => void): void {
    const { builder } = this.cx;
    this.awaitTurn(at);
    body();
    const last = apply('f64.convert_i64', typed('sub', this.chunk.to, constant('i64', 1)));
    builder.when(typed('eq', builder.readWord(ThreadWord.iteration, 'f64'), last), () =>
      this.passTurn(),
    );
  }

  leaveChunk(): void {
    this.cx.builder.when(not(this.hasPassed), () => {
      this.awaitTurn(this.loop.at);
      this.passTurn();
    });
  }

  private awaitTurn(at: Site): void {
    const { cx, loop } = this;
    const { builder } = cx;
    const gate = apply('i32.wrap', this.chunk.gate);
    const { turn: wanted } = this.chunk;
    builder.enclose((ours) => {
      builder.when(not(gate), ours);
      const busy = load('i32', int(4 * Run.busyThreads), CONTROL_WORDS);
      const crowded = apply('i32.gt_s', busy, int(builder.environment.cores));
      const counter = builder.copy(select(crowded, int(1), int(SPINS)));
      const body = builder.collect(() => {
        const turn = builder.instruction('i64.atomic.load', [wordOf(gate, Gate.turn)], 'i64');
        builder.when(typed('eq', turn, wanted), ours);
      });
      builder.emit({ kind: 'loop', counter, body });
      builder.recordSite(at);
      callRuntime(cx, ['awaitTurn', loop.at], [gate, apply('f64.convert_i64', wanted)]);
    });
  }

  private passTurn(): void {
    const { cx } = this;
    const { builder } = cx;
    const gate = apply('i32.wrap', this.chunk.gate);
    builder.when(gate, () => {
      builder.instruction('i64.atomic.store', [wordOf(gate, Gate.turn), this.chunk.to]);
      builder.instruction('i32.atomic.add', [wordOf(gate, Gate.moves), int(1)], 'i32');
      lowerWake(cx, wordOf(gate, Gate.moves), 'all');
    });
    builder.emit(set(this.hasPassed, int(1)));
  }
}

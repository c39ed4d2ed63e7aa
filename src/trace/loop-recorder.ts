/** Records one thread's work-sharing constructs: their chunks, iterations, ORDERED turns, SOURCEs and SINKs. */

import type { Site } from '../program/program.js';
import type { Loop } from '../threads/loop.js';
import type { Thread } from '../threads/thread.js';
import { Header, NO_SLOT, RecordKind, SCHEDULES, type Log, type Slot } from './log.js';
import { countsByVariable } from './plan.js';
import type { TeamRecorder } from './team-recorder.js';

interface OpenLoop {
  whole: Slot;
  chunk: Slot;
  iteration: Slot;
  /** The user's value of logical iteration k is `base + k * stride`. */
  base: number;
  stride: number;
  ordinal: number;
  /** The chunk in hand, and how far it has got with the ORDERED gate. */
  from: number;
  to: number;
  turn: 'awaited' | 'taken' | 'passed';
}

export class LoopRecorder {
  private readonly loops: OpenLoop[] = [];
  private readonly id: number;

  constructor(
    private readonly thread: Thread,
    private readonly log: Log,
    private readonly teams: TeamRecorder,
    private readonly now: () => number,
  ) {
    this.id = thread.id;
  }

  /** The user's value of a logical iteration of the innermost loop. */
  valueOf(iteration: number): number {
    return this.loop.base + iteration * this.loop.stride;
  }

  begin({ node, start, step, schedule, chunk }: Loop, time: number): void {
    const byVariable = countsByVariable(node);
    const kind = SCHEDULES.indexOf(schedule);
    this.loops.push({
      whole: this.log.begin(this.id, RecordKind.workshare, node.at, time, 0, kind, chunk),
      chunk: NO_SLOT,
      iteration: NO_SLOT,
      base: byVariable ? start : 1,
      stride: byVariable ? step : 1,
      ordinal: node.ordered || node.doacross ? this.teams.region.orderedLoops++ : -1,
      from: 0,
      to: 0,
      turn: 'passed',
    });
  }

  nextChunk({ node, from, to }: Loop, time: number): void {
    const { loop } = this;
    this.endChunk(node.at, time);
    loop.from = from;
    loop.to = to;
    if (node.ordered && this.thread.member.size > 1) loop.turn = 'awaited';
    if (node.construct !== 'do') return;
    const [first, last] = [this.valueOf(from), this.valueOf(to - 1)];
    loop.chunk = this.log.begin(this.id, RecordKind.chunk, node.at, time, node.at, first, last);
  }

  end({ node }: Loop, time: number): void {
    this.endChunk(node.at, time);
    this.log.end(this.loops.pop()?.whole ?? NO_SLOT, time);
  }

  iteration(iteration: number, at: Site): void {
    const { loop, log, id } = this;
    const kept = log.keepsIterations;
    if (!kept) log.count(id, Header.lostIterations);
    if (!kept && loop.iteration === NO_SLOT) return;
    const time = this.now();
    const value = this.valueOf(iteration);
    log.end(loop.iteration, time);
    loop.iteration = kept
      ? log.begin(id, RecordKind.iteration, at, time, at, value, value)
      : NO_SLOT;
  }

  takeTurn(at: Site, time: number): void {
    const { loop, teams } = this;
    if (loop.turn !== 'awaited') return;
    loop.turn = 'taken';
    this.log.mark(
      this.id,
      RecordKind.turnTaken,
      at,
      time,
      teams.region.id,
      loop.from,
      loop.ordinal,
    );
  }

  passTurn(at: Site, time: number): void {
    const { loop, teams } = this;
    if (loop.turn !== 'taken') return;
    loop.turn = 'passed';
    this.log.mark(this.id, RecordKind.turnPassed, at, time, teams.region.id, loop.to, loop.ordinal);
  }

  doacross(kind: RecordKind, iteration: number, at: Site): void {
    const { log, loop, teams } = this;
    if (log.keepsIterations)
      log.mark(this.id, kind, at, this.now(), teams.region.id, iteration, loop.ordinal);
  }

  private get loop(): OpenLoop {
    return this.loops[this.loops.length - 1];
  }

  /** A chunk whose last iteration has no ORDERED block has just passed the turn on as it ended. */
  private endChunk(at: Site, time: number): void {
    const { loop, log } = this;
    this.takeTurn(at, time);
    this.passTurn(at, time);
    log.end(loop.iteration, time);
    log.end(loop.chunk, time);
    loop.iteration = loop.chunk = NO_SLOT;
  }
}

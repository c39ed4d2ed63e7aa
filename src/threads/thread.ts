/** One OpenMP thread: the state that the engines and the constructs of this folder share. */

import { DATA_START, type Program } from '../program/program.js';
import { Frames } from '../runtime/frames.js';
import { Run, ThreadWord } from '../runtime/layout.js';
import type { Memory } from '../runtime/memory.js';
import { STATE_WORDS } from '../runtime/random-xoshiro.js';
import type { Tasks } from './tasks.js';
import { Membership, type Controls } from './team.js';
import { Waiter } from './wait.js';

export interface ThreadSettings {
  /** The initial thread's control variables. */
  controls: Controls;
  /** What OMP_GET_NUM_PROCS answers. */
  processors: number;
  /** How many of the run's threads can count on a core. More than that do not spin. */
  cores: number;
  /** Whether threads that meet at different BARRIER directives are a fault. */
  strictBarriers: boolean;
}

export class Thread extends Waiter {
  readonly frames: Frames;
  /** The innermost team that the thread is in. */
  member: Membership;
  /** Absent if the program has no tasks. */
  tasks: Tasks | undefined = undefined;
  /** The control words in pairs. */
  readonly longWords: BigInt64Array;
  private readonly iterationCell: Float64Array;

  constructor(
    /** The index of its worker. Thread 0 runs the main program. */
    id: number,
    readonly memory: Memory,
    readonly program: Program,
    readonly settings: ThreadSettings,
  ) {
    super(memory.words, id, settings.cores);
    this.frames = new Frames(memory, program, this.block);
    this.member = new Membership(Run.initialTeam, 0, 1, 0, 0, settings.controls);
    this.join(this.member);
    this.longWords = new BigInt64Array(memory.buffer, 0, DATA_START / 8);
    const cell = 4 * (this.block + ThreadWord.iteration);
    this.iterationCell = new Float64Array(memory.buffer, cell, 1);
  }

  /** The logical iteration. An engine keeps it up to date in every ordered loop. */
  get iteration(): number {
    return this.iterationCell[0];
  }

  set iteration(iteration: number) {
    this.iterationCell[0] = iteration;
  }

  /** It lies in the control block, where compiled code can reach it. */
  get randomStream(): Uint32Array {
    const start = 4 * (this.block + ThreadWord.randomStream);
    return new Uint32Array(this.memory.buffer, start, STATE_WORDS);
  }

  join(member: Membership): void {
    this.member = member;
    this.words[this.block + ThreadWord.team] = member.team;
    this.words[this.block + ThreadWord.number] = member.number;
  }
}

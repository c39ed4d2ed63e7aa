/** The source of choices that follows a Path, and gives the default wherever that says nothing. */

import { Fault } from '../../diagnostics/fault.js';
import { defaultThread, Preemption, type ChoiceSource, type Turn } from './choices.js';
import { Choice, type Path } from './path.js';
import type { ThreadTable } from './thread-table.js';

export class ReplayedChoices implements ChoiceSource {
  constructor(
    private readonly path: Path,
    private readonly table: ThreadTable,
    private readonly turn: Readonly<Turn>,
  ) {}

  private get step(): number {
    return this.table.steps + this.turn.steps;
  }

  preemption(): Preemption {
    return (this.path.replay(Choice.preemption, this.step) ?? Preemption.none) as Preemption;
  }

  preemptsFlush(): boolean {
    return Boolean(this.path.replay(Choice.preemptsFlush));
  }

  nextThread(runnable: readonly number[], preempted: number | undefined): number {
    const id = this.path.replay(Choice.nextThread) ?? defaultThread(runnable, preempted);
    if (runnable.includes(id)) return id;
    throw new Fault(
      'internal',
      `the path names thread ${id} at step ${this.step}, where it cannot run`,
    );
  }

  defersTask(): boolean {
    return this.path.replay(Choice.defersTask) !== 0;
  }

  nextTask(count: number): number {
    return Math.min(this.path.replay(Choice.nextTask) ?? 0, count - 1);
  }

  writeDelay(): number {
    return this.path.replay(Choice.writeDelay) ?? 0;
  }

  misses(): boolean {
    return Boolean(this.path.replay(Choice.misses));
  }

  overtakes(): boolean {
    return Boolean(this.path.replay(Choice.overtakes));
  }
}

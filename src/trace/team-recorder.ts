/** Records the regions that one thread forks, and keeps track of those that it is in. */

import type { Site } from '../program/program.js';
import { MAX_THREADS } from '../runtime/layout.js';
import type { ThreadEvent } from '../threads/observer.js';
import type { Thread } from '../threads/thread.js';
import { extendPath, Header, RecordKind, TEAM_SIZES, type Log, type Slot } from './log.js';

/** Phases are numbered within their region's range. */
const PHASES_PER_REGION = 2 ** 20;

interface OpenRegion {
  /** Tells this execution of the region from every other. */
  id: number;
  path: number;
  orderedLoops: number;
}

interface Fork {
  members: readonly number[];
  spans: Slot[];
}

export class TeamRecorder {
  private readonly regions: OpenRegion[] = [{ id: 0, path: 0, orderedLoops: 0 }];
  private readonly forks: Fork[] = [];
  private forked = 0;

  constructor(
    private readonly thread: Thread,
    private readonly log: Log,
  ) {}

  get region(): OpenRegion {
    return this.regions[this.regions.length - 1];
  }

  /** The members are idle until the master wakes them, so it can write in their logs. */
  fork(event: ThreadEvent & { kind: 'fork' }, masterPhase: number, time: number): void {
    const { log } = this;
    const { members, node, condition } = event;
    const region = ++this.forked * MAX_THREADS + this.thread.id;
    const outermost = this.region.path === 0;
    const phase = outermost ? this.forked * PHASES_PER_REGION : masterPhase;
    const alone = outermost && members.length === 1;
    const size = TEAM_SIZES.indexOf(!alone ? 'team' : condition ? 'one' : 'if-false');
    const spans = members.map((member, number) => {
      const path = members.length > 1 ? extendPath(this.region.path, number) : this.region.path;
      log.set(member, Header.region, region);
      log.set(member, Header.path, path);
      log.set(member, Header.phase, phase);
      const span = log.begin(member, RecordKind.region, node.at, time, 0, path, size);
      if (number > 0) log.beginWait(member, RecordKind.startup, node.at, time);
      return span;
    });
    this.forks.push({ members, spans });
  }

  join(time: number): void {
    const fork = this.forks.pop();
    fork?.spans.forEach((span, number) => {
      this.log.endWait(fork.members[number], time);
      this.log.end(span, time);
    });
  }

  /** Yields the phase that the region starts in. */
  enter(): number {
    const word = (offset: number) => this.log.get(this.thread.id, offset);
    this.regions.push({ id: word(Header.region), path: word(Header.path), orderedLoops: 0 });
    return word(Header.phase);
  }

  leave(at: Site, time: number): void {
    const { id, member } = this.thread;
    this.regions.pop();
    // Only the master really waits here, but the others have nothing to do until it has.
    if (member.size > 1) this.log.beginWait(id, RecordKind.joinWait, at, time);
  }
}

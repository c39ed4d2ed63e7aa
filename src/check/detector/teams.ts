/** What regions, barriers, work-sharing constructs and ORDERED order. */

import type { Site } from '../../program/program.js';
import { join, ZERO_CLOCK, type VectorClock } from './vector-clock.js';
import type { Phase } from './phase.js';
import type { Team, Work } from './context.js';
import type { ThreadClock } from './thread-clock.js';

function sameIterations(work: Work, count: number, start: number, step: number): boolean {
  return work.count === count && (count <= 0 || (work.start === start && work.step === step));
}

/** Only the outermost team's members are the strands of the threads themselves. */
function hasOwnStrands({ isLeague, parent }: Team): boolean {
  return isLeague || parent !== undefined;
}

export class Teams {
  /** By the address of its record. */
  private readonly teams = new Map<number, Team>();

  constructor(
    private readonly phase: Phase,
    private readonly endPhase: () => void,
  ) {}

  /** A league has no record, and a negative number in place of its address. */
  fork(master: ThreadClock, address: number, at: Site, size: number, sizeChosen: boolean): void {
    const isLeague = address < 0;
    const parent = master.context.member;
    if (parent === undefined) this.endPhase();
    this.phase.evidence.teamSizes.add(isLeague ? 1 : size);
    this.teams.set(address, {
      at,
      size,
      sizeChosen,
      parent,
      forked: parent ? master.release() : ZERO_CLOCK,
      origin: master.origin(this.phase.catalogue.isThreadDependent(at)),
      ended: ZERO_CLOCK,
      isLeague,
      unfinishedTasks: 0,
      arrivals: 0,
      arrived: ZERO_CLOCK,
      opened: ZERO_CLOCK,
      ordered: new Map(),
      sources: new Map(),
      firstArrivals: new Map(),
    });
  }

  /** Yields the member's strand. A thread that serves one team after another does not order them. */
  beginRegion(thread: ThreadClock, address: number, number: number): ThreadClock {
    const team = this.teams.get(address);
    if (team === undefined) return thread;
    if (hasOwnStrands(team)) thread = this.phase.strands.begin(thread, team.forked);
    thread.enterContext({ team, number, stage: 0, origin: team.origin }, undefined);
    return thread;
  }

  /** Yields the strand that its thread goes on with. */
  endRegion(thread: ThreadClock): ThreadClock {
    const team = thread.context.member?.team;
    if (team) team.ended = join(team.ended, thread.release());
    thread.enterContext(undefined, undefined);
    return team && hasOwnStrands(team) ? this.phase.strands.end(thread) : thread;
  }

  join(master: ThreadClock, address: number): void {
    const team = this.teams.get(address);
    if (team?.parent) master.awaitChildren(team.ended);
    else if (team) this.endPhase();
  }

  /** The last thread arrives before any leaves. */
  arrive(thread: ThreadClock): void {
    const team = thread.context.member?.team;
    if (team === undefined) return;
    team.arrived = join(team.arrived, thread.release());
    team.arrivals++;
    this.openIfDone(team);
  }

  /** A barrier opens when all have arrived, and all their tasks have finished. */
  openIfDone(team: Team): void {
    if (team.arrivals < team.size || team.unfinishedTasks > 0) return;
    team.sources.clear();
    team.opened = team.arrived;
    team.arrived = ZERO_CLOCK;
    team.arrivals = 0;
    team.ordered.clear();
    team.firstArrivals.clear();
    if (team.parent === undefined) this.endPhase();
  }

  leave(thread: ThreadClock): void {
    const team = thread.context.member?.team;
    if (team?.parent) thread.acquire(team.opened);
  }

  beginWork(thread: ThreadClock, at: Site, [count, chunk, start, step]: Int32Array): void {
    const { member } = thread.context;
    const site = this.phase.catalogue.workshares.get(at);
    if (member === undefined || site === undefined) return;
    const { node, usesTeamSize, hasHandshake } = site;
    // A pipeline counts on one block for each thread, and orders the blocks by its handshakes.
    const hasKnownOwners = (chunk > 0 || hasHandshake) && (member.team.sizeChosen || usesTeamSize);
    member.stage++;
    thread.enterContext(member, { node, count, chunk, start, step, hasKnownOwners });
    const firstArrival = member.team.firstArrivals.get(member.stage);
    const first = firstArrival?.work;
    if (firstArrival === undefined) member.team.firstArrivals.set(member.stage, thread.context);
    else if (first?.node === node && !sameIterations(first, count, start, step)) {
      const { unequalLoops } = this.phase.evidence;
      if (!unequalLoops.has(at)) unequalLoops.set(at, [firstArrival, thread.context]);
    }
  }

  endWork(thread: ThreadClock): void {
    const { member } = thread.context;
    if (member) member.stage++;
    thread.enterContext(member, undefined);
    thread.beginIteration(0);
  }

  enterOrdered(thread: ThreadClock): void {
    const { member, stage } = thread.context;
    thread.acquire(member?.team.ordered.get(stage) ?? ZERO_CLOCK);
  }

  leaveOrdered(thread: ThreadClock): void {
    const { member, stage } = thread.context;
    member?.team.ordered.set(stage, thread.release());
  }

  source(thread: ThreadClock, iteration: number): void {
    const { member, stage } = thread.context;
    const posted = member?.team.sources.get(stage) ?? new Map<number, VectorClock>();
    member?.team.sources.set(stage, posted.set(iteration, thread.release()));
  }

  sink(thread: ThreadClock, iteration: number): void {
    const { member, stage } = thread.context;
    thread.acquire(member?.team.sources.get(stage)?.get(iteration) ?? ZERO_CLOCK);
  }

  /** For a phase that is cut short, whose clocks mean nothing in the next. */
  forgetClocks(): void {
    for (const team of this.teams.values()) {
      team.forked = team.ended = team.arrived = team.opened = ZERO_CLOCK;
      team.ordered.clear();
      team.sources.clear();
      team.firstArrivals.clear();
    }
  }
}

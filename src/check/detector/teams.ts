/** What regions, barriers, work-sharing constructs and ORDERED order. */

import type { Site } from '../../program/program.js';
import { join, ZERO_CLOCK, type VectorClock } from './vector-clock.js';
import type { Phase } from './phase.js';
import type { Context, Member, Team, Work } from './context.js';
import type { ThreadClock } from './thread-clock.js';

function sameIterations(work: Work, count: number, start: number, step: number): boolean {
  return work.count === count && (count <= 0 || (work.start === start && work.step === step));
}

function hasOwnStrand({ team: { isLeague, parent }, number }: Member): boolean {
  return isLeague || (number > 0 && Boolean(parent?.task ?? parent?.team.isLeague));
}

export class Teams {
  /** By the address of its record. */
  private readonly teams = new Map<number, Team>();
  /** For each team: where its master was before it. */
  private readonly outside = new Map<number, { context: Context; iteration: number }>();

  constructor(
    private readonly phase: Phase,
    private readonly endPhase: () => void,
  ) {}

  /** A league has no record, and a negative number in place of its address. */
  fork(master: ThreadClock, address: number, at: Site, size: number, sizeChosen: boolean): void {
    const isLeague = address < 0;
    const { context, iteration } = master;
    const parent = context.member;
    if (parent === undefined) this.endPhase();
    this.phase.evidence.teamSizes.add(isLeague ? 1 : size);
    this.outside.set(address, { context, iteration });
    this.teams.set(address, {
      at,
      size,
      sizeChosen,
      parent,
      forked: parent ? master.release() : ZERO_CLOCK,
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
    const member = { team, number, stage: 0 };
    if (hasOwnStrand(member)) thread = this.phase.strands.begin(thread, team.forked);
    thread.enterContext(member, undefined);
    if (team.parent) thread.acquire(team.forked);
    return thread;
  }

  /** Yields the strand that its thread goes on with. */
  endRegion(thread: ThreadClock): ThreadClock {
    const { member } = thread.context;
    const team = member?.team;
    if (team) team.ended = join(team.ended, thread.release());
    thread.enterContext(undefined, undefined);
    return member && hasOwnStrand(member) ? this.phase.strands.end(thread) : thread;
  }

  join(master: ThreadClock, address: number): void {
    const [team, outside] = [this.teams.get(address), this.outside.get(address)];
    if (team === undefined || outside === undefined) return;
    master.enterContext(outside.context.member, outside.context.work);
    master.iteration = outside.iteration;
    if (team.parent) master.acquire(team.ended);
    else this.endPhase();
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

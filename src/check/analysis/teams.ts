/** What regions, barriers, work-sharing constructs and ORDERED order. */

import type { Site } from '../../program/program.js';
import { join, NOTHING } from './clock.js';
import type { Phase } from './phase.js';
import type { Setting, Team, Work } from './setting.js';
import type { Timeline } from './timeline.js';

function sameIterations(work: Work, count: number, start: number, step: number): boolean {
  return work.count === count && (count <= 0 || (work.start === start && work.step === step));
}

export class Teams {
  /** By the address of its record. */
  private readonly teams = new Map<number, Team>();
  /** For each team: where its master was before it. */
  private readonly outside = new Map<number, { setting: Setting; iteration: number }>();

  constructor(
    private readonly phase: Phase,
    private readonly endPhase: () => void,
  ) {}

  fork(master: Timeline, address: number, at: Site, size: number, sizeChosen: boolean): void {
    const { setting, iteration } = master;
    const parent = setting.member;
    if (parent === undefined) this.endPhase();
    this.phase.evidence.teamSizes.add(size);
    this.outside.set(address, { setting, iteration });
    this.teams.set(address, {
      at,
      size,
      sizeChosen,
      parent,
      forked: parent ? master.release() : NOTHING,
      ended: NOTHING,
      arrivals: 0,
      arrived: NOTHING,
      opened: NOTHING,
      ordered: new Map(),
      pioneers: new Map(),
    });
  }

  beginRegion(thread: Timeline, address: number, number: number): void {
    const team = this.teams.get(address);
    if (team === undefined) return;
    thread.enter({ team, number, stage: 0 }, undefined);
    if (team.parent) thread.acquire(team.forked);
  }

  endRegion(thread: Timeline): void {
    const team = thread.setting.member?.team;
    if (team) team.ended = join(team.ended, thread.release());
    thread.enter(undefined, undefined);
  }

  join(master: Timeline, address: number): void {
    const [team, outside] = [this.teams.get(address), this.outside.get(address)];
    if (team === undefined || outside === undefined) return;
    master.enter(outside.setting.member, outside.setting.work);
    master.iteration = outside.iteration;
    if (team.parent) master.acquire(team.ended);
    else this.endPhase();
  }

  /** The last thread arrives before any leaves. */
  arrive(thread: Timeline): void {
    const team = thread.setting.member?.team;
    if (team === undefined) return;
    team.arrived = join(team.arrived, thread.release());
    if (++team.arrivals < team.size) return;
    team.opened = team.arrived;
    team.arrived = NOTHING;
    team.arrivals = 0;
    team.ordered.clear();
    team.pioneers.clear();
    if (team.parent === undefined) this.endPhase();
  }

  leave(thread: Timeline): void {
    const team = thread.setting.member?.team;
    if (team?.parent) thread.acquire(team.opened);
  }

  beginWork(thread: Timeline, at: Site, [count, chunk, start, step]: Int32Array): void {
    const { member } = thread.setting;
    const { workshares, asksTeamSize, hasHandshake } = this.phase.catalogue;
    const node = workshares.get(at);
    if (member === undefined || node === undefined) return;
    // A pipeline counts on one block for each thread, and orders the blocks by its handshakes.
    const dealt = (chunk > 0 || hasHandshake) && (member.team.sizeChosen || asksTeamSize);
    member.stage++;
    thread.enter(member, { node, count, chunk, start, step, dealt });
    const pioneer = member.team.pioneers.get(member.stage);
    const first = pioneer?.work;
    if (pioneer === undefined) member.team.pioneers.set(member.stage, thread.setting);
    else if (first?.node === node && !sameIterations(first, count, start, step)) {
      const { unequalLoops } = this.phase.evidence;
      if (!unequalLoops.has(at)) unequalLoops.set(at, [pioneer, thread.setting]);
    }
  }

  endWork(thread: Timeline): void {
    const { member } = thread.setting;
    if (member) member.stage++;
    thread.enter(member, undefined);
    thread.turnTo(0);
  }

  enterOrdered(thread: Timeline): void {
    const { member, stage } = thread.setting;
    thread.acquire(member?.team.ordered.get(stage) ?? NOTHING);
  }

  leaveOrdered(thread: Timeline): void {
    const { member, stage } = thread.setting;
    member?.team.ordered.set(stage, thread.release());
  }

  /** For a phase that is cut short, whose clocks mean nothing in the next. */
  forgetClocks(): void {
    for (const team of this.teams.values()) {
      team.forked = team.ended = team.arrived = team.opened = NOTHING;
      team.ordered.clear();
      team.pioneers.clear();
    }
  }
}

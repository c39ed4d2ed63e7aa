/**
 * The search of all schedules, by dynamic partial-order reduction with source sets and sleep sets
 * (Abdulla, Aronis, Jonsson and Sagonas 2014). Runs that differ only in the order of independent moves
 * end alike, so one stands for them all. Each run shows which of its moves race, and for each race the
 * search plans a run that reverses it. As in CHESS, those with the fewest preemptions come first.
 *
 *     for (let plan; (plan = search.next()); ) { run the program under plan; search.record(); }
 */

import { Touch, type Effect } from '../threads/moves/footprint.js';
import { misfitOf } from '../threads/moves/move-choices.js';
import { MoveLog, RunCell, type LoggedMove, type MovePlan } from '../threads/moves/move-log.js';
import { scheduleOf, type Move } from '../threads/moves/schedule.js';
import { Causality } from './causality.js';

/** The state before a move. It lives for as long as a planned run goes through it. */
interface State {
  /** The move that led here. */
  from?: { state: State; move: Move };
  couldMove: readonly number[];
  /** The threads whose moves from here would only repeat runs that branch off earlier. */
  asleep: Sleepers;
  /** By thread, those that have been planned from here. */
  branches: Map<number, Branch>;
  /** The preemptions and unusual answers on the way here. */
  cost: number;
}

type Sleepers = ReadonlyMap<number, readonly Effect[]>;

/** One thread's move from a state, with any answers. */
interface Branch {
  footprint: Effect[];
  /** Its runs that are planned, and not yet made. */
  planned: number;
  asleep?: Sleepers;
}

interface PlannedRun {
  state: State;
  move: Move;
}

export interface SearchLimits {
  /** Of one run. */
  mostMoves: number;
  mostSteps: number;
  /** False tries every thread at every move, which is only good for testing the reduction. */
  reduces?: boolean;
}

export interface SearchedRun {
  moves: LoggedMove[];
  causality: Causality;
  /** Whether it met a limit of the search, and so has no outcome. */
  stopped: boolean;
  /** Whether `moves` has them all. */
  isWhole: boolean;
}

const ENTRIES_PER_MOVE = 16;
const NO_SLEEPERS: Sleepers = new Map();

export class Search {
  runs = 0;
  /** Those of all runs. */
  moves = 0;
  /** Whether some run could not be followed to its end. */
  hasGaps = false;
  private readonly log: MoveLog;
  /** By cost. */
  private readonly planned: PlannedRun[][] = [];
  private lastPlan: MovePlan | undefined;
  /** The way to the run under way. */
  private path: PlannedRun[] | undefined;

  constructor(private readonly limits: SearchLimits) {
    this.log = MoveLog.withRoomFor(ENTRIES_PER_MOVE * limits.mostMoves);
  }

  /** The runs that are known to be needed still. Each may call for more. */
  get pending(): number {
    return this.planned.reduce((sum, { length }) => sum + length, this.runs === 0 ? 1 : 0);
  }

  get isComplete(): boolean {
    return this.pending === 0 && !this.hasGaps && this.path === undefined;
  }

  next(): MovePlan | undefined {
    const run = this.planned.find((runs) => runs?.length > 0)?.pop();
    if (run === undefined && this.runs > 0) return undefined;
    const path: PlannedRun[] = [];
    for (let at: PlannedRun | undefined = run; at; at = at.state.from) path.push(at);
    path.reverse();
    const sleepers = run ? this.sleepersOf(run) : NO_SLEEPERS;
    const plan = this.planOf(path.map(({ move }) => move));
    plan.sleepers = [...sleepers].map(([thread, footprint]) => ({ thread, footprint }));
    this.path = path;
    return plan;
  }

  /** For a run outside the search, between two of its own. */
  planOf(moves: readonly Move[], ends = false): MovePlan {
    const { log, limits } = this;
    const { mostMoves, mostSteps } = limits;
    log.clear();
    const schedule = scheduleOf(moves, ends);
    return (this.lastPlan = { buffer: log.buffer, schedule, sleepers: [], mostMoves, mostSteps });
  }

  /** Whether the run that has just been made kept to its plan. */
  fits(): boolean {
    return this.lastPlan !== undefined && misfitOf(this.lastPlan, this.log) === undefined;
  }

  /** Takes in the run of the last plan. `halted` says that something else ended it early. */
  record(halted = false): SearchedRun {
    const { log, path } = this;
    if (path === undefined) throw new Error('no run has been planned');
    const moves = log.moves();
    const causality = new Causality(moves);
    const stopped = log.cells[RunCell.stopped] !== 0;
    const isWhole = moves.length === log.cells[RunCell.moves];
    // A program that depends on more than its schedule may not come the same way again.
    const strays = !this.fits() || moves.length < path.length;
    this.runs++;
    this.moves += moves.length;
    this.hasGaps ||= halted || stopped || strays || log.cells[RunCell.lost] !== 0;
    this.path = undefined;
    if (!strays) this.grow(path, moves, causality);
    return { moves, causality, stopped: stopped || log.cells[RunCell.misfit] !== 0, isWhole };
  }

  /** A thread sleeps once all the runs of its branch have begun, since only then is its footprint known. */
  private sleepersOf({ state, move }: PlannedRun): Sleepers {
    if (this.limits.reduces === false) return NO_SLEEPERS;
    const done = [...state.branches].filter(([, { planned }]) => planned === 0);
    const footprints = done.map(([thread, { footprint }]) => [thread, footprint] as const);
    return (branchOf(state, move.thread).asleep ??= new Map([...state.asleep, ...footprints]));
  }

  private grow(path: PlannedRun[], moves: readonly LoggedMove[], causality: Causality): void {
    const states = path.map(({ state }) => state);
    const fork = Math.max(path.length - 1, 0);
    let asleep = NO_SLEEPERS;
    for (let index = fork; index < moves.length; index++) {
      const move = moves[index];
      // From here on the run repeats others.
      if (index >= path.length && move.asleep.includes(move.thread)) break;
      const state = (states[index] ??= stateBefore(
        move,
        states[index - 1],
        moves[index - 1],
        asleep,
      ));
      const branch = branchOf(state, move.thread);
      if (index < path.length) branch.planned--;
      asleep = branch.asleep ??= state.asleep;
      branch.footprint = branch.footprint.concat(move.footprint);
      this.planAnswers(state, move, path[index]?.move.answers.length ?? 0);
      const ends = move.footprint.some(({ touch }) => touch === Touch.end);
      if (ends || this.limits.reduces === false) {
        for (const thread of state.couldMove) this.planOneOf(state, [thread]);
      }
    }
    for (const race of causality.races) {
      const isNew =
        race.later >= fork && (race.later < states.length || race.later === moves.length);
      const state = states.at(race.earlier);
      if (isNew && state) this.planOneOf(state, causality.initials(race));
    }
  }

  private planAnswers(state: State, { thread, answers, choices }: LoggedMove, given: number): void {
    for (let question = given; question < choices.length; question++) {
      for (let answer = 1; answer < choices[question]; answer++) {
        this.plan(state, { thread, answers: [...answers.slice(0, question), answer] });
      }
    }
  }

  private planOneOf(state: State, threads: readonly number[]): void {
    const movable = threads.filter((thread) => state.couldMove.includes(thread));
    if (movable.some((thread) => state.branches.has(thread) || state.asleep.has(thread))) return;
    const thread = movable.find((it) => it === state.from?.move.thread) ?? movable.at(-1);
    if (thread !== undefined) this.plan(state, { thread, answers: [] });
  }

  private plan(state: State, move: Move): void {
    branchOf(state, move.thread).planned++;
    (this.planned[costAfter(state, move)] ??= []).push({ state, move });
  }
}

function branchOf({ branches }: State, thread: number): Branch {
  let branch = branches.get(thread);
  if (branch === undefined) branches.set(thread, (branch = { footprint: [], planned: 0 }));
  return branch;
}

function costAfter({ from, couldMove, cost }: State, { thread, answers }: Move): number {
  const last = from?.move.thread ?? thread;
  const preempts = last !== thread && couldMove.includes(last);
  return cost + Number(preempts) + answers.filter((answer) => answer !== 0).length;
}

function stateBefore(
  { couldMove, asleep }: LoggedMove,
  state: State | undefined,
  move: Move,
  sleepers: Sleepers,
): State {
  // One that cannot move has met a conflict, or would still be free to.
  const still = [...sleepers].filter(([thread]) => asleep.includes(thread));
  return {
    from: state && { state, move: { thread: move.thread, answers: move.answers } },
    couldMove,
    asleep: still.length === sleepers.size ? sleepers : new Map(still),
    branches: new Map(),
    cost: state ? costAfter(state, move) : 0,
  };
}

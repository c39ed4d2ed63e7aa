/**
 * The seeded scheduler. The threads are the usual workers, but only the one that holds the baton
 * runs, and it alone decides who is next, from the seed and from what the program has done so far.
 *
 * Time is counted in steps: shared accesses, services, constructs and laps of loops. A turn ends when
 * the thread blocks or spins, when its allowance of steps is used up, or when it is interrupted.
 * Interruptions favour places that the thread has seldom been at. So the one `SUM = SUM + PART` after
 * a long loop is as likely to be split as any statement, and the loop itself costs few hand-overs.
 */

import type { Site } from '../../program/program.js';
import { Ending, ThreadWord, threadBlock } from '../../runtime/layout.js';
import type { AccessObserver, Observer, ThreadEvent } from '../observer.js';
import type { Thread } from '../thread.js';
import { Aborted, Awaited, endRun, type Scheduler } from '../wait.js';
import { Dice, Thrower } from './dice.js';
import { Ledger, Standing, Tally } from './ledger.js';
import { OpenLoops } from './open-loops.js';
import { Probe } from './probe.js';
import { strategyOf, type Strategy } from './strategy.js';

const STEP_SECONDS = 1e-8;

/** A hand-over takes as long as thousands of steps, so allowances grow as the run goes on. */
const FIRST_ALLOWANCE = 2000;
const LARGEST_ALLOWANCE = 100_000;
const BRIEF_ALLOWANCE = 6;

/** Interruptions grow rare after this many, and one more is earned every so many steps. */
const FREE_INTERRUPTIONS = 48;
const STEPS_PER_INTERRUPTION = 20_000;

/** What a FLUSH or the like takes from the allowance, since a thread that does many is polling. */
const POLL_STEPS = 100;

/** A spin loop may carry a value through a variable or two before it tests it. */
const LAPS_IN_VAIN = 4;

/** Ranks alone would let two threads that wake each other starve a third. */
const UNRANKED_TURNS = 1 / 32;

/** While a thread sleeps, each turn takes this long, so that those who poll need not fill the time. */
const TURN_SECONDS = 1e-3;

export class Baton implements Scheduler, Observer, AccessObserver {
  readonly iterations = false;
  readonly accesses = this;
  /** Told when the thread gives up the baton, and when it has it again. */
  onTurn: ((running: boolean) => void) | undefined = undefined;
  private readonly ledger: Ledger;
  private readonly dice: Dice;
  private readonly strategy: Strategy;
  /** The steps that this turn was given, and those that are left of them. */
  private allowance = 0;
  private left = 0;
  /** By site: the visits until this thread may be interrupted there, and those made by then. */
  private countdown = new Int32Array(1024);
  private visits = new Float64Array(1024);
  /** Whether a team has just been let go, so that any of its threads may be the first. */
  private startingLine = false;
  private brief = false;
  private lapsInVain = 0;
  private probe: Probe | undefined;
  private loops: OpenLoops | undefined;
  private readonly candidates: number[] = [];

  constructor(
    private readonly thread: Thread,
    seed: number,
  ) {
    this.ledger = new Ledger(thread.words);
    this.dice = new Dice(seed, Thrower.scheduler, thread.id);
    this.strategy = strategyOf(seed);
  }

  /** Returns when the thread may take its first step. */
  begin(): void {
    if (this.thread.id !== 0) this.awaitBaton();
    this.beginTurn();
  }

  /** The virtual time, in seconds since the run began. */
  get now(): number {
    const { tally } = this.ledger;
    const steps = tally[Tally.steps] + this.allowance - this.left;
    return steps * STEP_SECONDS + tally[Tally.extraSeconds];
  }

  spend(seconds: number): void {
    this.ledger.tally[Tally.extraSeconds] += seconds;
  }

  step(at: Site): void {
    const { countdown } = this;
    if (--this.left > 0 && at < countdown.length && --countdown[at] > 0) return;
    if (this.startingLine) this.block();
    else if (this.left > 0) this.considerInterrupting(at);
    else if (this.brief) this.stepAside(at);
    else this.follow(at);
  }

  read(): void {}
  wrote(): void {}
  undefine(): void {}
  fresh(): void {}

  event(event: ThreadEvent): void {
    switch (event.kind) {
      case 'fork':
        this.rankAnew(event.members);
        this.startingLine = true;
        return this.shorten(this.left);
      case 'atomic-begin':
        return event.node.access === 'read' ? this.shorten(POLL_STEPS) : undefined;
      case 'flush':
      case 'test-failed':
        return this.shorten(POLL_STEPS);
      case 'release':
        // A loop that lets go of a lock for a moment in each lap must be interrupted in that moment.
        if ((this.lapsInVain > 0 || this.probe) && this.ledger.isAwaited(event.mutex)) {
          this.brief = true;
          this.shorten(this.left);
        }
    }
  }

  block(): void {
    this.startingLine = false;
    this.probe = undefined;
    this.ledger.tally[Tally.progress]++;
    this.endTurn();
  }

  sleep(seconds: number): void {
    this.ledger.set(this.thread.id, Standing.wakesAt, this.now + seconds);
    this.block();
  }

  yield(laps: number): void {
    if (laps === 0) {
      this.ledger.tally[Tally.progress]++;
      this.lapsInVain = 0;
      this.probe = undefined;
    }
    if (++this.lapsInVain >= LAPS_IN_VAIN) this.idle();
  }

  /** This thread can get no further until another one has. */
  private idle(): void {
    const { ledger } = this;
    ledger.set(this.thread.id, Standing.idleAt, ledger.tally[Tally.progress] + 1);
    this.endTurn();
  }

  /** Takes steps from the allowance without counting them as time. */
  private shorten(steps: number): void {
    this.allowance -= steps;
    this.left -= steps;
  }

  private rankAnew(members: readonly number[]): void {
    for (const id of members) this.ledger.set(id, Standing.rank, this.dice.fraction());
  }

  /** The allowance is used up. Before the thread steps aside, see whether it only waits. */
  private follow(at: Site): void {
    const { ledger, thread } = this;
    if (this.probe === undefined) {
      ledger.tally[Tally.progress]++;
      this.probe = new Probe((this.loops ??= new OpenLoops(thread.program)));
    }
    const verdict = this.probe.step(at);
    if (verdict === 'unsure') return;
    // Another thread may be spinning on what this loop stores, as on a count of its laps.
    const wanted = this.probe.loop?.reach === 'team' && !ledger.othersAreBlocked(thread.id);
    if (verdict === 'works' || wanted) return this.stepAside(at);
    thread.site = at;
    thread.record(Awaited.spin, 0, 0, 0);
    this.idle();
    thread.clearRecord();
  }

  /** Each site is a candidate at its first few visits, and then ever more rarely. */
  private considerInterrupting(at: Site): void {
    if (at >= this.countdown.length) this.makeRoom(2 * at);
    const { dice } = this;
    const { tally } = this.ledger;
    const gap = 1 + dice.below(Math.min(this.visits[at], 2 ** 30));
    this.countdown[at] = gap;
    this.visits[at] += gap;
    const earned = FREE_INTERRUPTIONS + tally[Tally.steps] / STEPS_PER_INTERRUPTION;
    const used = tally[Tally.interruptions] / earned;
    if (dice.chance(this.strategy.eagerness / (1 + used * used * used))) this.stepAside(at);
  }

  private makeRoom(sites: number): void {
    const { countdown, visits } = this;
    (this.countdown = new Int32Array(sites)).set(countdown);
    (this.visits = new Float64Array(sites)).set(visits);
  }

  private stepAside(at: Site): void {
    const { thread, ledger } = this;
    const { tally } = ledger;
    const interrupted = this.left > 0;
    this.probe = undefined;
    // A report on a run that ends meanwhile shows the thread here.
    const { site } = thread;
    thread.site = at;
    ledger.set(thread.id, Standing.rank, --tally[Tally.bottom]);
    tally[Tally.progress]++;
    if (this.endTurn(thread.id) && interrupted) tally[Tally.interruptions]++;
    thread.site = site;
  }

  /** Returns at this thread's next turn, and says whether another had one. */
  private endTurn(unwanted?: number): boolean {
    const { thread, ledger } = this;
    ledger.tally[Tally.steps] += this.allowance - this.left;
    this.allowance = this.left = 0;
    const next = this.choose(unwanted);
    if (next !== thread.id) {
      this.onTurn?.(false);
      const turn = threadBlock(next) + ThreadWord.baton;
      Atomics.store(thread.words, turn, 1);
      Atomics.notify(thread.words, turn);
      this.awaitBaton();
      this.onTurn?.(true);
    }
    this.beginTurn();
    return next !== thread.id;
  }

  private awaitBaton(): void {
    const { words, block } = this.thread;
    const turn = block + ThreadWord.baton;
    this.thread.abortIfEnded();
    while (Atomics.exchange(words, turn, 0) === 0) Atomics.wait(words, turn, 0);
    this.thread.abortIfEnded();
  }

  private beginTurn(): void {
    const { dice } = this;
    this.lapsInVain = 0;
    this.brief = false;
    // With no allowance, every step goes to the probe.
    if (this.probe !== undefined) return this.probe.restart();
    const usual = Math.min(FIRST_ALLOWANCE + this.ledger.tally[Tally.steps] / 8, LARGEST_ALLOWANCE);
    this.brief = dice.chance(this.strategy.briefTurns);
    this.allowance = this.left = 1 + dice.below(this.brief ? BRIEF_ALLOWANCE : usual);
  }

  /** The next thread to run. It is `unwanted` only if no other can. */
  private choose(unwanted: number | undefined): number {
    const { ledger, candidates, dice, now } = this;
    let alarm = Infinity;
    let sleeper: number | undefined;
    candidates.length = 0;
    for (let id = 0; id < ledger.threads; id++) {
      if (id === unwanted) continue;
      if (ledger.canRun(id, now)) candidates.push(id);
      else if (ledger.sleeps(id) && ledger.get(id, Standing.wakesAt) < alarm) {
        alarm = ledger.get(id, Standing.wakesAt);
        sleeper = id;
      }
    }
    if (sleeper !== undefined) {
      this.spend(candidates.length > 0 || unwanted !== undefined ? TURN_SECONDS : alarm - now);
    }
    if (candidates.length === 0) return unwanted ?? sleeper ?? this.giveUp();
    if (this.strategy.order === 'random' || dice.chance(UNRANKED_TURNS)) {
      return dice.pick(candidates);
    }
    const rank = (id: number) => ledger.get(id, Standing.rank);
    return candidates.reduce((best, id) => (rank(id) > rank(best) ? id : best));
  }

  private giveUp(): never {
    endRun(this.thread.words, Ending.stuck);
    throw new Aborted();
  }
}

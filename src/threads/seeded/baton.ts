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
import { outOfLine } from '../out-of-line.js';
import type { Thread } from '../thread.js';
import { Aborted, Awaited, endRun, type Scheduler } from '../wait.js';
import { Chooser } from './chooser.js';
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
const FREE_INTERRUPTIONS = 24;
const STEPS_PER_INTERRUPTION = 20_000;

/** What a FLUSH or the like takes from the allowance, since a thread that does many is polling. */
const POLL_STEPS = 100;

/** A spin loop may carry a value through a variable or two before it tests it. */
const LAPS_IN_VAIN = 8;

/** Sites are told apart by their remainder, so that a step need not look at the size of a table. */
const SITES = 2 ** 12;

const LINGERING = 0.7;
const SHORTEST_HOLD = 20_000;
const LONGEST_HOLD = 400_000;

export class Baton implements Scheduler, Observer, AccessObserver {
  readonly iterations = false;
  readonly accesses = this;
  readonly stepsOnly = true;
  /** Told when the thread gives up the baton, and when it has it again. */
  onTurn: ((running: boolean) => void) | undefined = undefined;
  private readonly ledger: Ledger;
  private readonly dice: Dice;
  private readonly strategy: Strategy;
  private readonly chooser: Chooser;
  /** The steps that this turn was given, and those that are left of them. */
  private allowance = 0;
  private left = 0;
  /** By site: the visits until this thread may be interrupted there, and those made by then. */
  private readonly countdown = new Int32Array(SITES);
  private readonly visits = new Float64Array(SITES);
  /** Whether a team has just been let go, so that any of its threads may be the first. */
  private startingLine = false;
  private brief = false;
  /** Whether the thread has come round a marked spin loop, and has not stepped aside since. */
  private spins = false;
  private lapsInVain = 0;
  private probe: Probe | undefined;
  private loops: OpenLoops | undefined;
  /** By site: how often the thread has been about to flush there. */
  private readonly lingered = new Map<Site, number>();

  constructor(
    private readonly thread: Thread,
    seed: number,
  ) {
    this.ledger = new Ledger(thread.words);
    this.dice = new Dice(seed, Thrower.scheduler, thread.id);
    this.strategy = strategyOf(seed);
    this.chooser = new Chooser(this.ledger, this.dice, this.strategy);
  }

  /** Returns when the thread may take its first step. */
  begin(): void {
    if (this.thread.id !== 0) this.awaitBaton();
    this.beginTurn();
  }

  /** Those of all threads so far. */
  get steps(): number {
    return this.ledger.tally[Tally.steps] + this.allowance - this.left;
  }

  /** The virtual time, in seconds since the run began. */
  get now(): number {
    return this.steps * STEP_SECONDS + this.ledger.tally[Tally.extraSeconds];
  }

  spend(seconds: number): void {
    this.ledger.tally[Tally.extraSeconds] += seconds;
  }

  step(at: Site): void {
    if (--this.left <= 0 || --this.countdown[at & (SITES - 1)] <= 0) this.decide(at);
  }

  private readonly decide = outOfLine((at: Site) => {
    if (this.startingLine) this.block();
    else if (this.left > 0) this.considerInterrupting(at);
    else if (this.brief) this.stepAside(at);
    else this.follow(at);
  });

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
        return event.node.access === 'read' ? this.poll() : undefined;
      case 'flush':
      case 'test-failed':
        return this.poll();
      case 'release':
        // A loop that lets go of a lock for a moment in each lap must be interrupted in that moment.
        if ((this.spins || this.probe) && this.ledger.isAwaited(event.mutex)) {
          this.brief = true;
          this.shorten(this.left);
        }
    }
  }

  block(): void {
    this.startingLine = this.spins = false;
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
    this.spins = true;
    if (++this.lapsInVain >= LAPS_IN_VAIN) this.idle();
  }

  linger(at: Site): void {
    const times = (this.lingered.get(at) ?? 0) + 1;
    this.lingered.set(at, times);
    if (!this.dice.chance(LINGERING / times)) return;
    this.hold();
    this.stepAside(at);
  }

  /** This thread can get no further until another one has. */
  private idle(): void {
    const { ledger } = this;
    ledger.set(this.thread.id, Standing.idleAt, ledger.tally[Tally.progress] + 1);
    this.endTurn();
  }

  private poll(): void {
    if (!this.spins) this.shorten(POLL_STEPS);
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
    if (verdict === 'works' || wanted) return void this.stepAside(at);
    thread.site = at;
    thread.record(Awaited.spin, 0, 0, 0);
    this.idle();
    thread.clearRecord();
  }

  /** Each site is a candidate at its first few visits, and then ever more rarely. */
  private considerInterrupting(at: Site): void {
    const site = at & (SITES - 1);
    const { dice, strategy } = this;
    const { tally } = this.ledger;
    const kind = this.visits[site] === 0 ? Tally.firstInterruptions : Tally.laterInterruptions;
    const gap = 1 + dice.below(Math.min(this.visits[site], 2 ** 30));
    this.countdown[site] = gap;
    this.visits[site] += gap;
    const used = tally[kind] / (FREE_INTERRUPTIONS + tally[Tally.steps] / STEPS_PER_INTERRUPTION);
    if (!dice.chance(strategy.eagerness / (1 + used * used * used))) return;
    if (dice.chance(strategy.holds)) this.hold();
    if (this.stepAside(at)) tally[kind]++;
  }

  /** Gives the other threads the time to get as far as this one has come, and further. */
  private hold(): void {
    const { ledger, steps } = this;
    const length = Math.min(SHORTEST_HOLD + 2 * steps, LONGEST_HOLD);
    ledger.set(this.thread.id, Standing.heldUntil, steps + length);
  }

  private stepAside(at: Site): boolean {
    const { thread, ledger } = this;
    const { tally } = ledger;
    const { site } = thread;
    this.spins = false;
    this.probe = undefined;
    // A report on a run that ends meanwhile shows the thread here.
    thread.site = at;
    ledger.set(thread.id, Standing.rank, --tally[Tally.bottom]);
    tally[Tally.progress]++;
    const passed = this.endTurn(thread.id);
    thread.site = site;
    return passed;
  }

  /** Returns at this thread's next turn, and says whether another had one. */
  private endTurn(unwanted?: number): boolean {
    const { thread, ledger } = this;
    ledger.tally[Tally.steps] += this.allowance - this.left;
    this.allowance = this.left = 0;
    const next = this.chooser.next(this.now, unwanted);
    if (next === undefined) {
      endRun(thread.words, Ending.stuck);
      throw new Aborted();
    }
    if (next !== thread.id) {
      this.onTurn?.(false);
      const turn = threadBlock(next) + ThreadWord.baton;
      Atomics.store(thread.words, turn, 1);
      Atomics.notify(thread.words, turn);
      this.awaitBaton();
      this.onTurn?.(true);
    }
    ledger.set(thread.id, Standing.heldUntil, 0);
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
    this.brief = !this.spins && dice.chance(this.strategy.briefTurns);
    const allowance = this.spins ? usual : 1 + dice.below(this.brief ? BRIEF_ALLOWANCE : usual);
    this.allowance = this.left = allowance | 0;
  }
}

/**
 * One thread's hot tier. What the walker finds hot gets quick code, which is not optimised. What then
 * stays hot is optimised. Either is made by one thread for all of them.
 */

import { Fault } from '../diagnostics/fault.js';
import type { ThreadHost } from '../host/host.js';
import type { Compilation, Compiled, Spot, Tier } from '../interp/heat.js';
import type { Walker } from '../interp/walker.js';
import { Compiler } from './compiler.js';
import { Bailout } from './ir/bailout.js';
import { type Exported, Linker } from './linker.js';
import { assumptionsOf } from './lower/environment.js';
import { TANK } from './meter.js';
import { inSlices, type LoopFunction } from './slices.js';
import type { Code, Quality } from './store/code.js';
import { CodeStore } from './store/store.js';

/** The cost of optimising, as fuel of quick code: for any code at all, and for each of its nodes. */
const FIXED_COST = 8_000_000;
const NODE_COST = 40_000;

/** Large code gains less, since little of it runs in vectors. At this size it waits twice as long. */
const LARGE = 400;

/** A program with fewer spends its time in those, or in the runtime, which V8 should optimise soon. */
const MANY_COMPILATIONS = 5;

/** The best code that a spot has so far. */
interface BestCode {
  run?: Exported;
}

export class HotTier implements Tier {
  readonly compilations: Compilation[] = [];
  private readonly store: CodeStore;
  private readonly compiler: Compiler;
  private madeLinker: Linker | undefined;

  constructor(
    private readonly walker: Walker,
    private readonly memory: WebAssembly.Memory,
    log: SharedArrayBuffer,
    readonly eager: boolean,
    private readonly host: ThreadHost,
  ) {
    const assumptions = assumptionsOf(walker.thread);
    this.store = new CodeStore(log, JSON.stringify(assumptions));
    this.compiler = new Compiler(walker.program, assumptions);
  }

  /** It costs nothing until something is hot. */
  private get linker(): Linker {
    return (this.madeLinker ??= new Linker(this.walker, this.memory, this.compiler));
  }

  wasHot({ name }: Spot): boolean {
    return this.store.has(name);
  }

  compile(spot: Spot): Compiled | undefined {
    const entry: BestCode = {};
    // Quick code would be slower than the loops that it takes the place of.
    const mustBeFast = this.eager || spot.inner.some((name) => this.store.find(name, 'optimised'));
    this.provide(spot, mustBeFast ? 'optimised' : 'quick', entry);
    if (entry.run === undefined) return undefined;
    // The adapter of a procedure calls it through the table, and so finds any better code by itself.
    if (spot.code.kind === 'procedure') return entry.run as Compiled;
    return inSlices(this.walker.thread, spot.code, entry as { run: LoopFunction });
  }

  /** Gives the entry code of at least that quality, if there can be any. */
  private provide(spot: Spot, quality: Quality, entry: BestCode): void {
    const { walker, linker, eager } = this;
    const report: Compilation = {
      procedure: walker.program.procedures[spot.procedure].name,
      kind: spot.code.kind,
      outcome: 'stored',
      ...(entry.run && { replaces: true }),
    };
    if (this.compilations.push(report) === MANY_COMPILATIONS) this.host.optimiseLater?.();
    try {
      const code = this.store.obtain(spot.name, quality, () => {
        report.outcome = quality;
        return this.compiler.compile(spot, quality, (i) => eager || walker.hasRun(i));
      });
      entry.run = linker.install(spot, code, this.charger(spot, code, entry));
    } catch (error) {
      // The walker can run anything, and it reports a lack of memory where that arises. Only when
      // the tier has been asked for by name is its own failure worth more than the program's run.
      const foreseen = error instanceof Fault || error instanceof Bailout;
      report.outcome = foreseen ? 'bailed out' : 'failed';
      report.reason = error instanceof Error ? error.message : String(error);
      if (eager && !foreseen) throw error;
    }
  }

  /** While another thread is optimising the spot, this one goes on in quick code. */
  private charger(spot: Spot, { size }: Code, entry: BestCode): () => void {
    const { store } = this;
    let due = FIXED_COST + NODE_COST * size * (1 + size / LARGE);
    return () => {
      due -= TANK;
      if (due === Infinity || store.isInHand(spot.name)) return;
      if (due > 0 && !store.find(spot.name, 'optimised')) return;
      due = Infinity;
      this.provide(spot, 'optimised', entry);
    };
  }
}

/**
 * One thread's hot tier. What the walker finds hot gets quick code, which is not optimised. What then
 * stays hot is optimised, by one thread for all of them.
 */

import { Fault } from '../diagnostics/fault.js';
import type { Compilation, Compiled, Spot, Tier } from '../interp/heat.js';
import type { Walker } from '../interp/walker.js';
import { assemble } from './binary/module.js';
import { Bailout } from './ir/bailout.js';
import { sizeOf } from './ir/walk.js';
import { type Exported, Linker, tidy } from './linker.js';
import { metered, TANK } from './meter.js';
import { optimise } from './optimise/index.js';
import { inSlices, type LoopFunction } from './slices.js';
import { fingerprint } from './store/fingerprint.js';
import { CodeStore, relocate } from './store/store.js';

/** The cost of optimising, as fuel of quick code: for any code at all, and for each of its nodes. */
const FIXED_COST = 5_000_000;
const NODE_COST = 50_000;

/** The best code that a spot has so far. */
interface Entry {
  run: Exported;
}

export class HotTier implements Tier {
  readonly compilations: Compilation[] = [];
  private readonly store: CodeStore;
  private madeLinker: Linker | undefined;

  constructor(
    private readonly walker: Walker,
    private readonly memory: WebAssembly.Memory,
    log: SharedArrayBuffer,
    readonly eager: boolean,
  ) {
    this.store = new CodeStore(log);
  }

  /** It costs nothing until something is hot. */
  private get linker(): Linker {
    return (this.madeLinker ??= new Linker(this.walker, this.memory));
  }

  wasHot({ name }: Spot): boolean {
    return this.store.wasHot(name);
  }

  compile(spot: Spot): Compiled | undefined {
    const { code } = spot;
    const entry = this.attempt(spot, false, () => {
      const run = this.stored(spot) ?? (this.eager ? this.optimised(spot) : undefined);
      return run ? { run } : this.quick(spot);
    });
    if (entry === undefined) return undefined;
    // The adapter of a procedure calls it through the table, and so finds any better code by itself.
    if (code.kind === 'procedure') return entry.run as Compiled;
    return inSlices(this.walker.thread, code, entry as { run: LoopFunction });
  }

  private hasRun(procedure: number): boolean {
    return this.eager || this.walker.routine(procedure).hasRun;
  }

  private quick(spot: Spot): Entry {
    const lowered = this.linker.lower(spot.procedure, spot.code, (callee) => this.hasRun(callee));
    let due = FIXED_COST + NODE_COST * sizeOf(lowered.routine.body);
    const routine = metered(lowered.builder, lowered.routine, () => {
      due -= TANK;
      if (due === Infinity || (due > 0 && !this.store.codeFor(spot.name))) return;
      if (this.improve(spot, entry)) due = Infinity;
    });
    const assembly = assemble([tidy(routine), ...lowered.adapters]);
    const entry = { run: this.linker.install(lowered, assembly) };
    this.store.noteHot(spot.name);
    return this.made(spot, 'quick', entry);
  }

  /** Yields false if another thread is optimising the spot, while this one goes on in quick code. */
  private improve(spot: Spot, entry: Entry): boolean {
    const replace = (): void => {
      const run = this.attempt(spot, true, () => this.stored(spot) ?? this.optimised(spot));
      if (run) entry.run = run;
    };
    if (!this.store.codeFor(spot.name)) return this.store.exclusively(spot.name, replace);
    replace();
    return true;
  }

  private optimised(spot: Spot): Exported {
    const ran = new Set<number>();
    const lowered = this.linker.lower(spot.procedure, spot.code, (callee) => {
      if (this.hasRun(callee)) ran.add(callee);
      return ran.has(callee);
    });
    const { routine, adapters } = lowered;
    const assembly = assemble([optimise(routine), ...adapters]);
    this.store.keep(spot.name, [...ran], fingerprint([routine, ...adapters]), assembly);
    return this.made(spot, 'optimised', this.linker.install(lowered, assembly));
  }

  /** Lowering is cheap beside optimising, and it makes the functions that the code must be bound to. */
  private stored(spot: Spot): Exported | undefined {
    const code = this.store.codeFor(spot.name);
    if (code === undefined) return undefined;
    const lowered = this.linker.lower(spot.procedure, spot.code, (callee) =>
      code.ran.includes(callee),
    );
    const assembly = relocate(code, fingerprint([lowered.routine, ...lowered.adapters]));
    return assembly && this.made(spot, 'stored', this.linker.install(lowered, assembly));
  }

  private made<Code>(spot: Spot, outcome: Compilation['outcome'], code: Code): Code {
    this.report(spot, { outcome });
    return code;
  }

  private report({ procedure, code }: Spot, how: Pick<Compilation, 'outcome' | 'reason'>): void {
    const { name } = this.walker.program.procedures[procedure];
    this.compilations.push({ procedure: name, kind: code.kind, ...how });
  }

  private attempt<Code>(spot: Spot, replaces: boolean, work: () => Code): Code | undefined {
    try {
      return work();
    } catch (error) {
      // The walker can run anything, and it reports a lack of memory where that arises. Only when
      // the tier has been asked for by name is its own failure worth more than the program's run.
      const foreseen = error instanceof Fault || error instanceof Bailout;
      const reason = error instanceof Error ? error.message : String(error);
      this.report(spot, { outcome: foreseen ? 'bailed out' : 'failed', reason });
      if (this.eager && !foreseen) throw error;
      return undefined;
    } finally {
      if (replaces) this.compilations[this.compilations.length - 1].replaces = true;
    }
  }
}

/** One WebAssembly function in the making: its steps so far, and what it imports. */

import type { Site } from '../../program/program.js';
import type { Services } from '../../program/services.js';
import { ThreadWord } from '../../runtime/layout.js';
import type { Thread } from '../../threads/thread.js';
import type { Entry } from '../imports/table.js';
import { symbolOf } from '../imports/symbols.js';
import type { Effect } from '../ir/opcodes.js';
import { int, intOf, load, local, offset, set, split } from '../ir/build.js';
import type { Failure, Label, Local, Scalar, Step, Type, Value } from '../ir/nodes.js';
import { CONTROL_WORDS } from '../ir/places.js';
import type { Environment } from './environment.js';
import { StraightLine } from './straight-line.js';

/** The runtime of a thread whose code has come to a Failure. */
export interface Failing {
  thread: Thread;
  services: Services;
}

/** Throws what a Failure stands for. */
export type Raise = (runtime: Failing, values: number[]) => never;

export class FunctionBuilder {
  /** By the index of a Failure. */
  readonly failures: Raise[] = [];
  /** The procedures that it calls through the table. */
  readonly callees = new Set<number>();
  /** How many nodes have been inlined into it. */
  inlined = 0;
  /** What a recursive procedure takes from the stack, for itself and for inlined calls of itself. */
  readonly stack = { frame: local('i32'), size: 0, used: false };
  /** By the local that holds a stride: the size of an element, or 0 if it is not a first stride. */
  readonly strides = new Map<Local, number>();
  /** Runs first. */
  readonly prologue: Step[] = [];
  /** The address of the thread's control block. */
  readonly block: Value;
  /** The number of calls that were active when the function began. */
  readonly depth: Value;
  private steps: Step[] = [];
  private readonly line = new StraightLine();
  /** Counts the steps after which a Value made earlier might mean something else. */
  private effects = 0;
  private readonly globals = new Map<string, Value>();

  constructor(
    readonly environment: Environment,
    /** The procedure that it is, unless it is only a loop of one. */
    readonly self?: number,
  ) {
    this.block = this.global(['block']);
    this.depth = this.atStart(() => this.readWord(ThreadWord.depth));
  }

  /** Has the prologue find a value. */
  atStart(find: () => Value): Value {
    let holder: Value = int(0);
    this.prologue.push(...this.collect(() => (holder = this.copy(find()))));
    return holder;
  }

  /** A number that each thread has its own of. It is asked for only if the code turns out to use it. */
  global(entry: Entry): Value {
    const symbol = symbolOf(entry);
    if (!this.globals.has(symbol)) {
      this.globals.set(
        symbol,
        this.atStart(() => ({ op: 'global', type: 'i32', symbol })),
      );
    }
    return this.globals.get(symbol) as Value;
  }

  emit(...steps: Step[]): void {
    this.emitAll(steps);
  }

  emitAll(steps: Step[]): void {
    for (const step of steps) this.add(step);
  }

  /** Emits a step that changes a variable of the program. */
  change(step: Step): void {
    this.effects++;
    this.add(step);
  }

  private add(step: Step): void {
    this.line.pass(step);
    this.steps.push(step);
  }

  /** Emits a Check, unless it is sure to pass. */
  check(value: Value, limit: Value, failure: () => Failure): void {
    const [index, count] = [intOf(value), intOf(limit)];
    if (index !== undefined && count !== undefined && index >>> 0 < count >>> 0) return;
    if (!this.line.meet(value, limit).isRepeat)
      this.add({ kind: 'check', value, limit, failure: failure() });
  }

  /**
   * An address, of which all but the constant term is kept in a local if it comes up again. The
   * optimiser needs them all spelt out, to see which are neighbours.
   */
  address(value: Value): Value {
    const [rest, term] = split(value);
    if (rest?.op !== 'apply' || this.environment.optimises) return value;
    const occurrence = this.line.meet(rest);
    return occurrence.isRepeat ? offset((occurrence.holder ??= this.copy(rest)), term) : value;
  }

  collect(work: () => void): Step[] {
    const outer = this.steps;
    const inner = (this.steps = []);
    this.line.end();
    work();
    this.line.end();
    this.steps = outer;
    return inner;
  }

  when(condition: Value, then: () => void, otherwise?: () => void, expect?: boolean): void {
    const [yes, no] = [this.collect(then), otherwise ? this.collect(otherwise) : []];
    this.emit({ kind: 'if', condition, then: yes, else: no, expect });
  }

  /** Emits a block. `work` is given the way to jump to its end. */
  enclose(work: (leave: () => void, label: Label) => void): void {
    const label = Symbol();
    const body = this.collect(() => work(() => this.emit({ kind: 'jump', label }), label));
    this.emit({ kind: 'block', label, body });
  }

  /** A new local that has the value from here on. */
  copy(value: Value): Local {
    const holder = local(value.type);
    this.emit(set(holder, value));
    return holder;
  }

  /** The value as it is now, whatever is assigned later. */
  snapshot(value: Value): Value {
    return value.op === 'constant' ? value : this.copy(value);
  }

  /** The value, in a form that is cheap to use several times before anything changes. */
  share(value: Value): Value {
    const [rest, term] = value.type === 'i32' ? split(value) : [value, 0];
    if (!rest || rest.op === 'local' || rest.op === 'constant') return value;
    return term === 0 ? this.copy(rest) : offset(this.copy(rest), term);
  }

  /** Lowers operands from left to right, and saves those that a later one could change. */
  inOrder<Item>(items: readonly Item[], lower: (item: Item, index: number) => Value[]): Value[][] {
    const lowered = items.map((item, index) => {
      const values = lower(item, index);
      return { values, position: this.steps.length, effects: this.effects };
    });
    for (const operand of lowered.toReversed()) {
      if (operand.effects === this.effects) continue;
      const saving = this.collect(
        () => (operand.values = operand.values.map((v) => this.snapshot(v))),
      );
      this.steps.splice(operand.position, 0, ...saving);
    }
    return lowered.map(({ values }) => values);
  }

  /** Calls what the symbol stands for. */
  call(symbol: string, args: Value[], types: readonly Type[] = [], clobbers = true): Local[] {
    const target = { symbol, parameters: args.map(({ type }) => type), results: types };
    const results = types.map(local);
    const step: Step = { kind: 'call', callee: { via: 'import', target }, args, results, clobbers };
    if (clobbers) this.change(step);
    else this.emit(step);
    return results;
  }

  /** An instruction that acts on memory, after which any data may have changed. */
  instruction(effect: Effect, args: Value[], result?: Type): Local {
    const results = result ? [local(result)] : [];
    this.change({
      kind: 'call',
      callee: { via: 'instruction', effect },
      args,
      results,
      clobbers: true,
    });
    return results[0];
  }

  /** Reads from the thread's control block. */
  readWord(word: number, type: Scalar = 'i32'): Value {
    return load(type, offset(this.block, 4 * word), CONTROL_WORDS);
  }

  writeWord(word: number, value: Value): void {
    this.writeControl(offset(this.block, 4 * word), value);
  }

  writeControl(address: Value, value: Value): void {
    this.emit({ kind: 'store', width: value.type, address, value, place: CONTROL_WORDS });
  }

  recordSite(at: Site): void {
    this.writeWord(ThreadWord.site, int(at));
  }
}

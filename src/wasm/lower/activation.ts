/** One procedure as it is being lowered, on its own or inlined: where its variables and labels are. */

import type {
  Bound,
  Dimension,
  Program,
  Site,
  StoredType,
  Variable,
} from '../../program/program.js';
import { SIZE_OF } from '../../program/program.js';
import type { Label } from '../../program/statements.js';
import { CALL_RING, ThreadWord } from '../../runtime/layout.js';
import {
  add,
  apply,
  constant,
  int,
  intOf,
  load,
  local,
  multiply,
  offset,
  select,
  set,
  subtract,
  typeOfWidth,
} from '../ir/build.js';
import type { Failure, Local, Place, Scalar, Value, Width } from '../ir/nodes.js';
import { anywhereIn, BYTES } from '../ir/places.js';
import type { Live } from './liveness.js';
import type { CompiledGate } from './ordered.js';
import type { Survey } from './survey.js';
import type { Failing, FunctionBuilder, Raise } from './builder.js';

/** A complex value has two parts, and any other one. */
export function widthsOf(type: StoredType): Width[] {
  return type === 'c32' ? ['f32', 'f32'] : type === 'c64' ? ['f64', 'f64'] : [type];
}

export function localsFor(type: StoredType): Local[] {
  return widthsOf(type).map((width) => local(typeOfWidth(width)));
}

function contentsOf({ isDescriptor, type, dimensions }: Variable): Place['holds'] {
  if (isDescriptor) return 'descriptor';
  return dimensions.length > 0 && type !== 'u8' ? 'numbers' : undefined;
}

export interface Location {
  type: StoredType;
  address: Value;
  place: Place;
  extent?: [Value, Value];
}

export function loadFrom({ type, address, place }: Location): Value[] {
  return widthsOf(type).map((width, i) => load(width, offset(address, i * BYTES[width]), place));
}

export function storeTo(
  builder: FunctionBuilder,
  { type, address, place, extent }: Location,
  parts: Value[],
): void {
  const paired = parts.length > 1;
  const start = paired ? builder.share(address) : address;
  const values = paired ? parts.map((part) => builder.snapshot(part)) : parts;
  widthsOf(type).forEach((width, i) => {
    const at = offset(start, i * BYTES[width]);
    builder.change({ kind: 'store', width, address: at, value: values[i], place, extent });
  });
}

/** A frame scalar that lives in locals. */
export class Cell {
  readonly parts: Local[];
  changed = false;

  constructor(
    private readonly owner: Activation,
    readonly variable: Variable,
  ) {
    this.parts = localsFor(variable.type);
  }

  get home(): Location {
    return this.owner.locate(this.variable);
  }

  assign(parts: Value[]): void {
    const { builder } = this.owner;
    const { type } = this.variable;
    let values = parts.length > 1 ? parts.map((part) => builder.snapshot(part)) : parts;
    if (type === 'i8' || type === 'i16')
      values = [apply(type === 'i8' ? 'i32.extend8' : 'i32.extend16', parts[0])];
    this.parts.forEach((part, i) => builder.change(set(part, values[i])));
    this.changed = true;
  }

  save(): void {
    storeTo(this.owner.builder, this.home, this.parts);
  }

  restore(): void {
    loadFrom(this.home).forEach((value, i) => this.owner.builder.change(set(this.parts[i], value)));
  }
}

/** Emits a jump to a label. `scopes` is how many `scope` statements enclose that label. */
export interface Route {
  scopes: number;
  go(): void;
}

export class Activation {
  readonly program: Program;
  readonly routes = new Map<Label, Route>();
  /** What frees the memory of each open `scope` statement. */
  readonly scopes: (() => void)[] = [];
  readonly result: Local[];
  /** For the address parameters of an inlined procedure: the caller's cell, or where they point. */
  readonly boundCells = new Map<Variable, Cell>();
  readonly boundPlaces = new Map<Variable, Place>();
  /** The cells whose addresses have been taken for the call in hand. */
  lent = new Set<Cell>();
  /** While a loop is lowered whose ORDERED gate compiled code keeps. */
  gate: CompiledGate | undefined = undefined;
  /** While a doacross loop is lowered: the address of its WorkRecord. */
  doacrossRecord: Value | undefined = undefined;
  private threadData: Value | undefined = undefined;
  private readonly cells = new Map<Variable, Cell>();
  private readonly places = new Map<Variable, Place>();
  private readonly counts = new Map<Dimension, Local>();
  private readonly dependents = new Map<Bound, Dimension[]>();

  constructor(
    readonly builder: FunctionBuilder,
    readonly survey: Survey,
    private readonly frame: Value,
    /** The inlined calls that lead here. They are recorded only when something could report them. */
    readonly chain: readonly Site[],
    /** Where jumps go that no label in the lowered code answers, and with no label a RETURN. */
    readonly exit: (label?: Label) => void,
  ) {
    this.program = builder.environment.program;
    this.result = survey.procedure.result ? localsFor(survey.procedure.result) : [];
    for (const dimension of survey.usage.adjustable) {
      this.counts.set(dimension, local('i32'));
      for (const bound of [dimension.lower, dimension.upper]) {
        if (typeof bound === 'number') continue;
        this.dependents.set(bound, [...(this.dependents.get(bound) ?? []), dimension]);
      }
    }
  }

  cellOf({ storage, block }: Variable): Cell | undefined {
    if (storage.class === 'indirect') return this.boundCells.get(storage.pointer);
    const variable = block === undefined ? undefined : this.survey.cells.get(block);
    if (!variable) return undefined;
    if (!this.cells.has(variable)) this.cells.set(variable, new Cell(this, variable));
    return this.cells.get(variable);
  }

  /** The first byte of a variable in memory. */
  locate(variable: Variable): Location {
    return {
      type: variable.type,
      address: this.addressOf(variable),
      place: this.placeOf(variable),
    };
  }

  /** Where a parameter points, or the address of a component of what it points to. */
  pointee(pointer: Variable): Place | undefined {
    const base = this.survey.bases.get(pointer);
    return base ? this.pointee(base) : this.boundPlaces.get(pointer);
  }

  read(variable: Variable): Value[] {
    return this.cellOf(variable)?.parts ?? loadFrom(this.locate(variable));
  }

  write(variable: Variable, parts: Value[]): void {
    const cell = this.cellOf(variable);
    if (cell) cell.assign(parts);
    else storeTo(this.builder, this.locate(variable), parts);
    this.recount(this.dependents.get(variable) ?? []);
  }

  bound(bound: Bound): Value {
    return typeof bound === 'number' ? int(bound) : this.read(bound)[0];
  }

  /** How many elements a dimension has, unsigned. */
  count(dimension: Dimension): Value {
    return this.counts.get(dimension) ?? this.countNow(dimension);
  }

  /** Loads those of the cells used so far that are live. */
  restore(live: Live): void {
    for (const cell of this.cells.values()) {
      if (this.survey.liveness.includes(live, cell.variable)) cell.restore();
    }
  }

  /** Sets the cells used so far to zero, as in a fresh frame. */
  clear(): void {
    for (const { parts, variable } of this.cells.values()) {
      if (!this.survey.liveness.includes(this.survey.liveness.atStart, variable)) continue;
      for (const part of parts) this.builder.emit(set(part, constant(part.type as Scalar, 0)));
    }
  }

  save(live: Live): void {
    for (const cell of this.cells.values()) {
      if (cell.changed && this.survey.liveness.includes(live, cell.variable)) cell.save();
    }
  }

  /** Brings the counts of elements up to date with the bounds. */
  recount(dimensions: Iterable<Dimension> = this.counts.keys()): void {
    for (const dimension of dimensions) {
      this.builder.emit(set(this.count(dimension) as Local, this.countNow(dimension)));
    }
  }

  /** `make` gets the values, and yields what to throw. Constants need not pass through the code. */
  failure(values: Value[], make: (values: number[], runtime: Failing) => Error): Failure {
    const { chain } = this;
    const raise: Raise = (runtime, passed) => {
      for (const site of chain) runtime.thread.frames.enter(site);
      const found = values.map((value) => intOf(value) ?? (passed.shift() as number));
      throw make(found, runtime);
    };
    const index = this.builder.failures.push(raise) - 1;
    return { index, values: values.filter(({ op }) => op !== 'constant') };
  }

  /** Emits the look at whether the run is ending, which every loop takes. */
  poll(at: Site): void {
    const failure = this.failure([], (_, { thread }) => thread.abortAt(at));
    this.builder.emit({ kind: 'poll', failure });
  }

  /** Keeps the thread's record of calls complete while `work` leaves this function. */
  recordingCalls<Result>(work: () => Result, ...more: Site[]): Result {
    const { builder } = this;
    const sites = [...this.chain, ...more];
    if (sites.length === 0) return work();
    sites.forEach((site, i) => {
      const slot = multiply(apply('i32.and', offset(builder.depth, i), int(CALL_RING - 1)), int(4));
      builder.writeControl(offset(add(builder.block, slot), 4 * ThreadWord.calls), int(site));
    });
    builder.writeWord(ThreadWord.depth, offset(builder.depth, sites.length));
    const result = work();
    builder.writeWord(ThreadWord.depth, builder.depth);
    return result;
  }

  private countNow(dimension: Dimension): Value {
    const { lower: least, upper: most } = dimension;
    if (typeof least === 'number' && typeof most === 'number')
      return int(Math.max(most - least + 1, 0));
    const [lower, upper] = [this.bound(least), this.bound(most)];
    return select(apply('i32.lt_s', upper, lower), int(0), offset(subtract(upper, lower), 1));
  }

  private addressOf({ storage }: Variable): Value {
    switch (storage.class) {
      case 'static':
        return int(storage.address);
      case 'thread':
        return offset((this.threadData ??= this.builder.global(['threadData'])), storage.offset);
      case 'frame':
        if (this.survey.procedure.recursive) this.builder.stack.used = true;
        return offset(this.frame, storage.offset);
      case 'indirect':
        return this.bound(storage.pointer);
    }
  }

  /** Any other pointer may have been computed from a subscript that is yet to be checked. */
  private isArgument(pointer: Variable): boolean {
    const { bases, procedure } = this.survey;
    const base = bases.get(pointer);
    return base ? this.isArgument(base) : procedure.parameters.includes(pointer);
  }

  private placeOf(variable: Variable): Place {
    if (!this.places.has(variable))
      this.places.set(variable, { ...this.newPlace(variable), holds: contentsOf(variable) });
    return this.places.get(variable) as Place;
  }

  private newPlace(variable: Variable): Place {
    const { storage, block, visible, dimensions, type, length, isDescriptor } = variable;
    const { boundsChecks } = this.program;
    // The words of a descriptor are only ever named by constants.
    const scalar = isDescriptor ?? (dimensions.length === 0 && type !== 'u8');
    if (!scalar && !boundsChecks) return anywhereIn('data', true);
    if (storage.class === 'indirect') {
      const own = anywhereIn(block ?? 'dummy', visible || block === undefined);
      const place = this.pointee(storage.pointer);
      const isGood =
        place?.alwaysValid ?? (this.chain.length === 0 && this.isArgument(storage.pointer));
      return { ...(place ?? own), alwaysValid: scalar && boundsChecks && isGood };
    }
    const start = storage.class === 'static' ? storage.address : storage.offset;
    const number = (bound: Bound): number => (typeof bound === 'number' ? bound : NaN);
    const last = dimensions.at(-1);
    const size = last
      ? (number(last.upper) - number(last.lower) + 1) * number(last.stride)
      : number(length ?? SIZE_OF[type]);
    return {
      block: block ?? 'dummy',
      visible,
      start,
      end: size > 0 ? start + size : Infinity,
      alwaysValid: scalar,
      inFrame: storage.class === 'frame',
    };
  }
}

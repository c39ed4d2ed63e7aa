/** Builds one procedure of the Program: its frame, its parameters and its statements. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
import {
  assign,
  evaluate,
  isConstant,
  numberOf,
  read,
  service,
  when,
  whole,
} from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import {
  SIZE_OF,
  type Bound,
  type Draft,
  type Procedure,
  type Storage,
  type StoredType,
  type Variable,
} from '../../program/program.js';
import type { ServiceName } from '../../program/services.js';
import type { Label, Statement } from '../../program/statements.js';
import { MAX_DATA_BYTES, refuseSize } from '../../typed/limits.js';
import { LABEL_LIMIT } from '../../typed/statements.js';
import { Block } from './block.js';
import type { Lowering } from './lowering.js';
import { alignedOffset } from './segment.js';

export class Frame {
  readonly parameters: Variable[] = [];
  /** For a region: what the frame outside passes for each parameter. */
  readonly captured: Expression[] = [];
  /** Runs first. Variables add to it when they are first used. */
  readonly prologue = new Block();
  private block = this.prologue;
  private size = 0;
  private labelCount = 0;
  private readonly temporaries = new Set<Variable>();
  private readonly imports = new Map<Variable, Variable>();

  constructor(
    private readonly lowering: Lowering,
    /** Its index among the Program's procedures. */
    readonly index: number,
    private readonly at: Place,
    private readonly outer?: Frame,
  ) {}

  reserve(size: number, at = this.at): Storage {
    const offset = alignedOffset(this.size, size);
    if (offset + size > MAX_DATA_BYTES) refuseSize(at, 'the local data', offset + size);
    this.size = offset + size;
    return { class: 'frame', offset };
  }

  /** `length` is for the type `u8`. */
  temporary(type: StoredType, length?: number): Variable {
    const variable: Draft<Variable> = {
      name: '',
      role: 'temporary',
      storage: this.reserve(length ?? SIZE_OF[type]),
      type,
      dimensions: [],
      block: this.lowering.newBlock(),
      visible: false,
    };
    if (length !== undefined) variable.length = length;
    this.temporaries.add(variable);
    return variable;
  }

  parameter(): Variable {
    const variable = this.temporary('i32');
    this.parameters.push(variable);
    return variable;
  }

  /** A parameter of a region, for which the frame outside passes `value`. */
  capture(value: Expression): Variable {
    this.captured.push(value);
    return this.parameter();
  }

  /** Makes a bound of an enclosing frame available in this one. */
  import(bound: Bound): Bound {
    if (typeof bound === 'number' || !this.outer || this.temporaries.has(bound)) return bound;
    let imported = this.imports.get(bound);
    if (!imported)
      this.imports.set(bound, (imported = this.capture(read(this.outer.import(bound)))));
    return imported;
  }

  newLabel(): Label {
    return LABEL_LIMIT + this.labelCount++;
  }

  emit(statement: Statement): void {
    this.block.statements.push(statement);
  }

  emitAll(statements: readonly Statement[]): void {
    for (const statement of statements) this.emit(statement);
  }

  emitService(name: ServiceName, at: Site, ...args: (Expression | Span)[]): void {
    this.emit(evaluate(service(name, at, ...args)));
  }

  /** Evaluates `value` now, into a new temporary. */
  store(value: Expression): Variable {
    const variable = this.temporary(value.type);
    this.emit(assign(whole(variable), value));
    return variable;
  }

  /** What `value` is now, whatever is assigned later. */
  snapshot(value: Expression): Expression {
    return isConstant(value) ? value : read(this.store(value));
  }

  /** `value`, in a form that is cheap to evaluate many times, and has no effects. */
  once(value: Expression): Expression {
    const isPlain =
      value.op === 'load' && value.from.subscripts.length === 0 && !value.from.substring;
    return isPlain ? value : this.snapshot(value);
  }

  bound(value: Expression): Bound {
    if (value.op === 'constant') return Number(value.value);
    return value.op === 'load' &&
      this.temporaries.has(value.from.variable) &&
      value.from.variable.type === 'i32'
      ? value.from.variable
      : this.store(value);
  }

  /** A pointer to `size` new bytes, which last until the statement or construct ends. */
  allocate(size: Expression, at: Site): Variable {
    this.block.allocates = true;
    return this.store({ op: 'allocate', type: 'i32', size, at });
  }

  /** What `work` emits runs when the statement or construct ends, before what was put off earlier. */
  atEnd(work: () => void): void {
    const { block } = this;
    const cleanup = this.collect(work);
    if (cleanup.length === 0) return;
    block.cleanup = cleanup.concat(block.cleanup);
    block.newLabel = () => this.newLabel();
  }

  /** Emits what `work` emits under a condition. Its temporaries last as those around it do. */
  provided<T>(condition: Expression, work: () => T): T {
    if (numberOf(condition)) return work();
    const holds = this.snapshot(condition);
    const block = new Block();
    const result = this.within(block, work);
    this.emit(when(holds, block.statements));
    this.block.allocates ||= block.allocates;
    if (block.cleanup.length > 0) this.atEnd(() => this.emit(when(holds, block.cleanup)));
    return result;
  }

  /** If `work` puts anything off, its value is taken and that is done at once. */
  promptly(work: () => Expression): Expression {
    const block = new Block();
    const value = this.within(block, () => {
      const result = work();
      return block.cleanup.length > 0 ? this.snapshot(result) : result;
    });
    this.emitAll(block.statements.concat(block.cleanup));
    this.block.allocates ||= block.allocates;
    return value;
  }

  /** Sends what `work` emits to `block`. */
  within<T>(block: Block, work: () => T): T {
    const outer = this.block;
    this.block = block;
    try {
      return work();
    } finally {
      this.block = outer;
    }
  }

  /** What `work` emits. Its allocations are freed at its end. */
  collect(work: () => void): Statement[] {
    const block = new Block();
    this.within(block, work);
    return block.close();
  }

  /** The statements that `work` emits, and the value that it yields, which needs no allocation. */
  private prepare(work: () => Expression): { first: Statement[]; value: Expression } {
    const block = new Block();
    const value = this.within(block, () => {
      const result = work();
      return block.allocates || block.cleanup.length > 0 ? this.snapshot(result) : result;
    });
    return { first: block.close(), value };
  }

  /** Emits what `work` emits, and frees at once what that allocates. */
  isolated<T>(work: () => T): T {
    const block = new Block();
    const result = this.within(block, work);
    this.emitAll(block.close());
    return result;
  }

  /** The same for a value that outlasts those allocations, as that of a block's heading does. */
  settled(work: () => Expression): Expression {
    const { first, value } = this.prepare(work);
    this.emitAll(first);
    return value;
  }

  /** One expression that also runs what `work` emits, for an operand that may be skipped. */
  sequence(work: () => Expression): Expression {
    const { first, value } = this.prepare(work);
    return first.length === 0 ? value : { op: 'sequence', type: value.type, first, value };
  }

  /** Adds the procedure to the Program. */
  finish(
    heading: Pick<Procedure, 'name' | 'kind' | 'result'>,
    body: Statement[],
    last: Statement[] = [],
  ): void {
    this.lowering.procedures[this.index] = {
      ...heading,
      at: this.lowering.site(this.at),
      parameters: this.parameters,
      frameSize: Math.ceil(this.size / 16) * 16,
      recursive: false,
      body: this.prologue.close(body).concat(last),
    };
  }
}

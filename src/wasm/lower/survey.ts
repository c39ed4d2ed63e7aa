/** What the compiler needs to know of a procedure as a whole, before it lowers any part of it. */

import type { Expression, Reference } from '../../program/expressions.js';
import type { Dimension, Procedure, StoredType, Variable } from '../../program/program.js';
import type { ServiceName } from '../../program/services.js';
import type { Statement } from '../../program/statements.js';
import { Liveness } from './liveness.js';
import {
  bodiesOf,
  boundsOf,
  expressionsOf,
  subexpressions,
  targetsOf,
} from '../../program/tree.js';

/** The services that keep an address, to use it after they have returned. */
const RETAINING = new Set<ServiceName>([
  'publish',
  'ioText',
  'ioResult',
  'ioInternal',
  'ioNamelist',
  'ioMember',
]);

export class Survey {
  /** The number of nodes. */
  size = 0;
  /**
   * The frame scalars that can live in locals, by block. Their address is at most lent to a callee,
   * so they need to be in memory only while that runs.
   */
  readonly cells = new Map<number, Variable>();
  /** Parameters that are used only to reach a scalar of this type, which is at most lent on. */
  readonly scalarPointers = new Map<Variable, StoredType>();
  /** The dimensions whose bounds are temporaries. */
  readonly adjustable = new Set<Dimension>();
  /** Every variable that is named, or is needed to find one that is. */
  readonly used = new Set<Variable>();
  /** The variables that a statement assigns. */
  readonly reassigned = new Set<Variable>();
  readonly liveness: Liveness;
  /** The variables whose address is kept somewhere. */
  private readonly escaped = new Set<Variable>();
  private readonly named = new Set<Variable>();

  constructor(readonly procedure: Procedure) {
    this.statements(procedure.body);
    this.findCells();
    this.findScalarPointers();
    this.liveness = new Liveness(procedure, this.cells);
  }

  /** Whether the frame holds anything but cells. */
  get needsMemory(): boolean {
    return [...this.used].some(
      ({ storage, block }) => storage.class === 'frame' && !this.cells.has(block ?? -1),
    );
  }

  private isPlainScalar(variable: Variable): boolean {
    return (
      variable.dimensions.length === 0 && variable.type !== 'u8' && !this.escaped.has(variable)
    );
  }

  private findCells(): void {
    const unfit = new Set<number>();
    for (const variable of this.used) {
      const { block, storage } = variable;
      if (block === undefined) continue;
      const first = this.cells.get(block) ?? variable;
      const coincides =
        storage.class === 'frame' &&
        first.storage.class === 'frame' &&
        first.storage.offset === storage.offset &&
        first.type === variable.type;
      if (coincides && this.isPlainScalar(variable)) this.cells.set(block, first);
      else unfit.add(block);
    }
    for (const block of unfit) this.cells.delete(block);
  }

  private findScalarPointers(): void {
    const unfit = new Set(this.named);
    for (const variable of this.used) {
      if (variable.storage.class !== 'indirect') continue;
      const { pointer } = variable.storage;
      const type = this.scalarPointers.get(pointer) ?? variable.type;
      if (type === variable.type && this.isPlainScalar(variable))
        this.scalarPointers.set(pointer, type);
      else unfit.add(pointer);
    }
    for (const pointer of unfit) this.scalarPointers.delete(pointer);
  }

  private statements(list: Statement[]): void {
    for (const node of list) {
      this.size++;
      const lends = node.kind === 'parallel' || node.kind === 'reduce' || node.kind === 'flush';
      for (const operand of expressionsOf(node)) this.expression(operand, lends);
      for (const target of targetsOf(node)) {
        this.reference(target);
        this.reassigned.add(target.variable);
      }
      for (const body of bodiesOf(node)) this.statements(body);
    }
  }

  /** `lent` tells that the value goes into an argument, and nowhere else. */
  private expression(node: Expression, lent: boolean): void {
    this.size++;
    let lends = lent;
    switch (node.op) {
      case 'load':
        this.reference(node.from);
        break;
      case 'address':
        this.reference(node.of);
        if (!lent) this.escaped.add(node.of.variable);
        break;
      case 'sequence':
        this.statements(node.first);
        break;
      case 'call':
        lends = true;
        break;
      case 'service':
        lends = !RETAINING.has(node.name);
        break;
    }
    for (const operand of subexpressions(node)) this.expression(operand, lends);
  }

  private reference(reference: Reference): void {
    const { variable, subscripts } = reference;
    this.size += subscripts.length;
    this.named.add(variable);
    this.used.add(variable);
    for (const bound of boundsOf(reference)) this.used.add(bound);
    if (subscripts.length === 0) return;
    for (const dimension of variable.dimensions) {
      const fixed = typeof dimension.lower === 'number' && typeof dimension.upper === 'number';
      if (!fixed) this.adjustable.add(dimension);
    }
  }
}

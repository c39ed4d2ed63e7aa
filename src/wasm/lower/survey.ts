/** What the compiler needs to know of a procedure as a whole, before it lowers any part of it. */

import { variableUsageOf, type VariableUsage } from '../../analysis/uses.js';
import type { Expression } from '../../program/expressions.js';
import type { Procedure, StoredType, Variable } from '../../program/program.js';
import { eachStatement, targetsOf } from '../../program/tree.js';
import { Liveness } from './liveness.js';

/** The variable that an expression is the value of, or a constant more than. */
export function baseOf(node: Expression): Variable | undefined {
  if (node.op === 'load') return node.from.subscripts.length === 0 ? node.from.variable : undefined;
  const isOffset = node.op === 'binary' && node.operator === 'add' && node.right.op === 'constant';
  return isOffset ? baseOf(node.left) : undefined;
}

export class Survey {
  readonly usage: Readonly<VariableUsage>;
  /**
   * The frame scalars that can live in locals, by block. Their address is at most lent to a callee,
   * so they need to be in memory only while that runs.
   */
  readonly cells = new Map<number, Variable>();
  /** Parameters that are used only to reach a scalar of this type, which is at most lent on. */
  readonly scalarPointers = new Map<Variable, StoredType>();
  /** For a temporary that is only ever a constant distance from another: that other. */
  readonly bases = new Map<Variable, Variable>();
  readonly liveness: Liveness;

  constructor(
    readonly procedure: Procedure,
    readonly index: number,
  ) {
    this.usage = variableUsageOf(procedure);
    this.findCells();
    this.findScalarPointers();
    this.findBases();
    this.liveness = new Liveness(procedure, this.cells);
  }

  /** Whether the frame holds anything but cells. */
  get needsMemory(): boolean {
    return [...this.usage.used].some(
      ({ storage, block }) => storage.class === 'frame' && !this.cells.has(block ?? -1),
    );
  }

  /**
   * The blocks of the frame that hold intermediate values of derived type. Not those with integers,
   * which may be descriptors that the next call expects to find empty.
   */
  get scratchBlocks(): number[] {
    const isScratch = new Map<number, boolean>();
    for (const { block, storage, role, type, dimensions } of this.usage.used) {
      if (block === undefined || this.cells.has(block)) continue;
      const fits = storage.class === 'frame' && role === 'temporary' && dimensions.length === 0;
      isScratch.set(block, fits && type !== 'i32' && isScratch.get(block) !== false);
    }
    return [...isScratch.keys()].filter((block) => isScratch.get(block));
  }

  private findBases(): void {
    const assigned = new Set(this.procedure.parameters);
    eachStatement(this.procedure.body, (node) => {
      for (const { variable } of targetsOf(node)) {
        const base = node.kind === 'assign' && !assigned.has(variable) && baseOf(node.value);
        const isOwn = variable.role === 'temporary' && !this.usage.passedOn.has(variable);
        if (base && isOwn && assigned.has(base)) this.bases.set(variable, base);
        else this.bases.delete(variable);
        assigned.add(variable);
      }
    });
  }

  private isPlainScalar(variable: Variable): boolean {
    return (
      variable.dimensions.length === 0 &&
      variable.type !== 'u8' &&
      !variable.target &&
      !this.usage.retained.has(variable)
    );
  }

  private findCells(): void {
    const unfit = new Set<number>();
    for (const variable of this.usage.used) {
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
    const unfit = new Set(this.usage.named);
    for (const variable of this.usage.used) {
      if (variable.storage.class !== 'indirect') continue;
      const { pointer } = variable.storage;
      const type = this.scalarPointers.get(pointer) ?? variable.type;
      if (type === variable.type && this.isPlainScalar(variable))
        this.scalarPointers.set(pointer, type);
      else unfit.add(pointer);
    }
    for (const pointer of unfit) this.scalarPointers.delete(pointer);
  }
}

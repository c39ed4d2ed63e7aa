/** What the procedures of one Program share while they are lowered. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
import { DATA_START, type Procedure, type Storage, type Variable } from '../../program/program.js';
import { bytesOf } from '../../typed/constants.js';
import { extendsType } from '../../typed/derived-types.js';
import { MAX_DATA_BYTES, refuseSize } from '../../typed/limits.js';
import type * as typed from '../../typed/tree.js';
import { INTRINSIC_TYPES, type Type } from '../../typed/types.js';
import type { Instance } from './context.js';
import type { Connective } from '../finish/index.js';
import type { Probes } from './probes.js';
import { SegmentBuilder } from './segment.js';

export interface LoweringOptions {
  openmp: boolean;
  boundsChecks: boolean;
  /** Whether SIGN tells -0.0 from 0.0. */
  signZero: boolean;
  probes?: Probes;
}

/** Where a storage block starts, and its number as a `Variable.block`. */
export interface Allotment {
  storage: Storage;
  block: number;
}

/** Words in a host's frame, through which its internal procedures reach its variables. */
export interface HostRecord {
  size: number;
  /** Each variable as the host sees it, and the word that holds its address. */
  variables: Map<typed.Variable, { instance: Instance; word: number }>;
  /** The word that holds each of the host's temporaries that those need. */
  bounds: Map<Variable, number>;
}

export const MAIN_PROCEDURE = 0;

export class Lowering {
  readonly sites: Place[] = [];
  readonly staticData = new SegmentBuilder();
  readonly threadData = new SegmentBuilder();
  /** An index is reserved before its procedure is built. */
  readonly procedures: Procedure[] = [];
  /** The user's procedures that something refers to, with their indexes. It grows as they are lowered. */
  readonly reached = new Map<typed.Procedure, number>();
  /** The procedures that are passed as arguments, or the names of intrinsic ones, and their adapters. */
  readonly adapters = new Map<typed.Procedure | string, number[]>();
  /** Those whose second operand calls something. */
  readonly connectives: Connective[] = [];
  readonly criticalNames = new Map<string, number>();
  /** The procedures that copy and free the objects of each type. */
  readonly typeProcedures = new Map<string, number>();
  /** The defaults of the types that have procedures among them. */
  readonly completedDefaults = new Map<typed.DerivedType, Uint8Array>();
  /** For each host that has been lowered, what its internal procedures find in its record. */
  readonly hostRecords = new Map<typed.ProgramUnit, HostRecord>();
  /** What each associate name stands for. */
  readonly selectors = new Map<typed.Variable, typed.Expression>();
  /** Whether a procedure as a value may need a host. */
  readonly hasClosures: boolean;
  readonly hasFinalizers: boolean;
  /** Holds the time of the last call of DTIME. */
  dtimeOrigin?: Variable;
  private readonly tags: Map<Type, number>;
  private readonly heapBlocks = new Map<typed.Variable, number>();
  private readonly allotments = new Map<typed.StorageBlock, Allotment>();
  private readonly constants = new Map<string, Variable>();
  /** No procedure argument is ever 0, since that is the main program. */
  private procedureCount = MAIN_PROCEDURE + 1;
  private blockCount = 0;

  constructor(
    readonly options: LoweringOptions,
    readonly program: Omit<typed.Program, 'main' | 'commonBlocks'>,
  ) {
    this.hasClosures = program.units.some(({ closures }) => closures.some(({ unit }) => unit.host));
    this.hasFinalizers = program.derivedTypes.some(({ finalizers }) => finalizers);
    this.tags = new Map(
      [...INTRINSIC_TYPES, ...program.derivedTypes].map((type, i) => [type, i + 1]),
    );
  }

  /** The number that stands for a type at run time; 0 for that of CLASS(*). */
  tagOf(type: Type): number {
    return this.tags.get(type) ?? 0;
  }

  /** The dynamic types that an object of this declared type may have. */
  extensionsOf(type: Type): Type[] {
    return [...this.tags.keys()].filter((candidate) => extendsType(candidate, type));
  }

  /** The `Variable.block` of the data of an allocatable. */
  heapBlockOf(symbol: typed.Variable): number {
    let block = this.heapBlocks.get(symbol);
    if (block === undefined) this.heapBlocks.set(symbol, (block = this.newBlock()));
    return block;
  }

  site(at: Place): Site {
    return this.sites.push(at) - 1;
  }

  newBlock(): number {
    return this.blockCount++;
  }

  reserveProcedure(): number {
    return this.procedureCount++;
  }

  /** Asking for it is what gets a procedure lowered. */
  indexOf(procedure: typed.Procedure): number {
    let index = this.reached.get(procedure);
    if (index === undefined) this.reached.set(procedure, (index = this.reserveProcedure()));
    return index;
  }

  /** The bytes that a new object starts with. */
  defaultsOf(type: typed.DerivedType): Uint8Array {
    return this.completedDefaults.get(type) ?? type.defaults ?? new Uint8Array(type.size);
  }

  /** The storage of a block that lasts for the whole run, with its initial values. */
  allot(block: typed.StorageBlock): Allotment {
    let allotment = this.allotments.get(block);
    if (!allotment) this.allotments.set(block, (allotment = this.reserve(block)));
    return allotment;
  }

  private reserve({ size, lifetime, initialValues, at }: typed.StorageBlock): Allotment {
    const segment = lifetime === 'thread' ? this.threadData : this.staticData;
    if (segment.size + size > MAX_DATA_BYTES)
      refuseSize(at, "the program's data", segment.size + size);
    const start = segment.reserve(size);
    // The earliest is laid down last, so that it holds.
    for (const { offset, bytes, repeat, withProcedures: type } of initialValues.toReversed())
      segment.initialize(start + offset, type ? this.defaultsOf(type) : bytes, repeat);
    const storage: Storage =
      lifetime === 'thread'
        ? { class: 'thread', offset: start }
        : { class: 'static', address: DATA_START + start };
    return { storage, block: this.newBlock() };
  }

  bytesConstant(bytes: Uint8Array): Variable {
    return this.textConstant(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  }

  textConstant(text: string): Variable {
    let variable = this.constants.get(text);
    if (!variable) {
      const offset = this.staticData.reserve(text.length);
      this.staticData.initialize(offset, bytesOf(text));
      variable = {
        name: '',
        role: 'constant',
        storage: { class: 'static', address: DATA_START + offset },
        type: 'u8',
        length: text.length,
        dimensions: [],
        block: this.newBlock(),
        visible: true,
      };
      this.constants.set(text, variable);
    }
    return variable;
  }
}

/** What the units of one program share while they are analysed. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Expression } from '../../program/expressions.js';
import {
  DATA_START,
  MEMORY_END,
  type Procedure,
  type Site,
  type Storage,
  type Variable,
} from '../../program/program.js';
import type { Area, Entry } from './entities.js';
import { refuse, Reporter } from './reporter.js';
import { bytesOf, SegmentBuilder } from './segment.js';

export interface AnalysisOptions {
  openmp: boolean;
  boundsChecks: boolean;
  /** Whether SIGN tells -0.0 from 0.0. */
  signZero: boolean;
}

/** An .AND. or .OR. that skips its second operand when the first decides. */
interface Connective {
  operator: 'and' | 'or';
  node: Extract<Expression, { op: 'select' }>;
}

/** The most bytes in the static data, in the THREADPRIVATE data, or in the locals of a procedure. */
export const MAX_DATA_BYTES = MEMORY_END - 2 * DATA_START;

/** Unused bytes around the static data, for programs that read `A(0)` and ignore what they find. */
export const OVERRUN_MARGIN = 65_536;

export function refuseSize(at: Place, what: string, bytes: number): never {
  const megabytes = (count: number) => Math.ceil(count / 2 ** 20);
  refuse(
    'limit',
    at,
    `${what} would take ${megabytes(bytes)} MB, and the limit is ${megabytes(MAX_DATA_BYTES)} MB`,
    {
      help: 'make the largest arrays smaller',
    },
  );
}

export class Compilation {
  readonly reporter = new Reporter();
  readonly sites: Place[];
  readonly staticData = new SegmentBuilder();
  readonly threadData = new SegmentBuilder();
  /** An index is reserved before its procedure is built. */
  readonly procedures: Procedure[] = [];
  /** The subroutines, functions and ENTRY points of the user. */
  readonly entries = new Map<string, Entry>();
  readonly commonBlocks = new Map<string, Area>();
  readonly threadprivateBlocks = new Set<string>();
  /** The procedures that are passed as arguments: the indexes of their adapters, by name. */
  readonly adapters = new Map<string, number[]>();
  /** The numbers of arguments with which dummy procedures are called. */
  readonly indirectArities: number[] = [];
  /** Those whose second operand calls something. */
  readonly connectives: Connective[] = [];
  readonly criticalNames = new Map<string, number>();
  /** Holds the time of the last call of DTIME. */
  dtimeOrigin?: Variable;
  /** Whether a syntax error may have hidden the definition of a procedure. */
  mayLackProcedures = false;
  /** How many more misspellings to search for; each search reads every name. */
  suggestions = 100;
  private readonly constants = new Map<string, Variable>();
  /** Index 0 is the main program's, so that no procedure argument is ever 0. */
  private procedureCount = 1;
  private blockCount = 0;

  constructor(
    readonly options: AnalysisOptions,
    start: Place,
  ) {
    this.sites = [start];
    if (!options.boundsChecks) this.staticData.reserve(OVERRUN_MARGIN);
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

  /** New storage that lasts for the whole run. */
  reserve(size: number, threadprivate: boolean, at: Place): Storage {
    const segment = threadprivate ? this.threadData : this.staticData;
    if (segment.size + size > MAX_DATA_BYTES)
      refuseSize(at, "the program's data", segment.size + size);
    const offset = segment.reserve(size);
    return threadprivate
      ? { class: 'thread', offset }
      : { class: 'static', address: DATA_START + offset };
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

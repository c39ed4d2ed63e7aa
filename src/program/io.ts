/**
 * Input and output, as a series of service calls. Every I/O statement becomes:
 *
 *     ioBegin, the specifiers in any order, ioStart, the items of the list, ioEnd
 *
 * Series may nest, when a function in a list does I/O itself. A condition that the statement does
 * not handle is a fault. After one that it handles, the remaining items are ignored.
 */

import { changes, reads, type Signature } from './signature.js';

export const IO_VERBS = [
  'read',
  'write',
  'open',
  'close',
  'inquire',
  'rewind',
  'backspace',
  'endfile',
  /** Without a unit, every unit. */
  'flush',
  /** With `pos` and `whence` it seeks. Otherwise it writes `byte`, or reads it if that is a result. */
  'bytes',
] as const;

/** Bits for the conditions that a statement handles; IOSTAT= sets all three. */
export const Handles = { error: 1, end: 2, endOfRecord: 4 } as const;

export const IOSTAT_END = -1;
export const IOSTAT_END_OF_RECORD = -2;

/** A specifier is passed as its index here. `UNIT=*` is passed as unit 5 or 6. */
export const IO_SPECIFIERS = [
  'unit',
  'fmt',
  'rec',
  'advance',
  'size',
  'iomsg',
  'file',
  'status',
  'access',
  'form',
  'recl',
  'blank',
  'position',
  'action',
  'delim',
  'pad',
  'pos',
  'newunit',
  'convert',
  'whence',
  'byte',
  'exist',
  'opened',
  'number',
  'named',
  'name',
  'sequential',
  'direct',
  'stream',
  'formatted',
  'unformatted',
  'nextrec',
  'read',
  'write',
  'readwrite',
  'decimal',
  'round',
  'sign',
  'encoding',
  'asynchronous',
  'id',
  'pending',
  'readonly',
  'dispose',
  'carriagecontrol',
  /** How many expressions the program can supply to its format. */
  'expressions',
] as const;

/** The type of an item is passed as its index here. */
export const ITEM_TYPES = ['integer', 'real', 'complex', 'logical', 'character'] as const;

/** So is that of a member of a NAMELIST group. A `parent` holds the components that are inherited. */
export const MEMBER_TYPES = [...ITEM_TYPES, 'structure', 'parent'] as const;

const STEP = { ...changes('units'), action: 'advances' } as const;

export const IO_SERVICES = {
  /** (verb, conditions handled) */
  ioBegin: { parameters: ['i32', 'i32'], ...STEP },
  /** (specifier, value) */
  ioNumber: { parameters: ['i32', 'f64'], ...STEP },
  /** (specifier, text), a format included. */
  ioText: { parameters: ['i32', 'in'], ...STEP, retains: true },
  /** (specifier, variable) for a specifier that the statement defines, by the time it has ended. */
  ioResult: { parameters: ['i32', 'out'], ...STEP, retains: true },
  /** `FMT=*`. With no format, namelist or this, a transfer is unformatted. */
  ioListDirected: { parameters: [], ...STEP },
  /** (the whole internal file, characters in a record) */
  ioInternal: { parameters: ['out', 'i32'], ...STEP, retains: true },
  /** (group name), followed by the members. */
  ioNamelist: { parameters: ['in'], ...STEP, retains: true },
  /** (name, storage, type, bytes in an element), followed by its dimensions and its components. */
  ioMember: { parameters: ['in', 'out', 'i32', 'i32'], ...STEP, retains: true },
  /** (depth from 1, name, offset, type, bytes in an element): the same, in the last structure above. */
  ioComponent: { parameters: ['i32', 'in', 'i32', 'i32', 'i32'], ...STEP },
  /** (lower bound, upper bound, stride in bytes) */
  ioMemberDimension: { parameters: ['i32', 'i32', 'i32'], ...STEP },
  ioStart: { parameters: [], ...STEP },
  /** (item type, bytes in an element, elements, storage) */
  ioRead: { parameters: ['i32', 'i32', 'i32', 'out'], ...STEP },
  ioWrite: { parameters: ['i32', 'i32', 'i32', 'in'], ...STEP },
  /**
   * (whether an item follows) takes format control on until it needs the value of an expression, and
   * yields the number of that from 1. It yields 0 once the item, or the end, may come.
   */
  ioFormatWants: { parameters: ['i32'], result: 'i32', ...STEP },
  ioFormatValue: { parameters: ['i32'], ...STEP },
  /** The IOSTAT value so far, with which an implied DO ends early. */
  ioStatus: { parameters: [], result: 'i32', ...reads('units') },
  /** The IOSTAT value. */
  ioEnd: { parameters: [], result: 'i32', ...STEP },
} as const satisfies Record<string, Signature>;

/** One unit's connection and its place in its file, as they lie in the state that threads share. */

import { FileError } from '../../host/host.js';
import { Channel, CHANNEL_CELLS, type Device } from './channel.js';
import { NEWLINE } from './text.js';

export type Endpoint =
  | { kind: 'stdin' | 'stdout' | 'stderr' }
  /** The null device can seek, but has no length to truncate. */
  | { kind: 'file' | 'pipe' | 'null'; descriptor: number };

/** The modes of a formatted connection that a READ or WRITE may override, and their values. */
export const EDIT_MODES = {
  blank: ['NULL', 'ZERO'],
  pad: ['YES', 'NO'],
  delim: ['NONE', 'APOSTROPHE', 'QUOTE'],
  decimal: ['POINT', 'COMMA'],
  sign: ['PLUS', 'SUPPRESS', 'PROCESSOR_DEFINED'],
  round: ['UP', 'DOWN', 'ZERO', 'NEAREST', 'COMPATIBLE', 'PROCESSOR_DEFINED'],
} as const;

export type EditMode = keyof typeof EDIT_MODES;
export type ModeSettings = { [Mode in EditMode]?: (typeof EDIT_MODES)[Mode][number] };

/** What OPEN establishes. The words are those that INQUIRE gives. */
export interface Connection extends ModeSettings {
  endpoint: Endpoint;
  /** As the program wrote it. A scratch file has none. */
  name?: string;
  identity?: string;
  /** Whether another statement made the connection, for want of an OPEN. */
  implicit?: boolean;
  access: 'SEQUENTIAL' | 'DIRECT' | 'STREAM';
  form: 'FORMATTED' | 'UNFORMATTED';
  action: 'READ' | 'WRITE' | 'READWRITE';
  position: 'ASIS' | 'REWIND' | 'APPEND';
  /** Text is bytes in either, and every transfer is complete when its statement ends. */
  encoding?: 'DEFAULT' | 'UTF-8';
  asynchronous?: 'YES' | 'NO';
  /** DEC's: how records are set apart, whether CLOSE deletes the file, and whether it may not. */
  carriageControl?: 'LIST' | 'FORTRAN' | 'NONE';
  dispose?: 'KEEP' | 'SAVE' | 'DELETE';
  readOnly?: boolean;
  recl?: number;
  bigEndian: boolean;
}

export const DEFAULT_MODES = {
  access: 'SEQUENTIAL',
  form: 'FORMATTED',
  position: 'ASIS',
  bigEndian: false,
} as const;

/** Counts changes of the connection, which is kept as JSON and parsed once by each thread. */
const VERSION = CHANNEL_CELLS;
const JSON_LENGTH = VERSION + 1;
const RECORD = VERSION + 2;
const COLUMN = VERSION + 3;
const AFTER_ENDFILE = VERSION + 4;
const OPEN_RECORD = VERSION + 5;
const CELLS = VERSION + 6;

/** The cells and the connection take this much of a unit's storage, and its buffer the rest. */
const UNIT_HEADER_BYTES = 4096;

const LINE_END = Uint8Array.of(NEWLINE);

/** A connected unit. */
export class Unit {
  readonly channel: Channel;

  constructor(
    readonly number: number,
    readonly connection: Connection,
    private readonly cells: Float64Array,
    buffer: Uint8Array,
    device: Device,
  ) {
    this.channel = new Channel(cells, buffer, device);
  }

  /** The number of the record that comes next; NaN when it is not known. */
  get record(): number {
    return this.cells[RECORD];
  }

  set record(record: number) {
    this.cells[RECORD] = record;
  }

  /** How much of the current record earlier, non-advancing statements have dealt with. */
  get column(): number {
    return this.cells[COLUMN];
  }

  set column(column: number) {
    this.cells[COLUMN] = column;
  }

  get afterEndfile(): boolean {
    return this.cells[AFTER_ENDFILE] !== 0;
  }

  set afterEndfile(after: boolean) {
    this.cells[AFTER_ENDFILE] = Number(after);
  }

  /** Whether a non-advancing WRITE has left a record open. */
  get hasOpenRecord(): boolean {
    return this.cells[OPEN_RECORD] !== 0;
  }

  set hasOpenRecord(isOpen: boolean) {
    this.cells[OPEN_RECORD] = Number(isOpen);
  }

  get isTerminalOutput(): boolean {
    const { kind } = this.connection.endpoint;
    return kind === 'stdout' || kind === 'stderr';
  }

  /** Goes to a place between records. */
  moveTo(position: number): void {
    this.channel.seek(position);
    // What was written to the null device must not come back from the buffer.
    if (this.connection.endpoint.kind === 'null') this.channel.reset(0);
    this.record = position === 0 ? 1 : NaN;
    this.column = 0;
    this.afterEndfile = false;
    this.hasOpenRecord = false;
  }

  /** Ends the line that is being written, which becomes the last of the file. */
  endLine(): void {
    if ((this.connection.carriageControl ?? 'LIST') === 'LIST') this.channel.write(LINE_END, 0, 1);
    this.channel.truncate();
    this.record++;
    this.column = 0;
    this.hasOpenRecord = false;
  }

  /** Ends a record that a non-advancing WRITE left open, before the file is positioned or closed. */
  endOpenRecord(): void {
    if (this.hasOpenRecord && !this.isTerminalOutput) this.endLine();
  }
}

/** The storage of one unit. */
export class UnitSlot {
  private readonly cells: Float64Array;
  private readonly json: Uint8Array;
  private readonly buffer: Uint8Array;
  private version = 0;
  private cached: Unit | undefined = undefined;

  constructor(
    state: SharedArrayBuffer,
    offset: number,
    length: number,
    private readonly deviceFor: (endpoint: Endpoint) => Device,
  ) {
    this.cells = new Float64Array(state, offset, CELLS);
    this.json = new Uint8Array(state, offset + 8 * CELLS, UNIT_HEADER_BYTES - 8 * CELLS);
    this.buffer = new Uint8Array(state, offset + UNIT_HEADER_BYTES, length - UNIT_HEADER_BYTES);
  }

  /** Undefined while nothing is connected. */
  get unit(): Unit | undefined {
    const { cells } = this;
    if (this.version === cells[VERSION]) return this.cached;
    this.version = cells[VERSION];
    if (cells[JSON_LENGTH] === 0) return (this.cached = undefined);
    const text = new TextDecoder().decode(this.json.slice(0, cells[JSON_LENGTH]));
    const [number, connection] = JSON.parse(text) as [number, Connection];
    return this.cache(number, connection);
  }

  /** Records a connection, and leaves the place in the file as it is. */
  setConnection(number: number, connection: Connection): Unit {
    const json = new TextEncoder().encode(JSON.stringify([number, connection]));
    if (json.length > this.json.length) throw new FileError('ENAMETOOLONG', 'File name too long');
    this.cells[JSON_LENGTH] = 0;
    this.json.set(json);
    this.cells[JSON_LENGTH] = json.length;
    this.version = ++this.cells[VERSION];
    return this.cache(number, connection);
  }

  /** Connects a file of `size` bytes, at its start. */
  connect(number: number, connection: Connection, size: number): Unit {
    this.cells.fill(0, 0, CHANNEL_CELLS);
    const unit = this.setConnection(number, connection);
    unit.channel.reset(size);
    unit.moveTo(0);
    return unit;
  }

  disconnect(): void {
    this.cells[JSON_LENGTH] = 0;
    this.cells[VERSION]++;
  }

  /** Makes it as good as new, once no thread is left that has seen it. */
  erase(): void {
    this.cells.fill(0);
  }

  private cache(number: number, connection: Connection): Unit {
    const device = this.deviceFor(connection.endpoint);
    return (this.cached = new Unit(number, connection, this.cells, this.buffer, device));
  }
}

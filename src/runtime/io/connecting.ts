/** OPEN and CLOSE, and the connection to `fort.N` of a unit that is used without an OPEN. */

import { FileError, type Files, type OpenMode } from '../../host/host.js';
import { Condition, Iostat, systemFailure } from './conditions.js';
import type { DiskQuota } from './quota.js';
import type { Statement } from './statement.js';
import { decoded } from './text.js';
import { closeFile, type LockedSlot, type UnitTable } from './unit-table.js';
import { type Connection, DEFAULT_MODES, type Endpoint, type Unit } from './unit.js';

const STATUSES = ['OLD', 'NEW', 'SCRATCH', 'REPLACE', 'UNKNOWN'] as const;
const DISPOSITIONS = ['KEEP', 'SAVE', 'DELETE'] as const;
type Status = (typeof STATUSES)[number];
type Action = Connection['action'];

/** The specifiers of an OPEN; those that it leaves out are absent. */
type Request = Partial<Omit<Connection, 'endpoint' | 'identity'>>;

interface OpenedFile extends Pick<Connection, 'endpoint' | 'identity' | 'action'> {
  size: number;
}

/** These names go through the run's own standard streams, so that their output stays in order. */
const STANDARD_STREAMS = new Map<string, 'stdin' | 'stdout' | 'stderr'>([
  ['/dev/stdin', 'stdin'],
  ['/dev/stdout', 'stdout'],
  ['/dev/stderr', 'stderr'],
]);

const NULL_DEVICE = '/dev/null';
const REFUSALS = ['EACCES', 'EPERM', 'EROFS'];

function openMistake(iostat: number, what: string, help: string): Condition {
  return new Condition(iostat, `${what} in OPEN statement`, { help });
}

function requestOf(statement: Statement): Request {
  const access = statement.choice('access', ['SEQUENTIAL', 'DIRECT', 'STREAM', 'APPEND']);
  const position = statement.choice('position', ['ASIS', 'REWIND', 'APPEND']);
  const convert = statement.choice('convert', ['NATIVE', 'SWAP', 'BIG_ENDIAN', 'LITTLE_ENDIAN']);
  if (access === 'APPEND' && (position ?? access) !== access) {
    throw openMistake(
      Iostat.badOption,
      'Conflicting ACCESS and POSITION flags',
      'remove POSITION=',
    );
  }
  const readOnly = statement.text('readonly') !== undefined || undefined;
  const request: Request = {
    name: statement.text('file'),
    access: access === 'APPEND' ? 'SEQUENTIAL' : access,
    position: access === 'APPEND' ? access : position,
    form: statement.choice('form', ['FORMATTED', 'UNFORMATTED']),
    action: statement.choice('action', ['READ', 'WRITE', 'READWRITE']) ?? (readOnly && 'READ'),
    readOnly,
    dispose: statement.choice('dispose', DISPOSITIONS),
    carriageControl: statement.choice('carriagecontrol', ['LIST', 'FORTRAN', 'NONE']),
    ...statement.modes(),
    encoding: statement.choice('encoding', ['DEFAULT', 'UTF-8']),
    asynchronous: statement.choice('asynchronous', ['YES', 'NO']),
    recl: statement.number('recl'),
    bigEndian: convert && (convert === 'SWAP' || convert === 'BIG_ENDIAN'),
  };
  return Object.fromEntries(Object.entries(request).filter(([, value]) => value !== undefined));
}

function checkRequest(
  request: Request,
  { form, access, recl }: Pick<Connection, 'form' | 'access' | 'recl'>,
): void {
  for (const mode of ['delim', 'blank', 'pad', 'decimal', 'encoding', 'round', 'sign'] as const) {
    if (form === 'UNFORMATTED' && request[mode] !== undefined) {
      const word = mode.toUpperCase();
      const what = `${word} parameter conflicts with UNFORMATTED form`;
      throw openMistake(Iostat.optionConflict, what, `remove ${word}=, or add FORM='FORMATTED'`);
    }
  }
  if (access === 'DIRECT' && request.position !== undefined) {
    throw new Condition(Iostat.badOption, 'Cannot use POSITION with direct access files', {
      help: 'remove POSITION=',
    });
  }
  const help = 'give RECL= the length of a record in bytes';
  if (access === 'DIRECT' && recl === undefined) {
    throw openMistake(Iostat.missingOption, 'Missing RECL parameter', help);
  }
  if (recl !== undefined && recl <= 0) {
    throw openMistake(Iostat.badOption, 'RECL parameter is non-positive', help);
  }
}

function modeFor(status: Status, action: Action): OpenMode {
  const mayCreate = status === 'REPLACE' || (status === 'UNKNOWN' && action !== 'READ');
  return {
    read: action !== 'WRITE',
    write: action !== 'READ',
    create: status === 'NEW' ? 'new' : mayCreate ? 'maybe' : 'never',
    truncate: status === 'REPLACE',
  };
}

/** Without ACTION=, a file is opened for as much as its permissions allow. */
function openPermitted(files: Files, path: string, status: Status, wanted: Action | undefined) {
  const actions: Action[] = wanted === undefined ? ['READWRITE', 'READ', 'WRITE'] : [wanted];
  let refusal: unknown;
  for (const action of actions) {
    try {
      return { descriptor: files.open(path, modeFor(status, action)), action };
    } catch (error) {
      refusal ??= error;
      if (!(error instanceof FileError && REFUSALS.includes(error.code))) break;
    }
  }
  throw refusal;
}

function openNamed(
  files: Files,
  quota: DiskQuota,
  name: string,
  status: Status,
  wanted: Action | undefined,
): OpenedFile {
  const stream = STANDARD_STREAMS.get(name);
  if (stream !== undefined) {
    return { endpoint: { kind: stream }, action: stream === 'stdin' ? 'READ' : 'WRITE', size: 0 };
  }
  const path = decoded(name);
  const before = files.status(path);
  if (before?.kind === 'directory') throw new FileError('EISDIR', 'Is a directory');
  const open = () => openPermitted(files, path, status, wanted);
  const creates = !before && modeFor(status, wanted ?? 'READWRITE').create !== 'never';
  const { descriptor, action } = creates ? quota.createFile(open) : open();
  const found = files.status(path);
  const kind = found?.kind !== 'other' ? 'file' : path === NULL_DEVICE ? 'null' : 'pipe';
  return {
    endpoint: { kind, descriptor },
    identity: found?.identity,
    action,
    size: found?.size ?? 0,
  };
}

/** Connects and disconnects units for one thread, which holds the unit in question. */
export class Connector {
  constructor(
    private readonly table: UnitTable,
    private readonly files: Files,
  ) {}

  open(statement: Statement, locked: LockedSlot): void {
    const request = requestOf(statement);
    const status = statement.choice('status', STATUSES) ?? 'UNKNOWN';
    const { unit } = locked.slot;
    if (unit === undefined && locked.number < 0 && !statement.asks('newunit')) {
      throw openMistake(Iostat.badOption, 'Bad unit number', 'use a number from 0 up, or NEWUNIT=');
    }
    if (unit !== undefined) {
      if (this.staysConnected(unit, request, status))
        return this.changeModes(locked, unit, request, status);
      this.disconnect(locked, unit);
    }
    this.connect(locked, request, status);
    statement.answer('newunit', locked.number);
  }

  close(statement: Statement, locked: LockedSlot): void {
    const status =
      statement.choice('status', ['KEEP', 'DELETE']) ?? statement.choice('dispose', DISPOSITIONS);
    const { unit } = locked.slot;
    if (unit === undefined) return;
    this.disconnect(locked, unit, status);
    const { name, readOnly } = unit.connection;
    if (readOnly && status === 'DELETE') {
      throw new Condition(Iostat.badOption, 'Cannot delete a READONLY file on CLOSE', {
        help: 'open it without READONLY',
      });
    }
    if (name === undefined && status === 'KEEP') {
      throw new Condition(Iostat.badOption, "Can't KEEP a scratch file on CLOSE", {
        help: 'open the file with a name in order to keep it',
      });
    }
  }

  /** The held unit, connected to `fort.N` if it was not connected. */
  unitFor(locked: LockedSlot, form: Connection['form']): Unit {
    const { unit } = locked.slot;
    if (unit === undefined) {
      if (locked.number < 0) throw negativeUnit();
      return this.connect(locked, { form, implicit: true }, 'UNKNOWN');
    }
    const { connection, channel } = unit;
    if (connection.form === form || !connection.implicit || channel.size > 0) return unit;
    // ENDFILE connects a unit without showing its form, so that stays open while it is empty.
    return this.table.exclusively(() =>
      locked.slot.setConnection(locked.number, { ...connection, form }),
    );
  }

  /** The unit, if any, that a file is connected to. */
  unitOfFile(identity: string): Unit | undefined {
    return this.table.connectedUnits().find((unit) => unit.connection.identity === identity);
  }

  private staysConnected({ connection }: Unit, { name }: Request, status: Status): boolean {
    if (name === undefined) return status !== 'SCRATCH' || connection.name === undefined;
    try {
      const identity = this.files.status(decoded(name))?.identity;
      return identity !== undefined && identity === connection.identity;
    } catch (error) {
      if (error instanceof FileError) return false;
      throw error;
    }
  }

  private changeModes(locked: LockedSlot, unit: Unit, request: Request, status: Status): void {
    const { connection } = unit;
    const help = 'CLOSE the unit before opening it anew';
    if (status === 'NEW' || status === 'REPLACE') {
      throw openMistake(Iostat.badOption, 'Cannot change STATUS parameter', help);
    }
    const isStandard = !('descriptor' in connection.endpoint);
    for (const fixed of ['access', 'form', 'recl', 'action'] as const) {
      const changes = request[fixed] !== undefined && request[fixed] !== connection[fixed];
      if (changes && !(fixed === 'recl' && isStandard)) {
        throw openMistake(Iostat.badOption, `Cannot change ${fixed.toUpperCase()} parameter`, help);
      }
    }
    checkRequest(request, connection);
    const changed = { ...connection, ...request, name: connection.name, recl: connection.recl };
    this.table.exclusively(() => locked.slot.setConnection(locked.number, changed));
    if (isStandard) return;
    if (request.position === 'REWIND') unit.moveTo(0);
    if (request.position === 'APPEND') unit.moveTo(unit.channel.size);
  }

  private connect(locked: LockedSlot, request: Request, status: Status): Unit {
    const form = (request.access ?? 'SEQUENTIAL') === 'SEQUENTIAL' ? 'FORMATTED' : 'UNFORMATTED';
    const modes = { ...DEFAULT_MODES, form, ...request } as const;
    checkRequest(request, modes);
    if (status === 'SCRATCH' && request.name !== undefined) {
      const help = "remove FILE=, or STATUS='SCRATCH'";
      throw openMistake(Iostat.badOption, 'FILE parameter must not be present', help);
    }
    const name = status === 'SCRATCH' ? undefined : (request.name ?? `fort.${locked.number}`);
    let endpoint: Endpoint | undefined;
    try {
      const { size, ...file } = this.openFile(name, status, request.action);
      endpoint = file.endpoint;
      const connection = { ...modes, ...file, name };
      const unit = this.table.exclusively(() =>
        locked.slot.connect(locked.number, connection, size),
      );
      if (modes.position === 'APPEND') unit.moveTo(size);
      return unit;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if (endpoint !== undefined && 'descriptor' in endpoint) this.files.close(endpoint.descriptor);
      throw systemFailure(error, `Cannot open file '${name ?? ''}': `);
    }
  }

  private openFile(
    name: string | undefined,
    status: Status,
    action: Action | undefined,
  ): OpenedFile {
    if (name !== undefined) return openNamed(this.files, this.table.quota, name, status, action);
    const endpoint = { kind: 'file', descriptor: this.files.openScratch() } as const;
    return { endpoint, action: action ?? 'READWRITE', size: 0 };
  }

  private disconnect(locked: LockedSlot, unit: Unit, dispose?: Connection['dispose']): void {
    try {
      if (closeFile(unit, this.files, dispose)) this.table.quota.refundFile();
    } finally {
      this.table.exclusively(() => locked.slot.disconnect());
    }
  }
}

export function negativeUnit(): Condition {
  return new Condition(
    Iostat.badOption,
    'Unit number is negative and unit was not already opened with OPEN(NEWUNIT=...)',
    { help: 'check that the variable which holds the unit number has been given a value' },
  );
}

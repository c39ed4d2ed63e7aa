/**
 * The units of a run, in memory that its threads share: a directory of unit numbers, then a slot for
 * each. A slot has its own lock. The directory's lock is taken last and held briefly, to give out a
 * slot and to change or compare connections.
 */

import { Fault } from '../../diagnostics/fault.js';
import { FileError, type Files } from '../../host/host.js';
import { type RuntimeContext, SYSTEM_LOCKS } from '../context.js';
import type { Device } from './channel.js';
import { fileDevice, NO_DEVICE, terminalDevice } from './devices.js';
import { DiskQuota, QUOTA_CELLS } from './quota.js';
import { decoded, quoted } from './text.js';
import { DEFAULT_MODES, type Endpoint, type Unit, UnitSlot } from './unit.js';

const MOST_UNITS = 1024;
const FIRST_NEW_UNIT = -10;

const DIRECTORY_LOCK = SYSTEM_LOCKS;
const FIRST_SLOT_LOCK = DIRECTORY_LOCK + 1;

/** The directory: the quota's 64-bit cells, a count of slots ever used, then the keys. */
const SLOTS_USED = 2 * QUOTA_CELLS;
const KEYS = SLOTS_USED + 1;
const FREE = 0;
const DIRECTORY_BYTES = 8192;
const SLOT_BYTES = 16 * 1024;
/** Standard input has the first slot, whose large buffer lets BACKSPACE and REWIND work on a pipe. */
const FIRST_SLOT_BYTES = 2 ** 20;

const PRECONNECTED = [
  { number: 5, kind: 'stdin', action: 'READ' },
  { number: 6, kind: 'stdout', action: 'WRITE' },
  { number: 0, kind: 'stderr', action: 'WRITE' },
] as const;

/** Unit -1 cannot be connected, so no key is FREE. */
function keyOf(number: number): number {
  return ~number;
}

function slotOffset(index: number): number {
  return DIRECTORY_BYTES + (index === 0 ? 0 : FIRST_SLOT_BYTES + (index - 1) * SLOT_BYTES);
}

function slotAt(
  state: SharedArrayBuffer,
  index: number,
  deviceFor: (endpoint: Endpoint) => Device,
) {
  return new UnitSlot(
    state,
    slotOffset(index),
    slotOffset(index + 1) - slotOffset(index),
    deviceFor,
  );
}

/** The units of one run, which all its threads share. They may take the place of an earlier run's. */
export function createIoState(
  state = new SharedArrayBuffer(slotOffset(MOST_UNITS)),
): SharedArrayBuffer {
  const directory = new Int32Array(state, 0, KEYS + MOST_UNITS);
  for (let index = 0; index < directory[SLOTS_USED]; index++) {
    slotAt(state, index, () => NO_DEVICE).erase();
  }
  directory.fill(0);
  PRECONNECTED.forEach(({ number, kind, action }, index) => {
    directory[KEYS + index] = keyOf(number);
    const connection = { ...DEFAULT_MODES, endpoint: { kind }, name: kind, action };
    slotAt(state, index, () => NO_DEVICE).connect(number, connection, 0);
  });
  directory[SLOTS_USED] = PRECONNECTED.length;
  return state;
}

/** Yields whether the file has been deleted too. */
export function closeFile(unit: Unit, files: Files, dispose = unit.connection.dispose): boolean {
  const { endpoint, name, readOnly } = unit.connection;
  try {
    unit.endOpenRecord();
    unit.channel.flush();
  } finally {
    if ('descriptor' in endpoint) files.close(endpoint.descriptor);
  }
  if (dispose !== 'DELETE' || readOnly || name === undefined || endpoint.kind !== 'file')
    return false;
  files.remove(decoded(name));
  return true;
}

/** Flushes and closes every file once all threads have stopped. Yields what went wrong, if anything. */
export function closeUnits(state: SharedArrayBuffer, files: Files): string | undefined {
  const deviceFor = (endpoint: Endpoint): Device =>
    'descriptor' in endpoint ? fileDevice(files, endpoint, () => {}) : NO_DEVICE;
  let failure: string | undefined;
  const used = new Int32Array(state, 0, KEYS)[SLOTS_USED];
  for (let index = 0; index < used; index++) {
    const slot = slotAt(state, index, deviceFor);
    const { unit } = slot;
    if (unit === undefined) continue;
    slot.disconnect();
    try {
      closeFile(unit, files);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      const { name } = unit.connection;
      const file = name === undefined ? 'a scratch file' : quoted(name);
      failure ??= `cannot write ${file} on unit ${unit.number}: ${error.message}`;
    }
  }
  return failure;
}

/** A slot that this thread has locked. */
export interface LockedSlot {
  readonly number: number;
  readonly index: number;
  readonly slot: UnitSlot;
}

/** One thread's way into the table. */
export class UnitTable {
  readonly quota: DiskQuota;
  private readonly directory: Int32Array;
  private readonly slots: UnitSlot[] = [];
  /** The units of the statements that this thread is in the middle of. */
  private readonly held: number[] = [];

  constructor(
    private readonly context: RuntimeContext,
    private readonly state: SharedArrayBuffer,
  ) {
    this.directory = new Int32Array(state, 0, KEYS + MOST_UNITS);
    const cells = new BigInt64Array(state, 0, QUOTA_CELLS);
    this.quota = new DiskQuota(cells, context.settings.maxOutputBytes);
  }

  holds(number: number): boolean {
    return this.held.includes(number);
  }

  /** Waits for the slot of a unit number, which is given one if it has none. */
  acquire(number: number): LockedSlot {
    if (this.holds(number)) {
      throw new Fault(
        'io',
        `recursive I/O on unit ${number}: a statement on it is still in progress`,
        {
          help: 'call the function before the outer statement, and put its result in the list',
        },
      );
    }
    const { locks } = this.context;
    for (;;) {
      const index =
        this.find(number) ?? this.exclusively(() => this.find(number) ?? this.assign(number));
      locks.lock(FIRST_SLOT_LOCK + index, number);
      // The unit may have been closed, and its slot given to another, during the wait.
      if (this.directory[KEYS + index] === keyOf(number)) {
        this.held.push(number);
        return { number, index, slot: this.slot(index) };
      }
      locks.unlock(FIRST_SLOT_LOCK + index);
    }
  }

  /** Slots are released in the reverse order of their locking. */
  release({ index, slot }: LockedSlot): void {
    this.held.pop();
    if (slot.unit === undefined) Atomics.store(this.directory, KEYS + index, FREE);
    this.context.locks.unlock(FIRST_SLOT_LOCK + index);
  }

  /** Finds a number for NEWUNIT=, which no other thread is then given. */
  reserveNewUnit(): number {
    return this.exclusively(() => {
      let number = FIRST_NEW_UNIT;
      while (this.find(number) !== undefined) number--;
      this.assign(number);
      return number;
    });
  }

  /** The units that are connected now. Only their numbers and connections may be used unheld. */
  connectedUnits(): Unit[] {
    return this.exclusively(() => {
      const used = Atomics.load(this.directory, SLOTS_USED);
      return Array.from({ length: used }, (_, index) => this.slot(index).unit ?? []).flat();
    });
  }

  /** Every change of a connection is made within this. */
  exclusively<Result>(action: () => Result): Result {
    this.context.locks.lock(DIRECTORY_LOCK);
    try {
      return action();
    } finally {
      this.context.locks.unlock(DIRECTORY_LOCK);
    }
  }

  /** Without the directory's lock this is only a guess, which the caller checks. */
  private find(number: number): number | undefined {
    const { directory } = this;
    const key = keyOf(number);
    for (let index = 0; index < directory[SLOTS_USED]; index++) {
      if (directory[KEYS + index] === key) return index;
    }
    return undefined;
  }

  private assign(number: number): number {
    const { directory } = this;
    const index = directory.indexOf(FREE, KEYS) - KEYS;
    if (index < 0) {
      throw new Fault('limit', `more than ${MOST_UNITS} units are connected at once`, {
        help: 'CLOSE the units that the program has finished with',
      });
    }
    Atomics.store(directory, KEYS + index, keyOf(number));
    if (index >= directory[SLOTS_USED]) Atomics.store(directory, SLOTS_USED, index + 1);
    return index;
  }

  private slot(index: number): UnitSlot {
    return (this.slots[index] ??= slotAt(this.state, index, (endpoint) =>
      this.deviceFor(endpoint),
    ));
  }

  private deviceFor(endpoint: Endpoint): Device {
    const { files, terminal } = this.context;
    if (!('descriptor' in endpoint)) return terminalDevice(terminal, endpoint.kind);
    return fileDevice(files, endpoint, (length) => this.quota.chargeBytes(length));
  }
}

/** The I/O runtime, as the host and the engines see it. */

import {
  IO_SPECIFIERS,
  IO_VERBS,
  type IO_SERVICES,
  ITEM_TYPES,
  MEMBER_TYPES,
} from '../../program/io.js';
import type { Implementation } from '../../program/signature.js';
import type { RuntimeContext } from '../context.js';
import { allocate } from '../heap.js';
import { Executor } from './executor.js';
import { FormatCache } from './format-cache.js';
import type { Member } from './namelist.js';
import { InternalFile } from './record-files.js';
import { TextRecord } from './record.js';
import { Statement } from './statement.js';
import { trimmedTextOf } from './text.js';

export { closeUnits, createIoState } from './unit-table.js';

export type IoServices = Implementation<typeof IO_SERVICES> & {
  /**
   * For a thread that unwinds on a Fault or STOP: ends the statements that it is in the middle of,
   * writing out their finished records and releasing their units. It never throws or blocks on a lock.
   */
  abandonStatements(): void;
};

/** The services of one thread. */
export function createIoServices(context: RuntimeContext, state: SharedArrayBuffer): IoServices {
  const { memory } = context;
  const executor = new Executor(context, state);
  const formats = new FormatCache(memory);
  /** Statements nest when a function in a list does I/O. Each depth keeps its record buffer. */
  const statements: Statement[] = [];
  const records: TextRecord[] = [];
  let lastMember: Member | undefined;
  const current = (): Statement => statements[statements.length - 1];

  /** A long record is kept among the program's data, where `--max-memory` counts it. */
  function recordBuffer(size: number): Uint8Array {
    const address = allocate(memory, size, 'a formatted record');
    return memory.bytes.subarray(address, address + size);
  }

  function text(address: number, length: number): string {
    memory.reading(address, length);
    return trimmedTextOf(memory.bytes, address, address + length);
  }

  function addMember(depth: number, name: string, offset: number, type: number, size: number) {
    let members = current().group?.members;
    for (let level = 0; level < depth; level++) members = members?.at(-1)?.components;
    const [dimensions, components] = [[], []];
    lastMember = {
      name: name.toUpperCase(),
      type: MEMBER_TYPES[type],
      size,
      offset,
      dimensions,
      components,
    };
    members?.push(lastMember);
  }

  function transfer(type: number, size: number, count: number, address: number): void {
    executor.items(current(), ITEM_TYPES[type], size, count, address);
  }

  return {
    ioBegin(verb, handles) {
      const record = (records[statements.length] ??= new TextRecord(recordBuffer));
      statements.push(new Statement(IO_VERBS[verb], handles, record, memory));
    },
    ioNumber(index, value) {
      const specifier = IO_SPECIFIERS[index];
      if (specifier === 'unit') current().unit = value;
      else current().give(specifier, value);
    },
    ioText(index, address, length) {
      const specifier = IO_SPECIFIERS[index];
      // A name ends at a NUL, as it does for the system.
      if (specifier === 'file')
        return current().give(specifier, text(address, length).split('\0')[0]);
      if (specifier !== 'fmt') return current().give(specifier, text(address, length));
      memory.reading(address, length);
      current().format = formats.get(address, length);
    },
    ioResult(index, address, length) {
      current().ask(IO_SPECIFIERS[index], { address, length });
    },
    ioListDirected() {
      current().format = 'list';
    },
    ioInternal(address, length, recordLength) {
      current().internal = new InternalFile(memory, address, length, recordLength);
    },
    ioNamelist(address, length) {
      current().group = { name: text(address, length).toUpperCase(), members: [] };
    },
    ioMember: (name, nameLength, address, _, type, size) =>
      addMember(0, text(name, nameLength), address, type, size),
    ioComponent: (depth, name, nameLength, offset, type, size) =>
      addMember(depth, text(name, nameLength), offset, type, size),
    ioMemberDimension(lower, upper, stride) {
      lastMember?.dimensions.push({ lower, upper, stride });
    },
    ioStart: () => executor.start(current()),
    ioRead: transfer,
    ioWrite: transfer,
    ioFormatWants: (hasItem) =>
      executor.controlFormat(current(), (control) => control.wants(hasItem !== 0)),
    ioFormatValue: (value) =>
      void executor.controlFormat(current(), (control) => control.supply(value)),
    ioStatus: () => current().iostat,
    ioEnd() {
      const statement = current();
      executor.end(statement);
      statements.pop();
      return statement.iostat;
    },
    abandonStatements() {
      for (const statement of statements.splice(0).reverse()) executor.abandon(statement);
    },
  };
}

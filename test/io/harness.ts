/** Runs I/O statements against the services directly, as compiled code would call them. */

import { FormatMistake, parseFormat } from '../../src/runtime/io/format-parser.js';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { nodeFiles } from '../../src/host/node/files.js';
import { IO_SPECIFIERS, IO_VERBS, ITEM_TYPES } from '../../src/program/io.js';
import { closeUnits, createIoServices, createIoState } from '../../src/runtime/io/index.js';
import { Memory } from '../../src/runtime/memory.js';

export const integer = (value = 0, size = 4) => ({ type: 'integer', size, value });
export const logical = (value = 0) => ({ type: 'logical', size: 4, value });
export const real = (value = 0) => ({ type: 'real', size: 4, value });
export const double = (value = 0) => ({ type: 'real', size: 8, value });
export const complex = (value = [0, 0]) => ({ type: 'complex', size: 8, value });
export const text = (value, size = value.length) => ({ type: 'character', size, value });

/** Gives `action` an empty folder, and removes it afterwards. */
export function inFolder(action) {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'ompf-io-')));
  try {
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export class Machine {
  memory = new Memory(new SharedArrayBuffer(1 << 20));
  state = createIoState();
  /** The pieces that went to standard output. */
  writes = [];
  heldLocks = new Set();
  top = 0;

  constructor({ cwd = tmpdir(), files = nodeFiles({ cwd }), stdin = '', ...settings } = {}) {
    let input = Buffer.from(stdin, 'latin1');
    this.files = files;
    this.context = {
      memory: this.memory,
      files,
      settings: { signZero: true, maxOutputBytes: Infinity, ...settings },
      terminal: {
        write: (_stream, bytes, length) =>
          this.writes.push(Buffer.from(bytes.slice(0, length)).toString('latin1')),
        // Small pieces, as from a pipe, put the ends of reads in the middle of records.
        read: (into) => {
          const length = input.copy(into, 0, 0, 7);
          input = input.subarray(length);
          return length;
        },
      },
      locks: {
        lock: (index) => {
          if (this.heldLocks.has(index)) throw new Error(`lock ${index} would never be free`);
          this.heldLocks.add(index);
        },
        unlock: (index) => this.heldLocks.delete(index),
      },
    };
    this.switchThread();
  }

  get stdout() {
    return this.writes.join('');
  }

  /** Goes on with services that have seen nothing so far but the shared state. */
  switchThread() {
    this.io = createIoServices(this.context, this.state);
  }

  exit() {
    return closeUnits(this.state, this.files);
  }

  place({ type, size, value }) {
    const address = this.top;
    this.top += size;
    const bytes = Buffer.from(this.memory.buffer, address, size);
    if (type === 'character') bytes.write(value.padEnd(size), 'latin1');
    else if (type === 'complex')
      value.forEach((part, index) => bytes.writeFloatLE(part, 4 * index));
    else if (type === 'real') bytes[size === 4 ? 'writeFloatLE' : 'writeDoubleLE'](value);
    else if (size === 8) bytes.writeBigInt64LE(BigInt(value));
    else bytes.writeIntLE(value, 0, size);
    return address;
  }

  fetch({ type, size }, address) {
    const bytes = Buffer.from(this.memory.buffer, address, size);
    if (type === 'character') return bytes.toString('latin1');
    if (type === 'complex') return [bytes.readFloatLE(0), bytes.readFloatLE(4)];
    if (type === 'real') return size === 4 ? bytes.readFloatLE() : bytes.readDoubleLE();
    return size === 8 ? bytes.readBigInt64LE() : bytes.readIntLE(0, size);
  }

  /**
   * Runs one statement. A specifier whose value is an item is one that the statement defines,
   * `internal` is an internal file, and `group` has the members of the NAMELIST group G. An item
   * that is a function is called in the middle of the list.
   */
  run(verb, { handles = 7, internal, group, ...specifiers }, ...items) {
    const { io, top } = this;
    const span = (item) => [this.place(item), item.size];
    const outputs = {};
    const defined = (name, item) => {
      const [address, size] = span(item);
      outputs[name] = () => this.fetch(item, address);
      return [address, size];
    };
    io.ioBegin(IO_VERBS.indexOf(verb), handles);
    for (const [name, value] of Object.entries({ iomsg: text('', 120), ...specifiers })) {
      const index = IO_SPECIFIERS.indexOf(name);
      if (name === 'fmt' && value === '*') io.ioListDirected();
      else if (typeof value === 'number') io.ioNumber(index, value);
      else if (typeof value === 'string') io.ioText(index, ...span(text(value)));
      else io.ioResult(index, ...defined(name, value));
    }
    if (internal) io.ioInternal(...defined('internal', internal), internal.size);
    if (group) io.ioNamelist(...span(text('G')));
    for (const [name, item] of Object.entries(group ?? {})) {
      io.ioMember(
        ...span(text(name)),
        ...defined(name, item),
        ITEM_TYPES.indexOf(item.type),
        item.size,
      );
    }
    io.ioStart();
    const values = [];
    for (const item of items) {
      if (typeof item === 'function') {
        item();
        continue;
      }
      const address = this.place(item);
      io[verb === 'read' ? 'ioRead' : 'ioWrite'](
        ITEM_TYPES.indexOf(item.type),
        item.size,
        1,
        address,
      );
      values.push(this.fetch(item, address));
    }
    const result = { iostat: io.ioEnd(), values };
    for (const [name, fetch] of Object.entries(outputs)) result[name] = fetch();
    this.top = top;
    return { ...result, iomsg: result.iomsg.trimEnd() };
  }

  /** What a WRITE to standard output prints, without its last newline. */
  print(fmt, ...items) {
    this.writes = [];
    this.run('write', { unit: 6, fmt, handles: 0 }, ...items);
    return this.stdout.slice(0, -1);
  }

  /** READs from an internal file. */
  scan(line, fmt, ...items) {
    return this.run('read', { internal: text(line), fmt }, ...items);
  }
}

/** The first mistake in a format. */
export function checkFormat(text) {
  const format = parseFormat(text);
  return format instanceof FormatMistake ? format : undefined;
}

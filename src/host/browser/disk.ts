/**
 * Files in shared memory, so that every worker of a run sees the same ones. There are no folders.
 * A file's contents are a list of blocks, and a block that was never written reads as zeros.
 */

import { FileError, type Files, type OpenMode } from '../host.js';

const BLOCK = 2 ** 14;
const BLOCKS = 2 ** 11;
const MOST_FILES = 128;
const LONGEST_NAME = 255;

/** Descriptors start here, after those of the standard streams. */
const FIRST_DESCRIPTOR = 3;

/** The words of one file. A scratch file, and one that is deleted while open, has no name. */
const Inode = { opens: 0, size: 1, nameLength: 2, name: 3, blocks: 3 + LONGEST_NAME } as const;
const ENTRY_WORDS = Inode.blocks + BLOCKS;

const MUTEX = 0;
/** A word for each block, which says whether it is in use. */
const USED = 1;
const ENTRIES = USED + BLOCKS;
const WORDS = ENTRIES + MOST_FILES * ENTRY_WORDS;

const STRERROR = {
  EEXIST: 'File exists',
  EISDIR: 'Is a directory',
  EMFILE: 'Too many open files',
  ENAMETOOLONG: 'File name too long',
  ENOENT: 'No such file or directory',
  ENOSPC: 'No space left on device',
};

function failure(code: keyof typeof STRERROR): FileError {
  return new FileError(code, STRERROR[code]);
}

const WRITE_ANEW: OpenMode = { read: false, write: true, create: 'maybe', truncate: true };
const ALL_ENTRIES = Array.from({ length: MOST_FILES }, (_, i) => ENTRIES + i * ENTRY_WORDS);

/** The empty name is the one folder's. */
function plainName(path: string): string {
  return path.replace(/^(\.?\/)*(\.$)?/, '');
}

export function createDiskBuffer(): SharedArrayBuffer {
  return new SharedArrayBuffer(4 * WORDS + BLOCKS * BLOCK);
}

export class Disk implements Files {
  private readonly words: Int32Array;
  private readonly data: Uint8Array;

  constructor(buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer, 0, WORDS);
    this.data = new Uint8Array(buffer, 4 * WORDS);
  }

  /** For the time between runs, when no other thread uses it. */
  erase(): void {
    const { words } = this;
    for (const entry of ALL_ENTRIES) {
      if (!this.isFree(entry)) words.fill(0, entry, entry + ENTRY_WORDS);
    }
    words.fill(0, 0, ENTRIES);
  }

  names(): string[] {
    return ALL_ENTRIES.map((entry) => this.nameOf(entry)).filter((name) => name !== '');
  }

  readFile(path: string, most = Infinity): Uint8Array {
    const descriptor = this.open(path, {
      read: true,
      write: false,
      create: 'never',
      truncate: false,
    });
    const bytes = new Uint8Array(Math.min(most, this.size(descriptor)));
    this.read(descriptor, bytes, 0);
    this.close(descriptor);
    return bytes;
  }

  status(path: string): ReturnType<Files['status']> {
    const name = plainName(path);
    if (name === '') return path ? { size: 0, kind: 'directory', identity: '' } : undefined;
    const entry = this.locked(() => this.find(name));
    if (entry === undefined) return undefined;
    return { size: this.words[entry + Inode.size], kind: 'file', identity: name };
  }

  open(path: string, { create, truncate }: OpenMode): number {
    const name = plainName(path);
    if (name === '') throw failure(path ? 'EISDIR' : 'ENOENT');
    if (name.length > LONGEST_NAME) throw failure('ENAMETOOLONG');
    return this.locked(() => {
      const known = this.find(name);
      if (known !== undefined && create === 'new') throw failure('EEXIST');
      if (known === undefined && create === 'never') throw failure('ENOENT');
      const entry = known ?? this.create(name);
      if (truncate) this.resize(entry, 0);
      return this.descriptorOf(entry);
    });
  }

  openScratch(): number {
    return this.locked(() => this.descriptorOf(this.create('')));
  }

  size(descriptor: number): number {
    return this.words[entryOf(descriptor) + Inode.size];
  }

  read(descriptor: number, into: Uint8Array, position: number | null): number {
    return this.locked(() => {
      const start = position ?? 0;
      const length = Math.max(0, Math.min(into.length, this.size(descriptor) - start));
      eachPiece(start, length, (index, offset, done, count) => {
        const block = this.words[entryOf(descriptor) + Inode.blocks + index];
        const from = (block - 1) * BLOCK + offset;
        if (block === 0) into.fill(0, done, done + count);
        else into.set(this.data.subarray(from, from + count), done);
      });
      return length;
    });
  }

  write(descriptor: number, bytes: Uint8Array, position: number | null): void {
    const { words } = this;
    const entry = entryOf(descriptor);
    this.locked(() => {
      const start = position ?? this.size(descriptor);
      this.resize(entry, Math.max(this.size(descriptor), start + bytes.length));
      eachPiece(start, bytes.length, (index, offset, done, count) => {
        const block = (words[entry + Inode.blocks + index] ||= this.takeBlock());
        this.data.set(bytes.subarray(done, done + count), (block - 1) * BLOCK + offset);
      });
    });
  }

  truncate(descriptor: number, size: number): void {
    this.locked(() => this.resize(entryOf(descriptor), size));
  }

  close(descriptor: number): void {
    const entry = entryOf(descriptor);
    this.locked(() => {
      this.words[entry + Inode.opens]--;
      if (this.isFree(entry)) this.resize(entry, 0);
    });
  }

  remove(path: string): void {
    this.locked(() => {
      const entry = this.find(plainName(path));
      if (entry === undefined) throw failure('ENOENT');
      this.words[entry + Inode.nameLength] = 0;
      if (this.isFree(entry)) this.resize(entry, 0);
    });
  }

  replacer(path: string): (pieces: Iterable<Uint8Array>) => void {
    return (pieces) => {
      const descriptor = this.open(path, WRITE_ANEW);
      for (const piece of pieces) this.write(descriptor, piece, null);
      this.close(descriptor);
    };
  }

  private locked<T>(operation: () => T): T {
    const { words } = this;
    while (Atomics.compareExchange(words, MUTEX, 0, 1) !== 0) Atomics.wait(words, MUTEX, 1);
    try {
      return operation();
    } finally {
      Atomics.store(words, MUTEX, 0);
      Atomics.notify(words, MUTEX, 1);
    }
  }

  private nameOf(entry: number): string {
    const { words } = this;
    const start = entry + Inode.name;
    return String.fromCharCode(...words.subarray(start, start + words[entry + Inode.nameLength]));
  }

  private find(name: string): number | undefined {
    return name === '' ? undefined : ALL_ENTRIES.find((entry) => this.nameOf(entry) === name);
  }

  private isFree(entry: number): boolean {
    return this.words[entry + Inode.nameLength] === 0 && this.words[entry + Inode.opens] === 0;
  }

  private create(name: string): number {
    const entry = ALL_ENTRIES.find((candidate) => this.isFree(candidate));
    if (entry === undefined) throw failure('EMFILE');
    for (let i = 0; i < name.length; i++) this.words[entry + Inode.name + i] = name.charCodeAt(i);
    this.words[entry + Inode.nameLength] = name.length;
    return entry;
  }

  private descriptorOf(entry: number): number {
    this.words[entry + Inode.opens]++;
    return FIRST_DESCRIPTOR + (entry - ENTRIES) / ENTRY_WORDS;
  }

  /** Blocks count from 1, so that 0 can stand for none. */
  private takeBlock(): number {
    const index = this.words.subarray(USED, USED + BLOCKS).indexOf(0);
    if (index < 0) throw failure('ENOSPC');
    this.words[USED + index] = 1;
    this.data.fill(0, index * BLOCK, (index + 1) * BLOCK);
    return index + 1;
  }

  private resize(entry: number, size: number): void {
    const { words } = this;
    if (size > BLOCKS * BLOCK) throw failure('ENOSPC');
    const cut = Math.max(0, words[entry + Inode.size] - size);
    eachPiece(size, cut, (index, offset) => {
      const block = words[entry + Inode.blocks + index];
      if (block === 0) return;
      if (offset > 0) this.data.fill(0, (block - 1) * BLOCK + offset, block * BLOCK);
      else words[entry + Inode.blocks + index] = words[USED + block - 1] = 0;
    });
    words[entry + Inode.size] = size;
  }
}

function entryOf(descriptor: number): number {
  return ALL_ENTRIES[descriptor - FIRST_DESCRIPTOR];
}

/** Visits the part of a stretch of a file that lies in each block. */
function eachPiece(
  start: number,
  length: number,
  visit: (index: number, offset: number, done: number, count: number) => void,
): void {
  for (let done = 0, count; done < length; done += count) {
    const offset = (start + done) % BLOCK;
    count = Math.min(length - done, BLOCK - offset);
    visit(Math.floor((start + done) / BLOCK), offset, done, count);
  }
}

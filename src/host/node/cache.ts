/** The Cache as a folder of files that only their user can read. No failure in it is an error. */

import fs from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import type { Cache } from '../host.js';
import { replaceFile } from './whole-files.js';

type Environment = Readonly<Record<string, string | undefined>>;

const LIMITS = { bytes: 256 * 2 ** 20, files: 1000 };

/** A file begins with the checksum of the rest. */
const CHECKSUM_BYTES = 4;

const WRITABLE_BY_OTHERS = 0o022;

function folderIn(env: Environment): string | undefined {
  const home = env.HOME && path.join(env.HOME, '.cache');
  const roots = [env.XDG_CACHE_HOME, env.LOCALAPPDATA, home];
  const root = roots.find((candidate) => candidate && path.isAbsolute(candidate));
  return root && path.join(root, 'ompf');
}

function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    return undefined;
  }
}

class FolderCache implements Cache {
  constructor(
    private readonly folder: string,
    private readonly build: string,
  ) {}

  digest(parts: (string | Uint8Array)[]): string {
    const hash = process.getBuiltinModule('node:crypto').createHash('sha256').update(this.build);
    for (const part of parts) hash.update(`${part.length}:`).update(part);
    return hash.digest('hex');
  }

  read(key: string): Uint8Array | undefined {
    const file = path.join(this.folder, key);
    const bytes = quietly(() => (this.isPrivate() ? fs.readFileSync(file) : undefined));
    if (bytes === undefined || bytes.length < CHECKSUM_BYTES) return undefined;
    const contents = bytes.subarray(CHECKSUM_BYTES);
    if (bytes.readUInt32LE() !== crc32(contents, crc32(key))) return undefined;
    quietly(() => fs.utimesSync(file, new Date(), new Date()));
    return contents;
  }

  write(key: string, contents: Uint8Array): void {
    if (contents.length > LIMITS.bytes / 2) return;
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    checksum.writeUInt32LE(crc32(contents, crc32(key)));
    quietly(() => {
      // Not `makeFolder`: these are private, and a home folder that is missing stays so.
      for (const folder of [path.dirname(this.folder), this.folder]) {
        quietly(() => fs.mkdirSync(folder, 0o700));
      }
      if (!this.isPrivate()) return;
      replaceFile(path.join(this.folder, key), [checksum, contents]);
      this.evict();
    });
  }

  /** What is read from here is run, so nobody else may be able to put it there. */
  private isPrivate(): boolean {
    const { uid, mode } = fs.statSync(this.folder);
    return !process.getuid || (uid === process.getuid() && !(mode & WRITABLE_BY_OTHERS));
  }

  /** Removes what was used longest ago. Another process may be doing the same. */
  private evict(): void {
    const files = fs.readdirSync(this.folder).flatMap((name) => {
      const file = path.join(this.folder, name);
      const status = fs.lstatSync(file, { throwIfNoEntry: false });
      return status?.isFile() ? { file, size: status.size, used: status.mtimeMs } : [];
    });
    let bytes = 0;
    for (const [rank, { file, size }] of files.sort((a, b) => b.used - a.used).entries()) {
      bytes += size;
      if (bytes > LIMITS.bytes || rank >= LIMITS.files) fs.rmSync(file, { force: true });
    }
  }
}

export function openCache(env: Environment, asset: (name: string) => string): Cache | undefined {
  const folder = folderIn(env);
  const build = quietly(() => asset('build-id.txt'));
  if (folder === undefined || build === undefined) return undefined;
  return new FolderCache(folder, `${build} ${process.versions.v8} ${process.arch}`);
}

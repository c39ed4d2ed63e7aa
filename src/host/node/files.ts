/**
 * Files on Node.js, with a sandbox and a copy-on-write overlay. Paths are ordinary strings: the I/O
 * runtime has already decoded the program's bytes, as UTF-8.
 *
 * Descriptors pass between threads, so workers must be started with `trackUnmanagedFds: false`.
 */

import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { FileError, type Files, type FileScope, type FileStatus, type OpenMode } from '../host.js';
import { onDisk, textOfPath } from './file-names.js';
import { makeFolder } from './folders.js';
import { checkReplaceable, readAtMost, replaceFile } from './whole-files.js';

/** The C library's words, which programs see through IOMSG. */
const STRERROR: Record<string, string> = {
  EACCES: 'Permission denied',
  EBADF: 'Bad file descriptor',
  EEXIST: 'File exists',
  EFBIG: 'File too large',
  EINVAL: 'Invalid argument',
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  EMFILE: 'Too many open files',
  ENAMETOOLONG: 'File name too long',
  ENOENT: 'No such file or directory',
  ENOSPC: 'No space left on device',
  ENOTDIR: 'Not a directory',
  EPERM: 'Operation not permitted',
  EPIPE: 'Broken pipe',
  EROFS: 'Read-only file system',
  ESPIPE: 'Illegal seek',
};

const MAX_LINKS = 40;

function failure(code: string): FileError {
  return new FileError(code, STRERROR[code] ?? code);
}

function attempt<T>(operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof FileError || code === undefined) throw error;
    // Node's own codes are for arguments that it refuses, such as a name with a NUL in it.
    throw failure(code.startsWith('ERR_') ? 'EINVAL' : code);
  }
}

function linkTarget(file: string): string | undefined {
  try {
    return textOfPath(fs.readlinkSync(onDisk(file), 'buffer'));
  } catch {
    return undefined;
  }
}

/**
 * Follows links as the kernel does. Unlike `realpath`, it allows what does not exist yet. Deleting
 * and exclusive creation act on a link itself, and so do not follow one that ends the name.
 */
function physicalPath(store: Store, start: string, name: string, followsLast = true): string {
  let resolved = start;
  const pending: string[] = [];
  const follow = (target: string): void => {
    const { root } = path.parse(target);
    if (root !== '') resolved = root;
    pending.unshift(...target.slice(root.length).split(path.sep === '/' ? '/' : /[\\/]/));
  };
  follow(name);
  let links = 0;
  for (let part = pending.shift(); part !== undefined; part = pending.shift()) {
    const next = path.join(resolved, part);
    const isLast = pending.length === 0;
    // Only a folder may be named so, which the kernel checks if the separator stays.
    if (isLast && (part === '' || part === '.')) return path.join(resolved, path.sep);
    const target = isLast && !followsLast ? undefined : store.linkTarget(next);
    if (target === undefined) resolved = next;
    else if (++links > MAX_LINKS) throw failure('ELOOP');
    else follow(target);
  }
  return resolved;
}

function statusOf(file: string): FileStatus | undefined {
  try {
    const stats = fs.statSync(onDisk(file), { bigint: true });
    const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'directory' : 'other';
    return { size: Number(stats.size), kind, identity: `${stats.dev}:${stats.ino}` };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}

function openFile(file: string, mode: OpenMode): number {
  const { O_RDWR, O_WRONLY, O_RDONLY, O_CREAT, O_EXCL, O_TRUNC } = fs.constants;
  const access = mode.write ? (mode.read ? O_RDWR : O_WRONLY) : O_RDONLY;
  const create = { never: 0, maybe: O_CREAT, new: O_CREAT | O_EXCL }[mode.create];
  return fs.openSync(onDisk(file), access | create | (mode.truncate ? O_TRUNC : 0), 0o666);
}

/** The operations that go by name, on absolute paths. */
interface Store {
  linkTarget(file: string): string | undefined;
  readFile(file: string, most: number): Uint8Array;
  status(file: string): FileStatus | undefined;
  open(file: string, mode: OpenMode): number;
  remove(file: string): void;
}

const REAL_STORE: Store = {
  linkTarget,
  readFile: readAtMost,
  status: statusOf,
  open: openFile,
  remove: (file) => fs.unlinkSync(onDisk(file)),
};

/**
 * `files/` mirrors each path that the run has changed, and `hidden/` has an empty marker for each
 * real file that it has deleted. Nothing is kept in memory, so all threads see the same.
 */
function overlayStore(folder: string): Store {
  const mirror = (tree: string, file: string): string =>
    path.join(folder, tree, file.replace(/^(\w):/, '$1'));
  const prepared = (file: string): string => {
    makeFolder(path.dirname(file));
    return file;
  };
  const visible = (file: string): string => {
    const copy = mirror('files', file);
    const changed =
      statusOf(copy)?.kind === 'file' || statusOf(mirror('hidden', file))?.kind === 'file';
    return changed ? copy : file;
  };
  const visibleLink = (file: string): string | undefined => {
    const target = linkTarget(file);
    return target !== undefined && visible(file) === file ? target : undefined;
  };
  return {
    linkTarget: visibleLink,
    readFile: (file, most) => readAtMost(visible(file), most),
    status(file) {
      const status = statusOf(visible(file));
      return status && { ...status, identity: file };
    },
    open(file, mode) {
      if (mode.create === 'new' && visibleLink(file) !== undefined) throw failure('EEXIST');
      const source = visible(file);
      const kind = statusOf(source)?.kind;
      const changes = kind === undefined ? mode.create !== 'never' : mode.write || mode.truncate;
      if (!changes || (kind !== undefined && kind !== 'file')) return openFile(source, mode);
      if (kind === 'file' && mode.create === 'new') throw failure('EEXIST');
      // What the real file or its folder would refuse, the overlay refuses too.
      fs.accessSync(
        onDisk(kind === 'file' ? source : path.dirname(file) + path.sep),
        fs.constants.W_OK,
      );
      const copy = prepared(mirror('files', file));
      if (kind === 'file' && source !== copy && !mode.truncate) {
        fs.copyFileSync(onDisk(source), copy, fs.constants.COPYFILE_FICLONE);
      }
      return openFile(copy, { ...mode, create: 'maybe' });
    },
    remove(file) {
      if (visibleLink(file) === undefined) {
        const kind = statusOf(visible(file))?.kind;
        if (kind === undefined) throw failure('ENOENT');
        if (kind === 'directory') throw failure('EISDIR');
      }
      const isReal = linkTarget(file) !== undefined || statusOf(file) !== undefined;
      if (isReal) fs.writeFileSync(prepared(mirror('hidden', file)), '');
      fs.rmSync(mirror('files', file), { force: true });
    },
  };
}

function openScratch(parent: string): number {
  const folder = fs.mkdtempSync(path.join(parent, 'ompf-'));
  try {
    return fs.openSync(path.join(folder, 'scratch'), 'w+', 0o600);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

export function nodeFiles({ cwd, sandbox, overlay }: FileScope): Files {
  const store = overlay === undefined ? REAL_STORE : overlayStore(path.resolve(cwd, overlay));
  const home = (): string => physicalPath(REAL_STORE, '', path.resolve(cwd));

  function locate(name: string, followsLast = true): string {
    if (name === '') throw failure('ENOENT');
    if (sandbox === undefined && overlay === undefined) {
      return path.isAbsolute(name) ? name : cwd + path.sep + name;
    }
    const file = physicalPath(store, home(), name, followsLast);
    if (sandbox !== undefined) {
      const route = path.relative(physicalPath(REAL_STORE, home(), sandbox), file);
      if (route.split(path.sep)[0] === '..' || path.isAbsolute(route)) {
        throw new FileError('EACCES', 'Permission denied (outside the sandbox)');
      }
    }
    return file;
  }

  return {
    readFile: (name, most = Infinity) => attempt(() => store.readFile(locate(name), most)),
    status: (name) => (name === '' ? undefined : attempt(() => store.status(locate(name)))),
    open: (name, mode) => attempt(() => store.open(locate(name, mode.create !== 'new'), mode)),
    remove: (name) => attempt(() => store.remove(locate(name, false))),
    replacer(name) {
      if (overlay !== undefined) throw failure('EROFS');
      const file = attempt(() => locate(name));
      attempt(() => checkReplaceable(file));
      return (pieces) => attempt(() => replaceFile(file, pieces));
    },
    openScratch: () => attempt(() => openScratch(overlay ?? tmpdir())),
    size: (descriptor) => attempt(() => fs.fstatSync(descriptor).size),
    read: (descriptor, into, position) =>
      attempt(() => fs.readSync(descriptor, into, 0, into.length, position)),
    write: (descriptor, bytes, position) =>
      attempt(() => {
        for (let done = 0; done < bytes.length;) {
          const at = position === null ? null : position + done;
          done += fs.writeSync(descriptor, bytes, done, bytes.length - done, at);
        }
      }),
    truncate: (descriptor, size) => attempt(() => fs.ftruncateSync(descriptor, size)),
    close: (descriptor) => attempt(() => fs.closeSync(descriptor)),
  };
}

/** From what the caller named to source files: paths, folders, globs and `@list`. */

import { UsageError } from '../diagnostics/exit-codes.js';
import { FileError, type Files, type Host } from '../host/host.js';
import { fileScope, type ProgramOptions } from '../options/options.js';
import { displayText, splitLines } from '../source/decode.js';
import { nameIncludedBy, SOURCE_SUFFIX } from '../source/forms.js';
import { LIMITS, MOST_BYTES_TO_READ } from '../source/limits.js';

export class SourceFinder {
  private readonly cwd: string;
  private readonly disk: Files;

  constructor(
    options: ProgramOptions,
    private readonly host: Host,
  ) {
    this.cwd = fileScope(options, host).cwd;
    // The caller chose these files, so the sandbox does not apply to them.
    this.disk = host.files({ cwd: this.cwd });
  }

  read(file: string): Uint8Array {
    return attempt(file, () => this.disk.readFile(file, MOST_BYTES_TO_READ));
  }

  /** A name that stands for nothing else stands for itself, so that reading it says what is wrong. */
  filesOf(name: string): string[] {
    const isList = name.startsWith('@') && !this.kindOf(name);
    return isList
      ? this.listed(name.slice(1)).flatMap((path) => this.matching(path))
      : this.matching(name);
  }

  /** The files of a program. Of those in a folder, the ones that others include are left out. */
  programFilesOf(name: string): string[] {
    const files = this.filesOf(name);
    if (files.length === 1 || name.startsWith('@')) return files;
    const included = new Set(
      files
        .flatMap((file) => this.lines(file).flatMap((line) => nameIncludedBy(line) ?? []))
        .map(baseName),
    );
    return files.filter((file) => !included.has(baseName(file)));
  }

  private kindOf(path: string): string | undefined {
    try {
      return this.disk.status(path)?.kind;
    } catch (error) {
      if (error instanceof FileError) return undefined;
      throw error;
    }
  }

  private matching(name: string): string[] {
    const kind = this.kindOf(name);
    if (kind ? kind !== 'directory' : !/[*?[{]/.test(name)) return [name];
    const found = attempt(name, () => this.host.filesMatching?.(name, this.cwd) ?? []);
    const sources = found.filter((file) => SOURCE_SUFFIX.test(file));
    if (sources.length > 0) return sources;
    throw new UsageError(`${name} ${kind ? 'holds' : 'matches'} no Fortran source file`);
  }

  private lines(file: string): string[] {
    return splitLines(this.read(file), LIMITS.sourceLines).map(displayText);
  }

  /** Paths start from the working folder, as in a compiler's list, or else from the list's own. */
  private listed(list: string): string[] {
    const folder = list.slice(0, -baseName(list).length);
    const located = (path: string) =>
      [path, folder + path].find((candidate) => this.kindOf(candidate));
    const paths = this.lines(list)
      .map((line) => line.trim())
      .filter((line) => line !== '' && !line.startsWith('#'))
      .flatMap((line) => (located(line) ? [line] : (line.match(/"[^"]+"|\S+/g) ?? [])))
      .map((word) => word.replace(/^"(.*)"$/, '$1'));
    const option = paths.find((path) => path.startsWith('-') && !located(path));
    if (option)
      throw new UsageError(`${list} may list only files: give ${option} on the command line`);
    return paths.map((path) => located(path) ?? path);
  }
}

function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

function attempt<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof FileError) throw new UsageError(`cannot read ${name}: ${error.message}`);
    throw error;
  }
}

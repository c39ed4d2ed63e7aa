/** The libraries of the cases. One job parses a library's file once, for all the cases that need it. */

import { builtInLibraries, libraryFile, sourceOptionsOf } from '../compile/compile.js';
import type { Host } from '../host/host.js';
import { Archive } from '../link/archive.js';
import type { LibraryFile } from '../link/library-file.js';
import type { ProgramOptions } from '../options/options.js';
import { MOST_BYTES_TO_READ } from '../source/limits.js';
import type { TestCase } from './test-case.js';
import { readCaseFile, shown } from './disk.js';

export class Libraries {
  private readonly files = new Map<string, LibraryFile>();
  private last?: { link: TestCase['link']; key: string; archive: Archive };

  constructor(
    private readonly cwd: string,
    private readonly host: Host,
  ) {}

  /** How the case's source is read. Its sandbox, if it has one, is the suite's folder. */
  readingOptions({ options, root }: TestCase): ProgramOptions {
    const { cwd } = this;
    const includeDirs = options.includeDirs.map((folder) => shown(cwd, folder));
    return {
      ...options,
      threads: undefined,
      includeDirs,
      cwd,
      sandbox: options.sandbox ? root : undefined,
    };
  }

  archiveOf(testCase: TestCase): Archive {
    const { link } = testCase;
    const key = this.keyOf(testCase);
    if (this.last?.link !== link || this.last.key !== key) {
      const files = link.map((file) => this.fileOf(testCase, file, key));
      const archive = new Archive([
        ...files,
        ...builtInLibraries(this.readingOptions(testCase), this.host),
      ]);
      this.last = { link, key, archive };
    }
    return this.last.archive;
  }

  fileOf(testCase: TestCase, file: string, key = this.keyOf(testCase)): LibraryFile {
    const { cwd, files } = this;
    let known = files.get(key + file);
    if (!known) {
      const read = () => readCaseFile(cwd, file, MOST_BYTES_TO_READ);
      files.set(
        key + file,
        (known = libraryFile(shown(cwd, file), read, this.readingOptions(testCase), this.host)),
      );
    }
    return known;
  }

  /** The same for two cases that read a file alike. */
  private keyOf(testCase: TestCase): string {
    const options = this.readingOptions(testCase);
    return JSON.stringify([sourceOptionsOf(options, this.host), options.sandbox]);
  }
}

/** The files of one case: those that it reads, and the scratch folder of each of its runs. */

import fs from 'node:fs';
import path from 'node:path';
import type { TestCase } from './test-case.js';
import { kindOf, makeFolder } from '../host/node/folders.js';
import { causeOf, readCaseFile, shown } from './disk.js';
import { Failure } from './failure.js';

/** What one run made. */
export interface RunOutputs {
  /** For each product of the case; undefined for a file that was not written. */
  contents: (Uint8Array | undefined)[];
  exitCode: number;
}

export class Workspace {
  constructor(
    readonly testCase: TestCase,
    /** The folder in which the command was typed. */
    readonly cwd: string,
    private readonly scratchRoot: string,
  ) {}

  shown(file: string): string {
    return shown(this.cwd, file);
  }

  read(file: string, most = Infinity): Uint8Array {
    return readCaseFile(this.cwd, file, most);
  }

  readIfThere(file: string): Uint8Array | undefined {
    return kindOf(file) && this.read(file);
  }

  input(): Uint8Array | undefined {
    const { input } = this.testCase;
    return input === undefined ? undefined : this.read(input);
  }

  async inEmptyFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
    const folder = fs.mkdtempSync(path.join(this.scratchRoot, 'case-'));
    try {
      return await use(folder);
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  }

  /** The folder holds copies of the data files, which a program may write to. */
  inScratch<T>(use: (folder: string) => Promise<T>): Promise<T> {
    return this.inEmptyFolder((folder) => {
      const prepare = (name: string, content?: Uint8Array) => {
        const file = path.join(folder, name);
        try {
          makeFolder(path.dirname(file));
          if (content) fs.writeFileSync(file, content);
        } catch (error) {
          throw new Failure('file', `cannot make ${name} in the scratch folder: ${causeOf(error)}`);
        }
      };
      const { data, products } = this.testCase;
      for (const { from, to } of data) prepare(to, this.read(from));
      for (const { file } of products) if (file !== undefined) prepare(file);
      return use(folder);
    });
  }

  collect(folder: string, stdout: Uint8Array, exitCode: number): RunOutputs {
    const contents = this.testCase.products.map(({ file }) =>
      file === undefined ? stdout : this.readIfThere(path.join(folder, file)),
    );
    return { contents, exitCode };
  }
}

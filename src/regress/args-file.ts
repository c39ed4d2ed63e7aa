/** `NAME.args`: the options that a program needs, as words of a command line. */

import path from 'node:path';
import { UsageError } from '../diagnostics/exit-codes.js';
import { readAtMost } from '../host/node/whole-files.js';
import { optionNamedBy, optionsOfWords } from '../options/read-words.js';
import type { CaseOptions } from './api.js';
import { kindOf } from './disk.js';

const MOST_BYTES = 65_536;

/** A file that does not start with an option of ompf serves something else. `name` is for messages. */
export function optionsInFile(file: string, name: string): CaseOptions {
  if (kindOf(file) !== 'file') return {};
  const words = new TextDecoder().decode(readAtMost(file, MOST_BYTES)).match(/\S+/g);
  if (!words || !optionNamedBy(words[0])) return {};
  try {
    const { threads, sandbox, includeDirs, ...options } = optionsOfWords(words);
    if (sandbox !== undefined) throw new UsageError('--sandbox belongs in ompf.json');
    return {
      ...options,
      ...(threads && { threads: [threads] }),
      ...(includeDirs && {
        includeDirs: includeDirs.map((folder) => path.resolve(file, '..', folder)),
      }),
    };
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${name}: ${error.message}`) : error;
  }
}

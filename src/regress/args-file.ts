/** `NAME.args`: the options that a program needs, as words of a command line. */

import path from 'node:path';
import { UsageError } from '../diagnostics/exit-codes.js';
import { readAtMost } from '../host/node/whole-files.js';
import { optionNamedBy, optionsOfWords } from '../options/read-words.js';
import type { CaseOptions } from './api.js';
import { kindOf } from '../host/node/folders.js';

const MOST_BYTES = 65_536;

/** A file that does not start with an option of ompf serves something else. `name` is for messages. */
export function optionsInFile(file: string, name: string): CaseOptions {
  if (kindOf(file) !== 'file') return {};
  const words = new TextDecoder().decode(readAtMost(file, MOST_BYTES)).match(/\S+/g);
  if (!words || !optionNamedBy(words[0])) return {};
  const beside = (paths?: readonly string[]) =>
    paths?.map((given) => path.resolve(file, '..', given));
  try {
    const { threads, sandbox, includeDirs, link, ...options } = optionsOfWords(words);
    if (sandbox !== undefined) throw new UsageError('--sandbox belongs in ompf.json');
    return {
      ...options,
      ...(threads && { threads: [threads] }),
      includeDirs: beside(includeDirs),
      link: beside(link),
    };
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${name}: ${error.message}`) : error;
  }
}

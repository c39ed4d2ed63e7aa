/** One case of a suite, as plain data that a worker can be sent. */

import path from 'node:path';
import type { Code } from '../diagnostics/codes.js';
import { kindOf } from '../host/node/folders.js';
import type { CaseOptions } from './api.js';
import type { Rules } from './compare.js';
import type { Construct } from './constructs.js';

export const DEFAULT_LIMITS = { timeout: 60, maxOutput: 64 };

/** Something that a run makes, and the baseline that it is compared with. */
interface Product {
  /** A file in the scratch folder; absent for standard output. */
  file?: string;
  baseline: string;
}

/** Its paths are absolute. */
export interface TestCase {
  /** As reports show it. */
  name: string;
  /** The program's file or, for a case that `ompf.json` defines, its name as a path. */
  path: string;
  isDefined: boolean;
  /** Whether `inputs` has made it, as one of several with the same path. */
  isOneOfInputs: boolean;
  /** Of its `ompf.json`. */
  version: number;
  root: string;
  sources: string[];
  /** The files of its libraries. Cases that have the same ones share this list. */
  link: readonly string[];
  input: string | undefined;
  data: { from: string; to: string }[];
  args: string[];
  env: Record<string, string>;
  options: CaseOptions & typeof DEFAULT_LIMITS & { includeDirs: string[]; link: string[] };
  products: Product[];
  exitCode: number | undefined;
  error: Code | undefined;
  check: Code[] | undefined;
  requires: Construct[];
  forbids: Construct[];
  rules: Rules;
  skip: string | undefined;
  /** A file that INCLUDEs its source, which may then be no program. */
  includer?: string;
  /** Files that its settings name and that do not exist. */
  missing: string[];
}

/** A file that has a baseline or an expected error is meant to be a program, whatever it holds. */
export function isMeantAsProgram({ isDefined, error, path: file, products }: TestCase): boolean {
  const own = `${file.slice(0, -path.extname(file).length)}.out`.toLowerCase();
  const hasOwnBaseline = products.some(
    ({ baseline }) => baseline.toLowerCase() === own && kindOf(baseline),
  );
  return isDefined || error !== undefined || hasOwnBaseline;
}

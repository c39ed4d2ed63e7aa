/** Collects the front end's diagnostics. */

import {
  diagnostic,
  type Details,
  type Diagnostic,
  type Place,
} from '../diagnostics/diagnostic.js';
import type { Code } from '../diagnostics/codes.js';
import { LIMITS, showLimit } from './limits.js';

/** Thrown to give up on one statement. */
export class Refusal extends Error {
  readonly diagnostic: Diagnostic;

  constructor(code: Code, at: Place, message: string, details?: Details) {
    super(message);
    this.diagnostic = diagnostic(code, at, message, details);
  }
}

/** Thrown to give up on the whole source, once the reason has been reported. */
export class Abandoned extends Error {}

/** `feature` is a noun in the singular: "the WHERE statement". */
export function unsupported(at: Place, feature: string, help?: string): Refusal {
  return new Refusal('unsupported', at, `${feature} is not supported`, { help });
}

/** Stands for the errors from `at` on. */
export function tooManyErrors(at: Place): Diagnostic {
  const message = `more than ${showLimit('errors')} errors; the rest are not shown`;
  return diagnostic('limit', at, message, { help: 'correct the errors above first' });
}

export class Report {
  readonly diagnostics: Diagnostic[] = [];
  /** Counts repeats too, so that each unit that includes a faulty file is seen to be damaged. */
  errorCount = 0;
  /** Whether an error has kept whole program units from being read. */
  hasSkippedUnits = false;
  private distinctErrors = 0;
  private readonly seen = new Set<string>();

  constructor(private readonly maxErrors: number = LIMITS.errors) {}

  add(code: Code, at: Place, message: string, details?: Details): void {
    this.record(diagnostic(code, at, message, details));
  }

  record(found: Diagnostic): void {
    const isError = found.severity === 'error';
    if (isError) this.errorCount++;
    const key = `${found.file}:${found.line}:${found.column}:${found.message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    if (isError && ++this.distinctErrors > this.maxErrors) this.giveUp(tooManyErrors(found));
    this.diagnostics.push(found);
  }

  abandon(at: Place, message: string, help: string): never {
    this.giveUp(diagnostic('limit', at, message, { help }));
  }

  private giveUp(reason: Diagnostic): never {
    this.diagnostics.push(reason);
    this.hasSkippedUnits = true;
    throw new Abandoned();
  }
}

/** Collects diagnostics. A mistake abandons one statement, and analysis goes on with the next. */

import type { Code } from './codes.js';
import { diagnostic, type Details, type Diagnostic, type Place } from './diagnostic.js';

export class SourceError extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function refuse(code: Code, at: Place, message: string, details?: Details): never {
  throw new SourceError(diagnostic(code, at, message, details));
}

/** Refuses what is not Fortran. */
export function invalid(at: Place, message: string, help?: string): never {
  refuse('syntax', at, message, help === undefined ? undefined : { help });
}

/** Refuses valid Fortran that ompf lacks. `what` names it. */
export function unsupported(at: Place, what: string, help?: string): never {
  refuse('unsupported', at, `${what} is not supported`, help === undefined ? undefined : { help });
}

export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  readonly checkOnly: Diagnostic[] = [];
  /** Set while working on a unit whose declarations are incomplete, where any error may be noise. */
  muted = false;
  /** Whether there was an error, be it muted. */
  failed = false;
  private readonly seen = new Set<string>();
  private doubtful = false;

  report(code: Code, at: Place, message: string, details?: Details): void {
    this.add(diagnostic(code, at, message, details));
  }

  reportToCheck(code: Code, at: Place, message: string, details?: Details): void {
    const found = diagnostic(code, at, message, details);
    if (this.isNew(found)) this.checkOnly.push(found);
  }

  /** The current statement rests on a guess, after an error, so its own errors are not shown. */
  doubt(): void {
    this.doubtful = true;
    this.failed = true;
  }

  /** Runs `work`; if that is refused, reports why and yields undefined. */
  guard<T>(work: () => T): T | undefined {
    const outer = this.doubtful;
    this.doubtful = false;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      if (!this.doubtful) this.add(error.diagnostic);
      return undefined;
    } finally {
      this.doubtful = outer;
    }
  }

  add(found: Diagnostic): void {
    if (found.severity === 'error') this.failed = true;
    if (!this.muted && this.isNew(found)) this.diagnostics.push(found);
  }

  /** Statement functions and included files are analysed many times, and a missing procedure is one mistake. */
  private isNew({ code, file, line, column, message }: Diagnostic): boolean {
    const key = code === 'undefined-procedure' ? message : `${file}:${line}:${column}:${message}`;
    if (this.seen.has(key)) return false;
    this.seen.add(key);
    return true;
  }
}

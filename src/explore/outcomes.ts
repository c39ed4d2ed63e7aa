/** What a run came to, and when two runs came to the same. */

import type { Code } from '../diagnostics/codes.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Stream } from '../threads/terminal.js';

export interface ExploreOutcome {
  /** What the program wrote, decoded as UTF-8. */
  stdout: string;
  /** Absent if the program wrote nothing there. */
  stderr?: string;
  /** The exit status of `ompf run`. */
  exitCode: number;
  /** How many runs came to this. */
  count: number;
  /** The first seed that did, and the command that runs it again. */
  seed: number;
  replay: string;
  /** With `all`: the shortest schedule that was found to lead here, which `run` replays. */
  schedule?: string;
  /** What ended that run, if the program did not. */
  code?: Code;
  diagnostic?: Diagnostic;
}

/** One run's output. */
export class Capture {
  private readonly pieces: Record<Stream, Uint8Array[]> = { stdout: [], stderr: [] };

  write(stream: Stream, bytes: Uint8Array): void {
    this.pieces[stream].push(bytes);
  }

  text(stream: Stream): string {
    const decoder = new TextDecoder();
    const texts = this.pieces[stream].map((bytes) => decoder.decode(bytes, { stream: true }));
    return texts.join('') + decoder.decode();
  }

  /** A character for each byte, so that different bytes never give the same text. */
  exactText(stream: Stream): string {
    const decoder = new TextDecoder('utf-16le');
    return this.pieces[stream].map((bytes) => decoder.decode(new Uint16Array(bytes))).join('');
  }
}

/** Where the threads stand when these end a run is a detail of the order, not another outcome. */
const PLACELESS: readonly Code[] = ['deadlock', 'barrier-mismatch', 'timeout'];

function endingKey(diagnostic: Diagnostic | undefined): unknown[] {
  if (diagnostic === undefined) return [];
  const { code, file, line } = diagnostic;
  return PLACELESS.includes(code) ? [code] : [code, file, line];
}

interface EndedRun {
  output: Capture;
  exitCode: number;
  diagnostic: Diagnostic | undefined;
}

/** The same for two runs with one outcome. */
export function keyOf({ output, exitCode, diagnostic }: EndedRun): string {
  // How far a run got in its time is the machine's doing.
  const streams =
    diagnostic?.code === 'timeout' ? [] : [output.exactText('stdout'), output.exactText('stderr')];
  return JSON.stringify([exitCode, endingKey(diagnostic), streams]);
}

export class Outcomes {
  runs = 0;
  private readonly outcomes = new Map<string, ExploreOutcome>();

  get size(): number {
    return this.outcomes.size;
  }

  add(run: EndedRun, { seed, replay }: Pick<ExploreOutcome, 'seed' | 'replay'>): ExploreOutcome {
    const { output, exitCode, diagnostic } = run;
    const key = keyOf(run);
    let outcome = this.outcomes.get(key);
    if (outcome === undefined) {
      const stderr = output.text('stderr');
      outcome = {
        stdout: output.text('stdout'),
        ...(stderr !== '' && { stderr }),
        exitCode,
        count: 0,
        seed,
        replay,
        ...(diagnostic && { code: diagnostic.code, diagnostic }),
      };
      this.outcomes.set(key, outcome);
    }
    this.runs++;
    outcome.count++;
    return outcome;
  }

  /** In the order in which they were found. */
  all(): ExploreOutcome[] {
    return [...this.outcomes.values()];
  }

  sorted(): ExploreOutcome[] {
    return this.all().sort((a, b) => b.count - a.count);
  }
}

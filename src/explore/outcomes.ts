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

export class Outcomes {
  runs = 0;
  private readonly outcomes = new Map<string, ExploreOutcome>();

  get size(): number {
    return this.outcomes.size;
  }

  add(
    output: Capture,
    run: Pick<ExploreOutcome, 'exitCode' | 'diagnostic' | 'seed' | 'replay'>,
  ): void {
    const { exitCode, diagnostic, seed, replay } = run;
    // How far a run got in its time is the machine's doing.
    const streams =
      diagnostic?.code === 'timeout'
        ? []
        : [output.exactText('stdout'), output.exactText('stderr')];
    const key = JSON.stringify([exitCode, endingKey(diagnostic), streams]);
    const known = this.outcomes.get(key);
    this.runs++;
    if (known !== undefined) {
      known.count++;
      return;
    }
    const stderr = output.text('stderr');
    this.outcomes.set(key, {
      stdout: output.text('stdout'),
      ...(stderr !== '' && { stderr }),
      exitCode,
      count: 1,
      seed,
      replay,
      ...(diagnostic && { code: diagnostic.code, diagnostic }),
    });
  }

  sorted(): ExploreOutcome[] {
    return [...this.outcomes.values()].sort((a, b) => b.count - a.count);
  }
}

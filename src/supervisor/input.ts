/** The forms in which a caller may give standard input. */

import type { ProgramOptions } from '../options/options.js';
import type { Streams } from './streams.js';

/** A stream is not touched until the program first reads. */
export function inputReader(stdin: ProgramOptions['stdin']): Streams['read'] {
  if (typeof stdin === 'object' && !ArrayBuffer.isView(stdin)) {
    let pieces: AsyncIterator<Uint8Array, undefined> | undefined;
    return async () => (await (pieces ??= stdin[Symbol.asyncIterator]()).next()).value;
  }
  const unread = [typeof stdin === 'string' ? new TextEncoder().encode(stdin) : stdin];
  return () => Promise.resolve(unread.pop());
}

/** For many runs on one input: each reader starts from the beginning, and the source is read once. */
export function repeatableInput(stdin: ProgramOptions['stdin']): () => Streams['read'] {
  const read = inputReader(stdin);
  const pieces: ReturnType<Streams['read']>[] = [];
  return () => {
    let next = 0;
    return () => (pieces[next++] ??= read());
  };
}

/** Puts into words a spin that can never see its flag. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Finding } from '../diagnostics/fault.js';
import type { UnseenWrite } from './unseen-writes.js';

export function missingFlushFinding(
  { variable, readAt, writeAt, writerFlushed, readerFlushes }: UnseenWrite,
  threads: { reader: string; writer: string },
  sites: readonly Place[],
): Finding {
  const [read, write] = [sites[readAt], sites[writeAt]];
  const writeLine = `line ${write.line}${write.file === read.file ? '' : ` of ${write.file}`}`;
  const afterWrite = `FLUSH(${variable}) after the write`;
  const inLoop = `FLUSH(${variable}) inside the loop that waits`;
  const [lack, remedy] = writerFlushed
    ? ['the reader lacks', inLoop]
    : readerFlushes
      ? ['the writer lacks', afterWrite]
      : ['both the writer and the reader lack', `${afterWrite}, and ${inLoop}`];
  return {
    code: 'missing-flush',
    message:
      `thread ${threads.reader} spins on ${variable} at line ${read.line}, and never sees what ` +
      `thread ${threads.writer} wrote at ${writeLine}: ${lack} a FLUSH of ${variable}`,
    at: readAt,
    label: `thread ${threads.reader} keeps reading the old value`,
    related: [
      {
        at: writeAt,
        message: `thread ${threads.writer} wrote ${variable} here, and ${writerFlushed ? 'flushed it' : 'has not flushed it'}`,
      },
    ],
    help: `put ${remedy}`,
  };
}

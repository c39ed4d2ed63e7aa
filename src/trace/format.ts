/** The kinds of trace file. */

import { UsageError } from '../diagnostics/exit-codes.js';

export interface TraceTarget {
  path: string;
  format: 'html' | 'json';
}

export function traceTarget(path: string): TraceTarget {
  if (/\.html$/i.test(path)) return { path, format: 'html' };
  if (/\.json$/i.test(path)) return { path, format: 'json' };
  throw new UsageError(`the trace ${path} must end in .html (a page) or .json (for Perfetto)`);
}

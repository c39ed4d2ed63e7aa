/** From the sites of the Program back to places in the source. */

import { diagnostic, related, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Finding } from '../diagnostics/fault.js';
import type { Site } from '../program/program.js';
import type { Runnable } from './compile.js';

export function locateFinding(finding: Finding, { sites }: Runnable): Diagnostic {
  const { code, message, at = 0, label, related: others = [], help } = finding;
  return diagnostic(code, sites[at], message, {
    ...(label && { label }),
    ...(others.length > 0 && {
      related: others.map((other) => related(sites[other.at], other.message)),
    }),
    ...(help && { help }),
  });
}

/** The name of the program unit whose text holds a site, unless that text was included. */
export function unitAt({ program, sites }: Runnable, at: Site): string | undefined {
  const { file, line } = sites[at];
  let nearest: { name: string; line: number } | undefined;
  for (const { name, kind, at: header } of program.procedures) {
    const start = sites[header];
    const above = kind !== 'adapter' && start.file === file && start.line <= line;
    if (above && start.line > (nearest?.line ?? 0)) nearest = { name, line: start.line };
  }
  return nearest?.name;
}

/** The setting of `ompf.json` that would mend a failure, where the failure points to one. */

import fs from 'node:fs';
import path from 'node:path';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { ownEffectsOf } from '../analysis/effects.js';
import type { Program } from '../program/program.js';
import type { TestCase } from './test-case.js';
import type { Printed, Rules } from './compare.js';
import { CONFIG_NAME } from './config.js';
import { ROUNDING, toleranceFor } from './last-digits.js';

function give(setting: string): string {
  return `give the case ${setting} in ${CONFIG_NAME}`;
}

export function adviceOnExitCode(exitCode: number): string {
  return `if that is right, ${give(`"exitCode": ${exitCode}`)}`;
}

/** For what works in a program's own folder, and not in a suite until it is told. */
export function adviceOnDiagnostic(
  { code, message }: Diagnostic,
  { sources, data, input }: TestCase,
): string | undefined {
  if (code === 'undefined-procedure') {
    return `if another file belongs to this program, name it under "link" in ${CONFIG_NAME}`;
  }
  if (code !== 'io' || !/^end of file|no such file/i.test(message)) return undefined;
  const folder = path.dirname(sources[0]);
  if (message.includes('standard input')) {
    const usual = `${path.parse(sources[0]).name}.in`;
    return input ? undefined : `put the input in ${usual}, or ${give('an "input"')}`;
  }
  const file = /file '(.+?)'/.exec(message)?.[1];
  if (file === undefined || data.some(({ to }) => to === path.normalize(file))) return undefined;
  if (path.isAbsolute(file)) return undefined;
  const item = fs.existsSync(path.join(folder, file)) ? file : { from: '...', to: file };
  return `a case runs in an empty folder: ${give(`"data": ${JSON.stringify(item)}`)}`;
}

function readsClock({ procedures }: Program): boolean {
  return procedures.some((procedure) => ownEffectsOf(procedure).states.has('clock'));
}

/** `matches` says whether the outputs would be the same with these rules added. */
export function adviceOnDifference(
  program: Program | undefined,
  matches: (rules: Rules) => boolean,
  differing: readonly [Printed, Printed][] | undefined,
): string | undefined {
  if (matches({ anyOrder: true })) {
    return `only the order of the lines differs: if any will do, ${give('"anyOrder": true')}`;
  }
  const tolerance = [{ relative: ROUNDING }, differing && toleranceFor(differing)].find(
    (candidate) => candidate && matches({ tolerance: candidate }),
  );
  // With threads, a count that is a little off is more often a lost update.
  const mayBeRace =
    tolerance?.integers && program?.procedures.some(({ kind }) => kind === 'region');
  if (tolerance && !mayBeRace) {
    const what = tolerance.integers
      ? ', of integers too, as when rounding moves a count of steps'
      : '';
    return `only last digits or blanks differ${what}: if they may, ${give(`"tolerance": ${JSON.stringify(tolerance)}`)}`;
  }
  if (program && readsClock(program)) {
    return `the program reads the clock: for lines that show it, ${give('"ignoreLines"')}`;
  }
  return undefined;
}

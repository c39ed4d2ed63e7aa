/** What the tests of `check` share. */

import fs from 'node:fs';
import path from 'node:path';
import { check } from '../../dist/index.js';
import { fortran, ROOT } from '../support/ompf.js';

export function casePath(name) {
  return path.join(ROOT, 'test/cases', `${name}.f`);
}

export function checkFile(file, options = {}) {
  return check({ files: [file], env: {}, ...options });
}

export function checkFortran(text, options = {}) {
  return check({ source: fortran(text), env: {}, ...options });
}

/** The code that a faulty program's comments expect, and the lines that they mark. */
export function expectationOf(file) {
  const marks = fs
    .readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((text, index) => {
      const [, next, code] = /expect(-next)?: ([a-z-]+)/.exec(text) ?? [];
      return code ? [{ code, line: index + (next ? 2 : 1) }] : [];
    });
  return { code: marks[0].code, lines: marks.map(({ line }) => line) };
}

/** Semicolons part the lines, @ begins a directive, and ME() is the thread number. */
export async function reportOn(text) {
  const lines = text
    .replaceAll(/; */g, '\n')
    .replaceAll('@', 'C$OMP ')
    .replaceAll('ME()', 'OMP_GET_THREAD_NUM()');
  return (await checkFortran(`INCLUDE 'omp_lib.h'\n${lines}`)).diagnostics;
}

export const loop = (body, clauses = '') =>
  `@PARALLEL DO ${clauses}; DO I = 1, 12; ${body}; END DO`;
export const region = (body, clauses = '') => `@PARALLEL ${clauses}; ${body}; @END PARALLEL`;
export const pair = (first, second) =>
  region(`IF (ME() .EQ. 0) THEN; ${first}; ELSE; ${second}; END IF`, 'NUM_THREADS(2)');

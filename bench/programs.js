// The programs that the benchmark runs: the kernels, and some that it writes to a size.

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratch } from './measure.js';

export function programsIn(folder) {
  const root = fileURLToPath(new URL(folder, import.meta.url));
  return fs
    .readdirSync(root)
    .filter((entry) => entry.endsWith('.f'))
    .map((entry) => {
      const file = path.join(root, entry);
      const expected = fs.readFileSync(file.replace(/\.f$/, '.out'), 'latin1');
      return { name: entry.slice(0, -2), file, expected };
    });
}

function written(name, statements, result) {
  const file = path.join(scratch, `${name.replaceAll(/\W+/g, '-')}.f`);
  const lines = statements.map((line) => (line.startsWith('C$') ? line : `      ${line}`));
  fs.writeFileSync(file, `${lines.join('\n')}\n`);
  return { name, file, expected: `${result}\n` };
}

export function tenLines() {
  const statements = [
    'PROGRAM TEN',
    'INTEGER I, TOTAL',
    'TOTAL = 0',
    'C$OMP PARALLEL DO REDUCTION(+:TOTAL)',
    'DO I = 1, 100',
    '  TOTAL = TOTAL + I',
    'END DO',
    'C$OMP END PARALLEL DO',
    "PRINT '(I0)', TOTAL",
    'END',
  ];
  return written('ten lines', statements, 5050);
}

/** Every thread adds to a counter of its own, and then waits for the others. */
export function manyBarriers(barriers) {
  const statements = [
    'C$OMP PARALLEL PRIVATE(I, K) REDUCTION(MAX:N)',
    'K = 0',
    `DO I = 1, ${barriers}`,
    '  K = K + 1',
    'C$OMP BARRIER',
    'END DO',
    'N = K',
    'C$OMP END PARALLEL',
    "PRINT '(I0)', N",
    'END',
  ];
  return written(`${barriers} barriers`, ['N = 0', ...statements], barriers);
}

/** Subroutines of 49 lines, each of which the main program calls once. */
export function manyLines(lines) {
  const units = Array.from({ length: lines / 50 }, (_, unit) => unit);
  const paragraph = (unit, k) => [
    `DO I = 2, ${10 + k}`,
    `  A(I) = A(I-1)*0.5D0 + B(I,${k + 1})/(${unit + 1}.0D0 + I)`,
    `  IF (A(I) .GT. ${k}.5D0 .AND. MOD(I, 3) .EQ. 1) B(I,1) = SQRT(A(I))`,
    'END DO',
    `X = MAX(X, ABS(A(${k + 1}) - ${unit}))`,
  ];
  const subroutine = (unit) => [
    `SUBROUTINE S${unit}(N)`,
    'DOUBLE PRECISION A(20), B(20,9), X',
    ...Array.from({ length: 9 }, (_, k) => paragraph(unit, k)).flat(),
    'N = N + 1',
    'END',
  ];
  const main = ['N = 0', ...units.map((unit) => `CALL S${unit}(N)`), "PRINT '(I0)', N", 'END'];
  return written(`${lines} lines`, [...main, ...units.flatMap(subroutine)], units.length);
}

/** Writes formatted records to a file, and reads them back. */
export function manyRecords(records) {
  const statements = [
    "OPEN (8, STATUS='SCRATCH')",
    `DO I = 1, ${records}`,
    "  WRITE (8, '(I8,F14.3,1X,A)') I, I/8.0D0, 'RECORD'",
    'END DO',
    'REWIND 8',
    'N = 0',
    `DO I = 1, ${records}`,
    '  READ (8, *) K, X',
    '  IF (K .EQ. I) N = N + 1',
    'END DO',
    "PRINT '(I0)', N",
    'END',
  ];
  return written(`${records} records`, statements, records);
}

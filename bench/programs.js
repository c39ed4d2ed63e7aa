// The programs that the benchmark runs: the kernels, and some that it writes to a size.

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratch } from './measure.js';

export function programsIn(folder) {
  const root = fileURLToPath(new URL(folder, import.meta.url));
  return fs
    .readdirSync(root)
    .filter((entry) => /\.f(90)?$/.test(entry))
    .map((entry) => {
      const file = path.join(root, entry);
      const { name } = path.parse(entry);
      const expected = fs.readFileSync(path.join(root, `${name}.out`), 'latin1');
      return { name, file, expected };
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

/** Each subroutine sweeps a small grid with a stencil of its own, and all are called `steps` times. */
export function manyLoops(routines, steps) {
  const [size, fields, modulus] = [24, 12, 10007];
  const range = (length) => Array.from({ length }, (_, i) => i + 1);
  const grid = `INTEGER U(${fields},0:${size + 1},${size})`;
  const nextTo = (field) => (field % fields) + 1;
  const subroutine = (unit) => [
    `SUBROUTINE S${unit}(U)`,
    grid,
    'C$OMP PARALLEL DO',
    `DO J = 1, ${size}`,
    `DO I = 1, ${size}`,
    ...range(fields).flatMap((field) => [
      `K = ${unit}*U(${field},I-1,J) + ${field}*U(${nextTo(field)},I+1,J) + J`,
      `U(${field},I,J) = MOD(U(${field},I,J) + K, ${modulus})`,
    ]),
    'END DO',
    'END DO',
    'END',
  ];
  const statements = [
    grid,
    'U = 1',
    `DO N = 1, ${steps}`,
    ...range(routines).map((unit) => `CALL S${unit}(U)`),
    'END DO',
    `PRINT '(I0)', U(1,${size},${size})`,
    'END',
    ...range(routines).flatMap(subroutine),
  ].map((line) => (line.startsWith('C$') ? `${line} PRIVATE(K)` : line));

  // No column depends on another, so the last one is all that the answer needs.
  const column = range(size + 2).map(() => Array(fields + 1).fill(1));
  for (const unit of range(steps).flatMap(() => range(routines))) {
    for (const i of range(size)) {
      for (const field of range(fields)) {
        const term = unit * column[i - 1][field] + field * column[i + 1][nextTo(field)] + size;
        column[i][field] = (column[i][field] + term) % modulus;
      }
    }
  }
  return written(`${routines} stencils`, statements, column[size][1]);
}

// Remez's exchange algorithm, for the short polynomials of single-precision functions.

const GRID = 20_000;
const ROUNDS = 6;

const evaluate = (coefficients, z) => coefficients.reduceRight((sum, c) => z * (c + sum), 0);

/** Gauss-Jordan elimination. Each row ends with its right-hand side. */
function solve(rows) {
  rows.forEach((pivot, column) => {
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[column] / pivot[column];
      pivot.forEach((value, i) => (row[i] -= factor * value));
    }
  });
  return rows.map((row, column) => row.at(-1) / row[column]);
}

/** Where `error` is largest in each stretch of (0, end] on which it keeps its sign. */
function peaks(error, end) {
  const found = [];
  for (let i = 1; i <= GRID; i++) {
    const z = (end * i) / GRID;
    const last = found.at(-1);
    if (last === undefined || error(z) * error(last) < 0) found.push(z);
    else if (Math.abs(error(z)) > Math.abs(error(last))) found[found.length - 1] = z;
  }
  return found;
}

/** The coefficients of z to z**degree that come closest to the series `taylor` on [0, end]. */
export function minimax(taylor, degree, end) {
  let points = Array.from({ length: degree + 1 }, (_, i) => (end * (i + 1)) / (degree + 1));
  let best = [];
  for (let round = 0; round < ROUNDS; round++) {
    const equations = points.map((z, i) => [
      ...Array.from({ length: degree }, (_, power) => z ** (power + 1)),
      i % 2 === 0 ? 1 : -1,
      evaluate(taylor, z),
    ]);
    best = solve(equations).slice(0, degree);
    const difference = taylor.map((c, i) => c - (best[i] ?? 0));
    points = peaks((z) => evaluate(difference, z), end);
  }
  return best;
}

// Computes the constants and tables of the math kernels, in fixed-point BigInt arithmetic.

import { minimax } from './build-math-minimax.js';

const BITS = 320n;
const ONE = 1n << BITS;

const abs = (a) => (a < 0n ? -a : a);
const times = (a, b) => (a * b) / ONE;
const over = (a, b) => (a * ONE) / b;
const ratio = (numerator, denominator) => over(BigInt(numerator), BigInt(denominator));
const fromDouble = (x) => BigInt(x * 2 ** Number(BITS));
const toDouble = (a) => Number(a) / 2 ** Number(BITS);
const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i)).flat();

/** Sums terms until they vanish. `next` gives term n from term n - 1. */
function series(first, next, weigh = (term) => term) {
  let sum = 0n;
  for (let term = first, n = 0n; term !== 0n; term = next(term, ++n)) sum += weigh(term, n);
  return sum;
}

const overOdd = (term, n) => term / (2n * n + 1n);

function sqrt(a) {
  let root = fromDouble(Math.sqrt(toDouble(a)));
  for (let i = 0; i < 4; i++) root = (root + over(a, root)) / 2n;
  return root;
}

function log(a) {
  const z = over(a - ONE, a + ONE);
  return 2n * series(z, (term) => times(times(term, z), z), overOdd);
}

const exp = (a) => series(ONE, (term, n) => times(term, a) / n);
const sin = (a) => series(a, (term, n) => -times(times(term, a), a) / (2n * n * (2n * n + 1n)));

/** Euler's series, which converges for any argument. */
function atan(a) {
  const norm = ONE + times(a, a);
  const shrink = over(times(a, a), norm);
  return series(over(a, norm), (term, n) => overOdd(times(term, shrink) * 2n * n, n));
}

/** Machin's formula, with `bits` bits after the point. */
function piTo(bits) {
  const acot = (n) => series((1n << bits) / n, (term) => -term / (n * n), overOdd);
  return 16n * acot(5n) - 4n * acot(239n);
}

const PI = piTo(BITS);
const LN2 = log(2n * ONE);
const LN10 = log(10n * ONE);

/** The multiple of 2**-places that is nearest to `a`. */
function toPlaces(a, places) {
  const shift = BITS - BigInt(places);
  return ((a + (1n << (shift - 1n))) >> shift) << shift;
}

/** Doubles that sum to `a`: one for each width in bits, then the rest. Noise counts as zero. */
function split(a, ...widths) {
  if (abs(a) < ONE >> 256n) return [...widths.map(() => 0), 0];
  if (widths.length === 0) return [toDouble(a)];
  const head = toPlaces(a, Number(BITS) - abs(a).toString(2).length + widths[0]);
  return [toDouble(head), ...split(a - head, ...widths.slice(1))];
}

function splitAtPlace(a, places) {
  const head = toPlaces(a, places);
  return [toDouble(head), toDouble(a - head)];
}

/** 2**(j/256), and the relative error of that double. */
function expRow(j) {
  const power = exp((LN2 * BigInt(j)) / 256n);
  const head = toDouble(power);
  return [head, toDouble(over(power, fromDouble(head)) - ONE)];
}

/** Just below sqrt(1/2), and such that 1 is in the middle of its row. */
const LOG_FIRST_WORD = 0x3fe6a800;

/** The heads of logarithms end at this place, so that 1074 log(2) + log(c) is exact. */
const LOG_PLACES = 42;

/** A 9-bit number c near the inverse of the row's middle, and -log(c). */
function logRow(i) {
  const view = new DataView(new ArrayBuffer(8));
  view.setInt32(0, LOG_FIRST_WORD + (i << 12) + (1 << 11));
  const [c] = split(over(ONE, fromDouble(view.getFloat64(0))), 9);
  return [c, ...splitAtPlace(-log(fromDouble(c)), LOG_PLACES)];
}

/** The inverses of the points about which glibc expands single-precision logarithms. */
const SINGLE_LOG_INVERSES = [
  1.398907162146528, 1.3403141896637998, 1.286432210124115, 1.2367150214269895, 1.1906977166711752,
  1.1479821020556429, 1.1082251448272158, 1.0711297413057381, 1.036437278977283, 1,
  0.9492859795739057, 0.8951049428609004, 0.8476821620351103, 0.8050314851692001,
  0.7664671008843108, 0.731428603316328,
];

function singleLogRow(c) {
  const logarithm = -log(fromDouble(c));
  return [c, toDouble(logarithm), toDouble(over(logarithm, LN2))];
}

/** The bits of 128/pi, which has six before the point, in groups of 24. */
function stepsPerRadianDigits(count) {
  const bits = BigInt(24 * count);
  const guarded = bits + 64n;
  const all = (128n << (guarded + bits - 6n)) / piTo(guarded);
  return rows(count, (i) => Number((all >> (bits - BigInt(24 * (i + 1)))) & 0xffffffn));
}

/**
 * The Taylor series to degree 8, about x, of the function with this value and the derivative
 * (1 + sign x**2)**(-halves/2). The coefficients of that follow from its differential equation.
 */
function taylorRow(value, x, sign, halves) {
  const norm = ONE + sign * times(x, x);
  const slopes = [over(ONE, halves === 1n ? sqrt(norm) : norm)];
  for (let n = 0n; n < 7n; n++) {
    const sum = (2n * n + halves) * times(x, slopes.at(-1));
    const earlier = (n - 1n + halves) * (slopes.at(-2) ?? 0n);
    slopes.push(over(-sign * (sum + earlier), norm) / (n + 1n));
  }
  const later = slopes.slice(1).map((slope, i) => toDouble(slope / BigInt(i + 2)));
  return [...split(value, 53), ...split(slopes[0], 26), ...later];
}

function atanRow(i) {
  const x = ratio(i, 128);
  return taylorRow(atan(x), x, 1n, 2n);
}

function asinRow(i) {
  const x = ratio(i, 128);
  return taylorRow(atan(over(x, sqrt(ONE - times(x, x)))), x, -1n, 1n);
}

function erfcRow(i) {
  const x = ratio(i, 32);
  const square = times(x, x);
  const scale = over(2n * ONE, sqrt(PI));
  const integral = series(x, (term, n) => -times(term, square) / n, overOdd);
  return [...split(ONE - times(scale, integral), 53), ...split(-over(scale, exp(square)), 53)];
}

/** A single, rounded toward zero, and the rest. */
function splitSingle(a) {
  const shift = BigInt(a.toString(2).length - 24);
  const head = (a >> shift) << shift;
  return [toDouble(head), toDouble(a - head)];
}

/** A polynomial in x**2 for cos(x) - 1 when `odd` is 0, or for sin(x)/x - 1 when it is 1. */
function shortCircular(odd, degree) {
  let term = 1;
  const taylor = rows(10, (i) => (term /= -(2 * i + 1 + odd) * (2 * i + 2 + odd)));
  return minimax(taylor, degree, toDouble(times(PI, PI) / 16n));
}

function named(prefix, values, suffixes = ['HEAD', 'REST']) {
  return Object.fromEntries(suffixes.map((suffix, i) => [`${prefix}_${suffix}`, values[i]]));
}

/** The constants by name, among them where each table starts, and all the tables in one array. */
export function computeTables() {
  const constants = {
    ...named('PI', split(PI, 53)),
    ...named('LOG_PI', split(log(PI), 53)),
    ...named('LN2', splitAtPlace(LN2, LOG_PLACES)),
    ...named('LN2_STEP', split(LN2 / 256n, 34)),
    ...named('LOG10_2', splitAtPlace(over(LN2, LN10), 41)),
    ...named('STEP', split(PI / 128n, 27, 27), ['FIRST', 'SECOND', 'THIRD']),
    ...named('STEP_FINE', split(PI / 128n, 27, 27, 27, 27).slice(2), [3, 4, 5]),
    ...named('LOG10_2_SINGLE', splitAtPlace(over(LN2, LN10), 18)),
    ...named('RIGHT_ANGLE', splitSingle(PI / 2n)),
    ...named('ATAN_HALF', splitSingle(atan(ratio(1, 2)))),
    ...named('ATAN_THREE_HALVES', splitSingle(atan(ratio(3, 2)))),
    ...named('SINE', shortCircular(1, 3), [3, 5, 7]),
    ...named('COSINE', shortCircular(0, 4), [2, 4, 6, 8]),
    LOG2_E: toDouble(over(ONE, LN2)),
    LOG10_E: toDouble(over(ONE, LN10)),
    LOG_FIRST_WORD,
  };
  const tables = {
    EXP_TABLE: rows(256, expRow),
    LOG_TABLE: rows(256, logRow),
    SINGLE_LOG_TABLE: SINGLE_LOG_INVERSES.flatMap(singleLogRow),
    SINE_TABLE: rows(256, (i) => split(sin((PI * BigInt(i)) / 128n), 26)),
    STEPS_PER_RADIAN_DIGITS: stepsPerRadianDigits(50),
    ATAN_TABLE: rows(129, atanRow),
    ASIN_TABLE: rows(65, asinRow),
    ERFC_TABLE: rows(193, erfcRow),
  };
  const entries = [];
  for (const [name, table] of Object.entries(tables)) {
    constants[name] = entries.length;
    entries.push(...table);
  }
  return { constants: { ...constants, TABLE_LENGTH: entries.length }, entries };
}

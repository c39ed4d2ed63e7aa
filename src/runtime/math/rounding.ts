/** Correctly rounded real constants. Going through a double would round a single twice. */

type RealType = 'f32' | 'f64';

const FORMATS = {
  f32: { precision: 24, leastExponent: -149 },
  f64: { precision: 53, leastExponent: -1074 },
};

/** The value of an unsigned decimal constant such as `1.5E-3`. */
export function roundDecimal(text: string, type: RealType): number {
  const double = Number(text);
  if (type === 'f64' || double === 0 || !Number.isFinite(double)) return double;
  if (Math.fround(double) === double) return double;
  const [digits, exponent = '0'] = text.split('E');
  const [whole, fraction = ''] = digits.split('.');
  const power = Number(exponent) - fraction.length;
  const scale = 10n ** BigInt(Math.abs(power));
  const significand = BigInt(whole + fraction);
  return power < 0
    ? roundRatio(significand, scale, type)
    : roundRatio(significand * scale, 1n, type);
}

export function roundInteger(value: bigint, type: RealType): number {
  if (value === 0n) return 0;
  return value < 0n ? -roundRatio(-value, 1n, type) : roundRatio(value, 1n, type);
}

/** `base ** exponent` with one rounding, as a compiler folds it. `base` is finite and not zero. */
export function roundPower(base: number, exponent: number, type: RealType): number {
  let scaled = Math.abs(base);
  let denominator = 1n;
  for (; !Number.isInteger(scaled); scaled *= 2) denominator *= 2n;
  const times = BigInt(Math.abs(exponent));
  const [top, bottom] = [BigInt(scaled) ** times, denominator ** times];
  const magnitude = exponent < 0 ? roundRatio(bottom, top, type) : roundRatio(top, bottom, type);
  return base < 0 && exponent % 2 !== 0 ? -magnitude : magnitude;
}

/** Rounds a positive ratio to the nearest real, ties to even. */
function roundRatio(numerator: bigint, denominator: bigint, type: RealType): number {
  const { precision, leastExponent } = FORMATS[type];
  const estimate = bitLength(numerator) - bitLength(denominator) - precision;
  for (let exponent = Math.max(estimate, leastExponent); ; exponent++) {
    const top = exponent < 0 ? numerator << BigInt(-exponent) : numerator;
    const bottom = exponent > 0 ? denominator << BigInt(exponent) : denominator;
    const quotient = top / bottom;
    if (bitLength(quotient) > precision) continue;
    const excess = 2n * (top % bottom) - bottom;
    const up = excess > 0n || (excess === 0n && quotient % 2n === 1n);
    const result = Number(up ? quotient + 1n : quotient) * 2 ** exponent;
    return type === 'f32' ? Math.fround(result) : result;
  }
}

function bitLength(value: bigint): number {
  return value.toString(2).length;
}

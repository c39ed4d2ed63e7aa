/**
 * Correctly rounded conversion between binary and decimal. Each direction has a quick path in
 * floating point, taken only where it is provably exact, and falls back on BigInt.
 */

import { textOf, ZERO } from './text.js';

/** How a magnitude is rounded: to the nearest with ties to even or away, or always one way. */
export type Rounding = 'nearest' | 'ties-away' | 'toward-zero' | 'away';

/** The powers of ten that a double holds exactly. */
const POWERS = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
];
const EXACT_POWER = POWERS.length - 1;
/** Any whole number of so many digits is exact in a double. */
const EXACT_DIGITS = 15;
/** The most digits that `toFixed` and `toExponential` give. */
const NATIVE_DIGITS = 100;
/** No double has a digit beyond this decimal place, or reaches this power of ten. */
const LAST_PLACE = 1100;
/** Longer whole numbers are handled in two parts of so many digits. */
const PART_DIGITS = 9;
const PART = 1e9;

function digitCount(whole: number): number {
  let count = 0;
  while (whole >= POWERS[count]) count++;
  return count;
}

function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/** Exactly what the rounded `product` of two numbers lacks, by Dekker's method. */
function productError(first: number, second: number, product: number): number {
  const firstHigh = upperHalf(first);
  const secondHigh = upperHalf(second);
  const firstLow = first - firstHigh;
  const secondLow = second - secondHigh;
  return (
    firstHigh * secondHigh -
    product +
    firstHigh * secondLow +
    firstLow * secondHigh +
    firstLow * secondLow
  );
}

const bits = new DataView(new ArrayBuffer(8));

/** `magnitude` × 10^power, exactly, as a numerator and a denominator. */
function fraction(magnitude: number, power: number): [bigint, bigint] {
  bits.setFloat64(0, magnitude);
  const biased = bits.getUint16(0) >> 4;
  const mantissa = BigInt.asUintN(52, bits.getBigUint64(0)) | (biased === 0 ? 0n : 1n << 52n);
  const twos = Math.max(biased, 1) - 1075;
  const side = (two: number, ten: number): bigint =>
    (10n ** BigInt(Math.max(ten, 0))) << BigInt(Math.max(two, 0));
  return [mantissa * side(twos, power), side(-twos, -power)];
}

/** False unless `magnitude` × 10^places may lie just halfway between two whole numbers. */
function mayTie(magnitude: number, places: number): boolean {
  return (magnitude * 2 ** (places + 1)) % 2 === 1;
}

/** The value 0.d₁d₂… × 10^exponent. Zero has no digits. */
export class Decimal {
  readonly digits = new Uint8Array(2 * LAST_PLACE);
  count = 0;
  exponent = 0;

  /** The character of a digit, with zeros on both sides of those that are stored. */
  digitAt(index: number): number {
    return index >= 0 && index < this.count ? this.digits[index] : ZERO;
  }

  /** Becomes `magnitude`, rounded to `places` after the decimal point. */
  setFixed(magnitude: number, places: number, rounding: Rounding): void {
    if (rounding === 'nearest') {
      if (this.setQuickly(magnitude, places)) return;
      if (
        places >= 0 &&
        places <= NATIVE_DIGITS &&
        magnitude < 1e21 &&
        !mayTie(magnitude, places)
      ) {
        return this.setDigits(magnitude.toFixed(places), places);
      }
    }
    this.setExactly(magnitude, places, rounding);
  }

  /** Becomes `magnitude`, rounded to `count` significant digits. */
  setSignificant(magnitude: number, count: number, rounding: Rounding): void {
    if (magnitude === 0) return this.setDigits('', 0);
    const logarithm = Math.log10(magnitude);
    const exponent = Math.floor(logarithm) + 1;
    // Beside a power of ten the logarithm may fall on the wrong side of a whole number.
    const doubtful = Math.abs(logarithm - Math.round(logarithm)) < 1e-12;
    const sure = !doubtful || magnitude === POWERS[exponent - 1];
    if (rounding === 'nearest' && sure) {
      const places = count - exponent;
      if (this.setQuickly(magnitude, places)) return;
      if (count <= NATIVE_DIGITS && !mayTie(magnitude, places)) {
        const text = magnitude.toExponential(count - 1);
        const letter = text.indexOf('e');
        return this.setDigits(text.slice(0, letter), count - 1 - Number(text.slice(letter + 1)));
      }
    }
    this.setExactly(magnitude, count - (sure ? exponent : decimalExponent(magnitude)), rounding);
  }

  /** Scales by one exact power of ten, and gives up at a tie. */
  private setQuickly(magnitude: number, places: number): boolean {
    if (Math.abs(places) > EXACT_POWER) return false;
    const scaled = places >= 0 ? magnitude * POWERS[places] : magnitude / POWERS[-places];
    // Below 2^52 halves are representable, so a rounded result is on the right side of each.
    // From there on it is a whole number, and the fraction is all in the product's error.
    const large = scaled >= 2 ** 52;
    if (large && (places < 0 || scaled >= POWERS[2 * PART_DIGITS - 1])) return false;
    const error = large ? productError(magnitude, POWERS[places], scaled) : 0;
    let high = Math.floor(scaled / PART);
    const rest = large ? error : scaled - high * PART;
    const nearest = Math.round(rest);
    if (nearest - rest === 0.5) return false;
    let low = large ? scaled - high * PART + nearest : nearest;
    const carry = Math.floor(low / PART);
    high += carry;
    low -= carry * PART;
    this.count = 0;
    if (high > 0) this.appendPart(high, digitCount(high));
    this.appendPart(low, high > 0 ? PART_DIGITS : digitCount(low));
    this.exponent = this.count === 0 ? 0 : this.count - places;
    return true;
  }

  private appendPart(part: number, length: number): void {
    let rest = part | 0;
    for (let index = this.count + length - 1; index >= this.count; index--) {
      const tens = (rest / 10) | 0;
      this.digits[index] = ZERO + rest - tens * 10;
      rest = tens;
    }
    this.count += length;
  }

  private setExactly(magnitude: number, wantedPlaces: number, rounding: Rounding): void {
    const places = Math.max(-LAST_PLACE, Math.min(wantedPlaces, LAST_PLACE));
    const [numerator, denominator] = fraction(magnitude, places);
    const whole = numerator / denominator;
    const twiceRest = 2n * (numerator - whole * denominator);
    const roundsUp = {
      nearest: twiceRest + (whole & 1n) > denominator,
      'ties-away': twiceRest >= denominator,
      'toward-zero': false,
      away: twiceRest > 0n,
    }[rounding];
    this.setDigits(String(roundsUp ? whole + 1n : whole), places);
  }

  /** Takes the digits of `text`, of which the last is at decimal place `places`. */
  private setDigits(text: string, places: number): void {
    let count = 0;
    for (let index = 0; index < text.length; index++) {
      const digit = text.charCodeAt(index);
      if (digit > ZERO || (digit === ZERO && count > 0)) this.digits[count++] = digit;
    }
    this.count = count;
    this.exponent = count === 0 ? 0 : count - places;
  }

  /** Starts a number that is read digit by digit. */
  clear(): void {
    this.count = 0;
    this.exponent = 0;
  }

  /** Adds the next digit that was read, from before or after the decimal point. */
  append(digit: number, beforePoint: boolean): void {
    if (this.count === 0 && digit === ZERO) {
      if (!beforePoint) this.exponent--;
      return;
    }
    if (beforePoint) this.exponent++;
    // So far out, all that matters is whether some digit is not zero.
    if (this.count < this.digits.length) this.digits[this.count++] = digit;
    else if (digit !== ZERO) this.digits[this.count - 1] = digit;
  }

  toDouble(): number {
    const { count } = this;
    if (count === 0) return 0;
    const power = this.exponent - count;
    if (count <= EXACT_DIGITS && Math.abs(power) <= EXACT_POWER) {
      const whole = this.wholeOf(0, count);
      return power >= 0 ? whole * POWERS[power] : whole / POWERS[-power];
    }
    if (count <= 2 * PART_DIGITS && power <= 0 && power >= -EXACT_POWER) {
      const quotient = this.dividedBy(POWERS[-power]);
      if (quotient > 0) return quotient;
    }
    return Number(`${textOf(this.digits, 0, count)}e${power}`);
  }

  private wholeOf(from: number, to: number): number {
    let whole = 0;
    for (let index = from; index < to; index++) whole = whole * 10 + (this.digits[index] - ZERO);
    return whole;
  }

  /** The digits, in two parts, over `divisor`; 0 if that is too near a tie to be sure of. */
  private dividedBy(divisor: number): number {
    const high = this.wholeOf(0, this.count - PART_DIGITS) * PART;
    const low = this.wholeOf(this.count - PART_DIGITS, this.count);
    const estimate = (high + low) / divisor;
    const product = estimate * divisor;
    const remainder = high - product + low - productError(estimate, divisor, product);
    const correction = remainder / divisor;
    const quotient = estimate + correction * (1 + 1e-9);
    return quotient === estimate + correction * (1 - 1e-9) ? quotient : 0;
  }

  /** Rounding twice goes wrong only where the double falls just between two singles. */
  toSingle(): number {
    const double = this.toDouble();
    const single = Math.fround(double);
    const near = Math.min(single, 2 ** 128);
    const far = 2 * double - near;
    if (near === double || double > 2 ** 128 || Math.fround(far) !== far) return single;
    const [numerator, denominator] = fraction(double, this.count - this.exponent);
    const written = BigInt(textOf(this.digits, 0, this.count)) * denominator;
    if (written === numerator) return single;
    return Math.fround(written > numerator ? Math.max(near, far) : Math.min(near, far));
  }
}

/** The n for which 10^(n-1) ≤ magnitude < 10^n. */
export function decimalExponent(magnitude: number): number {
  const power = Math.round(Math.log10(magnitude));
  const [numerator, denominator] = fraction(magnitude, -power);
  return numerator >= denominator ? power + 1 : power;
}

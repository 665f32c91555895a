/**
 * Powers and logarithms that give the same bits on every machine. The language leaves the rounding of `**`, `Math.pow`
 * and `Math.log` open, and Node's releases differ in it, so that one search would take two courses. These use only the
 * operations that IEEE 754 fixes. They are right to about 14 digits.
 */
import { SIGNIFICANT_DIGITS } from './decimal.js';

/** Higher powers of ten are not exact as doubles. */
const MOST_PLACES = 22;
/** After so many terms, the rest of either series is below the last bit. */
const TERMS = 16;

export const square = (number: number): number => number * number;

/** By repeated squaring, so it is exact wherever the result can be. */
function wholePower(base: number, exponent: number): number {
  if (exponent < 0) return 1 / wholePower(base, -exponent);
  let result = 1;
  for (let rest = exponent, factor = base; rest > 0; rest = Math.floor(rest / 2), factor *= factor) {
    if (rest % 2 === 1) result *= factor;
  }
  return result;
}

/** The greatest whole `exponent` for which `power(base, exponent)` is no more than a positive number. */
export function floorLogarithm(number: number, base: number): number {
  const near = Math.round(logarithm(number) / logarithm(base));
  return wholePower(base, near) > number ? near - 1 : near;
}

/** The least whole `exponent` for which `power(base, exponent)` is no less than a positive number. */
export function ceilLogarithm(number: number, base: number): number {
  const floor = floorLogarithm(number, base);
  return wholePower(base, floor) < number ? floor + 1 : floor;
}

/** The decimal places that numbers up to `largest` can all have. */
export const placesUpTo = (largest: number): number =>
  Math.min(MOST_PLACES, SIGNIFICANT_DIGITS - 1 - floorLogarithm(largest, 10));

/** The natural logarithm of a number that is 0 or more. */
export function logarithm(number: number): number {
  if (number <= 0) return -Infinity;
  if (number === Infinity) return Infinity;
  let [mantissa, doublings] = [number, 0];
  for (; mantissa > Math.SQRT2; doublings++) mantissa /= 2;
  for (; mantissa < Math.SQRT1_2; doublings--) mantissa *= 2;
  // ln m = 2 artanh((m - 1) / (m + 1)), whose series has only odd powers.
  const ratio = (mantissa - 1) / (mantissa + 1);
  let series = 0;
  for (let term = TERMS; term >= 0; term--) series = 1 / (2 * term + 1) + ratio * ratio * series;
  return doublings * Math.LN2 + 2 * ratio * series;
}

/** A base below 0 needs a whole exponent. */
export function power(base: number, exponent: number): number {
  if (Number.isInteger(exponent)) return wholePower(base, exponent);
  if (base === 0) return exponent > 0 ? 0 : Infinity;
  const natural = exponent * logarithm(base);
  const doublings = Math.round(natural / Math.LN2);
  const rest = natural - doublings * Math.LN2;
  let series = 1;
  for (let term = TERMS; term > 0; term--) series = 1 + (rest / term) * series;
  return wholePower(2, doublings) * series;
}

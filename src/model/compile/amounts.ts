/** Turns values or costs into integers whose sums are exact. */
import { type Decimal, divide, greatestCommonDivisor, multiply, type Rounding, scale, toDecimal } from '../decimal.js';
import { AMOUNT_LIMIT, type Size } from '../problem.js';

export interface Amounts {
  integers: number[];
  /** What the integer 1 is worth. */
  step: number;
  /** False if they had to be rounded. */
  exact: boolean;
}

/** The amount that is given, or else the area. */
export function amountOf(given: number | undefined, { length, width }: Size): Decimal {
  return given === undefined ? multiply(toDecimal(length), toDecimal(width)) : toDecimal(given);
}

/** Each amount may be added up `counts` times. Values round up and costs down, which keeps a bound a bound. */
export function toIntegers(amounts: Decimal[], counts: number[], rounding: Rounding): Amounts {
  const places = amounts.reduce((most, amount) => Math.max(most, amount.places), 0);
  const units = amounts.map((amount) => scale(amount, places, rounding));
  const sizes = units.map((each) => (each < 0n ? -each : each));
  const total = sizes.reduce((sum, each, index) => sum + each * BigInt(counts[index]), 0n);
  let step = greatestCommonDivisor(sizes) || 1n;
  const exact = total / step <= AMOUNT_LIMIT;
  // Half of the range is left for what rounding adds.
  if (!exact) step = divide(total, BigInt(AMOUNT_LIMIT / 2), 'up');
  return {
    integers: units.map((each) => Number(divide(each, step, rounding))),
    step: Number(`${step}e-${places}`),
    exact,
  };
}

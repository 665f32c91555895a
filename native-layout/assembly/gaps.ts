/**
 * One gap against many sizes, eight at a time: which of them fit, and promise enough? A size promises more for each side
 * of the gap that it meets flush.
 *
 * Sizes and promises are scaled to 16 bits, and rounded so that the scan may let too many through but never too few.
 */
import { NARROW_LIMIT } from './boxes';
import { carveColumn, carveRecord, Column } from './carve';
import { countPairTests, ROWS_PER_WORD } from './scans';

/** The range of the scaled promises, with their bonuses. Rounding up adds a few. */
const PROMISE_RANGE: f64 = 32_000;
const MOST_BONUSES: f64 = 3;

@unmanaged
export class Offers {
  lengths: Column<i16>;
  heights: Column<i16>;
  promises: Column<i16>;
  leastPromise: f64;
  scale: f64;
  bonus: i32;
  /** Sizes lose so many low bits. */
  shift: i32;

  /** Sets the scales, before any row. */
  begin(longest: i32, leastPromise: f64, mostPromise: f64, bonus: f64): void {
    this.shift = max(0, clz(NARROW_LIMIT) - clz(longest));
    this.leastPromise = leastPromise;
    this.scale = PROMISE_RANGE / max<f64>(1e-9, mostPromise - leastPromise + MOST_BONUSES * bonus);
    this.bonus = <i32>ceil(this.scale * bonus);
  }

  set(row: i32, length: i32, height: i32, promise: f64): void {
    this.lengths[row] = <i16>min(NARROW_LIMIT, length >> this.shift);
    this.heights[row] = <i16>min(NARROW_LIMIT, height >> this.shift);
    this.promises[row] = <i16>ceil(this.scale * (promise - this.leastPromise));
  }
}

export function carveOffers(count: i32): Offers {
  const offers = carveRecord<Offers>();
  offers.lengths = carveColumn<i16>(count + ROWS_PER_WORD);
  offers.heights = carveColumn<i16>(count + ROWS_PER_WORD);
  offers.promises = carveColumn<i16>(count + ROWS_PER_WORD);
  return offers;
}

/**
 * Lists in `rows` those of the first `count` offers that are `present` (a bit each), fit the gap, and may promise more
 * than `needed`. There is a bonus for the gap's full length, one more if that comes with the height of the far wall,
 * and one for the height of the near wall.
 */
export function allPromising(
  offers: Offers,
  present: Column<u32>,
  count: i32,
  gapLength: i32,
  gapHeight: i32,
  nearWall: i32,
  farWall: i32,
  needed: f64,
  rows: Column<i32>,
): i32 {
  const shift = offers.shift;
  const length = gapLength >> shift;
  const height = gapHeight >> shift;
  const near = nearWall >> shift;
  const far = farWall >> shift;
  const bonus = offers.bonus;
  const least = <i32>min(<f64>NARROW_LIMIT, max<f64>(-1, floor(offers.scale * (needed - offers.leastPromise)) - 1));
  countPairTests(count);
  let listed = 0;
  for (let first = 0; first < count; first += ROWS_PER_WORD) {
    let bits = present[first / ROWS_PER_WORD] & (u32.MAX_VALUE >>> max(0, first + ROWS_PER_WORD - count));
    if (ASC_FEATURE_SIMD && bits != 0) {
      let passed = 0;
      for (let lane = 0; lane < ROWS_PER_WORD; lane += 8) {
        const lengths = v128.load(offers.lengths.at(first + lane));
        const heights = v128.load(offers.heights.at(first + lane));
        // A comparison gives -1 where it holds.
        const spans = i16x8.eq(lengths, i16x8.splat(<i16>length));
        const levels = v128.and(spans, i16x8.eq(heights, i16x8.splat(<i16>far)));
        const flush = i16x8.add(i16x8.add(spans, levels), i16x8.eq(heights, i16x8.splat(<i16>near)));
        const bonuses = i16x8.mul(flush, i16x8.splat(<i16>bonus));
        const promises = i16x8.sub(v128.load(offers.promises.at(first + lane)), bonuses);
        const tooLong = i16x8.gt_s(lengths, i16x8.splat(<i16>length));
        const tooLarge = v128.or(tooLong, i16x8.gt_s(heights, i16x8.splat(<i16>height)));
        passed |= i16x8.bitmask(v128.andnot(i16x8.gt_s(promises, i16x8.splat(<i16>least)), tooLarge)) << lane;
      }
      bits &= passed;
    }
    for (; bits != 0; bits &= bits - 1) {
      const row = first + ctz(bits);
      rows[listed] = row;
      if (ASC_FEATURE_SIMD) listed++;
      else {
        const ownLength = <i32>offers.lengths[row];
        const ownHeight = <i32>offers.heights[row];
        const spans = i32(ownLength == length);
        const flush = spans + (spans & i32(ownHeight == far)) + i32(ownHeight == near);
        const promise = <i32>offers.promises[row] + flush * bonus;
        listed += i32(ownLength <= length) & i32(ownHeight <= height) & i32(promise > least);
      }
    }
  }
  return listed;
}

/**
 * The kernel's primitives: one rectangle against many. Each has a scalar twin, which the build without vector
 * instructions keeps instead. Rectangles that only touch do not meet.
 */
import { Boxes } from './boxes';
import { Column } from './carve';

/** A depth is at most 2^26, so a 32-bit lane can add up 32 of them before it is emptied. */
const ROWS_PER_SUM: i32 = 128;
/** A depth is below 2^15, so the whole sum of this many stays below 2^31. */
const NARROW_ROWS_PER_SUM: i32 = 65536;

let pairTests: i64 = 0;

export function countPairTests(count: i32): void {
  pairTests += count;
}

/** The pair tests that this thread has made since it last asked. */
export function takePairTests(): f64 {
  const count = pairTests;
  pairTests = 0;
  return <f64>count;
}

/** The sum, over all boxes, of the shortest move that would part the rectangle from that box. */
export function overlapDepth(boxes: Boxes<i32>, left: i32, bottom: i32, right: i32, top: i32): i64 {
  const count = boxes.count;
  const lefts = boxes.left;
  const bottoms = boxes.bottom;
  const rights = boxes.right;
  const tops = boxes.top;
  pairTests += count;
  if (!ASC_FEATURE_SIMD) return scalarDepth<i32>(boxes, left, bottom, right, top);
  const ownLeft = i32x4.splat(left);
  const ownBottom = i32x4.splat(bottom);
  const ownRight = i32x4.splat(right);
  const ownTop = i32x4.splat(top);
  const zero = i32x4.splat(0);
  let total = zero;
  for (let row = 0; row < count;) {
    let sum = zero;
    for (const end = min(count, row + ROWS_PER_SUM); row < end; row += 4) {
      const alongX = i32x4.min_s(
        i32x4.sub(ownRight, v128.load(lefts.at(row))),
        i32x4.sub(v128.load(rights.at(row)), ownLeft),
      );
      const alongY = i32x4.min_s(
        i32x4.sub(ownTop, v128.load(bottoms.at(row))),
        i32x4.sub(v128.load(tops.at(row)), ownBottom),
      );
      sum = i32x4.add(sum, i32x4.max_s(i32x4.min_s(alongX, alongY), zero));
    }
    total = i64x2.add(total, i64x2.add(i64x2.extend_low_i32x4_u(sum), i64x2.extend_high_i32x4_u(sum)));
  }
  return i64x2.extract_lane(total, 0) + i64x2.extract_lane(total, 1);
}

/** `overlapDepth` in 16-bit lanes, for coordinates from 0 to 32,767. */
export function narrowOverlapDepth(boxes: Boxes<i16>, left: i32, bottom: i32, right: i32, top: i32): i64 {
  const count = boxes.count;
  const lefts = boxes.left;
  const bottoms = boxes.bottom;
  const rights = boxes.right;
  const tops = boxes.top;
  pairTests += count;
  if (!ASC_FEATURE_SIMD) return scalarDepth<i16>(boxes, left, bottom, right, top);
  const ownLeft = i16x8.splat(<i16>left);
  const ownBottom = i16x8.splat(<i16>bottom);
  const ownRight = i16x8.splat(<i16>right);
  const ownTop = i16x8.splat(<i16>top);
  let total: i64 = 0;
  for (let row = 0; row < count;) {
    let sum = i32x4.splat(0);
    for (const end = min(count, row + NARROW_ROWS_PER_SUM); row < end; row += 8) {
      // A saturating difference is already 0 where the two are apart.
      const alongX = i16x8.min_s(
        i16x8.sub_sat_u(ownRight, v128.load(lefts.at(row))),
        i16x8.sub_sat_u(v128.load(rights.at(row)), ownLeft),
      );
      const alongY = i16x8.min_s(
        i16x8.sub_sat_u(ownTop, v128.load(bottoms.at(row))),
        i16x8.sub_sat_u(v128.load(tops.at(row)), ownBottom),
      );
      sum = i32x4.add(sum, i32x4.extadd_pairwise_i16x8_s(i16x8.min_s(alongX, alongY)));
    }
    sum = i32x4.add(sum, i32x4.shuffle(sum, sum, 2, 3, 0, 1));
    total += i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1);
  }
  return total;
}

function scalarDepth<T>(boxes: Boxes<T>, left: i32, bottom: i32, right: i32, top: i32): i64 {
  const lefts = boxes.left;
  const bottoms = boxes.bottom;
  const rights = boxes.right;
  const tops = boxes.top;
  let total: i64 = 0;
  for (let row = 0, count = boxes.count; row < count; row++) {
    const alongX = min(right - <i32>lefts[row], <i32>rights[row] - left);
    const alongY = min(top - <i32>bottoms[row], <i32>tops[row] - bottom);
    total += max(min(alongX, alongY), 0);
  }
  return total;
}

/** Tests of four rows at once. Each gives a bit a row. */
class Rows {
  @inline
  static meeting(boxes: Boxes<i32>, row: i32, left: i32, bottom: i32, right: i32, top: i32): i32 {
    if (ASC_FEATURE_SIMD) {
      const alongX = v128.and(
        i32x4.gt_s(i32x4.splat(right), v128.load(boxes.left.at(row))),
        i32x4.gt_s(v128.load(boxes.right.at(row)), i32x4.splat(left)),
      );
      const alongY = v128.and(
        i32x4.gt_s(i32x4.splat(top), v128.load(boxes.bottom.at(row))),
        i32x4.gt_s(v128.load(boxes.top.at(row)), i32x4.splat(bottom)),
      );
      return i32x4.bitmask(v128.and(alongX, alongY));
    }
    let bits = 0;
    for (let lane = 0; lane < 4; lane++) {
      const alongX = i32(right > boxes.left[row + lane]) & i32(boxes.right[row + lane] > left);
      const alongY = i32(top > boxes.bottom[row + lane]) & i32(boxes.top[row + lane] > bottom);
      bits |= (alongX & alongY) << lane;
    }
    return bits;
  }

  @inline
  static fitting(lengths: Column<i32>, widths: Column<i32>, row: i32, length: i32, width: i32): i32 {
    if (ASC_FEATURE_SIMD) {
      const tooLong = i32x4.gt_s(v128.load(lengths.at(row)), i32x4.splat(length));
      const tooWide = i32x4.gt_s(v128.load(widths.at(row)), i32x4.splat(width));
      return i32x4.bitmask(v128.or(tooLong, tooWide)) ^ 15;
    }
    let bits = 0;
    for (let lane = 0; lane < 4; lane++) {
      bits |= (i32(lengths[row + lane] <= length) & i32(widths[row + lane] <= width)) << lane;
    }
    return bits;
  }

  /** Appends the row of each set bit. */
  @inline
  static list(bits: i32, first: i32, rows: Column<i32>, listed: i32): i32 {
    for (; bits != 0; bits &= bits - 1) rows[listed++] = first + ctz(bits);
    return listed;
  }
}

/** Bits are gathered for this many rows before they are listed, which saves mispredicted branches. */
export const ROWS_PER_WORD: i32 = 32;

/** The first box that the rectangle meets, or -1. */
export function firstHit(boxes: Boxes<i32>, left: i32, bottom: i32, right: i32, top: i32): i32 {
  const count = boxes.count;
  for (let row = 0; row < count; row += 4) {
    const bits = Rows.meeting(boxes, row, left, bottom, right, top);
    if (bits == 0) continue;
    pairTests += min(row + 4, count);
    return row + ctz(bits);
  }
  pairTests += count;
  return -1;
}

/** Lists the boxes that the rectangle meets in `rows`, in order, and returns their number. */
export function allHits(boxes: Boxes<i32>, left: i32, bottom: i32, right: i32, top: i32, rows: Column<i32>): i32 {
  const count = boxes.count;
  pairTests += count;
  let listed = 0;
  for (let first = 0; first < count; first += ROWS_PER_WORD) {
    let bits = 0;
    for (let row = first, end = min(count, first + ROWS_PER_WORD); row < end; row += 4) {
      bits |= Rows.meeting(boxes, row, left, bottom, right, top) << (row - first);
    }
    listed = Rows.list(bits, first, rows, listed);
  }
  return listed;
}

/** The first box that contains the rectangle, or -1. */
export function firstContaining(boxes: Boxes<i32>, left: i32, bottom: i32, right: i32, top: i32): i32 {
  // On integers, `box.left <= left` is `left + 1 > box.left`: containing is meeting the rectangle turned inside out.
  return firstHit(boxes, right - 1, top - 1, left + 1, bottom + 1);
}

/**
 * Lists in `rows` the sizes that fit a space, in order, and returns their number. The columns are padded with `FAR`,
 * which is also how a size is withdrawn.
 */
export function allFitting(
  lengths: Column<i32>,
  widths: Column<i32>,
  count: i32,
  length: i32,
  width: i32,
  rows: Column<i32>,
): i32 {
  pairTests += count;
  let listed = 0;
  for (let first = 0; first < count; first += ROWS_PER_WORD) {
    let bits = 0;
    for (let row = first, end = min(count, first + ROWS_PER_WORD); row < end; row += 4) {
      bits |= Rows.fitting(lengths, widths, row, length, width) << (row - first);
    }
    listed = Rows.list(bits, first, rows, listed);
  }
  return listed;
}

/** The first size from `start` on that fits a space, or -1. */
export function firstFitting(
  lengths: Column<i32>,
  widths: Column<i32>,
  start: i32,
  count: i32,
  length: i32,
  width: i32,
): i32 {
  for (let row = start; row < count; row += 4) {
    const bits = Rows.fitting(lengths, widths, row, length, width);
    if (bits == 0) continue;
    pairTests += row + 4 - start;
    return row + ctz(bits) < count ? row + ctz(bits) : -1;
  }
  pairTests += max(0, count - start);
  return -1;
}

export const enum Direction {
  Left,
  Down,
  Right,
  Up,
}

/** How far, up to `limit`, a rectangle that meets no box can move. It may be one of the boxes itself. */
export function slide(
  boxes: Boxes<i32>,
  left: i32,
  bottom: i32,
  right: i32,
  top: i32,
  direction: Direction,
  limit: i32,
): i32 {
  if (direction == Direction.Left) return leastGap(boxes, boxes.right, left, -1, true, bottom, top, limit);
  if (direction == Direction.Down) return leastGap(boxes, boxes.top, bottom, -1, false, left, right, limit);
  if (direction == Direction.Right) return leastGap(boxes, boxes.left, right, 0, true, bottom, top, limit);
  return leastGap(boxes, boxes.bottom, top, 0, false, left, right, limit);
}

/** `flip` is -1 to negate the gap from `edge` to `facing`, else 0. The lane runs from `low` to `high`. */
function leastGap(
  boxes: Boxes<i32>,
  facing: Column<i32>,
  edge: i32,
  flip: i32,
  alongX: bool,
  low: i32,
  high: i32,
  limit: i32,
): i32 {
  const count = boxes.count;
  const lows = alongX ? boxes.bottom : boxes.left;
  const highs = alongX ? boxes.top : boxes.right;
  pairTests += count;
  // Gaps compare as unsigned numbers, so that a box behind the rectangle, or outside its lane, is very far away.
  if (ASC_FEATURE_SIMD) {
    const laneLow = i32x4.splat(low);
    const laneHigh = i32x4.splat(high);
    const flips = i32x4.splat(flip);
    const ownEdge = i32x4.splat(edge ^ flip);
    let least = i32x4.splat(limit);
    for (let row = 0; row < count; row += 4) {
      const inLane = v128.and(
        i32x4.gt_s(laneHigh, v128.load(lows.at(row))),
        i32x4.gt_s(v128.load(highs.at(row)), laneLow),
      );
      const gap = i32x4.sub(v128.xor(v128.load(facing.at(row)), flips), ownEdge);
      least = i32x4.min_u(least, v128.or(gap, v128.not(inLane)));
    }
    least = i32x4.min_u(least, i32x4.shuffle(least, least, 2, 3, 0, 1));
    return min(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1));
  }
  let least = <u32>limit;
  for (let row = 0; row < count; row++) {
    const inLane = i32(high > lows[row]) & i32(highs[row] > low);
    least = min(least, <u32>(((facing[row] ^ flip) - (edge ^ flip)) | (inLane - 1)));
  }
  return <i32>least;
}

/**
 * Lets the first `count` cells of a knapsack's table take an item on top of those of `source`: one copy, or any number
 * if the two are the same. Returns whether a cell rose.
 */
export function raiseCells(cells: Column<i32>, source: Column<i32>, count: i32, size: i32, worth: i32): bool {
  let cell = size;
  let rose = false;
  // A smaller item might read lanes that the same vector writes.
  if (ASC_FEATURE_SIMD && size >= 4) {
    const gain = i32x4.splat(worth);
    let changes = i32x4.splat(0);
    for (; cell + 4 <= count; cell += 4) {
      const held = v128.load(cells.at(cell));
      const best = i32x4.max_s(held, i32x4.add(v128.load(source.at(cell - size)), gain));
      changes = v128.or(changes, v128.xor(held, best));
      v128.store(cells.at(cell), best);
    }
    rose = v128.any_true(changes);
  }
  for (; cell < count; cell++) {
    if (source[cell - size] + worth <= cells[cell]) continue;
    cells[cell] = source[cell - size] + worth;
    rose = true;
  }
  return rose;
}

/** The lengths that rows of pieces can add up to. Cuts and corners need lie nowhere else. */
import type { Pieces } from '../model/problem.js';

/** `x` runs along the sheet's length, `y` along its width. */
export type Axis = 'x' | 'y';

/** What one copy of a piece can measure along an axis. */
export function extentsOf(pieces: Pieces, piece: number, axis: Axis): number[] {
  const [along, across] = axis === 'x' ? [pieces.length, pieces.width] : [pieces.width, pieces.length];
  return pieces.rotate[piece] ? [along[piece], across[piece]] : [along[piece]];
}

/** Word operations that `reachableSums` may spend: a few milliseconds. */
const WORK_LIMIT = 4e6;

/** No sum passes `reach`, the shift included. */
function orShifted(bits: Int32Array, shift: number, reach: number): void {
  const words = shift >>> 5;
  const rest = shift & 31;
  for (let word = reach >>> 5; word >= words; word--) {
    const carried = rest > 0 && word > words ? bits[word - words - 1] >>> (32 - rest) : 0;
    bits[word] |= (bits[word - words] << rest) | carried;
  }
}

/** Batches of 1, 2, 4… copies and a rest. Some of them add up to any count up to `copies`. */
export function binaryBatches(copies: number): number[] {
  const batches: number[] = [];
  for (let batch = 1, left = copies; left > 0; left -= batch, batch *= 2) batches.push(Math.min(batch, left));
  return batches;
}

/**
 * Every sum of piece sizes along an axis up to `limit`, ascending from 0. A piece that may turn counts with all its
 * copies in both ways, so there can be too many sums but never too few. Undefined when there are more than `most`,
 * or the grid is too fine to find them quickly.
 */
export function reachableSums(pieces: Pieces, axis: Axis, limit: number, most = Infinity): Int32Array | undefined {
  const copiesBySize = new Map<number, number>();
  for (let piece = 0; piece < pieces.count; piece++) {
    for (const size of extentsOf(pieces, piece, axis)) {
      if (size <= limit) copiesBySize.set(size, (copiesBySize.get(size) ?? 0) + pieces.max[piece]);
    }
  }
  const batches: number[] = [];
  for (const [size, copies] of copiesBySize) {
    for (const batch of binaryBatches(Math.min(copies, Math.floor(limit / size)))) batches.push(size * batch);
  }
  const words = (limit >>> 5) + 1;
  return words * batches.length <= WORK_LIMIT ? denseSums(batches, limit, most) : sparseSums(batches, limit, most);
}

function denseSums(batches: number[], limit: number, most: number): Int32Array | undefined {
  const bits = new Int32Array((limit >>> 5) + 1);
  bits[0] = 1;
  let reach = 0;
  for (const batch of batches.toSorted((a, b) => a - b))
    orShifted(bits, batch, (reach = Math.min(limit, reach + batch)));
  const room = Math.min(most, WORK_LIMIT / 8, reach + 1);
  const sums = new Int32Array(room);
  let count = 0;
  for (let word = 0; word <= reach >>> 5; word++) {
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1) {
      const sum = 32 * word + 31 - Math.clz32(rest & -rest);
      if (sum > limit) break;
      if (count >= sums.length) return undefined;
      sums[count++] = sum;
    }
  }
  return sums.slice(0, count);
}

function sparseSums(batches: number[], limit: number, most: number): Int32Array | undefined {
  let sums = new Int32Array(1);
  let merged = new Int32Array(0);
  let [size, work] = [1, 0];
  for (const [index, batch] of batches.entries()) {
    if (merged.length < 2 * size) merged = new Int32Array(4 * size);
    const count = mergeShifted(sums.subarray(0, size), batch, limit, merged);
    [sums, merged, size] = [merged, sums, count];
    work += count;
    // No later batch has fewer sums to merge.
    if (count > most || work + count * (batches.length - 1 - index) > WORK_LIMIT) return undefined;
  }
  return sums.slice(0, size);
}

/** Writes the `sums`, and each plus `shift` up to `limit`, in order and without repeats. Returns their number. */
function mergeShifted(sums: Int32Array, shift: number, limit: number, merged: Int32Array): number {
  let count = 0;
  let plain = 0;
  for (let shifted = 0; shifted < sums.length && sums[shifted] + shift <= limit; shifted++) {
    const sum = sums[shifted] + shift;
    for (; plain < sums.length && sums[plain] <= sum; plain++) if (sums[plain] < sum) merged[count++] = sums[plain];
    merged[count++] = sum;
  }
  merged.set(sums.subarray(plain), count);
  return count + sums.length - plain;
}

/** The index of the largest of the ascending `sums` that is at most `size`. */
export function floorIndex(sums: Int32Array, size: number): number {
  let low = 0;
  for (let high = sums.length - 1; low < high;) {
    const middle = (low + high + 1) >>> 1;
    if (sums[middle] <= size) low = middle;
    else high = middle - 1;
  }
  return low;
}

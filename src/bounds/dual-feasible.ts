/**
 * Dual feasible functions: other ways to measure sizes, under which whatever fits side by side still does. Apply one
 * to the lengths and one to the widths, and the new areas of the pieces on a sheet add up to no more than the sheet's
 * (Fekete and Schepers). Rounding large pieces up and small ones down often says more than the true areas do.
 */
import { spreadEvenly } from '../model/lists.js';

/**
 * Maps the integers from 0 to the capacity it was made for to integers up to 2^26. It never falls, and
 * `f(a) + f(b) <= f(a + b)`. So it also serves any smaller sheet, whose new side is `f(side)`.
 */
export type DualFeasible = (size: number) => number;

const identity: DualFeasible = (size) => size;

/** Sizes below `least` vanish, and those that leave less than `least` take everything (Martello and Toth). */
function dropSmall(capacity: number, least: number): DualFeasible {
  return (size) => (size > capacity - least ? capacity : size < least ? 0 : size);
}

/** Counts the halves of `unit` that a size holds or, if it is large, keeps out (Carlier, Clautiaux and Moukrim). */
function countUnits(capacity: number, unit: number): DualFeasible {
  const units = Math.floor(capacity / unit);
  return (size) => {
    if (2 * size === capacity) return units;
    return 2 * (2 * size < capacity ? Math.floor(size / unit) : units - Math.floor((capacity - size) / unit));
  };
}

/** Cuts the capacity into equal parts: a size that passes k of them counts k in `parts - 1` (Fekete and Schepers). */
function countParts(capacity: number, parts: number): DualFeasible {
  return (size) => {
    const whole = Math.floor((parts * size) / capacity);
    return whole * (whole * capacity === parts * size ? parts - 1 : parts);
  };
}

/** Finer parts differ too little from the identity. */
const MOST_PARTS = 12;

/**
 * At most `most` functions that suit pieces of these `sizes` on a side of `capacity`. The identity comes first, and
 * the families take turns, so any beginning of the list is a fair choice too.
 */
export function dualFeasibleFunctions(capacity: number, sizes: Iterable<number>, most: number): DualFeasible[] {
  const thresholds = new Set<number>();
  for (const size of sizes) {
    // A large size gains as soon as the threshold passes what it leaves.
    const threshold = 2 * size <= capacity ? size : capacity - size + 1;
    if (threshold > 1 && 2 * threshold <= capacity) thresholds.add(threshold);
  }
  const chosen = spreadEvenly([...thresholds].toSorted((a, b) => a - b));
  const functions = [identity];
  for (let turn = 0; functions.length < most && turn < Math.max(chosen.length, MOST_PARTS - 1); turn++) {
    if (turn + 2 <= MOST_PARTS) functions.push(countParts(capacity, turn + 2));
    if (turn < chosen.length) functions.push(dropSmall(capacity, chosen[turn]), countUnits(capacity, chosen[turn]));
  }
  return functions.slice(0, most);
}

/** Ways to weigh pieces so that no sheet holds more than a known weight. The area is the plainest. */
import { type Axis, floorIndex, reachableSums } from '../geometry/sums.js';
import { areaOf, type Defect, type Pieces, type Problem, type SheetType, type Size } from '../model/problem.js';
import type { DualFeasible } from './dual-feasible.js';

/** All numbers are integers below 2^53. */
export interface Measure {
  /** By piece. */
  weight: Float64Array;
  /** By sheet type, for one sheet. */
  capacity: Float64Array;
}

/** With more piece types nearly every length is a sum, and finding out takes too long. */
const MOST_TYPES_TO_SUM = 500;
/** So many sums lie so close that cutting back gains next to nothing. */
const MOST_SUMS = 20_000;
/** Each defect is compared with those before it. */
const MOST_DEFECTS_TO_COUNT = 100;

/** The least size that holds each of `sizes`. */
export function enclosing(sizes: readonly Size[]): Size {
  return {
    length: sizes.reduce((most, { length }) => Math.max(most, length), 0),
    width: sizes.reduce((most, { width }) => Math.max(most, width), 0),
  };
}

/** As `reachableSums`, where they are few enough to tighten a bound. */
export const fewSums = (pieces: Pieces, axis: Axis, limit: number): Int32Array | undefined =>
  pieces.count <= MOST_TYPES_TO_SUM ? reachableSums(pieces, axis, limit, MOST_SUMS) : undefined;

/** Cuts a side of up to `limit` back to what a row of pieces can add up to. */
export function reducer(pieces: Pieces, axis: Axis, limit: number): (side: number) => number {
  const sums = fewSums(pieces, axis, limit);
  return (side) => (sums ? sums[floorIndex(sums, side)] : side);
}

/** By sheet type, both sides so cut back. Without defects, any layout fits in that. */
export function reducedSizes({ pieces, sheets }: Problem): Size[] {
  const largest = enclosing(sheets);
  const [alongX, alongY] = [reducer(pieces, 'x', largest.length), reducer(pieces, 'y', largest.width)];
  return sheets.map(({ length, width }) => ({ length: alongX(length), width: alongY(width) }));
}

/** No more than the area that defects cover: where two overlap, the overlap is taken off once for each such pair. */
function spoiltArea({ length, width, defects }: SheetType, most: number): number {
  const sharedArea = (a: Defect, b: Defect): number =>
    Math.max(0, Math.min(a.right, b.right, length) - Math.max(a.left, b.left, 0)) *
    Math.max(0, Math.min(a.top, b.top, width) - Math.max(a.bottom, b.bottom, 0));
  let area = 0;
  defects.slice(0, most).forEach((defect, index) => {
    let fresh = sharedArea(defect, defect);
    for (let earlier = 0; earlier < index && fresh > 0; earlier++) fresh -= sharedArea(defect, defects[earlier]);
    area += Math.max(0, fresh);
  });
  return area;
}

export function areaMeasure({ pieces, sheets }: Problem, sizes: readonly Size[]): Measure {
  const weight = new Float64Array(pieces.count);
  for (let piece = 0; piece < pieces.count; piece++) weight[piece] = areaOf(pieces, piece);
  const mostDefects = Math.ceil(MOST_DEFECTS_TO_COUNT / Math.sqrt(sheets.length));
  const capacity = Float64Array.from(sheets, (sheet, type) =>
    Math.min(sizes[type].length * sizes[type].width, sheet.length * sheet.width - spoiltArea(sheet, mostDefects)),
  );
  return { weight, capacity };
}

/** Areas under two functions made for the `enclosing` size. A piece that may turn weighs as its lighter way. */
export function scaledMeasure(
  { pieces }: Problem,
  sizes: readonly Size[],
  alongX: DualFeasible,
  alongY: DualFeasible,
): Measure {
  const largest = enclosing(sizes);
  const weigh = (length: number, width: number): number =>
    length <= largest.length && width <= largest.width ? alongX(length) * alongY(width) : Infinity;
  const weight = new Float64Array(pieces.count);
  for (let piece = 0; piece < pieces.count; piece++) {
    const turned = pieces.rotate[piece] ? weigh(pieces.width[piece], pieces.length[piece]) : Infinity;
    weight[piece] = Math.min(weigh(pieces.length[piece], pieces.width[piece]), turned);
  }
  return { weight, capacity: Float64Array.from(sizes, ({ length, width }) => weigh(length, width)) };
}

import { Column, recordAt } from '../../../../../native-layout/assembly/carve';

/** Numbers for each defect: left, bottom, right, top, and the furthest right of it and all before it. */
export const DEFECT_FIELDS: i32 = 5;
const HIGH: i32 = 2;
const REACH: i32 = 4;

/**
 * A sheet type as the beam sees it: within its trim, and turned so that stage one cuts at coordinates of x. Sizes
 * include a kerf, as everywhere, so the blade of a cut at `c` runs from `c - kerf` to `c`. Defects have their true edges.
 */
@unmanaged
export class Board {
  /** Of a whole sheet. Where it is cut off at `end`, it costs `base + rate * end`. */
  cost: f64;
  base: f64;
  rate: f64;
  /** No more than a unit of its area costs. */
  areaCost: f64;
  /** What the guide counts a unit of its area for. */
  weight: f64;
  length: i32;
  width: i32;
  kerf: i32;
  /** By rising left edge. */
  defects: Column<i32>;
  defectCount: i32;
  isTurned: bool;
  isRoll: bool;

  /** Whether the board ends here, so that no cut is needed. */
  @inline
  isEdge(axis: i32, position: i32): bool {
    return position == select(this.width, this.length, axis) && !(this.isRoll && axis == i32(this.isTurned));
  }

  @inline
  low(defect: i32, axis: i32): i32 {
    return this.defects[DEFECT_FIELDS * defect + axis];
  }

  @inline
  high(defect: i32, axis: i32): i32 {
    return this.defects[DEFECT_FIELDS * defect + HIGH + axis];
  }

  /** The first defect, from this one on, that may matter beyond `x`. */
  @inline
  firstBeyond(defect: i32, x: i32): i32 {
    while (defect < this.defectCount && this.defects[DEFECT_FIELDS * defect + REACH] + this.kerf <= x) defect++;
    return defect;
  }

  /** A defect, from `first` on, that lies within these true edges. Else -1. */
  @inline
  defectWithin(first: i32, left: i32, bottom: i32, right: i32, top: i32): i32 {
    for (let defect = first; defect < this.defectCount && this.low(defect, 0) < right; defect++) {
      if (i32(this.high(defect, 0) > left) & i32(this.low(defect, 1) < top) & i32(this.high(defect, 1) > bottom)) {
        return defect;
      }
    }
    return -1;
  }

  /** A defect in the way of the cut at this coordinate of `axis`, across a strip from `start` to `end`. Else -1. */
  @inline
  defectOnCut(first: i32, axis: i32, position: i32, start: i32, end: i32): i32 {
    const kerf = this.kerf;
    if (this.isEdge(axis, position)) return -1;
    if (axis == 0) return this.defectWithin(first, position - kerf, start, position, end - kerf);
    return this.defectWithin(first, start, position - kerf, end - kerf, position);
  }

  /** How far, up to `end`, a strip may grow before such a cut across it meets a defect. */
  clearUpTo(first: i32, axis: i32, position: i32, start: i32, end: i32): i32 {
    for (let defect = first; (defect = this.defectOnCut(defect, axis, position, start, end)) >= 0; defect++) {
      end = this.low(defect, 1 - axis) + this.kerf;
    }
    return end;
  }
}

/** Each sheet type has two boards, the second of them turned. */
export function boardAt(boards: Board, index: i32): Board {
  return recordAt(boards, index);
}

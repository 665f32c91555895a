/** A layout's cut tree as nested strips without their waste. */
import { stripsOf } from '../model/cut-tree.js';
import type { Migrant } from '../model/migrant.js';
import type { Problem } from '../model/problem.js';
import { shapeLength } from './shapes.js';

/** A placement, which has no `strips`, or strips that follow each other along an axis. */
export interface StripTree {
  /** Its first placement in the plan. */
  first: number;
  /** By axis. */
  size: number[];
  axis: number;
  strips: StripTree[];
}

/** Of the placements from `first` up to `end`. */
export function stripTreeOf(problem: Problem, plan: Migrant, first: number, end: number): StripTree {
  if (end - first === 1) {
    const shape = 2 * plan.piece[first] + plan.rotated[first];
    const size = [0, 1].map((axis) => shapeLength(problem.pieces, shape ^ axis));
    return { first, size, axis: 0, strips: [] };
  }
  const { axis, starts } = stripsOf(plan, first, end);
  const strips = starts.slice(1).map((next, index) => stripTreeOf(problem, plan, starts[index], next));
  const size = [0, 0];
  for (const strip of strips) {
    size[axis] += strip.size[axis];
    size[axis ^ 1] = Math.max(size[axis ^ 1], strip.size[axis ^ 1]);
  }
  return { first, size, axis, strips };
}

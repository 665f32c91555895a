/** Some jobs are a few large pieces, which decide the length, and very many small ones: the *grit*. */
import { sumOf } from '../../model/lists.js';
import { areaOf, type Problem, totalArea } from '../../model/problem.js';

/** A copy is large if it has this share of the area of all. */
const LARGE = 1 / 600;
/** There is grit if the large copies have this share of the area, and the others are so many times as many. */
const LEAST_LARGE_AREA = 0.5;
const LEAST_RATIO = 10;

/** By piece: its copies if it is large, else 0. */
export function largeCopies({ pieces }: Problem): Float64Array {
  const least = LARGE * totalArea(pieces);
  return pieces.max.map((copies, piece) => (areaOf(pieces, piece) >= least ? copies : 0));
}

export function hasGrit(problem: Problem): boolean {
  const { pieces, totalCopies } = problem;
  const large = largeCopies(problem);
  const count = sumOf(large);
  return totalCopies - count >= LEAST_RATIO * count && totalArea(pieces, large) >= LEAST_LARGE_AREA * totalArea(pieces);
}

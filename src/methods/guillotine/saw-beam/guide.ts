/**
 * The guide ranks nodes by the worth of their pieces, less the area that they have used and expect to lose. A piece is
 * worth its area and a bonus for being out of the way early, while there are still others to go with it.
 */
import { LOSS_BINS } from '../../../../native-layout/generated/saw-beam.js';
import type { Random } from '../../../../native-layout/random.js';
import { power, square } from '../../../model/arithmetic.js';
import { objectiveOf } from '../../../model/objective.js';
import { areaOf, densityOf, type Problem } from '../../../model/problem.js';
import type { Remainder } from './remainder.js';

/** Fitted on glass jobs. Results change little within half or twice of each. */
export const USUAL_GUIDE = {
  /** Shares of a piece's area: for any, for being larger than the mean, and for being long beside the sheet's width. */
  size: 0.045,
  large: 0.035,
  long: 0.025,
  /** Shares of the mean area: for coming from a stack with much left, and against being among the last of one. */
  stack: 0.08,
  last: 0.07,
  /** What is lost of a gap that few pieces fit, beyond the open strips of stages 1, 2 and 3. */
  narrow1: 0.6,
  narrow2: 0.7,
  narrow3: 0.5,
  /** What is lost of any gap in the strips of stages 1 and 2, beyond what is lost of an untouched sheet. */
  open2: 0.03,
  open3: 0.08,
  /** Under objective `value`: how much a piece's value counts beyond its area, and its being owed. */
  value: 0.6,
  owed: 0.5,
};
export type Guide = Record<keyof typeof USUAL_GUIDE, number>;
export const WEIGHTS = Object.keys(USUAL_GUIDE) as (keyof Guide)[];

/** The weights that differ most from job to job vary by up to this factor, and the others by its fourth root. */
const WIDEST_VARIATION = 12;
const VOLATILE: (keyof Guide)[] = ['size', 'large', 'long', 'stack', 'value', 'owed'];
/** A gap is lost unless one of so many pieces fits it. */
const CHOICES = 5;
const STACK_POWER = 0.65;

/** More often near the usual guide than far from it. */
export function randomGuide(random: Random): Guide {
  const spread = random.fraction();
  const guide = { ...USUAL_GUIDE };
  for (const weight of WEIGHTS) {
    const exponent = spread * (2 * random.fraction() - 1);
    guide[weight] *= power(WIDEST_VARIATION, VOLATILE.includes(weight) ? exponent : exponent / 4);
  }
  return guide;
}

interface Worth {
  /** Of a copy, and of one that is owed. */
  spare: number;
  owed: number;
  /** For passing a spare copy over. */
  forfeit: number;
}

/** The value of a unit of area to the last piece that would be cut if area were all that counts, and whether all fit. */
function marginOf({ pieces, sheets }: Problem, left: Remainder, due: number[]): [density: number, allFit: boolean] {
  let room = sheets.reduce((sum, { length, width }, type) => sum + length * width * left.sheets[type], 0);
  let density = 1;
  for (const piece of due.toSorted((a, b) => densityOf(pieces, b) - densityOf(pieces, a))) {
    density = densityOf(pieces, piece) || density;
    room -= left.copies[piece] * areaOf(pieces, piece);
    if (room < 0) break;
  }
  return [density, room >= 0];
}

/** By stack, and by place in it. */
export function worthsOf(problem: Problem, left: Remainder, stacks: number[][], guide: Guide): Worth[][] {
  const { pieces, sheets } = problem;
  const { valuesPieces } = objectiveOf(problem);
  const due = stacks.flat();
  const areaLeft = (some: number[]): number =>
    some.reduce((sum, piece) => sum + left.copies[piece] * areaOf(pieces, piece), 0);
  const total = areaLeft(due);
  const mean = total / due.reduce((sum, piece) => sum + left.copies[piece], 0);
  const breadth = sheets.reduce((most, { length, width }) => Math.max(most, Math.min(length, width)), 0);
  const [margin, allFit] = valuesPieces ? marginOf(problem, left, due) : [1, false];
  return stacks.map((stack) => {
    let behind = areaLeft(stack);
    return stack.map((piece, place) => {
      const area = areaOf(pieces, piece);
      const longness = Math.min(1, Math.max(pieces.length[piece], pieces.width[piece]) / breadth);
      let bonus = area * (guide.size + guide.large * Math.sqrt(area / mean) + guide.long * square(longness));
      if (problem.saw!.rounds[piece] >= 0) {
        const height = power((behind * stacks.length) / total, STACK_POWER);
        bonus += mean * (guide.stack * height - guide.last / (stack.length - place));
      }
      behind = Math.max(0, behind - left.copies[piece] * area);
      const surplus = valuesPieces ? Math.min(1, guide.value) * (pieces.value[piece] / margin - area) : 0;
      const spare = area + bonus + surplus;
      const owed = valuesPieces ? Math.max(spare, area + bonus) + guide.owed * (area + mean) : spare;
      return { spare, owed, forfeit: Math.max(0, allFit ? spare : bonus + surplus) };
    });
  });
}

/** Fills the tables of `Pass.losses`, and returns their shift. */
export function writeLosses({ pieces }: Problem, stacks: number[][], guide: Guide, losses: Float64Array): number {
  const sides = Int32Array.from(stacks.flat(), (piece) => Math.min(pieces.length[piece], pieces.width[piece])).sort();
  const shift = 32 - Math.clz32(Math.floor(sides[sides.length - 1] / (LOSS_BINS - 1)));
  let fitting = 0;
  for (let bin = 0; bin < LOSS_BINS; bin++) {
    while (fitting < sides.length && sides[fitting] < (bin + 1) << shift) fitting++;
    const chance = power(1 - fitting / sides.length, CHOICES);
    losses[bin] = guide.narrow1 * chance;
    losses[LOSS_BINS + bin] = guide.narrow2 * chance + guide.open2;
    losses[2 * LOSS_BINS + bin] = guide.narrow3 * chance + guide.open3;
  }
  return shift;
}

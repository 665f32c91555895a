/** The strips across a roll, as the sheets of an order. */
import { shapeFits, shapeLength } from '../../../geometry/shapes.js';
import { stagesFrom } from '../../../model/cut-rules.js';
import { endOfLayout } from '../../../model/length.js';
import { Draft, type Migrant } from '../../../model/migrant.js';
import { areaOf, type Problem, type SheetType, totalArea } from '../../../model/problem.js';
import { addLayout, partOf } from '../../../search/part.js';

export interface Order {
  problem: Problem;
  /** The plan that one of the order's gives, if it gives one. */
  close(plan: Migrant): Migrant | undefined;
}

/** Sheet types in all. Half of a roll's are as thick as one piece, and the others as several of one kind. */
export const MOST_STRIP_TYPES = 32;
/** No strip is thicker than so many of the longest piece, or than makes so few strips in all. */
const MOST_MULTIPLE = 8;
const LEAST_STRIPS = 20;
const LARGEST_COST = 2 ** 30;

/** Thicknesses that rows of equal pieces fill well. */
function thicknessesFor({ pieces }: Problem, roll: SheetType, count: number): number[] {
  const shapes = [...Array(2 * pieces.count).keys()].filter((shape) => shapeFits(pieces, shape, roll));
  const lengths = [...new Set(shapes.map((shape) => shapeLength(pieces, shape)))].sort((a, b) => b - a);
  const most = Math.min(roll.length, MOST_MULTIPLE * lengths[0], totalArea(pieces) / roll.width / LEAST_STRIPS);
  const singles = Math.min(lengths.length, Math.ceil(count / 2));
  const chosen = Array.from({ length: singles }, (_, i) => lengths[Math.floor((i * lengths.length) / singles)]);
  const multiples = lengths.flatMap((length) => Array.from({ length: MOST_MULTIPLE - 1 }, (_, i) => (i + 2) * length));
  // Only the shapes that nearly fill a row will be cut from such a strip.
  const meritOf = (thickness: number): number =>
    shapes.reduce((sum, shape) => {
      const lost = (thickness % shapeLength(pieces, shape)) / thickness;
      return sum + (pieces.max[shape >> 1] * areaOf(pieces, shape >> 1)) / (lost + 0.005);
    }, 0);
  const ranked = [...new Set(multiples)]
    .filter((thickness) => thickness <= most && !chosen.includes(thickness))
    .map((thickness) => ({ thickness, merit: meritOf(thickness) }))
    .sort((a, b) => b.merit - a.merit);
  return [...chosen, ...ranked.slice(0, count - singles).map(({ thickness }) => thickness)];
}

export function orderOfStrips(whole: Problem): Order {
  const { sheets: rolls, pieces, cutRules, totalCopies } = whole;
  const strips = rolls
    .flatMap((roll, type) =>
      thicknessesFor(whole, roll, Math.floor(MOST_STRIP_TYPES / rolls.length)).map((length) => {
        return { type, length, width: roll.width, count: totalCopies, cost: length * roll.tariff!.rate, defects: [] };
      }),
    )
    .sort((a, b) => b.length * b.width - a.length * a.width);
  const unit = Math.ceil(Math.max(1, ...strips.map(({ cost }) => cost)) / LARGEST_COST);
  for (const strip of strips) strip.cost = Math.ceil(strip.cost / unit);
  const stages = stagesFrom(cutRules, 0) - 1;
  const within = { guillotine: true, stages, firstCut: stages < Infinity ? 'along' : 'any' } as const;
  return {
    problem: { ...partOf(whole, pieces.max, strips).problem, objective: 'stock', cutRules: within },
    close(plan) {
      const draft = new Draft();
      for (const [type, roll] of rolls.entries()) {
        draft.open(type);
        let left = 0;
        plan.sheet.forEach((strip, layout) => {
          if (strips[strip].type !== type) return;
          const thickness = endOfLayout(whole, plan, layout);
          for (let copy = 0; copy < plan.repeat[layout]; copy++, left += thickness)
            addLayout(draft, plan, layout, left);
        });
        if (left > roll.length) return undefined;
      }
      return draft.finish();
    },
  };
}

/** What set-ups add to a bound on the cost of sheets. `docs/stock-bounds.md` explains it. */
import { areaOf, type Pieces, type Problem, type Size, totalArea } from '../model/problem.js';
import { leastCost } from './stock.js';

/** Repeats that are looked at for one sheet type. */
const MOST_REPEATS = 64;
/** Pieces times sheet types, beyond which a plan of one layout is taken to be possible. */
const MOST_PAIRS = 5000;

/** No plan has fewer distinct layouts: one sheet of each holds a copy of every piece. */
function leastLayouts(problem: Problem): number {
  const { count } = problem.pieces;
  const one = new Float64Array(count).fill(1);
  return leastCost({
    ...problem,
    pieces: { ...problem.pieces, min: one, max: one, unlimited: new Uint8Array(count) },
    sheets: problem.sheets.map((sheet) => ({ ...sheet, cost: 1 })),
    totalCopies: count,
    requiredCopies: count,
  });
}

/**
 * No fewer sheets of one layout give at least the copies `owed` of every piece, and at most those `allowed`. It is judged
 * by area.
 */
export function leastRepeat(
  pieces: Pieces,
  owed: Float64Array,
  allowed: Float64Array,
  { length, width }: Size,
): number {
  const suits = (repeat: number): boolean => {
    let room = length * width;
    return owed.every((copies, piece) => {
      const each = Math.ceil(copies / repeat);
      room -= each * areaOf(pieces, piece);
      return each * repeat <= allowed[piece] && room >= 0;
    });
  };
  // One is taken off for the rounding of a huge area.
  const first = Math.max(1, Math.ceil(totalArea(pieces, owed) / (length * width)) - 1);
  const last = allowed.reduce((least, copies, piece) => (owed[piece] > 0 ? Math.min(least, copies) : least), Infinity);
  for (let repeat = first; repeat <= last; repeat++)
    if (repeat === first + MOST_REPEATS || suits(repeat)) return repeat;
  return Infinity;
}

/** The sheets of a plan with one layout cost no less. */
function leastCostOfOneLayout({ pieces, sheets }: Problem, allowed: Float64Array): number {
  if (pieces.count * sheets.length > MOST_PAIRS) return 0;
  return sheets.reduce((least, sheet) => {
    const repeat = leastRepeat(pieces, pieces.max, allowed, sheet);
    return repeat > sheet.count ? least : Math.min(least, repeat * sheet.cost);
  }, Infinity);
}

/** A lower bound on the whole cost, from one on the cost of the sheets. Spare copies never make those cheaper. */
export function withSetupCost(problem: Problem, sheetCost: number): number {
  if (!problem.setups?.layoutCost) return sheetCost;
  const { layoutCost, allowed } = problem.setups;
  const layouts = leastLayouts(problem);
  if (layouts > 1) return sheetCost + layouts * layoutCost;
  return layoutCost + Math.min(sheetCost + layoutCost, Math.max(sheetCost, leastCostOfOneLayout(problem, allowed)));
}

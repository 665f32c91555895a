import { costOf, countOf, type Job, mostCopies, type Piece, type Sheet, valueOf } from '../job.js';
import { DEFAULT_OBJECTIVE, type ObjectiveName } from '../objective.js';

/** Far more than the rounding error of the sums below. */
const MARGIN = 1e-9;

/** Of one unit of a roll's length. */
const areaOf = ({ length, width }: Piece | Sheet): number => (length ?? 1) * width;

const areaOfAll = (pieces: Piece[]): number =>
  pieces.reduce((sum, piece) => sum + areaOf(piece) * mostCopies(piece), 0) * (1 - MARGIN);

const leastCostByLength = (pieces: Piece[], sheets: Sheet[]): number =>
  areaOfAll(pieces) * Math.min(...sheets.map((sheet) => costOf(sheet) / areaOf(sheet)));

function leastCost(pieces: Piece[], sheets: Sheet[]): number {
  const fewest = Math.ceil(areaOfAll(pieces) / Math.max(...sheets.map(areaOf)));
  return Math.max(leastCostByLength(pieces, sheets), fewest * Math.min(...sheets.map(costOf)));
}

function mostValue(pieces: Piece[], sheets: Sheet[]): number {
  let room = sheets.reduce((sum, sheet) => sum + areaOf(sheet) * countOf(sheet), 0) * (1 + MARGIN);
  let value = 0;
  for (const piece of pieces.toSorted((a, b) => valueOf(b) / areaOf(b) - valueOf(a) / areaOf(a))) {
    const copies = Math.min(mostCopies(piece), room / areaOf(piece));
    value += copies * valueOf(piece);
    if (copies < mostCopies(piece)) break;
    room -= copies * areaOf(piece);
  }
  return value;
}

const BOUNDS: Record<ObjectiveName, typeof mostValue> = {
  value: mostValue,
  stock: leastCost,
  length: leastCostByLength,
};

/**
 * A bound by area in the job's own numbers. It stands in when sizes had to be rounded, because what is proven of the
 * rounded problem need not hold for the job.
 */
export function roughBound(job: Job, pieces: Piece[], sheets: Sheet[]): number {
  return BOUNDS[job.objective ?? DEFAULT_OBJECTIVE](pieces, sheets);
}

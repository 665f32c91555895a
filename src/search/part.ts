/** Problems that are made from some of another's copies, and the way back for their plans. */
import { sumOf } from '../model/lists.js';
import { copiesCut, copyLayout, Draft, type Migrant } from '../model/migrant.js';
import { mostWithin, type Pieces, type Problem, type SheetType } from '../model/problem.js';

export interface Part {
  problem: Problem;
  /** By piece: that of the whole. */
  origins: number[];
}

/** The problem of so many `copies` on other sheets, of which so many are `owed`. Both go by piece of the whole. */
export function partOf(whole: Problem, copies: Float64Array, sheets: SheetType[], owed = copies): Part {
  const all = whole.pieces;
  const origins = [...copies.keys()].filter((piece) => copies[piece] > 0);
  const pieces: Pieces = {
    count: origins.length,
    length: Int32Array.from(origins, (piece) => all.length[piece]),
    width: Int32Array.from(origins, (piece) => all.width[piece]),
    rotate: Uint8Array.from(origins, (piece) => all.rotate[piece]),
    value: Float64Array.from(origins, (piece) => all.value[piece]),
    min: Float64Array.from(origins, (piece) => owed[piece]),
    max: Float64Array.from(origins, (piece) => copies[piece]),
    unlimited: new Uint8Array(origins.length),
  };
  const totalCopies = sumOf(pieces.max);
  const largest = sheets.reduce((most, { length, width }) => Math.max(most, length * width), 0);
  const problem = {
    objective: whole.objective,
    cutRules: whole.cutRules,
    pieces,
    sheets,
    totalCopies,
    requiredCopies: sumOf(pieces.min),
    totalSheets: sheets.reduce((sum, { count }) => sum + Math.min(count, totalCopies), 0),
    mostPerSheet: mostWithin(pieces, largest),
  };
  return { problem, origins };
}

/** By piece: the copies that a plan leaves to be cut. */
export const copiesLeft = ({ pieces }: Problem, plan: Migrant): Float64Array =>
  copiesCut(plan, pieces.count).map((cut, piece) => pieces.max[piece] - cut);

/** Adds a layout's placements to the draft's open layout, moved by so much, and as pieces of the whole. */
export function addLayout(draft: Draft, plan: Migrant, layout: number, x = 0, y = 0, origins?: number[]): void {
  for (let i = plan.start[layout]; i < plan.start[layout + 1]; i++) {
    draft.place(origins ? origins[plan.piece[i]] : plan.piece[i], x + plan.x[i], y + plan.y[i], plan.rotated[i]);
  }
}

/** The plan with each layout cut so many times. With 0 or less, it is left out. */
export function withRepeats(plan: Migrant, repeatOf: (layout: number) => number): Migrant {
  const draft = new Draft();
  for (const layout of plan.sheet.keys()) copyLayout(draft, plan, layout, repeatOf(layout));
  return draft.finish();
}

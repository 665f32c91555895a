/**
 * Cuts an order sheet by sheet, each from strips that a knapsack fills with priced pieces (`search/filler`). Each lane
 * dives on an order of its own: all pieces, or those of a set of sheets that it takes from the plan and gives back
 * better. The layouts of all lanes and of other islands meet in one pool. A linear programme over the pool sets the
 * prices, and tells a dive which sheets to fix.
 *
 * It pays on orders with many different pieces, the more so the larger they are. Its own layouts are guillotine. It
 * takes no defects, and proves nothing.
 */
import { FEWEST_STAGES } from '../../../model/cut-rules.js';
import type { Problem } from '../../../model/problem.js';
import type { Method } from '../../method.js';
import { SheetwiseSearch } from './search.js';
import { copiesPerSheet } from './terms.js';

/** With more copies of each type, `columns` finds the few layouts that are worth repeating. */
const MOST_REPEATS = 30;
/** With fewer copies, annealing finds the best plan at once. From the second number on it cannot keep up. */
const [FEW_COPIES, MANY_COPIES] = [30, 200];
/** From so many copies on a sheet, guillotine annealing wastes several percent. */
const BUSY_SHEET = 15;
/** With more on a sheet, any method wastes next to nothing. */
const CROWD = 1500;
const LEADING_SHARE = 4;

function share(problem: Problem): number {
  const { totalCopies, pieces, sheets, cutRules } = problem;
  const perSheet = copiesPerSheet(problem);
  if (totalCopies < FEW_COPIES || totalCopies > MOST_REPEATS * pieces.count || perSheet > CROWD) return 0;
  if (totalCopies >= MANY_COPIES) return LEADING_SHARE;
  const isBusy = cutRules.guillotine && perSheet >= BUSY_SHEET;
  if (sheets.length === 1) return isBusy ? 1 : 0;
  return isBusy ? LEADING_SHARE : LEADING_SHARE / 2;
}

export const sheetwise: Method = {
  name: 'sheetwise',
  stateVersion: 5,
  randomised: true,
  forks: true,
  objectives: ['stock'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'minimumCopies', 'maximumCopies'],
  limits: {
    // A plan is offered within one step.
    copies: 50_000,
    other: ({ cutRules }) => (cutRules.stages < FEWEST_STAGES ? 'takes no fewer than two stages' : undefined),
  },
  share,
  attach: (island) => new SheetwiseSearch(island),
};

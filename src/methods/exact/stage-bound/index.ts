/**
 * The bound of the linear programme over all staged patterns. Give each piece a price: no sheet then holds more than
 * its heaviest pattern, which a table finds as if copies were all but unlimited. That is a measure, and so a bound on
 * value or cost. Round by round, the prices move towards the tightest. On one sheet, a descent then goes
 * through the plans that come near the bound, and often finds and proves the best.
 *
 * It pays with a limit on stages, on jobs too large for the exact searches. It ignores defects.
 */
import { Grid } from '../../../bounds/staged/grid.js';
import { StagedTable } from '../../../bounds/staged/table.js';
import { bindingStages } from '../../../model/cut-rules.js';
import { objectiveOf } from '../../../model/objective.js';
import { type Problem, typicalCopies } from '../../../model/problem.js';
import type { Island, Search, Ticks } from '../../../search/island.js';
import type { Limits } from '../../../search/scope.js';
import type { Method } from '../../method.js';
import { Ascent } from './ascent.js';
import { Descent } from './descent.js';

const MOST_STAGES = 5;
/** In the rows of the last stage, of 4 bytes each. Beyond the second number, a round takes many milliseconds. */
const [MOST_CELLS, FEW_CELLS] = [13_000_000, 3_000_000];
/** The exact searches settle plans of up to so many copies. */
const FEW_COPIES = 12;

function gridRefusal(problem: Problem): string | undefined {
  if (problem.cutRules.stages > MOST_STAGES) return `takes only a limit of up to ${MOST_STAGES} stages`;
  const grid = new Grid(problem);
  if (!grid.resolves) return 'takes no pieces that are so small beside the sheet';
  return grid.roomFor(grid.stages).cells > MOST_CELLS ? 'has no room for so many pieces on so fine a grid' : undefined;
}

const LIMITS: Limits = { pieceTypes: 5000, sheetTypes: 64, copiesPerSheet: 5000, other: gridRefusal };

function attach(island: Island): Search {
  const table = new StagedTable(island.arena, new Grid(island.problem));
  const descends = Descent.takes(island.problem, table.grid);
  const ascent = new Ascent(island, table, descends);
  const descent = descends ? new Descent(island, table, ascent.bestPrices) : undefined;

  function step(): Ticks {
    if (!ascent.settled) return ascent.step();
    if (descent && !descent.over) return descent.step();
    island.finish();
    return 0;
  }

  return { start: () => ascent.start(), step };
}

function share(problem: Problem): number {
  const copies = objectiveOf(problem).paysForSheets ? problem.totalCopies : typicalCopies(problem);
  if (copies <= FEW_COPIES || bindingStages(problem) === Infinity) return 0;
  const grid = new Grid(problem);
  if (grid.roomFor(grid.stages).cells > FEW_CELLS) return 0.1;
  return Descent.takes(problem, grid) ? 1 : 0.3;
}

export const stageBound: Method = {
  name: 'stage-bound',
  stateVersion: 4,
  randomised: false,
  objectives: ['value', 'stock'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: LIMITS,
  share,
  attach,
};

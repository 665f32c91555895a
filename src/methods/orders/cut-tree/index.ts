/**
 * Ruin and recreate on guillotine cut trees, over all sheets at once. A move takes a few subtrees out and puts their
 * pieces, and those still unplaced, where they fit best. A tree holds no waste, so all slack on a sheet is free to
 * gather where the next piece needs it. `search/ruin-recreate/search.ts` steers the moves.
 *
 * It pays on orders, and under objective `value` when there are several sheets or many different pieces. It works copy
 * by copy, so large quantities are for other methods. It proves nothing.
 */
import { stagesFrom } from '../../../model/cut-rules.js';
import { withCutTrees } from '../../../model/cut-tree.js';
import { objectiveOf } from '../../../model/objective.js';
import { allUnlimited, hasDefects } from '../../../model/problem.js';
import type { Geometry } from '../../../search/ruin-recreate/packer.js';
import { GoalDrivenSearch } from '../../../search/ruin-recreate/search.js';
import { isCrowded, limitsOf } from '../../../search/ruin-recreate/sizes.js';
import type { Method } from '../../method.js';
import { itemsOf, treeRules } from './items.js';

/** On one sheet, methods that build blocks win unless nearly every piece is different. */
const FEW_COPIES_PER_TYPE = 2;

const trees: Geometry = {
  // A piece comes with up to two new groups, and each item gives up to two spaces.
  itemsPerPiece: 3,
  spacesPerPiece: 4,
  spacesPerDefect: 0,
  admit: (problem, migrant) => withCutTrees(problem, migrant, treeRules(problem)),
  itemsOf,
  attach({ arena, problem }, annealer) {
    const { kernel } = arena;
    const rules = treeRules(problem);
    const packer = kernel.cutTreeCreate(annealer, problem.sheets.length);
    return {
      limit: (levels) =>
        levels.forEach((most, i) => kernel.cutTreeLimit(packer, i, Math.min(most, stagesFrom(rules, i & 1)))),
      anneal: (ticks) => kernel.cutTreeAnneal(annealer, packer, ticks),
      link: () => kernel.cutTreeLink(packer),
      unpack: (layout, numbers) => kernel.cutTreeUnpack(packer, layout, numbers),
    };
  },
};

export const cutTree: Method = {
  name: 'cut-tree',
  stateVersion: 6,
  randomised: true,
  objectives: ['value', 'stock'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: limitsOf(trees),
  share(problem) {
    const { paysForSheets } = objectiveOf(problem);
    // Under `value`, no other method goes on improving a crowded guillotine sheet.
    if (isCrowded(problem) && (paysForSheets || !problem.cutRules.guillotine)) return 0;
    if (paysForSheets || problem.totalSheets > 1) return 1;
    if (!problem.cutRules.guillotine) return 0;
    if (hasDefects(problem) || problem.totalCopies < FEW_COPIES_PER_TYPE * problem.pieces.count) return 1;
    return allUnlimited(problem) ? 0 : 0.3;
  },
  attach: (island) => new GoalDrivenSearch(island, trees),
};

/**
 * Lends the beam for saw rules to jobs of objective `length` that have none. That beam fills sheets in their order and
 * ranks by waste, which is just what a run asks for. It gets the job under rules that forbid nothing.
 *
 * It pays on runs of sheets, the more so with defects.
 */
import { firstBound } from '../../../bounds/index.js';
import { withCutTrees } from '../../../model/cut-tree.js';
import { hasRolls } from '../../../model/length.js';
import { Draft } from '../../../model/migrant.js';
import { hasDefects, type Problem, type SheetType } from '../../../model/problem.js';
import type { Island, Search } from '../../../search/island.js';
import { addLayout } from '../../../search/part.js';
import { attachReduction } from '../../../search/reduction.js';
import { offerIfWanted } from '../../../search/score.js';
import type { Method } from '../../method.js';

/** Sizes include the kerf already. A defect that is thinner than the kerf is inside out, and here takes one cell. */
function withSawSheet(sheet: SheetType): SheetType {
  const whole = { left: 0, bottom: 0, right: sheet.length, top: sheet.width };
  const defects = sheet.defects.map(({ left, bottom, right, top }) => {
    return { left: Math.min(left, right - 1), bottom: Math.min(bottom, top - 1), right, top };
  });
  return { ...sheet, saw: { whole, trimmed: whole, defects } };
}

function withSawRules(problem: Problem): Problem {
  const rounds = new Int32Array(problem.pieces.count).fill(-1);
  return {
    ...problem,
    cutRules: { ...problem.cutRules, guillotine: true },
    saw: {
      kerf: 0,
      minStrip: [],
      maxStrip: [],
      leastGap: 0,
      throughDefects: true,
      trimming: 'any',
      stacks: [],
      rounds,
    },
    sheets: problem.sheets.map(withSawSheet),
  };
}

function attach(island: Island, solver: Method): Search {
  const { problem } = island;
  const search = attachReduction(island, {
    solver,
    problem: withSawRules(problem),
    ceiling: () => firstBound(problem),
    offer(found) {
      const draft = new Draft();
      found.sheet.forEach((sheet, layout) => addLayout(draft.open(sheet, found.repeat[layout]), found, layout));
      const plan = withCutTrees(problem, draft.finish());
      if (plan) offerIfWanted(island, plan);
    },
  });
  return {
    start: () => search.start(),
    step() {
      const ticks = search.step();
      if (search.isOver()) island.finish();
      return ticks;
    },
  };
}

export const lengthSawBy = (solver: Method): Method => ({
  name: 'length-saw',
  stateVersion: 3,
  randomised: true,
  hungry: true,
  forks: true,
  objectives: ['length'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: { pieceTypes: 2000 },
  share(problem) {
    const { guillotine } = problem.cutRules;
    if (hasRolls(problem)) return guillotine && hasDefects(problem) ? 0.5 : 0;
    return guillotine ? 2 : 0.5;
  },
  attach: (island) => attach(island, solver),
});

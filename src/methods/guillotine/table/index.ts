/**
 * Dynamic programming over guillotine cuts, for pieces whose copies are unlimited. Every sheet of a type then gets the
 * same pattern, and the table's is the best. Around defects, a search of growing width picks the cuts, and the table
 * fills the clean panels between them.
 *
 * With limited copies the value is still a bound for guillotine jobs, but the pattern loses its surplus copies.
 */
import { firstAxes } from '../../../model/cut-rules.js';
import { sumOf } from '../../../model/lists.js';
import { Draft, type Migrant } from '../../../model/migrant.js';
import { allUnlimited, type Problem } from '../../../model/problem.js';
import type { Island, Search, Ticks } from '../../../search/island.js';
import type { Method } from '../../method.js';
import { SheetSolver } from './solver.js';

/** Each sheet type has tables of its own. */
const MOST_SHEET_TYPES = 8;
/** Carving a table reads every piece type, and all tables are carved in one step. */
const MOST_TYPES_IN_ALL_TABLES = 8000;
/** A panel's first value takes work that grows with the third power of its defects. */
const MOST_DEFECTS = 16;
const TICKS_PER_PLACEMENT = 300;

function attach(island: Island): Search {
  const { arena, problem } = island;
  const axes = firstAxes(problem);
  const bytes = island.allowance / problem.sheets.length / axes.length;
  const bySheet = problem.sheets.map((sheet) => axes.map((axis) => new SheetSolver(island, sheet, axis, bytes)));
  const solvers = bySheet.flat();
  const state = arena.record('turn');

  function plan(): Migrant {
    const draft = new Draft();
    const left = problem.pieces.max.slice();
    bySheet.forEach((candidates, sheet) => {
      const { count } = problem.sheets[sheet];
      const best = candidates.reduce((a, b) => (b.value > a.value ? b : a));
      if (!best.hasPattern) return;
      draft.open(sheet, count);
      best.trace((piece, x, y, rotated, cut) => {
        draft.cut(cut);
        if (left[piece] < count) return;
        left[piece] -= count;
        draft.place(piece, x, y, rotated);
      });
    });
    return draft.finish();
  }

  function step(): Ticks {
    const open = solvers.filter(({ over }) => !over);
    if (open.length === 0) return 0;
    const solver = open.find(({ hasPattern }) => !hasPattern) ?? open[state.turn++ % open.length];
    const before = solver.value;
    let ticks = solver.step();
    if (solver.value > before) {
      const migrant = plan();
      island.offer(migrant);
      island.evaluated(1);
      ticks += TICKS_PER_PLACEMENT * migrant.piece.length;
    }
    const bounds = bySheet.map(
      (each, sheet) => problem.sheets[sheet].count * Math.max(...each.map(({ bound }) => bound)),
    );
    const bound = sumOf(bounds);
    if (problem.cutRules.guillotine && bound < Infinity) island.prove(bound);
    if (solvers.every(({ over }) => over)) island.finish();
    return ticks;
  }

  return { start: () => {}, step };
}

function tooManyTypes({ pieces, sheets }: Problem): string | undefined {
  const most = Math.floor(MOST_TYPES_IN_ALL_TABLES / sheets.length);
  return pieces.count > most ? `takes at most ${most} piece types` : undefined;
}

export const table: Method = {
  name: 'table',
  stateVersion: 2,
  randomised: false,
  hungry: true,
  forks: true,
  objectives: ['value'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: { sheetTypes: MOST_SHEET_TYPES, defectsPerSheet: MOST_DEFECTS, other: tooManyTypes },
  share: (problem) => (problem.cutRules.guillotine && allUnlimited(problem) ? 1 : 0),
  attach,
};

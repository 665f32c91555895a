/**
 * Builds guillotine patterns from the bottom up: a block is a piece, or two blocks side by side. Blocks are made in
 * levels of rising area. One is dropped when its value and a bound for the rest of the sheet cannot beat the best plan,
 * and each level keeps only its most promising ones. Passes double that width until nothing that matters is turned
 * away, which proves the best plan optimal. The pass and its tables are in `search/block-pass`.
 *
 * It pays on one sheet with limited copies and up to some 50 pieces on it. It takes no defects.
 */
import { power } from '../../../model/arithmetic.js';
import { allUnlimited, type Problem } from '../../../model/problem.js';
import { BLOCK_LIMITS, catalogueOf, typicalCopies } from '../../../search/block-pass/catalogue.js';
import type { Guide } from '../../../search/block-pass/guide.js';
import { Guides } from '../../../search/block-pass/guides.js';
import { Pass } from '../../../search/block-pass/pass.js';
import type { Island, Search, Ticks } from '../../../search/island.js';
import type { Method } from '../../method.js';

/** The sheet's area in levels. Fewer compare unlike blocks; more only cost time. */
const AREA_STEPS = 64;
/** A pass takes about three times as long as the one before, so all earlier ones add only a half. */
const WIDENING = 2;
/** Prices get as much as if each pass had taken this much longer, because small tables are cheap. */
const PRICING_BONUS: Ticks = 1e7;
const MOST_CELLS = 2_000_000;

function attach(island: Island): Search {
  const { arena, problem, allowance, settings } = island;
  const catalogue = catalogueOf(problem, AREA_STEPS);
  const guides = new Guides(island, catalogue, MOST_CELLS);
  const pass = new Pass(island, catalogue, allowance - guides.bytes, Infinity);
  const state = arena.record('passing', 'ticks');
  const widthIn = (round: number): number => Number(settings.width) * power(WIDENING, round);

  function beginPass(guide: Guide): Ticks {
    state.passing = 1;
    state.ticks = 0;
    return pass.begin(guide, widthIn(guides.round));
  }

  function continuePass(guide: Guide): Ticks {
    const ticks = pass.step(guide);
    state.ticks += ticks;
    if (pass.over) {
      guide.limit(pass.bound);
      guide.sharpen(Number(settings.pricing) * (state.ticks + PRICING_BONUS));
      nextTurn();
    }
    return ticks;
  }

  function nextTurn(): void {
    state.passing = 0;
    guides.next();
    if (guides.round > 0 && widthIn(guides.round - 1) >= pass.widest && pass.wasWidest) island.finish();
  }

  function step(): Ticks {
    const guide = guides.current;
    let ticks = 0;
    if (guide.bound <= island.best()) nextTurn();
    else if (!guide.ready) ticks = guide.step();
    else if (state.passing) ticks = continuePass(guide);
    // A pass without prices is poor, and only worth it for a first plan.
    else if (guide.wantsPrices && island.best() > -Infinity) guide.sharpen(0);
    else ticks = beginPass(guide);
    guides.conclude();
    return ticks;
  }

  return { start: () => guides.start(), step };
}

/** Up to the first number of copies on a sheet, it is the best method. From the second on, its passes never get wide enough. */
const [FEW_COPIES, MANY_COPIES] = [50, 80];

function share(problem: Problem): number {
  const copies = typicalCopies(problem);
  if (!problem.cutRules.guillotine || copies >= MANY_COPIES) return 0;
  // Where no limit on copies binds, `table` is exact unless its positions are thinned.
  return copies > FEW_COPIES || (allUnlimited(problem) && problem.requiredCopies === 0) ? 0.25 : 1;
}

export const bottomUp: Method = {
  name: 'bottom-up',
  stateVersion: 7,
  settings: {
    width: { summary: 'blocks kept for each level in the first pass', default: 8, min: 1, max: 32_768, integer: true },
    pricing: { summary: 'work on prices, as a share of the work on passes', default: 0.5, min: 0, max: 100 },
  },
  randomised: false,
  hungry: true,
  forks: true,
  objectives: ['value'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'minimumCopies', 'maximumCopies'],
  limits: BLOCK_LIMITS,
  share,
  attach,
};

/**
 * Fills the sheet from the top down. A partial layout has a stack of empty panels. A move puts a block into the corner
 * of the top panel and cuts along two of its sides, which leaves two more. A beam keeps the layouts whose value, with
 * the priced table's for their panels, is highest. The blocks are the small ones of a pass like `bottom-up`'s; each
 * round draws new ones, and widens the beam.
 *
 * It pays on one sheet with limited copies and more pieces than `bottom-up` can search. Its only bound is the table's.
 */
import { power } from '../../../model/arithmetic.js';
import { allUnlimited, type Problem } from '../../../model/problem.js';
import { BLOCK_LIMITS, catalogueOf, typicalCopies } from '../../../search/block-pass/catalogue.js';
import type { Guide } from '../../../search/block-pass/guide.js';
import { Guides } from '../../../search/block-pass/guides.js';
import { Pass } from '../../../search/block-pass/pass.js';
import type { Island, Search, Ticks } from '../../../search/island.js';
import { headStart } from '../../../search/lanes.js';
import type { Method } from '../../method.js';
import { Descent, widestDescent } from './descent.js';

/** A level compares layouts of about the same area, so a typical piece should span more than one. */
const STEPS_PER_COPY = 1.5;
const [LEAST_STEPS, MOST_STEPS] = [64, 256];
/** The largest block of a round has about so many pieces. No one size suits every job, so it is drawn. */
const [LEAST_BLOCK_COPIES, MOST_BLOCK_COPIES] = [8, 16];
/** Blocks for each level, by the square root of the beam's width: more layouts pay better than more blocks. */
const BLOCKS_PER_ROOT = 2;
const MOST_BLOCKS = 256;
const WIDENING = 1.5;
/** The table only ranks layouts, and is better quick than exact. */
const MOST_CELLS = 200_000;

const enum Phase {
  Guide,
  Blocks,
  Descent,
}

/** Layouts kept for each level in the first round. */
const FIRST_WIDTH = 16;
/** Work on prices, as a share of the work on rounds. */
const PRICING_SHARE = 0.5;

function attach(island: Island): Search {
  const { arena, problem, allowance, random } = island;
  const steps = Math.min(Math.max(Math.round(STEPS_PER_COPY * typicalCopies(problem)), LEAST_STEPS), MOST_STEPS);
  const catalogue = catalogueOf(problem, steps);
  const guides = new Guides(island, catalogue, MOST_CELLS);
  const bytes = allowance - guides.bytes;
  const widest = widestDescent(island, catalogue, (3 * bytes) / 4);
  const pass = new Pass(island, catalogue, bytes / 4, MOST_BLOCKS, widest);
  const descent = new Descent(island, catalogue, pass, widest);
  const state = arena.record('phase', 'ticks');
  const width = (): number =>
    Math.min(Math.round(FIRST_WIDTH * headStart(island) * power(WIDENING, guides.round)), widest);

  function gatherBlocks(guide: Guide): Ticks {
    const copies = LEAST_BLOCK_COPIES + random.below(MOST_BLOCK_COPIES - LEAST_BLOCK_COPIES + 1);
    const levels = Math.min(Math.max(Math.round(STEPS_PER_COPY * copies), catalogue.byWeight.length), catalogue.levels);
    state.phase = Phase.Blocks;
    state.ticks = 0;
    return pass.begin(guide, Math.ceil(BLOCKS_PER_ROOT * Math.sqrt(width())), levels);
  }

  function continueRound(guide: Guide): Ticks {
    const ticks = state.phase === Phase.Blocks ? pass.step(guide) : descent.step();
    state.ticks += ticks;
    if (state.phase === Phase.Blocks && pass.over) {
      descent.begin(width());
      state.phase = Phase.Descent;
    } else if (state.phase === Phase.Descent && descent.over) {
      guide.sharpen(PRICING_SHARE * state.ticks);
      guides.next();
      state.phase = Phase.Guide;
    }
    return ticks;
  }

  function step(): Ticks {
    const guide = guides.current;
    let ticks = 0;
    if (state.phase !== Phase.Guide) ticks = continueRound(guide);
    else if (!guide.ready) ticks = guide.step();
    else if (guide.wantsPrices) guide.sharpen(0);
    else ticks = gatherBlocks(guide);
    guides.conclude();
    return ticks;
  }

  return { start: () => guides.start(), step };
}

/** With fewer copies on a sheet than the first number, `bottom-up` is better; from the second on, this method is. */
const [FEW_COPIES, MANY_COPIES] = [15, 30];

function share(problem: Problem): number {
  const copies = typicalCopies(problem);
  if (!problem.cutRules.guillotine || copies < FEW_COPIES) return 0;
  return copies < MANY_COPIES || allUnlimited(problem) ? 0.25 : 1;
}

export const topDown: Method = {
  name: 'top-down',
  stateVersion: 7,
  randomised: true,
  hungry: true,
  forks: true,
  objectives: ['value'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'minimumCopies', 'maximumCopies'],
  limits: BLOCK_LIMITS,
  share,
  attach,
};

/**
 * The safety net: it takes every problem without saw rules. A pass fills a sheet greedily, cuts that layout as often as
 * copies and sheets allow, and goes on with what is left, so its work follows the distinct layouts and not the copies.
 * Later passes try other orders, and move forward the pieces that ended up on wasteful sheets or on none.
 *
 * It pays as a first plan, and on jobs too large for any other method. It does not search, and soon finishes.
 * Its last act is to prove the first bound, for which the engine has no time with many materials or pieces. Where
 * passes are long, it does so after the first.
 */
import { firstBound } from '../../../bounds/index.js';
import { LayoutList } from '../../../geometry/layout-list.js';
import { ceilLogarithm, power } from '../../../model/arithmetic.js';
import { mayCutFirst, stagesFrom } from '../../../model/cut-rules.js';
import { costByLength, hasRolls } from '../../../model/length.js';
import { objectiveOf } from '../../../model/objective.js';
import { areaOf, type Problem } from '../../../model/problem.js';
import { type Island, type Search, STEP_TICKS, type Ticks } from '../../../search/island.js';
import type { Method } from '../../method.js';
import { Filler } from './filler.js';
import { Rack } from './rack.js';
import { Supply } from './supply.js';

/** Passes cycle through these. `byThickness` opens each strip with the thickest piece, and not the largest. */
const RULES = [
  { byThickness: true, freeSplit: false, densityPower: 8 },
  { byThickness: false, freeSplit: true, densityPower: 8 },
  { byThickness: false, freeSplit: false, densityPower: 1 },
];
/** Each rule on each axis. Only the passes after these use the corrected urgencies. */
const PLAIN_PASSES = 2 * RULES.length;
const MOST_PASSES = 10 * PLAIN_PASSES;
/** No pass beyond the plain ones begins after this much work. */
const ENOUGH_TICKS = 100_000_000;
const LONG_PASS_TICKS = 10_000_000;
/** A piece's urgency grows by this share of its sheet's waste, and by up to `OWED_GROWTH` if it was not cut. */
const WASTE_GROWTH = 0.15;
const OWED_GROWTH = 1;
/** A later pass misjudges each sheet type's yield by up to this share, to try other mixes of sheets. */
const YIELD_NOISE = 0.2;
/** Some 50 MB. A plan that would need more placements in its distinct layouts stays partial. */
const MOST_PLACEMENTS = 4_000_000;
const PLACEMENT_TICKS = 100;
const LAYOUT_TICKS = 1000;
const BOUND_TICKS = 3_000_000;

const enum Phase {
  Indexing,
  NewPass,
  NewTrial,
  Filling,
  Proving,
}

function carveLayouts({ arena, problem }: Island): LayoutList {
  const { pieces, sheets, mostPerSheet, totalCopies, totalSheets } = problem;
  // Each layout uses up a sheet type, or at least halves what is left or owed of some piece.
  const halvings = 2 * (2 + ceilLogarithm(mostPerSheet + 1, 2));
  const layouts = Math.min(totalCopies, totalSheets, sheets.length + halvings * pieces.count, MOST_PLACEMENTS);
  const placements = Math.min(totalCopies, layouts * mostPerSheet, MOST_PLACEMENTS);
  return new LayoutList(arena, layouts + 1, placements + mostPerSheet);
}

/** Passes take turns on the axes, but a roll is cut across where it may be. */
function opening(problem: Problem, pass: number): { axis: number; stages: number } {
  const { cutRules } = problem;
  const axes = [1, 0].filter((axis) => stagesFrom(cutRules, axis) > 0);
  if (!mayCutFirst(cutRules, 1) || (objectiveOf(problem).paysByLength && mayCutFirst(cutRules, 0))) axes.reverse();
  const axis = hasRolls(problem) && stagesFrom(cutRules, 0) > 1 ? 0 : axes[pass % axes.length];
  return { axis, stages: stagesFrom(cutRules, axis) };
}

function attach(island: Island): Search {
  const { arena, problem, random } = island;
  const { pieces, sheets } = problem;
  const { valuesPieces, paysForSheets, paysByLength } = objectiveOf(problem);
  const layouts = carveLayouts(island);
  const supply = new Supply(arena, pieces);
  const rack = new Rack(arena, problem);
  const filler = new Filler(arena, problem, supply, layouts);
  const state = arena.record('phase', 'pass', 'spent', 'gain', 'trial', 'sheet', 'bestSheet', 'bestYield', 'bestEnd');
  const { tree, urgency } = supply;
  const ruleOfPass = (): (typeof RULES)[number] => RULES[state.pass % RULES.length];

  function beginPass(): void {
    if (state.pass <= PLAIN_PASSES) urgency.fill(1);
    supply.order.thickAxis = ruleOfPass().byThickness ? opening(problem, state.pass).axis : -1;
    supply.order.densityPower = ruleOfPass().densityPower;
    supply.reset();
    rack.reset(state.pass);
    tree.ticks += LAYOUT_TICKS * sheets.length;
    layouts.truncate(0);
    state.gain = state.trial = state.bestYield = state.bestEnd = 0;
    state.phase = Phase.NewTrial;
  }

  function beginTrial(): void {
    if (state.trial >= rack.trials && state.bestYield > 0) cutBestTrial();
    if (rack.size === 0 || !layouts.hasRoom(1) || tree.bestWithin(Infinity, Infinity) < 0) return endPass();
    state.sheet = rack.typeForTrial(state.trial, random);
    filler.begin(state.sheet, opening(problem, state.pass), ruleOfPass().freeSplit);
    state.phase = Phase.Filling;
  }

  /** Puts the trial's copies back, and keeps its layout if it yields the most so far. */
  function endTrial(): void {
    const { sheet, bestEnd } = state;
    let worth = 0;
    for (let i = bestEnd; i < layouts.end; i++) {
      const piece = layouts.piece[i];
      supply.taken[piece]--;
      worth += supply.owed(piece) > 0 ? areaOf(pieces, piece) * urgency[piece] : Number.EPSILON * pieces.value[piece];
    }
    tree.ticks += LAYOUT_TICKS + PLACEMENT_TICKS * (layouts.end - bestEnd);
    state.phase = Phase.NewTrial;
    // A sheet that takes nothing now never will.
    if (layouts.end === bestEnd) return rack.take(sheet, Infinity);
    const { cost, length, width } = sheets[sheet];
    const noise = state.pass < PLAIN_PASSES ? 1 : 1 + YIELD_NOISE * power(random.fraction(), 4);
    const yielded = (noise * worth) / (paysForSheets ? cost + Number.EPSILON : length * width) + Number.MIN_VALUE;
    // The last trial's copies are taken again at once if it wins, so the tree need not hear of their return.
    const isCut = yielded > state.bestYield && state.trial + 1 >= rack.trials;
    for (let i = bestEnd; i < layouts.end && !isCut; i++) supply.show(layouts.piece[i]);
    if (yielded > state.bestYield) {
      layouts.moveDown(layouts.start[layouts.count], bestEnd, layouts.end);
      state.bestYield = yielded;
      state.bestSheet = sheet;
      state.bestEnd = layouts.end;
    } else layouts.end = bestEnd;
    state.trial++;
  }

  function cutBestTrial(): void {
    const sheet = state.bestSheet;
    const tally = new Map<number, number>();
    let waste = 1;
    for (const piece of layouts.piece.subarray(layouts.start[layouts.count], layouts.end)) {
      tally.set(piece, (tally.get(piece) ?? 0) + 1);
      waste -= areaOf(pieces, piece) / (sheets[sheet].length * sheets[sheet].width);
    }
    // Repeats stop once a piece is no longer owed, so that it leaves sheets to those that are.
    let repeat = rack.left[sheet];
    for (const [piece, copies] of tally) {
      repeat = Math.min(repeat, Math.max(1, Math.floor((supply.owed(piece) || supply.left(piece)) / copies)));
    }
    for (const [piece, copies] of tally) {
      supply.taken[piece] += repeat * copies;
      if (supply.owed(piece) === 0) supply.show(piece);
      if (valuesPieces) state.gain += repeat * copies * pieces.value[piece];
      if (state.pass >= PLAIN_PASSES)
        urgency[piece] *= 1 + (WASTE_GROWTH * waste * repeat * copies) / pieces.max[piece];
    }
    if (paysForSheets) state.gain -= repeat * sheets[sheet].cost;
    tree.ticks += LAYOUT_TICKS + 2 * PLACEMENT_TICKS * tally.size;
    rack.take(sheet, repeat);
    layouts.close(sheet, repeat);
    state.trial = state.bestYield = 0;
  }

  function endPass(): void {
    if (state.bestYield > 0) cutBestTrial();
    let complete = true;
    for (let piece = 0; piece < pieces.count; piece++) {
      if (supply.owed(piece) === 0) continue;
      complete = false;
      urgency[piece] *= 1 + OWED_GROWTH * random.fraction();
    }
    if (complete && paysByLength) state.gain = -costByLength(problem, layouts.toMigrant());
    if (complete ? island.wants(state.gain) : island.best() === -Infinity) {
      island.offer(layouts.toMigrant());
      tree.ticks += PLACEMENT_TICKS * layouts.end;
    }
    island.evaluated(1);
    state.phase = state.pass++ === 0 && state.spent > LONG_PASS_TICKS ? Phase.Proving : Phase.NewPass;
  }

  function proveEarly(): void {
    island.prove(firstBound(problem));
    tree.ticks += BOUND_TICKS;
    state.phase = Phase.NewPass;
  }

  const isDone = (): boolean =>
    state.phase === Phase.NewPass && state.pass >= (state.spent < ENOUGH_TICKS ? MOST_PASSES : PLAIN_PASSES);

  function step(): Ticks {
    tree.ticks = 0;
    const isFirstPass = state.pass === 0;
    while (tree.ticks < STEP_TICKS && !isDone()) {
      if (state.phase === Phase.Indexing) state.phase = tree.build(random) ? Phase.NewPass : Phase.Indexing;
      else if (state.phase === Phase.NewPass) beginPass();
      else if (state.phase === Phase.NewTrial) beginTrial();
      else if (state.phase === Phase.Proving) proveEarly();
      else if (filler.advance()) endTrial();
      // Whoever waits for a first plan need not wait for a whole step.
      if (isFirstPass && state.pass > 0) break;
    }
    state.spent += tree.ticks;
    if (!isDone()) return tree.ticks;
    island.prove(firstBound(problem));
    island.finish();
    return tree.ticks + BOUND_TICKS;
  }

  return { start: () => {}, step };
}

export const batches: Method = {
  name: 'batches',
  stateVersion: 2,
  randomised: false,
  objectives: ['value', 'stock', 'length'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies', 'setups'],
  share: () => 1,
  attach,
};

/**
 * Bounds the cost of an order on several sheet types, by a blend of dual feasible functions for each type. The first
 * bound measures all types alike, and so lets a piece lie on a cheap sheet that it would all but fill alone.
 *
 * It pays where pieces are large beside the sheets, above all if small sheets are cheap. On a large order with one
 * sheet type, it has time for more functions than the first bound. It makes no plans.
 */
import { Blend } from '../../../bounds/blend.js';
import { stockNeeds } from '../../../bounds/stock.js';
import { cheapestCover, fractionalCost, type Need } from '../../../bounds/stock-cover.js';
import { copiesFilling, type Problem } from '../../../model/problem.js';
import { type Island, type Search, STEP_TICKS, type Ticks } from '../../../search/island.js';
import type { Limits } from '../../../search/scope.js';
import type { Method } from '../../method.js';

/** Piece types times sheet types. */
const MOST_PAIRINGS = 25_000;
/** It ends when the bound has not risen by this share in so many rounds, plus as many as went before. */
const LEAST_PROGRESS = 5e-4;
const PATIENCE = 300;
/** `settle` takes smaller orders. */
const FEW_COPIES = 20;
/** On one sheet type it beats the first bound only beyond so many piece types, and below so many copies a sheet. */
const MANY_TYPES = 150;
const CROWDED = 12;
const TICKS = { firstNeeds: 3_000_000, sheetType: 200_000 };

const LIMITS: Limits = {
  sheetTypes: 64,
  other: ({ pieces, sheets }) =>
    pieces.count * sheets.length > MOST_PAIRINGS
      ? `takes at most ${MOST_PAIRINGS} piece types times sheet types`
      : undefined,
};

function attach(island: Island): Search {
  const { arena, problem } = island;
  const blend = new Blend(arena, problem);
  const state = arena.record('cost', 'mark', 'markedAt');
  let firstNeeds: Need[] | undefined;

  function step(): Ticks {
    let ticks = blend.rounds === 0 ? blend.start() + TICKS.firstNeeds : 0;
    do ticks += blend.round();
    while (ticks < STEP_TICKS);
    const need = blend.need();
    const cost = fractionalCost(problem.sheets, need);
    if (cost > state.cost) {
      state.cost = cost;
      firstNeeds ??= stockNeeds(problem);
      // More needs rule out more choices of whole sheets, but the search through those gives up sooner.
      for (const needs of [[need], [need, ...firstNeeds]]) island.prove(0 - cheapestCover(problem.sheets, needs));
      ticks += TICKS.sheetType * problem.sheets.length;
    }
    if (cost > state.mark * (1 + LEAST_PROGRESS)) Object.assign(state, { mark: cost, markedAt: blend.rounds });
    if (blend.rounds > PATIENCE + 2 * state.markedAt) island.finish();
    return ticks;
  }

  return { start: () => void (state.mark = -island.bound()), step };
}

function share(problem: Problem): number {
  const { pieces, sheets, totalCopies } = problem;
  if (sheets.length > 1) return totalCopies > FEW_COPIES ? 0.2 : 0;
  return pieces.count > MANY_TYPES && copiesFilling(problem, sheets[0].length * sheets[0].width) < CROWDED ? 0.1 : 0;
}

export const sizeBound: Method = {
  name: 'size-bound',
  stateVersion: 1,
  randomised: false,
  objectives: ['stock'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: LIMITS,
  share,
  attach,
};

/**
 * Proofs under objective `length`. An exact search is asked whether every copy fits the stock that costs just less than
 * the best plan: a yes is a better plan, and a no proves the best one. If it cannot tell within its budget, it is asked
 * ever nearer to the bound, where a no comes more easily and raises the bound. Then the budget grows.
 *
 * It settles jobs of up to some twenty copies. Several rolls take a question for each way to share the cost.
 */
import type { Problem } from '../../../model/problem.js';
import type { Island, Search } from '../../../search/island.js';
import { type Answer, Asker } from '../../../search/length/asker.js';
import { costOfAll, hasChoice, stockWithin } from '../../../search/length/stock.js';
import { refusalOf } from '../../../search/scope.js';
import type { Method } from '../../method.js';
import { Splits } from './splits.js';

interface Provers {
  /** Takes a question as an order, and decides guillotine cuts and several sheets too. */
  ofOrders: Method;
  /** Takes it as a problem of value. It goes further on a lone sheet with free cuts, and bounds larger jobs. */
  ofValue: Method;
}

const BUDGET = { first: 2e7, growth: 4 };
/** After a question that stays open, the next lies this much nearer to the bound. */
const RETREAT = 4;
const FEW_COPIES = 20;
const MOST_COPIES = 1000;
/** For a split that needs no search. */
const SPLIT_TICKS = 30_000;

function attach(island: Island, { ofOrders, ofValue }: Provers): Search {
  const { arena, problem } = island;
  /**
   * `reach` is where in the gap it asks, from 0 at the bound to 1. In this round, `ranOut` tells whether a question has
   * used up its budget, and `hasDoubt` whether a split stayed open.
   */
  const state = arena.record('budget', 'reach', 'cost', 'isOrder', 'since', 'ranOut', 'hasDoubt');
  const splits = new Splits(arena, problem);
  const asker = new Asker(island, () => ({
    solver: state.isOrder ? ofOrders : ofValue,
    budget: state.budget,
    allowance: island.allowance / 2,
  }));
  const isSplit = hasChoice(problem);
  const highest = (): number => Math.min(costOfAll(problem), asker.cost - 1, -island.best() - 1);

  /** No plan costs less. With no plan known and all the stock refused, there is none. */
  function prove(cost: number): void {
    island.prove(cost > costOfAll(problem) ? -Infinity : 0 - cost);
  }

  function beginRound(): void {
    if (!state.ranOut) return island.finish();
    Object.assign(state, { budget: BUDGET.growth * state.budget, reach: 1, ranOut: 0, hasDoubt: 0 });
    splits.reset();
  }

  function concludeSplit(answer: Answer): void {
    if (answer === 'open') state.hasDoubt = 1;
    // The splits that were refused before a better plan was found are refused at its cost too.
    if (answer === 'yes' || splits.advance(state.cost)) return;
    if (state.hasDoubt) return beginRound();
    prove(state.cost + 1);
    island.finish();
  }

  function conclude(answer: Answer): void {
    if (isSplit) return concludeSplit(answer);
    if (answer === 'no') prove(stockWithin(problem, state.cost).beyond);
    if (answer !== 'open') return;
    const isLowest = state.cost < stockWithin(problem, -island.bound()).beyond;
    if (isLowest) beginRound();
    else state.reach /= RETREAT;
  }

  /** Returns whether that took a look at the question. */
  function ask(): boolean {
    const lowest = -island.bound();
    if (lowest > highest()) {
      island.finish();
      return false;
    }
    state.cost = lowest + Math.floor(state.reach * (highest() - lowest));
    const stock = isSplit ? splits.stockFor(state.cost) : stockWithin(problem, state.cost).stock;
    const question = stock && asker.pose(stock, 'order');
    if (!question || question.isHopeless) {
      conclude('no');
      return false;
    }
    const { cutRules, totalSheets } = question.problem;
    const isForOrders = cutRules.guillotine || totalSheets > 1;
    state.isOrder = Number(isForOrders && refusalOf(ofOrders, question.problem) === undefined);
    if (!state.isOrder) asker.rephrase('fit');
    state.since = asker.spent;
    if (!asker.begin()) conclude('open');
    return true;
  }

  return {
    start() {
      asker.start();
      Object.assign(state, { budget: BUDGET.first, reach: 1 });
    },
    step() {
      if (!asker.isOpen) return ask() ? asker.charge() : SPLIT_TICKS;
      if (!asker.isOver) return asker.step();
      if (asker.spent - state.since >= state.budget) state.ranOut = 1;
      conclude(asker.close());
      return asker.charge();
    },
  };
}

function share({ totalCopies }: Problem): number {
  return totalCopies <= FEW_COPIES ? 1 : 0.1;
}

export const lengthProofBy = (provers: Provers): Method => ({
  name: 'length-proof',
  stateVersion: 1,
  randomised: false,
  objectives: ['length'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: { copies: MOST_COPIES },
  share,
  attach: (island) => attach(island, provers),
});

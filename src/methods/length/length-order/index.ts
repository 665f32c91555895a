/**
 * Objective `length` as an order, for the methods that know large quantities and many sheets. The sheets of that order
 * are strips across a roll, each at the cost of its thickness, or else the whole sheets of a run.
 *
 * It pays on rolls with many copies of few pieces, and on long runs. It leaves the last sheet to `shorten`.
 */
import { stagesFrom } from '../../../model/cut-rules.js';
import { hasRolls } from '../../../model/length.js';
import { hasDefects, type Problem, totalArea } from '../../../model/problem.js';
import type { Island, Search } from '../../../search/island.js';
import { NOTHING } from '../../../search/length/asker.js';
import { hasGrit } from '../../../search/length/grit.js';
import { Question } from '../../../search/length/question.js';
import { emptyStock, hasChoice, sheetsNeeded } from '../../../search/length/stock.js';
import { attachReduction } from '../../../search/reduction.js';
import { refusalOf } from '../../../search/scope.js';
import { offerIfWanted } from '../../../search/score.js';
import type { Method } from '../../method.js';
import { MOST_STRIP_TYPES, type Order, orderOfStrips } from './strips.js';

/** The order of a run has the sheet types that hold this many times the copies' area. */
const SPARE_AREA = 1.5;
/** A sheet that the run has to pass anyway costs this share, so that it is used first. */
const PASSED_COST = 0.1;
const FEW_SHEETS = 3;
/** Copies of a piece, from which strips repeat. */
const MANY_COPIES = 15;
/** On one roll with free cuts, `length-beam` does better up to so many copies in all. */
const BEAM_COPIES = 10_000;
const MOST_PIECE_TYPES = 500;
const PLACEMENT_TICKS = 600;

function orderOfSheets(whole: Problem): Order {
  const stock = emptyStock(whole);
  const area = totalArea(whole.pieces);
  let [room, passed] = [0, 0];
  for (const [type, { length, width, count }] of whole.sheets.entries()) {
    if (room >= SPARE_AREA * area) break;
    stock.whole[type] = count;
    room += length * width * count;
    if (room <= area) passed++;
  }
  const question = new Question(whole, stock, NOTHING, 'order');
  for (const panel of question.panels) if (panel.sheet < passed) panel.cost = Math.ceil(PASSED_COST * panel.cost);
  return question;
}

const orders = new WeakMap<Problem, Order>();

function orderOf(problem: Problem): Order {
  if (!orders.has(problem)) orders.set(problem, (hasRolls(problem) ? orderOfStrips : orderOfSheets)(problem));
  return orders.get(problem)!;
}

function refusalOfRolls(problem: Problem): string | undefined {
  if (hasDefects(problem)) return 'takes no rolls with defects';
  if (stagesFrom(problem.cutRules, 0) < 2) return 'needs two stages that begin across the roll';
  if (problem.sheets.length > MOST_STRIP_TYPES / 2) return `takes at most ${MOST_STRIP_TYPES / 2} rolls`;
  return problem.pieces.count > MOST_PIECE_TYPES ? `takes at most ${MOST_PIECE_TYPES} piece types on rolls` : undefined;
}

/** The solvers that take the order, the one with the largest share first. */
function takersOf(problem: Problem, solvers: readonly Method[]): Method[] {
  const order = orderOf(problem);
  if (order instanceof Question && order.isHopeless) return [];
  const able = solvers.filter((solver) => refusalOf(solver, order.problem) === undefined);
  const ranked = able
    .map((solver) => ({ solver, share: solver.share(order.problem) }))
    .sort((a, b) => b.share - a.share);
  return ranked.filter(({ share }, place) => place === 0 || share > 0).map(({ solver }) => solver);
}

function attach(island: Island, solvers: readonly Method[]): Search {
  const { problem } = island;
  const order = orderOf(problem);
  const takers = takersOf(problem, solvers);
  let ticks = 0;
  const search = attachReduction(island, {
    solver: takers[island.rank % takers.length],
    problem: order.problem,
    ceiling: () => 0,
    offer(found) {
      const plan = order.close(found);
      if (!plan) return;
      offerIfWanted(island, plan);
      ticks += PLACEMENT_TICKS * plan.piece.length;
    },
  });
  return {
    start: () => search.start(),
    step() {
      ticks = 0;
      const own = search.step();
      if (search.isOver()) island.finish();
      return own + ticks;
    },
  };
}

/** Its islands take the solvers in turn. */
export const lengthOrderBy = (solvers: readonly Method[]): Method => ({
  name: 'length-order',
  stateVersion: 2,
  randomised: true,
  objectives: ['length'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: {
    other: (problem) =>
      (hasRolls(problem) ? refusalOfRolls(problem) : undefined) ??
      (takersOf(problem, solvers).length === 0 ? 'finds no method for its order' : undefined),
  },
  share(problem) {
    if (!hasRolls(problem)) return sheetsNeeded(problem) > FEW_SHEETS ? 1.5 : 0;
    if (!problem.cutRules.guillotine && !hasChoice(problem) && problem.totalCopies <= BEAM_COPIES) return 0;
    return problem.totalCopies >= MANY_COPIES * problem.pieces.count && !hasGrit(problem) ? 1 : 0;
  },
  prepare: async () => void (await Promise.all(solvers.map((solver) => solver.prepare?.()))),
  attach: (island) => attach(island, solvers),
});

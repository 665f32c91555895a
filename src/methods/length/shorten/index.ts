/**
 * Objective `length` as a run of questions: does it all fit this much stock? The searches of the other objectives
 * answer, and each yes shortens the next question. Most questions keep the best plan but for a part: some strips or the
 * end of a roll, or the last sheet of a run with a few others. Parts and budgets grow with the work done.
 *
 * It takes every job, and pays where the plans of the other methods have slack, or no other method searches.
 */
import { power } from '../../../model/arithmetic.js';
import { hasDefects, type Problem } from '../../../model/problem.js';
import { hasRolls } from '../../../model/length.js';
import type { Island, Search } from '../../../search/island.js';
import { Asker } from '../../../search/length/asker.js';
import type { Form } from '../../../search/length/question.js';
import { allStock, drawStock, hasChoice } from '../../../search/length/stock.js';
import { refusalOf } from '../../../search/scope.js';
import { scaled } from '../../../search/tuner.js';
import type { Method } from '../../method.js';
import { openingOf } from './opening.js';

/** A question may take this share of the work so far, or this much if that is more. Most take less. */
const BUDGET = { share: 1 / 12, least: 4e6, spread: 16 };
/** So many copies are freed for so many ticks, give or take. Twice as many take eight times the work. */
const SIZE = { copies: 14, ticks: 2e6, power: 1 / 3, least: 0.6, most: 2 };
/** A part is asked to save this share of its part of the gap. */
const STRIDE = { least: 1 / 64, most: 1 / 2 };
/** How often the whole job is asked, whatever its size, and how often another plan of the same cost will do. */
const WHOLE_CHANCE = 0.1;
const LEVEL_CHANCE = 0.2;
/** What a solver may use: this much, and more with its budget. */
const ALLOWANCE = { least: 2 ** 21, perTick: 1 / 16 };
/** A solver's successes count for less with each further one. */
const MEMORY = 0.9;

/** A solver that takes orders does better with one. */
const formFor = ({ objectives }: Method): Form => (objectives.includes('stock') ? 'order' : 'fill');

function attach(island: Island, solvers: readonly Method[]): Search {
  const { arena, problem, random } = island;
  const move = arena.record('solver', 'budget', 'isLevel');
  const successes = arena.float64(solvers.length);
  const asker = new Asker(island, () => ({
    solver: solvers[move.solver],
    budget: move.budget,
    allowance: Math.min(island.allowance / 2, ALLOWANCE.least + ALLOWANCE.perTick * move.budget),
  }));

  function pose(): Problem {
    const usual = SIZE.copies * power(move.budget / SIZE.ticks, SIZE.power);
    const copies = Math.round(usual * scaled(random.fraction(), SIZE.least, SIZE.most));
    const isWhole = asker.cost === Infinity || copies >= problem.totalCopies || random.fraction() < WHOLE_CHANCE;
    // The first question of a search without a plan is as easy as can be.
    if (asker.spent === 0 && island.best() === -Infinity) return asker.pose(allStock(problem), 'fill').problem;
    const stride = scaled(random.fraction(), STRIDE.least, STRIDE.most);
    move.isLevel = Number(!isWhole && random.fraction() < LEVEL_CHANCE);
    const best = isWhole ? Math.min(asker.cost, -island.best()) : asker.cost;
    const cost = move.isLevel
      ? best
      : asker.costBelow(best, isWhole ? stride : (stride * copies) / problem.totalCopies);
    const { stock, kept } = isWhole
      ? { stock: drawStock(problem, cost, asker.plan, random), kept: undefined }
      : openingOf(problem, asker.plan, cost, copies, random);
    return asker.pose(stock, 'fill', kept).problem;
  }

  function ask(): void {
    const most = Math.max(BUDGET.least, BUDGET.share * asker.spent);
    move.budget = Math.max(BUDGET.least / 2, scaled(random.fraction(), most / BUDGET.spread, most));
    const part = pose();
    if (asker.question.isHopeless) return;
    const shares = solvers.map((solver, index) =>
      refusalOf(solver, part) === undefined ? solver.share(part) * (1 + successes[index]) : 0,
    );
    move.solver = random.weighted(shares);
    if (move.solver < 0) return;
    if (formFor(solvers[move.solver]) === 'order') asker.rephrase('order');
    island.widen(part.totalCopies);
    asker.begin();
  }

  function close(): void {
    if (asker.close() !== 'yes' || move.isLevel) return;
    successes.set(successes.map((count) => MEMORY * count));
    successes[move.solver]++;
  }

  return {
    start: () => asker.start(),
    adopt: (plan) => asker.adopt(plan),
    step() {
      if (!asker.isOpen) ask();
      else if (asker.isOver) close();
      else return asker.step();
      return asker.charge();
    },
  };
}

/** The solvers take turns by their shares for each question, and by their successes. */
export const shortenBy = (solvers: readonly Method[]): Method => ({
  name: 'shorten',
  stateVersion: 1,
  randomised: true,
  objectives: ['length'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: { pieceTypes: 20_000, copiesPerSheet: 50_000 },
  share(problem) {
    const { guillotine, stages } = problem.cutRules;
    const isPlainRoll = hasRolls(problem) && !hasChoice(problem);
    return isPlainRoll && (!guillotine || (stages <= 3 && !hasDefects(problem))) ? 0.25 : 1;
  },
  attach: (island) => attach(island, solvers),
});

/**
 * Looks for a layout without any waste, where the copies' area is just that of a length of the roll. The searches for
 * perfect fits are far better at this one question than at the many that lead down to it. Where they leave a few copies
 * over, those go behind the end, which makes a good plan if they are small.
 */
import { shapeFits, shapeLength, shapeWidth } from '../../../geometry/shapes.js';
import { costUpTo, hasRolls } from '../../../model/length.js';
import { Draft, type Migrant } from '../../../model/migrant.js';
import { type Problem, totalArea } from '../../../model/problem.js';
import type { Island, Search } from '../../../search/island.js';
import { NOTHING } from '../../../search/length/asker.js';
import { hasGrit } from '../../../search/length/grit.js';
import { Question } from '../../../search/length/question.js';
import { emptyStock } from '../../../search/length/stock.js';
import { addLayout, copiesLeft } from '../../../search/part.js';
import { attachReduction } from '../../../search/reduction.js';
import { offerIfWanted } from '../../../search/score.js';
import type { Method } from '../../method.js';

/** A layout that is longer than so many widths of the roll is hardly ever perfect. */
const MOST_WIDTHS = 10;

const lengthByArea = ({ pieces, sheets }: Problem): number => totalArea(pieces) / sheets[0].width;

function questionOf(problem: Problem): Question {
  const { pieces, sheets } = problem;
  const stock = emptyStock(problem);
  // A roll is long enough for any piece, so the question then has a sheet for each.
  const longest = pieces.length.reduce(
    (most, _, piece) => Math.max(most, shapeLength(pieces, wayOf(problem, piece))),
    0,
  );
  stock.end[0] = Math.min(sheets[0].length, Math.max(longest, Math.ceil(lengthByArea(problem))));
  return new Question(problem, stock, NOTHING, 'fill');
}

/** The shape that takes the least length. */
const wayOf = ({ pieces, sheets }: Problem, piece: number): number =>
  2 * piece + Number(shapeFits(pieces, 2 * piece + 1, sheets[0]));

/** The layout with the copies that it lacks in shelves from `left` on, the longest first, if the roll holds them. */
function completed(problem: Problem, layout: Migrant, left: number): Migrant | undefined {
  const { pieces, sheets } = problem;
  const draft = new Draft().open(0);
  if (layout.sheet.length > 0) addLayout(draft, layout, 0);
  const copies = copiesLeft(problem, layout);
  const shapes = [...copies.keys()].filter((piece) => copies[piece] > 0).map((piece) => wayOf(problem, piece));
  let [x, y, right] = [left, 0, left];
  for (const shape of shapes.sort((a, b) => shapeLength(pieces, b) - shapeLength(pieces, a))) {
    for (let copy = 0; copy < copies[shape >> 1]; copy++) {
      if (y + shapeWidth(pieces, shape) > sheets[0].width) [x, y] = [right, 0];
      draft.place(shape >> 1, x, y, shape & 1);
      y += shapeWidth(pieces, shape);
      right = Math.max(right, x + shapeLength(pieces, shape));
    }
  }
  return right <= sheets[0].length ? draft.finish() : undefined;
}

function attach(island: Island, solvers: readonly Method[]): Search {
  const { problem } = island;
  const question = questionOf(problem);
  const search = attachReduction(island, {
    solver: solvers[island.rank % solvers.length],
    problem: question.problem,
    ceiling: () => question.value,
    offer(found) {
      const plan = completed(problem, question.close(found), question.panels[0].length);
      if (plan) offerIfWanted(island, plan);
    },
  });
  return {
    start: () => search.start(),
    step() {
      const ticks = search.step();
      const isRuledOut = island.bound() < -costUpTo(problem.sheets[0], question.panels[0].length);
      if (search.isOver() || isRuledOut) island.finish();
      return ticks;
    },
  };
}

/** Its islands take the solvers in turn. */
export const lengthFitBy = (solvers: readonly Method[]): Method => ({
  name: 'length-fit',
  stateVersion: 3,
  randomised: true,
  objectives: ['length'],
  rules: ['rotation', 'minimumCopies', 'maximumCopies'],
  limits: {
    pieceTypes: 5000,
    copies: 60_000,
    other: (problem) => (hasRolls(problem) && problem.sheets.length === 1 ? undefined : 'takes only one roll'),
  },
  share(problem) {
    const length = lengthByArea(problem);
    return Number.isInteger(length) && length <= MOST_WIDTHS * problem.sheets[0].width && !hasGrit(problem) ? 2 : 0;
  },
  attach: (island) => attach(island, solvers),
});

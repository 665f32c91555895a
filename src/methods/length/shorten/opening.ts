/** Frees part of a plan, and gives the stock in which that part must then find room for the plan to cost less. */
import type { Random } from '../../../../native-layout/random.js';
import { boxesOf } from '../../../geometry/shapes.js';
import { stagesFrom } from '../../../model/cut-rules.js';
import { costUpTo, endOfLayout, hasRolls } from '../../../model/length.js';
import { copyLayout, Draft, type Migrant } from '../../../model/migrant.js';
import type { Defect, Problem } from '../../../model/problem.js';
import { measure } from '../../../model/score.js';
import { emptyStock, endWithin, type Stock, stockWithin } from '../../../search/length/stock.js';
import { withRepeats } from '../../../search/part.js';

interface Opening {
  kept: Migrant;
  stock: Stock;
}

interface Placed extends Defect {
  placement: number;
}

/** Frees the last sheet, those that the cost no longer buys, and others at random. */
function openRun(problem: Problem, plan: Migrant, cost: number, copies: number, random: Random): Opening {
  const { stock } = stockWithin(problem, cost);
  const { sheet, start } = plan;
  const staying = plan.repeat.slice();
  staying[sheet.length - 1]--;
  staying.forEach((repeat, layout) => {
    staying[layout] = Math.min(repeat, stock.whole[sheet[layout]]);
    stock.whole[sheet[layout]] -= staying[layout];
  });
  const sizeOf = (layout: number): number => start[layout + 1] - start[layout];
  let freed = staying.reduce((sum, repeat, layout) => sum + (plan.repeat[layout] - repeat) * sizeOf(layout), 0);
  const open = [...staying.keys()].filter((layout) => staying[layout] > 0);
  for (let least = 1; open.length > 0 && (freed < copies || least > 0); least--) {
    const place = random.below(open.length);
    const layout = open[place];
    if (--staying[layout] === 0) open.splice(place, 1);
    stock.whole[sheet[layout]]++;
    freed += sizeOf(layout);
  }
  return { kept: withRepeats(plan, (layout) => staying[layout]), stock };
}

/** What the cuts across the whole roll leave, from the left. */
function stripsOf(boxes: Placed[]): Placed[][] {
  const strips: Placed[][] = [];
  let edge = 0;
  for (const box of boxes.toSorted((a, b) => a.left - b.left)) {
    if (box.left >= edge) strips.push([]);
    strips[strips.length - 1].push(box);
    edge = Math.max(edge, box.right);
  }
  return strips;
}

const farEdgeOf = (boxes: Placed[]): number => boxes.reduce((most, { right }) => Math.max(most, right), 0);

/** The boxes that stay, and where the freed part of the roll begins. */
interface Staying {
  boxes: Placed[];
  start: number;
}

/** Frees strips at random, and closes the others up. Defects would get in their way, so then the last are freed. */
function freeStrips(strips: Placed[][], copies: number, mayMove: boolean, random: Random): Staying {
  for (let freed = 0; freed < copies && strips.length > 0;) {
    freed += strips.splice(mayMove ? random.below(strips.length) : -1, 1)[0].length;
  }
  let start = 0;
  const boxes = strips.flatMap((strip) => {
    const shift = mayMove ? strip[0].left - start : 0;
    start = farEdgeOf(strip) - shift;
    return strip.map((box) => ({ ...box, left: box.left - shift }));
  });
  return { boxes, start };
}

/** Frees the copies that reach furthest, and any that would pass `end`. */
function freeTail(all: Placed[], copies: number, end: number): Staying {
  const boxes = all
    .toSorted((a, b) => a.right - b.right)
    .filter(({ right }, place) => right <= end && place < all.length - copies);
  const staying = new Set(boxes);
  return { boxes, start: all.reduce((least, box) => (staying.has(box) ? least : Math.min(least, box.left)), end) };
}

/** Shortens one of the rolls in use. */
function openRoll(problem: Problem, plan: Migrant, cost: number, copies: number, random: Random): Opening {
  const { cutRules, sheets } = problem;
  const layout = random.below(plan.sheet.length);
  const [type, first] = [plan.sheet[layout], plan.start[layout]];
  const saving = -measure(problem, plan).gain - cost;
  const end = endWithin(sheets[type], costUpTo(sheets[type], endOfLayout(problem, plan, layout)) - saving);
  const all = boxesOf(problem, plan, first, plan.start[layout + 1]).map((box, i) => ({ ...box, placement: first + i }));
  const strips = stagesFrom(cutRules, 0) > 0 ? stripsOf(all) : [all];
  const hasSmallStrips = strips.length * copies > 2 * all.length;
  const { boxes, start } =
    cutRules.guillotine || hasSmallStrips
      ? freeStrips(strips, copies, sheets[type].defects.length === 0, random)
      : freeTail(all, copies, end);
  const kept = new Draft();
  plan.sheet.forEach((_, other) => copyLayout(kept, plan, other, Number(other !== layout)));
  kept.open(type);
  for (const { placement: i, left, bottom } of boxes) kept.place(plan.piece[i], left, bottom, plan.rotated[i]);
  const stock = emptyStock(problem);
  [stock.start[type], stock.end[type]] = [start, end];
  return { kept: kept.finish(), stock };
}

/** Frees about so many copies of a whole plan, which is to cost no more than `cost`. */
export const openingOf: typeof openRun = (problem, ...rest) =>
  (hasRolls(problem) ? openRoll : openRun)(problem, ...rest);

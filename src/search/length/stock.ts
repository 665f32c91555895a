/** The stock that a cost buys under objective `length`. */
import type { Random } from '../../../native-layout/random.js';
import { costUpTo, endOfLayout, hasRolls } from '../../model/length.js';
import { sumOf } from '../../model/lists.js';
import type { Migrant } from '../../model/migrant.js';
import { type Problem, type SheetType, totalArea } from '../../model/problem.js';
import { scaled } from '../tuner.js';

/** By sheet type: so many `whole` sheets, and one more that may be used from `start` to `end`, unless that is 0. */
export type Stock = Record<'whole' | 'start' | 'end', Float64Array>;

/** With several rolls: how often all goes on one, and how often some length moves from one to another. */
const ONE_ROLL_CHANCE = 0.4;
const SHIFT_CHANCE = 0.5;
const LEAST_SHIFT = 0.01;

export function emptyStock({ sheets: { length } }: Problem): Stock {
  return { whole: new Float64Array(length), start: new Float64Array(length), end: new Float64Array(length) };
}

export const allStock = (problem: Problem): Stock => stockWithin(problem, costOfAll(problem)).stock;

/** All that a plan leaves: the rest of each roll, or the sheets that it does not touch. */
export function stockAfter(problem: Problem, plan: Migrant): Stock {
  const stock = emptyStock(problem);
  const isRoll = hasRolls(problem);
  problem.sheets.forEach(({ length, count }, type) => {
    if (isRoll) stock.end[type] = length;
    else stock.whole[type] = count;
  });
  plan.sheet.forEach((type, layout) => {
    if (isRoll) stock.start[type] = endOfLayout(problem, plan, layout);
    else stock.whole[type] -= plan.repeat[layout];
  });
  return stock;
}

/** Whether a cost can be spent in several ways. */
export const hasChoice = (problem: Problem): boolean => hasRolls(problem) && problem.sheets.length > 1;

/** No plan costs more. */
export const costOfAll = ({ sheets }: Problem): number =>
  sheets.reduce((sum, { cost, count }) => sum + cost * count, 0);

/** How far a roll or a last sheet can be used for this cost. */
export function endWithin(sheet: SheetType, cost: number): number {
  if (cost >= costUpTo(sheet, sheet.length)) return sheet.length;
  return sheet.tariff!.rate === 0 ? 0 : Math.max(0, Math.floor((cost - costUpTo(sheet, 0)) / sheet.tariff!.rate));
}

/**
 * For a run of sheets or a lone roll. The plans that fit this stock are just those that cost no more than `cost`, and
 * any other costs at least `beyond`.
 */
export function stockWithin(problem: Problem, cost: number): { stock: Stock; beyond: number } {
  const stock = emptyStock(problem);
  let paid = 0;
  for (const [type, sheet] of problem.sheets.entries()) {
    const whole = sheet.cost === 0 ? sheet.count : Math.min(sheet.count, Math.floor((cost - paid) / sheet.cost));
    stock.whole[type] = whole;
    paid += whole * sheet.cost;
    if (whole === sheet.count) continue;
    const end = (stock.end[type] = endWithin(sheet, cost - paid));
    const further = end < sheet.length ? Math.min(sheet.cost, costUpTo(sheet, end + 1)) : sheet.cost;
    return { stock, beyond: Math.max(cost + 1, paid + further) };
  }
  return { stock, beyond: Infinity };
}

/** Some stock for this cost. Several rolls share it much as they do in the `plan`, or one takes all. */
export function drawStock(problem: Problem, cost: number, plan: Migrant, random: Random): Stock {
  if (!hasChoice(problem)) return stockWithin(problem, cost).stock;
  const { sheets } = problem;
  const shares = sheets.map(() => Number(plan.sheet.length === 0));
  plan.sheet.forEach((roll, layout) => (shares[roll] = costUpTo(sheets[roll], endOfLayout(problem, plan, layout))));
  const [from, to] = [random.below(sheets.length), random.below(sheets.length)];
  if (random.fraction() < ONE_ROLL_CHANCE) shares.fill(0)[to] = 1;
  else if (random.fraction() < SHIFT_CHANCE) {
    const moved = shares[from] * scaled(random.fraction(), LEAST_SHIFT, 1);
    shares[from] -= moved;
    shares[to] += moved;
  }
  const total = sumOf(shares) || 1;
  const stock = emptyStock(problem);
  sheets.forEach((roll, type) => (stock.end[type] = endWithin(roll, Math.floor((cost * shares[type]) / total))));
  return stock;
}

/** The sheets that the copies' area fills, in their order. Of rolls, one. */
export function sheetsNeeded(problem: Problem): number {
  if (hasRolls(problem)) return 1;
  let [left, needed] = [totalArea(problem.pieces), 0];
  for (const { length, width, count } of problem.sheets) {
    if (left <= 0) break;
    const used = Math.min(count, Math.ceil(left / (length * width)));
    needed += used;
    left -= used * length * width;
  }
  return needed;
}

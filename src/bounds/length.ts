/** Quick lower bounds on the cost under objective `length`. `docs/rolls.md` explains each. */
import { costUpTo, hasRolls } from '../model/length.js';
import type { Pieces, Problem, SheetType, Size } from '../model/problem.js';
import { type DualFeasible, dualFeasibleFunctions } from './dual-feasible.js';
import { enclosing, fewSums, reducer } from './measure.js';

/** Dual feasible functions, times pieces and sheet types: a few milliseconds. */
const SCALING_WORK = 300_000;
/** Far more than the rounding error of a sum of doubles. */
const SHY = 1 - 1e-12;

/** The least that a copy measures in any way in which it lies on the sheet. Infinity if it does not fit. */
function leastOf(
  pieces: Pieces,
  piece: number,
  sheet: Size,
  measure: (along: number, across: number) => number,
): number {
  const [length, width] = [pieces.length[piece], pieces.width[piece]];
  const plain = length <= sheet.length && width <= sheet.width ? measure(length, width) : Infinity;
  const turns = pieces.rotate[piece] === 1 && width <= sheet.length && length <= sheet.width;
  return turns ? Math.min(plain, measure(width, length)) : plain;
}

/** The sheets, each no wider than the pieces across it can add up to. Defects only take room, so this holds with them. */
function narrowed({ pieces, sheets }: Problem): SheetType[] {
  const reduce = reducer(pieces, 'y', enclosing(sheets).width);
  return sheets.map((sheet) => ({ ...sheet, width: reduce(sheet.width) }));
}

/** The first end from this one on at which a row of pieces can end. Defects let rows begin anywhere. */
function roundedUp({ pieces }: Problem, sheet: SheetType, least: number): number {
  const end = Math.ceil(least * SHY);
  if (sheet.defects.length > 0) return end;
  const longest = pieces.length.reduce((most, length) => Math.max(most, length));
  return fewSums(pieces, 'x', Math.min(sheet.length, end + longest))?.find((sum) => sum >= end) ?? end;
}

function scalesOf({ pieces }: Problem, width: number, work: number): DualFeasible[] {
  const most = Math.floor(work / pieces.count);
  if (most < 2 || width === 0) return [(size) => size];
  const turned = pieces.length.filter((_, piece) => pieces.rotate[piece] === 1);
  return dualFeasibleFunctions(width, [...pieces.width, ...turned], most);
}

/** The area of all copies under a dual feasible function of the widths. */
function demandOf(pieces: Pieces, room: Size, scale: DualFeasible): number {
  const area = (along: number, across: number): number => along * scale(across);
  let demand = 0;
  for (let piece = 0; piece < pieces.count; piece++) demand += pieces.max[piece] * leastOf(pieces, piece, room, area);
  return demand;
}

/** The least length that the longest piece takes. */
function longestOf(pieces: Pieces, room: Size): number {
  let longest = 0;
  for (let piece = 0; piece < pieces.count; piece++)
    longest = Math.max(
      longest,
      leastOf(pieces, piece, room, (along) => along),
    );
  return longest;
}

/** Where sheets in their order first hold the `demand`: the cost of those before the last, its type and its end. */
function fillRun(
  sheets: SheetType[],
  demand: number,
  scale: DualFeasible,
): { cost: number; type: number; end: number } | undefined {
  let [left, cost] = [demand * SHY, 0];
  for (const [type, sheet] of sheets.entries()) {
    const across = scale(sheet.width);
    const capacity = across * sheet.length;
    const whole = Math.min(sheet.count, Math.max(0, Math.ceil(left / capacity) - 1));
    if (capacity > 0 && whole < sheet.count) {
      return { cost: cost + whole * sheet.cost, type, end: Math.max(0, left - whole * capacity) / across };
    }
    left -= sheet.count * capacity;
    cost += sheet.count * sheet.cost;
  }
  return undefined;
}

/** One roll is a run of one sheet. A run that goes further costs no less, so the furthest of all measures counts. */
function leastRunCost(problem: Problem, sheets: SheetType[], work: number): number {
  const { pieces } = problem;
  const room = enclosing(sheets);
  let furthest = { cost: 0, type: 0, end: Math.min(sheets[0].length, longestOf(pieces, room)) };
  for (const scale of scalesOf(problem, room.width, work)) {
    const demand = demandOf(pieces, room, scale);
    const reached = demand === 0 ? furthest : fillRun(sheets, demand, scale);
    if (!reached) return Infinity;
    if ((reached.type - furthest.type || reached.cost - furthest.cost || reached.end - furthest.end) > 0)
      furthest = reached;
  }
  const sheet = sheets[furthest.type];
  const end = Math.min(sheet.length, roundedUp(problem, sheet, Math.max(1, furthest.end)));
  return furthest.cost + Math.min(sheet.cost, costUpTo(sheet, end));
}

/** Each copy pays for its share of the width on the roll where that is cheapest, and the dearest for its whole length. */
function leastRollsCost({ pieces }: Problem, rolls: SheetType[]): number {
  const bases = rolls.map((roll) => costUpTo(roll, 0));
  const savings = bases.reduce((sum, base) => sum + Math.min(0, base), 0);
  let [shares, dearest] = [savings < 0 ? savings : Math.min(...bases), 0];
  for (let piece = 0; piece < pieces.count; piece++) {
    let [share, alone] = [Infinity, Infinity];
    for (const roll of rolls) {
      const length = leastOf(pieces, piece, roll, (along) => along);
      if (length === Infinity) continue;
      share = Math.min(share, (roll.tariff!.rate * pieces.length[piece] * pieces.width[piece]) / roll.width);
      alone = Math.min(alone, costUpTo(roll, length));
    }
    shares += pieces.max[piece] * share * SHY;
    dearest = Math.max(dearest, alone);
  }
  return Math.max(Math.ceil(shares), dearest);
}

/** No plan that cuts the whole order costs less. Infinity if there is no such plan. `quick` goes by area alone. */
export function leastCostByLength(problem: Problem, quick = false): number {
  const sheets = quick ? problem.sheets : narrowed(problem);
  if (hasRolls(problem) && sheets.length > 1) return leastRollsCost(problem, sheets);
  return Math.max(0, leastRunCost(problem, sheets, quick ? 0 : SCALING_WORK));
}

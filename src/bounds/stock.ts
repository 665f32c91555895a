/** Quick lower bounds on the cost of an order. `docs/stock-bounds.md` explains each. */
import { type Axis, extentsOf } from '../geometry/sums.js';
import { fitsWithin, type Pieces, type Problem, type Size } from '../model/problem.js';
import { dualFeasibleFunctions } from './dual-feasible.js';
import { areaMeasure, enclosing, type Measure, reducedSizes } from './measure.js';
import { cheapestCover, fractionalCost, type Need } from './stock-cover.js';

/** Pairs of dual feasible functions, times pieces and sheets: a few milliseconds. */
const SCALING_WORK = 600_000;
/** What a pair of functions costs for each sheet type, in pieces. */
const SHEET_WORK = 30;
/** Only the largest pieces are compared in pairs, and on so many sheet types at most. */
const MOST_BIG_PIECES = 150;
const MOST_TYPES_TO_COMPARE = 30;
/** Of the scaled needs, only the tightest go into the search for whole sheets. */
const SCALED_NEEDS = 3;
/** And so many sets of sheet types, those of the largest pieces. */
const CHOOSY_NEEDS = 3;

export function needOf({ max }: Pieces, { weight, capacity }: Measure): Need {
  return { demand: weight.reduce((sum, each, piece) => sum + each * max[piece], 0), capacity };
}

/** Areas under every pair of dual feasible functions. A piece that may turn weighs as its lighter way. */
function scaledNeeds({ pieces, sheets }: Problem, sizes: Size[]): Need[] {
  const most = Math.floor(Math.sqrt(SCALING_WORK / (pieces.count + SHEET_WORK * sheets.length)));
  if (most < 3) return [];
  const largest = enclosing(sizes);
  const all = [...pieces.max.keys()];
  // Each piece has two ways to lie, which are the same unless it may turn and fits both ways.
  const ways = all.flatMap((piece) => {
    const [along, across] = [extentsOf(pieces, piece, 'x'), extentsOf(pieces, piece, 'y')];
    const fitting = along
      .map((length, turn) => ({ length, width: across[turn] }))
      .filter(({ length, width }) => length <= largest.length && width <= largest.width);
    return [fitting[0], fitting.at(-1)!];
  });
  const scale = (axis: Axis): { pieces: Float64Array; sheets: number[] }[] => {
    const side = axis === 'x' ? 'length' : 'width';
    const extents = ways.map((way) => way[side]);
    return dualFeasibleFunctions(largest[side], extents, most).map((scaled) => ({
      pieces: new Float64Array(extents.map(scaled)),
      sheets: sizes.map((size) => scaled(size[side])),
    }));
  };
  const widths = scale('y');
  const tightest: (Need & { cost: number })[] = [];
  for (const x of scale('x')) {
    for (const y of widths) {
      const demand = lighterWays(x.pieces, y.pieces, pieces.max);
      const capacity = x.sheets.map((length, type) => length * y.sheets[type]);
      const cost = fractionalCost(sheets, { demand, capacity });
      if (tightest.length === SCALED_NEEDS && cost <= tightest[SCALED_NEEDS - 1].cost) continue;
      tightest.push({ demand, capacity, cost });
      tightest.sort((a, b) => Number(b.cost > a.cost) - Number(b.cost < a.cost)).splice(SCALED_NEEDS);
    }
  }
  return tightest;
}

function lighterWays(lengths: Float64Array, widths: Float64Array, copies: Float64Array): number {
  let sum = 0;
  for (let way = 0; way < lengths.length; way += 2) {
    sum += copies[way >> 1] * Math.min(lengths[way] * widths[way], lengths[way + 1] * widths[way + 1]);
  }
  return sum;
}

function canShare(pieces: Pieces, first: number, second: number, { length, width }: Size): boolean {
  for (let turn = 0; turn <= pieces.rotate[first]; turn++) {
    const along = (turn ? pieces.width : pieces.length)[first];
    const across = (turn ? pieces.length : pieces.width)[first];
    if (along > length || across > width) continue;
    if (fitsWithin(pieces, second, length - along, width)) return true;
    if (fitsWithin(pieces, second, length, width - across)) return true;
  }
  return false;
}

/** Of a set of large copies of which no two share any sheet: how many each of the `big` pieces has in it. */
function loneCopies({ pieces, sheets }: Problem, big: number[]): number[] {
  const apart = (a: number, b: number): boolean => !sheets.some((sheet) => canShare(pieces, a, b, sheet));
  const lone: number[] = [];
  return big.map((piece) => {
    if (!lone.every((other) => apart(piece, other))) return 0;
    lone.push(piece);
    return apart(piece, piece) ? pieces.max[piece] : 1;
  });
}

/**
 * Lone copies need a sheet each. And a piece's *homes* are the sheet types that it fits, as bits: the pieces that have
 * no others need their area, and a sheet for each lone copy, among those.
 */
function bigPieceNeeds(problem: Problem, area: Measure): Need[] {
  const { pieces, sheets } = problem;
  const big = [...pieces.max.subarray(0, MOST_BIG_PIECES).keys()];
  const homesOf = big.map((piece) =>
    sheets.reduce(
      (homes, { length, width }, type) => homes | (Number(fitsWithin(pieces, piece, length, width)) << type),
      0,
    ),
  );
  const needWithin = (homes: number, demands: number[], capacity: Float64Array): Need => ({
    demand: demands.reduce((sum, demand, piece) => (homesOf[piece] & ~homes ? sum : sum + demand), 0),
    capacity: capacity.map((room, type) => ((homes >> type) & 1) * room),
  });
  const narrowerThan = (all: number, given: number[]): number[] =>
    [...new Set(given)].filter((homes) => homes !== all).slice(0, CHOOSY_NEEDS);
  const lone = loneCopies(problem, big);
  const loneHomes = homesOf.filter((_, piece) => lone[piece] > 0);
  const anyHome = loneHomes.reduce((all, homes) => all | homes, 0);
  const ones = area.capacity.map(() => 1);
  const areas = big.map((piece) => area.weight[piece] * pieces.max[piece]);
  return [
    ...[anyHome, ...narrowerThan(anyHome, loneHomes)].map((homes) => needWithin(homes, lone, ones)),
    ...narrowerThan(2 ** sheets.length - 1, homesOf).map((homes) => needWithin(homes, areas, area.capacity)),
  ];
}

/** What any sheets that hold the order must meet, the tightest first. */
export function stockNeeds(problem: Problem): Need[] {
  const sizes = reducedSizes(problem);
  const area = areaMeasure(problem, sizes);
  const needs = [...scaledNeeds(problem, sizes), needOf(problem.pieces, area)];
  return problem.sheets.length > MOST_TYPES_TO_COMPARE ? needs : [...needs, ...bigPieceNeeds(problem, area)];
}

/** No plan that cuts the whole order costs less. Infinity if there is no such plan. */
export const leastCost = (problem: Problem): number => cheapestCover(problem.sheets, stockNeeds(problem));

/** The same by one measure alone. */
export const leastCostBy = ({ pieces, sheets }: Problem, measure: Measure): number =>
  cheapestCover(sheets, [needOf(pieces, measure)]);

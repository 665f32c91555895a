/**
 * The bar relaxation (Scheithauer). Slice a sheet into bars one unit thick: each bar is a one-dimensional knapsack,
 * and a piece needs as many bars as it is thick, along both axes. Give each shape a price for lying in a bar. Then no
 * sheet holds more than its bars' best fillings add up to, which makes a measure. Subgradient steps move the prices
 * towards the measure with the least bound.
 */
import type { Arena } from '../../native-layout/arena.js';
import { shapeFits, shapeLength } from '../geometry/shapes.js';
import { binaryBatches } from '../geometry/sums.js';
import { square } from '../model/arithmetic.js';
import type { Problem, Size } from '../model/problem.js';
import { criticalPiece, roomLeft } from './knapsack.js';
import { areaMeasure, enclosing, type Measure } from './measure.js';

/** A longer bar is measured in coarser units, with sizes rounded down. */
const MOST_CELLS = 4096;
/** Knapsack cells that one round may visit. */
const MOST_ROUND_WORK = 2e6;
const MOST_PIECE_TYPES = 2000;
const MOST_SHEET_TYPES = 32;
/** The share of the newest subgradient in the direction. */
const BLEND = 0.3;
/** The step grows after a round that lowers the bound, and shrinks after `PATIENCE` rounds that do not. */
const GROWTH = 1.05;
const SHRINKAGE = 0.7;
const PATIENCE = 12;
const LEAST_STEP = 1e-3;
/** A step aims at least this share below the least bound so far. */
const LEAST_GAP = 0.005;
/** The largest capacity of the finished measure: fine enough, and far from the limits of a double. */
const RESOLUTION = 2 ** 40;
const TICKS = { round: 3000, cell: 2, price: 60 };

/** Copies of a shape that go into a bar together. Batches of 1, 2, 4… add up to every count. */
interface Batch {
  shape: number;
  copies: number;
  cells: number;
}

interface Bars {
  batches: Batch[];
  cells: number;
  /** By sheet type: the cells of a bar, and the number of bars. */
  sheets: { cells: number; bars: number }[];
  /** Where this axis starts in the prices. */
  offset: number;
}

function barsAlong({ pieces }: Problem, sizes: readonly Size[], turn: 0 | 1): Bars {
  const largest = enclosing(sizes);
  const side = turn ? largest.width : largest.length;
  const unit = Math.ceil((side + 1) / MOST_CELLS);
  const batches: Batch[] = [];
  for (let shape = 0; shape < 2 * pieces.count; shape++) {
    if (!shapeFits(pieces, shape, largest)) continue;
    const size = shapeLength(pieces, shape ^ turn);
    for (const copies of binaryBatches(Math.min(pieces.max[shape >> 1], Math.floor(side / size)))) {
      batches.push({ shape, copies, cells: Math.floor((copies * size) / unit) });
    }
  }
  const sheets = sizes.map(({ length, width }) => ({
    cells: Math.floor((turn ? width : length) / unit),
    bars: turn ? length : width,
  }));
  return { batches, cells: Math.floor(side / unit) + 1, sheets, offset: turn * 2 * pieces.count };
}

export class BarRelaxation {
  /** By axis and shape: the price per area, now and at the least bound so far, and the averaged subgradient. */
  private readonly bestPrices: Float64Array;
  private readonly prices: Float64Array;
  private readonly direction: Float64Array;
  private readonly state: Record<'rounds' | 'least' | 'step' | 'misses', number>;
  private cached?: { axes: Bars[]; work: number; best: Float64Array; chosen: Uint8Array };

  /** Whether the problem is small enough to try. */
  static takes({ pieces, sheets }: Problem): boolean {
    return pieces.count <= MOST_PIECE_TYPES && sheets.length <= MOST_SHEET_TYPES;
  }

  constructor(
    arena: Arena,
    private readonly problem: Problem,
    private readonly sizes: () => Size[],
  ) {
    this.prices = arena.float64(4 * problem.pieces.count);
    this.bestPrices = arena.float64(4 * problem.pieces.count);
    this.direction = arena.float64(4 * problem.pieces.count);
    this.state = arena.record('rounds', 'least', 'step', 'misses');
  }

  /** Whether more rounds are not worth their work. */
  get settled(): boolean {
    return this.tables.work > MOST_ROUND_WORK || (this.state.rounds > 0 && this.state.step < LEAST_STEP);
  }

  /** Tries one set of prices, aiming at a bound of `target`. Returns the ticks. */
  round(target: number): number {
    const { prices, direction, state } = this;
    if (state.rounds === 0) this.priceByArea();
    let norm = 0;
    for (let i = 0; i < prices.length; i++)
      if (prices[i] > 0 || direction[i] < 0) norm += square(direction[i]) / this.areaAt(i);
    const stride = norm > 0 ? (state.step * Math.max(state.least - target, LEAST_GAP * state.least)) / norm : 0;
    for (let i = 0; i < prices.length; i++)
      prices[i] = Math.max(0, prices[i] - (stride * direction[i]) / this.areaAt(i));
    const slope = new Float64Array(prices.length);
    const bound = this.evaluate(prices, slope);
    const blend = state.rounds++ === 0 ? 1 : BLEND;
    for (let i = 0; i < prices.length; i++) direction[i] += blend * (slope[i] - direction[i]);
    if (bound < state.least) {
      this.bestPrices.set(prices);
      Object.assign(state, { least: bound, misses: 0, step: Math.min(2, state.step * GROWTH) });
    } else if (++state.misses % PATIENCE === 0) state.step *= SHRINKAGE;
    return TICKS.round + TICKS.cell * this.tables.work + TICKS.price * prices.length;
  }

  /** The measure of the best prices, in integers that are rounded to the safe side. Undefined before any round. */
  measure(): Measure | undefined {
    if (this.state.rounds === 0) return undefined;
    const { bestPrices: prices, problem } = this;
    const capacity = this.fillBars(prices, new Float64Array(prices.length));
    const scale = RESOLUTION / Math.max(...capacity);
    if (!Number.isFinite(scale)) return undefined;
    const weight = problem.pieces.value.map((_, piece) => this.weightOf(prices, this.lighterShape(prices, piece)));
    return {
      weight: weight.map((each) => Math.floor(each * scale)),
      // The 2 covers the rounding of the doubles.
      capacity: capacity.map((each) => Math.ceil(each * scale) + 2),
    };
  }

  private get tables(): NonNullable<BarRelaxation['cached']> {
    if (!this.cached) {
      const axes = [barsAlong(this.problem, this.sizes(), 0), barsAlong(this.problem, this.sizes(), 1)];
      const work = axes.reduce((sum, { batches, cells }) => sum + batches.length * cells, 0);
      const chosen = new Uint8Array(work > MOST_ROUND_WORK ? 0 : work);
      this.cached = { axes, work, best: new Float64Array(MOST_CELLS), chosen };
    }
    return this.cached;
  }

  private areaAt(index: number): number {
    const { length, width, count } = this.problem.pieces;
    const piece = (index >> 1) % count;
    return length[piece] * width[piece];
  }

  /** Starts at the knapsack bound by area. */
  private priceByArea(): void {
    const { problem } = this;
    const area = areaMeasure(problem, this.sizes());
    const critical = criticalPiece(problem.pieces, area.weight, Number(roomLeft(problem, area)));
    this.prices.fill(critical < 0 ? 0 : problem.pieces.value[critical] / area.weight[critical] / 2);
    Object.assign(this.state, { least: Infinity, step: 0.1 });
  }

  private weightOf(prices: Float64Array, shape: number): number {
    return (prices[shape] + prices[prices.length / 2 + shape]) * this.areaAt(shape);
  }

  private lighterShape(prices: Float64Array, piece: number): number {
    const { pieces } = this.problem;
    const largest = enclosing(this.sizes());
    const [plain, turned] = [2 * piece, 2 * piece + 1];
    if (!shapeFits(pieces, turned, largest)) return plain;
    return shapeFits(pieces, plain, largest) && this.weightOf(prices, plain) <= this.weightOf(prices, turned)
      ? plain
      : turned;
  }

  /**
   * The bound at these prices. Adds to `slope` the area that the bars hold of each shape, less the area that is wanted.
   */
  private evaluate(prices: Float64Array, slope: Float64Array): number {
    const { pieces, sheets } = this.problem;
    let bound = this.fillBars(prices, slope).reduce((sum, capacity, type) => sum + capacity * sheets[type].count, 0);
    for (let piece = 0; piece < pieces.count; piece++) {
      const shape = this.lighterShape(prices, piece);
      const gain = pieces.value[piece] - this.weightOf(prices, shape);
      const copies = gain > 0 ? pieces.max[piece] : pieces.min[piece];
      bound += copies * gain;
      slope[shape] -= copies * this.areaAt(shape);
      slope[2 * pieces.count + shape] -= copies * this.areaAt(shape);
    }
    return bound;
  }

  /** By sheet type, the price of all its bars when each is filled best. */
  private fillBars(prices: Float64Array, slope: Float64Array): Float64Array {
    const { pieces, sheets } = this.problem;
    const { axes, best, chosen } = this.tables;
    const capacity = new Float64Array(sheets.length);
    axes.forEach(({ batches, cells, offset, sheets: sides }, turn) => {
      const lengthOf = ({ shape, copies }: Batch): number => copies * shapeLength(pieces, shape ^ turn);
      best.fill(0, 0, cells);
      chosen.fill(0, 0, batches.length * cells);
      for (let index = 0; index < batches.length; index++) {
        const price = prices[offset + batches[index].shape] * lengthOf(batches[index]);
        if (price > 0) takeIn(best, chosen.subarray(index * cells, (index + 1) * cells), batches[index].cells, price);
      }
      sides.forEach(({ cells: room, bars }, type) => {
        capacity[type] += bars * best[room];
        for (let index = batches.length - 1; index >= 0; index--) {
          if (!chosen[index * cells + room]) continue;
          room -= batches[index].cells;
          slope[offset + batches[index].shape] += sheets[type].count * bars * lengthOf(batches[index]);
        }
      });
    });
    return capacity;
  }
}

/** One step of the knapsack table. */
function takeIn(best: Float64Array, chosen: Uint8Array, cells: number, price: number): void {
  for (let room = chosen.length - 1; room >= cells; room--) {
    if (best[room - cells] + price <= best[room]) continue;
    best[room] = best[room - cells] + price;
    chosen[room] = 1;
  }
}

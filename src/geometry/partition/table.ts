/** The best layout known for every rectangle whose sides are cut positions: a grid, or two or five smaller ones. */
import type { Arena } from '../../../native-layout/arena.js';
import { type Forker, ONE_LANE } from '../../../native-layout/forker.js';
import type { Kernel } from '../../../native-layout/generated/kernel.js';
import {
  type CutsPointer,
  CutsView,
  type SidePointer,
  SLACK,
  type SweepPointer,
  type TablePointer,
} from '../../../native-layout/generated/partition.js';
import { pointerTo } from '../../../native-layout/pointer.js';
import type { Draft } from '../../model/migrant.js';
import type { Pieces, Problem } from '../../model/problem.js';
import { reducedPositions, thinnedPositions } from '../cut-positions.js';
import { commonStep } from '../divisors.js';
import { bestDensity, bestGrid, gridValue, placeGrid, type Shape, shapesOf } from '../grids.js';
import { type Axis, floorIndex } from '../sums.js';

/** Positions on a side. The table grows with the square of this. */
const MOST_POSITIONS = 400;
const TICKS_PER_DIAGONAL = 500;
const TICKS_PER_SHAPE = 8;
const TICKS_PER_CAPACITY = 2500;
/** Five-block cuts never get to larger rectangles, so the area is bound enough for them. */
const MOST_COPIES_TO_BOUND = 500;

/** The most copies that a rectangle can hold, for a problem with one piece. */
type Capacity = (length: number, width: number) => number;

/** A rectangle's size is the number of cells within it. The sheet counts apart from the others. */
export interface Reach {
  above: number;
  upTo: number;
  takesSheet: boolean;
}

const NO_REACH: Reach = { above: 0, upTo: 0, takesSheet: false };

/** The reduced positions, or an even choice of them if they are too many. */
function cutPositions(pieces: Pieces, axis: Axis, side: number): Int32Array {
  const all = reducedPositions(pieces, axis, side) ?? thinnedPositions(pieces, axis, side, MOST_POSITIONS);
  if (all.length <= MOST_POSITIONS) return all;
  const pick = (index: number): number => all[Math.floor((index * (all.length - 1)) / (MOST_POSITIONS - 1))];
  return Int32Array.from({ length: MOST_POSITIONS }, (_, index) => pick(index));
}

/** Sizes are indexes of cut positions. */
export class PartitionTable {
  readonly x: Int32Array;
  readonly y: Int32Array;
  readonly address: TablePointer;
  /** The common divisor of all values. The table counts in it, so a better layout is better by at least 1. */
  readonly unit: number;
  private readonly kernel: Kernel;
  private readonly shapes: Shape[];
  private readonly sides: SidePointer[];
  private readonly value: Float64Array;
  private readonly upper: Float64Array;
  private readonly cuts: CutsPointer;
  private readonly cursor: Record<'diagonal' | 'open' | 'seeded', number>;
  private readonly sweeper: SweepPointer;

  constructor(
    private readonly arena: Arena,
    problem: Problem,
    private readonly capacity?: Capacity,
    private readonly forker: Forker = ONE_LANE,
  ) {
    const { pieces, sheets } = problem;
    const { length, width } = sheets[0];
    this.kernel = arena.kernel;
    this.unit = commonStep(pieces.value);
    this.shapes = shapesOf(problem).map((shape) => ({ ...shape, value: shape.value / this.unit }));
    this.x = cutPositions(pieces, 'x', length);
    this.y = cutPositions(pieces, 'y', width);
    this.sides = [this.x, this.y].map((positions) => {
      const column = arena.int32(positions.length);
      column.set(positions);
      return this.kernel.partitionCarveSide(pointerTo(column), positions.length);
    });
    const cells = this.x.length * this.y.length;
    this.value = arena.float64(cells);
    this.upper = arena.float64(cells);
    this.cuts = this.kernel.partitionCarveCuts(cells);
    this.cursor = arena.record('diagonal', 'open', 'seeded');
    this.address = this.kernel.partitionCarveTable(
      this.sides[0],
      this.sides[1],
      pointerTo(this.value),
      pointerTo(this.upper),
      this.cuts,
      bestDensity(this.shapes, length, width),
    );
    this.sweeper = this.kernel.partitionCarveSweep(this.address, forker.lanes);
  }

  /** Gives the whole sheet its best grid, so that there is a layout before the first sweep. */
  start(): void {
    for (const side of this.sides) this.kernel.partitionFillSide(side);
    this.seed(this.x.length - 1, this.y.length - 1);
  }

  get sheetValue(): number {
    return this.value[this.value.length - 1] * this.unit;
  }

  /**
   * Goes on with a sweep from the smallest rectangle to the sheet. Each tries all guillotine cuts, and those within
   * `reach` all five-block cuts too. Once a sweep is `done`, the next call starts another.
   */
  sweep(budget: number, reach = NO_REACH): { ticks: number; done: boolean } {
    const { kernel, sweeper, cursor } = this;
    const diagonals = this.x.length + this.y.length - 1;
    let ticks = 0;
    while (cursor.diagonal < diagonals && ticks < budget) {
      if (!cursor.open) ticks += this.openDiagonal(cursor.diagonal, reach);
      const lanes = kernel.partitionJoin(sweeper);
      cursor.open = Number(lanes > 0);
      if (lanes > 0) ticks += this.forker.fork(kernel.partitionLane, sweeper, lanes);
      else cursor.diagonal++;
    }
    const done = cursor.diagonal === diagonals;
    if (done) Object.assign(cursor, { diagonal: 0, seeded: 1 });
    return { ticks, done };
  }

  /** Lays out a rectangle with its lower left corner at `x`, `y`. */
  place(draft: Draft, x: number, y: number, length = this.x.length - 1, width = this.y.length - 1): void {
    const cell = length * this.y.length + width;
    if (this.value[cell] === 0) return;
    const { left, right, low, high } = new CutsView(this.arena, this.cuts, cell);
    const block = (fromX: number, fromY: number, toX: number, toY: number): void => {
      const [dx, dy] = [this.x[fromX], this.y[fromY]];
      this.place(draft, x + dx, y + dy, floorIndex(this.x, this.x[toX] - dx), floorIndex(this.y, this.y[toY] - dy));
    };
    if (right > 0) {
      block(0, 0, right, low);
      block(right, 0, length, high);
      block(left, high, length, width);
      block(0, low, left, width);
      block(left, low, right, high);
    } else if (left > 0 || low > 0) {
      block(0, 0, left || length, low || width);
      block(left, low, length, width);
    } else {
      placeGrid(draft, bestGrid(this.shapes, this.x[length], this.y[width])!, x, y, this.x[length], this.y[width]);
    }
  }

  private openDiagonal(diagonal: number, { above, upTo, takesSheet }: Reach): number {
    this.kernel.partitionOpenDiagonal(this.sweeper, diagonal, above, upTo, takesSheet);
    let ticks = TICKS_PER_DIAGONAL;
    if (this.cursor.seeded) return ticks;
    for (
      let length = Math.min(diagonal, this.x.length - 1);
      length >= 0 && diagonal - length < this.y.length;
      length--
    ) {
      ticks += this.seed(length, diagonal - length);
    }
    return ticks;
  }

  /** Starts a rectangle from its best grid and its bound. Returns the work. */
  private seed(lengthIndex: number, widthIndex: number): number {
    const { shapes, capacity } = this;
    const cell = lengthIndex * this.y.length + widthIndex;
    const length = this.x[lengthIndex];
    const width = this.y[widthIndex];
    const shape = bestGrid(shapes, length, width);
    const ticks = TICKS_PER_SHAPE * shapes.length;
    if (!shape) return ticks;
    this.value[cell] = gridValue(shape, length, width);
    const byArea = Math.floor(bestDensity(shapes, length, width) * length * width + SLACK);
    if (!capacity || byArea > MOST_COPIES_TO_BOUND) {
      this.upper[cell] = byArea;
      return ticks;
    }
    this.upper[cell] = capacity(length, width);
    return ticks + TICKS_PER_CAPACITY;
  }
}

/**
 * The most that guillotine cuts get from every rectangle up to a sheet's size, if copies are unlimited and there are no
 * defects: Gilmore and Gomory's recurrence on reduced positions. With limited copies or defects its values are bounds.
 *
 * A method carves the table in `attach`, calls `begin`, and then `fill` in each step until it is `filled`.
 */
import type { Arena } from '../../../native-layout/arena.js';
import { type Forker, ONE_LANE } from '../../../native-layout/forker.js';
import {
  CUTS_X,
  CUTS_Y,
  type GuillotineTablePointer,
  MOST_POSITIONS,
} from '../../../native-layout/generated/guillotine-table.js';
import type { Kernel } from '../../../native-layout/generated/kernel.js';
import { pointerTo } from '../../../native-layout/pointer.js';
import { depthWithin, SHEET_DEPTH } from '../../model/cut-tree.js';
import type { Pieces, Size } from '../../model/problem.js';
import { reducedPositions, thinnedPositions, unlimitedSums } from '../cut-positions.js';
import { type Axis, floorIndex } from '../sums.js';

export interface TableOptions {
  /** Default: unlimited. Each stage is a layer of cells. */
  stages?: number;
  /** Cells in all layers, of 16 bytes each, beyond which the positions are thinned. */
  mostCells: number;
  /** About how many cells a thinned table has. Default: `mostCells`. */
  thinnedCells?: number;
  /**
   * Whether panels of any size are looked up, and not only those that rows of pieces leave. It takes more positions.
   */
  anyPanel?: boolean;
  /** Default: one lane. The values are the same with any number. */
  forker?: Forker;
}

/** Deeper than any cut: none lies between a panel and what came before it. */
const NO_CUT = 2 ** 30 - 1;

/** `cut` is the depth of the cut before the piece, in the cut tree of the rectangle that is traced. */
export type Place = (piece: number, x: number, y: number, rotated: number, cut: number) => void;

/** Listing more sums than this is slow, and they hardly ever reduce to few enough positions. */
const MOST_SUMS = 16_384;
const LEAST_POSITIONS = 8;
/** Each band goes through the slices below a row, which a narrow one would not pay for. */
const LEAST_BAND_COLUMNS = 64;
const TICKS_PER_PIECE = 25;

function choosePositions(
  pieces: Pieces,
  sides: number[],
  cells: number,
  thinnedCells: number,
  anyPanel: boolean,
): [Int32Array[], boolean] {
  const axes = ['x', 'y'] as const;
  const reduced = axes.map((axis, i) =>
    (anyPanel ? unlimitedSums : reducedPositions)(pieces, axis, sides[i], MOST_SUMS),
  );
  const counts = reduced.map((positions) => positions?.length ?? Infinity);
  if (Math.max(...counts) <= MOST_POSITIONS && counts[0] * counts[1] <= cells) return [reduced as Int32Array[], true];
  const thinned = axes.map((axis, i) => {
    const share = Math.floor(Math.max(Math.sqrt(thinnedCells), thinnedCells / counts[1 - i], LEAST_POSITIONS));
    const most = Math.min(share, MOST_POSITIONS);
    return counts[i] <= most ? reduced[i]! : thinnedPositions(pieces, axis, sides[i], most);
  });
  return [thinned, false];
}

export class GuillotineTable {
  /** The lengths of the columns and the widths of the rows, ascending from 0. */
  readonly xs: Int32Array;
  readonly ys: Int32Array;
  /** False if the positions are thinned. The patterns are then still valid, but their values are no bounds. */
  readonly exact: boolean;
  /** One for each stage, the last stage first; one in all if stages are unlimited. */
  readonly layers: number;
  readonly staged: boolean;
  /** By layer, row and column. */
  readonly values: Float64Array;
  readonly address: GuillotineTablePointer;

  private readonly kernel: Kernel;

  private readonly shapes: Int32Array;
  private readonly worth: Float64Array;
  private readonly cuts: Int32Array;
  private readonly forker: Forker;

  constructor(
    arena: Arena,
    private readonly pieces: Pieces,
    sheet: Size,
    { stages = Infinity, mostCells, thinnedCells = mostCells, anyPanel = false, forker = ONE_LANE }: TableOptions,
  ) {
    this.kernel = arena.kernel;
    this.staged = stages < Infinity;
    const layers = (this.layers = this.staged ? stages : 1);
    const sides = [sheet.length, sheet.width];
    const [positions, exact] = choosePositions(pieces, sides, mostCells / layers, thinnedCells / layers, anyPanel);
    const [xs, ys] = positions.map((list) => arena.int32(list.length));
    xs.set(positions[0]);
    ys.set(positions[1]);
    [this.xs, this.ys, this.exact] = [xs, ys, exact];
    this.values = arena.float64(layers * xs.length * ys.length);
    this.shapes = arena.int32(xs.length * ys.length);
    this.worth = arena.float64(pieces.count);
    this.cuts = arena.int32(layers);
    this.forker = forker;
    this.address = this.kernel.guillotineTableCreate(
      pointerTo(xs),
      xs.length,
      pointerTo(ys),
      ys.length,
      layers,
      pointerTo(this.values),
      pointerTo(this.shapes),
      pointerTo(this.worth),
      pointerTo(this.cuts),
      Math.max(1, Math.min(forker.lanes, Math.floor(xs.length / LEAST_BAND_COLUMNS))),
    );
  }

  /** Starts to fill the table, or to fill it again with each piece at another worth. Returns the ticks it took. */
  begin(worth: Float64Array = this.pieces.value, firstAxis: Axis = 'x'): number {
    const { pieces, kernel, address, layers } = this;
    this.worth.set(worth);
    for (let stage = 0; stage < layers; stage++) {
      const atX = (stage % 2 === 0) === (firstAxis === 'x');
      this.cuts[layers - 1 - stage] = this.staged ? (atX ? CUTS_X : CUTS_Y) : CUTS_X | CUTS_Y;
    }
    for (let piece = 0; piece < pieces.count; piece++) {
      const length = pieces.length[piece];
      const width = pieces.width[piece];
      kernel.guillotineTableEnter(address, 2 * piece, length, width);
      if (pieces.rotate[piece]) kernel.guillotineTableEnter(address, 2 * piece + 1, width, length);
    }
    kernel.guillotineTableBegin(address);
    return TICKS_PER_PIECE * pieces.count;
  }

  get filled(): boolean {
    return this.kernel.guillotineTableJoin(this.address) === 0;
  }

  /** Fills rows for about so many ticks. Returns the ticks it took. */
  fill(ticks: number): number {
    const { kernel, address, forker } = this;
    let spent = 0;
    for (let bands; spent < ticks && (bands = kernel.guillotineTableJoin(address)) > 0;) {
      spent += forker.fork(kernel.guillotineTableLane, address, bands);
    }
    return spent;
  }

  /**
   * The worth of the best pattern in a rectangle. It is a bound for the sheet, and for panels that sums of sizes leave.
   */
  value(length: number, width: number): number {
    return this.at(this.layers - 1, floorIndex(this.xs, length), floorIndex(this.ys, width));
  }

  /** Places the pieces of that pattern from the corner (`left`, `bottom`). A thinned table may find a better one. */
  trace(length: number, width: number, place: Place, left = 0, bottom = 0, topLayer = this.layers - 1): void {
    const { xs, ys } = this;
    const panels = [topLayer, floorIndex(xs, length), floorIndex(ys, width), left, bottom, SHEET_DEPTH, NO_CUT];
    let cut = SHEET_DEPTH;
    while (panels.length > 0) {
      cut = Math.min(cut, panels.pop()!);
      const depth = panels.pop()!;
      const y = panels.pop()!;
      const x = panels.pop()!;
      let row = panels.pop()!;
      let column = panels.pop()!;
      let layer = panels.pop()!;
      const value = this.at(layer, column, row);
      if (value <= 0) continue;
      while (layer > 0 && this.at(layer - 1, column, row) >= value) layer--;
      while (this.at(layer, column - 1, row) >= value) column--;
      while (this.at(layer, column, row - 1) >= value) row--;
      const shape = this.shapes[row * xs.length + column] - 1;
      if (shape >= 0 && this.worth[shape >> 1] >= value) {
        place(shape >> 1, x, y, shape & 1, cut);
        cut = NO_CUT;
      } else this.split(layer, column, row, x, y, depth, panels);
    }
  }

  private at(layer: number, column: number, row: number): number {
    return this.values[(layer * this.ys.length + row) * this.xs.length + column];
  }

  /** Finds a cut that gives a cell its value, and adds the panels on both sides of it. */
  private split(
    layer: number,
    column: number,
    row: number,
    x: number,
    y: number,
    outerDepth: number,
    panels: number[],
  ): void {
    const { xs, ys } = this;
    const value = this.at(layer, column, row);
    for (let cut = 1; cut < column || cut < row; cut++) {
      if (this.cuts[layer] & CUTS_X && cut < column && this.at(layer, cut, row) > this.at(layer, cut - 1, row)) {
        const rest = floorIndex(xs, xs[column] - xs[cut]);
        if (this.at(layer, cut, row) + this.at(layer, rest, row) >= value) {
          const depth = depthWithin(outerDepth, 0);
          panels.push(layer, rest, row, x + xs[cut], y, depth, depth);
          return void panels.push(layer, cut, row, x, y, depth, NO_CUT);
        }
      }
      if (this.cuts[layer] & CUTS_Y && cut < row && this.at(layer, column, cut) > this.at(layer, column, cut - 1)) {
        const rest = floorIndex(ys, ys[row] - ys[cut]);
        if (this.at(layer, column, cut) + this.at(layer, column, rest) >= value) {
          const depth = depthWithin(outerDepth, 1);
          panels.push(layer, column, rest, x, y + ys[cut], depth, depth);
          return void panels.push(layer, column, cut, x, y, depth, NO_CUT);
        }
      }
    }
    throw new Error('no cut gives a cell of the guillotine table its value');
  }
}

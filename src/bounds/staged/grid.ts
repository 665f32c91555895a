/** A problem measured in cells, for the table of staged patterns. Sizes round down, so every layout stays one. */
import { shapeFits, shapeLength } from '../../geometry/shapes.js';
import { binaryBatches } from '../../geometry/sums.js';
import { mayCutFirst } from '../../model/cut-rules.js';
import type { Problem } from '../../model/problem.js';
import { enclosing } from '../measure.js';

const MOST_SIDE_CELLS = 6500;
/** With four stages or more, the table keeps a row for every thickness, and all those have so many cells. */
const MOST_DEEP_CELLS = 2_500_000;

/** Copies of a shape that enter a row together. Batches of 1, 2, 4… add up to every count. */
export interface Batch {
  shape: number;
  /** Infinity for any number, where the row is full before the piece's `max` binds. */
  copies: number;
}

/** All that comes in twos is by axis: x, then y. */
export class Grid {
  /** One stage counts as two. */
  readonly stages: number;
  /** Those that stage one may take. */
  readonly axes: number[];
  /** Of the size that holds every sheet, and by sheet type. */
  readonly sides: number[];
  readonly sheets: number[][];
  /** By shape. */
  readonly sizes: Int32Array[];
  /** Whether no size was rounded, and whether each piece still has a size. Else a sheet would hold any number. */
  readonly exact: boolean;
  readonly resolves: boolean;
  /** For the rows along an axis, by rising thickness. */
  readonly batches: Batch[][];
  private readonly thicknesses: number[][] = [];

  constructor({ pieces, sheets, cutRules }: Problem) {
    const largest = enclosing(sheets);
    const all = Int32Array.from({ length: 2 * pieces.count }, (_, shape) => shape);
    const fitting = [...all].filter((shape) => shapeFits(pieces, shape, largest));
    this.stages = Math.max(2, cutRules.stages);
    this.axes = [0, 1].filter((axis) => mayCutFirst(cutRules, axis));
    const lengths = [largest.length, largest.width];
    const fine = lengths.map((side) => Math.min(side, MOST_SIDE_CELLS));
    const deepCells = Math.max(0, this.stages - 3) * fine[0] * fine[1];
    this.sides = fine.map((side) => Math.ceil(side * Math.sqrt(Math.min(1, MOST_DEEP_CELLS / deepCells))));
    const inCells = (size: number, axis: number): number => Math.floor((size * this.sides[axis]) / lengths[axis]);
    this.sheets = sheets.map(({ length, width }) => [length, width].map(inCells));
    this.sizes = [0, 1].map((axis) => all.map((shape) => inCells(shapeLength(pieces, shape ^ axis), axis)));
    this.exact = this.sides.every((side, axis) => side === lengths[axis]);
    this.resolves = this.sizes.every((sizes) => fitting.every((shape) => sizes[shape] > 0));
    this.batches = [0, 1].map((axis) => {
      const across = this.sizes[axis ^ 1];
      return fitting
        .toSorted((a, b) => across[a] - across[b] || a - b)
        .flatMap((shape) =>
          batchesOf(shape, pieces.max[shape >> 1], Math.floor(this.sides[axis] / this.sizes[axis][shape])),
        );
    });
  }

  /** The axis that the rows of a stage run along, if those of stage one run along `first`. */
  static axisOf(first: number, stage: number): number {
    return first ^ ((stage - 1) & 1);
  }

  /** Ascending: every thickness that a row of a stage can have, if it runs along this axis. */
  thicknessesOf(stage: number, along: number): number[] {
    return (this.thicknesses[2 * stage + along] ??=
      stage === this.stages
        ? [...new Set(this.batches[along].map(({ shape }) => this.sizes[along ^ 1][shape]))]
        : Array.from({ length: this.sides[along ^ 1] }, (_, index) => index + 1));
  }

  /** The most rows that a stage keeps, and the most cells in them. */
  roomFor(stage: number): { rows: number; cells: number } {
    const rooms = this.axes.map((first) => {
      const along = Grid.axisOf(first, stage);
      const rows = 1 + (stage === this.stages ? this.batches[along].length + 1 : this.sides[along ^ 1]);
      return { rows, cells: rows * (this.sides[along] + 1) };
    });
    return { rows: Math.max(...rooms.map(({ rows }) => rows)), cells: Math.max(...rooms.map(({ cells }) => cells)) };
  }
}

function batchesOf(shape: number, most: number, fitting: number): Batch[] {
  return (most >= fitting ? [Infinity] : binaryBatches(most)).map((copies) => ({ shape, copies }));
}

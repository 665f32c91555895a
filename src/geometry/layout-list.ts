/** A list of layouts in the arena, in the migrant's columns. */
import type { Arena } from '../../native-layout/arena.js';
import { blankMigrant, type Migrant, UNKNOWN_CUT } from '../model/migrant.js';
import { areaOf, type Problem } from '../model/problem.js';

/** A migrant or a list. */
export type Layouts = Omit<Migrant, 'bytes' | 'cutOff' | 'sawStart' | 'sawCuts'>;

export class LayoutList {
  readonly repeat: Float64Array;
  readonly sheet: Int32Array;
  readonly start: Int32Array;
  readonly piece: Int32Array;
  readonly x: Int32Array;
  readonly y: Int32Array;
  readonly rotated: Uint8Array;
  readonly cut: Int32Array;
  /** The numbers of closed layouts, and of placements with those of the open layout. */
  readonly sizes: Int32Array;

  constructor(arena: Arena, layouts: number, placements: number) {
    this.repeat = arena.float64(layouts);
    this.sheet = arena.int32(layouts);
    this.start = arena.int32(layouts + 1);
    this.piece = arena.int32(placements);
    this.x = arena.int32(placements);
    this.y = arena.int32(placements);
    this.rotated = arena.uint8(placements);
    this.cut = arena.int32(placements);
    this.sizes = arena.int32(2);
  }

  get count(): number {
    return this.sizes[0];
  }

  /** One past the last placement. The open layout runs from `start[count]` to here. */
  get end(): number {
    return this.sizes[1];
  }

  set end(end: number) {
    this.sizes[1] = end;
  }

  hasRoom(placements: number): boolean {
    return this.count < this.sheet.length && this.end + placements <= this.piece.length;
  }

  shapeAt(placement: number): number {
    return 2 * this.piece[placement] + this.rotated[placement];
  }

  place(shape: number, x: number, y: number, cut = UNKNOWN_CUT): void {
    const at = this.sizes[1]++;
    this.piece[at] = shape >> 1;
    this.rotated[at] = shape & 1;
    this.x[at] = x;
    this.y[at] = y;
    this.cut[at] = cut;
  }

  /** Moves placements down the list, over earlier ones. The list then ends with them. */
  moveDown(to: number, from: number, end: number): void {
    const columns = [this.piece, this.x, this.y, this.rotated, this.cut];
    if (to < from) for (const column of columns) column.copyWithin(to, from, end);
    this.end = to + end - from;
  }

  close(sheet: number, repeat: number): void {
    const layout = this.sizes[0]++;
    this.sheet[layout] = sheet;
    this.repeat[layout] = repeat;
    this.start[layout + 1] = this.end;
  }

  append(source: Layouts, layout: number, repeat = source.repeat[layout]): void {
    for (let i = source.start[layout]; i < source.start[layout + 1]; i++) {
      this.place(2 * source.piece[i] + source.rotated[i], source.x[i], source.y[i], source.cut[i]);
    }
    this.close(source.sheet[layout], repeat);
  }

  /** Keeps the first `count` layouts. */
  truncate(count: number): void {
    this.sizes[0] = count;
    this.end = this.start[count];
  }

  /** Drops all other layouts. `wanted` is asked about each in turn, by its old index, and may read `count` as its new one. */
  keep(wanted: (layout: number) => boolean): void {
    const start = this.start.slice(0, this.count + 1);
    this.truncate(0);
    for (let layout = 0; layout + 1 < start.length; layout++) {
      if (!wanted(layout)) continue;
      this.moveDown(this.end, start[layout], start[layout + 1]);
      this.close(this.sheet[layout], this.repeat[layout]);
    }
  }

  toMigrant(): Migrant {
    const placements = this.start[this.count];
    const hasCuts = this.cut.subarray(0, placements).some((cut) => cut !== UNKNOWN_CUT);
    const migrant = blankMigrant(this.count, placements, hasCuts);
    for (const name of ['repeat', 'sheet', 'start', 'piece', 'x', 'y', 'rotated', 'cut'] as const) {
      migrant[name].set(this[name].subarray(0, migrant[name].length));
    }
    return migrant;
  }
}

/** The sum of `weightOf` over the copies of one layout. */
export function sumOver({ piece, start }: Layouts, layout: number, weightOf: (piece: number) => number): number {
  let sum = 0;
  for (let i = start[layout]; i < start[layout + 1]; i++) sum += weightOf(piece[i]);
  return sum;
}

export const filledArea = ({ pieces }: Problem, layouts: Layouts, layout: number): number =>
  sumOver(layouts, layout, (piece) => areaOf(pieces, piece));

/** The share of its sheet that a layout's pieces cover. */
export function fillOf(problem: Problem, layouts: Layouts, layout: number): number {
  const { length, width } = problem.sheets[layouts.sheet[layout]];
  return filledArea(problem, layouts, layout) / (length * width);
}

/** The area of its sheet that they leave. */
export function wasteOf(problem: Problem, layouts: Layouts, layout: number): number {
  const { length, width } = problem.sheets[layouts.sheet[layout]];
  return length * width - filledArea(problem, layouts, layout);
}

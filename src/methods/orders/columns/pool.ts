/** The columns: layouts that the linear programme may cut. Each keeps its placements sorted by piece. */
import type { Arena } from '../../../../native-layout/arena.js';
import { defectUnder } from '../../../geometry/defects.js';
import { LayoutList } from '../../../geometry/layout-list.js';
import { shapeLength, shapeWidth } from '../../../geometry/shapes.js';
import { MOST_PER_SHEET } from '../../../geometry/staged-knapsack/index.js';
import type { Problem } from '../../../model/problem.js';
import type { Ticks } from '../../../search/island.js';

const COLUMNS = 6000;
const PLACEMENTS = 200_000;
const TICKS = { add: 2500, placement: 120, defect: 5, scan: 6 };

export class Pool {
  /** Work since the caller last cleared it. */
  ticks: Ticks = 0;
  readonly layouts: LayoutList;
  /** By column: whether the programme has it, whether it is in the basis, and the sheets it cuts that way. */
  readonly active: Uint8Array;
  readonly basic: Uint8Array;
  /** By column: whether it was in the last basis at the root. */
  readonly rooted: Uint8Array;
  readonly amount: Float64Array;
  /** By column: when it was last asked for or in the basis. The clock counts solves and greedy dives. */
  readonly lastUsed: Float64Array;
  readonly clock: { now: number };
  /** By column: equal for equal copies on the same sheet. */
  private readonly hash: Int32Array;

  constructor(
    arena: Arena,
    private readonly problem: Problem,
  ) {
    this.layouts = new LayoutList(arena, COLUMNS, PLACEMENTS);
    [this.active, this.basic, this.rooted] = [0, 1, 2].map(() => arena.uint8(COLUMNS));
    [this.amount, this.lastUsed] = [0, 1].map(() => arena.float64(COLUMNS));
    this.hash = arena.int32(COLUMNS);
    this.clock = arena.record('now');
  }

  get count(): number {
    return this.layouts.count;
  }

  /** Calls `visit` with each piece of a column and its copies. */
  forEachPiece(column: number, visit: (piece: number, copies: number) => void): void {
    const { start, piece } = this.layouts;
    for (let first = start[column], next = first; first < start[column + 1]; first = next) {
      while (next < start[column + 1] && piece[next] === piece[first]) next++;
      visit(piece[first], next - first);
    }
    this.ticks += TICKS.scan * (4 + start[column + 1] - start[column]);
  }

  /** What a column's copies are worth, up to the `limits` if there are any. */
  worthOf(column: number, prices: Float64Array, limits?: Float64Array): number {
    const { start, piece } = this.layouts;
    const end = start[column + 1];
    let worth = 0;
    for (let i = start[column], last = -1, copies = 0; i < end; last = piece[i++]) {
      copies = piece[i] === last ? copies + 1 : 1;
      if (!limits || copies <= limits[piece[i]]) worth += prices[piece[i]];
    }
    this.ticks += TICKS.scan * (4 + end - start[column]);
    return worth;
  }

  /** Makes a pattern an active column. Returns whether the programme did not have it yet. */
  add(sheet: number, pattern: ArrayLike<number>): boolean {
    const column = this.columnOf(sheet, pattern);
    return column >= 0 && this.activate(column);
  }

  /** Finds or stores a pattern (shape, x and y of each piece), less the pieces that lie on defects. -1 if it cannot. */
  columnOf(sheet: number, pattern: ArrayLike<number>): number {
    const { layouts } = this;
    const kept: number[] = [];
    let hash = Math.imul(sheet + 1, 0x85ebca6b);
    for (let i = 0; i < pattern.length; i += 3) {
      if (this.isSpoilt(sheet, pattern[i], pattern[i + 1], pattern[i + 2])) continue;
      kept.push(i);
      const scrambled = Math.imul((pattern[i] >> 1) + 1, 0x9e3779b1);
      hash = (hash + Math.imul(scrambled ^ (scrambled >>> 15), scrambled | 1)) | 0;
    }
    this.ticks += TICKS.add + this.count + TICKS.placement * kept.length;
    const known = this.hash.subarray(0, this.count).indexOf(hash);
    if (known >= 0) return known;
    if (kept.length === 0 || !layouts.hasRoom(kept.length)) return -1;
    for (const i of kept.sort((a, b) => pattern[a] - pattern[b])) {
      layouts.place(pattern[i], pattern[i + 1], pattern[i + 2]);
    }
    const column = this.count;
    layouts.close(sheet, 1);
    this.hash[column] = hash;
    this.active[column] = this.basic[column] = this.rooted[column] = this.amount[column] = 0;
    this.lastUsed[column] = this.clock.now;
    return column;
  }

  activateRooted(): void {
    for (let column = 0; column < this.count; column++) if (this.rooted[column]) this.activate(column);
  }

  activate(column: number): boolean {
    const wasActive = this.active[column] === 1;
    this.active[column] = 1;
    this.lastUsed[column] = this.clock.now;
    return !wasActive;
  }

  /** Leaves the programme about `most` columns, those used last. */
  prune(most: number): void {
    const { active, basic, lastUsed } = this;
    const stamps = lastUsed.subarray(0, this.count).filter((_, column) => active[column]);
    if (stamps.length > most) {
      const oldest = stamps.sort()[stamps.length - most];
      for (let column = 0; column < this.count; column++) if (lastUsed[column] < oldest) active[column] = basic[column];
    }
    this.ticks += 5 * TICKS.scan * this.count;
    this.makeRoom();
  }

  /** Forgets the older half of a pool that is filling up. The other columns then have new indexes. */
  makeRoom(): void {
    const { layouts, active, basic, lastUsed } = this;
    if (this.count < 0.9 * COLUMNS && layouts.end < 0.9 * PLACEMENTS - MOST_PER_SHEET) return;

    const count = this.count;
    const median = lastUsed.slice(0, count).sort()[count >> 1];
    const columns = [active, basic, this.rooted, this.amount, lastUsed, this.hash];
    layouts.keep((column) => {
      if (lastUsed[column] <= median && !basic[column] && !this.rooted[column]) return false;
      for (const each of columns) each[this.count] = each[column];
      return true;
    });
    this.ticks += TICKS.add * count * 0.2;
  }

  private isSpoilt(sheet: number, shape: number, x: number, y: number): boolean {
    const { pieces, sheets } = this.problem;
    const [farX, farY] = [x + shapeLength(pieces, shape), y + shapeWidth(pieces, shape)];
    this.ticks += TICKS.defect * sheets[sheet].defects.length;
    return defectUnder(sheets[sheet].defects, x, y, farX, farY) !== undefined;
  }
}

/**
 * Goes through every choice of listed strips that fits the sheet, keeps to the limits on copies, and can reach a floor.
 *
 * A plan's value is the weight of its strips, plus a *premium* for each copy: its value less its weight. The bound
 * counts the premium of all copies on hand, so each that stays uncut is a loss. To see such losses early, the strips
 * come in *groups*: first all that hold the piece with the highest premium, then those that hold the next, and so on.
 * Once a group is passed, its piece's copies are final.
 */
import { pointerTo } from '../../../../native-layout/pointer.js';
import { LayoutList } from '../../../geometry/layout-list.js';
import type { Island, Ticks } from '../../../search/island.js';
import type { Block } from './listing.js';

const MOST_STRIPS = 50_000;
const MOST_PLACEMENTS = 600_000;
/** Pieces with lower premiums have no group, and their losses go unseen. */
const MOST_GROUPS = 128;
const TICKS = { look: 5, node: 40, place: 6, sorted: 400, cell: 0.3 };

export class Choice {
  /** By piece. The caller sets it before `clear`. */
  readonly premium: Float64Array;
  private readonly strips: LayoutList;
  /** By strip. `rank` orders those of a group: it is the weight of the heaviest sheet with the strip, less than 2^31. */
  private readonly thickness: Int32Array;
  private readonly weight: Int32Array;
  private readonly group: Int32Array;
  private readonly rank: Int32Array;
  /** The strips by group and rank, and where each group ends in that order. The last group has no piece. */
  private readonly order: Int32Array;
  private readonly groupEnd: Int32Array;
  private readonly groupPiece: Int32Array;
  private readonly groupOf: Int32Array;
  /** By group and length: the most that strips of that group and later ones weigh, whatever the limits. */
  private readonly ahead: Int32Array;
  private readonly used: Int32Array;
  /** By depth: the place in the order to try next, its group, the length left, and the weight less the losses. */
  private readonly next: Int32Array;
  private readonly groupAt: Int32Array;
  private readonly room: Int32Array;
  private readonly worth: Float64Array;
  private readonly plan: LayoutList;
  private readonly state: Record<'axis' | 'length' | 'depth' | 'value', number>;
  private readonly groups: number;

  constructor(
    private readonly island: Island,
    longest: number,
  ) {
    const { arena, problem } = island;
    const { count } = problem.pieces;
    this.groups = Math.min(count, MOST_GROUPS) + 1;
    this.premium = arena.float64(count);
    this.strips = new LayoutList(arena, MOST_STRIPS, MOST_PLACEMENTS);
    [this.thickness, this.weight, this.group, this.rank, this.order] = [0, 1, 2, 3, 4].map(() =>
      arena.int32(MOST_STRIPS),
    );
    [this.groupEnd, this.groupPiece] = [0, 1].map(() => arena.int32(this.groups));
    [this.groupOf, this.used] = [0, 1].map(() => arena.int32(count));
    this.ahead = arena.int32(this.groups * (longest + 1));
    [this.next, this.groupAt, this.room] = [0, 1, 2].map(() => arena.int32(problem.mostPerSheet + 1));
    this.worth = arena.float64(problem.mostPerSheet + 1);
    this.plan = new LayoutList(arena, 1, problem.mostPerSheet);
    this.state = arena.record('axis', 'length', 'depth', 'value');
  }

  get count(): number {
    return this.strips.count;
  }

  get over(): boolean {
    return this.state.depth < 0;
  }

  /** The strips will lie side by side along `axis`, within `length`. */
  clear(axis: number, length: number): void {
    const { premium, groups, groupOf, groupPiece } = this;
    this.strips.truncate(0);
    Object.assign(this.state, { axis, length });
    groupOf.fill(groups - 1);
    groupPiece.fill(-1);
    [...premium.keys()]
      .filter((piece) => premium[piece] >= 1)
      .sort((a, b) => premium[b] - premium[a])
      .slice(0, groups - 1)
      .forEach((piece, group) => ([groupOf[piece], groupPiece[group]] = [group, piece]));
  }

  /** `rest` is the most that the rest of the sheet weighs. Returns false if there is no room. */
  add({ thickness, weight, places }: Block, rest: number): boolean {
    const { strips } = this;
    if (!strips.hasRoom(places.length / 3)) return false;
    const strip = strips.count;
    let group = this.groups - 1;
    for (let at = 0; at < places.length; at += 3) {
      strips.place(places[at], places[at + 1], places[at + 2]);
      group = Math.min(group, this.groupOf[places[at] >> 1]);
    }
    strips.close(0, 1);
    this.thickness[strip] = thickness;
    this.weight[strip] = weight;
    this.group[strip] = group;
    this.rank[strip] = weight + rest;
    return true;
  }

  /** Once all strips are added. */
  sort(): Ticks {
    const { group, rank, thickness, weight, groupEnd, state, ahead } = this;
    const { kernel } = this.island.arena;
    const order = this.order.subarray(0, this.strips.count);
    order.set([...order.keys()].sort((a, b) => group[a] - group[b] || rank[b] - rank[a]));
    const cells = state.length + 1;
    let ticks = TICKS.sorted * order.length;
    const row = ahead.subarray(0, cells).fill(0);
    for (let each = this.groups - 1, end = order.length; each >= 0; each--) {
      groupEnd[each] = end;
      while (end > 0 && group[order[end - 1]] === each) end--;
      for (const strip of order.subarray(end, groupEnd[each])) {
        if (weight[strip] <= row[thickness[strip]]) continue;
        kernel.raiseCells(pointerTo(row), pointerTo(row), cells, thickness[strip], weight[strip]);
        ticks += TICKS.cell * cells;
      }
      ahead.copyWithin(each * cells, 0, cells);
    }
    return ticks + TICKS.cell * cells * this.groups;
  }

  begin(): void {
    const { state } = this;
    this.used.fill(0);
    this.next[0] = this.groupAt[0] = this.worth[0] = state.depth = state.value = 0;
    this.room[0] = state.length;
  }

  /** Offers each better plan that it meets. Only those whose weight less their losses reaches `floor` are sure to be. */
  advance(floor: number, limit: Ticks): Ticks {
    const { order, groupEnd, groupPiece, thickness, weight, rank, ahead, used, premium, state } = this;
    const { max } = this.island.problem.pieces;
    const cells = state.length + 1;
    let { depth } = state;
    let ticks = 0;
    while (depth >= 0 && ticks < limit) {
      const room = this.room[depth];
      let place = this.next[depth];
      let group = this.groupAt[depth];
      let worth = this.worth[depth];
      let found = -1;
      ticks += TICKS.node;
      while (found < 0 && group < this.groups && worth + ahead[group * cells + room] >= floor) {
        const [base, need, first] = [group * cells + room, floor - worth, place];
        for (const end = groupEnd[group]; found < 0 && place < end; place++) {
          const strip = order[place];
          if (rank[strip] < floor) break;
          if (thickness[strip] > room || weight[strip] + ahead[base - thickness[strip]] < need) continue;
          ticks += TICKS.node;
          if (this.take(strip)) found = strip;
        }
        ticks += TICKS.look * (place - first + 2);
        if (found >= 0) break;
        const piece = groupPiece[group];
        if (piece >= 0) worth -= premium[piece] * (max[piece] - used[piece]);
        place = groupEnd[group++];
      }
      if (found < 0) {
        if (--depth >= 0) this.putBack(order[this.next[depth] - 1]);
        continue;
      }
      this.next[depth] = place;
      this.groupAt[depth] = this.groupAt[depth + 1] = group;
      this.worth[depth++] = worth;
      this.next[depth] = place - 1;
      this.room[depth] = room - thickness[found];
      this.worth[depth] = worth + weight[found];
      ticks += 2 * TICKS.node;
      if (state.value > this.island.best() && this.island.wants(state.value)) this.offer(depth);
    }
    state.depth = depth;
    return ticks;
  }

  /** Returns false, and takes nothing, if that would pass a limit. */
  private take(strip: number): boolean {
    const { used } = this;
    const { start, piece } = this.strips;
    const { max, value } = this.island.problem.pieces;
    let gain = 0;
    for (let at = start[strip], end = start[strip + 1]; at < end; at++) {
      if (used[piece[at]] >= max[piece[at]]) {
        while (--at >= start[strip]) used[piece[at]]--;
        return false;
      }
      used[piece[at]]++;
      gain += value[piece[at]];
    }
    this.state.value += gain;
    return true;
  }

  private putBack(strip: number): void {
    const { start, piece } = this.strips;
    const { value } = this.island.problem.pieces;
    let loss = 0;
    for (let at = start[strip], end = start[strip + 1]; at < end; at++) {
      this.used[piece[at]]--;
      loss += value[piece[at]];
    }
    this.state.value -= loss;
  }

  private offer(depth: number): void {
    const { plan, strips } = this;
    const { axis, length } = this.state;
    plan.truncate(0);
    for (let level = 0; level < depth; level++) {
      const strip = this.order[this.next[level] - 1];
      const shift = length - this.room[level];
      for (let at = strips.start[strip]; at < strips.start[strip + 1]; at++) {
        plan.place(
          strips.shapeAt(at),
          strips.x[at] + (axis === 0 ? shift : 0),
          strips.y[at] + (axis === 1 ? shift : 0),
        );
      }
    }
    plan.close(0, 1);
    this.island.offer(plan.toMigrant());
  }
}

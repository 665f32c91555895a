/** A few shelves that are taken apart and put together again. */
import { carveColumn, carveRecord, Column } from '../../../../../native-layout/assembly/carve';
import { Random } from '../../../../../native-layout/assembly/random';
import { NONE, Plan } from './plan';

/** Those that a move takes, and those that it may open. */
const MOST_ON_BENCH: i32 = 12;
/** A place seems dearer by up to this share. */
const NOISE: f64 = 0.3;
const ROW_TICKS: i32 = 5;

@unmanaged
export class Bench {
  plan: Plan;
  random: Random;
  ticks: i32;

  /** By shelf. Rows may reach its `room` at no cost; `used` is the width that they take together. */
  shelves: i32;
  roll: Column<i32>;
  room: Column<i32>;
  used: Column<i32>;
  /** By shelf, as of `measure`. */
  thickness: Column<i32>;
  reward: Column<f64>;
  tail: Column<i32>;

  /** By row: its shelf, its sizes, and its last entry. */
  rows: i32;
  shelfOf: Column<i32>;
  rowLength: Column<i32>;
  rowWidth: Column<i32>;
  lastEntry: Column<i32>;

  /** By entry: its copy, how that lies, and the entry before it in its row. */
  entries: i32;
  copy: Column<i32>;
  shape: Column<i32>;
  before: Column<i32>;

  clear(): void {
    this.shelves = this.rows = this.entries = 0;
  }

  addShelf(roll: i32, room: i32): i32 {
    const shelf = this.shelves++;
    this.roll[shelf] = roll;
    this.room[shelf] = room;
    this.used[shelf] = 0;
    return shelf;
  }

  @inline
  addRow(shelf: i32): i32 {
    const row = this.rows++;
    this.shelfOf[row] = shelf;
    this.rowLength[row] = this.rowWidth[row] = 0;
    this.lastEntry[row] = NONE;
    return row;
  }

  @inline
  put(row: i32, copy: i32, shape: i32): void {
    const entry = this.entries++;
    const widening = max(0, this.plan.widths[shape] - this.rowWidth[row]);
    this.copy[entry] = copy;
    this.shape[entry] = shape;
    this.before[entry] = this.lastEntry[row];
    this.lastEntry[row] = entry;
    this.rowLength[row] += this.plan.lengths[shape];
    this.rowWidth[row] += widening;
    this.used[this.shelfOf[row]] += widening;
  }

  /**
   * Puts a copy where it wastes least: into a row, a new row or a new shelf. Room that it leaves behind it in its row
   * counts as waste by the share `doubt`. Returns false if it has no place.
   */
  insert(copy: i32, doubt: f64): bool {
    const plan = this.plan;
    const random = this.random;
    let least: f64 = Infinity;
    let bestShape = NONE;
    let bestRow = NONE;
    let bestShelf = NONE;
    const roll = random.below(plan.rolls);
    for (let shape = plan.shape[copy] & ~1, turn = 0; turn < 2; shape++, turn++) {
      const length = plan.lengths[shape];
      const width = plan.widths[shape];
      if (length == 0) continue;
      for (let row = 0; plan.hasRows && row < this.rows; row++) {
        const shelf = this.shelfOf[row];
        const widening = width - this.rowWidth[row];
        if (this.used[shelf] + widening > plan.rollWidth[this.roll[shelf]]) continue;
        const behind = this.room[shelf] - this.rowLength[row] - length;
        let cost = widening > 0 ? <f64>widening * <f64>this.rowLength[row] : -(<f64>widening) * <f64>length;
        if (behind < 0) cost -= <f64>behind * plan.rate[this.roll[shelf]];
        else cost += doubt * <f64>behind * <f64>max(widening, 0);
        if (cost >= least) continue;
        cost *= 1 + NOISE * random.fraction();
        if (cost >= least) continue;
        least = cost;
        bestShape = shape;
        bestRow = row;
      }
      // The last turn is for a new shelf.
      for (let shelf = 0; shelf <= this.shelves && shelf < (plan.isSlit ? 1 : MOST_ON_BENCH); shelf++) {
        const isNew = shelf == this.shelves;
        const own = isNew ? plan.rollFor(width, roll) : this.roll[shelf];
        if (own == NONE || (!isNew && this.used[shelf] + width > plan.rollWidth[own])) continue;
        const behind = (isNew ? 0 : this.room[shelf]) - length;
        let cost = behind < 0 ? -(<f64>behind) * plan.rate[own] : doubt * <f64>behind * <f64>width;
        cost *= 1 + NOISE * random.fraction();
        if (cost >= least) continue;
        least = cost;
        bestShape = shape;
        bestRow = NONE;
        bestShelf = shelf;
      }
      this.ticks += ROW_TICKS * (this.rows + 3 * this.shelves + 8);
    }
    if (bestShape == NONE) return false;
    if (bestRow == NONE && bestShelf == this.shelves) this.addShelf(plan.rollFor(plan.widths[bestShape], roll), 0);
    if (bestRow == NONE) bestRow = this.addRow(bestShelf);
    this.put(bestRow, copy, bestShape);
    const home = this.shelfOf[bestRow];
    this.room[home] = max(this.room[home], this.rowLength[bestRow]);
    return true;
  }

  /** Finds each shelf's thickness, and its reward for waste that lies together. */
  measure(): void {
    const plan = this.plan;
    this.thickness.fill(0, this.shelves);
    for (let row = 0; row < this.rows; row++) {
      const shelf = this.shelfOf[row];
      this.thickness[shelf] = max(this.thickness[shelf], this.rowLength[row]);
    }
    for (let shelf = 0; shelf < this.shelves; shelf++) this.reward[shelf] = plan.rewardFor(this.spareOf(shelf));
    for (let row = 0; row < this.rows; row++) {
      const shelf = this.shelfOf[row];
      this.reward[shelf] += plan.rewardFor(
        <f64>(this.thickness[shelf] - this.rowLength[row]) * <f64>this.rowWidth[row],
      );
    }
    this.ticks += 2 * ROW_TICKS * this.rows;
  }

  /** The area beside a measured shelf's rows. */
  @inline
  spareOf(shelf: i32): f64 {
    return <f64>this.thickness[shelf] * <f64>(this.plan.rollWidth[this.roll[shelf]] - this.used[shelf]);
  }

  /** Adds the measured shelves to the plan. */
  store(): void {
    const plan = this.plan;
    this.tail.fill(NONE, this.shelves);
    for (let row = 0; row < this.rows; row++) {
      const shelf = this.shelfOf[row];
      for (let entry = this.lastEntry[row]; entry != NONE; entry = this.before[entry]) {
        const copy = this.copy[entry];
        plan.shape[copy] = this.shape[entry];
        plan.opensRow[copy] = u8(this.before[entry] == NONE);
        plan.next[copy] = this.tail[shelf];
        this.tail[shelf] = copy;
      }
    }
    for (let shelf = 0; shelf < this.shelves; shelf++) {
      if (this.tail[shelf] == NONE) continue;
      plan.add(this.tail[shelf], this.roll[shelf], this.thickness[shelf], this.spareOf(shelf), this.reward[shelf]);
    }
    this.ticks += ROW_TICKS * this.entries;
  }
}

export function carveBench(plan: Plan, random: Random): Bench {
  const bench = carveRecord<Bench>();
  bench.plan = plan;
  bench.random = random;
  bench.roll = carveColumn<i32>(MOST_ON_BENCH);
  bench.room = carveColumn<i32>(MOST_ON_BENCH);
  bench.used = carveColumn<i32>(MOST_ON_BENCH);
  bench.thickness = carveColumn<i32>(MOST_ON_BENCH);
  bench.reward = carveColumn<f64>(MOST_ON_BENCH);
  bench.tail = carveColumn<i32>(MOST_ON_BENCH);
  bench.shelfOf = carveColumn<i32>(plan.copies);
  bench.rowLength = carveColumn<i32>(plan.copies);
  bench.rowWidth = carveColumn<i32>(plan.copies);
  bench.lastEntry = carveColumn<i32>(plan.copies);
  bench.copy = carveColumn<i32>(plan.copies);
  bench.shape = carveColumn<i32>(plan.copies);
  bench.before = carveColumn<i32>(plan.copies);
  return bench;
}

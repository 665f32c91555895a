/**
 * The plan that all lanes work on, with a layout for each sheet. Sheets that are replaced stay in the list, with a
 * `repeat` of 0, until it is full. So an exchange costs as much as its sheets, however many others there are.
 */
import type { Arena } from '../../../../native-layout/arena.js';
import { contentOf } from '../../../geometry/kept.js';
import { filledArea, LayoutList, type Layouts, wasteOf } from '../../../geometry/layout-list.js';
import { square } from '../../../model/arithmetic.js';
import { DistinctLayouts, Draft, type Migrant } from '../../../model/migrant.js';
import { areaOf, type Problem } from '../../../model/problem.js';

/** Sums of the same terms in another order differ by less than this share. */
const ROUNDING = 1e-12;

/** What an exchange would add to the plan. */
interface Change {
  copies: Map<number, number>;
  sheets: Map<number, number>;
  cost: number;
  /** The sum of filled² / area over the sheets, which is high when waste is gathered on a few. */
  pressure: number;
}

export class Plan {
  readonly layouts: LayoutList;
  /** The copies that are not cut, by piece, and the sheets that are not used, by type. */
  readonly owed: Int32Array;
  readonly spare: Int32Array;
  /** `emptiest` is the layout with most waste among those of the last exchange that had it. */
  readonly totals: Record<'owed' | 'sheets' | 'cost' | 'emptiest', number>;

  constructor(
    arena: Arena,
    private readonly problem: Problem,
    /** Is told the new index of each layout, or -1, when the list is packed. */
    private readonly onPacked: (moved: Int32Array) => void,
  ) {
    const { totalSheets, totalCopies, pieces, sheets } = problem;
    this.layouts = new LayoutList(arena, 2 * Math.min(totalSheets, totalCopies), 2 * totalCopies);
    this.owed = arena.int32(pieces.count);
    this.spare = arena.int32(sheets.length);
    this.totals = arena.record('owed', 'sheets', 'cost', 'emptiest');
  }

  start(): void {
    const { pieces, sheets, totalCopies } = this.problem;
    this.owed.set(pieces.max);
    this.spare.set(sheets.map(({ count }) => Math.min(count, totalCopies)));
    this.totals.owed = totalCopies;
  }

  has(layout: number): boolean {
    return layout >= 0 && layout < this.layouts.count && this.layouts.repeat[layout] > 0;
  }

  all(): number[] {
    return [...Array(this.layouts.count).keys()].filter((layout) => this.has(layout));
  }

  /**
   * Puts the first `count` layouts of `source` in the place of `old`, if the copies and sheets allow it and the plan
   * then owes less, costs less, or has its waste better gathered. Returns their indexes.
   */
  exchange(old: Iterable<number>, source: Layouts, count: number): number[] | undefined {
    const { layouts, totals, owed, spare } = this;
    const change: Change = { copies: new Map(), sheets: new Map(), cost: 0, pressure: 0 };
    for (const layout of old) this.tally(change, layouts, layout, -1);
    const rounding = -ROUNDING * change.pressure;
    for (let layout = 0; layout < count; layout++) this.tally(change, source, layout, source.repeat[layout]);
    let area = 0;
    for (const [piece, copies] of change.copies) {
      if (copies > owed[piece]) return undefined;
      area += copies * areaOf(this.problem.pieces, piece);
    }
    for (const [sheet, used] of change.sheets) if (used > spare[sheet]) return undefined;
    const owesMore = totals.owed === 0 && [...change.copies.values()].some((copies) => copies < 0);
    if (owesMore || !((area || -change.cost || change.pressure - rounding) > 0)) return undefined;

    for (const [piece, copies] of change.copies) {
      owed[piece] -= copies;
      totals.owed -= copies;
    }
    for (const [sheet, used] of change.sheets) {
      spare[sheet] -= used;
      totals.sheets += used;
    }
    totals.cost += change.cost;
    for (const layout of old) layouts.repeat[layout] = 0;
    return this.append(source, count);
  }

  /** Sheets of one type with the same pieces are all cut like the first of them. */
  toMigrant(): Migrant {
    const { layouts } = this;
    const distinct = new DistinctLayouts<{ layout: number; repeat: number }>();
    for (const layout of this.all()) distinct.add(contentOf(layouts, layout), { layout, repeat: 1 });
    const draft = new Draft();
    for (const { layout, repeat } of distinct.all) {
      draft.open(layouts.sheet[layout], repeat);
      for (let i = layouts.start[layout]; i < layouts.start[layout + 1]; i++) {
        draft.cut(layouts.cut[i]).place(layouts.piece[i], layouts.x[i], layouts.y[i], layouts.rotated[i]);
      }
    }
    return draft.finish();
  }

  wasteOf(layout: number): number {
    return wasteOf(this.problem, this.layouts, layout);
  }

  private tally(change: Change, layouts: Layouts, layout: number, times: number): void {
    const { copies, sheets } = change;
    const { piece, start } = layouts;
    const sheet = layouts.sheet[layout];
    const { cost, length, width } = this.problem.sheets[sheet];
    for (let i = start[layout]; i < start[layout + 1]; i++) copies.set(piece[i], (copies.get(piece[i]) ?? 0) + times);
    sheets.set(sheet, (sheets.get(sheet) ?? 0) + times);
    change.cost += times * cost;
    change.pressure += (times * square(filledArea(this.problem, layouts, layout))) / (length * width);
  }

  private append(source: Layouts, count: number): number[] {
    const { layouts, totals } = this;
    let [sheets, placements] = [layouts.count, layouts.end];
    for (let layout = 0; layout < count; layout++) {
      sheets += source.repeat[layout];
      placements += source.repeat[layout] * (source.start[layout + 1] - source.start[layout]);
    }
    // Draws from the list should mostly meet sheets of the plan.
    if (sheets > 2 * totals.sheets || placements > layouts.piece.length) this.pack();
    let most = this.has(totals.emptiest) ? this.wasteOf(totals.emptiest) : -1;
    const added: number[] = [];
    for (let layout = 0; layout < count; layout++) {
      for (let times = 0; times < source.repeat[layout]; times++) {
        added.push(layouts.count);
        layouts.append(source, layout, 1);
      }
      const waste = this.wasteOf(layouts.count - 1);
      if (waste > most) [most, totals.emptiest] = [waste, layouts.count - 1];
    }
    return added;
  }

  private pack(): void {
    const { layouts, totals } = this;
    const moved = new Int32Array(layouts.count);
    layouts.keep((layout) => (moved[layout] = layouts.repeat[layout] > 0 ? layouts.count : -1) >= 0);
    totals.emptiest = moved[totals.emptiest] ?? -1;
    this.onPacked(moved);
  }
}

/** Whether a size fits anywhere between a sheet's defects. */
import Flatbush from 'flatbush';
import { type FiniteSheet, type Rectangle, trimOf } from '../job.js';
import type { Size } from '../problem.js';
import { SLACK } from './fit.js';

/** Counted in defects looked at. */
export interface Work {
  left: number;
}

/** Where a piece's lower left corner may lie, edges included. */
type Corners = [left: number, bottom: number, right: number, top: number];

const PROBE_WORK = 30;
const INDEX_WORK = 5;

export class Clearance {
  private readonly defects: Rectangle[];
  private readonly slack: number;
  private index?: Flatbush;

  constructor(private readonly sheet: FiniteSheet) {
    this.defects = sheet.defects ?? [];
    this.slack = (SLACK - 1) * Math.max(sheet.length, sheet.width);
  }

  /**
   * True only if there is no spot, which is proven before the work runs out. Each defect forbids a rectangle of corners.
   * The corners that are left lose one such rectangle after another, until a free one turns up or none is left.
   */
  blocks({ length, width }: Size, work: Work): boolean {
    const { sheet, slack } = this;
    const trim = trimOf(sheet);
    const [along, across] = [length - slack, width - slack];
    const open: Corners[] = [
      [trim.left, trim.bottom, sheet.length - trim.right - along, sheet.width - trim.top - across],
    ];
    for (let corners = open.pop(); corners; corners = open.pop()) {
      const [left, bottom, right, top] = corners;
      if (left > right || bottom > top) continue;
      const blocker = work.left > 0 && this.blockerOf(corners, along, across, work);
      if (!blocker) return false;
      const [pastX, pastY] = [blocker.x + blocker.length - slack, blocker.y + blocker.width - slack];
      open.push([pastX, bottom, right, top], [left, pastY, Math.min(right, pastX), top]);
    }
    return true;
  }

  /** Of the defects that forbid the lower left of the corners, the one that forbids most of the rest. */
  private blockerOf(
    [left, bottom, right, top]: Corners,
    along: number,
    across: number,
    work: Work,
  ): Rectangle | undefined {
    const near = (this.index ??= this.indexed(work)).search(left, bottom, left + along, bottom + across);
    work.left -= PROBE_WORK + near.length;
    let [blocker, most]: [Rectangle | undefined, number] = [undefined, -1];
    for (const row of near) {
      const defect = this.defects[row];
      const pastX = defect.x + defect.length - this.slack;
      const pastY = defect.y + defect.width - this.slack;
      if (pastX <= left || pastY <= bottom || defect.x >= left + along || defect.y >= bottom + across) continue;
      // One that reaches past a whole side leaves no sliver to search.
      const sides = 1 + Number(pastX > right) + Number(pastY > top);
      const worth = sides * (Math.min(right, pastX) - left) * (Math.min(top, pastY) - bottom);
      if (worth > most) [blocker, most] = [defect, worth];
    }
    return blocker;
  }

  private indexed(work: Work): Flatbush {
    const index = new Flatbush(this.defects.length);
    for (const { x, y, length, width } of this.defects) index.add(x, y, x + length, y + width);
    index.finish();
    work.left -= INDEX_WORK * this.defects.length;
    return index;
  }
}

/** Every copy of a plan, in the order that it comes off the saw. */
import { isRoll, type Job } from '../../../model/job.js';
import type { Layout } from '../../../model/plan.js';
import { panelsOf } from '../../../model/sawing/panels.js';

export interface Copy {
  piece: number;
  /** These count from 1: which copy of its piece it is, its layout, and its sheet among all that the plan cuts. */
  copy: number;
  layout: number;
  sheet: number;
  isFromRoll: boolean;
}

/** Strip by strip from the origin outwards, each finished before the next. Without cuts, along the sheet. */
function piecesInOrder(job: Job, layout: Layout): number[] {
  const { panels, homes } = panelsOf(job, layout);
  const turns = new Int32Array(panels.length);
  const waiting = [panels[0]];
  for (let turn = 0, panel = waiting.pop(); panel; panel = waiting.pop()) {
    turns[panel.index] = turn++;
    waiting.push(...panel.parts.toReversed());
  }
  return layout.placements
    .map(({ piece, x, y }, index) => ({ piece, x, y, turn: turns[homes[index]?.index ?? 0] }))
    .sort((a, b) => a.turn - b.turn || a.x - b.x || a.y - b.y)
    .map(({ piece }) => piece);
}

export function* copiesOf(job: Job, layouts: Layout[]): Generator<Copy> {
  const counts = job.pieces.map(() => 0);
  // Sheets that are cut at once give their copies of a piece together.
  const height = job.stackHeight ?? 1;
  let sheetsBefore = 0;
  for (const [index, layout] of layouts.entries()) {
    const pieces = piecesInOrder(job, layout);
    const isFromRoll = isRoll(job.sheets[layout.sheet]);
    for (let first = 1; first <= layout.repeat && pieces.length > 0; first += height) {
      const last = Math.min(first + height - 1, layout.repeat);
      for (const piece of pieces) {
        for (let sheet = sheetsBefore + first; sheet <= sheetsBefore + last; sheet++) {
          yield { piece, copy: ++counts[piece], layout: index + 1, sheet, isFromRoll };
        }
      }
    }
    sheetsBefore += layout.repeat;
  }
}

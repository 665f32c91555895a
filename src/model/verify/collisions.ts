import Flatbush from 'flatbush';
import type { Sheet } from '../job.js';
import { type Box, boxOf } from './boxes.js';

/** So few boxes are quicker to scan than to index. */
const FEW_BOXES = 48;

/** Boxes in which those near another are found quickly. */
export class BoxIndex {
  private tree?: Flatbush;

  constructor(private readonly boxes: Box[]) {}

  /** The index of a box that passes `test`, or -1. Boxes further than `reach` from `box` may go untried. */
  findNear({ low, high }: Box, reach: number, test: (near: Box) => boolean): number {
    const { boxes } = this;
    if (boxes.length <= FEW_BOXES) return boxes.findIndex(test);
    const near = (this.tree ??= this.grow()).search(low[0] - reach, low[1] - reach, high[0] + reach, high[1] + reach);
    return near.find((index) => test(boxes[index])) ?? -1;
  }

  private grow(): Flatbush {
    const tree = new Flatbush(this.boxes.length);
    for (const { low, high } of this.boxes) tree.add(low[0], low[1], high[0], high[1]);
    tree.finish();
    return tree;
  }
}

const defectIndexes = new WeakMap<Sheet, BoxIndex>();

/** Made once for all the layouts of a sheet. */
export function defectsOf(sheet: Sheet): BoxIndex {
  let index = defectIndexes.get(sheet);
  if (!index) defectIndexes.set(sheet, (index = new BoxIndex((sheet.defects ?? []).map(boxOf))));
  return index;
}

/**
 * The first pair of indexes (into `boxes`, into `others`) that are less than `gap` apart on both axes.
 * When the two lists are the same, a box is not held against itself.
 */
export function findCollision(boxes: Box[], others: Box[] | BoxIndex, gap: number): [number, number] | undefined {
  const index = others instanceof BoxIndex ? others : new BoxIndex(others);
  const reach = Math.max(0, gap);
  let box = boxes[0];
  const collides = (other: Box): boolean => {
    const { low, high } = box;
    const nearOnX = low[0] < other.high[0] + gap && other.low[0] < high[0] + gap;
    return other !== box && nearOnX && low[1] < other.high[1] + gap && other.low[1] < high[1] + gap;
  };
  for (let row = 0; row < boxes.length; row++) {
    box = boxes[row];
    const hit = index.findNear(box, reach, collides);
    if (hit >= 0) return [row, hit];
  }
  return undefined;
}

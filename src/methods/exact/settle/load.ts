/**
 * A *load* is the copies on one sheet, as one number: each piece is a digit, with the piece's `max` plus 1 as its base.
 */
import type { Arena } from '../../../../native-layout/arena.js';
import type { Verdict } from '../../../../native-layout/generated/packing.js';
import type { LayoutList } from '../../../geometry/layout-list.js';
import type { Pieces } from '../../../model/problem.js';
import type { Ticks } from '../../../search/island.js';

type Digit = [piece: number, copies: number];

/** By piece: what one copy adds to a load. */
export function placeValues({ max }: Pieces): number[] {
  let next = 1;
  return Array.from(max, (copies) => (next *= copies + 1) / (copies + 1));
}

export function digitsOf({ max }: Pieces, load: number): Digit[] {
  const digits: Digit[] = [];
  for (let piece = 0; load > 0; piece++) {
    const copies = load % (max[piece] + 1);
    if (copies > 0) digits.push([piece, copies]);
    load = (load - copies) / (max[piece] + 1);
  }
  return digits;
}

/** Decides whether a load fits a sheet. Ask again with the same load while the verdict is `running`. */
export interface Judge {
  /** Work since the caller last cleared it. */
  ticks: Ticks;
  /** If it fits and there is a `list`, the placements are added to its open layout. */
  test(sheet: number, load: number, list?: LayoutList): Verdict;
}

const SLOT_BITS = 16;
const SLOTS = 2 ** SLOT_BITS;

/** A hash table from a load and a small tag to a number that is not 0. */
export class LoadTable {
  private readonly loads: Float64Array;
  private readonly tags: Uint8Array;
  private readonly values: Int32Array;
  private readonly size: Int32Array;

  constructor(arena: Arena) {
    this.loads = arena.float64(SLOTS);
    this.tags = arena.uint8(SLOTS);
    this.values = arena.int32(SLOTS);
    this.size = arena.int32(1);
  }

  hasRoom(entries: number): boolean {
    return this.size[0] + entries <= SLOTS / 2;
  }

  clear(): void {
    this.values.fill(0);
    this.size[0] = 0;
  }

  /** 0 if there is none. */
  get(load: number, tag = 0): number {
    return this.values[this.slotOf(load, tag)];
  }

  add(load: number, tag: number, value: number): void {
    const slot = this.slotOf(load, tag);
    [this.loads[slot], this.tags[slot], this.values[slot]] = [load, tag, value];
    this.size[0]++;
  }

  private slotOf(load: number, tag: number): number {
    const folded = Math.imul(load | 0, 0x85ebca6b) + Math.imul((load / 2 ** 32) | 0, 0xc2b2ae35) + tag;
    let slot = Math.imul(folded ^ (folded >>> 15), 0x9e3779b1) >>> (32 - SLOT_BITS);
    while (this.values[slot] !== 0 && (this.loads[slot] !== load || this.tags[slot] !== tag)) slot = (slot + 1) % SLOTS;
    return slot;
  }
}

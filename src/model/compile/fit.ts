/** Whether a piece can lie on a sheet at all, in the job's own numbers. */
import { type Sheet, trimOf } from '../job.js';
import { countLeading } from '../lists.js';
import type { Size } from '../problem.js';

/** Covers the noise of subtracting decimals in binary. */
export const SLACK = 1 + 1e-13;

export function usableSizeOf(sheet: Sheet): Size {
  const { left, right, bottom, top } = trimOf(sheet);
  return { length: (sheet.length ?? Infinity) * SLACK - left - right, width: sheet.width * SLACK - bottom - top };
}

export function fits({ length, width }: Size, rotate: boolean, room: Size): boolean {
  return (length <= room.length && width <= room.width) || (rotate && width <= room.length && length <= room.width);
}

/** Tells in logarithmic time whether any of many rooms holds a size. */
export class Rooms {
  /** Those that no other holds, by falling length and so by rising width. */
  private readonly largest: Size[] = [];

  constructor(rooms: readonly Size[]) {
    for (const room of rooms.toSorted(
      (a, b) => Number(b.length > a.length) - Number(b.length < a.length) || b.width - a.width,
    )) {
      if (room.width > (this.largest.at(-1)?.width ?? -Infinity)) this.largest.push(room);
    }
  }

  hold({ length, width }: Size, rotate: boolean): boolean {
    return width <= this.widestFor(length) || (rotate && length <= this.widestFor(width));
  }

  private widestFor(length: number): number {
    const { largest } = this;
    const longEnough = countLeading(largest, (room) => room.length >= length);
    return longEnough > 0 ? largest[longEnough - 1].width : -Infinity;
  }
}

/** The `rooms` that hold some of the pieces. With all signs changed, a piece holds the rooms that hold it. */
export function roomsOfUse<Room extends Size>(rooms: Room[], pieces: readonly (Size & { rotate: boolean })[]): Room[] {
  const negative = ({ length, width }: Size): Size => ({ length: -length, width: -width });
  const smallest = pieces.at(-1);
  let ways: Rooms[] | undefined;
  return rooms.filter((room) => {
    if (smallest && fits(smallest, smallest.rotate, room)) return true;
    ways ??= [pieces, pieces.filter(({ rotate }) => rotate)].map((some) => new Rooms(some.map(negative)));
    return ways[0].hold(negative(room), false) || ways[1].hold(negative(room), true);
  });
}

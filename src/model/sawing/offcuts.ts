/** Finds the waste that is worth keeping, largest rectangle first. */
import { type Area, type Board, byPlace, clip, grow, overlap, sizeOf } from './board.js';

/** Limits of one search, so that a sheet riddled with holes cannot hold up a plan. */
const MOST_REGIONS = 2000;
const MOST_OBSTACLE_VISITS = 1_000_000;

interface Region {
  area: Area;
  /** A superset of the obstacles that reach into the area. */
  obstacles: Area[];
  /** How many of the offcuts found are among them. */
  known: number;
}

export const largestFirst = (a: Area, b: Area): number => sizeOf(b) - sizeOf(a) || byPlace(a, b);

function isWorthKeeping({ leastOffcut: { shorter, longer, size } }: Board, area: Area): boolean {
  const length = area.right - area.left;
  const width = area.top - area.bottom;
  return Math.min(length, width) >= shorter && Math.max(length, width) >= longer && length * width >= size;
}

/** The obstacle that leaves the least room on its roomiest side. */
function pivotOf(area: Area, obstacles: Area[]): Area {
  const length = area.right - area.left;
  const width = area.top - area.bottom;
  let pivot = obstacles[0];
  let least = Infinity;
  for (const obstacle of obstacles) {
    const beside = Math.max(obstacle.left - area.left, area.right - obstacle.right) * width;
    const beyond = Math.max(obstacle.bottom - area.bottom, area.top - obstacle.top) * length;
    const room = Math.max(beside, beyond);
    if (room < least) {
      least = room;
      pivot = obstacle;
    }
  }
  return pivot;
}

function partsAround({ left, right, bottom, top }: Area, pivot: Area): Area[] {
  return [
    { left, right: pivot.left, bottom, top },
    { left: pivot.right, right, bottom, top },
    { left, right, bottom, top: pivot.bottom },
    { left, right, bottom: pivot.top, top },
  ];
}

/**
 * Where a part belongs among the waiting regions, smallest first. Undefined if it is there already; it cannot have been
 * searched yet, since it is smaller than all that were.
 */
function placeAmong(regions: Region[], part: Area): number | undefined {
  const size = sizeOf(part);
  let place = regions.length;
  while (place > 0 && sizeOf(regions[place - 1].area) > size) place--;
  for (let index = place - 1; index >= 0 && sizeOf(regions[index].area) === size; index--) {
    if (byPlace(regions[index].area, part) === 0) return undefined;
  }
  return place;
}

/** Whether the pieces leave too little of the area for any offcut. A piece owns the kerf to its right and above it. */
function isCrowded({ leastOffcut, kerf }: Board, area: Area, obstacles: Area[], defects: Set<Area>): boolean {
  let room = sizeOf(area);
  for (const obstacle of obstacles) {
    if (defects.has(obstacle)) continue;
    const length = Math.min(obstacle.right, area.right) - Math.max(obstacle.left + kerf, area.left);
    const width = Math.min(obstacle.top, area.top) - Math.max(obstacle.bottom + kerf, area.bottom);
    if (length > 0 && width > 0) room -= length * width;
  }
  return room < leastOffcut.size;
}

/**
 * Up to `most` offcuts within a frame, a kerf away from `pieces` and from each other. The search is best-first: an empty
 * rectangle lies wholly on one side of any obstacle, so a region with obstacles gives way to four smaller ones.
 */
export function findOffcuts(board: Board, frame: Area, pieces: Area[], most = Infinity): Area[] {
  const whole = clip(frame, board.usable);
  if (!isWorthKeeping(board, whole)) return [];
  const defects = board.defects.filter((defect) => overlap(defect, whole));
  const mayOverlap = new Set(defects);
  const all = pieces.map((piece) => grow(piece, board.kerf)).concat(defects);
  const regions: Region[] = [{ area: whole, obstacles: all, known: 0 }];
  const found: Area[] = [];
  let [made, visits] = [0, -all.length];
  while (regions.length > 0 && found.length < most && made < MOST_REGIONS && visits < MOST_OBSTACLE_VISITS) {
    const { area, obstacles: near, known } = regions.pop()!;
    const obstacles = near.filter((obstacle) => overlap(obstacle, area));
    for (let index = known; index < found.length; index++) {
      const fresh = grow(found[index], board.kerf);
      if (overlap(fresh, area)) obstacles.push(fresh);
    }
    visits += near.length;
    if (obstacles.length === 0) found.push(area);
    if (obstacles.length === 0 || isCrowded(board, area, obstacles, mayOverlap)) continue;
    for (const part of partsAround(area, pivotOf(area, obstacles))) {
      if (!isWorthKeeping(board, part)) continue;
      const place = placeAmong(regions, part);
      if (place === undefined) continue;
      made++;
      regions.splice(place, 0, { area: part, obstacles, known: found.length });
    }
  }
  return found;
}

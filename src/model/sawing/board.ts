/** A layout in whole multiples of a tiny decimal unit, so that sums are exact and turn back into tidy decimals. */
import { placesUpTo } from '../arithmetic.js';
import { type Job, type Rectangle, type Sheet, trimOf } from '../job.js';
import { footprint, type Layout, usedPartOf } from '../plan.js';

export interface Area {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export interface Board {
  /** Board units in one unit of the job. */
  scale: number;
  kerf: number;
  /** Edges that are closer than this are the same edge. */
  slack: number;
  sheet: Area;
  /** The sheet less its trim. */
  usable: Area;
  /** Ordered by place, so that nothing depends on the order of rows. */
  pieces: Area[];
  defects: Area[];
  /** The least that an offcut measures. */
  leastOffcut: { shorter: number; longer: number; size: number };
}

/** Of the sheet's longer side: a little more than a valid layout may be off by. */
const RELATIVE_SLACK = 2e-13;
/** Of the grid on which very many defects are gathered. */
const CELLS_A_SIDE = 32;
/** Unless the job says what is worth keeping, an offcut has at least this share of the sheet's area. */
const LEAST_AREA = 1 / 100;
/** Its shorter side is then at least this share of the sheet's longer side, or half of the sheet's shorter side. */
const LEAST_SIDE = 1 / 32;

export const sizeOf = ({ left, right, bottom, top }: Area): number => (right - left) * (top - bottom);

export const overlap = (a: Area, b: Area): boolean =>
  a.left < b.right && b.left < a.right && a.bottom < b.top && b.bottom < a.top;

export function clip(area: Area, frame: Area): Area {
  return {
    left: Math.max(area.left, frame.left),
    right: Math.min(area.right, frame.right),
    bottom: Math.max(area.bottom, frame.bottom),
    top: Math.min(area.top, frame.top),
  };
}

export function grow({ left, right, bottom, top }: Area, margin: number): Area {
  return { left: left - margin, right: right + margin, bottom: bottom - margin, top: top + margin };
}

export const byPlace = (a: Area, b: Area): number =>
  a.left - b.left || a.bottom - b.bottom || a.right - b.right || a.top - b.top;

export function toRectangle({ scale }: Board, { left, right, bottom, top }: Area): Rectangle {
  return { x: left / scale, y: bottom / scale, length: (right - left) / scale, width: (top - bottom) / scale };
}

/** The areas of a cell become the one around them all. Offcuts are larger than cells, and lose little by that. */
function gathered(areas: Area[], sheet: Area): Area[] {
  const cellOf = (low: number, high: number, side: number): number =>
    Math.floor((CELLS_A_SIDE * (low + high)) / 2 / side);
  const cells = new Map<number, Area>();
  for (const { left, right, bottom, top } of areas
    .filter((area) => overlap(area, sheet))
    .map((area) => clip(area, sheet))) {
    const cell = CELLS_A_SIDE * cellOf(left, right, sheet.right) + cellOf(bottom, top, sheet.top);
    const known = cells.get(cell) ?? { left, right, bottom, top };
    known.left = Math.min(known.left, left);
    known.right = Math.max(known.right, right);
    known.bottom = Math.min(known.bottom, bottom);
    known.top = Math.max(known.top, top);
    cells.set(cell, known);
  }
  return [...cells.values()];
}

const defectsBySheet = new WeakMap<Sheet, Area[]>();

/** Worked out once for all the layouts of a sheet, and never more than there are cells. */
function defectsOf(sheet: Sheet, whole: Area, toArea: (defect: Rectangle) => Area): Area[] {
  let defects = defectsBySheet.get(sheet);
  if (!defects) {
    const all = (sheet.defects ?? []).map(toArea);
    defects = (all.length > CELLS_A_SIDE * CELLS_A_SIDE ? gathered(all, whole) : all).sort(byPlace);
    defectsBySheet.set(sheet, defects);
  }
  return defects;
}

function leastOffcutOf({ minOffcut }: Job, sheet: Area, units: (size: number) => number): Board['leastOffcut'] {
  if (minOffcut) {
    const [shorter, longer] = [units(minOffcut.length), units(minOffcut.width)].sort((a, b) => a - b);
    return { shorter, longer, size: shorter * longer };
  }
  const side = Math.min(LEAST_SIDE * Math.max(sheet.right, sheet.top), Math.min(sheet.right, sheet.top) / 2);
  return { shorter: side, longer: side, size: LEAST_AREA * sizeOf(sheet) };
}

export function boardOf(job: Job, layout: Layout): Board {
  const sheet = usedPartOf(job, layout);
  const longer = Math.max(sheet.length, sheet.width);
  const places = placesUpTo(longer);
  const scale = Number(`1e${places}`);
  const units = (size: number): number => Math.round(size * scale);
  const toArea = ({ x, y, length, width }: Rectangle): Area => {
    const left = units(x);
    const bottom = units(y);
    return { left, right: left + units(length), bottom, top: bottom + units(width) };
  };
  const whole = toArea({ x: 0, y: 0, length: sheet.length, width: sheet.width });
  const trim = trimOf(sheet);
  return {
    scale,
    kerf: units(job.kerf ?? 0),
    slack: RELATIVE_SLACK * longer * scale,
    sheet: whole,
    usable: {
      left: units(trim.left),
      right: whole.right - units(trim.right),
      bottom: units(trim.bottom),
      top: whole.top - units(trim.top),
    },
    pieces: layout.placements.map((placement) => toArea(footprint(job, placement))).sort(byPlace),
    defects: defectsOf(sheet, whole, toArea),
    leastOffcut: leastOffcutOf(job, whole, units),
  };
}

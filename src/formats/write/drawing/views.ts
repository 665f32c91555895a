/**
 * Chooses what to draw, and how large. A long thin sheet is folded into rows, and a roll over pages. Pieces that are then too small to carry
 * their number get details: enlarged parts of the sheet.
 */
import { columnLetters } from '../../letters.js';
import { briefSize, type Type } from './labels.js';
import { type Box, centreOf, intersection, padded } from './marks.js';
import type { Part, Scene } from './scene.js';

/** Every drawing is this wide, in points: the width of text on A4 and Letter paper. */
export const DRAWING_WIDTH = 530;
/** Room around the sheet for rulers and, in a detail, its name. */
export const MARGINS = { left: 26, right: 2, top: 5, bottom: 14, name: 12 };
export const LABEL_TYPE: Type = { largest: 9, comfortable: 6, smallest: 5 };

const ROOM = DRAWING_WIDTH - MARGINS.left - MARGINS.right;
/** The overview leaves half of a page for its tables. A detail may take all of one. */
const OVERVIEW_HEIGHT = 392;
const DETAIL_HEIGHT = 640;
/** A sheet that would be drawn lower than this is folded. */
const LOWEST_ROW = 44;
/** Neighbouring views share twice this many points, so that one of them has room for the number of a split piece. */
const OVERLAP = 13;
const LEAST_ENLARGEMENT = 2;
/** A roll is drawn so that half of its pieces have this much room, within limits on its rows' height and number. */
const ROLL = { pieceSide: 26, lowestRow: 90, tallestRow: 310, mostRows: 200 };
/** Limits on the details of one sheet. */
const MOST_DETAILS = 200;
const MOST_DETAIL_PAGES = 40;

export interface View {
  /** The part of the scene that it shows. */
  window: Box;
  /** Points to one unit of the job. */
  scale: number;
  /** Only a detail has one. */
  name?: string;
}

/** Where the view lies in its drawing. */
export function frameOf({ window, scale, name }: View): Box {
  const y = MARGINS.top + (name ? MARGINS.name : 0);
  return { x: MARGINS.left, y, width: window.width * scale, height: window.height * scale };
}

function overview({ sheet, pieces }: Scene): View[] {
  const scaleOf = (rows: number): number =>
    Math.min(
      (rows * ROOM - (rows > 1 ? 2 * OVERLAP * rows : 0)) / sheet.width,
      (OVERVIEW_HEIGHT / rows - MARGINS.top - MARGINS.bottom) / sheet.height,
    );
  let rows = 1;
  while (sheet.height * scaleOf(rows) < LOWEST_ROW && scaleOf(rows + 1) > scaleOf(rows)) rows++;
  let scale = scaleOf(rows);
  // Some more rows are easier to follow than details.
  const legible = pieces.reduce(
    (most, part) => Math.max(most, LABEL_TYPE.smallest / briefSize(part.caption, part.box)),
    0,
  );
  const rowsNeeded = Math.floor((legible * sheet.width) / (ROOM - 2 * OVERLAP)) + 1;
  if (rows > 1 && legible > scale && rowsNeeded <= 2 * rows) {
    rows = rowsNeeded;
    scale = (rows * (ROOM - 2 * OVERLAP)) / sheet.width;
  }
  return folded(sheet, rows, scale);
}

function rollOverview(scene: Scene): View[] {
  const { sheet, pieces } = scene;
  const sides = Float64Array.from(pieces, ({ box }) => Math.min(box.width, box.height)).sort();
  const wanted = (sheet.height * ROLL.pieceSide) / (sides[sides.length >> 1] ?? Infinity);
  const height = Math.min(Math.max(wanted, ROLL.lowestRow), ROLL.tallestRow);
  const extent = (sheet.width * height) / sheet.height;
  if (scene.sideways || extent <= ROOM) return overview(scene);
  const rows = Math.min(ROLL.mostRows, Math.ceil(extent / (ROOM - 2 * OVERLAP)));
  return folded(sheet, rows, Math.min((rows * (ROOM - 2 * OVERLAP)) / sheet.width, ROLL.tallestRow / sheet.height));
}

function folded(sheet: Box, rows: number, scale: number): View[] {
  const width = sheet.width / rows;
  return Array.from({ length: rows }, (_, row) => ({
    window: intersection(padded({ ...sheet, x: row * width, width }, OVERLAP / scale), sheet)!,
    scale,
  }));
}

function boundsOf(parts: Part[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { box } of parts) {
    left = Math.min(left, box.x);
    top = Math.min(top, box.y);
    right = Math.max(right, box.x + box.width);
    bottom = Math.max(bottom, box.y + box.height);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** Lays a grid of pages over the parts, and crops each page that holds the middle of any. */
function tile(sheet: Box, parts: Part[], leastScale: number): View[] {
  const all = boundsOf(parts);
  const [across, down] = [ROOM - 2 * OVERLAP, DETAIL_HEIGHT - 2 * OVERLAP];
  const columns = Math.ceil((all.width * leastScale) / across);
  const width = all.width / columns;
  const scale = Math.max(leastScale, Math.min(across / width, 1.25 * leastScale));
  const height = all.height / Math.ceil((all.height * scale) / down);
  const tiles = new Map<string, { cell: Box; members: Part[] }>();
  for (const part of parts) {
    const [x, y] = centreOf(part.box);
    const [column, row] = [Math.floor((x - all.x) / width), Math.floor((y - all.y) / height)];
    const key = `${column} ${row}`;
    const cell = { x: all.x + column * width, y: all.y + row * height, width, height };
    if (!tiles.has(key)) tiles.set(key, { cell, members: [] });
    tiles.get(key)!.members.push(part);
  }
  return [...tiles.values()]
    .sort((a, b) => a.cell.y - b.cell.y || a.cell.x - b.cell.x)
    .flatMap(({ cell, members }) => {
      const wanted = intersection(padded(boundsOf(members), (3 * OVERLAP) / scale), padded(cell, OVERLAP / scale));
      const window = wanted && intersection(wanted, sheet);
      return window ? [{ window, scale }] : [];
    });
}

function details({ sheet, pieces }: Scene, overviewScale: number): View[] {
  // A sheet full of copies of one piece needs no numbers to tell them apart.
  if (pieces.length > MOST_DETAILS && pieces.every(({ piece }) => piece === pieces[0].piece)) return [];
  let small = pieces
    .map((part) => ({ box: part.box, caption: part.caption, type: briefSize(part.caption, part.box) }))
    .filter(({ type }) => type > 0 && type * overviewScale < LABEL_TYPE.smallest);
  const tiniest = small.reduce((least, { type }) => Math.min(least, type), Infinity);
  const leastScale = LEAST_ENLARGEMENT * overviewScale;
  for (let scale = Math.max(leastScale, LABEL_TYPE.comfortable / tiniest); scale >= leastScale; scale /= 1.2) {
    small = small.filter(({ type }) => type * scale >= LABEL_TYPE.smallest);
    if (small.length === 0) break;
    const views = tile(sheet, small, scale);
    const height = views.reduce((sum, view) => sum + view.window.height * view.scale, 0);
    if (views.length <= MOST_DETAILS && height <= MOST_DETAIL_PAGES * DETAIL_HEIGHT) {
      return views.map((view, index) => ({ ...view, name: columnLetters(index) }));
    }
  }
  return [];
}

/** The rows of the whole sheet, then its details. */
export function viewsOf(scene: Scene): View[] {
  // A roll of which nothing is used has no picture.
  if (scene.sheet.width * scene.sheet.height === 0) return [];
  const rows = scene.isRoll ? rollOverview(scene) : overview(scene);
  return [...rows, ...details(scene, rows[0].scale)];
}

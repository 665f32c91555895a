/** What saw rules add to compiling. Cuts must free each piece exactly, so the grid holds every edge that they meet. */
import { floorLogarithm } from '../arithmetic.js';
import { JobError, quote } from '../errors.js';
import { type FiniteSheet, type Job, type Piece, trimOf } from '../job.js';
import { GRID_LIMIT } from '../problem.js';
import type { Edges, SawRules, SawSheet } from '../saw.js';
import { bestGridOf } from './fractions.js';
import type { PieceRow } from './frame.js';
import type { Grid } from './grid.js';
import { orderOf } from './stacks.js';

/** A size this little beside a grid line is on it. */
const SNAP = 1e-6;
/** Defects and rules that are too fine for any grid are rounded to the safe side, to so many digits of a sheet's size. */
const ROUNDED_DIGITS = 5;

const cellsOf = ({ step, places }: Grid, size: number): number => (size * Number(`1e${places}`)) / step;
/** No rule or defect matters beyond the largest sheet. */
const bounded = (cells: number): number => Math.max(-2 * GRID_LIMIT, Math.min(2 * GRID_LIMIT, cells)) + 0;
const cellsDown = (grid: Grid, size: number): number => bounded(Math.floor(cellsOf(grid, size) + SNAP));
const cellsUp = (grid: Grid, size: number): number => bounded(Math.ceil(cellsOf(grid, size) - SNAP));

/** The grid on which the `marks` lie too, if there is one. They go in as pieces, whose unlimited copies keep sheets whole. */
function exactGridOf(pieces: Piece[], sheets: FiniteSheet[], kerf: number, marks: number[]): Grid | undefined {
  const extra = [...new Set(marks.map(Math.abs))].map((size) => ({ length: size, width: size, max: null }));
  const grid = bestGridOf([...pieces, ...extra], sheets, kerf);
  return grid.exact ? { ...grid, pieces: grid.pieces.slice(0, pieces.length) } : undefined;
}

/** Moves the edge of a trim inwards until its cut misses every defect. */
function clearEdge(edge: number, inwards: 1 | -1, kerf: number, spans: [low: number, high: number][]): number {
  spans.sort((a, b) => (inwards > 0 ? a[0] - b[0] : b[1] - a[1]));
  for (const [low, high] of spans) if (low < edge && edge - kerf < high) edge = inwards > 0 ? high + kerf : low;
  return edge;
}

function sawSheetOf(job: Job, grid: Grid, sheet: FiniteSheet): SawSheet {
  const kerf = cellsUp(grid, job.kerf ?? 0);
  const trim = trimOf(sheet);
  const edgesOf = (x: number, y: number, length: number, width: number): Edges => ({
    left: cellsDown(grid, x - trim.left),
    bottom: cellsDown(grid, y - trim.bottom),
    right: cellsUp(grid, x + length - trim.left),
    top: cellsUp(grid, y + width - trim.bottom),
  });
  const whole = edgesOf(0, 0, sheet.length, sheet.width);
  const trimmed = edgesOf(
    trim.left,
    trim.bottom,
    sheet.length - trim.left - trim.right,
    sheet.width - trim.bottom - trim.top,
  );
  for (const edges of [whole, trimmed]) Object.assign(edges, { right: edges.right + kerf, top: edges.top + kerf });
  const defects = (sheet.defects ?? []).map(({ x, y, length, width }) => edgesOf(x, y, length, width));
  defects.sort((a, b) => a.left - b.left || a.bottom - b.bottom || a.right - b.right || a.top - b.top);
  if (job.saw?.throughDefects !== false) return { whole, trimmed, defects };
  // The trim along the sheet comes off first.
  for (const [low, high, from, to, panel] of [
    ['bottom', 'top', 'left', 'right', whole],
    ['left', 'right', 'bottom', 'top', trimmed],
  ] as const) {
    const inTheWay = defects.filter((defect) => defect[to] > panel[from] && defect[from] < panel[to] - kerf);
    const spans = inTheWay.map((defect): [number, number] => [defect[low], defect[high]]);
    if (trim[low] > 0) trimmed[low] = clearEdge(trimmed[low], 1, kerf, spans);
    if (trim[high] > 0) trimmed[high] = clearEdge(trimmed[high], -1, kerf, spans);
  }
  return { whole, trimmed, defects };
}

export function sawGridOf(job: Job, pieces: Piece[], sheets: FiniteSheet[]): Grid {
  const { kerf = 0, saw: { minStrip = [], minWaste = 0 } = {} } = job;
  const edges = [0, ...sheets.flatMap((sheet) => [sheet.length, sheet.width, ...Object.values(trimOf(sheet))])];
  const defects = sheets.flatMap(({ defects: own = [] }) => own.flatMap((defect) => Object.values(defect)));
  const fine = Number(`1e${floorLogarithm(Math.max(...edges), 10) - ROUNDED_DIGITS}`);
  // Bounds hold without the defects, and the search has them in each `SawSheet`.
  const sound = sheets.map((sheet) => ({ ...sheet, defects: [] }));
  const grid =
    exactGridOf(pieces, sheets, kerf, [...edges, ...defects, ...minStrip.map(Number), minWaste]) ??
    exactGridOf(pieces, sound, kerf, [...edges, fine]) ??
    exactGridOf(pieces, sound, kerf, edges);
  if (!grid) {
    const [{ material }] = pieces;
    const sizes = material === undefined ? 'the sizes' : `the sizes of ${quote(material)}`;
    const cause = `saw rules and stacks need exact cuts, on a grid of at most ${GRID_LIMIT} steps along a sheet`;
    throw new JobError(`${sizes} are too fine: ${cause}; give pieces, sheets, trim and kerf fewer decimals`);
  }
  return {
    ...grid,
    sheets: grid.sheets.map((sheet, index) => ({ ...sheet, saw: sawSheetOf(job, grid, sheets[index]) })),
  };
}

/** `rows` are those that each of the problem's pieces stands for. One in a stack stands for one row. */
export function sawRulesOf(job: Job, grid: Grid, rows: PieceRow[][]): SawRules {
  const { minStrip = [], maxStrip = [], minWaste = 0, throughDefects = true, trimming = 'any' } = job.saw ?? {};
  const kerf = cellsUp(grid, job.kerf ?? 0);
  const { stacks, rounds } = orderOf(job);
  const pieceOf = new Map(rows.map(([{ row }], piece) => [row, piece]));
  return {
    kerf,
    minStrip: minStrip.map((least) => (least ? cellsUp(grid, least) + kerf : 0)),
    maxStrip: maxStrip.map((most) => cellsDown(grid, most ?? Infinity) + kerf),
    leastGap: minWaste > 0 ? Math.max(1, cellsUp(grid, minWaste)) + kerf : 0,
    throughDefects,
    trimming,
    stacks: stacks.map((stack) => stack.flatMap((row) => pieceOf.get(row) ?? [])).filter(({ length }) => length > 0),
    rounds: Int32Array.from(rows, ([{ row }]) => rounds[row]),
  };
}

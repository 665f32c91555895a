/** Merges equal pieces and equal sheets and sorts them, so that the order of a job's rows does not matter. */
import { costOf, countOf, hasSetups, type Job, leastCopies, mayRotate, mostCopies, valueOf } from '../job.js';
import { objectiveOf } from '../objective.js';
import type { Size, Tariff } from '../problem.js';
import { fits } from './fit.js';
import type { PieceRow, SheetRow } from './frame.js';
import type { GridSheet } from './grid.js';
import { NO_ROUND, orderOf } from './stacks.js';

export interface PieceKind extends Size {
  rotate: boolean;
  value: number;
  min: number;
  max: number;
  unlimited: boolean;
  rows: PieceRow[];
}

export interface SheetKind extends Omit<GridSheet, 'origin'> {
  cost: number;
  count: number;
  tariff?: Tariff;
  rows: SheetRow[];
}

const bySize = (a: Size, b: Size): number => b.length * b.width - a.length * a.width || b.length - a.length;
const byText = (a = '', b = ''): number => Number(a > b) - Number(a < b);

/** Sorts, and folds each run of equal entries into its first. */
function fold<Kind>(kinds: Kind[], compare: (a: Kind, b: Kind) => number, add: (to: Kind, from: Kind) => void): Kind[] {
  const folded: Kind[] = [];
  for (const kind of kinds.sort(compare)) {
    const last = folded.at(-1);
    if (last && compare(last, kind) === 0) add(last, kind);
    else folded.push(kind);
  }
  return folded;
}

/** The copies that a plan can have a use for: those beyond the minimum of a worthless piece gain nothing. */
export function usefulCopies(job: Job, row: number): number {
  const piece = job.pieces[row];
  return piece.value === 0 ? leastCopies(job, piece) : mostCopies(piece);
}

export function mergePieces(job: Job, rows: number[], sizes: Size[]): PieceKind[] {
  const single = rows.map((row, index): PieceKind => {
    const piece = job.pieces[row];
    const { length, width } = sizes[index];
    const rotate = mayRotate(job, piece) && piece.length !== piece.width;
    const flipped = rotate && length < width;
    return {
      length: flipped ? width : length,
      width: flipped ? length : width,
      rotate: rotate && length !== width,
      value: objectiveOf(job).valuesPieces ? valueOf(piece) : 0,
      min: leastCopies(job, piece),
      max: usefulCopies(job, row),
      unlimited: false,
      rows: [{ row, flipped }],
    };
  });
  const { rounds } = orderOf(job);
  // A piece in a stack is like no other.
  const placeOf = ({ rows: [{ row }] }: PieceKind): number => (rounds[row] === NO_ROUND ? -1 : row);
  const kinds = fold(
    single,
    (a, b) => bySize(a, b) || Number(a.rotate) - Number(b.rotate) || b.value - a.value || placeOf(a) - placeOf(b),
    (to, from) => {
      to.min += from.min;
      to.max += from.max;
      to.rows.push(from.rows[0]);
    },
  );
  const byRow = (a: PieceRow, b: PieceRow): number => {
    const [first, second] = [job.pieces[a.row], job.pieces[b.row]];
    const copies = mostCopies(second) - mostCopies(first) || (second.min ?? 0) - (first.min ?? 0);
    const spare = (second.spare ?? 0) - (first.spare ?? 0);
    return (
      byText(first.id, second.id) || copies || spare || first.length - second.length || valueOf(second) - valueOf(first)
    );
  };
  for (const { rows: alike } of kinds) if (alike.length > 1) alike.sort(byRow);
  if (!hasSetups(job, rows)) return kinds;
  // Sheets that are cut alike, but for other rows, are layouts of their own.
  return kinds.flatMap((kind) =>
    kind.rows.map((each) => ({
      ...kind,
      min: usefulCopies(job, each.row),
      max: usefulCopies(job, each.row),
      rows: [each],
    })),
  );
}

export function mergeSheets(job: Job, rows: number[], sheets: GridSheet[]): SheetKind[] {
  const single = rows.map((row, index): SheetKind & { marks: string } => {
    const { origin, ...sheet } = sheets[index];
    const given = job.sheets[row];
    const marks = JSON.stringify(sheet.saw ?? sheet.defects);
    return { ...sheet, marks, cost: costOf(given), count: countOf(given), rows: [{ row, origin }] };
  });
  const kinds = fold(
    single,
    (a, b) => bySize(a, b) || a.cost - b.cost || a.defects.length - b.defects.length || byText(a.marks, b.marks),
    (to, from) => {
      to.count += from.count;
      to.rows.push(from.rows[0]);
    },
  );
  const texts: string[] = [];
  const text = ({ row }: SheetRow): string => (texts[row] ??= JSON.stringify(job.sheets[row]));
  for (const kind of kinds) kind.rows.sort((a, b) => byText(text(a), text(b)));
  if (!job.layoutCost) return kinds;
  return kinds.flatMap((kind) =>
    kind.rows.map((each) => ({ ...kind, count: countOf(job.sheets[each.row]), rows: [each] })),
  );
}

/** With more pairs of a piece and a sheet, what the sheets could hold is judged by their area alone. */
const MOST_PAIRS = 10_000_000;
/** Far more than the rounding error of a sum of areas. */
const AREA_MARGIN = 1 + 1e-9;

/** No fewer than the copies that the sheets could hold, or any number above `max`. */
function roomFor(piece: PieceKind, sheets: SheetKind[]): number {
  let room = 0;
  for (const sheet of sheets) {
    if (!fits(piece, piece.rotate, sheet)) continue;
    const perSheet = piece.rotate
      ? Math.floor((sheet.length * sheet.width) / (piece.length * piece.width))
      : Math.floor(sheet.length / piece.length) * Math.floor(sheet.width / piece.width);
    room += perSheet * sheet.count;
    if (room > piece.max) break;
  }
  return room;
}

/** Lowers each `max` to what the sheets could hold, but never below `min`. Returns whether they could hold each `min`. */
export function capCopies(pieces: PieceKind[], sheets: SheetKind[]): boolean {
  const byArea = pieces.length * sheets.length > MOST_PAIRS;
  const area = AREA_MARGIN * sheets.reduce((sum, { length, width, count }) => sum + length * width * count, 0);
  let holdsAll = true;
  for (const piece of pieces) {
    const room = byArea ? Math.floor(area / (piece.length * piece.width)) : roomFor(piece, sheets);
    if (room > piece.max) continue;
    piece.unlimited = true;
    piece.max = Math.max(room, piece.min);
    holdsAll &&= room >= piece.min;
  }
  return holdsAll;
}

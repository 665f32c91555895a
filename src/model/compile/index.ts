/** Job → problems. Each material is a problem of its own, in integers. */
import { cutRulesOf } from '../cut-rules.js';
import { toDecimal } from '../decimal.js';
import { JobError, quote } from '../errors.js';
import { countOf, groupByMaterial, hasSawRules, type Job, leastCopies, sheetsOnHand } from '../job.js';
import { LIMITS, SEARCH_LIMITS } from '../limits.js';
import { sumOf } from '../lists.js';
import { DEFAULT_OBJECTIVE, objectiveOf } from '../objective.js';
import type { Layout } from '../plan.js';
import { mostWithin, type Pieces, type Problem } from '../problem.js';
import { amountOf, type Amounts, toIntegers } from './amounts.js';
import { Rooms, roomsOfUse, usableSizeOf } from './fit.js';
import { bestGridOf } from './fractions.js';
import type { Frame } from './frame.js';
import { capCopies, mergePieces, mergeSheets, type PieceKind, type SheetKind, usefulCopies } from './merge.js';
import { Misfits } from './misfits.js';
import { roughBound } from './rough-bound.js';
import { SawMisfits } from './saw-misfits.js';
import { sawGridOf, sawRulesOf } from './saw.js';
import { finiteSheetOf, setTariffs, sheetsInTurn } from './tariffs.js';

/** One material of a job. */
export interface Part {
  material?: string;
  problem: Problem;
  frame: Frame;
  /** The layouts of `problem.kept`, as they are in the job. */
  kept?: Layout[];
  /** What one unit of the problem's gain is worth in the job, and whether values or costs escaped rounding. */
  amountStep: number;
  exactAmounts: boolean;
  /** Only if sizes were rounded: the bound that holds for the job. Proofs about the problem then do not. */
  roughBound?: number;
  /** The sheets cannot hold the minimum copies of some piece, even with no other piece there. */
  overfull: boolean;
}

export interface CompiledJob {
  /** In the order of their materials' names. A part may have no pieces if rounding left none that fits. */
  parts: Part[];
  /** Some piece that the job needs fits no sheet. */
  impossible: boolean;
  warnings: string[];
}

function mostPerSheet(pieces: Pieces, sheets: SheetKind[]): number {
  const copies = mostWithin(
    pieces,
    sheets.reduce((most, { length, width }) => Math.max(most, length * width), 0),
  );
  if (copies <= LIMITS.placementsPerSheet) return copies;
  const limit = `the limit is ${LIMITS.placementsPerSheet}`;
  throw new JobError(`up to ${copies} pieces could lie on one sheet, but ${limit}; check the units or lower max`);
}

/** In one pass, since the sorted kinds of a large job lie all over the heap. */
function columnsOf(pieces: PieceKind[], values: number[]): Pieces {
  const count = pieces.length;
  const columns = {
    count,
    length: new Int32Array(count),
    width: new Int32Array(count),
    value: new Float64Array(values),
    min: new Float64Array(count),
    max: new Float64Array(count),
    rotate: new Uint8Array(count),
    unlimited: new Uint8Array(count),
  };
  pieces.forEach(({ length, width, min, max, rotate, unlimited }, piece) => {
    columns.length[piece] = length;
    columns.width[piece] = width;
    columns.min[piece] = min;
    columns.max[piece] = max;
    columns.rotate[piece] = Number(rotate);
    columns.unlimited[piece] = Number(unlimited);
  });
  return columns;
}

function problemOf(job: Job, pieces: PieceKind[], sheets: SheetKind[], values: number[], costs: number[]): Problem {
  const columns = columnsOf(pieces, values);
  const totalCopies = sumOf(columns.max);
  return {
    objective: job.objective ?? DEFAULT_OBJECTIVE,
    cutRules: cutRulesOf(job),
    ...setupsOf(job, pieces, costs[sheets.length]),
    pieces: columns,
    sheets: sheets.map(({ length, width, count, defects, tariff, saw }, i) => ({
      length,
      width,
      count,
      cost: costs[i],
      defects,
      ...(tariff && { tariff }),
      ...(saw && { saw }),
    })),
    totalCopies,
    requiredCopies: sumOf(columns.min),
    totalSheets: sumOf(sheets.map(({ count }) => Math.min(count, totalCopies))),
    mostPerSheet: mostPerSheet(columns, sheets),
  };
}

/** Those of the sheets, and last that of a layout. */
function wholeCosts(job: Job, sheets: SheetKind[]): Amounts {
  const given = sheets.map(({ rows }) => job.sheets[rows[0].row]);
  const prices = given.map(({ cost, length, width }) => amountOf(cost, { length: length!, width }));
  const counts = sheets.map(({ count }) => count);
  return toIntegers([...prices, toDecimal(job.layoutCost ?? 0)], [...counts, sumOf(counts)], 'down');
}

function setupsOf(job: Job, pieces: PieceKind[], layoutCost: number): Pick<Problem, 'setups'> {
  const spareOf = ({ rows }: PieceKind): number => rows.reduce((sum, { row }) => sum + (job.pieces[row].spare ?? 0), 0);
  if (!job.layoutCost && !pieces.some(spareOf)) return {};
  return { setups: { layoutCost, allowed: Float64Array.from(pieces, (piece) => piece.max + spareOf(piece)) } };
}

function compilePart(job: Job, pieceRows: number[], sheetRows: number[], isRuled: boolean): Part {
  const { valuesPieces, paysByLength, judges } = objectiveOf(job);
  const givenPieces = pieceRows.map((row) => job.pieces[row]);
  const givenSheets = sheetRows.map((row) => job.sheets[row]);
  const finiteSheets = givenSheets.map((sheet) => finiteSheetOf(job, sheet, givenPieces));
  const grid = isRuled
    ? sawGridOf(job, givenPieces, finiteSheets)
    : bestGridOf(givenPieces, finiteSheets, job.kerf ?? 0);
  const allPieces = mergePieces(job, pieceRows, grid.pieces);
  const sheets = paysByLength
    ? sheetsInTurn(job, sheetRows, grid)
    : roomsOfUse(mergeSheets(job, sheetRows, grid.sheets), allPieces);
  const rooms = new Rooms(sheets);
  const pieces = allPieces.filter((piece) => rooms.hold(piece, piece.rotate));
  const overfull = !capCopies(pieces, sheets);
  const copies = pieces.map(({ max }) => max);
  const totalCopies = sumOf(copies);
  // A run pays for all the sheets that it passes.
  for (const sheet of paysByLength ? sheets.slice(-1) : sheets) sheet.count = Math.min(sheet.count, totalCopies);

  // Values that do not count only guide a search, and area guides it best.
  const worth = pieces.map((kind) => {
    const piece = job.pieces[kind.rows[0].row];
    return valuesPieces ? amountOf(piece.value, piece) : amountOf(kind.length * kind.width, kind);
  });
  const values = toIntegers(worth, copies, 'up');
  const costs = paysByLength ? setTariffs(job, sheets, grid) : wholeCosts(job, sheets);
  const judged = { value: values, cost: costs }[judges];
  const { step, places } = grid;
  const rowsByPiece = pieces.map(({ rows }) => rows);
  const problem = problemOf(job, pieces, sheets, values.integers, costs.integers);
  if (isRuled) problem.saw = sawRulesOf(job, grid, rowsByPiece);
  return {
    material: givenPieces[0].material,
    problem,
    frame: {
      step,
      places,
      ...((paysByLength || isRuled) && { kerf: grid.kerf }),
      pieces: rowsByPiece,
      sheets: sheets.map(({ rows }) => rows),
    },
    amountStep: judged.step,
    exactAmounts: judged.exact,
    roughBound:
      grid.exact && pieces.length === allPieces.length ? undefined : roughBound(job, givenPieces, givenSheets),
    overfull,
  };
}

function roundingWarning({ material, frame, roughBound: rough }: Part): string[] {
  if (rough === undefined) return [];
  const sizes = material === undefined ? 'the sizes' : `the sizes of ${quote(material)}`;
  return [
    `${sizes} are too fine to be exact, so they were rounded to the safe side, onto a grid of ${Number(`${frame.step}e-${frame.places}`)}`,
  ];
}

function turnWarning({ sheets }: Job, onHand: Set<number>): string[] {
  const row = sheets.findIndex((sheet, index) => countOf(sheet) > 0 && !onHand.has(index));
  return row < 0
    ? []
    : [`sheets[${row}] is never used, since sheets go in their order and an earlier one is unlimited`];
}

export function checkSearchLimits({ pieces, sheets }: Job): void {
  const check = (count: number, limit: number, finding: string, advice: string): void => {
    if (count > limit) throw new JobError(`${finding}, but the limit is ${limit}; ${advice}`);
  };
  const { materials, sheetTypes, defectsPerSheet } = SEARCH_LIMITS;
  const { size } = new Set(pieces.map(({ material }) => material));
  check(size, materials, `the pieces are of ${size} materials`, 'split the job');
  check(sheets.length, sheetTypes, `there are ${sheets.length} sheet types`, 'leave some out or split the job');
  for (const [row, { defects: { length } = [] }] of sheets.entries()) {
    check(length, defectsPerSheet, `sheets[${row}] has ${length} defects`, 'join those that lie close together');
  }
}

export function compileJob(job: Job): CompiledJob {
  const rooms = job.sheets.map(usableSizeOf);
  const { paysByLength } = objectiveOf(job);
  const onHand = sheetsOnHand(job);
  const usable = (row: number): boolean => paysByLength || (rooms[row].length > 0 && rooms[row].width > 0);
  const sheetRows = groupByMaterial(onHand.filter(usable), (row) => job.sheets[row]);
  const [isRuled, misfits, bySaw] = [hasSawRules(job), new Misfits(job), new SawMisfits(job)];
  const placeable = job.pieces.map((piece) => misfits.hasSheetFor(piece) && !bySaw.reasonOf(piece));
  const useful = [...job.pieces.keys()].filter((row) => placeable[row] && usefulCopies(job, row) > 0);
  const pieceRows = groupByMaterial(useful, (row) => job.pieces[row]);
  const parts = [...pieceRows.keys()]
    .sort()
    .map((material) => compilePart(job, pieceRows.get(material) ?? [], sheetRows.get(material) ?? [], isRuled));
  return {
    parts,
    impossible: job.pieces.some((piece, row) => !placeable[row] && leastCopies(job, piece) > 0),
    warnings: [...turnWarning(job, new Set(onHand)), ...parts.flatMap(roundingWarning)],
  };
}

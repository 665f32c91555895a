/** A part list → a job that has no sheets yet. */
import { basename, extname } from 'node:path';
import { InputError } from '../../../model/errors.js';
import type { Job, Piece } from '../../../model/job.js';
import { LIMITS } from '../../../model/limits.js';
import { objectiveOf } from '../../../model/objective.js';
import { withoutBlanks } from '../blanks.js';
import { askedObjective, listOf, refuseFlag, warnerOf } from '../given.js';
import type { ReadOptions, Source } from '../reader.js';
import { addBands, turnedEdges } from './bands.js';
import { describeEntries, type Entry, refuseCell, textAt } from './entry.js';
import { notesTurning, turningsOf } from './grain.js';
import { type Field, parseChoices, parseNoteChoices } from './header.js';
import { means } from './heading.js';
import { materialsOf } from './materials.js';
import { notesOf } from './notes.js';
import { Numbers } from './numbers.js';
import { openList } from './open.js';
import { THICKEST } from './sizes.js';
import { groupBy, refuseAt, tidyText } from './table.js';

const PART_FIELDS: readonly Field[] = [
  'thickness',
  'material',
  'colour',
  'rotate',
  'grain',
  'enabled',
  'disabled',
  'unit',
  'banded',
];

/** Sizes that differ by less than this share are one size, rounded in another unit. */
const ROUNDING = 0.02;

function readPiece(row: Entry, numbers: Numbers): Piece {
  const thickness = numbers.length(row, 'thickness');
  const { columns, table, thicknessInferred } = row.list;
  const [length, width] = [numbers.length(row, 'length')!, numbers.length(row, 'width')!];
  if (thicknessInferred && thickness! > THICKEST * Math.min(length, width)) {
    const advice = 'name the sides with --column length=HEADER --column width=HEADER --column thickness=HEADER';
    refuseCell(row, 'thickness', `is ${thickness}, far more than a side of the piece; ${advice}`);
  }
  const max =
    numbers.count(row, 'quantity') ?? (columns.quantity === undefined || table.kind === 'typed' ? 1 : undefined);
  if (max === undefined) refuseCell(row, 'quantity', 'is empty; write 0 to leave the piece out');
  const min = numbers.count(row, 'min');
  if (min! > max) refuseCell(row, 'min', `is ${min}, which is above the quantity ${max}`);
  const id = tidyText(textAt(row, 'name')) || undefined;
  return { id, length, width, value: numbers.money(row, 'value'), min, max };
}

function readPieces(rows: Entry[], numbers: Numbers, options: ReadOptions): Piece[] {
  const { onNote } = options;
  const plain = rows.map((row) => readPiece(row, numbers));
  addBands(rows, plain, numbers.unit, options);
  const turnings = [...groupBy(rows, ({ list }) => list).values()].flatMap(turningsOf);
  const turned = rows.filter((_, index) => turnings[index].isSwapped);
  if (turned.length > 0)
    onNote?.(`turned, so that the grain follows the sheet's length: ${describeEntries(turned, rows)}`);
  const unheeded = rows.filter((row, index) => turnings[index].rotate === undefined && notesTurning(row));
  if (unheeded.length > 0) {
    onNote?.(`words on grain or rotation count only in a column of their own: ${describeEntries(unheeded, rows)}`);
  }
  const materials = materialsOf(rows, numbers, { infer: 'any', onNote });
  return plain.map((piece, index) => {
    const { isSwapped, rotate } = turnings[index];
    if (isSwapped) [piece.length, piece.width] = [piece.width, piece.length];
    if (isSwapped && piece.edges) piece.edges = turnedEdges(piece.edges);
    const stack = tidyText(textAt(rows[index], 'stack')) || undefined;
    const notes = notesOf(rows[index]);
    return withoutBlanks(Object.assign(piece, { rotate, material: materials[index], stack, notes }));
  });
}

/** Notes often give one list twice, in millimetres and in inches. Two like cabinets have the same columns. */
function checkRepeats(rows: Entry[], pieces: Piece[]): void {
  const tables = [...groupBy([...rows.keys()], (index) => rows[index].list).values()];
  if (tables.length < 2) return;
  const namesOf = (indexes: number[]): string =>
    indexes.map((index) => `${pieces[index].id} ${pieces[index].max}`).join();
  const shapeOf = (index: number): number => pieces[index].length / pieces[index].width;
  const writingOf = (index: number): string =>
    ['length', 'width', 'size'].map((field) => textAt(rows[index], field as Field)).join();
  for (const [first, second] of groupBy(tables, namesOf).values()) {
    if (!second || pieces[first[0]].id === undefined || writingOf(first[0]) === writingOf(second[0])) continue;
    if (first.some((index, at) => Math.abs(shapeOf(index) / shapeOf(second[at]) - 1) > ROUNDING)) continue;
    const scale = pieces[first[0]].length / pieces[second[0]].length;
    if (![1, 10, 25.4].some((factor) => Math.abs(Math.max(scale, 1 / scale) / factor - 1) <= ROUNDING)) continue;
    const { table, header } = rows[second[0]].list;
    const cause = 'seems to repeat an earlier table in another unit; name the tables to cut with --table N';
    refuseAt(table, header.row ?? rows[second[0]], undefined, cause);
  }
}

const parseTable = (given: number | string): number =>
  /^[1-9]\d*$/.test(String(given)) ? Number(given) : refuseFlag('--table', given, 'must be a whole number, 1 or more');

export async function readPartList(source: Source, options: ReadOptions): Promise<Job> {
  const { worksheet, rotate, onNote } = options;
  const { valuesPieces } = objectiveOf({ objective: options.objective ?? 'stock' });
  const fields = [...PART_FIELDS];
  if (valuesPieces) fields.push('value', 'min');
  // Free cuts have no order, so there the column is a note like any other.
  if (options.cuts !== 'free') fields.push('stack');
  const choices = parseChoices(options.column);
  const tables = listOf(options.table).map(parseTable);
  const notes = parseNoteChoices(options.column);
  const rows = await openList(source, {
    of: 'parts',
    fields,
    choices,
    notes,
    tables,
    strict: true,
    worksheet,
    rotate,
    onNote,
    warn: warnerOf(options),
  });
  if (rows.length > LIMITS.pieceTypes) {
    throw new InputError(`${source.name}: has more than the limit of ${LIMITS.pieceTypes} piece types`);
  }
  const numbers = new Numbers(rows, options);
  const pieces = readPieces(rows, numbers, options);
  if (tables.length === 0) checkRepeats(rows, pieces);
  const single = rows.filter(({ list }) => list.columns.quantity === undefined);
  const where = single.length < rows.length ? ` in ${describeEntries(single, rows)}` : '';
  if (single.length > 0) onNote?.(`no column of quantities: one of each piece${where}`);
  if (!fields.includes('min') && rows.some(({ list }) => list.header.headings.some((each) => means(each, 'min')))) {
    onNote?.('the column of minimums counts only with --objective value; the whole quantity is cut');
  }
  const defaults = [askedObjective(options) ? '' : 'objective stock', options.cuts ? '' : 'guillotine cuts'].filter(
    Boolean,
  );
  if (defaults.length > 0) onNote?.(`${defaults.join(' and ')}, as for any part list`);
  const name = basename(source.name, extname(source.name));
  return withoutBlanks<Job>({ name, unit: numbers.unit, objective: 'stock', cuts: 'guillotine', sheets: [], pieces });
}

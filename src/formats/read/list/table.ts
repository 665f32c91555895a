/** Rows of cells, whichever kind of file they came from, and how a message names a place in them. */
import { InputError } from '../../../model/errors.js';
import { columnLetters } from '../../letters.js';
import type { WrittenUnit } from '../length.js';
import { FILE_LIMITS } from '../limits.js';
import type { Titles } from './outline.js';

/** A workbook's cell that is more than text or a number: a number shown with a unit, or something unusable. */
export interface MarkedCell {
  text: string;
  amount?: number;
  unit?: WrittenUnit;
  fault?: string;
  /** It is an error, or a formula without its result. */
  valueless?: true;
}

/** A number is one that a workbook stored as such, so it has no decimal mark to doubt. */
export type Cell = string | number | MarkedCell;

export interface Row {
  /** From 1. */
  line: number;
  /** Empty cells may be missing. */
  cells: (Cell | undefined)[];
  hidden?: boolean;
  /** A whole cell is struck out. */
  struck?: boolean;
  /** A part of a cell is struck out, and left out of its text. */
  corrected?: boolean;
  /** The columns whose cells are merged with the row above, and repeat its values. */
  merged?: number[];
  /** A line of Markdown that is in no table. */
  prose?: boolean;
  /** The first row of a Markdown table. */
  opens?: boolean;
  /** A quoted cell goes on over lines that look like rows. */
  swallows?: boolean;
  /** The headings that it stands under. Missing in a row that is a heading itself. */
  under?: Titles;
}

export interface Table {
  /** How messages name the file, and the worksheet if it has any. */
  name: string;
  /** A worksheet's. */
  title?: string;
  kind: 'delimited' | 'typed' | 'worksheet';
  separator?: string;
  /** Only rows that hold something. */
  rows: Row[];
  /** Only those that hold something. */
  hiddenColumns?: number[];
}

export const textOf = (cell: Cell | undefined): string => (typeof cell === 'object' ? cell.text : String(cell ?? ''));

/** Names are shown on one line, and two spellings of an accent are one name. */
export const tidyText = (text: string): string => text.replaceAll(/\s+/g, ' ').trim().normalize('NFC');

export const filledTexts = ({ cells }: Row): string[] => cells.map(textOf).filter(Boolean);

export const rowWord = ({ kind }: Table): string => (kind === 'worksheet' ? 'row' : 'line');

const ITEMS_NOTED = 40;

export function someOf(items: string[]): string {
  const more = items.length - ITEMS_NOTED;
  return items.slice(0, ITEMS_NOTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** `lines 3, 7-9`. The rows are in order. */
export function describeLines(table: Table, rows: Row[]): string {
  const runs: [first: number, last: number][] = [];
  for (const { line } of rows) {
    if (runs.at(-1)?.[1] === line - 1) runs.at(-1)![1] = line;
    else runs.push([line, line]);
  }
  const texts = runs.map(([first, last]) =>
    first === last ? `${first}` : `${first}${last > first + 1 ? '-' : ', '}${last}`,
  );
  return `${rowWord(table)}${rows.length > 1 ? 's' : ''} ${someOf(texts)}`;
}

export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export function messageAt(table: Table, row: Row, column: number | undefined, cause: string): string {
  const named = column !== undefined && table.kind !== 'typed';
  const place = named ? `, column ${table.kind === 'worksheet' ? columnLetters(column) : column + 1}` : '';
  return `${table.name}: ${rowWord(table)} ${row.line}${place}: ${cause}`;
}

export function refuseAt(...at: Parameters<typeof messageAt>): never {
  throw new InputError(messageAt(...at));
}

/** Counts what a file has made us keep, and refuses it at the limits. */
export class Allowance {
  private rows = 0;
  private cells = 0;

  constructor(private readonly name: string) {}

  addRow(): void {
    if (++this.rows > FILE_LIMITS.rows) this.refuse(`${FILE_LIMITS.rows} rows`);
  }

  addCells(count: number): void {
    this.cells += count;
    if (this.cells > FILE_LIMITS.cells) this.refuse(`${FILE_LIMITS.cells} cells`);
  }

  private refuse(limit: string): never {
    throw new InputError(`${this.name}: has more than the limit of ${limit}`);
  }
}

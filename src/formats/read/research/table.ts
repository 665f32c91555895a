/** The CSV files of numbers that a problem is spread over. A program wrote their headers, so none is guessed at. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, quote } from '../../../model/errors.js';
import type { Source } from '../reader.js';
import { firstLines, type Line, linesOf, openSource } from '../source.js';
import { type Field, faultOf } from './fields.js';

const TOP_LINES = 5;

const separatorOf = (header: string): string | RegExp => /[;\t,]/.exec(header)?.[0] ?? /\s+/;

function cellsOf(text: string, separator: string | RegExp): string[] {
  const cells = text.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

const columnsOf = ({ text }: Line): string[] => cellsOf(text.toUpperCase(), separatorOf(text));

export const headerOf = (source: Source): string[] => columnsOf(firstLines(source, 1)[0]);

/** Also below a title, so that such a file is refused for what it is. */
export const hasColumns = (source: Source, columns: string[]): boolean =>
  firstLines(source, TOP_LINES).some((line) => columns.every((column) => columnsOf(line).includes(column)));

export class Row {
  constructor(
    private readonly place: string,
    private readonly header: string[],
    private readonly cells: string[],
  ) {}

  fail(cause: string): never {
    throw new InputError(`${this.place}: ${cause}`);
  }

  /** Undefined if the file has no such column. */
  text(column: string): string | undefined {
    return this.header.includes(column) ? (this.cells[this.header.indexOf(column)] ?? '') : undefined;
  }

  number(column: string, field: Field, name = column): number | undefined {
    const word = this.text(column);
    const fault = word !== undefined && faultOf(field, word);
    return fault ? this.fail(`${name} ${fault}`) : word === undefined ? undefined : Number(word);
  }
}

/** A column that is not known may hold a rule, so it is refused. */
export function rowsOf(source: Source, required: string[], optional: string[] = []): Row[] {
  const [first, ...lines] = linesOf(source);
  const header = headerOf(source);
  const top = new Row(`${source.name}: line ${first.number}`, header, header);
  for (const column of required) if (!header.includes(column)) top.fail(`must be the header, with a column ${column}`);
  header.forEach((column, index) => {
    if (![...required, ...optional].includes(column))
      top.fail(`Skerry has no use for the column ${quote(column)}; delete it to do without`);
    if (header.indexOf(column) < index) top.fail(`the column ${column} is given twice`);
  });
  return lines.map(({ number, text }) => {
    const cells = cellsOf(text, separatorOf(first.text));
    const row = new Row(`${source.name}: line ${number}`, header, cells);
    return cells.length > header.length
      ? row.fail(`has ${cells.length} cells, but the header has ${header.length}`)
      : row;
  });
}

/** The path of a file of the same set: this one's, with the last `own` in its name replaced. */
function pathBeside(name: string, own: string, other: string): string | undefined {
  const [, before, after] = new RegExp(`^(.*)${own}(.*?)(\\.csv)?$`, 'i').exec(basename(name)) ?? [];
  return before === undefined ? undefined : join(dirname(name), `${before}${other}${after}.csv`);
}

/** Beside PackingSolver's items: its bins, defects and parameters. */
export const besideItems = (name: string): (string | undefined)[] =>
  ['bins', 'defects', 'parameters'].map((other) => pathBeside(name, 'items', other));

/** Beside a ROADEF batch: its defects and parameters. */
export function besideBatch(name: string): (string | undefined)[] {
  const defects = pathBeside(name, 'batch', 'defects');
  return [defects, defects && join(dirname(defects), 'global_param.csv')];
}

/** The other files that a set may have whose first file this is. */
export const companionsOf = (name: string): string[] =>
  [...besideItems(name), ...besideBatch(name)].filter((path) => path !== undefined);

/** The files without those that belong to a set whose first file is among them. */
export function withoutCompanions(paths: string[]): string[] {
  const unwanted = new Set(paths.flatMap(companionsOf));
  return paths.filter((path) => !unwanted.has(path));
}

export const openIfThere = async (path?: string): Promise<Source | undefined> =>
  path !== undefined && existsSync(path) ? openSource(path) : undefined;

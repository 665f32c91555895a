/** The notes that account for a file: the columns that were read, and each table, row and column that was not. */
import { quote } from '../../../model/errors.js';
import { columnLetters } from '../../letters.js';
import type { Reading } from './body.js';
import type { List } from './columns.js';
import { describeEntries, type Entry } from './entry.js';
import { FIELDS } from './header.js';
import { describeLines, groupBy, type Row, someOf } from './table.js';

/** What was read although a person who looks at the file may not expect it. */
const SURPRISES = {
  hidden: 'hidden, but read',
  struck: 'struck out, but read',
  corrected: 'read without the text that is struck out inside a cell',
  swallows: 'a quoted cell takes in lines that look like rows',
} as const;

/** The columns that have a header or a cell, and hold no field. */
function unusedColumns({ table, header, columns, spread = [], notes = [] }: List): number[] {
  const present = new Set([...header.headings.keys()].filter((column) => header.headings[column].text));
  for (const { cells, under } of table.rows) if (under) cells.forEach((cell, column) => cell && present.add(column));
  for (const column of [...FIELDS.map((field) => columns[field]), ...spread, ...notes]) present.delete(column!);
  return [...present].sort((a, b) => a - b);
}

function describeColumns(list: List): string {
  const { table, header, columns, notes = [] } = list;
  if (table.kind === 'typed') return 'no header: each line is read as length x width x count';
  const named = (column: number): string =>
    header.headings[column]?.text ? quote(header.headings[column].text) : `column ${column + 1}`;
  const used = FIELDS.flatMap((field) => (columns[field] === undefined ? [] : `${field} = ${named(columns[field])}`));
  const unused = unusedColumns(list).map(named);
  const carried = notes.length > 0 ? `; notes: ${someOf(notes.map(named))}` : '';
  return `columns: ${used.join(', ')}${carried}${unused.length > 0 ? `; not used: ${someOf(unused)}` : ''}`;
}

/** A note for the file, or for each worksheet. */
export function describeSkipped(readings: Reading[]): string[] {
  const files = groupBy(readings, ({ table }) => table.name);
  return [...files.values()].flatMap((group) => {
    const { table } = group[0];
    const skipped = group.flatMap((each) => each.skipped).sort(([a], [b]) => a.line - b.line);
    const byReason = groupBy(skipped, ([, reason]) => reason);
    const rowsOf = (pairs: typeof skipped): Row[] => pairs.map(([row]) => row);
    const text = Array.from(byReason, ([reason, pairs]) => `${describeLines(table, rowsOf(pairs))} (${reason})`);
    const place = files.size > 1 ? `in worksheet ${quote(table.title ?? '')}: ` : '';
    return text.length > 0 ? `skipped ${place}${text.join('; ')}` : [];
  });
}

function describeHiddenColumns({ table: { hiddenColumns = [] } }: List): string[] {
  const noun = hiddenColumns.length > 1 ? 'columns' : 'column';
  const places = someOf(hiddenColumns.map(columnLetters));
  return places ? [`hidden, but read like any other: ${noun} ${places}`] : [];
}

/** `Drawer (x3)` or `Drawers, make 3` may count all that stands below, or be counted in it. */
function describeCountedTitles(rows: Entry[]): string[] {
  const titles = [...new Set(rows.map(({ under }) => under?.text ?? ''))];
  const counted = titles.filter((title) =>
    /(?:^|[\s(])(?:(?:[x×]|make) ?\d+|\d+ ?[x×])\)?$|^\d+ ?[x×] \D/i.test(title),
  );
  return counted.length > 0 ? [`the quantities are not multiplied by ${someOf(counted.map(quote))}`] : [];
}

export function accountOf(readings: Reading[], rows: Entry[]): Set<string> {
  const lists = [...new Set(rows.map(({ list }) => list))];
  const hasWorksheets = readings.some(({ table }) => table.name !== readings[0].table.name);
  const surprises = Object.entries(SURPRISES).flatMap(([quality, warning]) => {
    const found = rows.filter((row) => row[quality as keyof typeof SURPRISES]);
    return found.length > 0 ? `${warning}: ${describeEntries(found, rows)}` : [];
  });
  return new Set([
    ...(hasWorksheets ? lists.map(({ table }) => `read ${table.name}`) : []),
    ...lists.map(describeColumns),
    ...describeSkipped(readings),
    ...lists.flatMap(describeHiddenColumns),
    ...surprises,
    ...describeCountedTitles(rows),
  ]);
}

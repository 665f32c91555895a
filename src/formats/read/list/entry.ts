/** A row of a list whose columns are known: what its fields hold, and how a fault in one is refused. */
import { quote } from '../../../model/errors.js';
import { EDGES } from '../../../model/job.js';
import { isWord } from '../words/index.js';
import type { List } from './columns.js';
import { TRIM_FIELDS } from './edges.js';
import type { Field } from './header.js';
import { describeLines, groupBy, refuseAt, type Row, textOf } from './table.js';
import { faultOf } from './worksheet-rows.js';

export interface Entry extends Row {
  list: List;
}

/** A dash is how people write an empty cell. */
const NOTHING = /^[-–—]*$/;
const TICKS = /^[✓✔☑✅√+]/;
const CROSSES = /^[✗✘☐❌]/;

const NOUNS: Partial<Record<Field, string>> = {
  rotate: 'rotation',
  enabled: 'switch',
  disabled: 'switch',
  banded: 'edge band',
  ...Object.fromEntries(EDGES.map((edge) => [edge, 'edge band'])),
  ...Object.fromEntries(Object.values(TRIM_FIELDS).map((field) => [field, 'trim'])),
};

export function textAt({ list: { columns, spread }, cells }: Entry, field: Field | 'kind'): string {
  if (field === 'size' && spread) {
    const sides = spread.map((column) => textOf(cells[column]));
    return sides.filter((side) => !/^[x×✕*х]?$/i.test(side)).join(' x ');
  }
  const text = textOf(cells[columns[field] ?? -1]);
  return NOTHING.test(text) ? '' : text;
}

export function refuseCell(row: Entry, field: Field, cause: string): never {
  const { table, header, columns } = row.list;
  const column = columns[field] ?? columns.size;
  const name = textAt(row, 'name');
  const heading = header.headings[column ?? -1];
  const isPlain = !heading?.text || heading.meanings.some((meaning) => meaning === field);
  const subject = `the ${NOUNS[field] ?? field}${isPlain ? '' : ` (${quote(heading.text)})`}`;
  const owner = name && field !== 'name' ? ` of ${quote(name)}` : '';
  return refuseAt(table, row, column, `${subject}${owner} ${faultOf(row.cells[column ?? -1]) ?? cause}`);
}

/** The column may mean something else than we take it for, so the message tells how to leave it out. */
export function refuseWord(row: Entry, field: Field, expected = 'yes or no'): never {
  const found = quote(textAt(row, field));
  return refuseCell(row, field, `must be ${expected}, not ${found}; --column ${field}= leaves the column out`);
}

export function yesOrNo(text: string): boolean | undefined {
  const word = text.replace(/^([01])[.,]0+$/, '$1');
  if (TICKS.test(word) || isWord('yes', word)) return true;
  return CROSSES.test(word) || isWord('no', word) ? false : undefined;
}

/** In a column of ticks, where nothing says no, an empty cell does. */
export function emptyMeansNo(rows: Entry[], field: Field): boolean {
  const texts = new Set(rows.map((row) => textAt(row, field)).filter(Boolean));
  return texts.size > 0 && [...texts].every((text) => TICKS.test(text) || /^x$/i.test(text));
}

/** The lines of some rows, with the worksheet's title where they come from several. */
export function describeEntries(rows: Entry[], all: Entry[]): string {
  const isSpread = all[0].list.table.name !== all.at(-1)!.list.table.name;
  return Array.from(groupBy(rows, ({ list }) => list.table.name).values(), (group) => {
    const { table } = group[0].list;
    return describeLines(table, group) + (isSpread ? ` of ${quote(table.title ?? '')}` : '');
  }).join(', ');
}

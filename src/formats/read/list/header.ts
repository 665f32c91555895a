/** Finds a table's header among its title rows, and which columns hold the sizes. */
import { InputError, quote } from '../../../model/errors.js';
import { EDGES } from '../../../model/job.js';
import { columnOfLetters } from '../../letters.js';
import { parseLength, type WrittenUnit } from '../length.js';
import { isWord, keyOf } from '../words/index.js';
import type { Meaning } from '../words/language.js';
import { TRIM_FIELDS } from './edges.js';
import { type Heading, headingOf, means, SIDES, unitIn } from './heading.js';
import { filledTexts, type Row, rowWord, type Table, textOf } from './table.js';

/** What `--column` can name. */
export const FIELDS = [
  'length',
  'width',
  'size',
  'thickness',
  'quantity',
  'name',
  'material',
  'colour',
  'rotate',
  'grain',
  'enabled',
  'disabled',
  'unit',
  'value',
  'min',
  'cost',
  'trim',
  ...Object.values(TRIM_FIELDS),
  'stack',
  ...EDGES,
  'banded',
  'band',
  'bandThickness',
] as const;

export type Field = (typeof FIELDS)[number];

/** The header or position that the user gave for a field. Empty text means that no column holds it. */
export type Choices = Partial<Record<Field, string>>;

export interface Header {
  /** Missing where the list has none, and `--column` gives positions. */
  row?: Row;
  /** The row above, where that may be the upper half of the header. */
  upper?: Row;
  headings: Heading[];
  /** The index of the first row below it. */
  body: number;
  /** The unit that a title declares. */
  unit?: WrittenUnit;
}

/** A header is looked for in this many rows, and this many columns. */
export const HEADER_ROWS = 100;
const HEADER_COLUMNS = 256;
/** A number this many times smaller than the two before it is no side of theirs. */
const LEAST_SIDE_OVER_COUNT = 10;

const FIELD_ALIASES: Record<string, Field> = {
  color: 'colour',
  qty: 'quantity',
  count: 'quantity',
  id: 'name',
  label: 'name',
};

const NOTE_FLAG = /^notes?=/i;

/** The columns that `--column notes=HEADER` names. Missing where all other columns are wanted. */
export function parseNoteChoices(flags: string | string[] = []): string[] | undefined {
  const given = [flags].flat().filter((flag) => NOTE_FLAG.test(flag));
  return given.length > 0 ? given.map((flag) => flag.replace(NOTE_FLAG, '').trim()).filter(Boolean) : undefined;
}

export function parseChoices(flags: string | string[] = []): Choices {
  const choices: Choices = {};
  for (const flag of [flags].flat().filter((each) => !NOTE_FLAG.test(each))) {
    const [, given = '', name] = /^([^=]*)=(.*)$/s.exec(flag) ?? [];
    const key = keyOf(given);
    const field = FIELDS.find((each) => keyOf(each) === key || each === FIELD_ALIASES[key]);
    if (!field)
      throw new InputError(`--column ${quote(flag)}: must be FIELD=HEADER; fields are ${FIELDS.join(', ')}, notes`);
    choices[field] = name.trim();
  }
  return choices;
}

function columnNamed(headings: Heading[], choice: string): number | undefined {
  const tests = [(text: string) => text === choice, (text: string) => keyOf(text) === (keyOf(choice) || choice)];
  return tests.map((test) => headings.findIndex(({ text }) => test(text))).find((column) => column >= 0);
}

function columnAt(choice: string): number | undefined {
  if (/^[1-9]\d{0,2}$/.test(choice)) return Number(choice) - 1;
  return /^[A-Z]{1,2}$/.test(choice) ? columnOfLetters(choice) : undefined;
}

/** The column of a choice: by its header, or else by its number or letter. */
export const columnChosen = (headings: Heading[], choice: string): number | undefined =>
  columnNamed(headings, choice) ?? columnAt(choice);

/** `L` is the width beside Portuguese `C`, and as French `l` beside `L`. `A` is the Spanish width beside `L`. */
function settleInitials(headings: Heading[]): void {
  const initial = (letter: RegExp): Heading | undefined =>
    headings.find(({ text }) => text.length > 0 && letter.test(text.replace(/\.?(?:\s*[([].*|\s+[cm]m)?$/, '')));
  const long = initial(/^L$/) ?? initial(/^l$/);
  if (!long || headings.some(({ meanings }) => meanings.includes('width'))) return;
  const [portuguese, other] = [initial(/^c$/i), initial(/^l$/) === long ? initial(/^a$/) : initial(/^[laA]$/)];
  if (portuguese) [portuguese.meanings, long.meanings] = [['length'], ['width']];
  else if (other) other.meanings = ['width'];
}

/** Saw shops call the sides `A` and `B`, in Latin or Cyrillic letters. */
function settleLetters(headings: Heading[]): void {
  const [first, second, third] = [/^[aа]$/, /^[bвб]$/, /^[cс]$/].map((letter) =>
    headings.find(({ text, unit }) => {
      const words = text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
      const rest = words.filter((word) => !(unit && unitIn(word)) && !isWord('size', word) && !isWord('side', word));
      return letter.test(rest.join(' '));
    }),
  );
  if (!first || !second || headings.some((heading) => heading !== second && means(heading, ...SIDES))) return;
  [first.meanings, second.meanings] = [['length'], ['width']];
  if (third && headings.some((heading) => means(heading, 'quantity'))) third.meanings = ['depth'];
}

/** Opens a remark, unlike `#2`, `#` alone and `# of pieces`. */
export const COMMENT = /^(?:#+(?! ?of\b)\s*(?=\p{L}{2}|[([])|#+\s+(?=\p{L}$)|#{2,}\s|\/\/\s*)/iu;

export function headingsOf({ cells }: Row): Heading[] {
  const headings = Array.from(cells.slice(0, HEADER_COLUMNS), (cell, column) => {
    const heading = headingOf(textOf(cell));
    return column === 0 && heading.meanings.length === 0 ? headingOf(heading.text.replace(COMMENT, '')) : heading;
  });
  settleInitials(headings);
  settleLetters(headings);
  // Italians and Spaniards set a base beside a height.
  const base = headings.find(({ text }) => /^base\b/i.test(text));
  if (base && sidesNamed(headings, {}) === 1 && headings.some((each) => means(each, 'height')))
    base.meanings = ['width'];
  return headings;
}

/** A quick test that tells nearly every row of pieces from a header. */
export const holdsFigure = ({ cells }: Row): boolean => cells.some((cell) => /^[\s~≈.]*\p{N}/u.test(textOf(cell)));

const holdsNumber = (row: Row): boolean => filledTexts(row).some((text) => parseLength(text));

/** How many sides the headings name. One column of whole sizes counts for less than two of sides. */
function sidesNamed(headings: Heading[], choices: Choices): number {
  const has = (meaning: Meaning): boolean => {
    const choice = choices[meaning as Field];
    const column = choice ? columnChosen(headings, choice) : undefined;
    if (column !== undefined) return Boolean(headings[column]?.text);
    return headings.some(({ meanings }) => meanings.includes(meaning));
  };
  return Math.max(SIDES.filter(has).length, has('size') ? 1.5 : 0);
}

/** `Panels length width` above `815 420 2`: the first word heads no column, and the last number is a count. */
function shiftsColumns(headings: Heading[], below: string[]): boolean {
  const [first] = headings;
  if (first.meanings.length > 0 && !means(first, 'pieces', 'size', 'note')) return false;
  if (below.length !== 3 || !means(headings[2], ...SIDES) || !below.every((text) => /^[\d.]+$/.test(text)))
    return false;
  const [length, width, count] = below.map(Number);
  return Number.isInteger(count) && Math.min(length, width) > LEAST_SIDE_OVER_COUNT * count;
}

/** Programs put a `#` before a header, and people before a remark. A header has a word for each cell below it. */
function isRemark({ rows, separator }: Table, index: number, headings: Heading[]): boolean {
  const [first, below] = [textOf(rows[index].cells[0]), rows[index + 1]?.cells];
  // Between spaces, a `#` alone may also head the rows' numbers.
  if (separator === ' ' && /^(?:#|\/\/)/.test(first)) return first !== '#' || !/^0*1\.?$|^A$/.test(textOf(below?.[0]));
  if (!COMMENT.test(first)) return shiftsColumns(headings, Array.from(below ?? [], textOf));
  const named = means(headings[0], ...SIDES, 'size', 'quantity', 'name', 'code') || /^\D/.test(textOf(below?.[0]));
  return !named || below?.length !== headings.length;
}

export function isHeader(table: Table, index: number, choices: Choices, least = 1.5): boolean {
  const row = table.rows[index];
  if (!row || row.prose || filledTexts(row).length < 2) return false;
  const headings = headingsOf(row);
  if (isRemark(table, index, headings)) return false;
  // `Length | 2440 | Width | 1220` and `Size | 2440 x 1220` are facts about the job.
  const labelsValue = headings.some(
    ({ meanings }, column) => meanings.length > 0 && /^[\d.,]+(?:\s*[x×]|\s*\w*$)/.test(textOf(row.cells[column + 1])),
  );
  const byPosition = Object.values(choices).some((choice) => columnNamed(headings, choice) === undefined);
  return !labelsValue && !(byPosition && holdsNumber(row)) && sidesNamed(headings, choices) >= least;
}

/** Joins the upper row of a two-row header, whose cells span the columns to their right. */
function joinUpper(headings: Heading[], upper: Row): Heading[] {
  let group = headingOf('');
  return Array.from(
    { length: Math.min(HEADER_COLUMNS, Math.max(headings.length, upper.cells.length)) },
    (_, column) => {
      const [above, own = headingOf('')] = [textOf(upper.cells[column]), headings[column]];
      if (above !== '') group = headingOf(above);
      if (own.text === '') return above === '' ? own : group;
      const joined = headingOf(`${group.text} ${own.text}`);
      if (joined.meanings.length > 0 && group.text !== '' && (own.meanings.length === 0 || joined.rank !== -1)) {
        return { ...joined, unit: joined.unit ?? group.unit };
      }
      return group.meanings.includes('size') ? { ...own, unit: own.unit ?? group.unit } : own;
    },
  );
}

/** Takes the units from a row that holds nothing else but the lower halves of merged headers. */
function takeUnits(headings: Heading[], lower: Row | undefined): boolean {
  const units = lower?.cells.map((cell) => unitIn(textOf(cell))) ?? [];
  if (!lower || lower.prose || holdsFigure(lower) || !units.some(Boolean)) return false;
  headings.forEach((heading, column) => (heading.unit ??= units[column]));
  return true;
}

/** The header that starts at a row for which `isHeader` holds. */
export function headerAt(table: Table, start: number, choices: Choices): Header {
  const { rows } = table;
  // `Size` above `Length | Width`.
  const index = start + Number(!isHeader(table, start, choices, 2) && isHeader(table, start + 1, choices, 2));
  const [row, upper] = [rows[index], rows[index - 1]];
  const hasUpper =
    upper?.line === row.line - 1 && !holdsFigure(upper) && (filledTexts(upper).length > 1 || !upper.cells[0]);
  const headings = hasUpper ? joinUpper(headingsOf(row), upper) : headingsOf(row);
  const body = index + (takeUnits(headings, rows[index + 1]) ? 2 : 1);
  return { row, upper: hasUpper ? upper : undefined, headings, body };
}

/** The first header, or none at all where `--column` gives the sizes by position. */
export function findHeader(table: Table, choices: Choices): Header | undefined {
  const index = table.rows.slice(0, HEADER_ROWS).findIndex((_, each) => isHeader(table, each, choices));
  if (index >= 0) return headerAt(table, index, choices);
  const sizes = choices.size ? [choices.size] : [choices.length, choices.width];
  return sizes.every((choice) => choice && columnAt(choice) !== undefined) ? { headings: [], body: 0 } : undefined;
}

/** The refusal of a table in which no header names the sizes. */
export function noHeader(table: Table, likeliest: Row, otherwise = ''): InputError {
  const found = filledTexts(likeliest).slice(0, 12).map(quote).join(', ');
  const place = `${rowWord(table)} ${likeliest.line}`;
  return new InputError(
    `${table.name}: ${place}: no columns of length and width among ${found}; ` +
      `name them with --column length=HEADER --column width=HEADER${otherwise}`,
  );
}

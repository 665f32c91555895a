/** Decides which of a file's tables hold what is wanted, why each other one is left out, or that it cannot be told. */
import { InputError, quote } from '../../../model/errors.js';
import { parseLength, TIMES } from '../length.js';
import { hasWord, isWord } from '../words/index.js';
import { boardIn, nest } from './board.js';
import { type Choices, columnChosen, holdsFigure, noHeader } from './header.js';
import { means, SIDES } from './heading.js';
import { topicOf } from './outline.js';
import type { Section } from './sections.js';
import { isWholeSheet } from './sizes.js';
import { filledTexts, groupBy, refuseAt, type Row, textOf } from './table.js';

export interface Wish {
  of: 'parts' | 'sheets';
  choices: Choices;
  /** The tables that the user picked, from 1. */
  tables: number[];
  warn(warning: string): void;
}

const CONTENTS = {
  parts: 'a table of parts',
  sheets: 'a table of sheets',
  notPanel: 'a table of no panels',
  overall: 'overall sizes',
  other: 'a table without sizes',
  above: 'above the header',
  unpicked: 'not picked by --table',
} as const;

type Content = keyof typeof CONTENTS;

/** Rows looked at to tell what a table holds. */
const SAMPLE_ROWS = 50;
/** In any unit, most pieces are larger than this, and most counts and screws are not. */
const SMALLEST_SIDE = 8;

const sampleOf = ({ table }: Section): Row[] => table.rows.filter(({ under }) => under).slice(0, SAMPLE_ROWS);

const hasColumn = ({ header }: Section, ...meanings: Parameters<typeof means>[1][]): boolean =>
  header.headings.some((heading) => means(heading, ...meanings));

const isCounted = (section: Section): boolean => hasColumn(section, 'quantity', 'pieces', 'number');

/** The lengths in a row's columns that are, or may be, its sizes. */
function sizesIn({ header: { headings }, isSized }: Section, { cells }: Row, choices: Choices): string[] {
  const chosen = [choices.size, choices.length, choices.width].map((each) => each && columnChosen(headings, each));
  return Array.from(cells, textOf).flatMap((text, column) => {
    const heading = headings[column];
    const isUnknown = isSized ? !heading?.text : !heading?.meanings.length;
    const counts = chosen.includes(column) || means(heading, ...SIDES, 'size') || isUnknown;
    return counts ? text.split(TIMES).filter((side) => /\p{N}/u.test(side)) : [];
  });
}

/** Whether a table whose header names no sizes seems to have some. */
function seemsToHoldParts(section: Section, sizes: string[][]): boolean {
  const isSide = (text: string): boolean => (parseLength(text.trim())?.amount ?? 0) > SMALLEST_SIDE;
  const sized = sizes.filter((texts) => texts.filter(isSide).length > 1).length;
  const { row } = section.header;
  const isList = row && (holdsFigure(row) || hasColumn(section, 'quantity', 'pieces', 'name', 'part'));
  const isFacts = sampleOf(section).some((each) => isWord('size', filledTexts(each)[0]));
  return 2 * sized > sizes.length && Boolean(isList || (!row && sized > 1 && !isFacts));
}

/** A part may be as large as a sheet, and a heading such as `Sheet goods` may stand above parts. */
function holdsSheets(section: Section, sizes: string[][], isTitled: boolean): boolean {
  const headings = section.header.headings.filter(({ text }) => text);
  const whole = sizes.filter(isWholeSheet).length;
  if (whole === 0) return false;
  const namesSheet = (row: Row): boolean => filledTexts(row).some((text) => boardIn(text) ?? hasWord('sheet', text));
  if (whole === sizes.length && (!hasColumn(section, 'name', 'part') || sampleOf(section).every(namesSheet)))
    return true;
  // `Item` heads either kind of table.
  if (headings.some((each) => means(each, 'part') && !means(each, 'board') && !/^item/i.test(each.text))) return false;
  return isTitled || means(headings[0], 'board') || (means(headings[0], 'material') && 2 * whole > sizes.length);
}

function contentOf(section: Section, choices: Choices): Content {
  const { table, header, isSized } = section;
  const rows = sampleOf(section);
  const sizes = rows.map((row) => sizesIn(section, row, choices));
  const first = header.headings.find(({ text }) => text)?.text ?? '';
  const topic = (rows[0]?.under!.topic === rows.at(-1)?.under!.topic && rows[0]?.under!.topic) || topicOf(first);
  // `Size | 35 mm` is a hinge's, but `Length | Width` with a gap is a piece's.
  const holdsSizes = isSized
    ? sizes.some((texts) => texts.length > 1 || (texts.length > 0 && !hasColumn(section, 'size'))) ||
      rows.some((row) => filledTexts(row).some((text) => /\d\d ?(?:\/|by) ?\d\d/.test(text)))
    : seemsToHoldParts(section, sizes);
  if (!holdsSizes) return header.row ? 'other' : 'above';
  if (topic === 'notPanel') return 'notPanel';
  if (isWord('stock', table.title ?? '')) return 'sheets';
  if (holdsSheets(section, sizes, topic === 'stock')) return 'sheets';
  return topic === 'overall' && !isCounted(section) && !hasColumn(section, 'part', 'name') ? 'overall' : 'parts';
}

/** Worksheets may be drafts of one list, unless each is of another board. */
function checkWorksheets(name: string, chosen: Section[], of: Wish['of']): void {
  const worksheets = groupBy(chosen, ({ table }) => table.title ?? '');
  if (worksheets.size < 2) return;
  const boards = Array.from(worksheets.values(), ([first]) => nest(sampleOf(first)[0]?.under!.boards ?? []));
  const labels = new Set(boards.map((board) => `${board?.name} ${board?.thickness}`.toLowerCase()));
  if (boards.every(Boolean) && labels.size === boards.length) return;
  const titles = [...worksheets.keys()].map(quote).join(', ');
  const advice =
    of === 'parts'
      ? 'pick one with --worksheet NAME, or several with --table N'
      : 'call the one with the sheets "Stock"';
  throw new InputError(`${name}: the worksheets ${titles} each hold a list; ${advice}`);
}

export interface Choice {
  chosen: Section[];
  /** Why each other table is left out. */
  reasons: Map<Section, string>;
}

/** `--table` counts the tables that have a header and a row. */
export const numbered = (sections: Section[]): Section[] =>
  sections.filter((section) => (section.header.row || section.isSized) && sampleOf(section).length > 0);

function pick(name: string, sections: Section[], wanted: number[]): Section[] {
  const tables = numbered(sections);
  const missing = wanted.find((number) => number > tables.length);
  if (missing) throw new InputError(`${name}: there is no --table ${missing}; the file has ${tables.length}`);
  return tables.filter((_, index) => wanted.includes(index + 1));
}

/** Nothing is chosen where no table has sizes. */
export function chooseSections(name: string, sections: Section[], { of, choices, tables }: Wish): Choice {
  const contents = new Map(sections.map((section) => [section, contentOf(section, choices)]));
  const holding = (content: Content): Section[] => sections.filter((section) => contents.get(section) === content);
  const sized = (content: Content): Section[] => holding(content).filter(({ isSized }) => isSized);
  // A file's only table is read, whatever it seems to hold.
  const ranks = [holding(of), ...(['parts', 'sheets', 'notPanel', 'overall'] as const).map(sized)];
  let chosen = tables.length > 0 ? pick(name, sections, tables) : (ranks.find(({ length }) => length > 0) ?? []);
  if (of === 'sheets' && chosen.some(({ isSized }) => isSized)) chosen = chosen.filter(({ isSized }) => isSized);
  // Rows without any header are a typed list.
  if (tables.length === 0 && !sections.some(({ isSized }) => isSized)) chosen = [];

  const isChosen = new Set(chosen);
  const known = numbered(sections).flatMap((each, index) => (each.isSized && isChosen.has(each) ? index + 1 : []));
  const flags = (numbers: number[]): string => numbers.map((number) => `--table ${number}`).join(' ');
  const unknown = chosen.find(({ isSized }) => !isSized);
  if (unknown) {
    const otherwise = known.length > 0 ? `, or leave these rows out with ${flags(known.slice(0, 8))}` : '';
    throw noHeader(unknown.table, unknown.header.row ?? sampleOf(unknown)[0], otherwise);
  }
  if (tables.length === 0) {
    checkWorksheets(name, chosen, of);
    const vague = chosen.find((each) => !isCounted(each) && !hasColumn(each, 'name', 'part', 'description'));
    if (vague && chosen.some(isCounted)) {
      const cause = 'starts a table with no names and no quantities, which may hold no parts';
      refuseAt(vague.table, vague.header.row!, undefined, `${cause}; pick among ${flags(known.slice(0, 8))}`);
    }
  }
  const reasonOf = (content: Content): string => CONTENTS[tables.length > 0 && content === of ? 'unpicked' : content];
  const others = sections.filter((section) => !isChosen.has(section));
  return { chosen, reasons: new Map(others.map((section) => [section, reasonOf(contents.get(section)!)])) };
}

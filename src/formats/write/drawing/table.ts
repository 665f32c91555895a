/** A table as drawings, one for each row, so that it can run over columns and pages. */
import { sumOf } from '../../../model/lists.js';
import type { Row, Table } from '../report/table.js';
import { type Drawing, line, type Mark, type StyleName, text } from './marks.js';
import { BOLD_WIDTH, widthOf, wrap } from './text.js';

const TYPE = 7.5;
const [TITLE_TYPE, TITLE_HEIGHT] = [8.5, 16];
const LEADING = 1.15;
/** In ems. */
const GUTTER = 1;
const SWATCH = 1.1;
const NARROWEST_PROSE = 6;
/** More lines than this in one cell could outgrow a page. */
const MOST_LINES = 30;

interface TableDrawing {
  /** The title and the names of the columns, to be repeated where the table goes on. */
  head: Drawing;
  rows: Drawing[];
}

/** The width that each column needs for one line, in ems. */
function naturalWidths({ columns, rows }: Table): number[] {
  return columns.map(({ name }, column) => {
    const swatch = column === 0 && rows[0].piece !== undefined ? SWATCH : 0;
    return rows.reduce((most, { cells }) => Math.max(most, swatch + widthOf(cells[column])), widthOf(name)) + GUTTER;
  });
}

/** In points: the width at which no cell is broken into lines. */
export const naturalWidthOf = (table: Table): number => TYPE * sumOf(naturalWidths(table));

/** Where room is short, the widest prose is wrapped first; only then is the type made smaller. */
function fitColumns(table: Table, width: number): { widths: number[]; spare: number; size: number } {
  const natural = naturalWidths(table);
  const capped = (cap: number): number[] =>
    natural.map((each, column) => (table.columns[column].kind === 'prose' ? Math.min(each, cap) : each));
  let cap = width / TYPE;
  while (cap > NARROWEST_PROSE && sumOf(capped(cap)) * TYPE > width) cap -= 0.5;
  const widths = capped(cap);
  const size = Math.min(TYPE, width / sumOf(widths));
  const spare = (width / size - sumOf(widths)) / widths.length;
  return { widths: widths.map((each) => (each + spare) * size), spare, size };
}

/** A row's marks are made when they are asked for: those of a long table would fill the memory. */
class RowDrawing implements Drawing {
  constructor(
    readonly width: number,
    readonly height: number,
    private readonly row: Row,
    private readonly draw: (row: Row) => Mark[],
  ) {}

  get marks(): Mark[] {
    return this.draw(this.row);
  }
}

export function drawTable(table: Table, width: number): TableDrawing {
  const { widths, spare, size } = fitColumns(table, width);
  const roomOf = (column: number): number => widths[column] / size - GUTTER;
  const linesOf = (cell: string, column: number): string[] =>
    table.columns[column].kind === 'prose' ? wrap(cell, roomOf(column) + 0.01, MOST_LINES) : [cell];
  const heightOf = (depth: number): number => size * (depth * LEADING + 0.1);
  const depthOf = ({ cells }: Row): number =>
    cells.reduce((most, cell, column) => Math.max(most, linesOf(cell, column).length), 1);
  const marksOf = ({ cells, piece, isTotal }: Row, style: StyleName = isTotal ? 'strong' : 'text', top = 0): Mark[] => {
    const marks: Mark[] = [];
    let [left, depth] = [0, 1];
    for (const [column, { kind }] of table.columns.entries()) {
      const lines = linesOf(cells[column], column);
      const indent = kind === 'number' ? roomOf(column) - spare : column === 0 && piece !== undefined ? SWATCH : 0;
      const x = left + indent * size;
      const anchor = kind === 'number' ? 'end' : undefined;
      for (const [index, content] of lines.entries()) {
        if (content) marks.push(text(style, content, { x, y: top + size * (0.95 + index * LEADING), size, anchor }));
      }
      left += widths[column];
      depth = Math.max(depth, lines.length);
    }
    const side = 0.75 * size;
    if (piece !== undefined) {
      marks.push({ kind: 'box', style: 'speck', piece, x: 0, y: top + 0.22 * size, width: side, height: side });
    }
    const bottom = top + heightOf(depth);
    marks.push(line('grid', [0, bottom], [width, bottom]));
    return marks;
  };
  const names = { cells: table.columns.map(({ name }) => name) };
  const title = text('strong', table.title, {
    x: 0,
    y: 13,
    size: Math.min(TITLE_TYPE, width / BOLD_WIDTH / widthOf(table.title)),
  });
  return {
    head: {
      width,
      height: TITLE_HEIGHT + heightOf(depthOf(names)),
      marks: [...marksOf(names, 'note', TITLE_HEIGHT), title],
    },
    rows: table.rows.map((row) => new RowDrawing(width, heightOf(depthOf(row)), row, marksOf)),
  };
}

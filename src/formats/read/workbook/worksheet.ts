/** Reads the rows of a worksheet, and what of them is hidden or struck out. */
import type { Allowance, Row, Table } from '../list/table.js';
import { type Archive, type Attribute, isOn, type XmlVisitor } from './archive.js';
import { readCell, type Shared, type StoredCell } from './cell.js';
import { holds, merge, placeOf, type Range, rangeOf } from './ranges.js';
import { Gatherer } from './strings.js';

interface Workbook extends Shared {
  archive: Archive;
  allowance: Allowance;
}

/** Excel has no more. */
const MOST_COLUMNS = 16_384;
/** Of the array formulas that reach into one row, only so many are followed beyond their first cell. */
const MOST_ARRAYS = 64;

const isHidden = (attribute: Attribute, size: 'ht' | 'width'): boolean =>
  isOn(attribute('hidden')) || Number(attribute(size)) === 0;

class Worksheet implements XmlVisitor {
  readonly rows = new Map<number, Row>();
  readonly hiddenColumns = new Uint8Array(MOST_COLUMNS);
  private readonly value = new Gatherer('v');
  private readonly inline = new Gatherer('t');
  private row: Row = { line: 0, cells: [] };
  private column = -1;
  private lastLine = 0;
  private cell?: StoredCell;
  /** Only the first cell of an array formula's range holds the formula. */
  private arrays: Range[] = [];

  constructor(private readonly workbook: Workbook) {}

  open(tag: string, attribute: Attribute): void {
    if (this.cell) this.openInCell(this.cell, tag, attribute);
    else if (tag === 'c') this.openCell(attribute);
    else if (tag === 'row') this.openRow(attribute);
    else if (tag === 'col' && isHidden(attribute, 'width')) {
      this.hiddenColumns.fill(1, Number(attribute('min')) - 1, Number(attribute('max')));
    } else if (tag === 'mergeCell') {
      const range = rangeOf(attribute('ref'));
      if (range) merge(this.rows, range, this.lastLine, this.workbook.allowance);
    }
  }

  text(text: string): void {
    this.value.text(text);
    this.inline.text(text);
  }

  close(tag: string): void {
    this.value.close(tag);
    this.inline.close(tag);
    if (tag === 'v' && this.cell) this.cell.value = this.value.take() as string;
    else if (tag === 'c' && this.cell) this.closeCell(this.cell);
    else if (tag === 'row' && this.row.cells.length > 0) this.closeRow();
  }

  /** A row or a cell may leave out its place, and then follows the last. */
  private openRow(attribute: Attribute): void {
    const line = Number(attribute('r')) || this.row.line + 1;
    this.row = { line, cells: [] };
    if (isHidden(attribute, 'ht')) this.row.hidden = true;
    this.column = -1;
    if (this.arrays.length > 0) this.arrays = this.arrays.filter(([, last]) => last.line >= line);
  }

  private openCell(attribute: Attribute): void {
    this.column = placeOf(attribute('r'))?.column ?? this.column + 1;
    const formula = this.arrays.some((range) => holds(range, { column: this.column, line: this.row.line }));
    this.cell = { type: attribute('t') ?? 'n', style: Number(attribute('s') ?? 0), formula, inline: '' };
  }

  private openInCell(cell: StoredCell, tag: string, attribute: Attribute): void {
    this.value.open(tag, attribute);
    this.inline.open(tag, attribute);
    if (tag !== 'f') return;
    cell.formula = true;
    const range = attribute('t') === 'array' && rangeOf(attribute('ref'));
    if (range && this.arrays.length < MOST_ARRAYS) this.arrays.push(range);
  }

  private closeCell(stored: StoredCell): void {
    const { row, column, workbook } = this;
    this.cell = undefined;
    stored.inline = this.inline.take();
    const { cell, struck } = readCell(workbook, stored);
    if (cell === '') return;
    workbook.allowance.addCells(Math.max(1, column + 1 - row.cells.length));
    row.cells[column] = cell;
    if (struck === 'whole') row.struck = true;
    if (struck === 'part') row.corrected = true;
  }

  private closeRow(): void {
    const { row, rows } = this;
    if (rows.has(row.line)) throw new Error(`it has row ${row.line} twice`);
    this.workbook.allowance.addRow();
    // A copy, since an array that grew keeps spare room.
    rows.set(row.line, { ...row, cells: row.cells.slice() });
    this.lastLine = Math.max(this.lastLine, row.line);
  }
}

export async function readWorksheet(workbook: Workbook, path: string): Promise<Pick<Table, 'rows' | 'hiddenColumns'>> {
  const worksheet = new Worksheet(workbook);
  await workbook.archive.visit(path, worksheet);
  const rows = [...worksheet.rows.values()]
    .filter(({ cells }) => cells.some((cell) => cell !== undefined))
    .sort((a, b) => a.line - b.line);
  const hidden = new Set<number>();
  for (const { cells } of rows) {
    cells.forEach((cell, column) => cell !== undefined && worksheet.hiddenColumns[column] && hidden.add(column));
  }
  return { rows, hiddenColumns: [...hidden].sort((a, b) => a - b) };
}

/** References such as `B2` and `B2:C5`, and what merging a range does to its rows. */
import { columnOfLetters } from '../../letters.js';
import type { Allowance, Row } from '../list/table.js';

export interface Place {
  column: number;
  line: number;
}

export type Range = [first: Place, last: Place];

export function placeOf(reference = ''): Place | undefined {
  const [, letters, line] = /^\$?([A-Z]{1,3})\$?(\d+)$/i.exec(reference) ?? [];
  return letters ? { column: columnOfLetters(letters), line: Number(line) } : undefined;
}

export function rangeOf(reference = ''): Range | undefined {
  const [first, last] = reference.split(':').map((corner) => placeOf(corner));
  return first && last && [first, last];
}

export const holds = ([first, last]: Range, { column, line }: Place): boolean =>
  column >= first.column && column <= last.column && line >= first.line && line <= last.line;

/**
 * The first cell of a merged range holds for each of its rows. The cells that it covers may keep old values, which
 * nobody sees. No row lies below `lastLine`.
 */
export function merge(rows: Map<number, Row>, [first, last]: Range, lastLine: number, allowance: Allowance): void {
  const cell = rows.get(first.line)?.cells[first.column];
  for (let line = first.line; line <= Math.min(last.line, lastLine); line++) {
    const row = rows.get(line);
    const length = row?.cells.length ?? first.column;
    allowance.addCells(Math.max(1, first.column - length, (Math.min(length, last.column) - first.column) >> 4));
    if (!row) continue;
    row.cells.fill(undefined, first.column, last.column + 1);
    if (cell === undefined) continue;
    row.cells[first.column] = cell;
    if (line > first.line) (row.merged ??= []).push(first.column);
  }
}

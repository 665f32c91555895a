/** One row for each placement of each layout. */
import { type Band, EDGES, hasStacks, type Job, type Piece } from '../../model/job.js';
import { objectiveOf } from '../../model/objective.js';
import { endOf, type Placement } from '../../model/plan.js';
import { noteNamesOf, noteOf } from './report/names.js';
import { headerLine, linesOf, sizeCell, textCell } from './spreadsheet.js';
import { batchesOf, type Writer } from './writer.js';

const COLUMNS = 'layout repeat sheet sheet_name material piece name length width x y rotated unit'.split(' ');
/** Notes of more names share one column. */
const MOST_NOTE_COLUMNS = 100;

type Column = [name: string, cellOf: (piece: Piece) => string];

function bandColumns({ unit }: Job): Column[] {
  const nameOf = (band?: Band): string => (band ? textCell(band.name) || 'yes' : '');
  const thicknessOf = (band?: Band): string => (band?.thickness === undefined ? '' : sizeCell(band.thickness, unit));
  return EDGES.flatMap((edge): Column[] => [
    [`edge_${edge}`, ({ edges }) => nameOf(edges?.[edge])],
    [`edge_${edge}_thickness`, ({ edges }) => thicknessOf(edges?.[edge])],
  ]);
}

function noteColumns(job: Job, others: string[]): Column[] {
  const names = noteNamesOf(job);
  const joined = ({ notes = {} }: Piece): string =>
    Object.entries(notes)
      .map((note) => note.join(': '))
      .join(', ');
  if (names.length > MOST_NOTE_COLUMNS) return [['notes', (piece) => textCell(joined(piece))]];
  const taken = new Set(others);
  return names.map((name) => {
    let header = textCell(name);
    while (taken.has(header.toLowerCase())) header = `note_${header}`;
    taken.add(header.toLowerCase());
    return [header, (piece) => textCell(noteOf(piece, name))];
  });
}

export const write: Writer = function* (job, { layouts }) {
  const size = (length: number): string => sizeCell(length, job.unit);
  const { paysByLength } = objectiveOf(job);
  const fixed = paysByLength ? [...COLUMNS, 'cut_off'] : COLUMNS;
  const more: Column[] = hasStacks(job) ? [['stack', ({ stack }) => textCell(stack)]] : [];
  if (job.pieces.some(({ edges }) => edges)) more.push(...bandColumns(job));
  const names = (): string[] => [...fixed, ...more.map(([name]) => name)];
  more.push(...noteColumns(job, names()));
  yield headerLine(names());
  for (const [index, layout] of layouts.entries()) {
    const { sheet, repeat, placements } = layout;
    const stock = [index + 1, repeat, sheet + 1, textCell(job.sheets[sheet].id), textCell(job.sheets[sheet].material)];
    const end = endOf(job, layout);
    const tail = paysByLength ? [job.unit, end === undefined ? '' : size(end)] : [job.unit];
    const rowOf = ({ piece: row, x, y, rotated }: Placement): unknown[] => {
      const piece = job.pieces[row];
      const place = [...[piece.length, piece.width, x, y].map(size), rotated ? 'yes' : 'no'];
      return [...stock, row + 1, textCell(piece.id), ...place, ...tail, ...more.map(([, cellOf]) => cellOf(piece))];
    };
    for (const batch of batchesOf(placements)) yield linesOf(batch.map(rowOf));
  }
};

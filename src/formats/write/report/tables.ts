/** The tables of a document, as text. */
import { type Job, mayRotate, mostCopies, type Piece } from '../../../model/job.js';
import { objectiveOf } from '../../../model/objective.js';
import { type Layout, sheetOf } from '../../../model/plan.js';
import { cyclesOf } from '../../../model/sawing/totals.js';
import { formatDimensions, formatSize } from '../size.js';
import type { DrawnLayout, Group } from './alike.js';
import { bandKindsOf, edgesByBand } from './bands.js';
import type { Report } from './index.js';
import { yieldOf } from './measures.js';
import {
  formatAmount,
  formatPrice,
  formatRanges,
  noteNamesOf,
  noteOf,
  notesLineOf,
  notesOf,
  numbersOf,
  pieceNumber,
  shown,
} from './names.js';
import type { Step } from './steps.js';
import { type Column, number, plain, prose, type Row, type Table, table } from './table.js';

/** Of a table under a layout. That is some 60 pages, and nobody saws more from paper. */
const MOST_LAYOUT_ROWS = 10_000;

/** Notes of more names share one column. */
const MOST_NOTE_COLUMNS = 3;

const PIECE_COLUMNS = [plain('No.'), prose('Name'), plain('Size')];

function pieceRow(job: Job, piece: number, ...more: string[]): Row {
  const cells = [pieceNumber(piece), shown(job.pieces[piece].id), formatDimensions(job.pieces[piece], job.unit)];
  return { piece, cells: [...cells, ...more] };
}

/** `L1 W1`; or `E1: L1, E2: W1` where the job has several bands. */
function formatBands(job: Job, piece: Piece, isKeyed: boolean): string {
  return edgesByBand(job, piece)
    .map(([edges, { key }]) => (isKeyed ? `${key}: ${edges}` : edges))
    .join(', ');
}

function noteColumns(job: Job): [Column, (piece: Piece) => string][] {
  const names = noteNamesOf(job);
  if (names.length > MOST_NOTE_COLUMNS) return [[prose('Notes'), notesLineOf]];
  return names.map((name) => [prose(shown(name)), (piece) => shown(noteOf(piece, name))]);
}

function formatWanted(job: Job, piece: Piece): string {
  const [least, most] = [piece.min ?? 0, mostCopies(piece)];
  if (objectiveOf(job).owesEveryCopy || least === most) return formatAmount(most);
  return most === Infinity ? `${formatAmount(least)} or more` : `${formatAmount(least)}–${formatAmount(most)}`;
}

export function partsTable({ job, plan, totals }: Report): Table {
  const homes = job.pieces.map((): number[] => []);
  for (const [index, { placements }] of plan.layouts.entries()) {
    for (const { piece } of placements) homes[piece].push(index + 1);
  }
  const notes = noteColumns(job);
  const isKeyed = bandKindsOf(job).length > 1;
  const rows = job.pieces.map((piece, index) => {
    const grain = mayRotate(job, piece) ? '' : 'yes';
    const counts = [
      formatWanted(job, piece),
      piece.spare ? formatAmount(piece.spare) : '',
      formatAmount(totals.cut[index]),
    ];
    const more = [formatBands(job, piece, isKeyed), shown(piece.stack), ...notes.map(([, cellOf]) => cellOf(piece))];
    return pieceRow(job, index, shown(piece.material), grain, ...more, ...counts, formatRanges(homes[index]));
  });
  const more = [prose('Material'), plain('Grain'), prose('Bands'), prose('Stack'), ...notes.map(([column]) => column)];
  return table(
    'Part list',
    [...PIECE_COLUMNS, ...more, number('Wanted'), number('Spare allowed'), number('Cut'), prose('Layouts')],
    rows,
  );
}

export function unplacedTable({ job, plan, totals }: Report): Table {
  const reasons = new Map(plan.unplaced?.map(({ piece, reason }) => [piece, reason]));
  const rows = totals.owed.flatMap((owed, piece) =>
    owed > 0 ? pieceRow(job, piece, formatAmount(owed), shown(reasons.get(piece))) : [],
  );
  return table('Not placed', [...PIECE_COLUMNS, number('Copies'), prose('Reason')], rows);
}

export function layoutsTable({ job, plan }: Report, groups: Group[]): Table {
  const kept = new Map(plan.changes?.kept.map(({ layout, was }) => [layout, `layout ${was + 1}`]));
  const rows = groups.map(({ indexes, layout }) => {
    const sheet = sheetOf(job, layout);
    const members = indexes.map((index) => plan.layouts[index]);
    const cells = [
      formatRanges(indexes.map((index) => index + 1)),
      shown(sheet.material) || shown(sheet.id),
      formatDimensions(sheet, job.unit),
      formatAmount(layout.repeat),
      job.stackHeight === undefined ? '' : formatAmount(cyclesOf(job, members)),
      formatAmount(layout.placements.length),
      yieldOf(job, [layout]),
      plan.changes ? [...new Set(indexes.map((index) => kept.get(index) ?? 'new'))].join(', ') : '',
    ];
    return { layout: indexes[0], cells };
  });
  const figures = ['Sheets', 'Cycles', 'Pieces', 'Yield'].map(number);
  const columns = [prose('No.'), prose('Sheet'), plain('Size'), ...figures, prose('In the earlier plan')];
  return table('Layouts', columns, rows.length > 1 ? rows : []);
}

export function islandsTable({ plan }: Report): Table {
  const rows = (plan.stats?.islands ?? []).map(({ island, method, improvements, epochs, evaluations, restarts }) => {
    const best = plan.stats?.improvements?.findLast((each) => each.island === island);
    const work = [epochs, evaluations, restarts, improvements].map(formatAmount);
    return { cells: [`${island}`, shown(method), ...work, best ? formatPrice(best.result) : ''] };
  });
  const work = ['Epochs', 'Evaluations', 'Restarts', 'New best plans', 'Last of them'].map(number);
  return table('Islands', [plain('Island'), prose('Method'), ...work], rows);
}

/** Like layouts are listed one after another, each with its own pieces. */
function piecesTable(job: Job, drawn: DrawnLayout): Table {
  const members = [...(drawn.members ?? [[undefined, drawn] as const])];
  const isRepeated = members.some(([, { repeat }]) => repeat > 1);
  const rows = members.flatMap(([index, { placements, repeat }]) => {
    const copies = new Map<number, number>();
    for (const { piece } of placements) copies.set(piece, (copies.get(piece) ?? 0) + 1);
    return [...copies]
      .sort(([a], [b]) => a - b)
      .map(([piece, count]) => {
        const notes = notesOf(job.pieces[piece])
          .map(([, text]) => text)
          .join(' · ');
        const counts = [formatAmount(count), isRepeated ? formatAmount(count * repeat) : ''];
        return pieceRow(job, piece, notes, index === undefined ? '' : `${index + 1}`, ...counts);
      });
  });
  const more = [prose('Notes'), number('Layout'), number(isRepeated ? 'A sheet' : 'Copies'), number('In all')];
  return table('Pieces', [...PIECE_COLUMNS, ...more], rows);
}

function offcutsTable({ unit }: Job, { offcuts = [] }: Layout): Table {
  const rows = offcuts.map((offcut) => ({
    cells: [formatDimensions(offcut, unit), formatSize(offcut.x, unit), formatSize(offcut.y, unit)],
  }));
  return table('Offcuts', [plain('Size'), number('x'), number('y')], rows);
}

function positionsTable({ unit }: Job, { placements }: Layout): Table {
  const rows = placements
    .toSorted((a, b) => a.piece - b.piece || a.x - b.x || a.y - b.y)
    .map((each) => ({
      piece: each.piece,
      cells: [numbersOf(each), formatSize(each.x, unit), formatSize(each.y, unit), each.rotated ? 'yes' : ''],
    }));
  return table('Corners nearest to x 0, y 0', [plain('No.'), number('x'), number('y'), plain('Rotated')], rows);
}

export function describeStep({ unit }: Job, step: Step): Record<'stage' | 'at' | 'panel' | 'fence' | 'frees', string> {
  return {
    stage: step.stage === 0 ? 'trim' : `${step.stage}`,
    at: `${step.direction === 'along' ? 'y' : 'x'} ${formatSize(step.position, unit)}`,
    panel: formatDimensions(step.panel, unit),
    fence: step.fence > 0 ? formatSize(step.fence, unit) : 'shave',
    frees: step.frees.map(numbersOf).join(' '),
  };
}

/** Cuts that follow each other on one strip with the same fence, and free the same piece, share a row. */
function cutsTable(job: Job, steps: Step[]): Table {
  const rows: Row[] = [];
  let [first, previous] = [0, ''];
  for (const [cut, step] of steps.entries()) {
    const { stage, at, panel, fence, frees } = describeStep(job, step);
    const { x, y, length, width } = step.panel;
    const farEdge = formatSize(step.direction === 'along' ? y + width : x + length);
    const setting = [stage, step.direction, step.from, step.to, farEdge, fence, frees].join();
    if (setting === previous) rows.at(-1)!.cells[0] = `${first + 1}–${cut + 1}`;
    else {
      rows.push({ cut, cells: [`${cut + 1}`, stage, panel, at, fence, frees] });
      [first, previous] = [cut, setting];
    }
  }
  const columns = [plain('Cut'), plain('Stage'), plain('Panel'), plain('At'), number('Fence'), plain('Frees')];
  return table('Order of cuts', columns, rows);
}

/** Says in the title what is left out. */
function shortened(whole: Table): Table {
  const { title, rows } = whole;
  if (rows.length <= MOST_LAYOUT_ROWS) return whole;
  const share = `first ${formatAmount(MOST_LAYOUT_ROWS)} of ${formatAmount(rows.length)} rows`;
  return { ...whole, title: `${title}: ${share}`, rows: rows.slice(0, MOST_LAYOUT_ROWS) };
}

/** Without cuts to follow, the pieces are marked out by their corners. */
export function layoutTables(job: Job, layout: DrawnLayout, steps: Step[]): Table[] {
  const guide = layout.cuts ? cutsTable(job, steps) : positionsTable(job, layout);
  return [piecesTable(job, layout), offcutsTable(job, layout), guide].map(shortened);
}

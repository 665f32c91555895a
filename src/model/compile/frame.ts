/** The way back from a problem to its job, and forth again: migrants ↔ layouts. */
import { withCutTrees } from '../cut-tree.js';
import { countOf, type Job, leastCopies, mostCopiesCut } from '../job.js';
import { copiesCut, DistinctLayouts, Draft, type Migrant, type SawCut, sawCutsOf } from '../migrant.js';
import { objectiveOf } from '../objective.js';
import type { Cut, Layout } from '../plan.js';
import { allowedCopies, type Problem } from '../problem.js';
import { withEnds } from './ends.js';
import { orderOf } from './stacks.js';

/** A row of the job's pieces. If it is `flipped`, its length is the width of the problem's piece. */
export interface PieceRow {
  row: number;
  flipped: boolean;
}

/** A row of the job's sheets, with the point where its grid starts, in units of 10^-`places`. */
export interface SheetRow {
  row: number;
  origin: [x: number, y: number];
}

/** Plain JSON. A checkpoint stores it, so that its migrants stay readable however later releases compile a job. */
export interface Frame {
  /** One cell of the grid measures `step` / 10^`places`. */
  step: number;
  places: number;
  /** Under objective `length` or saw rules, in units of 10^-`places`. The end of a layout or a strip includes it. */
  kerf?: number;
  /** The rows that each piece and sheet of the problem stands for. */
  pieces: PieceRow[][];
  sheets: SheetRow[][];
}

/** Hands out the copies of one merged piece or sheet to its rows, each row in turn. */
class Dealer<Row> {
  private turn = 0;

  constructor(
    private readonly rows: Row[],
    private readonly quotas: number[],
  ) {}

  /** What the row whose turn it is has left. The last row takes any excess, for the verifier to find. */
  left(): number {
    while (this.turn < this.rows.length - 1 && this.quotas[this.turn] <= 0) this.turn++;
    return this.turn === this.rows.length - 1 ? Infinity : this.quotas[this.turn];
  }

  take(count: number): Row {
    this.left();
    this.quotas[this.turn] -= count;
    return this.rows[this.turn];
  }
}

/** Every row gets its minimum before any gets more. */
function quotasOf(job: Job, rows: PieceRow[], copies: number): number[] {
  let spare = copies - rows.reduce((sum, { row }) => sum + leastCopies(job, job.pieces[row]), 0);
  return rows.map(({ row }) => {
    const least = leastCopies(job, job.pieces[row]);
    const extra = Math.max(0, Math.min(spare, mostCopiesCut(job.pieces[row]) - least));
    spare -= extra;
    return least + extra;
  });
}

interface Pattern {
  sheet: number;
  repeat: number;
  end: number;
  /** Indexes into the migrant's columns: from the lower left, or as they come off the saw if the cuts are listed. */
  placements: number[];
  cuts?: SawCut[];
}

/** The migrant's layouts with equal ones merged, most repeated first. If they go `inTurn`, only neighbours merge. */
function patternsOf(migrant: Migrant, inTurn: boolean): Pattern[] {
  const { sheet, repeat, start, piece, x, y, rotated, cutOff, sawStart } = migrant;
  const patterns = new DistinctLayouts<Pattern>(inTurn);
  // A layout has no equal if it is the only one, or if no other has one of its pieces. It then needs no long key.
  const uses = new Int32Array(piece.reduce((most, each) => Math.max(most, each), 0) + 1);
  for (let i = 0; i < piece.length; i++) uses[piece[i]]++;
  sheet.forEach((kind, layout) => {
    const placements = Array.from({ length: start[layout + 1] - start[layout] }, (_, index) => start[layout] + index);
    const cuts = sawStart.length > 0 ? sawCutsOf(migrant, layout) : undefined;
    if (!cuts) placements.sort((a, b) => y[a] - y[b] || x[a] - x[b]);
    const isAlone = sheet.length === 1 || placements.some((i) => uses[piece[i]] === 1);
    const key = isAlone
      ? `${layout}`
      : `${kind};${cuts ?? ''};${placements.map((i) => `${piece[i]},${x[i]},${y[i]},${rotated[i]}`)}`;
    const pattern = patterns.add(key, { sheet: kind, repeat: repeat[layout], end: 0, placements, cuts });
    pattern.end = cutOff[layout] ?? 0;
  });
  return inTurn ? patterns.all : patterns.all.sort((a, b) => b.repeat - a.repeat);
}

function toCut({ step, places, kerf = 0 }: Frame, origin: number[], [stage, axis, position, from, to]: SawCut): Cut {
  const unit = Number(`1e${places}`);
  const at = (cell: number, along: number, blade: number): number => (origin[along] + cell * step - blade) / unit;
  const direction = axis === 0 ? 'across' : 'along';
  return {
    stage,
    direction,
    position: at(position, axis, kerf),
    from: at(from, 1 - axis, 0),
    to: at(to, 1 - axis, kerf),
  };
}

function toSawCut(
  { step, places, kerf = 0 }: Frame,
  origin: number[],
  { stage, direction, position, from, to }: Cut,
): SawCut {
  const unit = Number(`1e${places}`);
  const cell = (at: number, along: number, blade: number): number =>
    Math.round((at * unit + blade - origin[along]) / step);
  const axis = Number(direction === 'along');
  return [stage, axis, cell(position, axis, kerf), cell(from, 1 - axis, 0), cell(to, 1 - axis, kerf)];
}

export function toLayouts(job: Job, frame: Frame, migrant: Migrant): Layout[] {
  const copies = copiesCut(migrant, frame.pieces.length);
  const pieces = frame.pieces.map((): Dealer<PieceRow> | undefined => undefined);
  const dealerOf = (piece: number): Dealer<PieceRow> =>
    (pieces[piece] ??= new Dealer(frame.pieces[piece], quotasOf(job, frame.pieces[piece], copies[piece])));
  const onHand = ({ row }: SheetRow): number => countOf(job.sheets[row]);
  const sheets = frame.sheets.map((rows) => new Dealer(rows, rows.map(onHand)));
  const unit = Number(`1e${frame.places}`);
  const layouts: Layout[] = [];
  const { paysByLength } = objectiveOf(job);
  for (const pattern of patternsOf(migrant, paysByLength || orderOf(job).stacks.length > 0)) {
    const uses = new Map<number, number>();
    for (const i of pattern.placements) {
      const piece = migrant.piece[i];
      if (frame.pieces[piece].length > 1) uses.set(piece, (uses.get(piece) ?? 0) + 1);
    }
    // A pattern splits into several layouts where one row runs out and the next takes over.
    for (let left = pattern.repeat; left > 0;) {
      let repeat = Math.min(left, sheets[pattern.sheet].left());
      for (const [piece, count] of uses) repeat = Math.min(repeat, Math.floor(dealerOf(piece).left() / count) || 1);
      const { row: sheet, origin } = sheets[pattern.sheet].take(repeat);
      const placements = pattern.placements.map((i) => {
        const rows = frame.pieces[migrant.piece[i]];
        const { row, flipped } = rows.length > 1 ? dealerOf(migrant.piece[i]).take(repeat) : rows[0];
        const x = (origin[0] + migrant.x[i] * frame.step) / unit;
        const y = (origin[1] + migrant.y[i] * frame.step) / unit;
        return { piece: row, x, y, rotated: flipped !== (migrant.rotated[i] === 1) };
      });
      const length = (origin[0] + pattern.end * frame.step - (frame.kerf ?? 0)) / unit;
      const layout: Layout = pattern.end > 0 ? { sheet, repeat, length, placements } : { sheet, repeat, placements };
      if (pattern.cuts) layout.cuts = pattern.cuts.map((cut) => toCut(frame, origin, cut));
      layouts.push(layout);
      left -= repeat;
    }
  }
  return paysByLength
    ? withEnds(
        job,
        frame.sheets.map(([{ row }]) => row),
        layouts,
      )
    : layouts;
}

/** A coordinate this little below a grid line is on it. */
const SNAP = 1e-6;

function byRow<Row extends { row: number }>(kinds: Row[][]): Map<number, Row & { kind: number }> {
  return new Map(kinds.flatMap((rows, kind) => rows.map((each) => [each.row, { ...each, kind }] as const)));
}

/**
 * The part of valid layouts that belongs to this problem, moved left and down onto its grid. On an exact grid that
 * keeps them valid; on a rounded one it may not.
 */
export function toMigrant(problem: Problem, frame: Frame, layouts: readonly Layout[]): Migrant {
  const [pieces, sheets] = [byRow(frame.pieces), byRow(frame.sheets)];
  const unit = Number(`1e${frame.places}`);
  const cell = (position: number, origin: number): number =>
    Math.max(0, Math.floor((position * unit - origin) / frame.step + SNAP));
  const left = allowedCopies(problem).slice();
  const draft = new Draft();
  for (const { sheet: row, repeat, length, placements, cuts = [] } of layouts) {
    const sheet = sheets.get(row);
    if (!sheet) continue;
    draft.open(sheet.kind, repeat);
    if (length !== undefined && frame.kerf !== undefined)
      draft.cutOff(cell(length + frame.kerf / unit, sheet.origin[0]));
    if (problem.saw) draft.sawCuts(cuts.map((cut) => toSawCut(frame, sheet.origin, cut)));
    for (const { piece: pieceRow, x, y, rotated } of placements) {
      const piece = pieces.get(pieceRow);
      if (!piece || left[piece.kind] < repeat) continue;
      left[piece.kind] -= repeat;
      const turned = problem.pieces.rotate[piece.kind] === 1 && rotated !== piece.flipped;
      draft.place(piece.kind, cell(x, sheet.origin[0]), cell(y, sheet.origin[1]), turned);
    }
  }
  const migrant = draft.finish();
  return withCutTrees(problem, migrant) ?? migrant;
}

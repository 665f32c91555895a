/** Puts the sizes of one material on a common integer grid, with the kerf added and the trim taken off. */
import { placesUpTo } from '../arithmetic.js';
import { add, type Decimal, divide, greatestCommonDivisor, type Rounding, scale, toDecimal } from '../decimal.js';
import { type FiniteSheet, mostCopies, type Piece, trimOf } from '../job.js';
import { type Defect, GRID_LIMIT, type Size } from '../problem.js';
import type { SawSheet } from '../saw.js';
import { countLeading } from '../lists.js';

export interface GridSheet extends Size {
  /** Where the grid starts, in units of 10^-`places`. */
  origin: [x: number, y: number];
  defects: Defect[];
  saw?: SawSheet;
}

export interface Grid {
  /** One cell measures `step` / 10^`places`. */
  step: number;
  places: number;
  /** `step`, `kerf` and the origins are whole numbers over this. */
  denominator: number;
  kerf: number;
  /** False if some size had to be rounded, which is always to the safe side. */
  exact: boolean;
  pieces: Size[];
  sheets: GridSheet[];
}

/** A sheet along one axis, in units. Defects are measured from `origin`; one that misses the sheet is undefined. */
interface Span {
  origin: bigint;
  size: bigint;
  defects: ({ low: bigint; high: bigint } | undefined)[];
}

const smaller = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** Turns decimals into whole units, as fine as 15 digits allow, and remembers whether any was rounded. */
class Units {
  readonly places: number;
  exact = true;

  constructor(largest: number) {
    this.places = placesUpTo(largest);
  }

  of(number: number | Decimal, rounding: Rounding): bigint {
    const decimal = typeof number === 'number' ? toDecimal(number) : number;
    if (decimal.places > this.places) this.exact = false;
    return scale(decimal, this.places, rounding);
  }
}

function spanOf(sheet: FiniteSheet, axis: 'x' | 'y', kerf: bigint, units: Units): Span {
  const trim = trimOf(sheet);
  const side = axis === 'x' ? 'length' : 'width';
  const [before, after] = axis === 'x' ? [trim.left, trim.right] : [trim.bottom, trim.top];
  const origin = units.of(before, 'up');
  // A run keeps a sheet that its trim uses up.
  const size = larger(0n, units.of(sheet[side], 'down') - units.of(after, 'up') - origin + kerf);
  const defects = (sheet.defects ?? []).map((defect) => {
    const low = units.of(defect[axis], 'down') - origin + kerf;
    const high = units.of(add(toDecimal(defect[axis]), toDecimal(defect[side])), 'up') - origin;
    return low < size && high > 0n ? { low: larger(low, 0n), high: smaller(high, size) } : undefined;
  });
  return { origin, size, defects };
}

/** Pieces pushed left and down lie against each other or against a defect's high edge, so only these set the grid. */
function* stops(sides: Iterable<bigint>, spans: Span[]): Generator<bigint> {
  yield* sides;
  for (const { size, defects } of spans) {
    for (const defect of defects) if (defect && defect.high < size) yield defect.high;
  }
}

interface Cells {
  ofSpan(size: bigint): number;
  ofSide(size: bigint): number;
}

/**
 * Spans round down and sides up, so a side that only just fits a span would no longer. Such a span gets a spare cell,
 * and so does every shorter span and every side that fitted it anyway: then no row of pieces gains from that cell.
 */
function cellsOf(step: bigint, sides: bigint[], spans: Span[]): Cells {
  const [down, up] = [(size: bigint) => Number(size / step), (size: bigint) => Number(divide(size, step, 'up'))];
  // The shortest of the spans that round to so many cells.
  const shortest = new Map<number, bigint>();
  for (const { size } of spans) shortest.set(down(size), smaller(size, shortest.get(down(size)) ?? size));
  const justFits = (side: bigint): boolean => side <= (shortest.get(up(side) - 1) ?? 0n);
  const tight = new Set(sides.filter(justFits).map((side) => up(side) - 1));
  const falling = [...tight].sort((a, b) => b - a);
  const withSpares = (cells: number): number => cells + countLeading(falling, (span) => span >= cells);
  return {
    ofSpan: (size) => withSpares(down(size)),
    ofSide: (size) => withSpares(up(size)) + Number(tight.has(up(size) - 1) && !justFits(size)),
  };
}

function sheetOnGrid([x, y]: Span[], step: bigint, cells: Cells): GridSheet {
  const [length, width] = [x, y].map(({ size }) => cells.ofSpan(size));
  const defects = x.defects.flatMap((alongX, index) => {
    const alongY = y.defects[index];
    if (!alongX || !alongY) return [];
    const [left, bottom] = [alongX, alongY].map(({ low }) => Number(low / step));
    const [right, top] = [alongX, alongY].map(({ high }) => Number(divide(high, step, 'up')));
    if (left >= length || bottom >= width) return [];
    return [{ left, bottom, right: Math.min(right, length), top: Math.min(top, width) }];
  });
  defects.sort((a, b) => a.left - b.left || a.bottom - b.bottom || a.right - b.right || a.top - b.top);
  return { origin: [Number(x.origin), Number(y.origin)], length, width, defects };
}

/** No sheet without defects needs to be longer than all copies in one row. */
function shortenToRow(spans: Span[], pieces: Piece[], sides: Map<number, bigint>, longest: bigint): void {
  if (pieces.some((piece) => piece.max === null)) return;
  const row = pieces.reduce(
    (sum, piece) => sum + sides.get(Math.max(piece.length, piece.width))! * BigInt(mostCopies(piece)),
    0n,
  );
  for (const span of spans) if (span.defects.length === 0) span.size = smaller(span.size, larger(row, longest));
}

export function gridOf(pieces: Piece[], sheets: FiniteSheet[], jobKerf: number): Grid {
  const units = new Units(jobKerf + sheets.reduce((most, { length, width }) => Math.max(most, length, width), 0));
  const kerf = units.of(jobKerf, 'up');
  // Big integers are slow, and a large job has far fewer sides than pieces.
  const sides = new Map<number, bigint>();
  for (const { length, width } of pieces) {
    if (!sides.has(length)) sides.set(length, units.of(length, 'up') + kerf);
    if (!sides.has(width)) sides.set(width, units.of(width, 'up') + kerf);
  }
  const axes = sheets.map((sheet) => [spanOf(sheet, 'x', kerf, units), spanOf(sheet, 'y', kerf, units)]);
  const spans = axes.flat();

  let step = greatestCommonDivisor(stops(sides.values(), spans));
  const tooFine = (spare = 0): boolean => spans.some(({ size }) => size / step > GRID_LIMIT - spare);
  if (tooFine()) shortenToRow(spans, pieces, sides, step * BigInt(GRID_LIMIT));
  const exact = units.exact && !tooFine();
  // `cellsOf` may add a cell for each span.
  if (tooFine()) for (step = 10n; tooFine(spans.length);) step *= 10n;

  const cells = cellsOf(step, exact ? [] : [...sides.values()], spans);
  const sideCells = new Map([...sides].map(([side, size]) => [side, cells.ofSide(size)]));
  return {
    step: Number(step),
    places: units.places,
    denominator: 1,
    kerf: Number(kerf),
    exact,
    pieces: pieces.map(({ length, width }) => ({ length: sideCells.get(length)!, width: sideCells.get(width)! })),
    sheets: axes.map((pair) => sheetOnGrid(pair, step, cells)),
  };
}

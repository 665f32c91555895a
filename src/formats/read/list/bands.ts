/** Reads the edge bands of a list's rows, and takes their thickness off finished sizes. */
import { tidy } from '../../../model/decimal.js';
import { quote } from '../../../model/errors.js';
import { type Band, type Edge, EDGES, type Piece, type Unit } from '../../../model/job.js';
import { refuseFlag } from '../given.js';
import { convert, type Length, parseLength } from '../length.js';
import type { ReadOptions } from '../reader.js';
import { remembered } from '../remembered.js';
import { hasWord, isWord } from '../words/index.js';
import { THICKEST_BOARD } from './board.js';
import { edgesCounted, OTHER_WAY } from './edges.js';
import { describeEntries, type Entry, refuseCell, refuseWord, textAt, yesOrNo } from './entry.js';
import { type Field, parseChoices } from './header.js';
import { isOfRawSize } from './heading.js';
import { refuseAt, tidyText } from './table.js';

/** In millimetres. In a band's name a larger size is its width, and a larger bare number may be in another unit. */
const THICKEST_TAPE = 3.2;
/** A list without a unit that has a longer side than this is in millimetres. */
const LONGEST_IN_CENTIMETRES = 400;
/** A band in millimetres is rounded to so many decimals of an inch, which keeps the sizes to cut readable. */
const INCH_PLACES = 3;

const FIELDS: readonly Field[] = [...EDGES, 'banded', 'band', 'bandThickness'];

const SIZE = String.raw`(\d+/\d+|\d*[.,]?\d+) ?(mm|мм|cm|in\b|["″”])?`;
const SIZES = new RegExp(String.raw`(?<![\p{L}\d.,/])${SIZE}(?: ?[x×*х] ?${SIZE})?`, 'giu');

/** The thickness in `Oak tape (1 mm x 22 mm)`, `2mm PVC`, `ABS 22x0.8` or `ABS 0,4`. */
const thicknessIn = remembered((name): Length | undefined => {
  for (const [, first, firstUnit, second, secondUnit] of name.matchAll(SIZES)) {
    if (!second && !firstUnit && !/[.,]/.test(first)) continue;
    const written = [first + (firstUnit ?? secondUnit ?? ''), second && second + (secondUnit ?? firstUnit ?? '')];
    const lengths = written.flatMap((text) => (text && parseLength(text)) || []);
    const sizes = lengths.map(({ amount, unit }): Length => ({
      amount,
      unit: unit ?? (first.includes('/') ? 'in' : 'mm'),
    }));
    const thin = sizes.filter(({ amount, unit }) => amount > 0 && convert(amount, unit!, 'mm') <= THICKEST_TAPE);
    if (thin.length > 0) return thin[0];
  }
  return undefined;
});

const isNone = remembered((text) => text === '' || parseLength(text)?.amount === 0 || yesOrNo(text) === false);

class BandReader {
  /** Whether a cell gives a thickness, even one that cannot be put in the list's unit. */
  hasThickness = false;
  /** The cells hold nothing but 1 and 0. */
  readonly onlyOnes: boolean;
  private readonly fallback?: Length;
  private readonly known = new Map<string, Piece['edges']>();
  private list?: Entry['list'];

  constructor(
    rows: Entry[],
    private readonly unit: Unit | undefined,
    private readonly options: ReadOptions,
  ) {
    const isOne = (row: Entry, edge: Edge): boolean => textAt(row, edge) === '1' && !this.columnUnit(row, edge);
    this.onlyOnes =
      rows.every((row) => EDGES.every((edge) => isOne(row, edge) || isNone(textAt(row, edge)))) &&
      rows.some((row) => EDGES.some((edge) => isOne(row, edge)));
    const given = options.bandThickness;
    if (given === undefined) return;
    this.fallback =
      parseLength(String(given)) ?? refuseFlag('--band-thickness', given, 'must be a length, such as 0.8, 1/32 or 2mm');
  }

  private columnUnit({ list: { header, columns } }: Entry, field: Field): Length['unit'] {
    return header.headings[columns[field] ?? -1]?.unit;
  }

  private inUnit({ amount, unit: from }: Length): number | undefined {
    const { unit } = this;
    if (!from) return amount;
    if (!unit) return undefined;
    const converted = convert(amount, from, unit);
    return unit === 'in' && from !== 'in' ? Number(converted.toFixed(INCH_PLACES)) : converted;
  }

  /** Beside sides in inches or centimetres, a bare `2` is more likely millimetres; and `8685` is a decor. */
  private isThickness({ amount, unit }: Length): boolean {
    if (unit) return true;
    if (this.unit && this.unit !== 'mm') return convert(amount, this.unit, 'mm') <= THICKEST_TAPE;
    return amount <= THICKEST_BOARD || Boolean(this.options.finishedSizes);
  }

  private bandIn(row: Entry, field: Field): Band {
    const text = tidyText(textAt(row, field));
    const number = parseLength(text);
    if (this.options.finishedSizes && /^[-−]/.test(text) && parseLength(text.slice(1)))
      refuseCell(row, field, `must not be negative, but is ${text}`);
    const takesOnes = this.options.finishedSizes && !this.fallback && this.unit === 'mm';
    const isMark = number ? this.onlyOnes && !takesOnes && text === '1' && field !== 'bandThickness' : yesOrNo(text);
    if (isMark || isNone(text)) return {};
    const size = number && { amount: number.amount, unit: number.unit ?? this.columnUnit(row, field) };
    const written = size ? this.isThickness(size) && size : thicknessIn(text);
    if (!written) return { name: text };
    this.hasThickness = true;
    const thickness = this.inUnit(written);
    const isBare = size && thickness !== undefined && (size.unit ?? this.unit) === this.unit;
    return { ...(!isBare && { name: text }), ...(thickness !== undefined && { thickness }) };
  }

  /** A list has few different ways of banding, and each is read once. */
  edgesOf(row: Entry): Piece['edges'] {
    if (row.list !== this.list) this.known.clear();
    this.list = row.list;
    const key = FIELDS.map((field) => textAt(row, field)).join('\n');
    if (!this.known.has(key)) this.known.set(key, this.read(row));
    return this.known.get(key);
  }

  private read(row: Entry): Piece['edges'] {
    const count = textAt(row, 'banded');
    const counted = isNone(count) ? [] : (edgesCounted(count) ?? refuseWord(row, 'banded', 'such as 1W-2L'));
    const banded = EDGES.filter((edge) => counted.includes(edge) || !isNone(textAt(row, edge)));
    if (banded.length === 0) return undefined;
    const [named, measured] = [this.bandIn(row, 'band'), this.bandIn(row, 'bandThickness')];
    const bands = banded.map((edge): [Edge, Band] => {
      const own = this.bandIn(row, edge);
      const band = { ...(own.name === undefined && named), ...own };
      const thickness =
        own.thickness ?? measured.thickness ?? band.thickness ?? (this.fallback && this.inUnit(this.fallback));
      return [edge, thickness === undefined ? band : { ...band, thickness }];
    });
    return Object.fromEntries(bands);
  }
}

const fieldOf = (row: Entry, edge: Edge): Field => (textAt(row, edge) === '' ? 'banded' : edge);

/** A band along the length takes its thickness off the width. */
function cutSize(row: Entry, piece: Piece, side: 'length' | 'width'): number {
  const { edges = {} } = piece;
  const ends = EDGES.filter((edge) => !edge.startsWith(side) && edges[edge]);
  const thickness = tidy(ends.reduce((sum, edge) => sum + (edges[edge]!.thickness ?? 0), 0));
  if (thickness < piece[side]) return tidy(piece[side] - thickness);
  const total = ends.length > 1 ? `and the one opposite are ${thickness} thick together` : `is ${thickness} thick`;
  return refuseCell(row, fieldOf(row, ends[0]), `${total}, which leaves nothing of the ${side} ${piece[side]}`);
}

function requireThickness(row: Entry, { edges = {} }: Piece, unit: Unit | undefined): void {
  const edge = EDGES.find((each) => edges[each] && edges[each].thickness === undefined);
  if (!edge) return;
  const field = fieldOf(row, edge);
  const advice = `write one with its unit, such as 1mm, or give --band-thickness${unit ? '' : '; the list needs --unit'}`;
  refuseCell(row, field, `is ${quote(textAt(row, field))}, which gives --finished-sizes no thickness; ${advice}`);
}

/** `--finished-sizes` must not pass for done where the bands are in columns that were not understood. */
function refuseUnreadBands(rows: Entry[]): void {
  for (const { table, header, columns } of new Set(rows.map(({ list }) => list))) {
    if (columns.banded !== undefined || EDGES.some((edge) => columns[edge] !== undefined)) continue;
    const column = header.headings.findIndex(({ text }) => hasWord('band', text) || isWord('band', text));
    if (column < 0) continue;
    const cause = `${quote(header.headings[column].text)} does not tell --finished-sizes which edges are banded`;
    const advice = `name the columns with --column ${EDGES.join('=HEADER, ')}=HEADER`;
    refuseAt(table, header.row ?? rows[0], column, `${cause}; ${advice}`);
  }
}

/** Gives the pieces of the rows their `edges`, and under `--finished-sizes` the sizes to cut. */
export function addBands(rows: Entry[], pieces: Piece[], listUnit: Unit | undefined, options: ReadOptions): void {
  const { finishedSizes, onNote } = options;
  if (finishedSizes) refuseUnreadBands(rows);
  const hasBands = ({ list }: Entry): boolean => FIELDS.some((field) => list.columns[field] !== undefined);
  if (!finishedSizes && options.bandThickness === undefined && !rows.some(hasBands)) return;
  const isLarge = ({ length, width }: Piece): boolean => Math.max(length, width) > LONGEST_IN_CENTIMETRES;
  const unit = listUnit ?? (pieces.some(isLarge) ? 'mm' : undefined);
  const reader = new BandReader(rows, unit, options);
  const isChosen = parseChoices(options.column).length !== undefined;
  const [raw, others]: Entry[][] = [[], []];
  for (const [index, row] of rows.entries()) {
    const piece = pieces[index];
    const edges = reader.edgesOf(row);
    if (!edges) continue;
    piece.edges = edges;
    const { header, columns } = row.list;
    const isRaw = !isChosen && isOfRawSize(header.headings[columns.length ?? columns.size!]);
    (isRaw ? raw : others).push(row);
    if (isRaw || !finishedSizes) continue;
    const sizes = { length: cutSize(row, piece, 'length'), width: cutSize(row, piece, 'width') };
    requireThickness(row, piece, unit);
    Object.assign(piece, sizes);
  }
  const isMeasured = reader.hasThickness || options.bandThickness !== undefined;
  if (raw.length > 0 && (finishedSizes || isMeasured)) {
    onNote?.('the sizes are headed as those to cut, so no edge band is taken off, even with --finished-sizes');
  }
  if (others.length === 0) {
    if (finishedSizes && raw.length === 0) onNote?.('no piece has an edge band, so --finished-sizes changes nothing');
  } else if (finishedSizes) {
    const ones = reader.onlyOnes && options.bandThickness === undefined ? ', each 1 as 1 mm' : '';
    onNote?.(`edge bands are taken off the finished sizes${ones}: ${describeEntries(others, rows)}`);
  } else if (isMeasured || reader.onlyOnes) {
    onNote?.('the sizes are cut as listed; if they include the edge bands, --finished-sizes takes those off');
  }
}

/** The same bands, for a piece whose length and width change places. */
export function turnedEdges(edges: NonNullable<Piece['edges']>): Piece['edges'] {
  return Object.fromEntries(Object.entries(edges).map(([edge, band]) => [OTHER_WAY[edge as Edge], band]));
}

/** Lists without a header: a piece a line, between headings and remarks. */
import { quote } from '../../../model/errors.js';
import { LIMITS } from '../../../model/limits.js';
import type { Line } from '../source.js';
import { hasWord, isWord, wordsIn } from '../words/index.js';
import type { Meaning } from '../words/language.js';
import { boardOfTitle } from './board.js';
import type { Reading } from './body.js';
import type { Wish } from './choose.js';
import type { List } from './columns.js';
import { type Entry, textAt } from './entry.js';
import { headingOf, orderIn } from './heading.js';
import { strikesIn, withoutMarks } from './markdown.js';
import { LEVELS, Outline } from './outline.js';
import { isWholeSheet } from './sizes.js';
import { messageAt, refuseAt, type Row, type Table } from './table.js';
import { parseTyped, type Refuse, SIZES, type Typed } from './typed-line.js';

/** A longer line is no piece, and would slow the patterns. */
const LONGEST_LINE = 300;
/** A line with this many words beside its numbers may be a sentence. */
const SENTENCE_WORDS = 4;
/** In millimetres. As the last of three numbers in several lines, these are hardly counts. */
const USUAL_THICKNESSES = ['15', '16', '18', '19', '22', '25'];
/** With the other thicknesses that boards come in. Any other third number shows that all are counts. */
const THICKNESSES = new Set([...USUAL_THICKNESSES.map(Number), 3, 4, 5, 6, 8, 9, 10, 12, 21, 24, 28, 30, 36, 38]);

const BULLET = /^(?:[-*+•–]|\d+[.)])\s+(?![x×] ?\d)(?:\[[ x]\]\s+)?/;
const COMMENT = /(?:^#(?!\d)|\s#\s|(?:^|\s)\/\/).*/;
/** Full-width signs, and spaces that do not break, unless they group thousands. */
const FULL_WIDTH = /[\uff01-\uff5e\u3000]|(?<!\d)[\u00a0\u202f]|[\u00a0\u202f](?!\d{3})/g;

/** The sides and the name of `2x4 @ 28"`, a stick of that length. */
const LUMBER = /^[124] (?:[2-8]|1[02]) .*\d\d(?:[ -]\d+\/\d+)?["″”]/;

const COLUMNS = { length: 0, width: 1, thickness: 2, quantity: 3, name: 4 };
/** A line's name with its comment, either of which may name the board. */
const WORDS_COLUMN = 5;

const wordCount = (text: string): number => wordsIn(text).filter((word) => /^\p{L}{2}/u.test(word)).length;

/** Whether a line that is no piece can be passed over. Above the first piece, a title may hold numbers. */
function isRemark(line: string, aboveFirst: boolean): boolean {
  if (aboveFirst && !/^\W*\d|\d ?[x×*]|[,;\t]\d/i.test(line)) return true;
  return wordCount(line) >= SENTENCE_WORDS && line.match(/\d+(?:[.,/]\d+)?/g)!.length === 1 && !/\d ?[x×*]/i.test(line);
}

/** `Back, Egger U999 18 mm`, but not `Oak side 600`. */
const isBoardTitle = (line: string): boolean =>
  line.match(/(?<![a-zA-Z\d])\d+(?:[.,/]\d+)?/gu)?.length === (boardOfTitle(line)?.thickness ? 1 : NaN);

/** `The bench is about 900 x 400 and seats two.` */
function isSentence(line: string): boolean {
  const before = wordCount(line.slice(0, SIZES.exec(line)?.index ?? 0));
  return before >= SENTENCE_WORDS - 1 && /[.!?]$/.test(line) && wordCount(line) > SENTENCE_WORDS;
}

function checkCounts(rows: Entry[], doubts: Map<Entry, Typed['doubt']>, warn: Wish['warn']): void {
  const [leading, third, [thin]] = ['leading', 'third', 'thicknessFirst'].map((doubt) =>
    rows.filter((row) => doubts.get(row) === doubt),
  );
  if (leading.length > 1 && leading.every((row, index) => textAt(row, 'quantity') === `${index + 1}`)) {
    const cause = 'the first numbers may count copies or number the lines; write "2 @" for a count, or "2." for a line';
    refuseAt(rows[0].list.table, leading[1], undefined, cause);
  }
  const spelt = rows.find((row) => /^\d+$/.test(textAt(row, 'thickness')));
  const thick = third.filter((row) => USUAL_THICKNESSES.includes(textAt(row, 'quantity')));
  if (spelt && thick.length > 0) {
    const cause = `the third number may be a thickness, as in line ${spelt.line}, or a count; write the count as "qty 1"`;
    refuseAt(spelt.list.table, thick[0], undefined, cause);
  }
  const doubt = (row: Entry, order: string): void => {
    const advice = `if the numbers are ${order}, say so in a first line, "# ${order}"`;
    warn(messageAt(row.list.table, row, undefined, `the third number is read as the count; ${advice}`));
  };
  if (thin) doubt(thin, 'thickness x width x length');
  const repeats = new Set(thick.map((row) => textAt(row, 'quantity'))).size < thick.length;
  if (repeats && third.every((row) => THICKNESSES.has(Number(textAt(row, 'quantity')))))
    doubt(thick[0], 'length x width x thickness');
}

class TypedReader {
  readonly rows: Entry[] = [];
  readonly skipped: Reading['skipped'] = [];
  readonly doubts = new Map<Entry, Typed['doubt']>();
  readonly outline = new Outline();
  private order: Meaning[] | undefined;
  private list: List;
  /** The worksheet's rows, which may be hidden or struck out. */
  private readonly origins: Map<number, Row>;

  constructor(
    private readonly table: Table,
    private readonly wish: Wish,
    /** The text is Markdown with levels of headings, or lists its pieces with bullets. */
    private readonly style: { hasLevels: boolean; hasBullets: boolean },
  ) {
    const header = { headings: Object.keys(COLUMNS).map(headingOf), body: 0 };
    this.list = { table, header, columns: COLUMNS, wordy: wish.choices.material === '' ? undefined : [WORDS_COLUMN] };
    this.origins = new Map(table.rows.map((row) => [row.line, row]));
    if (table.title) this.outline.add(table.title, LEVELS.worksheet, false);
  }

  private takeRemark(text: string): string {
    this.outline.add(text, LEVELS.caption, this.style.hasLevels);
    this.order = orderIn(text) ?? this.order;
    const { unit } = this.outline;
    const { header } = this.list;
    // The first unit that is declared holds for the lines above it too.
    if (header.unit === undefined) header.unit = unit;
    else if (header.unit !== unit) this.list = { ...this.list, header: { ...header, unit } };
    return 'remark';
  }

  /** A whole sheet among parts is refused, unless a heading says that it is stock. */
  private isStock({ length, width, name }: Typed, refuse: Refuse): boolean {
    const isNamed = hasWord('sheet', name) || hasWord('stock', name) || isWord('sheet', name);
    if (this.wish.of === 'sheets' || !(isNamed || this.outline.topic === 'stock')) return false;
    const isWhole = isWholeSheet([length, width]) || /^(?:4 8|8 4)$/.test(`${length} ${width}`);
    if (isWhole && this.outline.topic === 'stock') return true;
    if (isWord('sheet', name) || isWhole) {
      refuse('seems to be the sheet; give that with --sheet, and start this line with #');
    }
    return false;
  }

  /** Why a line is left out, or nothing once it is taken as a piece. */
  private take(row: Row, written: string): string | undefined {
    const text = withoutMarks(written.replaceAll(FULL_WIDTH, (sign) => sign.normalize('NFKC'))).replaceAll(
      / {2,}/g,
      ' ',
    );
    const refuse: Refuse = (cause) => refuseAt(this.table, row, undefined, `${quote(text)} ${cause}`);
    const item = text.replace(BULLET, '');
    const line = item.replace(COMMENT, '');
    if (line.endsWith(':')) return this.takeRemark(item);
    if (!/\d/.test(line)) return item === text || boardOfTitle(line)?.isSole ? this.takeRemark(item) : 'remark';
    const hasSizes = SIZES.test(line.slice(0, LONGEST_LINE));
    if (isWord('total', wordsIn(line)[0]) && !hasSizes) return 'total';
    if (
      !hasSizes &&
      boardOfTitle(line)?.isSole &&
      (isBoardTitle(line) || !/(?<![\p{L}\d])\d{3}|\d[\s,;|]+\d\d/u.test(line))
    )
      return this.takeRemark(item);
    if (this.outline.topic === 'notPanel') return 'not a panel';
    if (hasSizes && hasWord('overall', line)) return 'overall sizes';
    const isProse = item === text && this.style.hasBullets && wordCount(line) >= SENTENCE_WORDS;
    if (isProse && (!hasSizes || isSentence(line))) return hasSizes ? 'a sentence with sizes' : this.takeRemark(item);
    if (text.length > LONGEST_LINE) refuse('is too long for a piece');
    if (isSentence(line) && item === text) refuse('may be a sentence; start it with #, or drop its full stop');
    const piece = parseTyped(line, this.order, refuse);
    if (!piece) {
      if (this.outline.topic === 'stock' || this.outline.topic === 'overall') return 'remark';
      const isTitle = isRemark(line, this.rows.length === 0) || (item === text && isBoardTitle(line));
      return isTitle
        ? this.takeRemark(item)
        : refuse('is not a piece; write LENGTH x WIDTH x COUNT, or start a remark with #');
    }
    if (this.isStock(piece, refuse)) return 'a sheet';
    const { length, width, thickness, quantity, name } = piece;
    if (isWord('notPanel', name) || LUMBER.test(`${length} ${width} ${name}`)) return 'not a panel';
    if (/^0+$/.test(quantity)) return 'quantity 0';
    const cells = [length, width, thickness, quantity, name, `${name}\t${item.slice(line.length)}`];
    const entry = { ...row, cells, list: this.list, under: this.outline.titlesOfRow() };
    if (this.rows.push(entry) > LIMITS.pieceTypes) refuse(`is beyond the limit of ${LIMITS.pieceTypes} piece types`);
    this.doubts.set(entry, piece.doubt);
    return undefined;
  }

  read({ number, text }: Line): void {
    const row: Row = {
      ...strikesIn([text.trim().replace(BULLET, '')]),
      ...this.origins.get(number),
      line: number,
      cells: [],
    };
    const reason = /[\p{L}\p{N}]/u.test(text) ? this.take(row, text.trim()) : undefined;
    if (reason) this.skipped.push([row, reason]);
  }
}

export function readTyped(table: Table, lines: Line[], wish: Wish): Reading {
  const hasLevels = lines.some(({ text }) => /^##+ \S/.test(text));
  const hasBullets = lines.some(({ text }) => BULLET.test(text.trim()) && SIZES.test(text.slice(0, LONGEST_LINE)));
  const reader = new TypedReader(table, wish, { hasLevels, hasBullets });
  for (const line of lines) reader.read(line);
  reader.outline.endSection();
  checkCounts(reader.rows, reader.doubts, wish.warn);
  return { table, rows: reader.rows, skipped: reader.skipped };
}

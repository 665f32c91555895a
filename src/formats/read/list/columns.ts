/** Decides which column each field is read from. */
import { InputError, quote } from '../../../model/errors.js';
import { parseLength, TIMES } from '../length.js';
import { hasWord, isWord, wordsIn } from '../words/index.js';
import type { Meaning } from '../words/language.js';
import { bandColumnsOf } from './band-columns.js';
import { boardIn, speaksOf, speaksOfTurning } from './board.js';
import { TRIM_FIELDS, trimmedSideOf } from './edges.js';
import { type Choices, columnChosen, type Field, type Header, noHeader } from './header.js';
import { means, SIDES } from './heading.js';
import { noteColumnsOf } from './notes.js';
import { messageAt, refuseAt, type Row, type Table, textOf } from './table.js';

export type Columns = Partial<Record<Field | 'kind', number>>;

/** A table's rows below its header, and how they are read. */
export interface List {
  table: Table;
  header: Header;
  columns: Columns;
  /** The thickness is a third side, such as `Height`, and so might be one of the face's. */
  thicknessInferred?: boolean;
  /** The columns that one size is spread over, as `600 | x | 400`. */
  spread?: number[];
  /** Columns of free text that may name a piece's board. Missing where the user wants no materials. */
  wordy?: number[];
  /** Columns that travel with the pieces. */
  notes?: number[];
}

/** The meanings that may supply a field, best first. Sizes, quantity and name take more thought. */
const SOURCES: readonly [Field, Meaning[]][] = [
  ['thickness', ['thickness']],
  ['material', ['materialName', 'material', 'materialType']],
  ['rotate', ['rotate']],
  ['grain', ['grain']],
  ['enabled', ['enabled']],
  ['disabled', ['disabled']],
  ['unit', ['unit']],
  ['value', ['value', 'cost']],
  ['min', ['min']],
  ['cost', ['cost', 'value']],
  ['trim', ['trim']],
  ['stack', ['stack']],
  ['quantity', ['quantity']],
];

const ANSWERS = ['yes', 'no', 'anyWay', 'fixed', 'along', 'across', 'horizontal', 'vertical'] as const;
const NAME_SOURCES: readonly Meaning[] = ['name', 'part', 'description', 'code', 'number'];
/** Rows looked at to tell what a column holds. */
const SAMPLE_ROWS = 200;
/** Three numbers, and the two signs between them. */
const LONGEST_SPREAD = 5;

class Chooser {
  readonly columns: Columns = {};
  thicknessInferred = false;
  spread?: number[];
  /** Fields that the user settled, if only by saying that no column holds them. */
  private readonly settled = new Set<Field>();

  constructor(
    private readonly table: Table,
    private readonly header: Header,
  ) {}

  private isOpen(field: Field): boolean {
    return this.columns[field] === undefined && !this.settled.has(field);
  }

  private isFree(column: number): boolean {
    return !Object.values(this.columns).includes(column) && !this.spread?.includes(column);
  }

  free(): number[] {
    return [...this.header.headings.keys()].filter((column) => this.isFree(column));
  }

  private refuse(column: number | undefined, cause: string): never {
    return refuseAt(this.table, this.header.row ?? this.table.rows[0], column, cause);
  }

  /** The free columns with a meaning, best first. */
  private candidates(meaning: Meaning): number[] {
    const { headings } = this.header;
    return this.free()
      .filter((column) => means(headings[column], meaning) && !this.holdsTimes(column))
      .sort((a, b) => headings[b].rank - headings[a].rank);
  }

  /** A column's cells in the first rows that have a size. */
  private sample(column: number): string[] {
    return this.cells(column).filter(Boolean);
  }

  private cells(column: number): string[] {
    const sized = this.columns.size ?? this.columns.length;
    const rows = this.table.rows.slice(0, SAMPLE_ROWS);
    const isPart = ({ cells, under }: Row): unknown =>
      under && (sized === undefined ? cells : [cells[sized]]).some((cell) => /\p{N}/u.test(textOf(cell)));
    return rows.filter(isPart).map(({ cells }) => textOf(cells[column]));
  }

  /** The `x` between two sides, even where it is headed `x`. */
  private holdsTimes(column: number): boolean {
    return TIMES.test(this.header.headings[column].text[0]) && this.holds(column, (text) => /^[x×]$/i.test(text));
  }

  private holds(column: number, test: (text: string) => unknown): boolean {
    const sample = this.sample(column);
    return sample.length > 0 && sample.every(test);
  }

  private holdsWholeNumbers(column: number): boolean {
    return this.holds(column, (text) => /^\d+(?:[.,]0+)?$/.test(text));
  }

  obey(choices: Choices, mustExist: boolean): void {
    for (const [field, choice] of Object.entries(choices) as [Field, string][]) {
      const column = choice === '' ? undefined : columnChosen(this.header.headings, choice);
      if (column === undefined && choice !== '') {
        if (mustExist) this.refuse(undefined, `there is no column ${quote(choice)}, which --column ${field} names`);
        continue;
      }
      if (column !== undefined && !this.isFree(column)) {
        throw new InputError(`--column ${field}: the column ${quote(choice)} is given twice`);
      }
      if (column !== undefined) this.columns[field] = column;
      this.settled.add(field);
    }
  }

  take(field: Field, meanings: readonly Meaning[]): void {
    if (!this.isOpen(field)) return;
    const found = meanings.map((meaning) => this.candidates(meaning)).find(({ length }) => length > 0) ?? [];
    const filled = field === 'grain' ? found.filter((column) => this.sample(column).length > 0) : [];
    const [best, rival] = filled.length > 0 ? filled : found;
    if (best === undefined) return;
    const [first, second] = [this.header.headings[best], this.header.headings[rival]];
    if (second?.rank === first.rank && this.sample(rival).join() !== this.sample(best).join()) {
      const both = `${quote(first.text)} and ${quote(second.text)}`;
      this.refuse(rival, `${both} could each be the ${field}; pick one with --column ${field}=${best + 1}`);
    }
    this.columns[field] = best;
  }

  takeSizes(): void {
    const { columns } = this;
    const open = (['length', 'width'] as const).filter((field) => this.isOpen(field));
    const sides = SIDES.filter((side) => !this.settled.has(side as Field) && this.candidates(side).length > 0);
    if (columns.size !== undefined) return;
    if (sides.length < open.length) return this.take('size', ['size']);
    for (const field of open) this.take(field, [sides.shift()!]);
    this.thicknessInferred = this.isOpen('thickness') && this.candidates('thickness').length === 0;
    if (this.thicknessInferred) this.take('thickness', sides);
  }

  takeSpread(): void {
    const { size } = this.columns;
    if (size === undefined || !this.holds(size, (text) => !TIMES.test(text))) return;
    const { headings } = this.header;
    const spread = [size];
    for (let next = size + 1; spread.length < LONGEST_SPREAD && this.sample(next).length > 0; next++) {
      if (!['', 'x', '×', headings[size]?.text].includes(headings[next]?.text ?? '') || !this.isFree(next)) break;
      spread.push(next);
    }
    if (spread.length > 1) this.spread = spread;
  }

  private takeEach(found: [Field, number][]): void {
    for (const [field, column] of found) if (this.isOpen(field)) this.columns[field] = column;
  }

  takeBands(): void {
    const { headings } = this.header;
    const candidates = this.free()
      .filter((column) => headings[column].meanings.length === 0)
      .map((column) => ({ column, header: headings[column].text, sample: () => this.sample(column) }));
    // CutList Optimizer, whose lists have a column `Enabled`, shows the length running from top to bottom.
    const isUpright =
      means(headings[this.columns.length ?? -1], 'length') && headings.some((each) => means(each, 'enabled'));
    this.takeEach(bandColumnsOf(candidates, isUpright));
  }

  takeSideTrims(): void {
    const sides = this.free().map((column) => [trimmedSideOf(this.header.headings[column].text), column] as const);
    this.takeEach(sides.flatMap(([side, column]): [Field, number][] => (side ? [[TRIM_FIELDS[side], column]] : [])));
  }

  /** Of `Decor` and `Colour`, the first stands in for a missing material. */
  takeColour(): void {
    const [first, second] = this.candidates('colour');
    if (second !== undefined && this.isOpen('material') && this.isOpen('colour')) this.columns.material = first;
    this.take('colour', ['colour']);
  }

  /** `Board` holds the material where another column names the pieces, or where its cells tell. */
  takeBoard(): void {
    const { headings } = this.header;
    const isNamed = this.free().some((at) => means(headings[at], ...NAME_SOURCES) && !means(headings[at], 'board'));
    for (const column of this.candidates('board')) {
      const isName = means(headings[column], 'part') && !isNamed && this.isOpen('name');
      const words = this.sample(column).flatMap(wordsIn);
      const field = (['material', 'colour'] as const).find((each) => this.isOpen(each));
      const isBoard = (text: string): unknown =>
        boardIn(text) ?? boardIn(`${headings[column].text} ${text}`)?.thickness;
      // `Sheet 2` or `B` tells where a piece was laid out.
      const namesBoards = words.some((word) => /\p{L}{3}|\p{sc=Han}|\p{L}\d{3}/u.test(word) && !isWord('filler', word));
      if (field && !isName && (namesBoards || this.holds(column, isBoard))) this.columns[field] = column;
    }
  }

  /** The one unknown column that is filled throughout, and has some cell that is nothing but sheet goods. */
  takeUnknownBoard(): void {
    if (!this.isOpen('material')) return;
    const isGoods = (text: string): unknown => boardIn(text)?.isSole && boardIn(text)!.kinds.includes('goods');
    const found = this.unknown().filter(
      (column) => this.cells(column).every(Boolean) && this.cells(column).some(isGoods),
    );
    if (found.length === 1) this.columns.material = found[0];
  }

  private unknown(): number[] {
    const { headings } = this.header;
    return this.free().filter((at) => headings[at].meanings.length === 0 && !speaksOf('work', headings[at].text));
  }

  /** Names and notes, and the one unknown column whose every cell names a board. Edge bands come in several. */
  wordyColumns(): number[] {
    const { headings } = this.header;
    const notes = this.free().filter((column) =>
      means(headings[column], 'note', 'description', 'type', 'part', 'name', 'board'),
    );
    const unknown = this.unknown().filter((column) => this.holds(column, boardIn));
    const isSure = unknown.length === 1 && this.columns.material === undefined && this.cells(unknown[0]).every(Boolean);
    return [this.columns.name ?? [], notes, isSure ? unknown : []].flat();
  }

  /** A piece must not turn because the column that forbids it was not understood. */
  takeUnclearGrain({ rotate, warn }: Wanted): void {
    const isAnswer = (text: string): boolean => ANSWERS.some((kind) => isWord(kind, text));
    if (this.candidates('direction').some((column) => this.sample(column).some(isAnswer)))
      this.take('grain', ['direction']);
    if (!this.isOpen('grain') || !this.isOpen('rotate')) return;
    for (const column of this.free()) {
      const { text } = this.header.headings[column];
      if (!speaksOfTurning(text) || this.sample(column).length === 0) continue;
      const advice = `give --column grain=${column + 1} or --column rotate=${column + 1}, or --column grain= for neither`;
      const cause = `${quote(text)} may tell which pieces can turn`;
      if (rotate) this.refuse(column, `${cause}; ${advice}`);
      warn(messageAt(this.table, this.header.row ?? this.table.rows[0], column, `${cause}, but none turns; ${advice}`));
    }
  }

  /** Without a known quantity column each piece is cut once, so a column that might be one must not slip by. */
  takeUnclearQuantity(): void {
    if (!this.isOpen('quantity')) return;
    const { headings } = this.header;
    const whole = this.free().filter((column) => this.holdsWholeNumbers(column));
    const counted = whole.find((column) => headings[column].meanings.includes('pieces'));
    if (counted !== undefined) return void (this.columns.quantity = counted);
    for (const column of whole) {
      const { meanings, text, rank } = headings[column];
      const numbers = this.sample(column).map((cell) => parseInt(cell));
      const numbersRows = numbers.every((number, index) => index === 0 || number > numbers[index - 1]);
      if (meanings.includes('number') && rank === 0 && !numbersRows) return void (this.columns.quantity = column);
      if (meanings.length > 0 || (['aside', 'note', 'work'] as const).some((kind) => hasWord(kind, text))) continue;
      if (numbersRows && numbers.length > 2) continue;
      const advice = `give --column quantity=${column + 1}, or --column quantity= for one of each`;
      this.refuse(column, `${quote(text)} may be the quantity; ${advice}`);
    }
  }

  takeName(): void {
    if (!this.isOpen('name')) return;
    const filled = NAME_SOURCES.flatMap((meaning) => this.candidates(meaning)).filter((at) => this.sample(at).length);
    // Lists tend to open with the name, whatever they call it.
    const first = this.table.separator === '|' && !this.header.headings[0]?.text && !this.sample(0).length ? 1 : 0;
    const unknown = this.isFree(first) && this.header.headings[first]?.meanings.length === 0 ? [first] : [];
    const worded = [...filled, ...unknown].find((column) => this.sample(column).some((text) => /\p{L}/u.test(text)));
    if ((worded ?? filled[0]) !== undefined) this.columns.name = worded ?? filled[0];
  }

  takeKind(): void {
    const [kind] = [...this.candidates('materialType'), ...this.candidates('type')];
    if (kind !== undefined) this.columns.kind = kind;
  }

  /** OpenCutList's `Length - raw` in a language that is not known would leave the pieces too small. */
  checkRawSizes(): void {
    const { headings } = this.header;
    const { length } = this.columns;
    if (length === undefined || this.settled.has('length') || !headings[length]) return;
    const amounts = (column: number): number[] => this.cells(column).map((text) => parseLength(text)?.amount ?? NaN);
    for (const column of this.free()) {
      const { text, meanings } = headings[column];
      if (meanings.length > 0 || !text.startsWith(`${headings[length].text} - `)) continue;
      const plain = amounts(length);
      const ratios = amounts(column).map((amount, index) => amount / plain[index]);
      if (!ratios.some((ratio) => ratio > 1) || !ratios.every((ratio) => ratio >= 1 && ratio < 2)) continue;
      this.refuse(
        column,
        `${quote(text)} may be the length to cut; name the sides with --column length=HEADER --column width=HEADER`,
      );
    }
  }

  checkUnits(): void {
    for (const column of [this.columns.length, this.columns.width, this.columns.size]) {
      const foreign = wordsIn(this.header.headings[column ?? -1]?.text ?? '').find((word) =>
        isWord('foreignUnit', word),
      );
      if (foreign) this.refuse(column, `the unit ${quote(foreign)} is not known; use mm, cm, m, in or ft`);
    }
  }
}

export interface Wanted {
  /** The fields that matter to this kind of list, beside sizes, quantity and name. */
  fields: readonly Field[];
  choices: Choices;
  /** A choice whose column is missing is an error. */
  strict: boolean;
  /** The headers of the columns that become notes. Default: all others that say something. */
  notes?: string[];
  /** Pieces may turn unless a column forbids it. */
  rotate?: boolean;
  warn(warning: string): void;
}

export function chooseColumns(table: Table, header: Header, wanted: Wanted): List {
  const { fields, choices, strict, notes } = wanted;
  const chooser = new Chooser(table, header);
  chooser.obey(choices, strict);
  chooser.takeSizes();
  const { columns, thicknessInferred } = chooser;
  if (columns.size === undefined && (columns.length === undefined || columns.width === undefined)) {
    throw noHeader(table, header.row ?? table.rows[0]);
  }
  chooser.takeSpread();
  chooser.checkRawSizes();
  chooser.checkUnits();
  if (fields.includes('banded')) chooser.takeBands();
  if (fields.includes('trim')) chooser.takeSideTrims();
  const hasMaterials = choices.material !== '';
  for (const [field, meanings] of SOURCES) {
    if (field === 'quantity' || fields.includes(field)) chooser.take(field, meanings);
  }
  if (hasMaterials) {
    chooser.takeColour();
    chooser.takeBoard();
  }
  chooser.takeUnclearQuantity();
  chooser.takeName();
  if (hasMaterials) chooser.takeUnknownBoard();
  if (fields.includes('grain')) chooser.takeUnclearGrain(wanted);
  const wordy = hasMaterials ? chooser.wordyColumns() : undefined;
  const free = chooser.free();
  chooser.takeKind();
  const list: List = { table, header, columns, thicknessInferred, spread: chooser.spread, wordy };
  list.notes = notes?.flatMap((choice) => columnChosen(header.headings, choice) ?? []) ?? noteColumnsOf(list, free);
  return list;
}

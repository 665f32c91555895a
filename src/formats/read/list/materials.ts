/** Gives each row its material, from its columns, the headings above it and the words of its name and notes. */
import { quote } from '../../../model/errors.js';
import type { ReadOptions } from '../reader.js';
import { remembered } from '../remembered.js';
import { isWord } from '../words/index.js';
import { type Board, boardIn, clash, isForeignTitle, nest } from './board.js';
import { describeEntries, type Entry, refuseCell, textAt } from './entry.js';
import { keyOfLabel, labeller } from './labels.js';
import type { Numbers } from './numbers.js';
import { groupBy, someOf, textOf } from './table.js';

const DITTO_MARK = /^[-–—/\s]*(?:["“”„〃»]|''|,,|\/\/)[-–—/\s]*$/;

/** An empty cell may mean the material above or none, where each material is written once, above empty cells. */
function checkGaps(rows: Entry[], field: 'material' | 'thickness'): void {
  const texts = rows.map((row) => textAt(row, field));
  const aboveGaps = new Set(texts.filter((text, index) => text !== '' && texts[index + 1] === ''));
  if (aboveGaps.size < 2 || texts[0] === '' || texts.some((text, index) => text && text === texts[index + 1])) return;
  refuseCell(rows[texts.indexOf('')], field, 'is empty, and may be that of the row above; write it in each row');
}

const isDitto = remembered((text) => DITTO_MARK.test(text) || isWord('ditto', text));

/** Material and colour, as the columns give them. */
function ownNames(rows: Entry[]): string[] {
  const above = { material: '', colour: '' };
  return rows.map((row) => {
    for (const field of ['material', 'colour'] as const) {
      const text = textAt(row, field);
      if (!isDitto(text)) above[field] = text;
    }
    return `${above.material} ${above.colour}`.trim();
  });
}

/** What headings and notes add to the material that a row's own columns give. */
function addedBoard({ list, cells, under }: Entry, ownName: string, hasThickness: boolean): Board | undefined {
  if (!list.wordy) return undefined;
  const inRow = list.wordy.flatMap((column) => boardIn(textOf(cells[column])) ?? []);
  const boards = [...(under?.boards ?? []), ...inRow];
  if (boards.length === 0) return undefined;
  const own = boardIn(ownName);
  const thickness = hasThickness || own?.thickness ? undefined : nest(boards)?.thickness;
  const named = nest(ownName ? boards.filter((board) => board.isSole && !(own && clash(own, board))) : boards);
  if (!named?.name && !thickness) return undefined;
  return { name: named?.name ?? '', thickness, kinds: [], isSole: Boolean(named?.isSole || inRow.at(-1)?.thickness) };
}

function noteSharedSheets(rows: Entry[], labels: (string | undefined)[], onNote: ReadOptions['onNote']): void {
  const plain = rows.filter((_, index) => labels[index] === undefined);
  if (plain.length > 0 && plain.length < rows.length) {
    onNote?.(`no material, so cut from sheets of their own: ${describeEntries(plain, rows)}`);
  }
  const titles = [...new Set(plain.flatMap(({ under }) => under?.text ?? []))];
  if (titles.length < 2 || !titles.some(isForeignTitle)) return;
  onNote?.(`pieces under ${someOf(titles.map(quote))} share sheets; a heading "Material: NAME" sets a board apart`);
}

/** Each as it is first typed, so that `3/4` and `0.75` are one board. */
function thicknessesOf(rows: Entry[], numbers: Numbers): (number | string | undefined)[] {
  const spellings = new Map<number, number | string>();
  return rows.map((row) => {
    const amount = numbers.length(row, 'thickness');
    if (amount && !spellings.has(amount)) spellings.set(amount, numbers.thicknessAsTyped(row) ?? amount);
    return amount && spellings.get(amount);
  });
}

interface Labelling {
  /** Whether headings and notes may name boards at all, and whether one that holds for every row is taken. */
  infer: 'never' | 'several' | 'any';
  onNote?: ReadOptions['onNote'];
}

/** Words outside the columns count where they set rows apart, or where they are about nothing but the board. */
export function materialsOf(rows: Entry[], numbers: Numbers, how: Labelling): (string | undefined)[] {
  const thicknesses = thicknessesOf(rows, numbers);
  for (const group of groupBy(rows, ({ list }) => list).values()) {
    checkGaps(group, 'material');
    if (group[0].list.table.kind !== 'typed' && !textAt(group[0], 'material')) checkGaps(group, 'thickness');
  }
  const labelOf = labeller();
  const found = ownNames(rows).map((name, index) => {
    const [row, thickness] = [rows[index], thicknesses[index]];
    const board = how.infer === 'never' ? undefined : addedBoard(row, name, Boolean(thickness));
    return { row, name, thickness, board, key: board && keyOfLabel(`${board.name} ${board.thickness ?? ''}`) };
  });
  for (const [own, group] of groupBy(found, ({ name, thickness }) => name && labelOf(name, thickness))) {
    const differs = group.some(({ key }) => key !== group[0].key);
    const isPlain = own === '' && how.infer === 'any' && group.some(({ board }) => board?.isSole);
    if (!differs && !isPlain) for (const each of group) each.board = undefined;
  }
  const labels = found.map(({ name, thickness, board }) =>
    labelOf(`${name} ${board?.name ?? ''}`, board?.thickness ?? thickness),
  );
  const inferred = groupBy(
    [...rows.keys()].filter((index) => found[index].board),
    (index) => labels[index]!,
  );
  const places = Array.from(inferred, ([label, indexes]) => {
    return `${quote(label)} (${describeEntries(
      indexes.map((index) => rows[index]),
      rows,
    )})`;
  });
  if (places.length > 0)
    how.onNote?.(`materials from headings and names, unless --column material=: ${someOf(places)}`);
  if (how.infer === 'any') noteSharedSheets(rows, labels, how.onNote);
  return labels;
}

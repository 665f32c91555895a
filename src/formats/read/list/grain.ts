/** What the cells of grain and rotation say. One that is not understood is refused: no piece turns on a guess. */
import { quote } from '../../../model/errors.js';
import { isWord } from '../words/index.js';
import { speaksOfTurning } from './board.js';
import { emptyMeansNo, type Entry, refuseCell, refuseWord, textAt, yesOrNo } from './entry.js';
import { means } from './heading.js';
import { textOf } from './table.js';

interface Turning {
  /** The grain follows the piece's width, which must then lie along the sheet's length. */
  isSwapped: boolean;
  rotate?: boolean;
}

const ARROWS: Record<string, string> = { '↔': 'horizontal', '→': 'horizontal', '↕': 'vertical', '↑': 'vertical' };

/** `X` and `Y`, `L` and `T`, or `✓` and `x` are opposites, though each alone may mean yes. */
function checkLetters(rows: Entry[], field: 'grain' | 'rotate'): void {
  const letterOf = (row: Entry): string => textAt(row, field).normalize('NFKC').toLowerCase();
  const marked = rows.filter((row) => /^[^\d\p{sc=Han}]$/u.test(letterOf(row)) && yesOrNo(letterOf(row)) !== false);
  const yes = marked.find((row) => /\p{L}/u.test(letterOf(row)) && yesOrNo(letterOf(row)));
  const other = yes && marked.find((row) => letterOf(row) !== letterOf(yes));
  if (!other) return;
  const cause = `is ${quote(textAt(yes, field))}, which is unclear beside ${quote(textAt(other, field))}`;
  refuseCell(yes, field, `${cause}; write ${field === 'grain' ? 'length, width or no' : 'yes or no'}`);
}

function mayRotate(row: Entry): boolean | undefined {
  const text = textAt(row, 'rotate');
  if (text === '' || isWord('unset', text)) return undefined;
  if (isWord('anyWay', text) || isWord('fixed', text)) return isWord('anyWay', text);
  return yesOrNo(text) ?? refuseWord(row, 'rotate');
}

/** Which side of the piece the grain follows. On a sheet it follows the length. */
function grainOf(row: Entry, horizontal: 'length' | 'width'): 'length' | 'width' | 'none' | undefined {
  const written = textAt(row, 'grain');
  const text = written.length === 1 ? (ARROWS[written] ?? written) : written;
  if (text === '' || (isWord('unset', text) && text !== '2')) return undefined;
  const { header, columns } = row.list;
  const [first, second] = [columns.length, columns.width].map((column) => header.headings[column ?? -1]);
  // With columns of width and height, the width is the side that runs along x.
  if (isWord('across', text)) return means(first, 'width') ? 'length' : 'width';
  if (isWord('vertical', text)) return means(second, 'height') ? 'width' : 'length';
  if (isWord('horizontal', text)) return means(second, 'height') ? 'length' : horizontal;
  if (isWord('along', text) || isWord('fixed', text)) return 'length';
  const grained = isWord('anyWay', text) ? false : yesOrNo(text);
  if (grained === undefined) refuseWord(row, 'grain', 'yes, no, length or width');
  return grained ? 'length' : 'none';
}

/** Whether a row's name or notes speak of grain or rotation. */
export const notesTurning = ({ list, cells }: Entry): boolean =>
  list.wordy?.some((column) => speaksOfTurning(textOf(cells[column]))) ?? false;

/** For the rows of one table. */
export function turningsOf(rows: Entry[]): Turning[] {
  checkLetters(rows, 'grain');
  checkLetters(rows, 'rotate');
  const ticked = emptyMeansNo(rows, 'rotate');
  // In a list for CutList Optimizer, which has a column `Enabled`, `v` follows the length, so `h` beside it cannot.
  const hasV = rows[0].list.columns.enabled !== undefined && rows.some((row) => /^v$/i.test(textAt(row, 'grain')));
  return rows.map((row) => {
    const grain = grainOf(row, hasV ? 'width' : 'length');
    const allowed = mayRotate(row) ?? (ticked ? false : undefined);
    return {
      isSwapped: grain === 'width',
      rotate: grain === undefined ? allowed : grain === 'none' && allowed !== false,
    };
  });
}

/** One typed piece: `Door 600 x 400 x 2`, `2 @ 24" x 11 1/4"` or `600;400;2;Door`. */
import { parseLength, unitNamed } from '../length.js';
import type { Meaning } from '../words/language.js';
import { isWord, spellingsOf } from '../words/index.js';
import { THICKEST_BOARD } from './board.js';
import { orderIn } from './heading.js';
import { arrange, type Size } from './sizes.js';

const FRACTION = String.raw`(?:\d+[/⁄]\d+|[¼-¾⅐-⅞])`;
const NUMERAL = String.raw`(?:(?:\d+[ -]?)?${FRACTION}|\d+(?:[.,\u00a0\u202f]\d+)*|\.\d+)`;
const UNIT = String.raw`(?: ?(?:["″”]|['’′]{1,2}|(?:[cm]?m|[см]м|[毫厘]米|in(?:ch(?:es)?)?|ft|feet)(?:\.|(?![a-wyz]))))?`;
const LENGTH = String.raw`(?:\d+ ?(?:['’′]|ft) ?-? ?(?=\d))?${NUMERAL}${UNIT}`;
const BY = String.raw` ?(?:[x×✕*х]|by) ?`;
/** A letter that stands in a word. Chinese sets no space before a number. */
const LETTER = String.raw`[^\P{L}\p{sc=Han}]`;
export const SIZES = new RegExp(String.raw`(?<![\d./]|${LETTER})${LENGTH}(?:${BY}${LENGTH})+`, 'iu');
const ALL_SIZES = new RegExp(SIZES, 'giu');
const BETWEEN_SIZES = new RegExp(BY, 'iu');

const anyOf = (words: string[]): string => words.sort((a, b) => b.length - a.length).join('|');
const COPIES = String.raw`(?:[×х]|${anyOf(spellingsOf('copies'))})\.?(?!${LETTER})`;
const HOW_MANY = anyOf(
  spellingsOf('quantity').filter((word) => /...|\p{sc=Han}/u.test(word) && !isWord('copies', word)),
);
/** Ways to say how many, anywhere beside the sizes. A number with a unit or a fraction is no count. */
const COUNTS = [
  String.raw`(?<!${LETTER})(?:${HOW_MANY}|кол-во|[x×х])[ .:=]*(\d+)(?![\d/"″]|[.,]\d|${LETTER}| [cm]m\b| мм)`,
  String.raw`(?<![\d.,/]|${LETTER})(\d+) ?(?:${COPIES}|@)`,
  String.raw`[([](\d+)[)\]]`,
].map((pattern) => new RegExp(pattern, 'iu'));
/** `2x 600x400`: the spaces set the count apart. */
const COUNT_FIRST = /(?<![\p{L}\d.,/]|[x×*] )(\d+)(?:[x×] (?=[^x×*]+ [x×*] )| ?[x×] (?=[\d.,]+[x×*]\d))/iu;
/** Beside a piece's sizes, `2 x 18mm` and `3/4" x 2` are none. */
const THICKNESS = String.raw`(?:\d\d? ?(?:mm|мм)|\d/\d+["″”]?)`;
const COUNT_AND_THICKNESS = new RegExp(String.raw`^(?:\d\d?${BY}${THICKNESS}|${THICKNESS}${BY}\d\d?)$`, 'iu');
const BARE_COUNT_AFTER = /^[\s,;:=@|–-]*(\d+)(?=$|[\s,;|])(?! ?(?:[cm]m\b|мм))/;
const COUNT_AFTER_THICKNESS = new RegExp(String.raw`(?<=${THICKNESS})[\s,;|]+(\d+)$`, 'iu');
const BARE_COUNT_BEFORE = /^(\d+)(?=[\s,;:|–-]|$)(?!-\d+\/)(?! ?(?:[cm]m\b|мм))/;
const PUNCTUATION = /\(\s*\)|^[\s,;:=@|–-]+|[\s,;:=@|–-]+$/g;

/** In `2 x 600 x 400`, a first number up to this, below both others, is more likely the count. */
const LIKELY_COUNT = 20;

interface Parts {
  /** Length and width, and what follows them in the same way. */
  sizes: string[];
  count?: string;
  rest: string;
  /** The count is a bare number that opens the line, as a line's own number would. */
  leading?: boolean;
}

export type Refuse = (cause: string) => never;

const ONE_PIECE = 'is not one piece, as LENGTH x WIDTH x COUNT';

function takeCount(sizes: string[], before: string, after: string): Parts {
  const around = `${before}\t${after}`;
  const marked = COUNTS.find((pattern) => pattern.test(around));
  if (marked) return { sizes, count: marked.exec(around)![1], rest: around.replace(marked, ' ') };
  const trailing = BARE_COUNT_AFTER.exec(after) ?? COUNT_AFTER_THICKNESS.exec(after);
  if (trailing)
    return {
      sizes,
      count: trailing[1],
      rest: `${before} ${after.slice(0, trailing.index)}${after.slice(trailing.index + trailing[0].length)}`,
    };
  const leading = (sizes.length === 2 || parseLength(sizes[2])?.unit) && BARE_COUNT_BEFORE.exec(before);
  if (leading) return { sizes, count: leading[1], rest: around.slice(leading[0].length), leading: true };
  return { sizes, rest: around };
}

function splitAtTimes(line: string, refuse: Refuse): Parts | undefined {
  // In `600 x 400,2` the comma is a decimal mark, but in `Door,600x400,2` it is a separator.
  const text = (/\p{L},\d/u.test(line) ? line.replaceAll(',', ', ') : line).replace(COUNT_FIRST, '$1 @ ');
  const all = [...text.matchAll(ALL_SIZES)];
  const [found, second] = all.length > 1 ? all.filter(([sizes]) => !COUNT_AND_THICKNESS.test(sizes)) : all;
  if (all.length > 1 && (!found || second)) refuse(ONE_PIECE);
  if (!found) return undefined;
  const [before, after] = [text.slice(0, found.index), text.slice(found.index + found[0].length)];
  if (/^\d $/.test(before) && /^\d{3}(?!\d)/.test(found[0])) {
    refuse(`may open with a count or with thousands; write "${before}@" for a count, or leave out the space`);
  }
  return takeCount(found[0].split(BETWEEN_SIZES), before, after);
}

/** `600 400 2 Door`, with any one separator. */
function splitAtSeparators(line: string, mostNumbers: number, refuse: Refuse): Parts | undefined {
  for (const separator of [/[;\t|]/, /, /, /\s+/, /,/]) {
    const cells = line.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
    const numeric = [...cells.keys()].filter((index) => parseLength(cells[index]));
    if (numeric.length < 2 || numeric.at(-1)! - numeric[0] >= numeric.length) continue;
    // Spaces cannot tell `11 1/4` from two numbers, nor `60 cm` from a number and a name.
    if (separator.test(' ') && (/\d \d+\/\d/.test(line) || cells.some(unitNamed))) continue;
    if (numeric.length > mostNumbers) refuse('has more numbers than length, width and count; add a header line');
    const rest = cells.filter((_, index) => !numeric.includes(index)).join(' ');
    const sizes = numeric.map((index) => cells[index]);
    return sizes.length > 2 ? { sizes, rest } : takeCount(sizes, '', ` ${rest}`);
  }
  return undefined;
}

/** Of three bare numbers: refuses those whose last is hardly a count, and tells whether the first may be a thickness. */
function mayOpenWithThickness(sizes: string[], refuse: Refuse): boolean {
  const [first, second, third] = sizes.map((size) => parseLength(size)?.amount ?? NaN);
  if (first >= Math.min(second, third) || third <= LIKELY_COUNT / 2) return false;
  const [a, b, c] = sizes;
  if (/^\d+$/.test(a) && first <= LIKELY_COUNT) {
    refuse(`may give the count first or last; write "${a} @ ${b} x ${c}" or "${a} x ${b} qty ${c}"`);
  }
  if (first < 1 && !/^[\d.,]+$/.test(a)) {
    refuse(`may give the thickness first; write "${a} x ${b} x ${c} qty 1" for that, or "${a} x ${b} qty ${c}"`);
  }
  return first < 2 || (first <= THICKEST_BOARD && third > 2 * THICKEST_BOARD);
}

export interface Typed extends Size {
  quantity: string;
  name: string;
  /** The count is a bare number that opens the line, or the third of `600 x 400 x 18` or of `25 x 600 x 400`. */
  doubt?: 'leading' | 'third' | 'thicknessFirst';
}

function typedOf({ sizes: all, count, rest, leading }: Parts, order: Meaning[] | undefined, refuse: Refuse): Typed {
  const name = rest.replaceAll(PUNCTUATION, '');
  const isOrdered = order !== undefined && order.length > 2 && order.length === all.length;
  const last = all.at(-1)!;
  const mayBeCount =
    count === undefined && all.length > 2 && !parseLength(last)?.unit && !/[/⁄¼-¾⅐-⅞]|^0?\./.test(last);
  const at = isOrdered ? order.indexOf('quantity') : mayBeCount ? all.length - 1 : -1;
  const sizes = all.filter((_, index) => index !== at);
  const isThird = at === 2 && all.length === 3 && !isOrdered;
  const third = isThird && (mayOpenWithThickness(all, refuse) ? 'thicknessFirst' : 'third');
  if (sizes.length > 3 || (at >= 0 && count) || /(?:^|\s)[x×*](?:\s|$)|^[\d\s.,/]+$/.test(name)) refuse(ONE_PIECE);
  const size = arrange(
    sizes,
    order?.filter((meaning) => meaning !== 'quantity'),
  );
  return {
    ...size,
    quantity: all[at] ?? count ?? '',
    name,
    doubt: leading ? 'leading' : third || undefined,
  };
}

/** A letter that says which side a number is: `30"H x 12"D`, or `L600 x W400`. */
const LETTERED = [
  String.raw`(?<=\d["″”]?|\d ?[cm]m|[¼-¾⅐-⅞]["″”]?) ?\(?([LWHDT])\)?(?=${BY}[\d¼-¾⅐-⅞]|[\s,;]|$)`,
  String.raw`(?<=^|[\s,;:x×])([LWHDT])[ =:]?(?=\d)`,
].map((pattern) => new RegExp(pattern, 'gu'));

/** The line without such letters, and the order that they give, if every number of its size has one. */
function withoutLetters(line: string): { bare: string; order: Meaning[] } | undefined {
  if (!/[LWHDT]/.test(line)) return undefined;
  for (const pattern of LETTERED) {
    const order = orderIn(Array.from(line.matchAll(pattern), ([, letter]) => letter).join(' '));
    const bare = order && line.replaceAll(pattern, '');
    if (bare && SIZES.exec(bare)?.[0].split(BETWEEN_SIZES).length === order.length) return { bare, order };
  }
  return undefined;
}

/** Nothing where the line has no sizes. `order` is what a remark above says of the numbers. */
export function parseTyped(text: string, above: Meaning[] | undefined, refuse: Refuse): Typed | undefined {
  const { bare: line, order } = withoutLetters(text) ?? { bare: text, order: above };
  if (/(?:^|[,;\t|]|[\dx×] )[-−]\d/.test(line)) refuse('holds a negative number');
  const parts = splitAtTimes(line, refuse) ?? splitAtSeparators(line, Math.max(3, order?.length ?? 0), refuse);
  return parts && typedOf(parts, order, refuse);
}

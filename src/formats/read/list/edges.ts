/** Headers that name one edge: of a piece, for its band, or of a sheet, for its trim. */
import type { Edge, Trim } from '../../../model/job.js';
import { unitNamed } from '../length.js';
import { isWord } from '../words/index.js';
import type { Kind } from '../words/language.js';

const PLACES = ['top', 'bottom', 'left', 'right', 'front', 'back'] as const;

export type Place = (typeof PLACES)[number];

/** What a header says of edge bands. With neither `edge` nor `place`, it is about all of a piece's bands. */
interface BandHeading {
  edge?: Edge;
  place?: Place;
  /** It is only `L1` or `W2`, which may as well be a size. */
  isBare?: boolean;
  isThickness?: boolean;
}

export const OTHER_WAY: Record<Edge, Edge> = {
  length1: 'width1',
  length2: 'width2',
  width1: 'length1',
  width2: 'length2',
};

/** The words of `EdgeL1` or `LEFT_TRIM (mm)`, without the unit. */
function tokensOf(header: string): string[] {
  const spaced = header
    .normalize('NFKC')
    .replaceAll(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)|(?<=[边邊])|(?=封)/gu, ' ');
  return (spaced.match(/[\p{L}\p{M}\d]+/gu) ?? []).filter((word) => !unitNamed(word) && !isWord('of', word));
}

/** Takes the words of some kinds out of `words`, and tells whether there were any. */
function take(words: string[], ...kinds: Kind[]): boolean {
  const rest = words.filter((word) => !kinds.some((kind) => isWord(kind, word)));
  return words.splice(0, words.length, ...rest).length > rest.length;
}

const placeOf = (word: string): Place | undefined => PLACES.find((place) => isWord(place, word));

export function bandHeadingOf(header: string): BandHeading | undefined {
  const words = tokensOf(header);
  const isOfBands = take(words, 'band');
  const isThickness = isOfBands && take(words, 'thickness');
  if (isOfBands) take(words, 'material', 'colour', 'name', 'type');
  if (words.length === 0) return isOfBands ? { isThickness } : undefined;
  if (words.length === 1) return isOfBands && placeOf(words[0]) ? { place: placeOf(words[0]), isThickness } : undefined;
  const [side, number] = words;
  if (words.length > 2 || !/^[12]$/.test(number) || (!isOfBands && !/^[lwb]$/i.test(side))) return undefined;
  // In a list for a saw, x runs along the length.
  const along = isWord('length', side) ? 'length' : (isWord('width', side) || /^short$/i.test(side)) && 'width';
  return along ? { edge: `${along}${number}` as Edge, isBare: !isOfBands, isThickness } : undefined;
}

/** `1W-2L`, as CutList Plus writes it: how many edges are banded along the length and along the width. */
export function edgesCounted(cell: string): Edge[] | undefined {
  if (!/^(?:[012] ?[lw][ ,+/-]*){1,2}$/i.test(cell) || /l.*l|w.*w/i.test(cell)) return undefined;
  const count = (letter: RegExp): number => Number(letter.exec(cell)?.[1] ?? 0);
  const lengths: Edge[] = ['length1', 'length2'];
  const widths: Edge[] = ['width1', 'width2'];
  return [...lengths.slice(0, count(/(\d) ?l/i)), ...widths.slice(0, count(/(\d) ?w/i))];
}

export const TRIM_FIELDS = { left: 'leftTrim', right: 'rightTrim', bottom: 'bottomTrim', top: 'topTrim' } as const;

/** The side that `Trim left` or `TOP_TRIM` names. */
export function trimmedSideOf(header: string): keyof Trim | undefined {
  const words = tokensOf(header);
  if (!take(words, 'trim')) return undefined;
  take(words, 'band', 'side');
  const place = words.length === 1 ? placeOf(words[0]) : undefined;
  return place === 'front' || place === 'back' ? undefined : place;
}

/** What things are called in every output. People count from 1, so piece 0 of the job is #1. */
import type { Job, Piece } from '../../../model/job.js';
import { isolated } from '../direction.js';
import type { Caption } from '../drawing/labels.js';
import { formatDimensions } from '../size.js';
import { printable } from '../terminal.js';
import type { DrawnPlacement } from './alike.js';

/** Characters. No drawing or table has room for more. */
const LONGEST_NAME = 200;
/** Of the pieces that share a place in like layouts, and of the notes of one piece. */
const MOST_LISTED = { pieces: 3, notes: 12 };

/** A user's text, fit for one line of a drawing or table. */
export function shown(text = ''): string {
  const clean = printable(text).normalize().replace(/\s+/g, ' ').trim();
  return isolated(clean.length <= LONGEST_NAME ? clean : `${printable(clean.slice(0, LONGEST_NAME - 1))}…`);
}

export const pieceNumber = (piece: number): string => `#${piece + 1}`;

function listed(texts: string[], separator: string): string {
  const distinct = [...new Set(texts)].filter(Boolean);
  return distinct.length > MOST_LISTED.pieces
    ? `${distinct.slice(0, MOST_LISTED.pieces - 1).join(separator)}…`
    : distinct.join(separator);
}

/** `#3`, or `#3,#7` where like layouts have different pieces in one place. */
export const numbersOf = ({ piece, pieces }: DrawnPlacement): string =>
  pieces ? listed(pieces.map(pieceNumber), ',') : pieceNumber(piece);

/** The names of all notes, in the order that they first come. */
export const noteNamesOf = ({ pieces }: Job): string[] => [
  ...new Set(pieces.flatMap(({ notes }) => (notes ? Object.keys(notes) : []))),
];

/** A note may be called `constructor`. */
export const noteOf = ({ notes }: Piece, name: string): string | undefined =>
  notes && Object.hasOwn(notes, name) ? notes[name] : undefined;

export function notesOf({ notes = {} }: Piece): [name: string, text: string][] {
  const filled = Object.entries(notes).filter(([, text]) => text !== '');
  return filled.slice(0, MOST_LISTED.notes).map(([name, text]) => [shown(name), shown(text)]);
}

export const notesLineOf = (piece: Piece): string =>
  notesOf(piece)
    .map((note) => note.join(': '))
    .join(' · ');

const tellingNotes = new WeakMap<Job, string | undefined>();

/** The piece's text of the first note that tells the job's pieces apart, such as their cabinet. */
function tellingNoteOf(job: Job, piece: number): string {
  if (!tellingNotes.has(job)) {
    const varies = (name: string): boolean =>
      job.pieces.some((each) => noteOf(each, name) !== noteOf(job.pieces[0], name));
    tellingNotes.set(job, noteNamesOf(job).slice(0, MOST_LISTED.notes).find(varies));
  }
  const name = tellingNotes.get(job);
  return name === undefined ? '' : shown(noteOf(job.pieces[piece], name));
}

export function captionOf(job: Job, placement: DrawnPlacement): Caption {
  const { piece, pieces, rotated } = placement;
  const size = formatDimensions(job.pieces[piece], job.unit);
  const each = (textOf: (row: number) => string): string => (pieces ? listed(pieces.map(textOf), ', ') : textOf(piece));
  const heading = numbersOf(placement);
  return {
    brief: heading.replaceAll('#', ''),
    heading,
    name: each((row) => shown(job.pieces[row].id)),
    note: each((row) => tellingNoteOf(job, row)),
    size: rotated ? `${size} R` : size,
  };
}

/** Made when it is first used, since the first of its kind loads the locale's data. */
let amounts: Intl.NumberFormat | undefined;

/** Unlike a size, an amount has thousands marks. */
export const formatAmount = (amount: number): string =>
  (amounts ??= new Intl.NumberFormat('en', { maximumSignificantDigits: 12 })).format(amount);

/** A value or cost: 518.5 reads 518.50. */
export function formatPrice(price: number): string {
  const text = formatAmount(price);
  return /\.\d$/.test(text) ? `${text}0` : text;
}

/** What is paid pro rata has endless decimals. */
export const formatMoney = (cost: number): string =>
  formatPrice(cost >= 1 && !/^\d+(?:\.\d{1,4})?$/.test(`${cost}`) ? Number(cost.toFixed(2)) : cost);

export const counted = (count: number, noun: string): string =>
  `${formatAmount(count)} ${noun}${count === 1 ? '' : 's'}`;

export const withUnit = ({ unit }: Job, size: string): string => (unit ? `${size} ${unit}` : size);

/** Only what is exactly nothing or everything reads 0% or 100%. */
export function formatPercent(percent: number, places: number): string {
  const step = 10 ** -places;
  const noise = 1e-9;
  if (percent > noise && percent < step) return `< ${step.toFixed(places)}%`;
  return `${(percent < 100 - noise ? Math.min(percent, 100 - step) : percent).toFixed(places)}%`;
}

/** By unit: how many make a metre or a foot, and that unit's name. */
const LARGER = { mm: [1000, ' m'], cm: [100, ' m'], m: [1, ' m'], in: [12, ' ft'], '': [1, ''] } as const;

/** Long runs are easier to picture in metres or feet. */
export function formatRun({ unit }: Job, length: number, places = 1): string {
  const [size, name] = LARGER[unit ?? ''];
  return `${formatAmount(Number((length / size).toFixed(places)))}${name}`;
}

export function formatArea({ unit }: Job, area: number): string {
  const [size, name] = LARGER[unit ?? ''];
  return `${formatAmount(Number((area / size ** 2).toFixed(2)))}${name && `${name}²`}`;
}

/** `1–3, 7` from rising numbers, or from rising ranges. */
export function formatRanges(numbers: (number | [first: number, last: number])[]): string {
  const ranges: [first: number, last: number][] = [];
  for (const each of numbers) {
    const [first, last] = typeof each === 'number' ? [each, each] : each;
    const range = ranges.at(-1);
    if (range && first <= range[1] + 1) range[1] = last;
    else ranges.push([first, last]);
  }
  return ranges.map(([first, last]) => (first === last ? first : `${first}–${last}`)).join(', ');
}

/**
 * Files of one shape differ in what their columns mean. These tell from the job that a reading gives whether that
 * reading can be meant. They only narrow the choice, and may leave two readings.
 */
import { type Job, mostCopies, type Piece } from '../../../model/job.js';

/** Copies this many times what a sheet holds are more likely values. */
const DOUBTFUL_SURPLUS = 10;
/** Any number up to this may be a count. A larger one may, if it is too small a share of the area to be a value. */
const SMALL_COUNT = 10;
const LEAST_VALUE_SHARE = 0.1;
/** An order would fill this many sheets, and this share of its types have more copies than one sheet holds. */
const ORDER = { sheets: 25, share: 0.3 };
/** A short list of parts for one sheet has this many times its area. */
const ONE_SHEET = { least: 0.75, most: 2 };
/** So many rows do not count up by chance. */
const LONG_RUN = 5;
const MOSTLY_NUMBERED = 0.8;
/** Unlimited types would not be listed twice. */
const REPEATED_SHARE = 0.1;

const areaOf = ({ length, width }: { length: number | null; width: number }): number => (length ?? Infinity) * width;
const shareOf = ({ pieces }: Job, test: (piece: Piece) => boolean): number =>
  pieces.filter(test).length / pieces.length;
const most = (job: Job, test: (piece: Piece) => boolean): boolean => shareOf(job, test) > 0.5;
const totalArea = ({ pieces }: Job): number => pieces.reduce((sum, piece) => sum + (piece.max ?? 1) * areaOf(piece), 0);

/** Whether the numbers mostly count up by one, from 0 or 1. */
function countUp(numbers: number[]): boolean {
  const steps = numbers.filter((number, row) => (row === 0 ? number <= 1 : number === numbers[row - 1] + 1));
  return steps.length >= MOSTLY_NUMBERED * numbers.length;
}

const areAreas = (job: Job, column: 'max' | 'value'): boolean =>
  job.pieces.every((piece) => piece[column] === areaOf(piece)) && job.pieces.some((piece) => areaOf(piece) > 1);

function isSurplus(job: Job, copies: (piece: Piece) => number): boolean {
  return most(job, (piece) => copies(piece) * areaOf(piece) > DOUBTFUL_SURPLUS * areaOf(job.sheets[0]));
}

export const isNumbered = ({ pieces }: Job): boolean => countUp(pieces.map(({ id }) => Number(id)));

/** The column read as `max` is small. */
export const hasCounts = (job: Job): boolean =>
  most(job, (piece) => mostCopies(piece) <= Math.max(SMALL_COUNT, LEAST_VALUE_SHARE * areaOf(piece)));

const areAllCounts = ({ pieces }: Job): boolean => pieces.every((piece) => mostCopies(piece) <= SMALL_COUNT);

/** The column read as `max` is small throughout, and its copies come to about one sheet, which values would only by chance. */
export function countsFillSheet(job: Job): boolean {
  const sheets = totalArea(job) / areaOf(job.sheets[0]);
  return areAllCounts(job) && sheets >= ONE_SHEET.least && sheets <= ONE_SHEET.most;
}

/** The column read as `value` would be no column of counts. */
export const hasValues = (job: Job): boolean => areAreas(job, 'value') || isSurplus(job, ({ value = 0 }) => value);

const valuesExceedCounts = (job: Job): boolean => most(job, (piece) => (piece.value ?? 0) > mostCopies(piece));

export const hasValuesLast = (job: Job): boolean =>
  valuesExceedCounts(job) && job.pieces.some(({ value = 0 }) => value > SMALL_COUNT);

/** The column read as `max` is small throughout, and the other as counts would mostly be more than a sheet holds. */
export const valuesOverfillSheet = (job: Job): boolean =>
  areAllCounts(job) && most(job, (piece) => (piece.value ?? 0) * areaOf(piece) > areaOf(job.sheets[0]));

/** The column read as `value` would be no column of lengths. */
export function hasValuesFirst(job: Job): boolean {
  const side = Math.max(job.sheets[0].length ?? 0, job.sheets[0].width);
  return valuesExceedCounts(job) && (areAreas(job, 'value') || job.pieces.some(({ value = 0 }) => value > side));
}

/** Far more copies than anyone would offer for one sheet. */
export function isOrder(job: Job): boolean {
  const [sheet] = job.sheets;
  const held = ({ length, width }: Piece): number =>
    Math.floor((sheet.length ?? 0) / length) * Math.floor(sheet.width / width);
  const share = shareOf(job, (piece) => mostCopies(piece) > Math.max(1, held(piece)));
  return share >= ORDER.share && totalArea(job) >= ORDER.sheets * areaOf(sheet);
}

/** Each row is one piece: together they make up the sheet, or sizes repeat. */
export function isJigsaw(job: Job): boolean {
  const sizes = new Set(job.pieces.map(({ length, width }) => `${length} ${width}`));
  return totalArea(job) === areaOf(job.sheets[0]) || sizes.size < (1 - REPEATED_SHARE) * job.pieces.length;
}

function mostlyFits(job: Job): boolean {
  const sidesOf = ({ length, width }: { length: number | null; width: number }): number[] =>
    [length ?? Infinity, width].sort((a, b) => a - b);
  const [short, long] = sidesOf(job.sheets[0]);
  return shareOf(job, (piece) => sidesOf(piece)[0] <= short && sidesOf(piece)[1] <= long) >= 0.5;
}

/** Squares of every size, or areas beside the sizes, show that the first column is a length even though it counts up. */
function hasNumbersAsLengths(job: Job): boolean {
  const { pieces } = job;
  if (pieces.length < LONG_RUN || pieces[0].id !== undefined || areAreas(job, 'value')) return false;
  return countUp(pieces.map(({ length }) => length)) && pieces.some(({ length, width }) => length !== width);
}

/** An order, or a job with a sign of its own, may have counts of any size. */
export function hasValuesAsCounts(job: Job, takesAnyCount: boolean): boolean {
  const suspect = ({ max, value = 0 }: Piece): number => (max && max > value ? max : 0);
  return (job.pieces.length > 1 && areAreas(job, 'max')) || (!takesAnyCount && isSurplus(job, suspect));
}

/** Whether a reading seems to have taken another column for one of sizes. */
export const hasOddSizes = (job: Job): boolean => hasNumbersAsLengths(job) || !mostlyFits(job);

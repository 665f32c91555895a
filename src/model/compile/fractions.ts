/** Sizes such as 100/3, or millimetres over 25.4, have no end as decimals. Times their denominator, they do. */
import { type FiniteSheet, type Piece, trimOf } from '../job.js';
import { type Grid, gridOf } from './grid.js';

const LARGEST_DENOMINATOR = 999;
/** A product counts as a short decimal if it has this many digits, but for the noise of a 15-digit number. */
const SHORT_DIGITS = 10;
const NOISE = 1e-14;

const shortened = (number: number): number => Number(number.toPrecision(SHORT_DIGITS));
const isShort = (number: number): boolean =>
  Math.round(number * 1000) / 1000 === number || Math.abs(shortened(number) - number) <= NOISE * Math.abs(number);

function denominatorOf(numbers: number[]): number | undefined {
  const endless = numbers.filter((number) => !isShort(number));
  for (let denominator = 3; endless.length > 0 && denominator <= LARGEST_DENOMINATOR; denominator += 2) {
    if (endless.every((number) => isShort(number * denominator))) return denominator;
  }
  return undefined;
}

/** The sizes of one material, each passed through `change`. */
function resized(
  pieces: Piece[],
  sheets: FiniteSheet[],
  kerf: number,
  change: (size: number) => number,
): Parameters<typeof gridOf> {
  const sides = ({ length, width }: Piece | FiniteSheet): { length: number; width: number } => ({
    length: change(length),
    width: change(width),
  });
  const sheetOf = (sheet: FiniteSheet): FiniteSheet => ({
    ...sides(sheet),
    trim: Object.fromEntries(Object.entries(trimOf(sheet)).map(([side, size]) => [side, change(size)])),
    defects: sheet.defects?.map((defect) => ({ ...sides(defect), x: change(defect.x), y: change(defect.y) })),
  });
  return [pieces.map((piece) => ({ ...piece, ...sides(piece) })), sheets.map(sheetOf), change(kerf)];
}

/** The exact grid of sizes that are fractions with one small denominator, if they are. Its step is a fraction too. */
function fractionGridOf(pieces: Piece[], sheets: FiniteSheet[], kerf: number): Grid | undefined {
  const numbers: number[] = [];
  resized([], sheets, kerf, (size) => numbers.push(size));
  for (const { length, width } of pieces) numbers.push(length, width);
  const denominator = denominatorOf(numbers);
  if (denominator === undefined) return undefined;
  const whole = (size: number): number =>
    isShort(size * denominator) ? shortened(size * denominator) : size * denominator;
  const grid = gridOf(...resized(pieces, sheets, kerf, whole));
  if (!grid.exact) return undefined;
  for (const sheet of grid.sheets) sheet.origin = [sheet.origin[0] / denominator, sheet.origin[1] / denominator];
  return { ...grid, denominator, step: grid.step / denominator, kerf: grid.kerf / denominator };
}

/** That of fractions if the sizes have one, and else that of decimals. */
export const bestGridOf = (pieces: Piece[], sheets: FiniteSheet[], kerf: number): Grid =>
  fractionGridOf(pieces, sheets, kerf) ?? gridOf(pieces, sheets, kerf);

/** The kinds of number in research files, and the range of each. */
import { quote } from '../../../model/errors.js';
import { LIMITS } from '../../../model/limits.js';

type Range = [least: number, most: number, whole: boolean];

const SIZE: Range = [LIMITS.smallestSize, LIMITS.largestSize, false];
const AMOUNT: Range = [0, LIMITS.amount, false];
const COUNT: Range = [0, LIMITS.count, true];

const RANGES = {
  problems: [1, LIMITS.count, true],
  types: [1, LIMITS.pieceTypes, true],
  sheets: [1, LIMITS.sheetTypes, true],
  id: COUNT,
  length: SIZE,
  width: SIZE,
  // Where sizes are whole by definition, `1.250` has been through a spreadsheet, and is not 1.25.
  size: [1, LIMITS.largestSize, true],
  margin: [0, LIMITS.largestSize, true],
  value: AMOUNT,
  cost: AMOUNT,
  min: COUNT,
  max: COUNT,
  count: COUNT,
  demand: COUNT,
  most: COUNT,
  flag: [0, 1, true],
  unused: [-LIMITS.amount, LIMITS.amount, false],
} satisfies Record<string, Range>;

export type Field = keyof typeof RANGES;

export const isField = (name: string): name is Field => Object.hasOwn(RANGES, name);

/** Why the word is no such number, if it is not. */
export function faultOf(field: Field, word: string): string | undefined {
  const [least, most, whole] = RANGES[field];
  const number = /^-?[\d.]+(e[-+]?\d+)?$/i.test(word) ? Number(word) : NaN;
  if (number >= least && number <= most && (!whole || Number.isInteger(number))) return undefined;
  if (least < 0) return `must be a number, not ${quote(word)}`;
  const kind = whole ? `a whole number from ${least}` : `a number ${least > 0 ? 'above 0' : 'from 0'}`;
  return `must be ${kind} up to ${most}, not ${quote(word)}`;
}

/** The options that price layouts and allow spare copies. Each takes an amount, or a percentage. */
import { tidy } from '../../model/decimal.js';
import { costOf, type Job, mostCopies } from '../../model/job.js';
import { LIMITS } from '../../model/limits.js';
import { objectiveOf } from '../../model/objective.js';
import { refuseFlag } from './given.js';
import type { ReadOptions } from './reader.js';

/** A comma before three digits could mark thousands. */
const AMOUNT = /^\s*(\d+(?:\.\d+|,\d{1,2})?|\.\d+)\s*(%?)\s*$/;

function parse(job: Job, flag: string, given: number | string, form: string): { amount: number; isPercent: boolean } {
  const match = typeof given === 'number' ? undefined : AMOUNT.exec(String(given));
  const amount = typeof given === 'number' ? given : Number(match?.[1].replace(',', '.'));
  if (!(amount >= 0 && amount <= LIMITS.amount)) refuseFlag(flag, given, `must be ${form}`);
  if (amount > 0 && !objectiveOf(job).takesSetups) refuseFlag(flag, given, 'applies only to objective stock');
  return { amount, isPercent: match?.[2] === '%' };
}

function layoutCostOf(job: Job, given: number | string): number {
  const flag = '--layout-cost';
  const { amount, isPercent } = parse(
    job,
    flag,
    given,
    "a price of 0 or more, or a share of a sheet's, such as 25 or 50%",
  );
  if (isPercent) return tidy((amount * job.sheets.reduce((most, sheet) => Math.max(most, costOf(sheet)), 0)) / 100);
  if (amount > 0 && job.sheets.every(({ cost }) => cost === undefined)) {
    refuseFlag(flag, given, "the sheets have no price to weigh it against; give a share of a sheet's, such as 50%");
  }
  return amount;
}

function withSpare(job: Job, given: number | string): Job['pieces'] {
  const form = 'a number of copies or a share of them, such as 2 or 5%';
  const { amount, isPercent } = parse(job, '--spare', given, form);
  if (!isPercent && !Number.isInteger(amount)) refuseFlag('--spare', given, `must be ${form}`);
  return job.pieces.map((piece) => {
    const copies = mostCopies(piece);
    const spare = Math.min(LIMITS.count, isPercent ? Math.floor(tidy((amount * copies) / 100)) : amount);
    return (spare > 0 && copies > 0) || piece.spare ? { ...piece, spare } : piece;
  });
}

/** For a job that has its sheets and its objective. */
export function overrideSetups(job: Job, { layoutCost, spare, stackHeight }: ReadOptions): void {
  if (layoutCost !== undefined) job.layoutCost = layoutCostOf(job, layoutCost);
  if (spare !== undefined) job.pieces = withSpare(job, spare);
  if (stackHeight !== undefined) job.stackHeight = stackHeight;
}

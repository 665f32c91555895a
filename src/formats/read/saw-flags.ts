/** The options that set a job's saw rules. */
import type { Job, Saw } from '../../model/job.js';
import { LIMITS } from '../../model/limits.js';
import { flagOf, listOf, refuseFlag, refuseFreeCuts } from './given.js';
import type { ReadOptions } from './reader.js';

export const SAW_OPTIONS = ['minStrip', 'maxStrip', 'minWaste', 'throughDefects', 'trimming'] as const;

/** Reads the length that a flag gives, in the job's unit. */
type LengthReader = (flag: string, given: number | string) => number;

/** The widths by stage, with those replaced that the flags name. */
function stripsOf(known: Saw['minStrip'], flag: string, given: string[], lengthOf: LengthReader): Saw['minStrip'] {
  const widths = [...(known ?? [])];
  for (const text of given) {
    const [, stage, width] = /^\s*([1-9]\d*)\s*=(.+)$/.exec(String(text)) ?? [];
    if (!stage || Number(stage) > LIMITS.ruledStages) {
      refuseFlag(flag, text, `must be STAGE=WIDTH, such as 1=100, with a stage from 1 to ${LIMITS.ruledStages}`);
    }
    widths[Number(stage) - 1] = lengthOf(flag, width);
  }
  return Array.from(widths, (width) => width ?? null);
}

export function overrideSaw(job: Job, options: ReadOptions, lengthOf: LengthReader): void {
  const first = SAW_OPTIONS.find((option) => options[option] !== undefined);
  if (!first) return;
  if (job.cuts !== 'guillotine') refuseFreeCuts(first);
  const saw = (job.saw = { ...job.saw });
  for (const option of ['minStrip', 'maxStrip'] as const) {
    const given = options[option];
    if (given !== undefined) saw[option] = stripsOf(saw[option], flagOf(option), listOf(given), lengthOf);
  }
  if (options.minWaste !== undefined) saw.minWaste = lengthOf('--min-waste', options.minWaste);
  if (options.throughDefects !== undefined) saw.throughDefects = options.throughDefects;
  if (options.trimming !== undefined) saw.trimming = options.trimming;
}

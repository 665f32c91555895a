/** What research files leave unsaid. */
import { isRoll, type Job, type Piece } from '../../../model/job.js';
import { type ObjectiveName, objectiveOf } from '../../../model/objective.js';
import { withoutBlanks } from '../blanks.js';
import { askedObjective, listOf } from '../given.js';
import type { ReadOptions } from '../reader.js';

/** Tells the terms that neither the file nor a flag has stated. */
export function noteConventions(
  job: Job,
  options: ReadOptions,
  reading: string,
  stated: { objective?: boolean; cuts?: boolean; rotate?: boolean } = {},
): void {
  const assumed = [
    !stated.objective && askedObjective(options) === undefined && `${objectiveOf(job).aim} (--objective)`,
    !stated.cuts && options.cuts === undefined && `${job.cuts ?? 'free'} cuts (--cuts)`,
    !stated.rotate &&
      options.rotate === undefined &&
      (job.rotate ? 'pieces may turn (--no-rotate)' : 'no piece may turn (--rotate)'),
  ].filter(Boolean);
  options.onNote?.(`read as ${reading}${assumed.length > 0 ? `; by convention ${assumed.join(', ')}` : ''}`);
}

/**
 * Fits a job to the objective in force. Sheets that the file does not count are unlimited where they are paid for. Under
 * `length`, the literature takes a lone sheet's first side as the width of a roll, and so each piece's first side too.
 */
function fitted(given: Job, options: ReadOptions): Job {
  const job = withoutBlanks({ ...given, objective: askedObjective(options) ?? given.objective });
  const { paysForSheets, paysByLength } = objectiveOf(job);
  const [{ length, count }, other] = job.sheets;
  if (!paysForSheets || length === null) return job;
  const makesRoll =
    paysByLength && !other && count === undefined && [options.sheet, options.sheets].flatMap(listOf).length === 0;
  if (!makesRoll) return { ...job, sheets: job.sheets.map((sheet) => ({ count: null, ...sheet })) };
  const pieces = job.pieces.map((piece) => ({ ...piece, length: piece.width, width: piece.length }));
  return { ...job, sheets: [{ length: null, width: length, cost: 1 }], pieces };
}

export function underObjective(given: Job[], options: ReadOptions): Job[] {
  const jobs = given.map((job) => fitted(job, options));
  const isTurned = isRoll(jobs[0].sheets[0]) && !isRoll(given[0].sheets[0]);
  if (isTurned) options.onNote?.("the file's lengths lie across the roll, and its widths along it");
  return jobs;
}

/** Of the collections that serve every objective with one layout. */
export interface Demands {
  demand: number;
  /** Absent or 0 where the demand is all that there is. */
  most?: number | null;
}

/** Where every copy is owed, the demands are what is owed, unless the file has none. */
export function copiesOf(rows: Demands[], objective?: ObjectiveName): Pick<Piece, 'min' | 'max'>[] {
  const cutsDemands = objectiveOf({ objective }).owesEveryCopy && rows.some(({ demand }) => demand > 0);
  return rows.map(({ demand, most }) =>
    cutsDemands || !most ? { max: demand } : { ...(demand > 0 && { min: demand }), max: most },
  );
}

/** What layouts add up to, in the summary and in the documents. */
import type { Job } from '../../../model/job.js';
import { sumOf } from '../../../model/lists.js';
import { type Layout, usedPartOf } from '../../../model/plan.js';
import { formatPercent } from './names.js';

const areaOf = ({ length, width }: { length: number; width: number }): number => length * width;

/** The share of the sheets' whole area that becomes pieces. */
export function yieldOf(job: Job, layouts: Layout[], places = 1): string {
  const pieces = layouts.map(({ repeat, placements }) => {
    return repeat * sumOf(placements.map(({ piece }) => areaOf(job.pieces[piece])));
  });
  const sheets = layouts.map((layout) => layout.repeat * areaOf(usedPartOf(job, layout)));
  return formatPercent((100 * sumOf(pieces)) / (sumOf(sheets) || 1), places);
}

export const cutLengthOf = (layouts: Layout[]): number =>
  sumOf(layouts.map(({ repeat, cuts = [] }) => repeat * sumOf(cuts.map(({ from, to }) => to - from))));

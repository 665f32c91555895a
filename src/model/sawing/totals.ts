/** How much sawing a plan takes. */
import type { Job } from '../job.js';
import type { Layout } from '../plan.js';
import { panelsThatPart } from '../verify/cuts.js';
import { panelsOf } from './panels.js';

/** How often the saw runs through a layout's cuts: once for each stack of sheets. */
export const cyclesOf = ({ stackHeight = 1 }: Job, layouts: readonly Layout[]): number =>
  layouts.reduce((sum, { repeat }) => sum + Math.ceil(repeat / stackHeight), 0);

function stagesOfLayout(job: Job, layout: Layout): number {
  const { cuts = [] } = layout;
  const { panels, homes } = panelsOf(job, layout);
  const found = homes.filter((home) => home !== undefined);
  return [...panelsThatPart(panels, found)].reduce((most, { cut }) => Math.max(most, cuts[cut!].stage), 1);
}

/** The last stage that parts two pieces in any layout. It is 1 where each piece has a sheet to itself. */
export function stagesOf(job: Job, layouts: readonly Layout[]): number {
  const last = layouts.reduce(
    (most, layout) =>
      layout.cuts?.some(({ stage }) => stage > most) ? Math.max(most, stagesOfLayout(job, layout)) : most,
    1,
  );
  // The one trimming cut that saw rules may allow can part two pieces, and is no stage.
  return Math.min(last, job.stages ?? Infinity);
}

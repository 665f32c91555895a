/** The panels that a layout's listed cuts leave, and where its pieces end up. */
import type { Job } from '../job.js';
import { footprint, type Layout, sheetOf } from '../plan.js';
import { boxOf, sawingToleranceOf } from '../verify/boxes.js';
import { finalPanels } from '../verify/cuts.js';
import { type Panel, type Replay, replayCuts } from '../verify/replay.js';

/** `homes` has, by placement, the uncut panel that holds all of it, if one does. */
export function panelsOf(job: Job, layout: Layout): Replay & { homes: (Panel | undefined)[] } {
  const sheet = sheetOf(job, layout);
  const { panels, sawn } = replayCuts(sheet, job.kerf ?? 0, layout.cuts ?? []);
  const boxes = layout.placements.map((placement) => boxOf(footprint(job, placement)));
  return { panels, sawn, homes: finalPanels(panels, boxes, sawingToleranceOf(sheet)) };
}

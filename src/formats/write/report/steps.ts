/** A layout's cuts as a saw's operator makes them: which panel to take, where to set the fence, what comes free. */
import { tidy } from '../../../model/decimal.js';
import type { Job, Rectangle } from '../../../model/job.js';
import { type Cut, type Layout, sheetOf } from '../../../model/plan.js';
import { panelsOf } from '../../../model/sawing/panels.js';
import { sawingToleranceOf } from '../../../model/verify/boxes.js';
import { axisOf } from '../../../model/verify/replay.js';
import type { DrawnPlacement } from './alike.js';

export interface Step extends Cut {
  panel: Rectangle;
  /** From the panel's left or lower edge to the blade. Zero if the blade only shaves that edge. */
  fence: number;
  /** The pieces that need no further cut after this one. */
  frees: DrawnPlacement[];
}

export function stepsOf(job: Job, layout: Layout): Step[] {
  const { cuts = [], placements } = layout;
  const tolerance = sawingToleranceOf(sheetOf(job, layout));
  const { sawn, homes } = panelsOf(job, layout);
  const steps = sawn.map(({ low, high }, index): Step => {
    const cut = cuts[index];
    const fence = cut.position - low[axisOf(cut)];
    const panel = { x: tidy(low[0]), y: tidy(low[1]), length: high[0] - low[0], width: high[1] - low[1] };
    // Spreading the cut would make each step several times as large and as slow.
    const { stage, direction, position, from, to } = cut;
    return { stage, direction, position, from, to, panel, fence: fence > tolerance ? fence : 0, frees: [] };
  });
  for (const [index, home] of homes.entries()) {
    const last = home?.parent?.cut;
    if (last !== undefined) steps[last].frees.push(placements[index]);
  }
  return steps;
}

/** Chooses a few layouts of a plan to solve again. */
import type { Random } from '../../../../native-layout/random.js';
import { fillOf } from '../../../geometry/layout-list.js';
import type { Migrant } from '../../../model/migrant.js';
import { objectiveOf } from '../../../model/objective.js';
import type { Problem } from '../../../model/problem.js';
import { withRepeats } from '../../../search/part.js';

const MOST_LAYOUTS = 6;

/** The layouts that stay: before the window and after it. */
export type Ends = [before: Migrant, after: Migrant];

/** Grows as the waste gathers on few sheets, which is the way to saving one. */
export const unevennessOf = (problem: Problem, plan: Migrant): number =>
  plan.repeat.reduce((sum, repeat, layout) => {
    const fill = fillOf(problem, plan, layout);
    return sum + repeat * fill * fill;
  }, 0);

/**
 * Where only the last sheet's length can be saved, the window is the plan's end. Else it holds the emptiest layout more
 * often than not: with its neighbours if there are stacks, or else with any others.
 */
export function chooseWindow(problem: Problem, plan: Migrant, random: Random): Ends {
  const count = plan.sheet.length;
  const { paysByLength } = objectiveOf(problem);
  const size = Math.min(count, 2 + random.below(MOST_LAYOUTS - 1) - Number(random.below(MOST_LAYOUTS) === 0));
  const fills = Array.from(plan.sheet, (_, layout) => fillOf(problem, plan, layout));
  const emptiest = fills.reduce((least, fill, layout) => (fill < fills[least] ? layout : least), 0);
  const seed = random.below(4) > 0 ? emptiest : random.below(count);
  if (!paysByLength && problem.saw!.stacks.length === 0) {
    const taken = new Float64Array(count);
    for (let each = 0; each < size; each++) taken[each === 0 ? seed : random.below(count)]++;
    return [withRepeats(plan, (layout) => plan.repeat[layout] - taken[layout]), withRepeats(plan, () => 0)];
  }
  const first = Math.max(0, Math.min(count - size, paysByLength ? count : seed - random.below(size)));
  const last = first + size - 1;
  // Of a layout that repeats at an end of the window, one sheet is enough.
  const before = (layout: number): number => (layout > first ? 0 : plan.repeat[layout] - Number(layout === first));
  const after = (layout: number): number =>
    layout < last || layout === first || paysByLength ? 0 : plan.repeat[layout] - Number(layout === last);
  return [withRepeats(plan, before), withRepeats(plan, after)];
}

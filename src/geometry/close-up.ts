/**
 * The last touch to a guillotine layout. Within each panel the strips close up towards the origin, the longest first,
 * so that equal strips lie side by side and the waste is one staircase at the end. No piece moves outwards of the
 * layout's box, and no stage is added.
 */
import { FEWEST_STAGES, mayCutFirst } from '../model/cut-rules.js';
import { cutTreeFrom, depthWithin, SHEET_DEPTH } from '../model/cut-tree.js';
import { copyLayout, Draft, fingerprint, type Migrant } from '../model/migrant.js';
import type { Problem } from '../model/problem.js';
import { stagingOf, stripsBeyond } from './neatness.js';
import { type StripTree, stripTreeOf } from './strip-tree.js';

/** Closing up may open a cut of an earlier stage, and with it further gaps. */
const MOST_PASSES = 4;
/** Trees are walked by recursion. */
const MOST_STAGES = 64;
/** A share of the sheet. */
const LARGE_OFFCUT = 0.1;

function sortStrips({ axis, strips }: StripTree): void {
  strips.sort((a, b) => b.size[axis ^ 1] - a.size[axis ^ 1] || b.size[axis] - a.size[axis]);
  for (const strip of strips) sortStrips(strip);
}

function place(draft: Draft, layout: Migrant, tree: StripTree, corner: number[], outerDepth: number): void {
  const { first, axis, strips } = tree;
  if (strips.length === 0) return void draft.place(layout.piece[first], corner[0], corner[1], layout.rotated[first]);
  const depth = depthWithin(outerDepth, axis);
  const at = [...corner];
  strips.forEach((strip, index) => {
    place(index > 0 ? draft.cut(depth) : draft, layout, strip, at, depth);
    at[axis] += strip.size[axis];
  });
}

function closedOnce(problem: Problem, layout: Migrant, sorts: boolean): Migrant {
  const draft = new Draft().open(layout.sheet[0], layout.repeat[0]);
  const tree = stripTreeOf(problem, layout, 0, layout.piece.length);
  if (sorts) sortStrips(tree);
  place(draft, layout, tree, [0, 0], SHEET_DEPTH);
  return draft.finish();
}

/**
 * The saw may begin on either axis that takes no more stages, so the strips of both are closed up. A large offcut
 * settles where it begins.
 */
function closed(problem: Problem, given: Migrant): Migrant {
  const { axis: first = 1 } = stagingOf(problem, given, 0);
  const { length, width } = problem.sheets[given.sheet[0]];
  const isSettled = stripsBeyond(problem, given, 0)[first] > LARGE_OFFCUT * length * width;
  const allowed = [1, 0].filter((axis) => mayCutFirst(problem.cutRules, axis));
  const axes = isSettled && allowed.length > 1 ? [first] : allowed;
  const stagesOf = (each: Migrant): number => stagingOf(problem, each, 0).stages;
  let layout = closedOnce(problem, given, true);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const before = fingerprint(layout);
    for (const axis of axes) {
      const tree = cutTreeFrom(problem, layout, axis);
      const isAsEasy = tree && stagesOf(tree) <= Math.max(FEWEST_STAGES, stagesOf(layout));
      if (isAsEasy) layout = closedOnce(problem, tree, pass === 0);
    }
    if (fingerprint(layout) === before) break;
  }
  return layout;
}

/** Takes a plan with its cut trees. Layouts among defects stay as they are. */
export function closeUp(problem: Problem, plan: Migrant): Migrant {
  const draft = new Draft();
  plan.repeat.forEach((repeat, index) => {
    const own = new Draft();
    copyLayout(own, plan, index, repeat);
    const layout = own.finish();
    const { stages } = stagingOf(problem, plan, index);
    const hasTree = stages > 0 || layout.piece.length === 1;
    const mayMove = hasTree && stages <= MOST_STAGES && problem.sheets[plan.sheet[index]].defects.length === 0;
    copyLayout(draft, mayMove ? closed(problem, layout) : layout, 0, repeat);
  });
  return draft.finish();
}

/** Frees some neighbouring subtrees of a guillotine layout. All else closes up, so that their panel has all the slack. */
import type { Random } from '../../../../native-layout/random.js';
import { type StripTree, stripTreeOf } from '../../../geometry/strip-tree.js';
import { mayCutFirst } from '../../../model/cut-rules.js';
import { Draft, type Migrant } from '../../../model/migrant.js';
import type { Problem } from '../../../model/problem.js';
import type { Opening } from './opening.js';

function lay(draft: Draft, plan: Migrant, { first, axis, strips }: StripTree, corner: number[]): void {
  if (strips.length === 0) draft.place(plan.piece[first], corner[0], corner[1], plan.rotated[first]);
  const at = [...corner];
  for (const strip of strips) {
    lay(draft, plan, strip, at);
    at[axis] += strip.size[axis];
  }
}

/** Frees about so many copies of a layout that has its cut tree. */
export function openPanel(problem: Problem, plan: Migrant, layout: number, copies: number, random: Random): Opening {
  const sheet = plan.sheet[layout];
  const kept = new Draft().open(sheet);
  const [corner, size] = [
    [0, 0],
    [problem.sheets[sheet].length, problem.sheets[sheet].width],
  ];
  let { cutRules } = problem;
  let node = stripTreeOf(problem, plan, plan.start[layout], plan.start[layout + 1]);
  while (node.copies > copies) {
    const { axis, strips } = node;
    const order = Int32Array.from(strips.keys());
    random.shuffle(order);
    let [count, freed] = [1, strips[order[0]].copies];
    while (count < strips.length - 1 && freed + strips[order[count]].copies / 2 <= copies)
      freed += strips[order[count++]].copies;
    for (const index of order.subarray(count)) {
      lay(kept, plan, strips[index], corner);
      corner[axis] += strips[index].size[axis];
      size[axis] -= strips[index].size[axis];
    }
    if (cutRules.stages < Infinity) {
      const stages = cutRules.stages - Number(!mayCutFirst(cutRules, axis));
      cutRules = { ...cutRules, stages, firstCut: axis === 0 ? 'across' : 'along' };
    }
    // A lone strip that is not much too large is freed whole, since its cuts can then change at every stage.
    if (count > 1 || freed <= 2 * copies) break;
    node = strips[order[0]];
  }
  const frame = { left: corner[0], bottom: corner[1], length: size[0], width: size[1], mirror: 0 };
  return { kept: kept.finish(), frame, cutRules };
}

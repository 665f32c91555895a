/** The best plan that the island knows, from which most dives start. */
import type { Arena } from '../../../../native-layout/arena.js';
import type { Random } from '../../../../native-layout/random.js';
import { fillOf, type LayoutList, type Layouts, sumOver } from '../../../geometry/layout-list.js';
import { sumOf } from '../../../model/lists.js';
import type { Problem } from '../../../model/problem.js';
import { carvePlan, type Residual } from './residual.js';

const LEAST_FREED = 2;
/** A layout's chance to be freed follows its loss plus this share of the mean loss. */
const BASE_WEIGHT = 0.5;
/** Among plans of equal cost, one whose emptiest sheet is fuller by no more than this share is accepted too. */
const DRIFT = 0.01;

export class Incumbent {
  readonly plan: LayoutList;
  /** `leastFill` is the share of the emptiest sheet that pieces cover: the less, the sooner that sheet is saved. */
  private readonly state: Record<'cost' | 'leastFill', number>;

  constructor(
    arena: Arena,
    private readonly problem: Problem,
  ) {
    this.plan = carvePlan(arena, problem);
    this.state = arena.record('cost', 'leastFill');
  }

  get cost(): number {
    return this.plan.count > 0 ? this.state.cost : Infinity;
  }

  /** Takes the first `count` layouts, which meet the order, if they are no worse. */
  consider(layouts: Layouts, count: number): void {
    const { sheets } = this.problem;
    const { plan } = this;
    if (count > plan.sheet.length || layouts.start[count] > plan.piece.length) return;
    let cost = 0;
    let leastFill = 1;
    for (let layout = 0; layout < count; layout++) {
      cost += layouts.repeat[layout] * sheets[layouts.sheet[layout]].cost;
      leastFill = Math.min(leastFill, fillOf(this.problem, layouts, layout));
    }
    if (cost > this.cost || (cost === this.cost && leastFill > this.state.leastFill + DRIFT)) return;
    plan.truncate(0);
    for (let layout = 0; layout < count; layout++) plan.append(layouts, layout);
    Object.assign(this.state, { cost, leastFill });
  }

  /** Fixes all but up to `mostFreed` sheets. The less a layout is worth at the prices, the likelier it is freed. */
  keepMost(residual: Residual, prices: Float64Array, mostFreed: number, random: Random): void {
    const { plan } = this;
    const kept = plan.repeat.slice(0, plan.count);
    const losses = kept.map((_, layout) =>
      Math.max(0, this.problem.sheets[plan.sheet[layout]].cost - sumOver(plan, layout, (piece) => prices[piece])),
    );
    const mean = sumOf(losses) / plan.count || 1;
    const weights = losses.map((loss) => loss + BASE_WEIGHT * mean);
    for (let freed = LEAST_FREED + random.below(mostFreed - LEAST_FREED + 1); freed > 0; freed--) {
      let draw = random.fraction() * sumOf(weights);
      const layout = weights.findIndex((weight) => (draw -= weight) < 0);
      if (layout >= 0 && --kept[layout] === 0) weights[layout] = 0;
    }
    kept.forEach((repeat, layout) => residual.cut(plan, layout, repeat));
  }
}

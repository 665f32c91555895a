/** The plans that rounds start from, and their crossover. */
import { fillOf } from '../../geometry/layout-list.js';
import { copyLayout, Draft, type Migrant, mostMigrantBytes } from '../../model/migrant.js';
import type { Score } from '../../model/score.js';
import type { Island } from '../island.js';
import { Plans } from '../population.js';
import { scoreOf } from '../score.js';

const MEMBERS = 4;
/** Sheets whose shares of waste differ by less than this may be inherited in either order. */
const FILL_NOISE = 0.02;

/** The last few plans that rounds ended with or other islands sent, and the best plan of all. */
export class Parents {
  /** They are ranked by when they came, so the oldest makes way. */
  private readonly members: Plans;
  private readonly incumbent: Plans;
  private readonly state: Record<'added', number>;

  constructor(private readonly island: Island) {
    const { arena, problem } = island;
    [this.members, this.incumbent] = [MEMBERS, 1].map((count) => new Plans(arena, count, mostMigrantBytes(problem)));
    this.state = arena.record('added');
  }

  get best(): Score {
    return this.incumbent.bestScore;
  }

  bestPlan(): Migrant {
    return this.incumbent.plan(0);
  }

  /** Makes a plan the best if it is better. */
  challenge(plan: Migrant): boolean {
    return this.incumbent.improve(plan, scoreOf(this.island.problem, plan));
  }

  add(plan: Migrant): void {
    this.members.admit(plan, { shortfall: 0, gain: ++this.state.added, neatness: 0 });
  }

  forgetMembers(): void {
    this.members.ranking.clear();
  }

  /** The fullest sheets of the newest member and of another, as far as their pieces and sheets do not clash. */
  child(): Migrant | undefined {
    const [newest, ...others] = this.members.bestFirst();
    if (!newest) return undefined;
    const { problem, random } = this.island;
    const candidates = [newest, others[random.below(others.length)] ?? newest].flatMap((plan) =>
      Array.from(plan.sheet, (_, layout) => ({
        plan,
        layout,
        fill: fillOf(problem, plan, layout) + FILL_NOISE * random.fraction(),
      })),
    );
    const copies = problem.pieces.max.slice();
    const sheets = problem.sheets.map(({ count }) => count);
    const draft = new Draft();
    for (const { plan, layout } of candidates.sort((a, b) => b.fill - a.fill)) {
      const pieces = plan.piece.subarray(plan.start[layout], plan.start[layout + 1]);
      let repeat = 0;
      while (repeat < Math.min(plan.repeat[layout], sheets[plan.sheet[layout]]) && take(copies, pieces)) repeat++;
      sheets[plan.sheet[layout]] -= repeat;
      copyLayout(draft, plan, layout, repeat);
    }
    return draft.finish();
  }
}

/** Takes one copy for each entry of `pieces`, if all are left. */
function take(copies: Float64Array, pieces: Int32Array): boolean {
  for (const piece of pieces) copies[piece]--;
  if (pieces.every((piece) => copies[piece] >= 0)) return true;
  for (const piece of pieces) copies[piece]++;
  return false;
}

/**
 * Keeps what it can of an earlier plan. It holds the earlier layouts fixed, and has another search cut what they leave
 * of the order. If that costs more than the best plan, it frees the emptiest of them: one sheet, then two, then ever
 * more, until it matches that cost. Further passes try again to free fewer, with more work.
 *
 * It runs only on a changed order. It proves nothing.
 */
import { firstBound } from '../../../bounds/index.js';
import { fillOf } from '../../../geometry/layout-list.js';
import { power } from '../../../model/arithmetic.js';
import { joined, type Migrant, viewMigrant } from '../../../model/migrant.js';
import { gainOf, measure } from '../../../model/score.js';
import { type Island, type Search, STEP_TICKS, type Ticks } from '../../../search/island.js';
import { withRepeats } from '../../../search/part.js';
import { refusalOf } from '../../../search/scope.js';
import { type Call, Subsearch } from '../../../search/subsearch.js';
import type { Method } from '../../method.js';
import { remainderOf } from './remainder.js';

/** The work of a call in the first pass. Each further pass doubles it. */
const BUDGET = { least: 3_000_000, perCopy: 300_000, most: 100_000_000 };
/** It rests after so many passes, until a cheaper plan is found. */
const MOST_PASSES = 7;
const FREED_GROWTH = 1.5;
/** From the second pass on, sheets whose shares of waste differ by less than this may be freed in either order. */
const FILL_NOISE = 0.1;
/** Making a remainder and its bound. */
const TICKS = { call: 1_000_000, placement: 200 };

class KeepSearch implements Search {
  private readonly earlier: Migrant;
  private readonly subsearch: Subsearch;
  /** By earlier layout: the sheets that this call holds fixed. */
  private readonly fixed: Float64Array;
  /** `target` is the gain that the passes are after, and `enough` the fewest sheets that it has freed to reach it. */
  private readonly state: Record<'target' | 'enough' | 'pass' | 'freed' | 'solver' | 'floor' | 'isOpen', number>;

  constructor(
    private readonly island: Island,
    private readonly solvers: readonly Method[],
  ) {
    const { arena, problem, random, allowance } = island;
    this.earlier = problem.kept ? viewMigrant(problem.kept) : joined();
    this.fixed = arena.float64(this.earlier.sheet.length);
    this.state = arena.record('target', 'enough', 'pass', 'freed', 'solver', 'floor', 'isOpen');
    this.subsearch = new Subsearch(arena, random, allowance, () => this.call());
  }

  start(): void {
    Object.assign(this.state, { target: -Infinity, enough: Infinity, pass: -1 });
  }

  /** It takes no plans, but is to go on after a proof, as the methods that do. */
  adopt(): boolean {
    return false;
  }

  step(): Ticks {
    const { island, state, subsearch } = this;
    const overhead = TICKS.call + TICKS.placement * (this.earlier.piece.length + island.problem.pieces.count);
    if (state.isOpen) {
      const ticks = subsearch.step();
      if (!subsearch.isOver) return ticks;
      const { plan } = subsearch;
      const gain = plan ? gainOf(measure(this.call().problem, plan)) : -Infinity;
      island.evaluated(1);
      this.endCall(gain > state.floor ? plan : undefined);
      return ticks + overhead;
    }
    if (island.best() > state.target) {
      Object.assign(state, { target: island.best(), enough: Infinity, pass: 0, freed: 0 });
    }
    if (state.pass < MOST_PASSES) this.beginCall();
    else if (island.best() >= island.bound()) island.finish();
    return state.pass < MOST_PASSES ? overhead : STEP_TICKS;
  }

  private fixedPlan(): Migrant {
    return withRepeats(this.earlier, (layout) => this.fixed[layout]);
  }

  private call(): Call {
    const { island, state } = this;
    const { problem } = remainderOf(island.problem, this.fixedPlan())!;
    const first = Math.min(BUDGET.most, BUDGET.least + BUDGET.perCopy * problem.totalCopies);
    const budget = first * power(2, Math.max(0, state.pass));
    const { floor } = state;
    // Any plan above the floor ends the call.
    const ceiling = floor > -Infinity ? floor + 1 : Infinity;
    return { solver: this.solvers[state.solver], problem, budget, allowance: island.allowance / 2, floor, ceiling };
  }

  private free(): void {
    const { earlier, fixed, state } = this;
    const { problem, random } = this.island;
    const noise = (): number => (state.pass > 0 ? FILL_NOISE * random.fraction() : 0);
    const fills = Array.from(earlier.sheet, (_, layout) => fillOf(problem, earlier, layout) + noise());
    let left = state.freed;
    for (const layout of [...fills.keys()].sort((a, b) => fills[a] - fills[b])) {
      fixed[layout] = Math.max(0, earlier.repeat[layout] - left);
      left -= earlier.repeat[layout] - fixed[layout];
    }
  }

  private beginCall(): void {
    const { island, state, solvers } = this;
    this.free();
    const fixed = this.fixedPlan();
    const problem = remainderOf(island.problem, fixed)?.problem;
    // With no more sheets fixed than before, only a cheaper plan is news.
    state.floor = state.target - measure(island.problem, fixed).gain - Number(state.freed < state.enough);
    if (!problem || firstBound(problem) <= state.floor) return this.endCall();
    if (problem.pieces.count === 0) return this.endCall(joined());
    const takes = (solver: Method): boolean => refusalOf(solver, problem) === undefined;
    const shares = solvers.map((solver, index) => (index > 0 && takes(solver) ? solver.share(problem) : 0));
    state.solver = state.pass < 0 ? 0 : shares.lastIndexOf(Math.max(...shares));
    if (shares[state.solver] === 0) state.solver = 0;
    state.isOpen = Number(this.subsearch.begin());
    if (!state.isOpen) this.endCall();
  }

  /** `plan` is of the remainder, and above the floor. */
  private endCall(plan?: Migrant): void {
    const { island, state } = this;
    const isLast = state.freed >= state.enough || this.fixed.every((repeat) => repeat === 0);
    state.isOpen = 0;
    if (plan) {
      const fixed = this.fixedPlan();
      const whole = joined(fixed, remainderOf(island.problem, fixed)!.widen(plan));
      island.offer(whole);
      Object.assign(state, {
        target: gainOf(measure(island.problem, whole)),
        enough: state.freed,
        pass: Math.max(0, state.pass),
      });
    } else if (isLast || state.pass < 0) Object.assign(state, { pass: state.pass + 1, freed: 0 });
    else state.freed = Math.min(state.enough, Math.max(state.freed + 1, Math.floor(FREED_GROWTH * state.freed)));
  }
}

/** The first solver takes every order, and gives the first plan. Of the others, the one with the largest share runs. */
export const keepBy = (solvers: readonly Method[]): Method => ({
  name: 'keep',
  stateVersion: 1,
  randomised: false,
  objectives: ['stock'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies', 'setups'],
  limits: { pieceTypes: 20_000, sheetTypes: 500 },
  share: ({ kept }) => (kept ? 1 : 0),
  attach: (island) => new KeepSearch(island, solvers),
});

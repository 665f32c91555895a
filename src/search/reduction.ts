/** An island within an island, on which a solver works at a problem that stands in for the real one. */
import type { Migrant } from '../model/migrant.js';
import type { Problem } from '../model/problem.js';
import { gainOf, measure } from '../model/score.js';
import type { Island, Search, Solver } from './island.js';
import { defaultsOf } from './settings.js';

/** By default the solver has its default settings, and what it proves or finishes stays within the reduction. */
interface Reduction extends Partial<Pick<Island, 'settings' | 'prove' | 'finish'>> {
  solver: Solver;
  problem: Problem;
  /** No plan of that problem has more gain. It is asked once, at the start. */
  ceiling(): number;
  /** Takes every plan that the solver offers. */
  offer(plan: Migrant): void;
}

/** Unlike a `Subsearch`, it lasts as long as its island, and has all its lanes. It adopts plans of its own problem. */
export function attachReduction(outer: Island, reduction: Reduction): Search & { isOver(): boolean } {
  const { arena, allowance, random, rank, lanes } = outer;
  const { solver, problem } = reduction;
  const state = arena.record('best', 'bound');
  const note = (plan: Migrant): void => void (state.best = Math.max(state.best, gainOf(measure(problem, plan))));
  const search = solver.attach({
    problem,
    arena,
    allowance,
    random,
    rank,
    lanes,
    settings: reduction.settings ?? defaultsOf(solver),
    fork: (lane, record, count) => outer.fork(lane, record, count),
    widen: (width) => outer.widen(width),
    evaluated: (count) => outer.evaluated(count),
    best: () => state.best,
    bound: () => state.bound,
    wants: (gain) => gain > state.best,
    finish: reduction.finish ?? (() => void (state.bound = -Infinity)),
    prove(bound) {
      if (Math.floor(bound) >= state.bound) return;
      state.bound = Math.floor(bound);
      reduction.prove?.(state.bound);
    },
    offer(plan) {
      note(plan);
      reduction.offer(plan);
    },
  });
  return {
    start() {
      Object.assign(state, { best: -Infinity, bound: reduction.ceiling() });
      search.start();
    },
    step: () => search.step(),
    restart: search.restart?.bind(search),
    adopt:
      search.adopt &&
      ((plan) => {
        note(plan);
        return search.adopt!(plan);
      }),
    isOver: () => state.best >= state.bound,
  };
}

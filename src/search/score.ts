import { neatness } from '../geometry/neatness.js';
import type { Migrant } from '../model/migrant.js';
import type { Problem } from '../model/problem.js';
import { measure, type Score } from '../model/score.js';
import type { Island } from './island.js';

export function scoreOf(problem: Problem, migrant: Migrant): Score {
  return { ...measure(problem, migrant), neatness: neatness(problem, migrant) };
}

/** Offers a plan that the island wants, or one that owes copies while there is no other. */
export function offerIfWanted(island: Island, plan: Migrant): void {
  const { shortfall, gain } = measure(island.problem, plan);
  if (shortfall === 0 ? island.wants(gain) : island.best() === -Infinity) island.offer(plan);
}

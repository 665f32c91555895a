/** How the plans of a problem compare. */
import { costByLength } from './length.js';
import { copiesCut, type Migrant } from './migrant.js';
import { objectiveOf } from './objective.js';
import { areaOf, type Problem } from './problem.js';

export interface Score {
  /** The area of the copies still owed. A plan meets the job when it is 0. */
  shortfall: number;
  /** The objective's result, signed so that more is better. */
  gain: number;
  /** Decides between plans of equal gain. */
  neatness: number;
}

export const NO_SCORE: Score = { shortfall: Infinity, gain: -Infinity, neatness: -Infinity };

export function measure(problem: Problem, migrant: Migrant): Omit<Score, 'neatness'> {
  const { pieces, sheets } = problem;
  const copies = copiesCut(migrant, pieces.count);
  let shortfall = 0;
  let value = 0;
  for (let piece = 0; piece < pieces.count; piece++) {
    shortfall += Math.max(0, pieces.min[piece] - copies[piece]) * areaOf(pieces, piece);
    value += copies[piece] * pieces.value[piece];
  }
  const objective = objectiveOf(problem);
  const layoutCost = problem.setups?.layoutCost ?? 0;
  const cost = objective.paysByLength
    ? costByLength(problem, migrant)
    : migrant.repeat.reduce((sum, repeat, i) => sum + repeat * sheets[migrant.sheet[i]].cost + layoutCost, 0);
  return { shortfall, gain: objective.gainOf({ value, cost }) };
}

export function isBetter(a: Score, b: Score): boolean {
  if (a.shortfall !== b.shortfall) return a.shortfall < b.shortfall;
  return a.gain !== b.gain ? a.gain > b.gain : a.neatness > b.neatness;
}

/** The gain of a plan that meets the job, else -Infinity. */
export const gainOf = ({ shortfall, gain }: Omit<Score, 'neatness'>): number => (shortfall === 0 ? gain : -Infinity);

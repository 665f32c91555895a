/** Which of two plans with equal gain a person would rather cut. `docs/plans.md` states the order. */
import { FEWEST_STAGES, mayCutFirst } from '../model/cut-rules.js';
import { sumOf } from '../model/lists.js';
import type { Migrant } from '../model/migrant.js';
import { objectiveOf } from '../model/objective.js';
import { costPerArea, type Problem } from '../model/problem.js';
import { sheetsLost } from './kept.js';

/** Areas are told apart in so many steps of the largest sheet. */
const AREA_STEPS = 4096;
/** Higher counts of stages, and of layouts that begin the wrong way, are all alike. */
const MOST_TOLD_APART = 31;
/** Cuts are counted only in plans of up to this many placements. */
const MOST_COUNTED = 2000;

const areaSteps = ({ sheets: [largest] }: Problem, area: number): number =>
  Math.ceil((AREA_STEPS * area) / (largest.length * largest.width));

function paysByWholeSheets(problem: Problem): boolean {
  const { paysForSheets, paysByLength } = objectiveOf(problem);
  return paysForSheets && !paysByLength;
}

/** By sheet type, its area in steps. Undefined where plans of equal cost take equal area. */
export function stockSizes(problem: Problem): number[] | undefined {
  const { sheets } = problem;
  const rate = costPerArea(sheets[0]);
  if (!paysByWholeSheets(problem) || sheets.every((sheet) => rate > 0 && costPerArea(sheet) === rate)) {
    return undefined;
  }
  return sheets.map(({ length, width }) => areaSteps(problem, length * width));
}

/** The sum of an amount by sheet type over the sheets that a plan uses. */
export const sumOverSheets = ({ sheet, repeat }: Migrant, amounts: readonly number[]): number =>
  repeat.reduce((sum, times, layout) => sum + times * amounts[sheet[layout]], 0);

/** How a layout's cut tree is sawn. */
export interface Staging {
  /** With the empty first stage of a tree that begins on the wrong axis. */
  stages: number;
  /** Of its first cuts. A lone piece has none. */
  axis?: number;
  /** Whether it begins on the wrong axis, and is more than one row of pieces. */
  isMisdirected: boolean;
}

export function stagingOf({ cutRules }: Problem, { start, cut }: Migrant, layout: number): Staging {
  let [shallowest, deepest] = [Infinity, 0];
  for (let i = start[layout] + 1; i < Math.min(start[layout + 1], cut.length); i++) {
    shallowest = Math.min(shallowest, cut[i]);
    deepest = Math.max(deepest, cut[i]);
  }
  if (deepest === 0 || !cutRules.guillotine) return { stages: 0, isMisdirected: false };
  const axis = shallowest & 1;
  const isLate = !mayCutFirst(cutRules, axis);
  return { stages: deepest - shallowest + 1 + Number(isLate), axis, isMisdirected: isLate && deepest > shallowest };
}

/** The most stages of any layout, and the layouts that are misdirected. */
export function stagingOfPlan(problem: Problem, migrant: Migrant): { stages: number; misdirected: number } {
  let [stages, misdirected] = [FEWEST_STAGES, 0];
  for (let layout = 0; layout < migrant.sheet.length; layout++) {
    const staging = stagingOf(problem, migrant, layout);
    stages = Math.max(stages, staging.stages);
    misdirected += Number(staging.isMisdirected);
  }
  return { stages, misdirected };
}

/** By axis: the area of the strip that one cut across the whole sheet, beyond all pieces, takes off. */
export function stripsBeyond({ pieces, sheets }: Problem, migrant: Migrant, layout: number): number[] {
  const { length, width } = sheets[migrant.sheet[layout]];
  let [right, top] = [0, 0];
  for (let i = migrant.start[layout]; i < migrant.start[layout + 1]; i++) {
    const piece = migrant.piece[i];
    right = Math.max(right, migrant.x[i] + (migrant.rotated[i] ? pieces.width : pieces.length)[piece]);
    top = Math.max(top, migrant.y[i] + (migrant.rotated[i] ? pieces.length : pieces.width)[piece]);
  }
  return [(length - right) * width, length * (width - top)];
}

/** The largest strip that stage one can take off. Across a layout's own first cuts, that needs a stage to spare. */
export function largestOffcut(problem: Problem, migrant: Migrant): number {
  const most = stagingOfPlan(problem, migrant).stages;
  return migrant.sheet.reduce((largest, _, layout) => {
    const { stages, axis: first } = stagingOf(problem, migrant, layout);
    const comesOff = (axis: number): boolean =>
      mayCutFirst(problem.cutRules, axis) && (axis === first || stages < most);
    return Math.max(largest, ...stripsBeyond(problem, migrant, layout).filter((_, axis) => comesOff(axis)));
  }, 0);
}

/** A mean sheet's distinct lines on which pieces end. Pieces that share a line share a cut, and need no trimming. */
function cutLines({ pieces }: Problem, migrant: Migrant): number {
  if (migrant.piece.length > MOST_COUNTED) return MOST_COUNTED;
  const lines = new Set<number>();
  let count = 0;
  migrant.repeat.forEach((repeat, layout) => {
    lines.clear();
    for (let i = migrant.start[layout]; i < migrant.start[layout + 1]; i++) {
      const piece = migrant.piece[i];
      lines.add(migrant.x[i] + (migrant.rotated[i] ? pieces.width : pieces.length)[piece]);
      lines.add(-migrant.y[i] - (migrant.rotated[i] ? pieces.length : pieces.width)[piece]);
    }
    count += repeat * lines.size;
  });
  return count / Math.max(1, sumOf(migrant.repeat));
}

/**
 * More is better. Each preference is a digit of one number, so that it decides only where all before it are equal.
 * In a huge plan the last digits are lost to rounding.
 */
export function neatness(problem: Problem, migrant: Migrant): number {
  const sizes = stockSizes(problem);
  const { stages, misdirected } = stagingOfPlan(problem, migrant);
  const offcut = paysByWholeSheets(problem) ? areaSteps(problem, largestOffcut(problem, migrant)) : AREA_STEPS;
  const faults = [
    { count: sheetsLost(problem, migrant), most: problem.totalSheets },
    { count: sizes ? sumOverSheets(migrant, sizes) : 0, most: AREA_STEPS * problem.totalSheets },
    { count: misdirected, most: MOST_TOLD_APART },
    { count: stages - FEWEST_STAGES, most: MOST_TOLD_APART },
    { count: migrant.sheet.length, most: problem.totalSheets },
    { count: AREA_STEPS - offcut, most: AREA_STEPS },
    { count: problem.cutRules.guillotine ? cutLines(problem, migrant) : 0, most: MOST_COUNTED },
  ];
  return 0 - faults.reduce((sum, { count, most }) => sum * (most + 1) + Math.min(count, most), 0);
}

/**
 * Makes a finished plan neater by the same search. Each attempt narrows what is allowed, so that any plan that then
 * meets the order is neater, and takes the sheets that break the new terms out of the best plan. The attempts follow the
 * order of `geometry/neatness.ts`, and each keeps what those before it have won. One that succeeds is made again.
 */
import { keptIn, sheetsLost } from '../../geometry/kept.js';
import { wasteOf } from '../../geometry/layout-list.js';
import { largestOffcut, stagingOf, stagingOfPlan, stockSizes, sumOverSheets } from '../../geometry/neatness.js';
import { power } from '../../model/arithmetic.js';
import { FEWEST_STAGES, mayCutFirst, stagesFrom } from '../../model/cut-rules.js';
import { sumOf } from '../../model/lists.js';
import { copiesCut, type Migrant } from '../../model/migrant.js';
import { fitsWithin, type Problem } from '../../model/problem.js';
import { withRepeats } from '../part.js';
import type { Terms } from './annealer.js';

export interface Attempt {
  /** What is left of the plan. */
  rest: Migrant;
  /** Layouts that take no part, and join the result as they are. */
  fixed: Migrant;
  terms: Terms;
  /** What the sheets may cost, at the prices of the terms. */
  goal: number;
  /** Its work, as a share of a round. */
  patience: number;
}

/** An attempt on all of the rest. With `fixesRepeats`, layouts that repeat are to be left alone. */
type Proposal = Omit<Attempt, 'fixed'> & { fixesRepeats?: boolean };

/** Undefined if there is nothing to gain. */
type Aim = (problem: Problem, plan: Migrant) => Proposal | undefined;

/** Of the first pass; the second takes twice as long. Fewer stages or less stock may need a whole new plan. */
const PATIENCE = { stock: 0.3, stages: 1, offcut: 0.15 };
/** The steps by which a sheet is shortened, as shares of the most that could be gained. The last is the least there is. */
const OFFCUT_STEPS = [...[1, 2, 3, 4, 5, 6].map((halvings) => power(0.5, halvings)), 0];

/** The plan less so many sheets of each layout. */
const without = (plan: Migrant, sheetsOf: (layout: number) => number): Migrant =>
  withRepeats(plan, (layout) => plan.repeat[layout] - sheetsOf(layout));

/** By layout, the unused area of one sheet. That of an earlier plan's layout cannot be used. */
function wastesOf(problem: Problem, plan: Migrant): number[] {
  const kept = keptIn(problem, plan);
  return kept.map((sheets, layout) => (sheets > 0 ? 0 : wasteOf(problem, plan, layout)));
}

const placeOfMost = (numbers: number[]): number => numbers.indexOf(numbers.reduce((a, b) => Math.max(a, b)));

const costOf = ({ sheets }: Terms, plan: Migrant): number =>
  sumOverSheets(
    plan,
    sheets.map(({ cost }) => cost),
  );

/** The plan's own sheets and no others, cut in so many stages. If `isDirected`, no layout may be misdirected. */
function termsWithin({ sheets, cutRules }: Problem, plan: Migrant, stages: number, isDirected: boolean): Terms {
  const own = sheets.map((sheet) => ({ ...sheet, count: 0 }));
  plan.repeat.forEach((repeat, layout) => (own[plan.sheet[layout]].count += repeat));
  if (!cutRules.guillotine) return { sheets: own };
  const rules = { ...cutRules, stages: Math.min(stages, cutRules.stages) };
  const levels = [0, 1].map((axis) =>
    Math.min(stagesFrom(rules, axis), isDirected && !mayCutFirst(rules, axis) ? 1 : Infinity),
  );
  return { sheets: own, levels };
}

/** Takes the layouts that are to stay out of the search. */
function fixing(problem: Problem, { rest, terms, goal, patience, fixesRepeats }: Proposal): Attempt {
  const isFixed = keptIn(problem, rest).map((kept, layout) => kept > 0 || (fixesRepeats && rest.repeat[layout] > 1));
  const fixed = without(rest, (layout) => (isFixed[layout] ? 0 : Infinity));
  const sheets = terms.sheets.map((sheet) => ({ ...sheet }));
  fixed.repeat.forEach((repeat, layout) => (sheets[fixed.sheet[layout]].count -= repeat));
  const cut = copiesCut(fixed, problem.pieces.count);
  return {
    patience,
    rest: without(rest, (layout) => (isFixed[layout] ? Infinity : 0)),
    fixed,
    terms: { ...terms, sheets, copies: problem.pieces.max.map((copies, piece) => copies - cut[piece]) },
    goal: goal - costOf(terms, fixed),
  };
}

/** Area joins each price as its last digits. The sheet that goes is the emptiest, or the largest of the cheapest. */
function lessStock(victim: 'emptiest' | 'cheapest'): Aim {
  return (problem, plan) => {
    const sizes = stockSizes(problem);
    if (!sizes) return undefined;
    const used = sumOverSheets(plan, sizes);
    const goal = costOf(problem, plan) * used + used - 1;
    if (!Number.isSafeInteger(2 * goal)) return undefined;
    const sheets = problem.sheets.map((sheet, type) => ({ ...sheet, cost: sheet.cost * used + sizes[type] }));
    const cheapness = Array.from(plan.sheet, (type) => sizes[type] - problem.sheets[type].cost * used);
    const chosen = placeOfMost(victim === 'emptiest' ? wastesOf(problem, plan) : cheapness);
    const rest = without(plan, (layout) => Number(layout === chosen));
    return { rest, terms: { sheets }, goal, patience: PATIENCE.stock };
  };
}

const firstCutAsAsked: Aim = (problem, plan) => {
  if (stagingOfPlan(problem, plan).misdirected === 0) return undefined;
  return {
    rest: without(plan, (layout) => (stagingOf(problem, plan, layout).isMisdirected ? Infinity : 0)),
    terms: termsWithin(problem, plan, Infinity, true),
    goal: costOf(problem, plan),
    patience: PATIENCE.stages,
  };
};

const fewerStages: Aim = (problem, plan) => {
  const { stages, misdirected } = stagingOfPlan(problem, plan);
  if (stages === FEWEST_STAGES) return undefined;
  return {
    rest: without(plan, (layout) => (stagingOf(problem, plan, layout).stages === stages ? Infinity : 0)),
    terms: termsWithin(problem, plan, stages - 1, misdirected === 0),
    goal: costOf(problem, plan),
    patience: PATIENCE.stages,
  };
};

/** Shortens one side of the emptiest sheet. Layouts that repeat are left alone, or they would become several. */
function largerOffcut(step: number, isLongerSide: boolean): Aim {
  return (problem, plan) => {
    const wastes = wastesOf(problem, plan).map((waste, layout) => (plan.repeat[layout] > 1 ? 0 : waste));
    const emptiest = placeOfMost(wastes);
    const allWaste = sumOf(wastes);
    const sheet = plan.sheet[emptiest];
    const { length, width, cost } = problem.sheets[sheet];
    const shortensLength = isLongerSide === length >= width;
    if (!mayCutFirst(problem.cutRules, shortensLength ? 0 : 1)) return undefined;
    const [side, breadth] = shortensLength ? [length, width] : [width, length];
    const leastStrip = Math.floor(largestOffcut(problem, plan) / breadth) + 1;
    const mostStrip = Math.min(side - 1, Math.floor(allWaste / breadth));
    if (leastStrip > mostStrip) return undefined;
    const used = side - leastStrip - Math.floor(step * (mostStrip - leastStrip));
    const shortened = shortensLength ? { sheet, length: used, width } : { sheet, length, width: used };
    const { pieces } = problem;
    if (!pieces.length.some((_, piece) => fitsWithin(pieces, piece, shortened.length, shortened.width))) {
      return undefined;
    }
    const { stages, misdirected } = stagingOfPlan(problem, plan);
    const terms = termsWithin(problem, plan, stages, misdirected === 0);
    // A tree that begins on the other axis follows the cut that takes the offcut off.
    const levels = terms.levels?.map((most, axis) =>
      axis === Number(shortensLength) ? Math.min(most, stages - 1) : most,
    );
    return {
      fixesRepeats: true,
      rest: without(plan, (layout) => Number(layout === emptiest)),
      terms: { ...terms, shortened: { ...shortened, levels } },
      goal: costOf(problem, plan) - cost,
      patience: PATIENCE.offcut,
    };
  };
}

const BEFORE_OFFCUTS = [lessStock('emptiest'), lessStock('cheapest'), firstCutAsAsked, fewerStages];
/** The longer side goes first, since its offcut is the squarer one. */
const PASS = [...BEFORE_OFFCUTS, ...OFFCUT_STEPS.flatMap((step) => [true, false].map((is) => largerOffcut(step, is)))];

export const MOST_FAILURES = 2 * PASS.length;

/** What to try after so many failures. */
export function nextAttempt(problem: Problem, plan: Migrant, failures: number): Attempt | undefined {
  const proposal = PASS[failures % PASS.length](problem, plan);
  if (!proposal || sheetsLost(problem, proposal.rest) > sheetsLost(problem, plan)) return undefined;
  return fixing(problem, { ...proposal, patience: proposal.patience * (failures < PASS.length ? 1 : 2) });
}

/** The failures that still count once another island has sent a neater plan of the same cost. */
export function failuresKept(failures: number): number {
  return Math.min(failures, (failures < PASS.length ? 0 : PASS.length) + BEFORE_OFFCUTS.length);
}

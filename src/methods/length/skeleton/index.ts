/**
 * For a roll with a few large pieces and very many small ones. A search of all of them would spend its time on the
 * small ones, which fit anywhere. So another method searches the large ones alone, and whenever it has a better layout,
 * a greedy method pours the small ones into its holes, and what is left behind its end.
 */
import { Slots } from '../../../../native-layout/slots.js';
import { firstBound } from '../../../bounds/index.js';
import { defectsWithin } from '../../../geometry/defects.js';
import { boxesOf } from '../../../geometry/shapes.js';
import { stagesFrom } from '../../../model/cut-rules.js';
import { hasRolls } from '../../../model/length.js';
import { Draft, type Migrant, mostMigrantBytes, viewMigrant } from '../../../model/migrant.js';
import { type Problem, totalArea } from '../../../model/problem.js';
import { measure } from '../../../model/score.js';
import type { Island, Search, Solver, Ticks } from '../../../search/island.js';
import { hasGrit, largeCopies } from '../../../search/length/grit.js';
import { acrossFirst } from '../../../search/length/question.js';
import { addLayout, copiesLeft, type Part, partOf } from '../../../search/part.js';
import { attachReduction } from '../../../search/reduction.js';
import { refusalOf } from '../../../search/scope.js';
import { Subsearch } from '../../../search/subsearch.js';
import type { Method } from '../../method.js';
import { type Hole, holesOf } from './holes.js';

interface Helpers {
  /** Searches the large pieces, given the area of the small ones. */
  solverFor(problem: Problem, grit: number): Solver;
  /** Gives a plan of a run of sheets at once. */
  filler: Solver;
}

/** The search of the large pieces does this many times the work of the filling. */
const SEARCH_PER_FILL = 3;
const TICKS = { hole: 3000, placement: 150, offer: 600 };
const FILLER_BYTES = { least: 2 ** 22, copy: 400 };

const enum Slot {
  /** The search's latest layout, the one that is being filled, and that with the groups of holes so far. */
  Latest,
  Bare,
  Filled,
}

/** The large pieces alone. Their guillotine cuts begin across the roll. */
function skeletonOf(problem: Problem): Part {
  const { problem: own, origins } = partOf(problem, largeCopies(problem), problem.sheets);
  return { problem: { ...own, cutRules: acrossFirst(problem.cutRules) }, origins };
}

function attach(island: Island, { solverFor, filler }: Helpers): Search {
  const { arena, problem, random } = island;
  const { pieces, sheets, cutRules } = problem;
  const skeleton = skeletonOf(problem);
  const slots = new Slots(arena, 3, mostMigrantBytes(problem));
  const planIn = (slot: Slot): Migrant => viewMigrant(slots.read(slot));
  /** `debt` is the work that the search may do before the next filling. */
  const state = arena.record('isNew', 'isFilling', 'group', 'serial', 'debt');
  const fillerBytes = FILLER_BYTES.least + FILLER_BYTES.copy * problem.totalCopies;
  const filling = new Subsearch(arena, random, fillerBytes, () => ({
    solver: filler,
    problem: current().part.problem,
    budget: Infinity,
    allowance: fillerBytes,
  }));
  const search = attachReduction(island, {
    solver: solverFor(problem, totalArea(pieces) - totalArea(skeleton.problem.pieces)),
    problem: skeleton.problem,
    ceiling: () => firstBound(skeleton.problem),
    offer(plan) {
      if (measure(skeleton.problem, plan).shortfall > 0) return;
      const draft = new Draft().open(0);
      addLayout(draft, plan, 0, 0, 0, skeleton.origins);
      slots.write(Slot.Latest, draft.finish().bytes);
      state.isNew = 1;
    },
  });

  let built: { serial: number; holes: Hole[]; isLast: boolean; part: Part } | undefined;
  /** The holes of the group whose turn it is, as a run of sheets for the copies that are left. */
  function current(): NonNullable<typeof built> {
    if (built?.serial === state.serial) return built;
    const groups = holesOf(cutRules, sheets[0], boxesOf(problem, planIn(Slot.Bare)));
    const holes = groups[state.group] ?? [];
    const run = holes.map((hole) => ({
      length: hole.right - hole.left,
      width: hole.top - hole.bottom,
      count: 1,
      cost: 0,
      defects: defectsWithin(hole, sheets[0].defects),
      tariff: { base: 0, rate: 0, roll: false },
    }));
    const part = partOf(problem, copiesLeft(problem, planIn(Slot.Filled)), run);
    const { stages = Infinity, axis = 0 } = holes[0] ?? {};
    if (stages < Infinity) part.problem.cutRules = { ...cutRules, stages, firstCut: axis === 0 ? 'across' : 'along' };
    return (built = { serial: state.serial, holes, isLast: state.group >= groups.length - 1, part });
  }

  function beginGroup(group: number): Ticks {
    Object.assign(state, { group, serial: state.serial + 1 });
    const { holes } = current();
    state.isFilling = Number(holes.length > 0 && filling.begin());
    return TICKS.hole * holes.length;
  }

  function beginFilling(): Ticks {
    for (const slot of [Slot.Bare, Slot.Filled]) slots.write(slot, slots.read(Slot.Latest));
    state.isNew = 0;
    return beginGroup(0);
  }

  function endGroup(poured: Migrant): Ticks {
    const { holes, isLast, part } = current();
    const draft = new Draft().open(0);
    addLayout(draft, planIn(Slot.Filled), 0);
    poured.sheet.forEach((hole, layout) =>
      addLayout(draft, poured, layout, holes[hole].left, holes[hole].bottom, part.origins),
    );
    const plan = draft.finish();
    const { shortfall, gain } = measure(problem, plan);
    const ticks = TICKS.placement * plan.piece.length;
    slots.write(Slot.Filled, plan.bytes);
    if (shortfall > 0 && !isLast) return ticks + beginGroup(state.group + 1);
    state.isFilling = 0;
    if (shortfall > 0 || !island.wants(gain)) return ticks;
    island.offer(plan);
    return ticks + TICKS.offer * plan.piece.length;
  }

  function fill(): Ticks {
    if (!state.isFilling) return beginFilling();
    const poured = filling.plan;
    return poured ? endGroup(poured) : filling.step();
  }

  return {
    start: () => search.start(),
    step() {
      const isOver = search.isOver();
      if (state.isFilling || (state.isNew && (state.debt <= 0 || isOver))) {
        const ticks = fill();
        state.debt += SEARCH_PER_FILL * ticks;
        return ticks;
      }
      const ticks = isOver ? 0 : search.step();
      state.debt = Math.max(0, state.debt - ticks);
      if (isOver) island.finish();
      return ticks;
    },
  };
}

export const skeletonBy = (helpers: Helpers): Method => ({
  name: 'skeleton',
  stateVersion: 2,
  randomised: true,
  objectives: ['length'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: {
    copies: 60_000,
    other(problem) {
      if (!hasRolls(problem) || problem.sheets.length > 1) return 'takes only one roll';
      if (stagesFrom(problem.cutRules, 0) < 2) return 'needs two stages that begin across the roll';
      const large = skeletonOf(problem).problem;
      return large.pieces.count === 0 ? 'needs some large pieces' : refusalOf(helpers.solverFor(problem, 0), large);
    },
  },
  share: (problem) => (hasGrit(problem) ? 2 : 0),
  attach: (island) => attach(island, helpers),
});

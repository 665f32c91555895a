/**
 * Beam search over skylines. A guide ranks partial patterns by how much of the knapsack's bound they have given away,
 * how many awkward pieces they have got rid of, and how smooth they are. A tuner sets the weights of the three
 * while the beam grows.
 *
 * `skyline-beam` pays with up to a thousand pieces on the sheet. `skyline-fit` allows no more waste than the proven
 * bound does, and so finds perfect fits that the other passes by.
 */
import { PatternView } from '../../../../native-layout/generated/pattern.js';
import { BeamView } from '../../../../native-layout/generated/skyline-beam.js';
import { pointerTo } from '../../../../native-layout/pointer.js';
import { Workspace } from '../../../../native-layout/workspace.js';
import { catalogueOf, shapesWithin } from '../../../geometry/pattern/catalogue.js';
import { Patterns } from '../../../geometry/pattern/index.js';
import { ceilLogarithm, power, square } from '../../../model/arithmetic.js';
import type { Migrant } from '../../../model/migrant.js';
import { advance, headStart } from '../../../search/lanes.js';
import { patternOfferer } from '../../../search/offerer.js';
import { type Limits, SUPERSTOCK_LIMITS } from '../../../search/scope.js';
import { Tuner } from '../../../search/tuner.js';
import type { Island, Search, Ticks } from '../../../search/island.js';
import type { Method } from '../../method.js';
import { FIRST_GUIDE, guideOf } from './genes.js';

/** The beam grows by this from rung to rung. */
export const GROWTH = 2.5;
/** With more shapes times levels, a wide first pass takes seconds, in which narrow ones find a far better guide. */
const MOST_HEAD_START_TRIALS = 50_000;
/** The rest of the allowance is for the catalogue and the patterns. */
const BEAM_SHARE = 0.9;
/** Room for patterns with more pieces than the knapsack expects. */
const DEPTH_MARGIN = { factor: 1.3, more: 5 };
const SHAPE_TICKS = 100;
/** With more pieces on the sheet, the beam stays narrow. */
const MANY_PIECES = 1000;
/** The copies' area, in sheets, at which a job looks like a jigsaw. */
const NEAR_FIT = { least: 0.9, most: 1.1 };

/** Takes the tuner's place for a beam that is called again and again, and keeps what it learns between the calls. */
export interface Coach extends Pick<Tuner, 'genes' | 'rung' | 'start' | 'report'> {
  /** By piece: a further priority, as a share of its area. */
  readonly urgency: Float64Array;
  /** Sees the pattern of each pass, before the report. */
  review(plan: Migrant): void;
}

/** A node whose waste alone rules out a plan with the value of `goal` is dropped. */
export function attach(island: Island, goal: () => number, coach?: Coach): Search {
  const { arena, random, problem } = island;
  const { kernel } = arena;
  const patterns = new Patterns(arena, problem);
  const { catalogue } = patterns;
  const priorities = arena.float64(catalogue.shapes.length);
  const pass = arena.record('running', 'nodes');
  const offer = patternOfferer(island, patterns);
  const depth = Math.min(patterns.capacity, Math.ceil(DEPTH_MARGIN.factor * catalogue.expected + DEPTH_MARGIN.more));
  const beam = kernel.skylineBeamCreate(patterns.address, depth, BEAM_SHARE * island.allowance, island.lanes);
  const view = new BeamView(arena, beam);
  const best = new PatternView(arena, view.best);
  const { mostWidth } = view;
  const workspace = new Workspace(arena, view.mostBytes);
  const phases = { record: beam, join: kernel.skylineBeamJoin, lane: kernel.skylineBeamLane };
  // A lane needs a hundred nodes, where one of another beam needs a few.
  const startsNarrow = !coach && depth * catalogue.shapes.length > MOST_HEAD_START_TRIALS;
  const firstWidth = startsNarrow ? 1 : square(headStart(island));
  const tuner =
    coach ?? new Tuner(arena, random, FIRST_GUIDE.length, ceilLogarithm(Math.max(1, mostWidth / firstWidth), GROWTH));

  function beginPass(): Ticks {
    const active = shapesWithin(catalogue, goal());
    const guide = guideOf(tuner.genes, catalogue, random, priorities.subarray(0, active), coach?.urgency);
    kernel.skylineBeamGuide(beam, guide.transposed, guide.narrowestFirst, guide.segmentPrice);
    kernel.skylineBeamRank(beam, pointerTo(priorities), active);
    const width = island.widen(Math.min(mostWidth, Math.round(firstWidth * power(GROWTH, tuner.rung))));
    workspace.layOut(() => kernel.skylineBeamLayOut(beam, width));
    const mostWaste = (catalogue.bound - goal()) / catalogue.price + catalogue.spareArea;
    kernel.skylineBeamBegin(beam, mostWaste, island.best());
    Object.assign(pass, { running: 1, nodes: 0 });
    return SHAPE_TICKS * active;
  }

  function endPass(): void {
    kernel.skylineBeamTrace(beam);
    offer(best);
    coach?.review(patterns.toMigrant(best));
    tuner.report(patterns.meritOf(best));
    pass.running = 0;
  }

  return {
    start() {
      kernel.skylineBeamReset(beam);
      tuner.start(FIRST_GUIDE);
    },
    step() {
      if (!pass.running) return beginPass();
      const ticks = advance(island, phases);
      island.evaluated(view.nodes - pass.nodes);
      pass.nodes = view.nodes;
      if (ticks < 0) endPass();
      return Math.abs(ticks);
    },
  };
}

const LIMITS: Limits = { ...SUPERSTOCK_LIMITS, pieceTypes: 5000, copiesPerPlan: 60_000, defects: 200 };

export const skylineBeam: Method = {
  name: 'skyline-beam',
  stateVersion: 7,
  randomised: true,
  hungry: true,
  forks: true,
  objectives: ['value'],
  rules: ['rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: LIMITS,
  share: (problem) => (catalogueOf(problem).expected > MANY_PIECES ? 0.5 : 1),
  attach: (island) => attach(island, () => island.best()),
};

export const skylineFit: Method = {
  name: 'skyline-fit',
  stateVersion: 7,
  randomised: true,
  hungry: true,
  forks: true,
  objectives: ['value'],
  rules: ['rotation', 'defects', 'minimumCopies', 'maximumCopies'],
  limits: LIMITS,
  share(problem) {
    const { uniform, surplus } = catalogueOf(problem);
    if (!uniform || surplus < NEAR_FIT.least) return 0;
    return surplus <= NEAR_FIT.most ? 2.5 : 0.2;
  },
  attach: (island) => attach(island, () => island.bound()),
};

/** Rounds of pricing: fill the table at the master's prices, prove their bound, and give the master new patterns. */
import { boundByMeasure } from '../../../bounds/index.js';
import { criticalPiece, roomLeft } from '../../../bounds/knapsack.js';
import { areaMeasure } from '../../../bounds/measure.js';
import { Master } from '../../../bounds/staged/master.js';
import { heavyPatterns } from '../../../bounds/staged/patterns.js';
import type { StagedTable } from '../../../bounds/staged/table.js';
import { needOf } from '../../../bounds/stock.js';
import { fractionalCost } from '../../../bounds/stock-cover.js';
import { objectiveOf } from '../../../model/objective.js';
import { costPerArea, densityOf, type Problem } from '../../../model/problem.js';
import { type Island, STEP_TICKS, type Ticks } from '../../../search/island.js';

/**
 * The share by which prices may move in a round. It grows while the master foresees the heaviest pattern well. Its
 * least is divided by the root of the piece types, since many prices take long to get right.
 */
const STRIDE = { least: 0.12, most: 0.1, growth: 1.25, shrinkage: 0.9 };
/** It does, if that pattern passes its hurdle by less than this share of the stride. */
const FORESEEN = 0.3;
/** New patterns in a round, for each sheet type and axis. */
const MOST_PATTERNS = 40;
/** The master gets as much work as the table, within so many calls. */
const MOST_IMPROVEMENTS = 60;
/** The prices have settled when the bound has not moved by this share for so many rounds, and more with more pieces. */
const LEAST_PROGRESS = 2e-5;
const PATIENCE = { rounds: 12, perPiece: 0.1 };
/** Before a descent they have also settled after this much work that closed less than this share of the gap. */
const HASTE = { ticks: 120_000_000, share: 0.02 };
const TICKS = { round: 20_000, piece: 150, sheet: 20_000 };
const FIELDS = [
  'phase',
  'axis',
  'sheet',
  'scale',
  'stride',
  'debt',
  'improvements',
  'bound',
  'mark',
  'idleRounds',
  'idleTicks',
] as const;

const enum Phase {
  Weighing,
  Filling,
  Reading,
  Improving,
  Settled,
}

/** What a unit of area is worth at the margin, by area alone. */
function areaRate(problem: Problem): number {
  const { pieces, sheets } = problem;
  if (objectiveOf(problem).paysForSheets) return Math.min(...sheets.map(costPerArea).filter((rate) => rate > 0));
  const area = areaMeasure(problem, sheets);
  const critical = criticalPiece(pieces, area.weight, Math.max(0, Number(roomLeft(problem, area))));
  const densities = pieces.value.map((_, piece) => densityOf(pieces, piece)).filter((density) => density > 0);
  return critical >= 0 && pieces.value[critical] > 0 ? densityOf(pieces, critical) : Math.min(...densities);
}

export class Ascent {
  /** The prices that gave the tightest bound. */
  readonly bestPrices: Float64Array;
  private readonly master: Master;
  /** By sheet type: the weight of its heaviest pattern in this round. */
  private readonly capacity: Float64Array;
  private readonly state: Record<(typeof FIELDS)[number], number>;

  constructor(
    private readonly island: Island,
    private readonly table: StagedTable,
    private readonly precedesDescent: boolean,
  ) {
    const { arena, problem } = island;
    this.master = new Master(arena, problem);
    this.bestPrices = arena.float64(problem.pieces.count);
    this.capacity = arena.float64(problem.sheets.length);
    this.state = arena.record(...FIELDS);
  }

  get settled(): boolean {
    return this.state.phase === Phase.Settled;
  }

  private get leastStride(): number {
    return STRIDE.least / Math.sqrt(this.island.problem.pieces.count);
  }

  start(): void {
    const rate = areaRate(this.island.problem);
    if (rate > 0 && rate < Infinity) this.master.begin(rate);
    else this.state.phase = Phase.Settled;
    Object.assign(this.state, { stride: this.leastStride, bound: Infinity, mark: Infinity });
  }

  step(): Ticks {
    const { table, master, state } = this;
    table.ticks = master.ticks = 0;
    while (table.ticks + master.ticks < STEP_TICKS && !this.settled) {
      const owed = table.ticks - master.ticks;
      if (state.phase === Phase.Weighing) this.beginRound();
      else if (state.phase === Phase.Improving) this.improve();
      else if (state.phase === Phase.Reading) this.readSheet();
      else if (table.filled) Object.assign(state, { phase: Phase.Reading, sheet: 0 });
      else table.fill(STEP_TICKS);
      state.debt += table.ticks - master.ticks - owed;
    }
    state.idleTicks += table.ticks + master.ticks;
    return table.ticks + master.ticks;
  }

  private beginRound(): void {
    const { table, master } = this;
    master.makeRoom();
    this.capacity.fill(0);
    Object.assign(this.state, { phase: Phase.Filling, axis: 0, debt: 0, scale: table.weigh(master.prices) });
    table.begin(table.grid.axes[0]);
    table.ticks += TICKS.round + TICKS.piece * table.weight.length;
  }

  private readSheet(): void {
    const { table, master, state, capacity } = this;
    const { sheet } = state;
    const hurdle = state.scale * master.hurdles[sheet];
    const { heaviest, patterns } = heavyPatterns(table, sheet, hurdle, MOST_PATTERNS, this.island.random);
    capacity[sheet] = Math.max(capacity[sheet], heaviest);
    for (const pieces of patterns) master.add(sheet, pieces);
    table.ticks += TICKS.sheet;
    if (++state.sheet < capacity.length) return;
    if (++state.axis === table.grid.axes.length) return this.endRound();
    table.begin(table.grid.axes[state.axis]);
    state.phase = Phase.Filling;
  }

  private endRound(): void {
    const { island, master, state, capacity } = this;
    const { problem } = island;
    const measure = { weight: this.table.weight, capacity };
    const { paysForSheets } = objectiveOf(problem);
    const proven = boundByMeasure(problem, measure);
    island.prove(proven);
    island.evaluated(1);
    const worths = capacity.map((weight) => weight / (state.scale || 1));
    // Whole sheets would hide the progress.
    const bound = paysForSheets ? -fractionalCost(problem.sheets, needOf(problem.pieces, measure)) : proven;
    if (bound < state.bound) {
      state.bound = bound;
      this.bestPrices.set(master.prices.subarray(0, problem.pieces.count));
    }
    const gap = this.precedesDescent && island.best() > 0 ? bound - island.best() : 0;
    if (bound < state.mark - Math.max(LEAST_PROGRESS * Math.abs(bound), HASTE.share * gap)) {
      Object.assign(state, { mark: bound, idleRounds: 0, idleTicks: 0 });
    }
    const isForeseen = master.hurdles.every((hurdle, type) => worths[type] <= hurdle * (1 + FORESEEN * state.stride));
    const stride = state.stride * (isForeseen ? STRIDE.growth : STRIDE.shrinkage);
    state.stride = Math.min(STRIDE.most, Math.max(this.leastStride, stride));
    master.recentre(state.stride);
    const isStalled =
      ++state.idleRounds > PATIENCE.rounds + PATIENCE.perPiece * problem.pieces.count ||
      (this.precedesDescent && state.idleTicks > HASTE.ticks);
    // No prices can prove more than the known patterns cost.
    const isMet = paysForSheets && master.cost <= -island.bound();
    Object.assign(state, { phase: isStalled || isMet ? Phase.Settled : Phase.Improving, improvements: 0 });
  }

  private improve(): void {
    const { state } = this;
    this.master.improve();
    if (state.debt <= 0 || ++state.improvements === MOST_IMPROVEMENTS) state.phase = Phase.Weighing;
  }
}

/**
 * Lowers the bound of one sheet below that of the prices, down to the best plan if it can. A plan near the bound has
 * only strips that lose little at those prices, and they are few. Each pass lists the strips for a *goal*, and tries
 * every choice of them. It finds the best plan that reaches the goal, or proves that there is none. Then the goal falls.
 *
 * A good plan spreads its loss over its strips, so a list holds it long before the goal comes down to it. Each list is
 * therefore *probed* for lower goals too, which proves nothing. Once the strips become too many, that is all that is left.
 */
import type { Grid } from '../../../bounds/staged/grid.js';
import type { StagedTable } from '../../../bounds/staged/table.js';
import { square } from '../../../model/arithmetic.js';
import { objectiveOf } from '../../../model/objective.js';
import { hasDefects, type Problem } from '../../../model/problem.js';
import { type Island, STEP_TICKS, type Ticks } from '../../../search/island.js';
import { Choice } from './choice.js';
import { Listing } from './listing.js';

/** The first goal lies this share below the bound of the prices, and each further one so many times as far. */
const FIRST_DROP = 1e-4;
const DROP_GROWTH = 1.4;
/** After a pass with fewer strips than this, it falls as in two passes. */
const FEW_STRIPS = 100;
/** The strips of one thickness are listed in one step. If that takes longer, there are too many. */
const MOST_LISTING_TICKS = 30_000_000;
/** Far more than the rounding errors of a floor. */
const MARGIN = 1e-12;
/** Probes get this much work for each tick of the rest. */
const PROBE_SHARE = 0.5;
const PLACE_TICKS = 10;

const FIELDS = ['phase', 'turn', 'thickness', 'scale', 'premiums', 'top', 'drop', 'reach', 'credit', 'isLast'] as const;

const enum Phase {
  Weighing,
  Filling,
  Listing,
  Choosing,
  Probing,
  Over,
}

export class Descent {
  private readonly choice: Choice;
  private readonly listing: Listing;
  /** By length: the most that so much of the sheet weighs. */
  private readonly rest: Int32Array;
  /**
   * `premiums` is that of all copies on hand. The goal lies `drop` below `top`, and that of the choice `reach`. `turn`
   * counts the axes of a pass, and `credit` is the work that is left for probes. `isLast`: the strips became too many.
   */
  private readonly state: Record<(typeof FIELDS)[number], number>;

  static takes(problem: Problem, grid: Grid): boolean {
    const { totalSheets, requiredCopies, cutRules } = problem;
    if (!objectiveOf(problem).valuesPieces) return false;
    return totalSheets === 1 && requiredCopies === 0 && !hasDefects(problem) && grid.exact && cutRules.stages > 1;
  }

  constructor(
    private readonly island: Island,
    private readonly table: StagedTable,
    private readonly prices: Float64Array,
  ) {
    const longest = Math.max(...table.grid.sides);
    this.choice = new Choice(island, longest);
    this.listing = new Listing(table, island.problem.pieces);
    this.rest = island.arena.int32(longest + 1);
    this.state = island.arena.record(...FIELDS);
  }

  get over(): boolean {
    return this.state.phase === Phase.Over;
  }

  step(): Ticks {
    const { table, state, choice } = this;
    table.ticks = 0;
    while (table.ticks < STEP_TICKS && !this.over) {
      const before = table.ticks;
      if (state.phase === Phase.Weighing) this.weigh();
      else if (state.phase === Phase.Filling && table.filled) this.beginListing();
      else if (state.phase === Phase.Filling) table.fill(STEP_TICKS);
      else if (state.phase === Phase.Listing) this.list();
      else if (choice.over || (state.phase === Phase.Probing && state.credit < 0 && !state.isLast)) this.endChoice();
      else table.ticks += choice.advance(this.floorAt(state.reach), STEP_TICKS);
      state.credit += (table.ticks - before) * (state.phase === Phase.Probing ? -1 : PROBE_SHARE);
    }
    return table.ticks;
  }

  private goalAt(drop: number): number {
    return Math.max(1, this.island.best() + 1, Math.ceil(this.state.top - drop));
  }

  /** What the strips of a plan that reaches the goal weigh at least, less the premiums of the copies that it leaves. */
  private floorAt(drop: number): number {
    const { scale, premiums } = this.state;
    return this.goalAt(drop) * scale * (1 - MARGIN) - premiums * (1 + MARGIN);
  }

  private weigh(): void {
    const { table, state, choice, island } = this;
    const { value, max } = island.problem.pieces;
    const scale = table.weigh(this.prices.map((price, piece) => Math.min(price, value[piece])));
    value.forEach((each, piece) => (choice.premium[piece] = Math.max(0, each * scale - table.weight[piece])));
    const premiums = choice.premium.reduce((sum, each, piece) => sum + each * max[piece], 0);
    Object.assign(state, { scale, premiums, top: island.bound(), drop: Math.max(1, FIRST_DROP * island.bound()) });
    state.phase = scale > 0 ? Phase.Filling : Phase.Over;
    table.begin(table.grid.axes[0]);
  }

  private beginListing(): void {
    const { table } = this;
    const { cells } = table.sheetRow(0);
    this.rest.set(cells);
    this.choice.clear(table.axisOf(1), cells.length - 1);
    Object.assign(this.state, { phase: Phase.Listing, thickness: 0 });
  }

  private list(): void {
    const { table, state, choice } = this;
    const floor = this.floorAt(state.drop);
    const length = table.grid.sides[table.axisOf(1)];
    let { thickness } = state;
    do thickness++;
    while (thickness <= length && table.strips[0][thickness] + this.rest[length - thickness] < floor);
    state.thickness = thickness;
    if (thickness > length) {
      table.ticks += choice.sort();
      return this.choose(Phase.Choosing, state.drop);
    }
    const rest = this.rest[length - thickness];
    const strips = this.listing.strips(thickness, floor - rest, MOST_LISTING_TICKS);
    if (strips?.every((strip) => choice.add(strip, rest))) {
      table.ticks += strips.reduce((sum, { places }) => sum + PLACE_TICKS * places.length, 0);
    } else {
      state.drop /= DROP_GROWTH;
      state.isLast = 1;
      state.phase = state.drop < FIRST_DROP * state.top ? Phase.Over : Phase.Filling;
    }
  }

  private choose(phase: Phase, reach: number): void {
    this.choice.begin();
    Object.assign(this.state, { phase, reach });
  }

  private endChoice(): void {
    const { state, choice } = this;
    const isAtBest = this.goalAt(state.reach) === this.goalAt(Infinity);
    if (choice.over && !isAtBest) this.choose(Phase.Probing, state.reach * DROP_GROWTH);
    else this.endAxis();
  }

  /** A pass begins on the axis on which the last one ended, since the table is filled for that. */
  private endAxis(): void {
    const { table, state, island } = this;
    state.phase = Phase.Filling;
    if (++state.turn < table.grid.axes.length) return table.begin(1 - table.axisOf(1));
    state.turn = 0;
    const goal = this.goalAt(state.drop);
    island.prove(goal - 1);
    island.evaluated(1);
    if (state.isLast || goal === this.goalAt(Infinity)) state.phase = Phase.Over;
    state.drop *= this.choice.count < FEW_STRIPS ? square(DROP_GROWTH) : DROP_GROWTH;
  }
}

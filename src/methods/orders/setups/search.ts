/** The annealing over whole layouts. */
import { filledArea, fillOf, type LayoutList, type Layouts } from '../../../geometry/layout-list.js';
import { stagingOfPlan } from '../../../geometry/neatness.js';
import { logarithm } from '../../../model/arithmetic.js';
import type { Migrant } from '../../../model/migrant.js';
import { costPerArea } from '../../../model/problem.js';
import { type Island, type Search, STEP_TICKS, type Ticks } from '../../../search/island.js';
import { Builder, carvePlan, QUICK_STAGES } from './builder.js';

/** As a share of what a sheet with a layout of its own costs. */
const TEMPERATURE = 0.3;
/** The layouts that a move frees at most. */
const MOST_FREED = 24;
/** How often a move frees the layouts that repeat least. Otherwise it frees any few, and the last. */
const TAIL_CHANCE = 0.5;
/** A move chooses its layouts as if each cost this share of its price, so that moves differ. */
const PRICE_SHARE = { least: 0.5, spread: 1.5 };
/** The knapsack's stages. A fourth gains little for its work. */
const MOST_STAGES = 3;
/** Moves that use them all get this share of the work. */
const FINE_SHARE = 0.5;
/** Where layouts are free, one counts as this share of a sheet: too little to be worth any stock. */
const TOKEN_PRICE = 1e-3;
/** Where layouts are free, it gives up after so many moves that fail to make the plan neater. */
const MOST_IDLE_MOVES = 100;
const PLACEMENT_TICKS = 100;

export class SetupSearch implements Search {
  private readonly builder: Builder;
  private readonly current: LayoutList;
  /** A trial is taken if its energy is below `threshold`. `record` is the least energy so far. */
  private readonly state: Record<
    'energy' | 'threshold' | 'record' | 'stages' | 'idleMoves' | 'isFine' | 'fineDebt',
    number
  >;
  private readonly isPriced: boolean;
  private readonly layoutCost: number;
  /** Of the dearest sheet, and of the cheapest area. */
  private readonly sheetCost: number;
  private readonly areaCost: number;

  constructor(private readonly island: Island) {
    const { sheets, setups } = island.problem;
    this.builder = new Builder(island);
    this.current = carvePlan(island);
    this.state = island.arena.record('energy', 'threshold', 'record', 'stages', 'idleMoves', 'isFine', 'fineDebt');
    this.sheetCost = sheets.reduce((most, { cost }) => Math.max(most, cost), 1);
    this.areaCost = sheets.reduce((least, sheet) => Math.min(least, costPerArea(sheet)), Infinity);
    this.isPriced = Boolean(setups?.layoutCost);
    this.layoutCost = setups?.layoutCost || TOKEN_PRICE * this.sheetCost;
  }

  start(): void {
    this.state.stages = Math.min(MOST_STAGES, this.island.problem.cutRules.stages);
    this.restart();
  }

  restart(): void {
    this.current.truncate(0);
    this.state.energy = this.state.record = Infinity;
    this.beginMove();
  }

  step(): Ticks {
    const { builder, island, state } = this;
    builder.ticks = 0;
    while (builder.ticks < STEP_TICKS) {
      const before = builder.ticks;
      const { owedArea } = builder;
      const goesOn = owedArea > 0 && this.leastEnergy(owedArea) < state.threshold && builder.extend();
      state.fineDebt += (builder.ticks - before) * (state.isFine - FINE_SHARE);
      if (goesOn) continue;
      if (owedArea === 0) this.endMove();
      else if (island.best() === -Infinity) island.offer(builder.plan.toMigrant());
      this.beginMove();
    }
    if (!this.isPriced && state.idleMoves > MOST_IDLE_MOVES && island.best() >= island.bound()) island.finish();
    return builder.ticks;
  }

  adopt(plan: Migrant): boolean {
    const { current, state } = this;
    const { problem } = this.island;
    const count = plan.sheet.length;
    if (count > current.sheet.length || plan.piece.length > current.piece.length) return false;
    const energy = this.energyOf(plan, count);
    const stages = Math.min(MOST_STAGES, problem.cutRules.stages, stagingOfPlan(problem, plan).stages);
    // Fewer stages come before fewer layouts.
    const isEasier =
      !this.isPriced &&
      problem.cutRules.guillotine &&
      stages < state.stages &&
      energy < state.record + this.sheetCost / 2;
    if (energy >= state.record && !isEasier) return false;
    if (!this.isPriced && problem.cutRules.guillotine) state.stages = stages;
    this.moveTo(plan, count, energy);
    Object.assign(state, { record: energy, idleMoves: 0 });
    this.beginMove();
    return true;
  }

  /** The cost, less a share for the room in the emptiest layout: the more there is, the nearer that is to going. */
  private energyOf(plan: Layouts, count: number): number {
    const { problem } = this.island;
    let [cost, room] = [0, 0];
    for (let layout = 0; layout < count; layout++) {
      const sheet = problem.sheets[plan.sheet[layout]];
      const empty = 1 - fillOf(problem, plan, layout);
      cost += plan.repeat[layout] * sheet.cost + this.layoutCost;
      room = Math.max(room, empty * ((this.isPriced ? sheet.cost : 0) + this.layoutCost));
    }
    return cost - room;
  }

  /** About the least that the trial can come to. */
  private leastEnergy(owedArea: number): number {
    const { builder, layoutCost } = this;
    const [{ length, width }] = this.island.problem.sheets;
    const rest = owedArea * this.areaCost + layoutCost * Math.min(1, owedArea / (length * width));
    return builder.sheetCost + layoutCost * builder.plan.count + rest;
  }

  private moveTo(plan: Layouts, count: number, energy: number): void {
    this.current.truncate(0);
    for (let layout = 0; layout < count; layout++) this.current.append(plan, layout);
    this.state.energy = energy;
  }

  private beginMove(): void {
    const { builder, current, state } = this;
    const { random } = this.island;
    const unit = this.layoutCost + (this.isPriced ? this.sheetCost : 0);
    state.threshold = state.energy - TEMPERATURE * unit * logarithm(1 - random.fraction());
    state.idleMoves++;
    const price = this.isPriced
      ? this.layoutCost * (PRICE_SHARE.least + PRICE_SHARE.spread * random.fraction())
      : this.sheetCost * random.fraction();
    state.isFine = Number(state.fineDebt < 0);
    builder.reset(price, state.isFine ? state.stages : Math.min(state.stages, QUICK_STAGES));
    const freed = this.layoutsToFree();
    for (let layout = 0; layout < current.count; layout++) if (!freed.has(layout)) builder.keep(current, layout);
    this.island.evaluated(1);
  }

  private layoutsToFree(): Set<number> {
    const { current } = this;
    const { problem, random } = this.island;
    const use = Array.from(
      { length: current.count },
      (_, layout) => current.repeat[layout] * filledArea(problem, current, layout),
    );
    const order = [...use.keys()].sort((a, b) => use[a] - use[b]);
    const count = Math.min(order.length, 2 + random.below(MOST_FREED - 1));
    const tail = random.fraction() < TAIL_CHANCE ? count : 1 + random.below(count);
    const freed = order.splice(0, tail);
    while (freed.length < count) freed.push(...order.splice(random.below(order.length), 1));
    return new Set(freed);
  }

  private endMove(): void {
    const { builder, state } = this;
    const { plan } = builder;
    const energy = this.energyOf(plan, plan.count);
    builder.ticks += PLACEMENT_TICKS * plan.end;
    if (energy >= state.threshold) return;
    this.moveTo(plan, plan.count, energy);
    if (energy >= state.record) return;
    Object.assign(state, { record: energy, idleMoves: 0 });
    this.island.offer(plan.toMigrant());
  }
}

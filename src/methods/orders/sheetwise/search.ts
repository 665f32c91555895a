/** Hands each lane an order, and takes what it finds into the plan and the pool. */
import { Phase } from '../../../../native-layout/generated/sheetwise.js';
import type { Layouts } from '../../../geometry/layout-list.js';
import type { Migrant } from '../../../model/migrant.js';
import type { Island, Search, Ticks } from '../../../search/island.js';
import { Courses } from './courses.js';
import { Holdings } from './holdings.js';
import { Lane, type LanesPointer } from './lane.js';
import { Plan } from './plan.js';
import { Pool } from './pool.js';
import { Tasks } from './tasks.js';
import { Terms } from './terms.js';

/** An offer writes the whole plan, so it waits until a lane has done this many times its work; a plan that is no cheaper, longer. */
const OFFER_PAUSE = { cheaper: 5, gathered: 100 };
const TICKS = { lane: 300, pooled: 60, exchanged: 200, offered: 1500 };

export class SheetwiseSearch implements Search {
  private readonly terms: Terms;
  private readonly pool: Pool;
  private readonly plan: Plan;
  private readonly holdings: Holdings;
  private readonly tasks: Tasks;
  private readonly address: LanesPointer;
  private readonly lanes: Lane[];
  /** Whether the lanes have changed the plan since the last offer, and a lane's work since. */
  private readonly state: Record<'hasNews' | 'sinceOffer', number>;
  /** The work of this step outside the lanes. */
  private ticks: Ticks = 0;

  constructor(private readonly island: Island) {
    const { arena, problem } = island;
    this.terms = new Terms(arena, problem);
    this.pool = new Pool(arena, problem, this.terms);
    this.plan = new Plan(arena, problem, (moved) => this.holdings.follow(moved));
    this.address = arena.kernel.sheetwiseLanes(island.lanes);
    const shared = { terms: this.terms, pool: this.pool, lanes: this.address };
    this.lanes = Array.from({ length: island.lanes }, (_, index) => new Lane(arena, problem, shared, index));
    this.holdings = new Holdings(island, this.terms, this.plan, this.lanes);
    const courses = new Courses(island, this.terms, this.pool);
    this.tasks = new Tasks(island, this.terms, courses, this.holdings, this.plan, this.lanes);
    this.state = arena.record('hasNews', 'sinceOffer');
  }

  start(): void {
    this.terms.start();
    this.plan.start();
    for (const { random, record } of this.lanes) {
      random.seed(String(this.island.random.bits()));
      record.repeat.fill(1);
    }
    this.state.sinceOffer = Infinity;
  }

  step(): Ticks {
    const { island, lanes, tasks, state } = this;
    this.ticks = TICKS.lane * lanes.length;
    lanes.forEach((lane, index) => {
      if (lane.dive.phase !== Phase.Idle) return;
      this.ticks += tasks.assign(index);
      for (const layout of lane.holdings) this.addToPool(this.plan.layouts, layout);
    });
    const ticks = island.fork(island.arena.kernel.sheetwiseLane, this.address, lanes.length);
    lanes.forEach((lane, index) => this.collect(lane, index));
    state.sinceOffer += ticks / lanes.length;
    this.offer();
    if (island.best() > -Infinity && island.best() >= island.bound()) island.finish();
    return this.ticks + ticks;
  }

  adopt(migrant: Migrant): boolean {
    const { plan } = this;
    for (let layout = 0; layout < migrant.sheet.length; layout++) this.addToPool(migrant, layout);
    if (plan.exchange(plan.all(), migrant, migrant.sheet.length)) this.state.hasNews = 0;
    return true;
  }

  private collect(lane: Lane, index: number): void {
    const { plan, tasks } = this;
    const { dive, found, record } = lane;
    if (dive.phase !== Phase.Covering) {
      for (let layout = 0; layout < found.count; layout++) this.addToPool(found, layout);
      this.island.evaluated(found.count);
      found.truncate(0);
    }
    const isWhole = tasks.isWhole(index);
    // Another lane, or a migrant, may have replaced a sheet that this one holds.
    const isStale = !isWhole && !lane.holdings.every((layout) => plan.has(layout));
    const mayWin = plan.totals.owed > 0 || (dive.owed === 0 && dive.cost <= plan.totals.cost);
    if (dive.hasNews && !isStale && mayWin) {
      const added = plan.exchange(isWhole ? plan.all() : lane.holdings, record, record.count);
      if (added) this.state.hasNews = 1;
      if (added) tasks.reward(index);
      if (added && !isWhole) this.holdings.hold(lane, added);
      if (added && tasks.isFitting(index)) dive.phase = Phase.Done;
      this.ticks += TICKS.exchanged * record.end;
    }
    dive.hasNews = 0;
    if (isStale || dive.phase === Phase.Done) tasks.end(index);
  }

  private addToPool(source: Layouts, layout: number): void {
    this.ticks += TICKS.pooled * (4 + source.start[layout + 1] - source.start[layout]);
    if (!this.pool.add(source, layout)) return;
    this.ticks += TICKS.pooled * this.pool.layouts.end;
    for (const { dive } of this.lanes) if (dive.phase === Phase.Covering) dive.phase = Phase.Beginning;
  }

  private offer(): void {
    const { island, plan, state } = this;
    const { owed, cost } = plan.totals;
    if (!state.hasNews || (owed > 0 ? -Infinity : -cost) < island.best()) return;
    const ticks = TICKS.offered * (island.problem.totalCopies - owed);
    const pause = owed > 0 || -cost > island.best() ? OFFER_PAUSE.cheaper : OFFER_PAUSE.gathered;
    if (state.sinceOffer < pause * ticks) return;
    island.offer(plan.toMigrant());
    state.hasNews = state.sinceOffer = 0;
    this.ticks += ticks;
  }
}

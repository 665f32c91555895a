/**
 * What a lane does with an order: a few passes over all of it, and then, until nothing is left, it fixes some sheets
 * and passes over the rest. Every pass ends in a plan, and the best is its record.
 */
import { Layouts } from '../../../../geometry/assembly/layouts';
import { Cover } from './cover';
import { Order, Terms } from './order';
import { Pass } from './pass';

/** With so many blocks, misses of the cache make all work take twice as long. */
const SLOW_BLOCKS: f64 = 30_000;
const PLACEMENT_TICKS: i32 = 10;

export const enum Phase {
  Idle,
  /** Between two passes. */
  Beginning,
  /** It refers to layouts of the pool and of `found` by their indexes. */
  Covering,
  Passing,
  Done,
}

@unmanaged
export class Dive {
  /** The record's area owed, cost, and sum of filled² / area over its sheets, which is high when waste is gathered. */
  owed: f64;
  cost: f64;
  pressure: f64;
  /** How far the prices move towards those of the programme. */
  trust: f64;
  /** Each level fixes this share of what is left. */
  fixedShare: f64;
  /** Its work so far. */
  spent: f64;
  phase: Phase;
  /** Passes still to be made before any sheet is fixed. */
  rootPasses: i32;
  /** Rounds for each programme. */
  rounds: i32;
  /** With no programme, it cuts some sheets of its record again, until so many passes in a row have failed. */
  patience: i32;
  failures: i32;
  /** The first layouts of the draft. */
  fixed: i32;
  /** Set with each new record. */
  hasNews: bool;

  terms: Terms;
  order: Order;
  pass: Pass;
  cover: Cover;
  pool: Layouts;
  record: Layouts;

  work(ticks: f64): i32 {
    this.pass.filler.catalogue.ticks = 0;
    while (this.slowed() < ticks && this.phase != Phase.Done) {
      if (this.phase == Phase.Passing) {
        if (!this.pass.step()) this.endPass();
      } else if (this.phase == Phase.Beginning && this.rounds > 0) {
        this.spend(this.cover.begin(this.pool, this.pass.found));
        this.phase = Phase.Covering;
      } else if (this.phase == Phase.Covering && this.cover.rounds < this.rounds && this.cover.count > 0) {
        this.spend(this.cover.iterate());
      } else this.beginPass();
    }
    this.spent += this.slowed();
    return <i32>this.slowed();
  }

  /** The ticks of this turn. */
  @inline
  private slowed(): f64 {
    const catalogue = this.pass.filler.catalogue;
    return <f64>catalogue.ticks * (1 + <f64>catalogue.blocks.count / SLOW_BLOCKS);
  }

  @inline
  private spend(ticks: i32): void {
    this.pass.filler.catalogue.ticks += ticks;
  }

  private beginPass(): void {
    const draft = this.pass.draft;
    const isCovered = this.rounds > 0 && this.cover.count > 0;
    draft.truncate(this.fixed);
    if (isCovered) this.takePrices();
    if (this.fixed == 0) this.keepRootPrices();
    if (this.rootPasses > 0) this.rootPasses--;
    else if (isCovered) this.fixMostCut();
    else if (this.failures++ < this.patience && this.record.count() > 0) this.fixRecord();
    else {
      this.phase = Phase.Done;
      return;
    }
    this.fixed = draft.count();
    this.pass.begin();
    this.phase = Phase.Passing;
  }

  private takePrices(): void {
    const order = this.order;
    for (let i = 0; i < order.count; i++) {
      const piece = order.pieces[i];
      if (order.copies[piece] > 0) order.prices[piece] += this.trust * (this.cover.prices[piece] - order.prices[piece]);
    }
  }

  private keepRootPrices(): void {
    const order = this.order;
    for (let i = 0; i < order.count; i++) order.rootPrices[order.pieces[i]] = order.prices[order.pieces[i]];
  }

  private fixMostCut(): void {
    const cover = this.cover;
    const order = this.order;
    const terms = this.terms;
    this.spend(cover.rank());
    let area: f64 = 0;
    for (let i = 0; i < order.count; i++) area += <f64>order.copies[order.pieces[i]] * terms.area(order.pieces[i]);
    area *= this.fixedShare;
    for (let rank = 0; rank < cover.count && area > 0; rank++) {
      const column = cover.ranked[rank];
      const source = cover.sources[column];
      const layouts = source < 0 ? this.pass.found : this.pool;
      const layout = source < 0 ? ~source : source;
      for (let times = min(order.timesFor(layouts, layout), max(1, <i32>cover.amounts[column])); times > 0; times--) {
        this.fix(layouts, layout);
        area -= terms.sheetArea(layouts.sheet[layout]);
      }
    }
  }

  /** Fixes the record's sheets but for the last, which is mostly the poorest, and some others. */
  private fixRecord(): void {
    const draft = this.pass.draft;
    const random = this.pass.filler.random;
    for (let layout = 0; layout < draft.count(); layout++) this.order.cut(draft, layout, -1);
    draft.truncate(0);
    const others = this.record.count() - 1;
    let freed = 1 + random.below(1 + random.below(others));
    for (let layout = 0; layout < others; layout++) {
      if (random.below(others - layout) < freed) freed--;
      else this.fix(this.record, layout);
    }
  }

  private fix(layouts: Layouts, layout: i32): void {
    this.order.cut(layouts, layout, 1);
    this.pass.draft.append(layouts, layout);
  }

  private endPass(): void {
    const terms = this.terms;
    const pass = this.pass;
    const draft = pass.draft;
    pass.correctPrices();
    this.phase = Phase.Beginning;
    // Sums of huge areas are rounded, so only the count tells whether nothing is owed.
    const owed = pass.copies == 0 ? 0 : max(1, pass.owed);
    let cost: f64 = 0;
    let pressure: f64 = 0;
    for (let layout = 0; layout < draft.count(); layout++) {
      let filled: f64 = 0;
      for (let i = draft.start[layout]; i < draft.start[layout + 1]; i++) filled += terms.area(draft.piece[i]);
      cost += terms.costs[draft.sheet[layout]];
      pressure += (filled * filled) / terms.sheetArea(draft.sheet[layout]);
    }
    this.spend(PLACEMENT_TICKS * (draft.start[draft.count()] + this.order.count));
    if (owed != this.owed ? owed > this.owed : cost != this.cost ? cost > this.cost : pressure <= this.pressure) return;
    this.owed = owed;
    this.cost = cost;
    this.pressure = pressure;
    this.hasNews = true;
    this.failures = 0;
    this.record.truncate(0);
    for (let layout = 0; layout < draft.count(); layout++) this.record.append(draft, layout);
  }
}

/** A lane, seen from JavaScript: it is given an order, and its record is read while it dives. */
import type { Arena } from '../../../../native-layout/arena.js';
import { FillerView, MOST_CANDIDATES, StripView } from '../../../../native-layout/generated/filler.js';
import type { Kernel } from '../../../../native-layout/generated/kernel.js';
import { DiveView, OrderView, PassView, Phase } from '../../../../native-layout/generated/sheetwise.js';
import { pointerTo } from '../../../../native-layout/pointer.js';
import { Random } from '../../../../native-layout/random.js';
import type { Problem } from '../../../model/problem.js';
import type { Pool } from './pool.js';
import { MOST_COPIES, SharedList, type Terms } from './terms.js';

/** Making a catalogue cannot be sliced. */
const GENERATION = { perCopy: 100, most: 8000 };
/** What a unit of effort buys, and the most that pays. Beyond the most trials, it makes several attempts at a sheet. */
const TRIALS = { each: 12, most: 48 };
const NODES = { each: 100, most: 1000 };
const CANDIDATES = { least: 10, each: 2 };
/** A lane finds no more layouts than this for each copy before the pool takes them. */
const FOUND_PER_COPY = 8;

export type LanesPointer = ReturnType<Kernel['sheetwiseLanes']>;

export interface Course {
  /** 1 or more. It scales the work on each sheet. */
  effort: number;
  /** See `Dive` and `Pass` in `assembly/`. */
  rootPasses: number;
  rounds: number;
  fixedShare: number;
  patience: number;
  trust: number;
  learning: number;
  rivals: number;
  charges: boolean;
}

export class Lane {
  readonly dive: DiveView;
  readonly record: SharedList;
  readonly found: SharedList;
  readonly random: Random;
  /** By sheet type: what the order may use. */
  readonly sheets: Int32Array;
  /** The layouts of the plan that the record is to replace. */
  private readonly held: Int32Array;
  private readonly state: Record<'held' | 'copies', number>;
  private readonly order: OrderView;
  private readonly pass: PassView;
  private readonly filler: FillerView;
  private readonly strip: StripView;
  private readonly pieces: Int32Array;
  private readonly copiesOf: Int32Array;
  private readonly prices: Float64Array;
  private readonly rootPrices: Float64Array;

  constructor(
    arena: Arena,
    problem: Problem,
    shared: { terms: Terms; pool: Pool; lanes: LanesPointer },
    index: number,
  ) {
    const { kernel } = arena;
    const { pieces, sheets, totalCopies, totalSheets, mostPerSheet } = problem;
    const copies = Math.min(totalCopies, MOST_COPIES);
    const layouts = Math.min(copies, totalSheets);
    const draft = new SharedList(arena, layouts, copies);
    const next = new SharedList(arena, 2, 2 * Math.min(copies, mostPerSheet));
    this.record = new SharedList(arena, layouts, copies);
    const found = Math.min(FOUND_PER_COPY * copies, 2 * MOST_COPIES);
    this.found = new SharedList(arena, found, found);
    this.random = new Random(arena);
    this.held = arena.int32(layouts);
    this.state = arena.record('held', 'copies');
    this.sheets = arena.int32(sheets.length);
    this.pieces = arena.int32(Math.min(copies, pieces.count));
    this.copiesOf = arena.int32(pieces.count);
    [this.prices, this.rootPrices] = [0, 1].map(() => arena.float64(pieces.count));

    const order = (this.order = new OrderView(arena, kernel.sheetwiseOrder()));
    order.pieces = pointerTo(this.pieces);
    order.copies = pointerTo(this.copiesOf);
    order.prices = pointerTo(this.prices);
    order.rootPrices = pointerTo(this.rootPrices);
    order.sheets = pointerTo(this.sheets);
    order.tally = pointerTo(arena.int32(pieces.count));
    const sizes = [2 * this.pieces.length, Math.min(GENERATION.most, GENERATION.perCopy * copies)] as const;
    const lists = [draft.address, this.found.address, next.address] as const;
    const pass = kernel.sheetwisePass(shared.terms.address, order.pointer, this.random.address, ...sizes, ...lists);
    const dive = kernel.sheetwiseDive(shared.lanes, index, pass, shared.pool.layouts.address, this.record.address);
    this.dive = new DiveView(arena, dive);
    this.pass = new PassView(arena, pass);
    this.filler = new FillerView(arena, this.pass.filler);
    this.strip = new StripView(arena, this.filler.strip);
  }

  /** Those of the order as it began. */
  get copies(): number {
    return this.state.copies;
  }

  get holdings(): Int32Array {
    return this.held.subarray(0, this.state.held);
  }

  hold(layouts: readonly number[]): void {
    this.held.set(layouts);
    this.state.held = layouts.length;
  }

  /** Ends the dive, and empties the order. */
  clear(): void {
    for (const piece of this.pieces.subarray(0, this.order.count)) this.copiesOf[piece] = 0;
    this.order.count = this.state.copies = this.state.held = 0;
    this.dive.phase = Phase.Idle;
  }

  add(piece: number, copies: number): void {
    if (copies === 0) return;
    if (this.copiesOf[piece] === 0) this.pieces[this.order.count++] = piece;
    this.copiesOf[piece] += copies;
    this.state.copies += copies;
  }

  begin(prices: Float64Array, { effort, learning, rivals, charges, ...diving }: Course): void {
    for (const piece of this.pieces.subarray(0, this.order.count)) this.prices[piece] = prices[piece];
    const attempts = Math.ceil((TRIALS.each * effort) / TRIALS.most);
    this.filler.trials = Math.round((TRIALS.each * effort) / attempts);
    this.strip.mostNodes = Math.min(NODES.most, Math.round(NODES.each * effort));
    this.strip.breadth = Math.min(MOST_CANDIDATES, Math.round(CANDIDATES.least + CANDIDATES.each * effort));
    Object.assign(this.pass, { effort, learning, rivals, attempts, charges: Number(charges) });
    Object.assign(this.dive, {
      ...diving,
      owed: Infinity,
      spent: 0,
      fixed: 0,
      hasNews: 0,
      phase: Phase.Beginning,
    });
  }

  /** Moves `prices` towards those that the dive had before it fixed any sheet. */
  teach(prices: Float64Array, share: number): void {
    for (const piece of this.pieces.subarray(0, this.order.count)) {
      prices[piece] += share * (this.rootPrices[piece] - prices[piece]);
    }
  }
}

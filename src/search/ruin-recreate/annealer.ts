/** The annealer of `assembly/`, seen from JavaScript: plans go in and come out as migrants. */
import type { Kernel } from '../../../native-layout/generated/kernel.js';
import { PADDING } from '../../../native-layout/generated/native-layout.js';
import { type AnnealerPointer, AnnealerView, PlanView } from '../../../native-layout/generated/ruin-recreate.js';
import { pointerTo } from '../../../native-layout/pointer.js';
import { DistinctLayouts, Draft, type Migrant } from '../../model/migrant.js';
import { objectiveOf } from '../../model/objective.js';
import type { SheetType } from '../../model/problem.js';
import type { Island, Ticks } from '../island.js';
import type { Geometry, Packer } from './packer.js';
import type { Prices } from './prices.js';
import { leastSizes, mostSheets, planBytes } from './sizes.js';

/** Shape, x, y and cut. */
const UNPACKED_FIELDS = 4;
const TICKS_PER_TYPE: Ticks = 30;
const TICKS_PER_COPY_LOADED: Ticks = 1500;
const TICKS_PER_COPY_READ: Ticks = 400;

/** One sheet of a type that may be used only up to this size. It counts as free, so the goal leaves its cost out. */
export interface Shortened {
  sheet: number;
  length: number;
  width: number;
  /** As `Terms.levels`, for this sheet. */
  levels?: number[];
}

/** What a run of the annealer may use, where that is less than the problem allows or at other prices. */
export interface Terms {
  sheets: SheetType[];
  /** By piece: the copies to cut. */
  copies?: Float64Array;
  /** By the axis of a layout's first cuts: the levels that its tree may have. */
  levels?: number[];
  shortened?: Shortened;
}

export class Annealer {
  /** The work done in JavaScript since the caller last reset this. */
  ticks: Ticks = 0;
  private readonly kernel: Kernel;
  private readonly address: AnnealerPointer;
  private readonly packer: Packer;
  private readonly numbers: Int32Array;
  private readonly view: AnnealerView;
  private readonly plan: PlanView;
  private readonly state: Record<'shortened', number>;

  constructor(
    private readonly island: Island,
    private readonly geometry: Geometry,
  ) {
    const { arena, problem, random } = island;
    const { sheets, pieces, mostPerSheet } = problem;
    this.kernel = arena.kernel;
    this.numbers = arena.int32(1 + UNPACKED_FIELDS * mostPerSheet);
    this.state = arena.record('shortened');
    // Blank rows part one sheet type's defects from the next's.
    const defectRows = sheets.reduce((sum, { defects: { length } }) => sum + (length && length + PADDING), 0);
    const sizes = [pieces.count, sheets.length, defectRows, mostSheets(problem), mostPerSheet] as const;
    const ordering = objectiveOf(problem).paysForSheets;
    this.address = this.kernel.goalCreate(random.address, ordering, ...sizes, planBytes(problem, geometry));
    this.view = new AnnealerView(arena, this.address);
    this.plan = new PlanView(arena, this.view.plan);
    this.packer = geometry.attach(island, this.address);
  }

  /** The best plan since `load`. Its `shortfall` is Infinity until the first plan has been filled up. */
  get record(): { shortfall: number; gain: number } {
    return { shortfall: this.plan.recordShortfall, gain: this.plan.recordGain };
  }

  start(): void {
    this.packer.start?.();
  }

  /** Begins again from the layouts of a plan that the geometry can hold. The first move fills it up. */
  load(plan: Migrant | undefined, prices: Prices, terms: Terms = this.island.problem): void {
    const { kernel, address } = this;
    const { problem } = this.island;
    const { pieces } = problem;
    const { sheets, levels = [Infinity, Infinity], shortened } = terms;
    this.packer.limit?.([...levels, ...(shortened?.levels ?? levels)]);
    const least = leastSizes(problem);
    kernel.goalClear(address, sheets.length, least.length, least.width, least.area);
    kernel.goalSetPrices(address, prices.cost, prices.pressure, prices.growth, prices.meanArea);
    const { length, width, rotate } = pieces;
    const [min, max] = [terms.copies ?? pieces.min, terms.copies ?? pieces.max];
    for (let i = 0; i < pieces.count; i++) {
      const value = objectiveOf(problem).valuesPieces ? pieces.value[i] : 0;
      kernel.goalSetPiece(address, i, length[i], width[i], rotate[i] > 0, value, min[i], max[i], prices.owedArea);
    }
    sheets.forEach((sheet, i) => {
      kernel.goalSetStock(
        address,
        i,
        sheet.length,
        sheet.width,
        Math.min(sheet.count, mostSheets(problem)),
        sheet.cost,
      );
      for (const { left, bottom, right, top } of sheet.defects)
        kernel.goalAddDefect(address, i, left, bottom, right, top);
    });
    if (shortened) {
      kernel.goalShorten(address, shortened.sheet, shortened.length, shortened.width);
      this.state.shortened = shortened.sheet;
    }
    plan?.sheet.forEach((_, layout) => this.install(plan, layout));
    this.ticks += TICKS_PER_TYPE * (pieces.count + sheets.length) + TICKS_PER_COPY_LOADED * (plan?.piece.length ?? 0);
  }

  anneal(goal: number, temperature: number, ticks: Ticks): Ticks {
    const { moves } = this.view;
    this.kernel.goalSteer(this.address, goal, temperature);
    const spent = this.packer.anneal(ticks);
    this.island.evaluated(this.view.moves - moves);
    return spent;
  }

  /** Sheets of one type with the same pieces are all cut like the first of them. */
  read(which: 'record' | 'current'): Migrant {
    const { kernel, address, numbers } = this;
    const record = which === 'record';
    const unpack = this.packer.unpack ?? kernel.goalUnpack;
    const distinct = new DistinctLayouts<{ numbers: Int32Array; repeat: number }>();
    for (let slot = kernel.goalSheets(address, record) - 1; slot >= 0; slot--) {
      const layout = kernel.goalLayout(address, record, slot);
      const own = numbers.slice(0, unpack(layout, pointerTo(numbers)));
      const pieces = new Int32Array((own.length - 1) / UNPACKED_FIELDS).map(
        (_, i) => own[1 + UNPACKED_FIELDS * i] >> 1,
      );
      distinct.add(`${own[0]} ${pieces.sort().join()}`, { numbers: own, repeat: 1 });
      this.ticks += TICKS_PER_COPY_READ * (pieces.length + 3);
    }
    // Scoring the plan reads every piece type.
    this.ticks += TICKS_PER_TYPE * this.island.problem.pieces.count;
    const draft = new Draft();
    for (const { numbers: own, repeat } of distinct.all) {
      draft.open(own[0] < this.island.problem.sheets.length ? own[0] : this.state.shortened, repeat);
      for (let i = 1; i < own.length; i += UNPACKED_FIELDS) {
        draft.cut(own[i + 3]).place(own[i] >> 1, own[i + 1], own[i + 2], own[i] & 1);
      }
    }
    return draft.finish();
  }

  private install(plan: Migrant, layout: number): void {
    const { kernel, address } = this;
    const items = this.geometry.itemsOf(plan, layout);
    kernel.goalDraft(address, plan.sheet[layout]);
    for (const item of items) {
      if ('code' in item) kernel.goalDraftItem(address, item.parent, item.code, 0, 0);
      else {
        const i = item.placement;
        kernel.goalDraftItem(address, item.parent, 2 * plan.piece[i] + plan.rotated[i], plan.x[i], plan.y[i]);
      }
    }
    this.packer.link();
    kernel.goalInstall(address, plan.repeat[layout]);
  }
}

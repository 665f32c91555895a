/** Why no sheet of a job can hold even one copy of a piece. */
import {
  groupByMaterial,
  isFiniteSheet,
  isRoll,
  type Job,
  mayRotate,
  type Piece,
  type Sheet,
  sheetsOnHand,
} from '../job.js';
import { spreadEvenly } from '../lists.js';
import type { Size } from '../problem.js';
import { Clearance, type Work } from './clearance.js';
import { fits, Rooms, usableSizeOf } from './fit.js';
import { SawMisfits } from './saw-misfits.js';

/** For all pieces of a job: some tenths of a second. A piece that it does not reach counts as one that may fit. */
const DEFECT_WORK = 8_000_000;
/** So many verdicts are kept, to settle the sizes that hold a blocked one or that a clear one holds. */
const MOST_VERDICTS = 64;

/** The sheets of one material. */
class Store {
  readonly usable: Rooms;
  private endlessStore?: Store;
  private readonly whole: Rooms;
  private readonly sound: Rooms;
  private readonly flawed: Clearance[];
  private readonly blocked: Size[] = [];
  private readonly clear: Size[] = [];

  constructor(
    private readonly onHand: Sheet[],
    private readonly isListed: boolean,
  ) {
    this.whole = new Rooms(onHand.map(({ length, width }) => ({ length: length ?? Infinity, width })));
    this.usable = new Rooms(onHand.map(usableSizeOf));
    // A roll is sound beyond its last defect.
    this.sound = new Rooms(onHand.filter((sheet) => !sheet.defects?.length || isRoll(sheet)).map(usableSizeOf));
    this.flawed = onHand
      .filter(isFiniteSheet)
      .filter(({ defects }) => defects?.length)
      .map((sheet) => new Clearance(sheet));
  }

  /** Of the sheets that never run out. */
  get endless(): Store {
    const isEndless = (sheet: Sheet): boolean => sheet.count === null || isRoll(sheet);
    return (this.endlessStore ??= new Store(this.onHand.filter(isEndless), this.isListed));
  }

  misfitOf(piece: Size, rotate: boolean, work: Work): string | undefined {
    if (this.onHand.length === 0) return this.isListed ? 'not enough sheets' : 'no sheet of its material';
    if (this.sound.hold(piece, rotate)) return undefined;
    if (this.usable.hold(piece, rotate)) {
      const ways = rotate ? [piece, { length: piece.width, width: piece.length }] : [piece];
      return ways.every((way) => this.blocks(way, work)) ? 'fits nowhere between the defects' : undefined;
    }
    if (this.usable.hold(piece, true)) return 'fits only if turned';
    if (this.whole.hold(piece, rotate)) return 'fits only without the trim';
    if (this.whole.hold(piece, true)) return 'fits only if turned and without the trim';
    return isRoll(this.onHand[0]) ? 'wider than every roll' : 'larger than every sheet';
  }

  private blocks(size: Size, work: Work): boolean {
    if (this.blocked.some((smaller) => fits(smaller, false, size))) return true;
    if (work.left <= 0 || this.clear.some((larger) => fits(size, false, larger))) return false;
    work.left -= this.flawed.length;
    const blocks = this.flawed.every((sheet) => sheet.blocks(size, work));
    const verdicts = blocks ? this.blocked : this.clear;
    if (verdicts.unshift(size) > MOST_VERDICTS) verdicts.pop();
    return blocks;
  }
}

/** The `rows`, so that each beginning is spread evenly over their areas. Early verdicts then settle most others. */
function spreadByArea({ pieces }: Job, rows: number[]): number[] {
  const areaOf = (row: number): number => pieces[row].length * pieces[row].width;
  return spreadEvenly(rows.toSorted((a, b) => areaOf(a) - areaOf(b) || pieces[a].length - pieces[b].length));
}

export class Misfits {
  private readonly sheets: Map<string | undefined, Sheet[]>;
  private readonly listed: Set<string | undefined>;
  private readonly stores = new Map<string | undefined, Store>();
  private readonly work = { left: DEFECT_WORK };

  constructor(private readonly job: Job) {
    const onHand = sheetsOnHand(job).map((row) => job.sheets[row]);
    this.sheets = groupByMaterial(onHand, (sheet) => sheet);
    this.listed = new Set(job.sheets.map(({ material }) => material));
  }

  /** Whether some sheet on hand would hold the piece if it had no defects. */
  hasSheetFor(piece: Piece): boolean {
    return this.storeOf(piece).usable.hold(piece, mayRotate(this.job, piece));
  }

  /** Whether a sheet that never runs out may hold the piece, between its defects. */
  hasEndlessSheetFor(piece: Piece): boolean {
    return this.storeOf(piece).endless.misfitOf(piece, mayRotate(this.job, piece), this.work) === undefined;
  }

  /** By row, for those of the `rows` of pieces that are proven to fit no sheet. */
  reasons(rows: number[]): Map<number, string> {
    const { job, work } = this;
    const bySaw = new SawMisfits(job);
    const reasons = new Map<number, string>();
    for (const row of job.sheets.some(({ defects }) => defects?.length) ? spreadByArea(job, rows) : rows) {
      const piece = job.pieces[row];
      const reason = this.storeOf(piece).misfitOf(piece, mayRotate(job, piece), work) ?? bySaw.reasonOf(piece);
      if (reason !== undefined) reasons.set(row, reason);
    }
    return reasons;
  }

  private storeOf({ material }: Piece): Store {
    let store = this.stores.get(material);
    if (!store)
      this.stores.set(material, (store = new Store(this.sheets.get(material) ?? [], this.listed.has(material))));
    return store;
  }
}

/** A job as users write it, and the defaults of the fields they leave out. `length` runs along x, `width` along y. */
import { type ObjectiveName, objectiveOf } from './objective.js';

export const UNITS = ['mm', 'cm', 'm', 'in'] as const;
export const CUT_KINDS = ['free', 'guillotine'] as const;
export const FIRST_CUTS = ['along', 'across', 'any'] as const;
export const TRIMMINGS = ['any', 'none', 'one'] as const;
/** A `length` edge runs along the piece's length. */
export const EDGES = ['length1', 'length2', 'width1', 'width2'] as const;

export type Edge = (typeof EDGES)[number];
export type Trimming = (typeof TRIMMINGS)[number];
export type Unit = (typeof UNITS)[number];
export type FirstCut = (typeof FIRST_CUTS)[number];

export interface Rectangle {
  x: number;
  y: number;
  length: number;
  width: number;
}

export interface Trim {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export interface Sheet {
  id?: string;
  /** `null` is an endless roll, which only objective `length` takes. */
  length: number | null;
  width: number;
  /** Sheets on hand; `null` is unlimited. Default 1. */
  count?: number | null;
  /** Default: the sheet's area. A roll's is for one unit of length, and its width by default. */
  cost?: number;
  /** Unusable margin, the blade included. */
  trim?: number | Partial<Trim>;
  material?: string;
  defects?: Rectangle[];
}

/** A sheet that is no roll, or a roll as far as it is used. */
export type FiniteSheet = Sheet & { length: number };

export interface Band {
  name?: string;
  thickness?: number;
}

export interface Piece {
  id?: string;
  length: number;
  width: number;
  /** Value of one copy. Default: the piece's area. */
  value?: number;
  min?: number;
  /** `null` is unlimited. Default: the larger of 1 and `min`. */
  max?: number | null;
  /** Under `stock`: so many copies beyond `max` may be cut too. They are never owed. */
  spare?: number;
  /** Wins over the job's `rotate`. */
  rotate?: boolean;
  material?: string;
  /** Pieces with the same text come off the saw in the order listed, all copies of one before the next. */
  stack?: string;
  /** Edge bands, for outputs only: `length` and `width` are always the sizes cut. */
  edges?: Partial<Record<Edge, Band>>;
  /** Text by column name, such as a cabinet or an order number, for outputs only. */
  notes?: Record<string, string>;
}

/** What the saw can cut. A strip is what the cuts of one stage leave of a panel. */
export interface Saw {
  /** By stage: the least and the greatest width of a strip that holds a piece. `null` sets no limit. */
  minStrip?: (number | null)[];
  maxStrip?: (number | null)[];
  /** Each piece of waste measures at least this both ways. */
  minWaste?: number;
  /** Whether a cut may pass through a defect. Default true. */
  throughDefects?: boolean;
  /** Cuts beyond `stages`: `any` that take waste off a lone piece, `none`, or `one` in each strip of the last stage. */
  trimming?: Trimming;
}

export interface Job {
  name?: string;
  unit?: Unit;
  /**
   * `value`: most value from the sheets on hand. `stock`: `max` copies of every piece from the cheapest sheets.
   * `length`: the same from rolls, or from sheets in their order, paying for the length that is used.
   */
  objective?: ObjectiveName;
  cuts?: (typeof CUT_KINDS)[number];
  stages?: number;
  firstCut?: FirstCut;
  /** Least gap between two pieces. */
  kerf?: number;
  rotate?: boolean;
  saw?: Saw;
  /** Under `stock`: added to the cost for each layout that a plan lists, however often it repeats. */
  layoutCost?: number;
  /** The sheets that the saw cuts at once. For outputs only, which count its cycles. */
  stackHeight?: number;
  /** The least waste worth keeping, either way round. Default: a share of the sheet. */
  minOffcut?: { length: number; width: number };
  sheets: Sheet[];
  pieces: Piece[];
}

export const valueOf = (piece: Piece): number => piece.value ?? piece.length * piece.width;
export const costOf = (sheet: Sheet): number => sheet.cost ?? (sheet.length ?? 1) * sheet.width;
export const countOf = (sheet: Sheet): number => (sheet.count === null ? Infinity : (sheet.count ?? 1));
export const isFiniteSheet = (sheet: Sheet): sheet is FiniteSheet => sheet.length !== null;
export const isRoll = (sheet: Sheet): boolean => sheet.length === null;
export const mayRotate = (job: Job, piece: Piece): boolean => piece.rotate ?? job.rotate ?? false;

export const hasStacks = ({ pieces }: Job): boolean => pieces.some(({ stack }) => stack !== undefined);

/** Whether a job has saw rules or stacks. Its layouts must then list every cut. */
export const hasSawRules = (job: Job): boolean => job.saw !== undefined || hasStacks(job);

/** Whether costs are money. Beside free offcuts, sheets without a price still cost their area. */
export const isPriced = ({ sheets }: Job): boolean =>
  sheets.some(({ cost }) => cost) || sheets.every(({ cost }) => cost !== undefined);

export function mostCopies(piece: Piece): number {
  return piece.max === null ? Infinity : (piece.max ?? Math.max(1, piece.min ?? 0));
}

/** Whether the material of these pieces has set-ups to weigh. */
export const hasSetups = ({ layoutCost, pieces }: Job, rows: number[]): boolean =>
  Boolean(layoutCost) || rows.some((row) => pieces[row].spare);

/** With the spare ones. */
export const mostCopiesCut = (piece: Piece): number => mostCopies(piece) + (piece.spare ?? 0);

/** The copies that a plan must cut to meet the job. */
export function leastCopies(job: Job, piece: Piece): number {
  return objectiveOf(job).owesEveryCopy ? mostCopies(piece) : (piece.min ?? 0);
}

export function trimOf({ trim = 0 }: Sheet): Trim {
  if (typeof trim === 'number') return { left: trim, right: trim, bottom: trim, top: trim };
  return { left: trim.left ?? 0, right: trim.right ?? 0, bottom: trim.bottom ?? 0, top: trim.top ?? 0 };
}

/** The first `length` of a sheet or roll, as a sheet. The cut that ends it leaves nothing to trim there. */
export function cutOff(sheet: Sheet, length: number): FiniteSheet {
  const trim = trimOf(sheet);
  const right = Math.max(0, trim.right - ((sheet.length ?? Infinity) - length));
  return { ...sheet, length, trim: { ...trim, right } };
}

/** The rows of the sheets that a plan can use. Where sheets go in their order, none has a turn after an unlimited one. */
export function sheetsOnHand(job: Job): number[] {
  const { paysByLength } = objectiveOf(job);
  const endless = new Set<string | undefined>();
  return [...job.sheets.keys()].filter((row) => {
    const sheet = job.sheets[row];
    if (countOf(sheet) === 0 || endless.has(sheet.material)) return false;
    if (paysByLength && sheet.count === null && !isRoll(sheet)) endless.add(sheet.material);
    return true;
  });
}

/** `items` in their order, by the material of the sheet or piece that each stands for. */
export function groupByMaterial<Item>(
  items: Iterable<Item>,
  rowOf: (item: Item) => Piece | Sheet,
): Map<string | undefined, Item[]> {
  const groups = new Map<string | undefined, Item[]>();
  for (const item of items) {
    const { material } = rowOf(item);
    const group = groups.get(material);
    if (group) group.push(item);
    else groups.set(material, [item]);
  }
  return groups;
}

/** The one form in which a problem's plans travel between methods, threads, checkpoints and machines. */
import { objectiveOf } from './objective.js';
import { mostPerPlan, type Problem } from './problem.js';

/** Columns. Layout `k` owns the placements from `start[k]` up to `start[k + 1]`. */
export interface Migrant {
  /** The bytes that all columns view. */
  readonly bytes: Uint8Array;
  readonly repeat: Float64Array;
  readonly sheet: Int32Array;
  readonly start: Int32Array;
  readonly piece: Int32Array;
  readonly x: Int32Array;
  readonly y: Int32Array;
  readonly rotated: Uint8Array;
  /** The layouts' cut trees: see `cut-tree.ts`. Empty if there are none. Only the length of the bytes tells which. */
  readonly cut: Int32Array;
  /** By layout: where it is cut off, if that is beyond its pieces. See `length.ts`. Empty if no layout has one. */
  readonly cutOff: Int32Array;
  /** Under saw rules, and else empty: layout `k` has the numbers from `sawStart[k]` on, five for each `SawCut`. */
  readonly sawStart: Int32Array;
  readonly sawCuts: Int32Array;
}

/** A cut at a coordinate of an axis, where 0 is x, and the edges of its panel on the other axis. See `saw.ts`. */
export type SawCut = [stage: number, axis: number, position: number, from: number, to: number];
const SAW_CUT_FIELDS = 5;
/** Few layouts have more cuts for each piece, those of the trim included. */
const SAW_CUTS_PER_PLACEMENT = 12;

/** The header holds the numbers of layouts and of placements. */
const HEADER_BYTES = 8;
/** Added to the number of layouts where they have a `cutOff`. */
const HAS_ENDS = 2 ** 31;
/** Likewise where they have `sawCuts`. They then have no cut trees, and the length of the bytes tells how many cuts. */
const HAS_SAW_CUTS = 2 ** 30;

export const UNKNOWN_CUT = 0;

/** With cut trees and without ends, unless told otherwise. */
export function migrantBytes(layouts: number, placements: number, hasCuts = true, hasEnds = false): number {
  return HEADER_BYTES + (hasEnds ? 20 : 16) * layouts + 4 + (hasCuts ? 17 : 13) * placements;
}

/** What the cuts of saw rules add to a migrant. */
export const sawBytes = (layouts: number, placements: number): number =>
  4 * (layouts + 1 + SAW_CUT_FIELDS * SAW_CUTS_PER_PLACEMENT * placements);

/** No plan of the problem takes more. */
export function mostMigrantBytes(problem: Problem): number {
  const sizes = [problem.totalSheets, mostPerPlan(problem)] as const;
  return migrantBytes(...sizes, true, objectiveOf(problem).paysByLength) + (problem.saw ? sawBytes(...sizes) : 0);
}

/** Views packed bytes as a migrant. Throws a RangeError if their length does not match their header. */
export function viewMigrant(packed: Uint8Array): Migrant {
  const bytes = packed.byteOffset % 8 === 0 ? packed : new Uint8Array(packed);
  const [head, placements] = bytes.length < HEADER_BYTES ? [0, 0] : new Uint32Array(bytes.buffer, bytes.byteOffset, 2);
  const [layouts, hasEnds, isSawn] = [head % HAS_SAW_CUTS, head >= HAS_ENDS, head % HAS_ENDS >= HAS_SAW_CUTS];
  const hasCuts = !isSawn && bytes.length === migrantBytes(layouts, placements, true, hasEnds);
  const sawStarts = isSawn ? layouts + 1 : 0;
  const sawNumbers = (bytes.length - migrantBytes(layouts, placements, hasCuts, hasEnds)) / 4 - sawStarts;
  if (isSawn ? sawNumbers < 0 || sawNumbers % SAW_CUT_FIELDS !== 0 : sawNumbers !== 0)
    throw new RangeError('a migrant has the wrong length');
  const repeat = new Float64Array(bytes.buffer, bytes.byteOffset + HEADER_BYTES, layouts);
  let offset = repeat.byteOffset + repeat.byteLength;
  const lengths = [
    layouts,
    layouts + 1,
    placements,
    placements,
    placements,
    hasCuts ? placements : 0,
    hasEnds ? layouts : 0,
    sawStarts,
    sawNumbers,
  ];
  const [sheet, start, piece, x, y, cut, cutOff, sawStart, sawCuts] = lengths.map((length) => {
    const column = new Int32Array(bytes.buffer, offset, length);
    offset += column.byteLength;
    return column;
  });
  return {
    bytes,
    repeat,
    sheet,
    start,
    piece,
    x,
    y,
    cut,
    cutOff,
    sawStart,
    sawCuts,
    rotated: new Uint8Array(bytes.buffer, offset, placements),
  };
}

/** A migrant whose columns are all zeros. */
export function blankMigrant(
  layouts: number,
  placements: number,
  hasCuts: boolean,
  hasEnds = false,
  sawCuts?: number,
): Migrant {
  const isSawn = sawCuts !== undefined;
  const sawNumbers = isSawn ? layouts + 1 + SAW_CUT_FIELDS * sawCuts : 0;
  const bytes = new Uint8Array(migrantBytes(layouts, placements, hasCuts, hasEnds) + 4 * sawNumbers);
  new Uint32Array(bytes.buffer, 0, 2).set([
    layouts + (hasEnds ? HAS_ENDS : 0) + (isSawn ? HAS_SAW_CUTS : 0),
    placements,
  ]);
  return viewMigrant(bytes);
}

/** Piece, x, y, rotated and cut. */
const DRAFT_FIELDS = 5;
/** In placements. It doubles when full. */
const FIRST_ROOM = 32;

/** Builds a migrant: `open` a layout, `place` its pieces, and so on; then `finish`. Empty layouts are dropped. */
export class Draft {
  private readonly layouts: { sheet: number; repeat: number; start: number; end: number; cuts?: SawCut[] }[] = [];
  /** `DRAFT_FIELDS` numbers a placement. */
  private placements = new Int32Array(DRAFT_FIELDS * FIRST_ROOM);
  private count = 0;
  private nextCut = UNKNOWN_CUT;
  private hasCuts = false;

  open(sheet: number, repeat = 1): this {
    this.dropEmptyLayout();
    this.layouts.push({ sheet, repeat, start: this.count, end: 0 });
    return this;
  }

  /** The open layout is cut off no sooner than here, should it be that of a roll or a last sheet. */
  cutOff(end: number): this {
    this.layouts[this.layouts.length - 1].end = end;
    return this;
  }

  /** Under saw rules: all cuts of the open layout, in sawing order. Its pieces are placed as they come off the saw. */
  sawCuts(cuts: SawCut[]): this {
    this.layouts[this.layouts.length - 1].cuts = cuts;
    return this;
  }

  /** A cut at this depth lies before the next placement. Of several, with only waste between, the shallowest counts. */
  cut(depth: number): this {
    if (this.nextCut === UNKNOWN_CUT || depth < this.nextCut) this.nextCut = depth;
    this.hasCuts ||= depth !== UNKNOWN_CUT;
    return this;
  }

  place(piece: number, x: number, y: number, rotated: number | boolean): this {
    const at = DRAFT_FIELDS * this.count++;
    if (at === this.placements.length) {
      const full = this.placements;
      this.placements = new Int32Array(2 * at);
      this.placements.set(full);
    }
    const { placements } = this;
    placements[at] = piece;
    placements[at + 1] = x;
    placements[at + 2] = y;
    placements[at + 3] = rotated ? 1 : 0;
    placements[at + 4] = this.nextCut;
    this.nextCut = UNKNOWN_CUT;
    return this;
  }

  finish(): Migrant {
    this.dropEmptyLayout();
    const { layouts, placements, count } = this;
    const hasEnds = layouts.some(({ end }) => end > 0);
    const isSawn = layouts.some(({ cuts }) => cuts);
    const sawCuts = isSawn ? layouts.reduce((sum, { cuts }) => sum + (cuts?.length ?? 0), 0) : undefined;
    const migrant = blankMigrant(layouts.length, count, this.hasCuts, hasEnds, sawCuts);
    let sawNumbers = 0;
    layouts.forEach(({ sheet, repeat, start, end, cuts = [] }, layout) => {
      for (const cut of cuts) for (const number of cut) migrant.sawCuts[sawNumbers++] = number;
      if (isSawn) migrant.sawStart[layout + 1] = sawNumbers;
      if (hasEnds) migrant.cutOff[layout] = end;
      migrant.sheet[layout] = sheet;
      migrant.repeat[layout] = repeat;
      migrant.start[layout] = start;
    });
    migrant.start[layouts.length] = count;
    for (let i = 0; i < count; i++) {
      migrant.piece[i] = placements[DRAFT_FIELDS * i];
      migrant.x[i] = placements[DRAFT_FIELDS * i + 1];
      migrant.y[i] = placements[DRAFT_FIELDS * i + 2];
      migrant.rotated[i] = placements[DRAFT_FIELDS * i + 3];
      if (this.hasCuts) migrant.cut[i] = placements[DRAFT_FIELDS * i + 4];
    }
    return migrant;
  }

  private dropEmptyLayout(): void {
    if (this.layouts.at(-1)?.start === this.count) this.layouts.pop();
  }
}

export function sawCutsOf({ sawStart, sawCuts: numbers }: Migrant, layout: number): SawCut[] {
  const cuts: SawCut[] = [];
  for (let at = sawStart[layout]; at + SAW_CUT_FIELDS <= sawStart[layout + 1]; at += SAW_CUT_FIELDS) {
    cuts.push([numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3], numbers[at + 4]]);
  }
  return cuts;
}

/** Copies a layout into a draft. */
export function copyLayout(draft: Draft, plan: Migrant, layout: number, repeat: number): void {
  if (repeat <= 0) return;
  draft.open(plan.sheet[layout], repeat).cutOff(plan.cutOff[layout] ?? 0);
  if (plan.sawStart.length > 0) draft.sawCuts(sawCutsOf(plan, layout));
  for (let i = plan.start[layout]; i < plan.start[layout + 1]; i++) {
    if (plan.cut.length > 0) draft.cut(plan.cut[i]);
    draft.place(plan.piece[i], plan.x[i], plan.y[i], plan.rotated[i]);
  }
}

/** The layouts of several plans as one plan. */
export function joined(...plans: Migrant[]): Migrant {
  const draft = new Draft();
  for (const plan of plans) plan.repeat.forEach((repeat, layout) => copyLayout(draft, plan, layout, repeat));
  return draft.finish();
}

/** Layouts with one key become the first of them, repeated. If they go `inOrder`, only neighbours do. */
export class DistinctLayouts<Layout extends { repeat: number }> {
  readonly all: Layout[] = [];
  private readonly byKey = new Map<string, Layout>();

  constructor(private readonly inOrder = false) {}

  /** Returns the layout that stands for this one. */
  add(key: string, layout: Layout): Layout {
    const equal = this.byKey.get(key);
    if (equal && (!this.inOrder || equal === this.all.at(-1))) {
      equal.repeat += layout.repeat;
      return equal;
    }
    this.byKey.set(key, layout);
    this.all.push(layout);
    return layout;
  }
}

/** Copies cut, by piece. */
export function copiesCut(migrant: Migrant, pieceCount: number): Float64Array {
  const copies = new Float64Array(pieceCount);
  migrant.repeat.forEach((repeat, layout) => {
    for (let i = migrant.start[layout]; i < migrant.start[layout + 1]; i++) copies[migrant.piece[i]] += repeat;
  });
  return copies;
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Equal for migrants that differ only in the order of layouts or placements. */
export function fingerprint({ sheet, repeat, start, piece, x, y, rotated }: Migrant): number {
  let total = 0;
  for (let layout = 0; layout < sheet.length; layout++) {
    let sum = 0;
    for (let i = start[layout]; i < start[layout + 1]; i++) {
      sum = (sum + mix(mix(mix(mix(1, 2 * piece[i] + rotated[i]), x[i]), y[i]), 1)) | 0;
    }
    total = (total + Math.imul(mix(mix(sum, sheet[layout]), 1), repeat[layout])) | 0;
  }
  return total;
}

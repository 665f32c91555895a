/** A part of a layout that is freed, as a problem of its own, and the way back. */
import { defectsWithin } from '../../../geometry/defects.js';
import { boxesOf, mostFitting, shapeLength, shapeWidth } from '../../../geometry/shapes.js';
import type { CutRules } from '../../../model/cut-rules.js';
import { Draft, type Migrant } from '../../../model/migrant.js';
import { type Defect, fitsWithin, type Problem, type Size } from '../../../model/problem.js';
import { partOf } from '../../../search/part.js';

/** A rectangle of the sheet. The sub-problem sees it mirrored on the axes whose bit is set: 1 for x, 2 for y. */
export interface Frame extends Size {
  left: number;
  bottom: number;
  mirror: number;
}

export interface Opening {
  /** What stays of the layout, perhaps moved. */
  kept: Migrant;
  frame: Frame;
  /** What the cuts around the frame leave of the job's rules. */
  cutRules: CutRules;
}

export function wholeSheet({ sheets, cutRules }: Problem, sheet: number): Opening {
  const { length, width } = sheets[sheet];
  return { kept: new Draft().finish(), frame: { left: 0, bottom: 0, length, width, mirror: 0 }, cutRules };
}

/** Those of the obstacles that reach into the frame, as it sees them. */
function defectsIn({ left, bottom, length, width, mirror }: Frame, obstacles: Defect[]): Defect[] {
  return defectsWithin({ left, bottom, right: left + length, top: bottom + width }, obstacles).map((box) => ({
    left: mirror & 1 ? length - box.right : box.left,
    right: mirror & 1 ? length - box.left : box.right,
    bottom: mirror & 2 ? width - box.top : box.bottom,
    top: mirror & 2 ? width - box.bottom : box.top,
  }));
}

export class Subproblem {
  readonly problem: Problem;
  /** By piece of the sub-problem: that of the whole. */
  private readonly origins: number[];

  constructor(
    private readonly whole: Problem,
    private readonly sheet: number,
    private readonly opening: Opening,
    /** By piece: the copies that the plan cuts outside the opening. */
    staying: Float64Array,
  ) {
    const { frame, kept, cutRules } = opening;
    const { length, width } = frame;
    const all = whole.pieces;
    const fitting = all.max.map((_, piece) =>
      fitsWithin(all, piece, length, width) ? mostFitting(all, piece, frame) : 0,
    );
    const left = (copies: Float64Array): Float64Array =>
      copies.map((count, piece) => Math.min(Math.max(0, count - staying[piece]), fitting[piece]));
    const defects = defectsIn(frame, [...whole.sheets[sheet].defects, ...boxesOf(whole, kept)]);
    const { problem, origins } = partOf(
      whole,
      left(all.max),
      [{ length, width, count: 1, cost: 0, defects }],
      left(all.min),
    );
    const { max, unlimited } = problem.pieces;
    unlimited.set(origins.map((piece, own) => Number(max[own] === fitting[piece])));
    this.problem = { ...problem, cutRules };
    this.origins = origins;
  }

  /** Adds the layout in which a plan of the sub-problem fills the opening. Its cuts are left to be derived. */
  close(draft: Draft, repair: Migrant): Draft {
    const { kept, frame } = this.opening;
    const { pieces } = this.whole;
    draft.open(this.sheet);
    kept.piece.forEach((piece, i) => draft.place(piece, kept.x[i], kept.y[i], kept.rotated[i]));
    repair.piece.forEach((own, i) => {
      const shape = 2 * this.origins[own] + repair.rotated[i];
      const x = frame.mirror & 1 ? frame.length - repair.x[i] - shapeLength(pieces, shape) : repair.x[i];
      const y = frame.mirror & 2 ? frame.width - repair.y[i] - shapeWidth(pieces, shape) : repair.y[i];
      draft.place(shape >> 1, frame.left + x, frame.bottom + y, shape & 1);
    });
    return draft;
  }
}

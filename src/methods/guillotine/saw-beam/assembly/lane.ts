import { carve, carveColumn, Column } from '../../../../../native-layout/assembly/carve';
import { Card, carveDealer, Dealer } from '../../../../search/assembly/dealer';
import { Node, Step, STEP_BYTES } from './node';
import { Obstacle } from './placing';

const CARD_BYTES: i32 = 16;
/** A child is a card with the step that makes it. */
export const CHILD_BYTES: i32 = CARD_BYTES + STEP_BYTES;

export const SLOTS_PER_NODE: i32 = 4;
/** So many slots of the table are probed. */
export const PROBES: i32 = 8;

/** More children are listed than the beam is wide, since many turn out to be dominated. */
export function listedFor(width: i32): i32 {
  return (5 * width) >> 1;
}

export function stepOf(child: Card): Step {
  return changetype<Step>(changetype<usize>(child) + CARD_BYTES);
}

/** One lane's share of a pass. */
@unmanaged
export class Lane {
  /** The best plan that it has met ends with `bestStep`. Less `bestOwed` counts first, and less `bestArea` last. */
  bestOwed: f64;
  bestGain: f64;
  bestArea: f64;
  bestStep: Step;

  /** The shapes that the node being expanded can take next, with their sizes on the sheet and their worth. */
  shapes: Column<i32>;
  lengths: Column<i32>;
  widths: Column<i32>;
  worths: Column<f64>;
  shapeCount: i32;
  /** Scratch: a step, the front that it makes, and a front on a new sheet. */
  step: Step;
  trial: Node;
  blank: Node;
  obstacle: Obstacle;
  /** How many more places a piece may try, to get around defects. */
  tries: i32;

  dealer: Dealer;
  /** Two levels of nodes, which take turns. */
  nodes: usize;
  /** By hash: one more than the number of a node, counted through the pass. */
  table: Column<i32>;
  built: i32;

  /** Its nodes in the level that is listed, or so far in the one that is built. */
  count: i32;
  /** The nodes or children that this phase has dealt with, and whether that was all. */
  done: i32;
  isDone: bool;
  /** Whether it has dropped a node for want of room. */
  wasFull: bool;
  ticks: i32;

  layOut(width: i32, nodeBytes: i32, lanes: i32): void {
    this.dealer = carveDealer(listedFor(width), CHILD_BYTES, lanes);
    this.nodes = carve(2 * <f64>width * <f64>nodeBytes);
    this.table = carveColumn<i32>(SLOTS_PER_NODE * width + PROBES);
  }

  @inline
  isBeatenBy(owed: f64, gain: f64, area: f64): bool {
    if (owed != this.bestOwed) return owed < this.bestOwed;
    return gain != this.bestGain ? gain > this.bestGain : area < this.bestArea;
  }
}

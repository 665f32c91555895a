/** The second phase of a level: a lane builds the best of the children that it was dealt. */
import { Card } from '../../../../search/assembly/dealer';
import { LANE_TICKS } from '../../../../search/assembly/lanes';
import { Beam } from './beam';
import { Board } from './board';
import { Lane, listedFor, PROBES, SLOTS_PER_NODE, stepOf } from './lane';
import { Node, Step } from './node';
import { hashOf } from './pass';
import { place } from './placing';
import { openSheet, typeReached } from './sheets';
import { isLastStep, PLACING_TICKS, takeCopy } from './trying';

/** Dominance ignores that the front behind may be the more hemmed in by rules. A narrower pass cannot rely on it. */
const TRUSTING_WIDTH: i32 = 500;

/** The numbers of a long pass wrap around. They begin just short of that, so that a short pass does the same. */
const FIRST_NUMBER: i32 = i32.MAX_VALUE - 100;

const SORTING_TICKS: i32 = 70;
const NODE_TICKS: i32 = 40;

export function writeRoot(beam: Beam, root: Node): void {
  const pass = beam.pass;
  root.worth = root.value = 0;
  root.owed = pass.owed;
  root.paid = pass.paid;
  root.hash = root.unfinished = 0;
  root.step = changetype<Step>(0);
  root.board = changetype<Board>(0);
  root.counters(beam.frontBytes).copyFrom(pass.firstCounters, pass.counterCount);
}

/** Before the first level. The first lane has the root as its one node. */
export function prepare(beam: Beam, lane: Lane, isFirst: bool): void {
  writeRoot(beam, beam.node(lane, 0, 0));
  lane.dealer.begin(listedFor(beam.laneWidth));
  lane.table.fill(0, SLOTS_PER_NODE * beam.laneWidth + PROBES);
  lane.built = FIRST_NUMBER;
  lane.count = i32(isFirst);
  lane.bestOwed = Infinity;
  lane.bestStep.previous = changetype<Step>(0);
  lane.wasFull = false;
  lane.ticks += NODE_TICKS * beam.laneWidth;
  lane.isDone = true;
}

export function buildLevel(beam: Beam, lane: Lane, number: i32): void {
  const dealer = lane.dealer;
  const list = dealer.received;
  if (lane.done == 0) {
    list.clear();
    for (let index = 0; index < beam.lanes.active; index++) dealer.receive(beam.lanes.at(index).dealer, number);
    list.sort();
    lane.count = 0;
    lane.ticks += SORTING_TICKS * (list.count + beam.lanes.active);
  }
  while (lane.done < list.count && lane.count < beam.room) {
    build(beam, lane, number, dealer.ranked(lane.done++));
    if (lane.ticks >= LANE_TICKS) return;
  }
  if (lane.done < list.count || list.threshold > -Infinity) lane.wasFull = true;
  lane.isDone = true;
}

/** Writes the front of the node that a legal step makes. */
export function advanceFront(beam: Beam, lane: Lane, parent: Node, node: Node, step: Step): void {
  const pass = beam.pass;
  let front = parent;
  if (step.board >= 0) {
    front = lane.blank;
    openSheet(pass, parent, front, step.board, parent.counters(beam.frontBytes)[pass.stacks]);
  }
  const lot = pass.lot(step.shape >> 1);
  const isTurned = (step.shape & 1) != i32(front.board.isTurned);
  const length = select(lot.width, lot.length, isTurned);
  const width = select(lot.length, lot.width, isTurned);
  place(pass, front, node, step, length, width, isLastStep(pass, front, step), lane.obstacle);
}

export function advanceCounters(beam: Beam, parent: Node, node: Node, step: Step): void {
  const pass = beam.pass;
  const counters = node.counters(beam.frontBytes);
  const stack = pass.lot(step.shape >> 1).stack;
  counters.copyFrom(parent.counters(beam.frontBytes), (pass.counterCount + 3) & ~3);
  takeCopy(pass, node, step, counters[stack]);
  counters[stack] = pass.cursorAfter(counters[stack], step.shape >> 1);
  if (step.board < 0) return;
  const type = step.board >> 1;
  if (pass.isRun && type != typeReached(pass, parent)) counters[pass.stacks] = pass.sheetsLeft[type];
  counters[pass.stacks + (pass.isRun ? 0 : type)]--;
}

function build(beam: Beam, lane: Lane, number: i32, child: Card): void {
  const parent = changetype<Node>(child.parent);
  const node = beam.node(lane, beam.level + 1, lane.count);
  const step = stepOf(child);
  advanceFront(beam, lane, parent, node, step);
  node.hash = child.hash;
  lane.ticks += PLACING_TICKS + NODE_TICKS;
  if (!register(beam, lane, node)) return;
  advanceCounters(beam, parent, node, step);
  node.step = beam.trail.at(beam.firstStep + number * beam.room + lane.count++);
  node.step.copyFrom(step);
  lane.ticks += NODE_TICKS + (beam.pass.counterCount >> 2);
}

/**
 * Returns false if a node of the same level has the same copies left, and a front that is nowhere further on. Where the
 * slots of those copies are all taken, it looks among the nodes whose strips end alike too.
 */
function register(beam: Beam, lane: Lane, node: Node): bool {
  const before = lane.built++ - lane.count;
  if (lane.dealer.received.count <= beam.room) return true;
  let hash = node.hash;
  for (let round = 0; round < 2; round++) {
    const first = <i32>((<u64>hash * <u64>(SLOTS_PER_NODE * beam.laneWidth)) >> 32);
    for (let slot = first; slot < first + PROBES; slot++) {
      const index = lane.table[slot] - before - 1;
      if (<u32>index >= <u32>lane.count) {
        lane.table[slot] = lane.built;
        return true;
      }
      const other = beam.node(lane, beam.level + 1, index);
      if (other.hash != node.hash || other.board != node.board || other.paid != node.paid) continue;
      if (other.unfinished > node.unfinished || !other.isBehind(node)) continue;
      lane.built--;
      if (beam.laneWidth < TRUSTING_WIDTH) lane.wasFull = true;
      return false;
    }
    hash += hashOf(node.strip(1).end + hashOf(node.strip(2).end + hashOf(node.strip(3).end)));
  }
  return true;
}

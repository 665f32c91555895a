/** The second phase of a level: a lane builds the best of the children that it was dealt. */
import { LANE_TICKS } from '../../../../search/assembly/lanes';
import { Beam } from './beam';
import { Guide } from './guide';
import { Lane } from './lane';
import { GAP_TICKS } from './listing';
import { Child, Node, Step } from './node';

/** More children are listed than the beam is wide, since some turn out to be dominated. */
export const LISTED_PER_NODE: i32 = 2;
/** Slots of the table of piece sets for each node, and how many are probed. */
export const SLOTS_PER_NODE: i32 = 4;
const PROBES: i32 = 6;

const SHAPE_TICKS: i32 = 150;
const SORTING_TICKS: i32 = 40;
const CHILD_TICKS: i32 = 170;
const SUM_TICKS: i32 = 3;

/** Before the first level. The first lane has the empty sheet as its one node. */
export function prepare(beam: Beam, lane: Lane, isFirst: bool): void {
  const catalogue = beam.catalogue;
  const site = lane.site;
  const root = lane.node(0, 0);
  const left = root.copiesLeft(lane.copiesOffset);
  site.orient(beam.guide.transposed);
  root.value = root.score = root.waste = 0;
  root.owed = catalogue.requiredArea;
  root.hash = 0;
  root.step = changetype<Step>(0);
  site.flatten(root.skyline);
  for (let piece = 0; piece < catalogue.pieces; piece++) left[piece] = <u16>catalogue.most[piece];
  lane.lengthSums.prepare(catalogue, site.lengths, beam.guide.count, site.lostLength, left);
  lane.heightSums.prepare(catalogue, site.heights, beam.guide.count, site.lostHeight, left);
  addUp(lane, root);
  const present = root.present(lane.presentOffset);
  present.fill(0, (beam.guide.count + 31) >> 5);
  for (let rank = 0; rank < beam.guide.count; rank++)
    present[rank >> 5] |= u32(left[beam.guide.pieces[rank]] > 0) << rank;
  lane.dealer.begin(LISTED_PER_NODE * beam.laneWidth);
  lane.table.fill(-1, SLOTS_PER_NODE * beam.laneWidth + PROBES);
  lane.steps = 0;
  lane.count = i32(isFirst);
  lane.bestValue = -1;
  lane.bestOwed = Infinity;
  lane.ticks += SHAPE_TICKS * beam.guide.count + 4 * beam.laneWidth;
  lane.isDone = true;
}

export function buildLevel(beam: Beam, lane: Lane, number: i32): void {
  const list = lane.dealer.received;
  if (lane.done == 0) receive(beam, lane, number);
  while (lane.done < list.count && lane.count < beam.laneWidth && lane.steps < lane.trailCapacity) {
    build(beam, lane, changetype<Child>(lane.dealer.ranked(lane.done++)));
    if (lane.ticks >= LANE_TICKS) return;
  }
  lane.isDone = true;
}

function receive(beam: Beam, lane: Lane, number: i32): void {
  const list = lane.dealer.received;
  list.clear();
  for (let index = 0; index < beam.lanes.active; index++) lane.dealer.receive(beam.lanes.at(index).dealer, number);
  list.sort();
  lane.count = 0;
  lane.ticks += SORTING_TICKS * (list.count + beam.lanes.active);
}

function build(beam: Beam, lane: Lane, child: Child): void {
  const catalogue = beam.catalogue;
  const guide = beam.guide;
  const site = lane.site;
  const parent = changetype<Node>(child.parent);
  const node = lane.node(beam.level + 1, lane.count);
  const shape = guide.shapes[child.rank];
  node.skyline.copyFrom(parent.skyline);
  let waste: f64 = 0;
  site.findGap(node.skyline, guide.narrowestFirst);
  for (let skip = 0; skip < child.skips; skip++) {
    waste += site.giveUp(node.skyline);
    site.findGap(node.skyline, guide.narrowestFirst);
  }
  waste += site.put(node.skyline, shape);
  node.hash = child.hash;
  lane.ticks += CHILD_TICKS + GAP_TICKS * child.skips + (catalogue.pieces >> 3);
  if (!register(beam, lane, node)) return;

  node.waste = parent.waste + waste;
  node.value = parent.value + catalogue.value[shape];
  node.owed = parent.owed - lane.repaid(parent, shape);
  node.score = parent.score + guide.priorities[child.rank] + catalogue.price * (parent.owed - node.owed - waste);
  const left = node.copiesLeft(lane.copiesOffset);
  left.copyFrom(parent.copiesLeft(lane.copiesOffset), (lane.nodeBytes - lane.copiesOffset) >> 1);
  left[catalogue.piece[shape]]--;
  if (left[catalogue.piece[shape]] == 0) {
    const present = node.present(lane.presentOffset);
    const twin = guide.twins[child.rank];
    present[child.rank >> 5] &= ~(1 << child.rank);
    present[twin >> 5] &= ~(1 << twin);
  }
  inheritSums(guide, lane, node, parent, child.rank);
  lane.noteIfBest(parent, shape);
  node.step = lane.step(lane.steps++);
  lane.writeStep(node.step, parent, shape);
  lane.count++;
}

/** Most pieces are too large to have a part in the sums. */
function inheritSums(guide: Guide, lane: Lane, node: Node, parent: Node, rank: i32): void {
  const twin = guide.twins[rank];
  const length = min(guide.lengths[rank], guide.lengths[twin]);
  const height = min(guide.heights[rank], guide.heights[twin]);
  if (length <= parent.lengthHorizon || height <= parent.heightHorizon) return addUp(lane, node);
  node.lengthBits = parent.lengthBits;
  node.heightBits = parent.heightBits;
  node.lengthHorizon = parent.lengthHorizon;
  node.heightHorizon = parent.heightHorizon;
}

function addUp(lane: Lane, node: Node): void {
  const left = node.copiesLeft(lane.copiesOffset);
  lane.ticks += SUM_TICKS * (lane.lengthSums.addUp(left) + lane.heightSums.addUp(left));
  node.lengthBits = lane.lengthSums.bits;
  node.heightBits = lane.heightSums.bits;
  node.lengthHorizon = lane.lengthSums.horizon;
  node.heightHorizon = lane.heightSums.horizon;
}

/** Returns false if a node of the same level has the same pieces under a skyline that is nowhere higher. */
function register(beam: Beam, lane: Lane, node: Node): bool {
  const firstStep = lane.steps - lane.count;
  const first = <i32>((<u64>node.hash * <u64>(SLOTS_PER_NODE * beam.laneWidth)) >> 32);
  let slot = first;
  for (; slot < first + PROBES && lane.table[slot] >= firstStep; slot++) {
    const other = lane.node(beam.level + 1, lane.table[slot] - firstStep);
    if (other.hash == node.hash && other.skyline.isUnder(node.skyline)) return false;
  }
  // A piece set that is in the beam this often has had its share.
  if (slot == first + PROBES) return false;
  lane.table[slot] = lane.steps;
  return true;
}

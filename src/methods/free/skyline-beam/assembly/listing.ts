/** The first phase of a level: a lane lists the best children of its nodes, and deals them to the lanes. */
import { allPromising } from '../../../../../native-layout/assembly/gaps';
import { countAbove } from '../../../../../native-layout/assembly/order';
import { LANE_TICKS } from '../../../../search/assembly/lanes';
import { Beam } from './beam';
import { Lane } from './lane';
import { Child, Node } from './node';

export const GAP_TICKS: i32 = 90;
const PROMISING_TICKS: i32 = 8;
const LISTING_TICKS: i32 = 40;

export function listLevel(beam: Beam, lane: Lane): void {
  if (lane.done == 0) lane.dealer.listed.clear();
  while (lane.done < lane.count) {
    if (lane.ticks >= LANE_TICKS) return;
    expand(beam, lane, lane.node(beam.level, lane.done++));
  }
  lane.ticks += lane.dealer.deal(beam.lanes.active);
  lane.isDone = true;
}

/** Lists the children in the node's gap, then those in the next gap if that one is given up, and so on. */
function expand(beam: Beam, lane: Lane, node: Node): void {
  const guide = beam.guide;
  const skyline = lane.scratch;
  skyline.copyFrom(node.skyline);
  lane.lengthSums.bits = node.lengthBits;
  lane.heightSums.bits = node.heightBits;
  let waste: f64 = 0;
  for (let skips = 0; skyline.count + 2 < beam.mostSegments && node.waste + waste <= guide.mostWaste; skips++) {
    if (!lane.site.findGap(skyline, guide.narrowestFirst)) return;
    const base = node.score - beam.catalogue.price * waste - guide.segmentPrice * <f64>skyline.count;
    if (!listChildren(beam, lane, node, skips, base, guide.mostWaste - node.waste - waste)) return;
    waste += lane.site.giveUp(skyline);
  }
}

/** Returns false if the gap was not worth a look. `spare` is the area that a child may still lose. */
function listChildren(beam: Beam, lane: Lane, node: Node, skips: i32, base: f64, spare: f64): bool {
  const guide = beam.guide;
  const site = lane.site;
  const list = lane.dealer.listed;
  const length = site.right - site.left;
  const room = site.height - site.floor;
  const mayBeBest = node.value + guide.mostValue > max(guide.record, lane.bestValue) || node.owed > 0;
  // At best a piece takes away two segments.
  const leastPriority = list.threshold - base - 2 * guide.segmentPrice;
  const tried = mayBeBest ? guide.count : countAbove(guide.priorities, guide.count, leastPriority);
  if (tried == 0) return false;
  // With no flush side it adds one.
  const needed = mayBeBest ? -Infinity : list.threshold - base + guide.segmentPrice;
  const present = node.present(lane.presentOffset);
  const promising = lane.promising;
  const count = allPromising(
    guide.offers,
    present,
    tried,
    length,
    room,
    site.nearWall,
    site.farWall,
    needed,
    promising,
  );
  lane.ticks += GAP_TICKS + (tried >> 2) + PROMISING_TICKS * count;
  for (let each = 0; each < count; each++) {
    const rank = promising[each];
    const shape = guide.shapes[rank];
    const beside = length - guide.lengths[rank];
    const height = guide.heights[rank];
    if (beside < 0 || height > room || site.isBlocked(shape)) continue;
    if (mayBeBest) lane.noteIfBest(node, shape);
    const lostBeside = <f64>lane.lengthSums.lost(beside) * <f64>min(height, site.farWall);
    const lostAbove = <f64>lane.heightSums.lost(room - height) * <f64>guide.lengths[rank];
    const segments = select(-i32(height == site.farWall), 1, beside == 0) - i32(height == site.nearWall);
    const area = lane.repaid(node, shape) - lostBeside - lostAbove;
    const key = base + guide.priorities[rank] + beam.catalogue.price * area - guide.segmentPrice * <f64>segments;
    if (key <= list.threshold || lostBeside + lostAbove > spare) continue;
    const child = changetype<Child>(lane.dealer.card(list.draft));
    child.key = key;
    child.parent = changetype<usize>(node);
    child.skips = skips;
    child.rank = rank;
    child.hash = node.hash + beam.catalogue.hashOf(guide.pieces[rank]);
    list.add(key);
    lane.ticks += LISTING_TICKS;
  }
  return true;
}

import { carve, carveColumn, carveRecord, Column } from '../../../../../native-layout/assembly/carve';
import { Catalogue } from '../../../../geometry/pattern/assembly/catalogue';
import { carvePattern } from '../../../../geometry/pattern/assembly/pattern';
import { carveSite, carveSkyline, mostSegments, skylineBytes } from '../../../../geometry/pattern/assembly/skyline';
import { carveDealer, dealerBytes } from '../../../../search/assembly/dealer';
import { carveLanes } from '../../../../search/assembly/lanes';
import { Beam, LEAST_LANE_WIDTH, Phase } from './beam';
import { buildLevel, LISTED_PER_NODE, prepare, SLOTS_PER_NODE } from './building';
import { carveGuide } from './guide';
import { Lane } from './lane';
import { listLevel } from './listing';
import { Child, NODE_HEADER_BYTES, Step } from './node';
import { carveSums } from './sums';

/** A more ragged skyline is not worth going on with. */
const MOST_SEGMENTS: i32 = 60;
/** A lane sorts its share of a level in one go. */
const MOST_LANE_WIDTH: f64 = 150_000;
const DEPTH_MARGIN: i32 = 8;
const TABLE_PADDING: i32 = 16;
/** The padding of a lane's columns and of the workspace, and the guards of the kernel that checks. */
const LANE_SPARE_BYTES: f64 = 4096;

function carveLane(beam: Beam): Lane {
  const lane = carveRecord<Lane>();
  const catalogue = beam.catalogue;
  lane.catalogue = catalogue;
  lane.bestStep = carveRecord<Step>();
  lane.site = carveSite(catalogue);
  lane.scratch = carveSkyline(mostSegments(catalogue));
  lane.promising = carveColumn<i32>(catalogue.count + 1);
  lane.lengthSums = carveSums(catalogue);
  lane.heightSums = carveSums(catalogue);
  lane.nodeBytes = beam.nodeBytes;
  lane.copiesOffset = beam.copiesOffset;
  lane.presentOffset = beam.presentOffset;
  return lane;
}

/** As wide as `bytes` allow for patterns of about `depth` pieces, in up to `mostLanes` lanes. */
export function skylineBeamCreate(catalogue: Catalogue, depth: i32, bytes: f64, mostLanes: i32): Beam {
  const beam = carveRecord<Beam>();
  const segments = min(mostSegments(catalogue) + 3, MOST_SEGMENTS + 2 * catalogue.obstacles.count);
  beam.catalogue = catalogue;
  beam.mostSegments = segments;
  beam.depth = depth;
  beam.best = carvePattern(catalogue);
  beam.guide = carveGuide(catalogue);
  beam.copiesOffset = NODE_HEADER_BYTES + skylineBytes(segments + 2 * catalogue.obstacles.count);
  beam.presentOffset = beam.copiesOffset + ((2 * catalogue.pieces + 3) & ~3);
  beam.nodeBytes = (beam.presentOffset + 4 * ((catalogue.count + 31) >> 5) + 15) & ~15;
  const listBytes = dealerBytes(offsetof<Child>()) * LISTED_PER_NODE + 4 * SLOTS_PER_NODE;
  const bytesPerNode = <f64>(2 * beam.nodeBytes + listBytes) + <f64>depth * <f64>offsetof<Step>();
  const bytesPerLane = LANE_SPARE_BYTES + <f64>(4 * mostLanes) + <f64>catalogue.capacity * <f64>offsetof<Step>();
  const lanes = <i32>max(1, min(<f64>mostLanes, bytes / (<f64>LEAST_LANE_WIDTH * bytesPerNode + bytesPerLane)));
  beam.mostWidth = <i32>max(1, min(<f64>lanes * MOST_LANE_WIDTH, (bytes - <f64>lanes * bytesPerLane) / bytesPerNode));
  beam.mostBytes = <f64>beam.mostWidth * bytesPerNode + <f64>lanes * bytesPerLane;
  beam.lanes = carveLanes<Lane>(lanes);
  for (let index = 0; index < lanes; index++) beam.lanes.put(index, carveLane(beam));
  return beam;
}

/** Carves what a pass of this width needs: at most `mostBytes`, which need not be blank. */
export function skylineBeamLayOut(beam: Beam, width: i32): void {
  beam.lanes.split(width, LEAST_LANE_WIDTH);
  beam.laneWidth = width / beam.lanes.active;
  const listed = LISTED_PER_NODE * beam.laneWidth;
  // A pass below the greatest width has room for longer patterns.
  const depth = min(beam.catalogue.capacity, beam.depth * min(DEPTH_MARGIN, beam.mostWidth / width));
  for (let index = 0; index < beam.lanes.active; index++) {
    const lane = beam.lanes.at(index);
    lane.width = beam.laneWidth;
    lane.dealer = carveDealer(listed, offsetof<Child>(), beam.lanes.active);
    lane.table = carveColumn<i32>(SLOTS_PER_NODE * lane.width + TABLE_PADDING);
    lane.nodes = carve(2 * <f64>lane.width * <f64>beam.nodeBytes);
    lane.trailCapacity = max(beam.catalogue.capacity, lane.width * depth);
    lane.trail = carve(<f64>lane.trailCapacity * <f64>offsetof<Step>());
  }
}

export function skylineBeamReset(beam: Beam): void {
  beam.best.reset(beam.catalogue);
}

export function skylineBeamGuide(beam: Beam, transposed: bool, narrowestFirst: bool, segmentPrice: f64): void {
  beam.guide.transposed = transposed;
  beam.guide.narrowestFirst = narrowestFirst;
  beam.guide.segmentPrice = segmentPrice;
}

export function skylineBeamRank(beam: Beam, priorities: Column<f64>, active: i32): void {
  beam.guide.rank(beam.catalogue, priorities, active);
}

export function skylineBeamBegin(beam: Beam, mostWaste: f64, record: f64): void {
  beam.guide.mostWaste = mostWaste;
  beam.guide.record = record;
  beam.begin();
}

export function skylineBeamJoin(beam: Beam): i32 {
  return beam.join();
}

export function skylineBeamLane(beam: Beam, number: i32): i32 {
  const lane = beam.lanes.at(number);
  if (lane.isDone) return 0;
  lane.ticks = 0;
  if (beam.phase == Phase.Preparing) prepare(beam, lane, number == 0);
  else if (beam.phase == Phase.Listing) listLevel(beam, lane);
  else buildLevel(beam, lane, number);
  return lane.ticks;
}

export function skylineBeamTrace(beam: Beam): void {
  beam.trace();
}

import { carve, carveColumn, carveRecord, carveRecords } from '../../../../../native-layout/assembly/carve';
import { dealerBytes } from '../../../../search/assembly/dealer';
import { carveLanes } from '../../../../search/assembly/lanes';
import { Beam, counterBytesFor, DEPTH_MARGIN, LEAST_LANE_WIDTH, Phase, TRAIL_LEVELS } from './beam';
import { Board } from './board';
import { advanceCounters, advanceFront, buildLevel, prepare, writeRoot } from './building';
import { CHILD_BYTES, Lane, listedFor, SLOTS_PER_NODE } from './lane';
import { listLevel } from './listing';
import { frontBytesFor, Node, Step, STEP_BYTES, Strip } from './node';
import { LOSS_BINS, Lot, MOST_STAGES, Pass } from './pass';
import { cutOffOf, Obstacle } from './placing';

/** A lane sorts its share of a level in one go. */
const MOST_LANE_WIDTH: f64 = 150_000;
/** The records and padding of what a lane carves for a pass, and the guards of the kernel that checks. */
const LANE_SPARE_BYTES: i32 = 8192;

function carveNode(): Node {
  return changetype<Node>(carve(frontBytesFor(MOST_STAGES)));
}

function carveStep(): Step {
  return changetype<Step>(carve(STEP_BYTES));
}

function carveLane(lots: i32): Lane {
  const lane = carveRecord<Lane>();
  lane.bestStep = carveStep();
  lane.shapes = carveColumn<i32>(2 * lots);
  lane.lengths = carveColumn<i32>(2 * lots);
  lane.widths = carveColumn<i32>(2 * lots);
  lane.worths = carveColumn<f64>(2 * lots);
  lane.step = carveStep();
  lane.trial = carveNode();
  lane.blank = carveNode();
  lane.obstacle = carveRecord<Obstacle>();
  return lane;
}

export function sawBeamCreatePass(lots: i32, counters: i32, types: i32): Pass {
  const pass = carveRecord<Pass>();
  pass.leastSize = carveColumn<i32>(MOST_STAGES + 1);
  pass.mostSize = carveColumn<i32>(MOST_STAGES + 1);
  pass.lots = carveRecords<Lot>(lots);
  pass.firstCounters = carveColumn<i32>(counters);
  pass.boards = carveRecords<Board>(2 * types);
  pass.types = types;
  pass.sheetsLeft = carveColumn<i32>(types);
  pass.losses = carveColumn<f64>(3 * LOSS_BINS);
  return pass;
}

/** As wide as `bytes` allow, in up to `mostLanes` lanes, for passes that place up to `depth` pieces. */
export function sawBeamCreate(pass: Pass, lots: i32, counters: i32, depth: i32, bytes: f64, mostLanes: i32): Beam {
  const beam = carveRecord<Beam>();
  const nodeBytes = frontBytesFor(MOST_STAGES) + counterBytesFor(counters);
  const lists = listedFor(dealerBytes(CHILD_BYTES)) + 4 * SLOTS_PER_NODE;
  const bytesPerNode = <f64>(2 * nodeBytes + lists + 2 * TRAIL_LEVELS * STEP_BYTES);
  const affordable = bytes / bytesPerNode;
  const lanes = <i32>max(1, min(<f64>mostLanes, affordable / <f64>(2 * LEAST_LANE_WIDTH)));
  const width = <i32>max(1, min(MOST_LANE_WIDTH, affordable / <f64>lanes));
  beam.pass = pass;
  beam.mostWidth = lanes * width;
  beam.mostDepth = depth;
  beam.mostBytes =
    <f64>beam.mostWidth * bytesPerNode +
    <f64>(2 * DEPTH_MARGIN * STEP_BYTES) * <f64>depth +
    <f64>(lanes * LANE_SPARE_BYTES);
  beam.handle = carveStep();
  beam.path = carveColumn<usize>(depth);
  beam.lanes = carveLanes<Lane>(lanes);
  for (let index = 0; index < lanes; index++) beam.lanes.put(index, carveLane(lots));
  return beam;
}

export function sawBeamBegin(beam: Beam, width: i32): void {
  beam.begin(width);
}

export function sawBeamJoin(beam: Beam): i32 {
  return beam.join();
}

export function sawBeamLane(beam: Beam, number: i32): i32 {
  const lane = beam.lanes.at(number);
  if (lane.isDone) return 0;
  lane.ticks = 0;
  if (beam.phase == Phase.Preparing) prepare(beam, lane, number == 0);
  else if (beam.phase == Phase.Listing) listLevel(beam, lane);
  else buildLevel(beam, lane, number);
  return lane.ticks;
}

/** Whether a wider pass could find more. */
export function sawBeamWasFull(beam: Beam): bool {
  for (let index = 0; index < beam.lanes.active; index++) if (beam.lanes.at(index).wasFull) return true;
  return false;
}

/** Ends the pass. Returns the number of steps of its best plan, which `sawBeamReplay` then takes one by one. */
export function sawBeamTrace(beam: Beam): i32 {
  let best = beam.lanes.at(0);
  for (let index = 1; index < beam.lanes.active; index++) {
    const other = beam.lanes.at(index);
    if (other.bestOwed < Infinity && best.isBeatenBy(other.bestOwed, other.bestGain, other.bestArea)) best = other;
  }
  beam.depth = beam.level = 0;
  if (best.bestOwed == Infinity) return 0;
  for (let step = best.bestStep; changetype<usize>(step) != 0; step = step.previous) {
    beam.path[beam.depth++] = changetype<usize>(step);
  }
  writeRoot(beam, beam.node(beam.lanes.at(0), 0, 0));
  return beam.depth;
}

export function sawBeamReplay(beam: Beam): Step {
  const lane = beam.lanes.at(0);
  const step = changetype<Step>(beam.path[--beam.depth]);
  const parent = beam.node(lane, beam.level++, 0);
  const node = beam.node(lane, beam.level, 0);
  advanceFront(beam, lane, parent, node, step);
  advanceCounters(beam, parent, node, step);
  return step;
}

/** The open strip of a stage after the step that was replayed last. */
export function sawBeamStrip(beam: Beam, stage: i32): Strip {
  return beam.node(beam.lanes.at(0), beam.level, 0).strip(stage);
}

/** Where the sheet is cut off if that step is its last. */
export function sawBeamCutOff(beam: Beam): i32 {
  return cutOffOf(beam.pass, beam.node(beam.lanes.at(0), beam.level, 0));
}

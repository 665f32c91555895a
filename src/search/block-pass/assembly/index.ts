/** What `../pass.ts` and `../guide.ts` call. */
import { carve, carveColumn, carveRecord, Column } from '../../../../native-layout/assembly/carve';
import { GuillotineTable, MOST_POSITIONS } from '../../../geometry/guillotine-table/assembly/table';
import { carveLanes, LANE_TICKS } from '../../assembly/lanes';
import { carveBeam } from './beam';
import { Block, Item, Knapsack, LONE } from './blocks';
import { Builder, Dials, Edge } from './builder';
import { builderOf, catchUp, handIn, joinLanes, laneWidthOf, openLevel, takeTicks } from './lanes';
import { closeLevel, pairUp } from './pairs';

export { blockPassFillRest } from './rest';

/** A level of this width keeps two lanes busy, or more while each has the least share of its blocks. */
const LEAST_SPLIT_WIDTH: i32 = 128;
const LEAST_LANE_WIDTH: i32 = 16;
/** Pairing begins with the edges of level 1. */
const FIRST_LIST: i32 = 2;

/** With all that is a builder's own. */
function carveBuilder(words: i32, beamWidth: i32): Builder {
  const builder = carveRecord<Builder>();
  builder.dials = carveRecord<Dials>();
  builder.incumbent = changetype<Block>(carve(<f64>(offsetof<Block>() + 8 * words)));
  builder.values = carveRecord<Knapsack>();
  builder.prices = carveRecord<Knapsack>();
  builder.beam = carveBeam(beamWidth, words);
  return builder;
}

function carveLane(owner: Builder, beamWidth: i32): Builder {
  const lane = carveBuilder(owner.beam.words, beamWidth);
  lane.owner = owner;
  lane.slack = owner.slack;
  lane.guard = owner.guard;
  lane.values.items = owner.values.items;
  lane.prices.items = owner.prices.items;
  lane.pool = owner.pool;
  lane.edges = owner.edges;
  lane.start = owner.start;
  lane.promise = owner.promise;
  return lane;
}

export function blockPassCreate(
  slack: Column<u64>,
  guard: Column<u64>,
  words: i32,
  pieces: i32,
  levels: i32,
  beamWidth: i32,
  capacity: i32,
  lanes: i32,
): Builder {
  const builder = carveBuilder(words, beamWidth);
  const blockBytes = <f64>(offsetof<Block>() + 8 * words);
  builder.owner = builder;
  builder.slack = slack;
  builder.guard = guard;
  builder.values.items = carve(<f64>(2 * pieces * offsetof<Item>()));
  builder.prices.items = carve(<f64>(2 * pieces * offsetof<Item>()));
  builder.start = carveColumn<i32>(levels + 2);
  builder.promise = carveColumn<f64>(levels + 1);
  builder.buckets = carveColumn<i32>(MOST_POSITIONS + 1);
  builder.pool = carve(blockBytes * <f64>capacity);
  builder.edges = carve(2 * <f64>offsetof<Edge>() * <f64>capacity);
  builder.lanes = carveLanes<Builder>(lanes);
  // A level too narrow for all lanes has less than two least widths in each.
  const laneWidth = min(beamWidth, max(laneWidthOf(beamWidth, lanes), laneWidthOf(4 * LEAST_SPLIT_WIDTH, 4)));
  for (let lane = 0; lanes > 1 && lane < lanes; lane++) builder.lanes.put(lane, carveLane(builder, laneWidth));
  return builder;
}

/** Begins a pass, with empty knapsacks. */
export function blockPassBegin(
  builder: Builder,
  table: GuillotineTable,
  plainRest: Column<f64>,
  pricedRest: Column<f64>,
  layers: i32,
  stages: i32,
  lastJoin: i32,
): void {
  builder.table = table;
  builder.plainRest = plainRest;
  builder.pricedRest = pricedRest;
  builder.lastLayer = layers - 1;
  builder.stages = stages;
  builder.lastJoin = lastJoin;
  builder.values.count = builder.values.required = 0;
  builder.prices.count = builder.prices.required = 0;
}

export function blockPassAddItem(
  builder: Builder,
  priced: bool,
  required: bool,
  gain: f64,
  area: f64,
  field: i32,
  least: i32,
  most: i32,
  length: i32,
  width: i32,
  rotate: bool,
): void {
  const knapsack = priced ? builder.prices : builder.values;
  const item = knapsack.item(knapsack.count++);
  knapsack.required += i32(required);
  item.gain = gain;
  item.area = area;
  item.word = field >> 6;
  item.shift = field & 63;
  item.mask = <i32>((<u32>-1) >>> clz(most));
  item.min = least;
  item.max = most;
  item.longest = max(length, width);
  item.length = rotate ? width : length;
  item.width = width;
}

export function blockPassOpenLevel(builder: Builder, level: i32, width: i32): void {
  builder.level = level;
  openLevel(builder, width, false, max(LEAST_LANE_WIDTH, LEAST_SPLIT_WIDTH / builder.lanes.most), FIRST_LIST);
}

export function blockPassAddPiece(
  builder: Builder,
  piece: i32,
  rotated: i32,
  length: i32,
  width: i32,
  value: f64,
  worth: f64,
  field: i32,
  hash: u32,
): void {
  if (length > builder.table.x.last || width > builder.table.y.last) return;
  const draft = builder.beam.draft;
  for (let word = 0; word < builder.beam.words; word++) draft.tally[word] = 0;
  draft.tally[field >> 6] = u64(1) << u64(field & 63);
  draft.value = value;
  draft.worth = worth;
  draft.hash = hash;
  draft.length = length;
  draft.width = width;
  draft.layer = 0;
  draft.join = LONE;
  draft.first = piece;
  draft.second = rotated;
  builder.judge(draft);
}

export function blockPassJoin(owner: Builder): i32 {
  return joinLanes(owner);
}

export function blockPassLane(owner: Builder, number: i32): i32 {
  const builder = builderOf(owner, number);
  if (builder.isDone) return 0;
  catchUp(builder);
  builder.isDone = pairUp(builder, owner.level, LANE_TICKS);
  return handIn(builder);
}

/** Returns the level's number of blocks. */
export function blockPassCloseLevel(builder: Builder): i32 {
  return closeLevel(builder, builder.level);
}

export function blockPassTakeTicks(builder: Builder): i32 {
  return takeTicks(builder);
}

/** The two parts of a block that is not lone. */
export function blockPassFirst(block: Block): Block {
  return changetype<Block>(block.first);
}

export function blockPassSecond(block: Block): Block {
  return changetype<Block>(block.second);
}

/** What JavaScript may call; `../descent.ts` does. */
import { carve, carveColumn, carveRecord } from '../../../../../native-layout/assembly/carve';
import { LANE_TICKS } from '../../../../search/assembly/lanes';
import { Block } from '../../../../search/block-pass/assembly/blocks';
import { Builder } from '../../../../search/block-pass/assembly/builder';
import { builderOf, catchUp, handIn, joinLanes, openLevel } from '../../../../search/block-pass/assembly/lanes';
import { Descent } from './descent';
import { Space } from './spaces';

/** A lane has at least this many layouts of a level's width. */
const LEAST_LANE_WIDTH: i32 = 8;

export function topDownCreate(builder: Builder, levels: i32, capacity: i32): Descent {
  const descent = carveRecord<Descent>();
  const words = builder.beam.words;
  descent.builder = builder;
  descent.start = carveColumn<i32>(levels + 2);
  descent.layouts = carve(<f64>(capacity + 1) * <f64>(offsetof<Block>() + 8 * words));
  descent.spaces = carve(2 * <f64>(capacity + 1) * <f64>offsetof<Space>());
  return descent;
}

export function topDownBegin(descent: Descent, blockLevels: i32): void {
  descent.blockLevels = blockLevels;
  descent.begin();
}

export function topDownOpenLevel(descent: Descent, level: i32, width: i32): void {
  descent.builder.level = level;
  openLevel(descent.builder, width, true, LEAST_LANE_WIDTH, 1);
}

export function topDownJoin(descent: Descent): i32 {
  return joinLanes(descent.builder);
}

export function topDownLane(descent: Descent, number: i32): i32 {
  const builder = builderOf(descent.builder, number);
  if (builder.isDone) return 0;
  catchUp(builder);
  builder.isDone = descent.extend(builder, descent.builder.level, LANE_TICKS);
  return handIn(builder);
}

/** Returns the level's number of layouts. */
export function topDownCloseLevel(descent: Descent): i32 {
  return descent.close(descent.builder.level);
}

export function topDownLanes(descent: Descent): i32 {
  return descent.builder.lanes.active;
}

export function topDownKeep(descent: Descent, number: i32): i32 {
  return descent.keep(builderOf(descent.builder, number), descent.builder.level);
}

/** A layout's first part is the layout before, and its second the block that was added here. Null for the empty sheet. */
export function topDownLastSpace(layout: Block): Space | null {
  return layout.first == 0 ? null : changetype<Space>(changetype<Block>(layout.first).link);
}

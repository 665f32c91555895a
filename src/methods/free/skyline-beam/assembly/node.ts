import { Column } from '../../../../../native-layout/assembly/carve';
import { Skyline } from '../../../../geometry/pattern/assembly/skyline';
import { Card } from '../../../../search/assembly/dealer';

/** The fields below, in whole vectors. */
export const NODE_HEADER_BYTES: i32 = 64;

/** A partial pattern. Its skyline follows it in memory, then the copies that it has left, then a bit for each shape. */
@unmanaged
export class Node {
  value: f64;
  owed: f64;
  waste: f64;
  /** The priority of its pieces, less the price of its waste. */
  score: f64;
  /** What its pieces left can add up to, and the largest size that this depends on: see `Sums`. */
  lengthBits: u64;
  heightBits: u64;
  lengthHorizon: i32;
  heightHorizon: i32;
  /** Of the set of its pieces. */
  hash: u32;
  /** Its last placement in the trail. The empty sheet has none. */
  step: Step;

  @inline
  get skyline(): Skyline {
    return changetype<Skyline>(changetype<usize>(this) + NODE_HEADER_BYTES);
  }

  @inline
  copiesLeft(offset: i32): Column<u16> {
    return changetype<Column<u16>>(changetype<usize>(this) + offset);
  }

  /** By rank: whether a copy of the shape is left. */
  @inline
  present(offset: i32): Column<u32> {
    return changetype<Column<u32>>(changetype<usize>(this) + offset);
  }
}

/** A placement, and the one before it. */
@unmanaged
export class Step {
  previous: Step;
  shape: i32;
  x: i32;
  y: i32;
}

/** A node that may be built: its parent gives up its gap `skips` times, and then gets the shape of this rank. */
@unmanaged
export class Child extends Card {
  skips: i32;
  rank: i32;
}

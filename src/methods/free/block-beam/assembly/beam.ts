/** One pass of the beam. Each node tries its best blocks, and a child is as good as its greedy completion. */
import { Column } from '../../../../../native-layout/assembly/carve';
import { Pattern } from '../../../../geometry/pattern/assembly/pattern';
import { Lanes } from '../../../../search/assembly/lanes';
import { Children, PLACEMENT } from './children';
import { Lane } from './lane';
import { Pinwheels } from './pinwheels';

/** A lane has at least this many completions in a level. */
const LEAST_LANE_COMPLETIONS: i32 = 8;
/** A level is cut into at least this many shares for each lane, so that the lanes end at about the same time. */
const SHARES_PER_LANE: i32 = 4;

@unmanaged
export class BlockBeam {
  lanes: Lanes<Lane>;
  pinwheels: Pinwheels;
  /** Of this pass. */
  best: Pattern;
  children: Children;
  /** Two levels of `mostWidth` nodes, which take turns. A node is its placements. */
  nodes: Column<i32>;
  mostWidth: i32;
  mostDepth: i32;

  width: i32;
  branching: i32;
  level: i32;
  /** The nodes of this level, and into how many shares each one's blocks are cut. */
  count: i32;
  sharesPerNode: i32;
  /** Since JavaScript last cleared them: the completions, and the work outside the lanes. */
  completions: i32;
  ticks: i32;

  begin(width: i32, branching: i32): void {
    const lanes = this.lanes;
    lanes.split(width * branching, LEAST_LANE_COMPLETIONS);
    this.width = width;
    this.branching = branching;
    this.level = 0;
    this.count = 1;
    this.best.clear(lanes.at(0).builder.catalogue);
    for (let index = 0; index < lanes.active; index++) {
      lanes.at(index).builder.rankLike(lanes.at(0).builder);
      lanes.at(index).best.clear(lanes.at(0).builder.catalogue);
    }
    this.openLevel();
  }

  join(): i32 {
    const lanes = this.lanes;
    let isDone = true;
    for (let index = 0; index < lanes.active; index++) {
      const lane = lanes.at(index);
      this.best.keepBetter(lane.best);
      this.completions += lane.completions;
      lane.completions = 0;
      isDone = isDone && lane.isDone;
    }
    if (!isDone) return lanes.active;
    this.closeLevel();
    if (this.count == 0) return 0;
    this.openLevel();
    return lanes.active;
  }

  @inline
  node(level: i32, index: i32): Column<i32> {
    return this.nodes.from(PLACEMENT * this.mostDepth * ((level & 1) * this.mostWidth + index));
  }

  private openLevel(): void {
    const active = this.lanes.active;
    this.sharesPerNode = active == 1 ? 1 : min(active, (SHARES_PER_LANE * active + this.count - 1) / this.count);
    for (let index = 0; index < active; index++) this.lanes.at(index).openLevel(index, this.width);
  }

  /** The best of all lanes' children become the next level. */
  private closeLevel(): void {
    const all = this.children;
    all.list.begin(this.width);
    for (let index = 0; index < this.lanes.active; index++) {
      const own = this.lanes.at(index).children;
      for (let rank = 0; rank < own.list.count; rank++) {
        const slot = own.list.slots[rank];
        this.ticks += all.offer(own.list.key[slot], own.hashes[slot], own.parents[slot], own.placementAt(slot));
      }
    }
    all.list.sort();
    const level = this.level++;
    this.count = this.level < this.mostDepth ? all.list.count : 0;
    for (let rank = 0; rank < this.count; rank++) {
      const slot = all.list.slots[rank];
      const node = this.node(level + 1, rank);
      node.copyFrom(this.node(level, all.parents[slot]), PLACEMENT * level);
      node.from(PLACEMENT * level).copyFrom(all.placementAt(slot), PLACEMENT);
    }
  }
}

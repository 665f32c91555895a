import { Column } from '../../../../../native-layout/assembly/carve';
import { Catalogue } from '../../../../geometry/pattern/assembly/catalogue';
import { Site, Skyline } from '../../../../geometry/pattern/assembly/skyline';
import { Dealer } from '../../../../search/assembly/dealer';
import { Node, Step } from './node';
import { Sums } from './sums';

/** One lane's share of a pass. */
@unmanaged
export class Lane {
  /** The best pattern that it has met ends with `bestStep`. */
  bestValue: f64;
  bestOwed: f64;
  bestStep: Step;

  catalogue: Catalogue;
  site: Site;
  scratch: Skyline;
  promising: Column<i32>;
  /** Of the sizes that the node being expanded has on hand. */
  lengthSums: Sums;
  heightSums: Sums;

  /** Its cards are of class `Child`. */
  dealer: Dealer;

  /** Two levels of `width` nodes, which take turns. */
  nodes: usize;
  nodeBytes: i32;
  copiesOffset: i32;
  presentOffset: i32;
  width: i32;
  trail: usize;
  trailCapacity: i32;
  steps: i32;
  /** By the hash of a piece set: the number of the step of a node that has it. */
  table: Column<i32>;

  /** Its nodes in the level that is listed, or so far in the one that is built. */
  count: i32;
  /** The nodes or children that this phase has dealt with, and whether that was all. */
  done: i32;
  isDone: bool;
  ticks: i32;

  @inline
  node(level: i32, index: i32): Node {
    return changetype<Node>(this.nodes + <usize>((level & 1) * this.width + index) * <usize>this.nodeBytes);
  }

  @inline
  step(index: i32): Step {
    return changetype<Step>(this.trail + <usize>index * offsetof<Step>());
  }

  /** The area that one more copy takes off what the node owes. */
  @inline
  repaid(node: Node, shape: i32): f64 {
    if (node.owed == 0) return 0;
    const catalogue = this.catalogue;
    const piece = catalogue.piece[shape];
    const used = catalogue.most[piece] - <i32>node.copiesLeft(this.copiesOffset)[piece];
    return used < catalogue.least[piece] ? catalogue.area(shape) : 0;
  }

  @inline
  isBeatenBy(value: f64, owed: f64): bool {
    return owed < this.bestOwed || (owed == this.bestOwed && value > this.bestValue);
  }

  /** Of the node with one more shape in the site's gap. */
  @inline
  noteIfBest(node: Node, shape: i32): void {
    const value = node.value + this.catalogue.value[shape];
    const owed = node.owed - this.repaid(node, shape);
    if (!this.isBeatenBy(value, owed)) return;
    this.bestValue = value;
    this.bestOwed = owed;
    this.writeStep(this.bestStep, node, shape);
  }

  @inline
  writeStep(step: Step, parent: Node, shape: i32): void {
    step.previous = parent.step;
    step.shape = shape;
    step.x = this.site.xOf(shape);
    step.y = this.site.floor;
  }
}

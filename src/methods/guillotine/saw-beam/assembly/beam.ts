/**
 * One pass of the beam: level by level, each node gets one more piece, and the best children go on.
 *
 * A level is dealt to the lanes by the copies that its nodes have left, so that nodes which may dominate each other meet
 * in one lane. Each lane lists the children of its own nodes; then it builds the best of those that it was dealt.
 */
import { Column } from '../../../../../native-layout/assembly/carve';
import { Lanes } from '../../../../search/assembly/lanes';
import { Lane } from './lane';
import { frontBytesFor, Node, Step } from './node';
import { Pass } from './pass';
import { carveTrail, Trail } from './trail';

/** A lane has at least this many nodes, which makes a phase last far longer than handing it to a thread. */
export const LEAST_LANE_WIDTH: i32 = 100;
/** The trail is cleared of dead steps after about so many levels. */
export const TRAIL_LEVELS: i32 = 16;
/** It has room for so many times as many below the greatest width, and for so many whole paths. */
const TRAIL_MARGIN: i32 = 8;
export const DEPTH_MARGIN: i32 = 4;

export const enum Phase {
  Preparing,
  Listing,
  Building,
}

@unmanaged
export class Beam {
  /** The nodes that this pass has built. */
  nodes: f64;
  /** What the widest pass carves. */
  mostBytes: f64;
  pass: Pass;
  lanes: Lanes<Lane>;
  trail: Trail;
  /** Scratch for a step that leads to a node's. */
  handle: Step;
  mostWidth: i32;
  /** No plan of a pass has more steps. */
  mostDepth: i32;
  /** The best plan's steps, from its last to its first, once it is traced. */
  path: Column<usize>;
  depth: i32;

  frontBytes: i32;
  nodeBytes: i32;
  laneWidth: i32;
  /** Of the level that is built: the most nodes in a lane, and its first step in the trail. */
  room: i32;
  firstStep: i32;
  /** The trail is cleared when it gets this long. */
  trailLimit: i32;
  level: i32;
  phase: Phase;

  @inline
  node(lane: Lane, level: i32, index: i32): Node {
    return changetype<Node>(lane.nodes + <usize>((level & 1) * this.laneWidth + index) * <usize>this.nodeBytes);
  }

  /** It carves up to `mostBytes`, which need not be blank. */
  begin(width: i32): void {
    const lanes = this.lanes;
    lanes.split(width, LEAST_LANE_WIDTH);
    this.laneWidth = width / lanes.active;
    this.frontBytes = frontBytesFor(this.pass.stages);
    this.nodeBytes = this.frontBytes + counterBytesFor(this.pass.counterCount);
    this.level = 0;
    this.nodes = 0;
    this.trail = carveTrail(TRAIL_LEVELS * min(this.mostWidth, TRAIL_MARGIN * width) + DEPTH_MARGIN * this.mostDepth);
    for (let index = 0; index < lanes.active; index++)
      lanes.at(index).layOut(this.laneWidth, this.nodeBytes, lanes.active);
    this.limitTrail();
    this.enter(Phase.Preparing);
  }

  join(): i32 {
    const lanes = this.lanes;
    let count = 0;
    for (let index = 0; index < lanes.active; index++) {
      if (!lanes.at(index).isDone) return lanes.active;
      count += lanes.at(index).count;
    }
    if (this.phase == Phase.Listing) {
      this.reserveSteps();
      this.enter(Phase.Building);
      return lanes.active;
    }
    if (this.phase == Phase.Building) {
      if (count == 0) return 0;
      this.nodes += <f64>count;
      this.level++;
    }
    // A level gets no more than half of the free steps.
    if (this.trail.count + 2 * lanes.active * this.laneWidth > this.trailLimit) this.clearTrail();
    this.enter(Phase.Listing);
    return lanes.active;
  }

  private limitTrail(): void {
    const levels = TRAIL_LEVELS * this.lanes.active * this.laneWidth;
    this.trailLimit = min(this.trail.capacity, 2 * this.trail.count + levels);
  }

  /** Should the live steps ever crowd the trail, the beam narrows until their paths have joined. */
  private reserveSteps(): void {
    const lanes = this.lanes.active;
    const free = this.trail.capacity - this.trail.count;
    this.room = min(this.laneWidth, (free / lanes + 1) >> 1);
    this.firstStep = this.trail.count;
    this.trail.count += lanes * this.room;
  }

  private clearTrail(): void {
    const handle = this.handle;
    this.trail.flip();
    for (let number = 0; number < this.lanes.active; number++) {
      const lane = this.lanes.at(number);
      this.trail.rescueBefore(lane.bestStep);
      for (let index = 0; index < lane.count; index++) {
        const node = this.node(lane, this.level, index);
        handle.previous = node.step;
        this.trail.rescueBefore(handle);
        node.step = handle.previous;
      }
    }
    this.limitTrail();
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    for (let index = 0; index < this.lanes.active; index++) {
      this.lanes.at(index).isDone = false;
      this.lanes.at(index).done = 0;
    }
  }
}

export function counterBytesFor(count: i32): i32 {
  return (4 * count + 15) & ~15;
}

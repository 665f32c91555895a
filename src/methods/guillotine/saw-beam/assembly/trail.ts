import { carve, carveRecord } from '../../../../../native-layout/assembly/carve';
import { Step, STEP_BYTES } from './node';

/** In the shape of a step that has moved to the other half. Its `previous` then says where. */
const MOVED: i32 = -1;

/**
 * The steps of a pass. The paths of a level's nodes soon join, so nearly all old steps are dead. The live ones move to
 * the other of two halves from time to time, and a pass needs room for a few levels only, however deep it goes.
 */
@unmanaged
export class Trail {
  steps: usize;
  /** Of each half. */
  capacity: i32;
  half: i32;
  count: i32;

  @inline
  at(index: i32): Step {
    return changetype<Step>(this.steps + <usize>(this.half * this.capacity + index) * <usize>STEP_BYTES);
  }

  /** Forgets all steps but those that are rescued before the next one is written. */
  flip(): void {
    this.half ^= 1;
    this.count = 0;
  }

  /** Moves all the steps before this one. */
  rescueBefore(step: Step): void {
    for (let old = step.previous; changetype<usize>(old) != 0; old = step.previous) {
      if (old.shape == MOVED) {
        step.previous = old.previous;
        return;
      }
      const moved = this.at(this.count++);
      moved.copyFrom(old);
      old.shape = MOVED;
      old.previous = step.previous = moved;
      step = moved;
    }
  }
}

export function carveTrail(capacity: i32): Trail {
  const trail = carveRecord<Trail>();
  trail.steps = carve(2 * <f64>capacity * <f64>STEP_BYTES);
  trail.capacity = capacity;
  trail.half = trail.count = 0;
  return trail;
}

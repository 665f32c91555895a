/** Who lives in a population, and who breeds. */
import type { Arena } from '../../native-layout/arena.js';
import type { Random } from '../../native-layout/random.js';
import { Slots } from '../../native-layout/slots.js';
import { fingerprint, type Migrant, viewMigrant } from '../model/migrant.js';
import { isBetter, NO_SCORE, type Score } from '../model/score.js';

export const NO_PLACE = -1;

/** A signature of the pieces in a plan, whatever their order. */
export function selectionOf(pieces: Iterable<number>): number {
  let sum = 0;
  for (const piece of pieces) {
    const mixed = Math.imul(piece + 1, 0x9e3779b1);
    sum = (sum + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
  }
  return sum;
}

/** The members' scores, as columns. A member is only a number, under which its owner keeps the genes. */
export class Ranking {
  private readonly shortfall: Float64Array;
  private readonly gain: Float64Array;
  private readonly neatness: Float64Array;
  /** Members with the same signature and gain are clones. */
  private readonly signature: Int32Array;
  private readonly state: Record<'size', number>;

  constructor(
    arena: Arena,
    readonly members: number,
  ) {
    [this.shortfall, this.gain, this.neatness] = [0, 1, 2].map(() => arena.float64(members));
    this.signature = arena.int32(members);
    this.state = arena.record('size');
  }

  get size(): number {
    return this.state.size;
  }

  clear(): void {
    this.state.size = 0;
  }

  scoreOf(member: number): Score {
    return { shortfall: this.shortfall[member], gain: this.gain[member], neatness: this.neatness[member] };
  }

  cloneOf({ gain }: Score, signature: number): number {
    for (let member = 0; member < this.size; member++) {
      if (this.signature[member] === signature && this.gain[member] === gain) return member;
    }
    return NO_PLACE;
  }

  /**
   * The place that a newcomer gets, if any. It replaces its clone, so that clones never spread; else, once the
   * population is full, the worst member if it is better.
   */
  admit(score: Score, signature: number): number {
    let member = this.cloneOf(score, signature);
    if (member === NO_PLACE && this.size < this.members) member = this.state.size++;
    else if (member === NO_PLACE) {
      member = this.bestFirst()[this.size - 1];
      if (!isBetter(score, this.scoreOf(member))) return NO_PLACE;
    }
    this.shortfall[member] = score.shortfall;
    this.gain[member] = score.gain;
    this.neatness[member] = score.neatness;
    this.signature[member] = signature;
    return member;
  }

  bestFirst(): number[] {
    const all = Array.from({ length: this.size }, (_, member) => member);
    return all.sort((a, b) => Number(this.beats(b, a)) - Number(this.beats(a, b)));
  }

  /** The better of two members at random. */
  pick(random: Random): number {
    const [first, second] = [random.below(this.size), random.below(this.size)];
    return this.beats(second, first) ? second : first;
  }

  private beats(member: number, other: number): boolean {
    return isBetter(this.scoreOf(member), this.scoreOf(other));
  }
}

/** A population of whole plans, each in the columns of a migrant of up to `capacity` bytes. */
export class Plans {
  readonly ranking: Ranking;
  private readonly slots: Slots;

  constructor(arena: Arena, members: number, capacity: number) {
    this.ranking = new Ranking(arena, members);
    this.slots = new Slots(arena, members, capacity);
  }

  get capacity(): number {
    return this.slots.capacity;
  }

  get bestScore(): Score {
    return this.ranking.size === 0 ? NO_SCORE : this.ranking.scoreOf(this.ranking.bestFirst()[0]);
  }

  /** Returns whether the plan is a new member. */
  admit(plan: Migrant, score: Score): boolean {
    const signature = fingerprint(plan);
    const isClone = this.ranking.cloneOf(score, signature) !== NO_PLACE;
    const member = this.ranking.admit(score, signature);
    if (member !== NO_PLACE) this.slots.write(member, plan.bytes);
    return member !== NO_PLACE && !isClone;
  }

  /** Takes the plan only if it is better than every member. */
  improve(plan: Migrant, score: Score): boolean {
    if (!isBetter(score, this.bestScore)) return false;
    this.admit(plan, score);
    return true;
  }

  /** A view, which changes when the member is replaced. */
  plan(member: number): Migrant {
    return viewMigrant(this.slots.read(member));
  }

  bestFirst(): Migrant[] {
    return this.ranking.bestFirst().map((member) => this.plan(member));
  }
}

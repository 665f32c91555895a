import seedrandom from 'seedrandom';
import type { Arena } from './arena.js';
import { type RandomPointer, RandomView } from './generated/native-layout.js';

// The record is read as signed words, which the JavaScript engine keeps as integers.
const { BYTES, OFFSETS } = RandomView;
const [FIRST, SECOND, THIRD, COUNTER] = [
  OFFSETS.first >> 2,
  OFFSETS.second >> 2,
  OFFSETS.third >> 2,
  OFFSETS.counter >> 2,
];

/** The sfc32 generator. Its four words live in the arena, where the kernel draws from them too. */
export class Random {
  private readonly words: Int32Array;
  readonly address: RandomPointer;

  constructor(arena: Arena) {
    this.address = arena.kernel.createRandom();
    this.words = new Int32Array(arena.memory.buffer, this.address >>> 0, BYTES >> 2);
  }

  seed(text: string): void {
    const stream = seedrandom(text);
    for (let word = 0; word < this.words.length; word++) this.words[word] = stream.int32();
  }

  /** 30 random bits: a small integer, which the JavaScript engine never boxes. */
  bits(): number {
    const { words } = this;
    const second = words[SECOND];
    const third = words[THIRD];
    const result = (words[FIRST] + second + words[COUNTER]++) | 0;
    words[FIRST] = second ^ (second >>> 9);
    words[SECOND] = third + (third << 3);
    words[THIRD] = ((third << 21) | (third >>> 11)) + result;
    return result >>> 2;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    return this.bits() / 2 ** 30;
  }

  /** An integer from 0 up to, but not including, `count`. */
  below(count: number): number {
    return Math.floor((this.bits() / 2 ** 30) * count);
  }

  /** An index, by its weight. -1 if all are 0. */
  weighted(weights: readonly number[]): number {
    let draw = this.fraction() * weights.reduce((sum, weight) => sum + weight, 0);
    return weights.findIndex((weight) => (draw -= weight) < 0);
  }

  /** Shuffles the first `count` entries. */
  shuffle(entries: Int32Array, count = entries.length): void {
    for (let last = count - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const kept = entries[last];
      entries[last] = entries[other];
      entries[other] = kept;
    }
  }
}

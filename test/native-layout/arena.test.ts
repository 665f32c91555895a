import { describe, expect, it } from 'vitest';
import { Arena, ARENA_LIMIT, ArenaFullError, createMemory } from '../../native-layout/arena.js';
import { compileKernel } from '../../native-layout/kernel.js';
import { Mailbox } from '../../native-layout/mailbox.js';
import { readPages, Tape, wipe, writePages } from '../../native-layout/pages.js';
import { Random } from '../../native-layout/random.js';

const doorTo = (memory = createMemory(2 ** 20)) => new Arena(memory, compileKernel('simd'));

function carved<Views>(layOut: (arena: Arena) => Views) {
  const arena = doorTo();
  return arena.region(0, () => layOut(arena)).views;
}

describe('an arena', () => {
  it.each([1, 2 ** 31 + 1])('gives creator and attacher the same views from address %i', (address) => {
    const memory = createMemory(ARENA_LIMIT);
    const [creator, attacher] = [doorTo(memory), doorTo(memory)].map((arena) =>
      arena.region(address, () => ({ bytes: arena.uint8(3), numbers: arena.float64(2), named: arena.record('a') })),
    );
    creator.views.numbers[1] = 0.5;
    creator.views.named.a = -Infinity;
    expect([...attacher.views.numbers, attacher.views.named.a]).toEqual([0, 0.5, -Infinity]);
    expect([creator.start % 128, creator.views.numbers.byteOffset % 16, creator.end]).toEqual([0, 0, attacher.end]);
  });

  it('keeps its views as it grows, and says when it is full', () => {
    const arena = doorTo();
    const early = arena.region(0, () => arena.int32(4));
    arena.region(early.end, () => arena.uint8(2 ** 19));
    early.views[0] = 7;
    expect(arena.bytesOf(early)[0]).toBe(7);
    for (const bytes of [2 ** 20, 2 ** 40])
      expect(() => arena.region(0, () => arena.uint8(bytes))).toThrow(ArenaFullError);
  });
});

it('a mailbox keeps its last rounds, and no letter of an older one', () => {
  const mailbox = carved((arena) => new Mailbox(arena, 2, 2, 4));
  const read = (round: number) => mailbox.read(round).map((letter) => [...letter]);
  expect(read(0)).toEqual([]);
  mailbox.post(0, [Uint8Array.of(1, 2, 3, 4), Uint8Array.of(5)]);
  mailbox.post(1, [Uint8Array.of(6)]);
  expect(read(0)).toEqual([[1, 2, 3, 4], [5]]);
  mailbox.post(2, [Uint8Array.of(7)]);
  expect([0, 1, 2, 3].map(read)).toEqual([[], [[6]], [[7]], []]);
});

it('only written pages are copied, and they restore the whole', async () => {
  const bytes = new Uint8Array(1_000_001);
  for (const at of [0, 500_000, 1_000_000]) bytes[at] = 9;
  const original = Buffer.from(bytes);
  const { offsets, contents } = await readPages(bytes, true);
  expect(offsets).toHaveLength(3);
  wipe(bytes);
  expect(bytes.includes(9)).toBe(false);
  writePages(bytes, offsets, new Tape(contents.flatMap((page) => [page.subarray(0, 100), page.subarray(100)])));
  expect(original.equals(bytes)).toBe(true);
});

it.each([true, false])(
  'long runs of pages restore the whole, across a stretch that is known to be blank (copy: %s)',
  async (copy) => {
    const blank = { start: 3_000_000, end: 3_100_000 };
    const bytes = new Uint8Array(6_000_001).map((_, at) => 1 + (at % 251)).fill(0, blank.start, blank.end);
    const { offsets, contents } = await readPages(bytes, copy, [blank]);
    const restored = Buffer.alloc(bytes.length);
    writePages(restored, offsets, new Tape(contents));
    expect(restored.equals(bytes)).toBe(true);
  },
);

it('a random stream follows its seed, and is even', () => {
  const draws = (seed: string) => {
    const random = carved((arena) => new Random(arena));
    random.seed(seed);
    return Array.from({ length: 4000 }, () => random.below(4));
  };
  const own = draws('a');
  expect(own).toEqual(draws('a'));
  expect(own).not.toEqual(draws('b'));
  for (const face of [0, 1, 2, 3]) expect(own.filter((each) => each === face).length / 1000).toBeCloseTo(1, 0.7);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dice } from '../../bench/generators.js';
import { Arena, createMemory } from '../../native-layout/arena.js';
import { compileKernel } from '../../native-layout/kernel.js';
import { Random } from '../../native-layout/random.js';
import { sheetwise } from '../../src/methods/orders/sheetwise/index.js';
import { Plan } from '../../src/methods/orders/sheetwise/plan.js';
import type { Job } from '../../src/model/job.js';
import { Draft } from '../../src/model/migrant.js';
import { cheaperSet } from '../../src/search/sheet-sets.js';
import { problemOf, runMethod } from '../support/island.js';
import { anyJob } from '../support/jobs.js';

const newArena = () => new Arena(createMemory(2 ** 24), compileKernel('simd'));

function order(count: number, sheets: Job['sheets'], rules: Partial<Job> = {}): Job {
  const between = dice(`sheetwise/${count}`);
  const pieces = Array.from({ length: count }, () => ({ length: between(150, 900), width: between(150, 700) }));
  return { objective: 'stock', cuts: 'guillotine', sheets, pieces, ...rules };
}

const BOARD = [{ length: 2800, width: 2070, count: null }];
const BOARD_AREA = 2800 * 2070;

test('offers only valid plans, whatever the order asks for', async () => {
  const shape = { objective: 'stock', types: 12, sheetTypes: 3, sheets: 6, side: 20, defects: false } as const;
  const jobs = anyJob(shape).filter(({ stages }) => stages !== 1);
  const valid = fc.asyncProperty(jobs, fc.constantFrom(1, 2, 3, 8), async (job, lanes) => {
    expect((await runMethod(sheetwise, job, { ticks: 4e6, lanes, firstBound: false })).layouts).toBeDefined();
  });
  await fc.assert(valid, { numRuns: 40 });
});

test.each([
  { rules: {}, fill: 0.99 },
  { rules: { stages: 3, firstCut: 'along' }, fill: 0.985 },
  { rules: { stages: 2, firstCut: 'across' }, fill: 0.975 },
] as const)('fills sheets from 800 different pieces with $rules', async ({ rules, fill }) => {
  const plan = await runMethod(sheetwise, order(800, BOARD, rules), { ticks: 2e8 });
  expect(plan.unplaced).toEqual([]);
  expect(plan.cost / BOARD_AREA).toBeLessThanOrEqual(Math.ceil(plan.value / (fill * BOARD_AREA)));
});

test('meets an order that is too large for one lane', async () => {
  const job = order(50, [{ length: 1200, width: 1000, count: null }]);
  const pieces = job.pieces.map((piece) => ({ ...piece, max: 130 }));
  expect((await runMethod(sheetwise, { ...job, pieces }, { ticks: 4e8 })).unplaced).toEqual([]);
});

test('finds the set of sheets that just holds the pieces', async () => {
  const sheets = [2800, 2300, 1700, 1100].map((length) => ({ length, width: 2070, count: 4 }));
  const plan = await runMethod(sheetwise, order(120, sheets), { ticks: 3e8 });
  expect(plan.unplaced).toEqual([]);
  expect(plan.value / plan.cost).toBeGreaterThan(0.97);
});

test('joins the free layouts of two migrants, which it could not make itself', async () => {
  // Each kind fills a sheet only as a pinwheel.
  const pieces = [
    { length: 6, width: 5, max: 4, rotate: true },
    { length: 7, width: 4, max: 4, rotate: true },
  ];
  const job: Job = { objective: 'stock', sheets: [{ length: 11, width: 11, count: null, cost: 1 }], pieces };
  const migrants = pieces.map(({ length, width }, piece) => {
    const draft = new Draft().open(0).place(piece, 0, 0, false).place(piece, length, 0, true);
    draft.place(piece, width, length, false).place(piece, 0, width, true);
    return draft
      .open(0, 4)
      .place(1 - piece, 0, 0, false)
      .finish();
  });
  expect((await runMethod(sheetwise, job, { ticks: 3e6 })).cost).toBe(3);
  expect((await runMethod(sheetwise, job, { ticks: 3e6, migrants })).cost).toBe(2);
});

test('exchanges sheets only for better ones with the same pieces', () => {
  const sheets = [{ length: 9, width: 1, count: 9, cost: 1 }];
  const problem = problemOf({ objective: 'stock', sheets, pieces: [{ length: 3, width: 1, max: 6 }] });
  const arena = newArena();
  const plan = arena.region(0, () => new Plan(arena, problem, () => {})).views;
  const exchange = (taken: number, counts: number[]) => {
    const draft = new Draft();
    for (const count of counts) {
      draft.open(0);
      for (let i = 0; i < count; i++) draft.place(0, problem.pieces.length[0] * i, 0, false);
    }
    return plan.exchange(plan.all().slice(0, taken), draft.finish(), counts.length) !== undefined;
  };
  plan.start();
  expect(exchange(0, [2, 2, 2])).toBe(true);
  expect([[3], [3, 2], [2, 2], [2, 1, 1]].map((counts) => exchange(2, counts))).toEqual([false, false, false, false]);
  expect(exchange(2, [1, 3])).toBe(true);
  expect(exchange(2, [3])).toBe(true);
  expect({ ...plan.totals }).toMatchObject({ owed: 0, sheets: 2, cost: 2 });
  expect([...plan.toMigrant().repeat]).toEqual([2]);
});

test('a cheaper set costs less, has the area, and is on hand', () => {
  const arena = newArena();
  const random = arena.region(0, () => new Random(arena)).views;
  random.seed('sets');
  const size = fc.integer({ min: 1, max: 9 });
  const type = fc.record({ length: size, width: size, cost: fc.nat(50), used: fc.nat(3), spare: fc.nat(3) });
  let found = 0;
  const holds = fc.property(fc.array(type, { minLength: 2, maxLength: 5 }), (types) => {
    const used = types.flatMap((each, index) => Array(each.used).fill(index));
    const sum = (set: number[], of) => set.reduce((total, index) => total + of(types[index]), 0);
    const [areaOf, costOf] = [({ length, width }) => length * width, ({ cost }) => cost];
    const area = Math.ceil(0.7 * sum(used, areaOf));
    const search = { used, spare: types.map(({ spare }) => spare), area, wanted: 1.2 * area, draws: 10 };
    const set = cheaperSet(types as never, search, random);
    if (!set) return;
    found++;
    expect(sum(set, costOf)).toBeLessThan(sum(used, costOf));
    expect(sum(set, areaOf)).toBeGreaterThanOrEqual(area);
    types.forEach((each, index) => {
      expect(set.filter((taken) => taken === index).length).toBeLessThanOrEqual(each.used + each.spare);
    });
  });
  fc.assert(holds, { numRuns: 200 });
  expect(found).toBeGreaterThan(50);
});

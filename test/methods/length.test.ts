import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { methodNamed } from '../../src/methods/index.js';
import { carryOver, madeForOf } from '../../src/model/carry-over.js';
import type { Job } from '../../src/model/job.js';
import { parsePlan } from '../../src/model/plan-schema.js';
import type { Layout, Plan } from '../../src/model/plan.js';
import { totalsOf } from '../../src/model/totals.js';
import { runSearch } from '../support/engine.js';
import { problemOf, runMethod } from '../support/island.js';
import { anyJob, type JobShape } from '../support/jobs.js';
import { lengthOptimum } from '../support/length-optimum.js';

const RUNS = 10;
const onRoll = (width: number, pieces: Job['pieces'], more: Partial<Job> = {}): Job => ({
  objective: 'length',
  sheets: [{ length: null, width, cost: 1 }],
  pieces,
  ...more,
});

it.each<[string, JobShape]>([
  ['a roll', { rolls: true, sheetTypes: 1 }],
  ['several rolls', { rolls: true, sheetTypes: 3, types: 2, side: 5 }],
  ['a run of sheets', { objective: 'length', sheetTypes: 3 }],
])('proves what brute force finds on %s', async (_, shape) => {
  for (const job of fc.sample(anyJob({ types: 3, copies: 2, side: 7, ...shape }), RUNS)) {
    if (!problemOf(job)) continue;
    const optimum = lengthOptimum(job);
    const plan = await runMethod(methodNamed('length-proof'), job, { ticks: 2e9, allowance: 2 ** 24 });
    const expected =
      optimum < Infinity ? { status: 'optimal', cost: expect.closeTo(optimum, 9) } : { status: 'infeasible' };
    expect(plan, JSON.stringify(job)).toMatchObject(expected);
  }
});

it('gives a roll the length that lanes need, where turning the pieces would be shorter', async () => {
  const job = onRoll(5, [{ length: 5, width: 2, max: 2 }], {
    cuts: 'guillotine',
    stages: 1,
    firstCut: 'along',
    rotate: true,
  });
  expect(await runMethod(methodNamed('length-proof'), job)).toMatchObject({ status: 'optimal', cost: 5 });
});

it('picks the cheaper of two rolls', async () => {
  const sheets = [1370, 1600].map((width) => ({ length: null, width }));
  const job = onRoll(0, [{ length: 700, width: 800, max: 2 }], { sheets, rotate: true });
  const { plan } = await runSearch(job, { epochs: 2 });
  expect(plan).toMatchObject({ status: 'optimal', cost: 700 * 1600, layouts: [{ sheet: 1, length: 700 }] });
});

it('pays for the sheets that a run passes, and for each material its own last one', async () => {
  const sheets = [
    { length: 10, width: 10, count: 2, cost: 1, material: 'a' },
    { length: null, width: 5, cost: 2, material: 'b' },
    { length: 40, width: 20, count: null, cost: 8, material: 'a' },
  ];
  const pieces = [
    { length: 30, width: 20, max: 2, material: 'a' },
    { length: 3, width: 5, material: 'b' },
    { length: 6, width: 6, material: 'b' },
  ];
  const { plan } = await runSearch(onRoll(0, pieces, { sheets }), { epochs: 2 });
  expect(plan).toMatchObject({ status: 'infeasible', cost: 2 + 8 + 6 + 6 });
  expect(plan.unplaced).toEqual([{ piece: 2, count: 1, reason: 'wider than every roll' }]);
  expect(plan.layouts.map(({ sheet, repeat, length }) => [sheet, repeat, length])).toEqual([
    [0, 2, undefined],
    [2, 1, undefined],
    [2, 1, 30],
    [1, 1, 3],
  ]);
});

/** Four pieces around a square: 10 by 10 with free cuts, and longer with guillotine ones. */
const pinwheel = [
  { length: 6, width: 4, max: 2 },
  { length: 4, width: 6, max: 2 },
  { length: 2, width: 2 },
];

it.each(['length-beam', 'length-fit', 'shorten'])('%s finds a layout without waste', async (name) => {
  const plan = await runMethod(methodNamed(name), onRoll(10, pinwheel), { ticks: 2e8 });
  expect(plan).toMatchObject({ status: 'optimal', cost: 10 });
});

it('length-fit offers no plan that runs past the compiled roll', async () => {
  const job = onRoll(100, [{ length: 50, width: 60, max: 2 }]);
  expect(await runMethod(methodNamed('length-fit'), job, { ticks: 2e7 })).toMatchObject({ layouts: [] });
});

it.each(['shelves', 'length-order', 'length-saw'])('%s fills the strips of three stages', async (name) => {
  const pieces = [
    { length: 30, width: 6, max: 20 },
    { length: 10, width: 4, max: 60 },
  ];
  const job = onRoll(10, pieces, { cuts: 'guillotine', stages: 3, firstCut: 'across' });
  expect(await runMethod(methodNamed(name), job, { ticks: 2e8 })).toMatchObject({ status: 'optimal', cost: 600 });
});

it('leaves one roll with free cuts to the beam, unless its copies are very many', () => {
  const shareOf = (max, more = {}) =>
    methodNamed('length-order').share(problemOf(onRoll(100, [{ length: 7, width: 9, max }], more)));
  expect([shareOf(5000), shareOf(50_000), shareOf(5000, { cuts: 'guillotine' })]).toEqual([0, 1, 1]);
});

it('shelves balances the lanes of a roll that is slit first', async () => {
  const pieces = [
    { length: 30, width: 6, max: 2 },
    { length: 10, width: 4, max: 6 },
  ];
  const job = onRoll(10, pieces, { cuts: 'guillotine', stages: 2, firstCut: 'along' });
  expect(await runMethod(methodNamed('shelves'), job)).toMatchObject({ status: 'optimal', cost: 60 });
});

it.each<Partial<Job>>([{}, { cuts: 'guillotine', stages: 3 }, { cuts: 'guillotine' }])(
  'skeleton pours small pieces into the holes between large ones: %o',
  async (cuts) => {
    const pieces = [
      { length: 100, width: 70, max: 2 },
      { length: 5, width: 5, max: 260 },
    ];
    const plan = await runMethod(methodNamed('skeleton'), onRoll(100, pieces, cuts), { ticks: 1e8 });
    expect(plan).toMatchObject({ status: 'optimal', cost: 205 });
  },
);

describe('a changed job', () => {
  const PIECES = [
    { length: 7, width: 6, max: 2 },
    { length: 3, width: 4, max: 2 },
    { length: 9, width: 3, max: 1 },
  ];
  const at = (piece: number, x: number, y: number) => ({ piece, x, y, rotated: false });
  /** What the job makes of the layouts of an earlier one, before any search. */
  async function seeded(before: Job, layouts: Layout[], job: Job): Promise<Plan> {
    const { value, cost, ...totals } = totalsOf(before, layouts);
    const plan = { status: 'feasible' as const, value, cost, layouts, madeFor: madeForOf(before, totals) };
    const used = carryOver(job, parsePlan(plan));
    expect(used).not.toHaveProperty('fault');
    return (await runSearch(job, { ...used, epochs: 0 })).plan;
  }

  const roll = onRoll(10, PIECES, { cuts: 'guillotine' });
  const placements = [at(1, 0, 0), at(0, 0, 4), at(1, 7, 0), at(0, 7, 4), at(2, 14, 7)];
  const onTheRoll = [{ sheet: 0, repeat: 1, length: 23, placements }];

  it('keeps a roll without the pieces that are gone', async () => {
    const plan = await seeded(roll, onTheRoll, { ...roll, pieces: PIECES.slice(0, 2) });
    expect(plan.cost).toBe(14);
    expect(plan.layouts[0].placements).toEqual(expect.arrayContaining(placements.slice(0, 4)));
  });

  it('puts new pieces behind those of a roll', async () => {
    const plan = await seeded(roll, onTheRoll, { ...roll, pieces: [...PIECES, { length: 2, width: 10 }] });
    expect(plan.layouts[0].placements).toEqual(expect.arrayContaining([...placements, at(3, 23, 0)]));
    expect(plan.unplaced).toEqual([]);
  });

  it('closes the gap in a run, and lays its last sheet out again', async () => {
    const run: Job = { ...roll, sheets: [{ length: 10, width: 10, count: null }] };
    const layouts = [
      { sheet: 0, repeat: 1, placements: [at(2, 0, 0)] },
      { sheet: 0, repeat: 1, placements: [at(0, 3, 4), at(1, 7, 0)] },
      { sheet: 0, repeat: 1, length: 7, placements: [at(0, 0, 0), at(1, 0, 6)] },
    ];
    const plan = await seeded(run, layouts, { ...run, pieces: [...PIECES.slice(0, 2), { length: 4, width: 4 }] });
    expect(plan).toMatchObject({ unplaced: [], changes: { kept: [{ layout: 0, was: 1 }], dropped: [0, 2] } });
    expect(plan.cost).toBeLessThanOrEqual(200);
  });
});

it('does not blame the search for a piece that the defects keep off the unlimited sheets', async () => {
  const sheets = [
    { length: 10, width: 10, count: 1 },
    { length: 10, width: 10, count: null, defects: [{ x: 4, y: 4, length: 2, width: 2 }] },
  ];
  const job: Job = {
    objective: 'length',
    cuts: 'guillotine',
    saw: {},
    sheets,
    pieces: [{ length: 8, width: 8, max: 2 }],
  };
  const { plan } = await runSearch(job, { epochs: 1 });
  expect(plan.unplaced).toEqual([{ piece: 0, count: 1, reason: expect.stringMatching(/not enough sheets/) }]);
});

it('says that a stack needs a further roll to return to a material', async () => {
  const pieces = ['a', 'b', 'a'].map((material) => ({ length: 3, width: 4, material, stack: 's' }));
  const sheets = ['a', 'b', 'a'].map((material) => ({ length: null, width: 5, material }));
  const unplacedOn = async (rolls: number) =>
    (await runSearch(onRoll(0, pieces, { cuts: 'guillotine', sheets: sheets.slice(0, rolls) }), { epochs: 2 })).plan
      .unplaced;
  expect(await unplacedOn(2)).toMatchObject([{ count: 1, reason: expect.stringMatching(/further roll/) }]);
  expect(await unplacedOn(3)).toEqual([]);
});

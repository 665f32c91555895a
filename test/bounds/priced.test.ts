import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { sizeBound } from '../../src/methods/exact/size-bound/index.js';
import { Choice } from '../../src/methods/exact/stage-bound/choice.js';
import { stageBound } from '../../src/methods/exact/stage-bound/index.js';
import { guillotineOptimum } from '../support/guillotine-optimum.js';
import { runMethod } from '../support/island.js';
import { anyJob } from '../support/jobs.js';
import { orderOptimum } from '../support/order-optimum.js';

const numRuns = Number(process.env.PROOF_RUNS ?? 30);
const ALONE = { firstBound: false, ticks: 2e6 };

const staged = (shape) =>
  anyJob({ cuts: 'guillotine', types: 3, side: 8, ...shape }).chain((job) =>
    fc.integer({ min: 1, max: 5 }).map((stages) => ({ ...job, stages })),
  );

/** The same job in a unit so fine that the table must round. */
function magnified(job, factor = 1_000_003) {
  const lengths = new Set(['length', 'width', 'x', 'y', 'left', 'top', 'kerf']);
  const sheets = job.sheets.map((sheet) => ({ cost: sheet.length * sheet.width, ...sheet }));
  const pieces = job.pieces.map((piece) => ({ value: piece.length * piece.width, ...piece }));
  const scaled = JSON.parse(JSON.stringify({ ...job, sheets, pieces }), (key, each) =>
    lengths.has(key) ? each * factor : each,
  );
  // One unit more holds nothing more, but leaves the sizes no common divisor.
  return { ...scaled, sheets: scaled.sheets.map((sheet) => ({ ...sheet, length: sheet.length + 1 })) };
}

async function leastCostBy(method, job) {
  const plan = await runMethod(method, job, ALONE);
  return plan.status === 'infeasible' ? Infinity : plan.bound;
}

describe('stage-bound', () => {
  it('never falls below the best value', async () => {
    const property = fc.asyncProperty(staged({ objective: 'value' }), fc.boolean(), async (job, isFine) => {
      const plan = await runMethod(stageBound, isFine ? magnified(job) : job, ALONE);
      expect(plan.status === 'infeasible' ? -Infinity : plan.bound).toBeGreaterThanOrEqual(guillotineOptimum(job));
    });
    await fc.assert(property, { numRuns });
  });

  it('finds and proves the optimum of one sheet', async () => {
    const jobs = staged({ objective: 'value', types: 4, sheetTypes: 1, sheets: 1, defects: false, minimums: false });
    const property = fc.asyncProperty(jobs, async (given) => {
      const job = { ...given, stages: Math.max(2, given.stages) };
      const { value, bound } = await runMethod(stageBound, job, { ticks: 1e8 });
      const optimum = guillotineOptimum(job);
      expect([value, bound]).toEqual([optimum, optimum]);
    });
    await fc.assert(property, { numRuns });
  });

  it('proves no more than its lists show, when the strips become too many', async () => {
    const jobs = staged({ objective: 'value', types: 4, sheetTypes: 1, sheets: 1, defects: false, minimums: false });
    const { add } = Choice.prototype;
    const property = fc.asyncProperty(jobs, fc.integer({ min: 1, max: 6 }), async (job, room) => {
      const cramped = vi.spyOn(Choice.prototype, 'add').mockImplementation(function (...strip) {
        return this.count < room && add.apply(this, strip);
      });
      const { bound } = await runMethod(stageBound, job, { ticks: 1e8 }).finally(() => cramped.mockRestore());
      expect(bound).toBeGreaterThanOrEqual(guillotineOptimum(job));
    });
    await fc.assert(property, { numRuns });
  });

  it('never passes the least cost', async () => {
    const property = fc.asyncProperty(staged({ objective: 'stock', sheets: 3 }), async (job) => {
      expect(await leastCostBy(stageBound, job)).toBeLessThanOrEqual(orderOptimum(job));
    });
    await fc.assert(property, { numRuns });
  });

  it('lets a piece repeat in a row, although scarce ones would outweigh its first copy', async () => {
    const pieces = [
      { length: 7, width: 6, value: 17, max: 2 },
      { length: 5, width: 3, min: 1 },
      { length: 5, width: 2, value: 8, min: 1 },
      { length: 8, width: 5 },
    ];
    const sheets = [{ length: 8, width: 12, count: 2 }];
    const job = { cuts: 'guillotine', stages: 2, firstCut: 'across', sheets, pieces };
    expect((await runMethod(stageBound, job, ALONE)).bound).toBe(97);
  });

  it('counts the waste that two stages force and three do not', async () => {
    // The squares fit beside the tall piece only in a stack, which takes a third stage.
    const pieces = [
      { length: 60, width: 100, max: 300 },
      { length: 40, width: 50, max: 600 },
    ];
    const sheets = [{ length: 100, width: 100, count: null, cost: 1 }];
    const job = { objective: 'stock', cuts: 'guillotine', firstCut: 'along', sheets, pieces };
    const boundWith = async (stages) => (await runMethod(stageBound, { ...job, stages }, { ticks: 3e7 })).bound;
    expect([await boundWith(2), await boundWith(3)]).toEqual([375, 300]);
  });
});

describe('size-bound', () => {
  it('never passes the least cost', async () => {
    const jobs = anyJob({ objective: 'stock', cuts: 'free', types: 3, side: 8, sheetTypes: 3, sheets: 3 });
    const property = fc.asyncProperty(jobs, async (job) => {
      expect(await leastCostBy(sizeBound, job)).toBeLessThanOrEqual(orderOptimum(job));
    });
    await fc.assert(property, { numRuns });
  });

  it('charges a piece a whole cheap sheet if no second one fits beside it', async () => {
    const sheets = [
      { length: 100, width: 100, count: null, cost: 10 },
      { length: 55, width: 55, count: null, cost: 1 },
    ];
    const pieces = [{ length: 30, width: 30, max: 100 }];
    const plan = await runMethod(sizeBound, { objective: 'stock', sheets, pieces }, { ticks: 3e7 });
    expect(plan.bound).toBe(100);
  });

  it('rounds up to sheets that also hold the pieces that need a sheet each', async () => {
    const sheets = [
      { length: 100, width: 100, count: null, cost: 100 },
      { length: 60, width: 60, count: null, cost: 37 },
      { length: 30, width: 30, count: null, cost: 11 },
    ];
    // Only two small pieces fit beside a large one, so the seventh takes a sheet of its own.
    const pieces = [
      { length: 100, width: 70, max: 3 },
      { length: 60, width: 60, max: 2 },
      { length: 40, width: 30, max: 7 },
    ];
    const plan = await runMethod(sizeBound, { objective: 'stock', sheets, pieces }, { ...ALONE, ticks: 3e7 });
    expect(plan.bound).toBe(411);
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cheapestCover } from '../../src/bounds/stock-cover.js';
import { leastCost } from '../../src/bounds/stock.js';
import { batches } from '../../src/methods/orders/batches/index.js';
import { problemOf, runMethod } from '../support/island.js';
import { anyJob } from '../support/jobs.js';
import { orderOptimum } from '../support/order-optimum.js';

const order = (sheets, pieces) => problemOf({ objective: 'stock', sheets, pieces });
const SQUARES = [{ length: 100, width: 100, count: null, cost: 1 }];

describe('leastCost', () => {
  it('never passes the optimum of a small order', async () => {
    const jobs = anyJob({ objective: 'stock', cuts: 'free', types: 3, side: 8, sheetTypes: 3, sheets: 3 });
    const property = fc.asyncProperty(jobs, async (job) => {
      const plan = await runMethod(batches, job, { ticks: 1 });
      expect(plan.status === 'infeasible' ? Infinity : plan.bound).toBeLessThanOrEqual(orderOptimum(job));
    });
    await fc.assert(property, { numRuns: 150 });
  });

  it('sees that only four pieces a little over a third of each side fit', () => {
    expect(leastCost(order(SQUARES, [{ length: 34, width: 35, max: 4001 }]))).toBe(1001);
  });

  it('gives a sheet each to pieces that cross however they turn', () => {
    const pieces = [
      { length: 100, width: 10, rotate: true },
      { length: 91, width: 92, rotate: true },
    ];
    expect(leastCost(order(SQUARES, pieces))).toBe(2);
  });

  it('gives a large sheet each to the lone pieces that fit no other', () => {
    const sheets = [
      { length: 10, width: 10, count: null, cost: 10 },
      { length: 6, width: 7, count: null, cost: 3 },
    ];
    const pieces = [
      { length: 7, width: 7, max: 3 },
      { length: 8, width: 5, max: 2 },
      { length: 6, width: 7 },
    ];
    expect(leastCost(order(sheets, pieces))).toBe(43);
  });

  it('finds an order infeasible when the only sheets that hold a piece are too few', () => {
    const sheets = [...SQUARES, { length: 300, width: 20, count: 1, cost: 1 }];
    const pieces = [
      { length: 200, width: 11, max: 2 },
      { length: 50, width: 50 },
    ];
    expect(leastCost(order(sheets, pieces))).toBe(Infinity);
  });
});

describe('cheapestCover', () => {
  it('equals the cheapest of all choices of sheets', () => {
    const small = (min, max) => fc.integer({ min, max });
    const type = fc.record({ cost: small(0, 20), count: small(1, 4), holds: fc.tuple(small(0, 9), small(0, 9)) });
    const property = fc.property(fc.array(type, { maxLength: 4 }), small(0, 40), small(0, 40), (types, ...demands) => {
      let choices = [[0, 0, 0]];
      for (const { cost, count, holds } of types) {
        choices = choices.flatMap(([a, b, paid]) =>
          Array.from({ length: count + 1 }, (_, n) => [a + n * holds[0], b + n * holds[1], paid + n * cost]),
        );
      }
      const costs = choices.filter(([a, b]) => a >= demands[0] && b >= demands[1]).map(([, , paid]) => paid);
      const sheets = types.map(({ cost, count }) => ({ cost, count, length: 1, width: 1, defects: [] }));
      const needs = demands.map((demand, i) => ({ demand, capacity: types.map(({ holds }) => holds[i]) }));
      expect(cheapestCover(sheets, needs)).toBe(Math.min(...costs));
    });
    fc.assert(property, { numRuns: 1000 });
  });
});

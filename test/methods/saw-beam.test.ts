import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { migrantOf } from '../../src/engine/layouts.js';
import { Attempt } from '../../src/methods/guillotine/saw-beam/attempt.js';
import { USUAL_GUIDE } from '../../src/methods/guillotine/saw-beam/guide.js';
import { sawBeam } from '../../src/methods/guillotine/saw-beam/index.js';
import { schemesOf } from '../../src/methods/guillotine/saw-beam/schemes.js';
import { METHODS } from '../../src/methods/index.js';
import { toLayouts } from '../../src/model/compile/frame.js';
import { compileJob } from '../../src/model/compile/index.js';
import { SawMisfits } from '../../src/model/compile/saw-misfits.js';
import { parseJob } from '../../src/model/job-schema.js';
import { joined } from '../../src/model/migrant.js';
import { refusalOf } from '../../src/search/scope.js';
import { resumeSearch, runSearch, scratchPaths } from '../support/engine.js';
import { problemOf, runMethod } from '../support/island.js';
import { ruledJob, sawableOrders, tinyRuledJob } from '../support/saw-jobs.js';

const glass = JSON.parse(readFileSync('examples/glass.json', 'utf8'));
const order = { objective: 'stock', cuts: 'guillotine', sheets: [{ length: 100, width: 60, count: null }] };
const solved = (job, ticks = 1e7) => runMethod(sawBeam, job, { ticks, allowance: 2 ** 22 });
const path = scratchPaths();

describe('saw-beam', () => {
  it('gives verified plans under any rules and objective', async () => {
    const statuses = new Set();
    for (const job of fc.sample(ruledJob, 20)) statuses.add((await solved(job, 2e6)).status);
    expect(statuses).toContain('feasible');
  });

  it('reaches the optimum of brute force on nearly all tiny jobs, and calls no placeable piece a misfit', async () => {
    const jobs = fc.sample(tinyRuledJob, 40);
    // Nearly all that it misses take grinding a sliver away with the kerf.
    const missed = [];
    for (const job of jobs) {
      const orders = sawableOrders(job);
      const areaOf = (piece) => job.pieces[piece].length * job.pieces[piece].width;
      const optimum = Math.max(0, ...orders.map((each) => [...each].reduce((sum, piece) => sum + areaOf(piece), 0)));
      const { value, bound } = await solved(job, 5e7);
      expect([value <= optimum, bound >= optimum], JSON.stringify(job)).toEqual([true, true]);
      if (value < optimum) missed.push(job);
      const misfits = new SawMisfits(job);
      const placeable = job.pieces.filter((_, piece) => orders.some((each) => each.includes(piece)));
      expect(
        placeable.flatMap((piece) => misfits.reasonOf(piece) ?? []),
        JSON.stringify(job),
      ).toEqual([]);
    }
    expect(missed.length, JSON.stringify(missed[0])).toBeLessThanOrEqual(0.1 * jobs.length);
  });

  it('searches as widely at the limit of its memory as with plenty', async () => {
    const settings = { scheme: 0, width: 0, ceiling: Infinity, aim: Infinity, firstType: -1, isLenient: 0, plenty: 0 };
    async function nodesWithin(bytes) {
      let nodes = 0;
      function attach(island) {
        const counting = { ...island, evaluated: (count) => (nodes += count) };
        const attempt = new Attempt(counting, schemesOf(island.problem), 2 ** 16, bytes);
        settings.width ||= attempt.passes.mostWidth;
        return {
          start: () => attempt.begin(settings, USUAL_GUIDE, joined(), joined()),
          step: () => (attempt.isOpen ? attempt.step() : Infinity),
        };
      }
      const pieces = Array.from({ length: 60 }, (_, i) => ({
        length: 20 + (i % 23),
        width: 15 + (i % 11),
        stack: `${i % 9}`,
      }));
      await runMethod({ ...sawBeam, attach }, { ...order, stages: 3, pieces }, { ticks: 1e9 });
      return nodes;
    }
    const scarce = await nodesWithin(2 ** 18);
    expect(scarce).toBeGreaterThan(50 * settings.width);
    expect(await nodesWithin(2 ** 22)).toBe(scarce);
  });

  it('is the only method that takes saw rules or stacks', () => {
    const stacked = { ...order, pieces: [{ length: 9, width: 9, stack: 'a' }] };
    for (const problem of [glass, stacked].map(problemOf)) {
      expect(METHODS.filter((method) => !refusalOf(method, problem))).toEqual([sawBeam]);
    }
  });

  it('gives up a sheet for the order of a stack', async () => {
    const pieces = [60, 60, 40, 40].map((length) => ({ length, width: 60 }));
    expect((await solved({ ...order, saw: {}, pieces })).cost).toBe(2 * 6000);
    expect((await solved({ ...order, pieces: pieces.map((each) => ({ ...each, stack: 'a' })) })).cost).toBe(3 * 6000);
  });

  it('goes back and forth between the materials of a stack', async () => {
    const sheets = ['ash', 'oak'].map((material) => ({ ...order.sheets[0], material }));
    const pieces = ['oak', 'ash', 'oak'].map((material) => ({ length: 20, width: 20, stack: 'a', material }));
    const { plan } = await runSearch({ ...order, sheets, pieces }, { epochs: 1 });
    expect(plan.layouts.map(({ placements }) => placements.map(({ piece }) => piece))).toEqual([[0], [1], [2]]);
  });

  it('repeats layouts in a large order, and cuts off only the last sheet', async () => {
    const pieces = [{ length: 25, width: 20, max: 1_200_003 }];
    const plan = await solved({ ...order, objective: 'length', saw: { minWaste: 5 }, pieces }, 3e7);
    expect([plan.cost, plan.layouts.at(-1).length]).toEqual([100_000.25 * 6000, 25]);
  });

  it('cuts a large order of stacks in batches', async () => {
    const pieces = Array.from({ length: 2100 }, (_, i) => ({
      length: 20 + (i % 23),
      width: 15 + (i % 11),
      stack: `${i % 9}`,
    }));
    const { status, cost, bound } = await solved({ ...order, stages: 3, pieces }, 7e7);
    expect([status, cost < 1.35 * bound]).toEqual(['feasible', true]);
  });

  it('repeats one layout where layouts have a price', async () => {
    const pieces = [50, 30, 20].map((length) => ({ length, width: 60, max: 12 }));
    const plan = await solved({ ...order, saw: {}, layoutCost: 1000, pieces }, 3e7);
    expect(plan.cost).toBe(12 * 6000 + 1000);
  });

  it('finds the length of a roll that is slit along first', async () => {
    const roll = { objective: 'length', stages: 2, firstCut: 'along', sheets: [{ length: null, width: 30, cost: 1 }] };
    const pieces = [7, 5, 4, 8, 6, 6].map((length) => ({ length, width: 10 }));
    expect((await solved({ ...order, ...roll, saw: { minWaste: 2 }, pieces }, 5e7)).cost).toBe(12);
  });

  it.each([
    [{ maxStrip: [30] }, [50, 40], 'saw.maxStrip'],
    [{ minWaste: 5 }, [97, 40], 'saw.minWaste'],
    [{ minStrip: [10], trimming: 'none' }, [8, 40], 'saw.minStrip and saw.trimming'],
  ])('names the rule of %j that stops a piece, and cuts those behind it', async (saw, [length, width], rule) => {
    const pieces = [
      { length, width, stack: 'a' },
      { length: 20, width: 20, stack: 'a' },
    ];
    const plan = await solved({ ...order, stages: 2, firstCut: 'across', saw, pieces });
    const reason = `fits no strip that obeys ${rule}`;
    expect(plan).toMatchObject({ status: 'infeasible', unplaced: [{ piece: 0, count: 1, reason }] });
  });

  it('names a rule without claiming a proof, where cut after cut could grind a sliver away', async () => {
    const plan = await solved({ ...order, kerf: 1, saw: { minWaste: 5 }, pieces: [{ length: 97, width: 40 }] });
    expect(plan).toMatchObject({ status: 'unknown', unplaced: [{ reason: 'no strip found that obeys saw.minWaste' }] });
  });

  it('passes over a piece that finds no room between defects', async () => {
    const sheets = [{ ...order.sheets[0], count: 2, defects: [{ x: 50, y: 30, length: 1, width: 1 }] }];
    const pieces = [20, 80, 20].map((length) => ({ length, width: 40, stack: 'a' }));
    expect((await solved({ ...order, sheets, pieces })).unplaced).toMatchObject([{ piece: 1 }]);
  });

  it('widens a trim whose cut would meet a defect', async () => {
    const sheets = [{ length: 100, width: 60, trim: { left: 5 }, defects: [{ x: 4, y: 50, length: 3, width: 3 }] }];
    const plan = await solved({
      ...order,
      sheets,
      saw: { throughDefects: false },
      pieces: [{ length: 20, width: 20 }],
    });
    expect(plan.layouts[0].cuts[0]).toMatchObject({ stage: 0, position: 7 });
  });

  it('rounds defects that are too fine for the grid, and refuses such pieces', async () => {
    const sheets = [{ length: 100, width: 60, defects: [{ x: Math.PI, y: Math.E, length: 1, width: 1 }] }];
    const job = { ...order, sheets, saw: { throughDefects: false }, pieces: [{ length: 95, width: 58 }] };
    expect((await solved(job)).unplaced).toEqual([]);
    expect(() => problemOf({ ...job, pieces: [{ length: Math.PI, width: 5 }] })).toThrow(/too fine/);
  });

  it('resumes a glass job as if it had never stopped, and takes its plan back with the same cuts', async () => {
    const checkpoint = { path: path(), seconds: Infinity };
    const { plan } = await runSearch(glass, { epochs: 2 });
    await runSearch(glass, { epochs: 1, checkpoint });
    expect((await resumeSearch(checkpoint.path, { epochs: 2 })).plan.layouts).toEqual(plan.layouts);
    const [part] = compileJob(glass).parts;
    expect(plan.layouts).toMatchObject(toLayouts(glass, part.frame, migrantOf(glass, part, plan.layouts)));
  });

  it.each([
    [{ cuts: 'free', saw: {} }, /^saw: applies only to guillotine/],
    [{ cuts: 'free', pieces: [{ length: 1, width: 1, stack: 'a' }] }, /^pieces\[0\]\.stack: applies only/],
    [{ saw: { minStrip: [5, 9], maxStrip: [7, 8] } }, /^saw\.minStrip\[1\]: 9 is above maxStrip\[1\]/],
    [{ saw: { minStrip: [5, 5, 9], maxStrip: [7] } }, /^saw\.minStrip\[2\]: .* lies within one of stage 1/],
  ])('is never given %j', (fields, message) => {
    expect(() => parseJob({ ...order, pieces: [{ length: 1, width: 1 }], ...fields })).toThrow(message);
  });
});

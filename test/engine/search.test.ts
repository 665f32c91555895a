import { describe, expect, it, vi } from 'vitest';
import type { Report, IslandSpec } from '../../src/engine/protocol.js';
import { budgetsOf } from '../../src/engine/effort.js';
import { firstStanding } from '../../src/engine/standing.js';
import { neighboursOf } from '../../src/engine/topology.js';
import { methodNamed } from '../../src/methods/index.js';
import type { Job } from '../../src/model/job.js';
import { Draft } from '../../src/model/migrant.js';
import { TOPOLOGIES } from '../../src/model/stats.js';
import { verifyPlan } from '../../src/model/verify/index.js';
import { courseOf, foundSearch, hardJob, type Options, runSearch, watchSteps } from '../support/engine.js';

const job = hardJob();
const memetic = methodNamed('memetic');
const settings = { method: ['memetic'], islands: 2 };
const run = (options: Options, own = job) =>
  runSearch(own, { ...options, settings: { ...settings, ...options.settings } });
const square: Job = { sheets: [{ length: 10, width: 10 }], pieces: [{ length: 5, width: 5, max: null }] };

/** Changes what the islands report. */
const reporting =
  (change: Partial<Report['result']>): Options['around'] =>
  async (_, next) => {
    const report = await next();
    return { ...report, result: { ...report.result, ...change } };
  };

describe('a search stops', () => {
  it('after its epochs', async () => {
    const { stats } = await run({ epochs: 3 });
    expect(stats).toMatchObject({ stop: 'epochs', epochs: 3, islands: [{ epochs: 3 }, { epochs: 3 }] });
  });

  it('on a proof', async () => {
    expect(await runSearch(square)).toMatchObject({
      plan: { status: 'optimal', value: 100 },
      stats: { stop: 'proven' },
    });
  });

  it.each([undefined, 1000])('at its target or gap, with an epoch limit of %s', async (epochs) => {
    const { plan, stats } = await run({ target: 1e6, epochs });
    expect([stats.stop, plan.value >= 1e6]).toEqual(['target', true]);
    const near = await run({ gap: 20, epochs });
    expect([near.stats.stop, near.plan.value >= 0.8 * near.plan.bound]).toEqual(['gap', true]);
  });

  it('at a cost no higher than its target', async () => {
    const order: Job = { ...job, objective: 'stock', sheets: [{ ...job.sheets[0], count: null, cost: 1 }] };
    const { plan, stats } = await runSearch(order, { target: 9, settings: { method: ['batches'] } });
    expect([stats.stop, plan.cost <= 9]).toEqual(['target', true]);
  });

  it('when its methods have finished', async () => {
    expect((await runSearch(job, { settings: { method: ['batches'] } })).stats.stop).toBe('exhausted');
  });

  it('when it has stalled, but only if it has no limit', async () => {
    const around = reporting({ ticks: 1e12, find: undefined });
    expect((await run({ around })).stats.stop).toBe('stalled');
    expect((await run({ around, epochs: 3 })).stats.stop).toBe('epochs');
  });

  it.each([
    ['time', { deadline: 0 }],
    ['aborted', { signal: AbortSignal.abort() }],
  ])('with a plan even if no island has reported: %s', async (stop, options) => {
    const { plan, stats } = await run({ ...options, around: () => new Promise(() => {}) });
    expect([plan.status, plan.value > 0, stats.stop]).toEqual(['feasible', true, stop]);
    expect(stats.improvements).toMatchObject([{ method: 'batches' }]);
  });

  it('on a signal that many searches share, without a warning from Node', async () => {
    const [stop, emitWarning] = [new AbortController(), vi.spyOn(process, 'emitWarning')];
    const searches = Array.from({ length: 12 }, () =>
      runSearch(square, { signal: stop.signal, around: () => new Promise(() => {}) }),
    );
    stop.abort();
    for (const { stats } of await Promise.all(searches)) expect(stats.stop).toBe('aborted');
    expect(emitWarning).not.toHaveBeenCalled();
  });

  it('with the error of a listener that throws', async () => {
    const onProgress = () => expect.unreachable('listener');
    await expect(run({ onProgress })).rejects.toThrow('listener');
  });
});

describe('the portfolio', () => {
  const materials: Job = {
    sheets: ['oak', 'ash'].map((material) => ({ ...job.sheets[0], material })),
    pieces: job.pieces.map((piece, i) => ({ ...piece, material: ['oak', 'ash', 'elm'][i % 3] })),
  };

  it('takes one course on several materials, whichever island is faster', async () => {
    const first = await runSearch(materials, { epochs: 6 });
    expect(courseOf(await runSearch(materials, { epochs: 6, threads: 3, order: 5 }))).toEqual(courseOf(first));
    expect(first.plan.layouts.map(({ sheet }) => sheet).sort()).toEqual([0, 1]);
  });

  it('gives more effort to a method that has paid, and starves none', () => {
    const { compiled, setup, incumbent } = foundSearch(job, {
      settings: { method: ['memetic', 'beasley'], islands: 2 },
    }).search.state;
    const standing = { ...firstStanding(incumbent.parts[0]), credit: { [setup.islands[0].method]: 10 } };
    const islands = [...setup.islands, setup.islands[1]].map((spec) => ({ ...spec, rank: 0 }));
    const [paid, other] = budgetsOf(compiled.parts[0].problem, islands, standing, 2).map(({ ticks }) => ticks);
    expect([paid > other, other > 0]).toEqual([true, true]);
  });

  it('answers a job in which nothing fits', async () => {
    const pieces = [{ length: 11, width: 1, min: 1 }];
    const { plan } = await runSearch({ ...square, pieces });
    expect(plan).toMatchObject({ status: 'infeasible', layouts: [], unplaced: [{ piece: 0, count: 1 }] });
  });
});

describe('settings', () => {
  it('the seed changes the course', async () => {
    const [a, b] = [await run({ epochs: 1 }), await run({ epochs: 1, settings: { seed: 'b' } })];
    expect(a.plan).not.toEqual(b.plan);
  });

  it('a method gets what is set for it', async () => {
    const seen = new Set();
    watchSteps(methodNamed('beasley'), (search, island) => (seen.add(island.settings.children), search.step()));
    await run({ epochs: 1, settings: { method: ['beasley'], set: ['beasley.children=77'] } });
    expect([...seen]).toEqual([77]);
  });

  it('the result is never worse than the start', async () => {
    const { plan: start } = await run({ epochs: 4 });
    const { plan, stats } = await run({ epochs: 1, start: start.layouts, settings: { method: ['beasley'] } });
    expect(plan.value).toBeGreaterThanOrEqual(start.value);
    expect(stats.improvements![0]).toMatchObject({ method: 'start', result: start.value });
  });

  it('the arena stays within the memory, leaving out islands if it must', async () => {
    const { search, warnings } = foundSearch(job, { settings: { ...settings, islands: 500, memory: 1 } });
    const { islands, memories } = search.state.setup;
    expect(islands.at(-1)!.end).toBeLessThanOrEqual(2 ** 20);
    expect(new Uint8Array(memories[0].buffer, islands.at(-1)!.end).some(Boolean)).toBe(false);
    expect(warnings).toEqual([expect.stringMatching(/1 MiB of memory cannot hold every island of memetic/)]);
    expect(() => foundSearch(hardJob(20_000), { settings: { method: ['batches'], memory: 1 } })).toThrow(
      /raise --memory/,
    );
  });

  it("the defaults follow a container's limits", () => {
    const { setup } = foundSearch(job, { machine: { threads: 16, mebibytes: 256 } }).search.state;
    expect(setup.settings.memory).toBeLessThanOrEqual(128);
    expect(setup.islands.reduce((sum, { lanes }) => sum + lanes, 0)).toBeGreaterThanOrEqual(16);
  });
});

describe('a plan claims no more and no less than is known', () => {
  const sheet = { length: 10, width: 10 };
  const batches = { settings: { method: ['batches'] } };

  it('a partial one is not worth more than its bound', async () => {
    const pieces = [
      { length: 6, width: 6, min: 1, value: 1 },
      { length: 7, width: 7, min: 1, value: 1 },
      { length: 3, width: 3, max: 9, value: 100 },
    ];
    const { plan } = await runSearch({ sheets: [sheet], pieces }, batches);
    expect(plan.unplaced).toHaveLength(1);
    expect(plan.bound).toBeGreaterThanOrEqual(plan.value);
  });

  it.each([
    ['not enough sheets', { count: 0 }],
    ['fits nowhere between the defects', { defects: [{ x: 4, y: 4, length: 1, width: 1 }] }],
  ])('"%s" is a proof', async (reason, more) => {
    const unmet = { sheets: [{ ...sheet, ...more }], pieces: [{ length: 6, width: 6, min: 1 }] };
    expect((await runSearch(unmet, batches)).plan).toMatchObject({ status: 'infeasible', unplaced: [{ reason }] });
  });

  it.each([
    [200, 20, []],
    [1, 20_000, ['the search ended before it was placed']],
  ])(
    'an order of %i materials with %i pieces each that is stopped at once owes copies for %j',
    async (length, types, reasons) => {
      const materials = Array.from({ length }, (_, index) => `${index}`);
      const order: Job = {
        objective: 'stock',
        sheets: materials.map((material) => ({ ...job.sheets[0], count: null, material })),
        pieces: materials.flatMap((material) => hardJob(types).pieces.map((piece) => ({ ...piece, material }))),
      };
      const { plan } = await runSearch(order, { ...batches, signal: AbortSignal.abort() });
      expect([...new Set(plan.unplaced.map(({ reason }) => reason))]).toEqual(reasons);
    },
  );

  it('a job of very many pieces that is stopped at once still cuts some', async () => {
    const { plan } = await runSearch(hardJob(30_000), { ...batches, signal: AbortSignal.abort() });
    expect(plan.value).toBeGreaterThan(0);
  });

  it('a proof on a rounded grid is none', async () => {
    const pieces = [Math.PI, Math.E].map((side) => ({ length: side, width: side / 7, min: 1 }));
    const { plan, stats } = await runSearch({ objective: 'value', sheets: [sheet], pieces });
    expect(stats.stop === 'proven').toBe(plan.status === 'optimal');
  });
});

it('warns of a setting for a method that does not run', () => {
  const { warnings } = foundSearch(job, { settings: { ...settings, set: ['grasp.score=efficiency'] } });
  expect(warnings).toEqual([expect.stringMatching(/has no effect, since grasp is not running/)]);
});

describe('migration', () => {
  it('joins the breeding islands of one material', () => {
    const islands = [
      ...Array(9).fill({ part: 0, adopts: true }),
      { part: 0 },
      { part: 1, adopts: true },
    ] as IslandSpec[];
    const joined = TOPOLOGIES.map((topology) => neighboursOf(islands, topology));
    expect(joined.map(([first]) => first.toSorted())).toEqual([[1], [1, 3, 6, 8], [1, 2, 3, 4, 5, 6, 7, 8], []]);
    expect(joined.flatMap((neighbours) => neighbours.slice(9).flat())).toEqual([]);
  });

  it.each([
    ['none', 1, 0],
    ['ring', 1, 6],
    ['ring', 2, 3],
    ['full', 1, 12],
  ] as const)('%s at interval %i offers %i migrants in 4 epochs', async (topology, migrationInterval, offered) => {
    // With no best plan reported, only the mailboxes carry migrants.
    const around = reporting({ find: undefined });
    const { search } = await run({
      epochs: 4,
      around,
      settings: { islands: 3, elites: 1, topology, migrationInterval },
    });
    expect(search.statistics.total.migrantsOffered).toBe(offered);
  });

  it.each([
    ['ring', 2],
    ['none', 0],
  ] as const)('%s offers a new best plan to %i other islands at once', async (topology, offered) => {
    const { search } = await run({ epochs: 3, settings: { islands: 3, topology, migrationInterval: 100 } });
    expect(search.statistics.total.migrantsOffered).toBe(offered);
  });

  it('an island that stalls restarts', async () => {
    watchSteps(memetic, () => 2e9);
    const { stats } = await run({ epochs: 6 });
    expect(stats.islands!.map(({ restarts }) => restarts > 0)).toEqual([true, true]);
  });
});

describe('faults', () => {
  it('an island that fails once goes on', async () => {
    let steps = 0;
    watchSteps(memetic, (search) => (++steps === 4 ? expect.unreachable('boom') : search.step()));
    const { stats, warnings } = await run({ epochs: 4, threads: 2 });
    expect(warnings).toEqual([expect.stringMatching(/island \d \(memetic\) failed: .*boom.*it starts again/)]);
    expect(stats.islands).toMatchObject([{ epochs: 4 }, { epochs: 4 }]);
  });

  it('an island that keeps failing is dropped', async () => {
    watchSteps(memetic, (search, { rank }) => (rank === 0 ? expect.unreachable('boom') : search.step()));
    const { stats, warnings } = await run({ epochs: 4 });
    expect(warnings.map((text) => text.endsWith('is dropped'))).toEqual([false, false, true]);
    expect(stats).toMatchObject({ stop: 'epochs', islands: [{ epochs: 0 }, { epochs: 4 }] });
  });

  it('failures that lie far apart drop no island', async () => {
    watchSteps(memetic, () => 1e9);
    const around = ({ island, epoch, life }, next) =>
      island === 0 && epoch === 1010 * (life - 1) ? Promise.reject(new Error('boom')) : next();
    const { warnings } = await run({ epochs: 2030, around });
    expect(warnings).toEqual(Array(3).fill(expect.stringMatching(/it starts again$/)));
  });

  it('a search whose islands all fail says so', async () => {
    await expect(run({ around: () => Promise.reject(new Error('boom')) })).rejects.toThrow('every island failed: boom');
  });

  it('an invalid plan never leaves its island', async () => {
    watchSteps(memetic, (search, island) => {
      if (island.rank === 0) island.offer(new Draft().open(0, 2).place(0, 0, 0, false).finish());
      return island.rank === 0 ? 1e7 : search.step();
    });
    const { plan, warnings } = await run({ epochs: 2 });
    expect(warnings[0]).toMatch(/made an invalid plan/);
    expect(verifyPlan(job, plan).valid).toBe(true);
  });

  it('a search with no limit still ends if its islands rest on a false bound', async () => {
    watchSteps(memetic, (search, island) => (island.prove(1), search.step()));
    const { plan, stats, warnings } = await run({});
    expect([plan.status, stats.stop, warnings.length]).toEqual(['feasible', 'exhausted', 1]);
  });

  it.each([1, -Infinity])('a plan survives a false bound of %d', async (bound) => {
    const honest = await run({ epochs: 3 });
    const { plan, warnings } = await run({ epochs: 3, around: reporting({ bound }) });
    expect(warnings).toEqual([expect.stringMatching(/beats a proven bound, which is a bug/)]);
    expect(plan).toEqual(honest.plan);
  });
});

/** How cores and memory are shared out. */
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { GENERATORS } from '../../bench/generators.js';
import { readCheckpoint } from '../../src/engine/checkpoint/file.js';
import { settingsToResume } from '../../src/engine/checkpoint/restore.js';
import { CriticalPath } from '../../src/engine/critical-path.js';
import { budgetsOf } from '../../src/engine/effort.js';
import { fairScale } from '../../src/engine/fair-share.js';
import { EPOCH_TICKS } from '../../src/engine/protocol.js';
import { Shortage } from '../../src/engine/shortage.js';
import { firstStanding } from '../../src/engine/standing.js';
import { solve } from '../../src/index.js';
import { foundSearch, hardJob, resumeSearch, runSearch, scratchPaths } from '../support/engine.js';

const path = scratchPaths();
const job = hardJob();
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

it('a fair share gives out the total, or all that is claimed', () => {
  const claim = fc.record({ weight: fc.integer({ min: 1, max: 9 }), most: fc.nat(50) });
  fc.assert(
    fc.property(fc.array(claim), fc.nat(200), (claims, total) => {
      const scale = fairScale(claims, total);
      const given = sum(claims.map(({ weight, most }) => Math.min(most, weight * scale)));
      expect(given).toBeCloseTo(Math.min(total, sum(claims.map(({ most }) => most))));
    }),
  );
});

it("a finished method's cores go to the others", () => {
  const { compiled, setup, incumbent } = foundSearch(job, { settings: { cores: 8 } }).search.state;
  const workOf = (islands) => {
    const budgets = budgetsOf(compiled.parts[0].problem, islands, firstStanding(incumbent.parts[0]), 8);
    return sum(budgets.map(({ ticks }) => ticks)) / EPOCH_TICKS;
  };
  const others = setup.islands.filter(({ method }) => method !== 'exact');
  expect(others.length).toBeLessThan(setup.islands.length);
  for (const islands of [setup.islands, others]) expect(workOf(islands)).toBeCloseTo(16);
});

it('the span is the longest chain of epochs that wait for each other', () => {
  const chain = new CriticalPath();
  // The second island is slow only in epoch 0, which holds up the first from epoch 2 on.
  for (const [epoch, second] of [10, 1, 1, 1].entries())
    [3, second].forEach((ticks, island) => chain.extend(island, epoch, ticks, ticks));
  expect(chain.workOverSpan).toBe(25 / 16);
});

describe('memory', () => {
  it('goes beyond 4 GiB in further arenas, and islands search in each', async () => {
    const settings = { method: ['skyline-beam'], islands: 2, cores: 16, memory: 9000 };
    const { search, stats, warnings } = await runSearch(job, { settings, epochs: 1 });
    const { islands } = search.state.setup;
    expect(islands.map(({ arena }) => arena)).toEqual([0, 1]);
    expect(sum(islands.map(({ start, end }) => end - start))).toBeGreaterThan(2 ** 32);
    expect([warnings, stats.islands.map(({ evaluations }) => evaluations > 0)]).toEqual([[], [true, true]]);
  });

  it('is by default a quarter of the share of the machine that the cores have', () => {
    const memoryOf = (threads) =>
      foundSearch(job, { machine: { threads, cores: 8, mebibytes: 65_536 } }).search.state.setup.settings.memory;
    expect([memoryOf(8), memoryOf(2)]).toEqual([16_384, 4096]);
  });

  it('that cannot be allocated ends no search, and its beam widens no further', async () => {
    const settings = { method: ['skyline-beam'], islands: 2 };
    const widthsOf = async (fails) => {
      const widths = [];
      const { warnings } = await runSearch(job, {
        settings,
        epochs: 24,
        async around(task, run) {
          if (fails && task.island === 1 && task.epoch === 2 && task.life === 1)
            throw new RangeError('Array buffer allocation failed');
          const report = await run();
          if (task.island === 0) widths.push(report.width);
          return report;
        },
      });
      return { widths, warnings };
    };
    const [free, short] = [await widthsOf(false), await widthsOf(true)];
    expect(short.warnings).toContainEqual(expect.stringContaining('memory could not be allocated'));
    expect(short.widths.at(-1)).toBe(short.widths[4]);
    expect(free.widths.at(-1)).toBeGreaterThan(short.widths.at(-1));
  });

  it('that is short does not let bottom-up finish before its widest pass', async () => {
    const settings = { method: ['bottom-up'], set: ['bottom-up.width=1', 'bottom-up.pricing=0'], memory: 16 };
    const around = (task, run) => (Object.assign(task, { isMemoryShort: true }), run());
    const { stats } = await runSearch(GENERATORS.guillotine(40), { settings, epochs: 60, around });
    expect(stats.stop).toBe('epochs');
  });

  it.each([
    [128, 72],
    [1024, 256],
  ])('holds every method with %i cores in %i MiB, with fewer lanes if need be', (cores, memory) => {
    const methodsOf = (settings) =>
      new Set(foundSearch(GENERATORS.mixed(1500), { settings }).search.state.setup.islands.map(({ method }) => method));
    expect(methodsOf({ cores, memory, islands: 5 })).toEqual(methodsOf({ cores: 2, memory }));
  });

  it('is short while the machine could not give the next widening', () => {
    const [MiB, warnings] = [2 ** 20, []];
    let available;
    const usage = () => ({ held: process.memoryUsage.rss() + 1000 * MiB, available: available * MiB });
    const shortage = new Shortage(4000, (text) => warnings.push(text), usage);
    const states = [2000, 500, 400, 2000].map((left, look) => {
      available = left;
      shortage.lookIfDue(1e9 * (look + 1));
      return shortage.isOn;
    });
    expect([states, warnings]).toEqual([[false, true, true, false], [expect.stringContaining('only 500 MiB')]]);
  });

  it('that could not hold the islands twice allows no copy of them, though they may widen', () => {
    const [MiB, warnings] = [2 ** 20, []];
    let available = 2000;
    const usage = () => ({ held: process.memoryUsage.rss() + 1000 * MiB, available: available * MiB });
    const shortage = new Shortage(1000, (text) => warnings.push(text), usage);
    expect(shortage.allowsCopy()).toBe(true);
    available = 500;
    shortage.lookIfDue(1e9);
    expect([shortage.isOn, shortage.allowsCopy()]).toEqual([false, false]);
    expect(warnings).toEqual([expect.stringMatching(/only 500 MiB.*but periodic checkpoints hold only/)]);
  });

  it('is no longer short a while after a failed allocation', () => {
    const shortage = new Shortage(1000, vi.fn(), () => ({ held: 0, available: 2 ** 40 }));
    shortage.lookIfDue(1e9);
    shortage.noteFailure();
    const isOnAfter = (minutes) => (shortage.lookIfDue(1e9 + 60_000 * minutes), shortage.isOn);
    expect([1, 9, 11].map(isOnAfter)).toEqual([true, true, false]);
  });

  it('is refused at the start if the machine cannot give it', async () => {
    await expect(solve(job, { memory: 2 ** 24 })).rejects.toThrow(/--memory 16777216 is more than the \d+ MiB/);
  });
});

it('resuming puts more memory and more threads to work', async () => {
  const checkpoint = { path: path(), seconds: Infinity };
  const first = await runSearch(job, { checkpoint, epochs: 2, settings: { memory: 128 } });
  const beamOf = ({ search }) => search.state.setup.islands.find(({ method }) => method === 'skyline-beam');
  const roomier = await resumeSearch(checkpoint.path, { epochs: 3, settings: { memory: 512 } });
  expect(beamOf(roomier).allowance).toBeGreaterThan(3 * beamOf(first).allowance);
  expect(roomier.plan.value).toBeGreaterThanOrEqual(first.plan.value);

  const { lasting } = await readCheckpoint(checkpoint.path, expect.unreachable);
  const machine = { threads: 8, mebibytes: 4096 };
  expect(beamOf(foundSearch(job, { machine, settings: settingsToResume(lasting, {}, machine) })).lanes).toBe(8);
  const memoryFrom = (memory) =>
    settingsToResume({ ...lasting, settings: { ...lasting.settings, memory } }, {}, machine).memory;
  expect([512, 3000, 5000].map(memoryFrom)).toEqual([undefined, 3000, undefined]);
});

it('a worker of a cluster leaves out the methods that would repeat the same course', () => {
  const methodsOf = (onlyRandomised) =>
    foundSearch(GENERATORS.guillotine(40), { onlyRandomised }).search.state.setup.islands.map(({ method }) => method);
  expect(methodsOf(false)).toEqual(expect.arrayContaining(['batches', 'bottom-up', 'top-down']));
  expect(methodsOf(true)).toContain('top-down');
  expect(methodsOf(true).filter((name) => ['batches', 'bottom-up', 'exact'].includes(name))).toEqual([]);
});

it('on a large sheet, a beam that is laid out for many cores has a plan as early as on two', async () => {
  const valueOn = async (cores: number) => {
    const settings = { method: ['skyline-beam'], cores };
    return (await runSearch(GENERATORS.mixed(1000), { epochs: 60, settings })).plan.value;
  };
  expect(await valueOn(32)).toBeGreaterThan(0.99 * (await valueOn(2)));
});

it.each([1, 3])('a guillotine search for value goes on, with %i sheets of thousands of pieces', async (count) => {
  const side = (type: number, step: number) => 50 + ((type * step) % 201);
  const pieces = Array.from({ length: 300 }, (_, type) => ({
    length: side(type, 37),
    width: side(type, 61),
    value: side(type, 37) * side(type, 61) + 20 * side(type, 83),
    max: 10 * count,
  }));
  const crowded = { cuts: 'guillotine', sheets: [{ length: 7000, width: 7000, count }], pieces };
  const { islands } = foundSearch(crowded).search.state.setup;
  expect(islands.some(({ randomised, adopts }) => randomised && adopts)).toBe(true);
});

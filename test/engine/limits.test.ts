import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { order } from '../../bench/generators.js';
import { materials, remnants, speckled } from '../../bench/limit-jobs.js';
import { areaBound, firstBound } from '../../src/bounds/index.js';
import { createState } from '../../src/engine/state.js';
import { ANY_MACHINE } from '../../src/engine/machine.js';
import { StopRules } from '../../src/engine/stop.js';
import { resume, solve, verify } from '../../src/index.js';
import { checkSearchLimits, compileJob } from '../../src/model/compile/index.js';
import { foundSearch, hardJob, runSearch, scratchPaths } from '../support/engine.js';

const pathOf = scratchPaths();
/** Layouts repeat, so `columns` runs. */
const repeating = order(8, 1, 60);

describe.each([
  ['materials', (count) => materials(count, 1), 500, 'the pieces are of 501 materials, but the limit is 500'],
  [
    'sheet types',
    (count) => ({ ...remnants(count), pieces: order(2).pieces }),
    2000,
    '2001 sheet types, but the limit is 2000',
  ],
  ['defects', speckled, 10_000, 'sheets[0] has 10001 defects, but the limit is 10000'],
])('the limit on %s', (_, jobOf, limit, message) => {
  it('refuses a new search only beyond it', async () => {
    expect(() => checkSearchLimits(jobOf(limit))).not.toThrow();
    await expect(solve(jobOf(limit + 1))).rejects.toThrow(message);
  });

  it('does not hold for a stored search or plan', { timeout: 30_000 }, async () => {
    const [job, path, signal] = [jobOf(limit + 1), pathOf(), AbortSignal.abort()];
    await runSearch(job, { signal, checkpoint: { path, seconds: 60 } });
    expect(verify(job, await resume(path, { signal, threads: 1 })).faults).toEqual([]);
  });
});

describe('the time for finishing', () => {
  const isDueWithoutPlan = (job, millisecondsLeft) => {
    const schedule = { latest: { standings: [] } };
    return new StopRules(compileJob(job), { deadline: millisecondsLeft }, 1, schedule).isDue(0, [{}]);
  };

  it('is kept back before there is a plan, by the pieces that a plan can hold', () => {
    const large = order(10_000);
    const oneSheet = { ...large, objective: 'value', sheets: [{ ...large.sheets[0], count: 1 }] };
    expect([large, oneSheet, order(100)].map((job) => isDueWithoutPlan(job, 200))).toEqual([true, false, false]);
    expect(isDueWithoutPlan(large, 1000)).toBe(false);
  });

  it('includes what the last checkpoint and the outputs will take', () => {
    const limits = { deadline: 10_000, reservedMilliseconds: () => 4000 };
    const rules = new StopRules(compileJob(order(100)), limits, 1, { latest: { standings: [] } });
    expect([5500, 6000].map((now) => rules.isDue(now, [{}]))).toEqual([false, true]);
  });

  it('is given up for a first plan, while the search can still end within a second', () => {
    const rules = new StopRules(compileJob(order(10_000)), { deadline: 3000 }, 1, { latest: { standings: [] } });
    expect([3000, 3400].map((now) => rules.byClock(now, [{}]))).toEqual([undefined, 'time']);
  });
});

describe('many materials', () => {
  it('have a whole plan before any island has run, and draw no warning', async () => {
    const { plan, stats, warnings, search } = await runSearch(materials(500, 8), { signal: AbortSignal.abort() });
    expect([plan.unplaced, stats.epochs, warnings]).toEqual([[], 0, []]);
    const improved = search.state.setup.islands.filter(({ randomised }) => randomised).map(({ part }) => part);
    expect(new Set(improved).size).toBe(500);
  });

  it('get their full first bounds from the islands', async () => {
    const job = materials(40, 1);
    job.pieces.forEach((piece) => Object.assign(piece, { length: 1500, width: 1450, max: 6 }));
    const { search } = foundSearch(job, { epochs: 3, settings: { method: ['batches'] } });
    const { problem } = search.state.compiled.parts[0];
    expect(areaBound(problem)).toBeGreaterThan(firstBound(problem));
    await search.run();
    expect(search.plan()).toMatchObject({ status: 'optimal', cost: 40 * 6 * 2800 * 2070 });
  });
});

describe('a limit on address space', () => {
  const within = (limit, guarded, more = {}) => {
    const warnings = [];
    const founding = { job: repeating, settings: {}, machine: ANY_MACHINE, kernel: 'simd', cpuProfile: false, ...more };
    const { setup } = createState({ ...founding, space: { limit, guarded }, warn: (text) => warnings.push(text) });
    return {
      solver: setup.islands.some(({ method }) => method === 'columns'),
      memory: setup.settings.memory,
      warnings,
    };
  };

  it('meets a search that makes one memory, its quick plans included', async () => {
    const { Memory } = WebAssembly;
    const made = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function (limits) {
      return new Memory(limits);
    });
    const { plan } = await runSearch(hardJob(), { signal: AbortSignal.abort() });
    expect([plan.status, made.mock.calls.length]).toEqual(['feasible', 1]);
    made.mockRestore();
  });

  it('leaves the LP solver out only if there is no room for it, and says so', () => {
    expect(within(16_384, false)).toEqual({ solver: true, memory: 1024, warnings: [] });
    const warnings = [expect.stringMatching(/^columns is left out, since it needs \d+ MiB .* --disable-wasm-trap/)];
    expect(within(16_384, true)).toEqual({ solver: false, memory: 1024, warnings });
    expect(() => within(16_384, true, { settings: { method: ['columns'] } })).toThrow(/^columns needs \d+ MiB/);
  });

  it('lowers the default memory, unless the plan may not depend on the machine', () => {
    expect(within(3200, false, { machine: { threads: 2, mebibytes: 8192 } }).memory).toBe(384);
    expect(() => within(3200, false)).toThrow(/--threads 2 and --memory 1024 needs 3840 MiB/);
  });
});

describe.skipIf(process.platform !== 'linux')('the command under ulimit -v', () => {
  const limited = (gibibytes, job, ...flags) => {
    const path = pathOf('job.json');
    writeFileSync(path, JSON.stringify(job));
    const command = [process.execPath, 'dist/bin/skerry.js', 'solve', path, '--threads', '2', '--json', ...flags];
    return ['-c', `ulimit -v ${gibibytes * 2 ** 20} && exec "$@"`, 'sh', ...command];
  };

  it('finishes with the LP solver, a checkpoint and outputs', { timeout: 60_000 }, () => {
    const [checkpoint, drawing] = [pathOf(), pathOf('plan.pdf')];
    const args = limited(16, repeating, '--epochs', '2', '--checkpoint', checkpoint, '--out', drawing);
    const { status, stdout, stderr } = spawnSync('sh', args, { encoding: 'utf8' });
    expect(status, stderr).toBe(0);
    const { islands, warnings } = JSON.parse(stdout).stats;
    expect(islands.find(({ method }) => method === 'columns').epochs).toBeGreaterThan(0);
    expect([warnings, existsSync(checkpoint), existsSync(drawing)]).toEqual([undefined, true, true]);
  });

  it('answers a signal with its plan', { timeout: 60_000 }, async () => {
    const [checkpoint, out] = [pathOf(), pathOf('plan.json')];
    const args = limited(16, hardJob(), '--epochs', '100000', '--checkpoint', checkpoint, '--out', out);
    const child = spawn('sh', args, { stdio: 'ignore' });
    const exit = once(child, 'exit');
    while (!existsSync(checkpoint) && child.exitCode === null) await sleep(20);
    child.kill('SIGTERM');
    expect(await exit).toEqual([0, null]);
    expect(JSON.parse(readFileSync(out, 'utf8')).stats.stop).toBe('aborted');
  });

  it('says at the start what it needs', () => {
    const { status, stderr } = spawnSync('sh', limited(2, hardJob()), { encoding: 'utf8' });
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/needs 2880 MiB of address space, but the limit is 2048/),
    ]);
  });
});

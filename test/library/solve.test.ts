/** The library on real threads, which load the built code. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import type { Worker } from 'node:worker_threads';
import { build } from 'esbuild';
import { afterAll, afterEach, describe, expect, it } from 'vitest';
import { createSolver, InputError, type Job, readJob, render, resume, solve, verify } from '../../src/index.js';
import { runSolve } from '../../src/library/run.js';
import { hardJob, scratchPaths } from '../support/engine.js';

const path = scratchPaths();
const job = hardJob();
const light = { method: 'memetic', islands: 2, threads: 1 };
const square: Job = { sheets: [{ length: 10, width: 10 }], pieces: [{ length: 5, width: 5, max: null }] };

const workers: Worker[] = [];
const noteWorker = (worker: Worker) => void workers.push(worker);
process.on('worker', noteWorker);
afterAll(() => void process.off('worker', noteWorker));
afterEach(() => {
  // A thread that has ended has the id -1.
  expect(workers.splice(0).filter(({ threadId }) => threadId !== -1)).toEqual([]);
});

it('resumes to the plan of a search that never stopped, on other threads and the other kernel', async () => {
  const checkpoint = path();
  const stop = new AbortController();
  const whole = await solve(job, { ...light, epochs: 3 });
  const first = await solve(job, {
    ...light,
    epochs: 3,
    checkpoint,
    signal: stop.signal,
    onProgress: () => stop.abort(),
  });
  const resumed = await resume(checkpoint, { epochs: 3, threads: 2, kernel: 'scalar' });
  expect(first.stats?.stop).toBe('aborted');
  expect({ ...resumed, stats: resumed.stats?.evaluations }).toEqual({ ...whole, stats: whole.stats?.evaluations });
  const stats = { ...resumed.stats, seconds: 2, earlierSeconds: 100 };
  expect(await render(job, { ...resumed, stats }, 'html')).toContain('The search ran for 102 s');
});

it('adds islands when a checkpoint has too few for the threads', async () => {
  const [checkpoint, signal] = [path(), AbortSignal.abort()];
  await solve(job, { ...light, islands: 1, checkpoint, signal });
  const { stats } = await resume(checkpoint, { threads: 2, signal });
  expect(stats?.settings).toMatchObject({ cores: 2, islands: 2 });
});

it('applies the job options', async () => {
  const plan = await solve(square, { threads: 1, kerf: 1, sheet: '11x5' });
  expect(plan).toMatchObject({ status: 'optimal', value: 50 });
});

it('reports a profile, a trace and a CPU profile for each thread', async () => {
  const [trace, cpuProf] = [path('trace.jsonl'), path('cpu')];
  const { stats, value } = await solve(job, { ...light, threads: 2, epochs: 2, profile: true, trace, cpuProf });
  const rates = { evaluationsPerSecond: expect.toSatisfy((rate) => rate > 0), pairTestsPerSecond: expect.any(Number) };
  expect(stats).toMatchObject({ ...rates, profile: { islands: [rates, rates], methods: [rates], tasks: 4 } });
  const lines = readFileSync(trace, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.findLast(({ event }) => event === 'improvement')).toMatchObject({ result: value, method: 'memetic' });
  expect(lines.at(-1)).toMatchObject({ event: 'end', stop: 'epochs', value });
  const profiles = readdirSync(cpuProf).map((name) => JSON.parse(readFileSync(`${cpuProf}/${name}`, 'utf8')));
  expect(profiles.map(({ nodes }) => nodes.length > 0)).toEqual([true, true, true]);
});

it('refreshes its outputs while the best plan is only partial', async () => {
  const [out, stop] = [path('plan.json'), new AbortController()];
  const unmet = { ...job, pieces: [...job.pieces, { length: 9000, width: 1, min: 1 }] };
  let early: string | undefined;
  const onProgress = () => {
    if (existsSync(out)) early ??= readFileSync(out, 'utf8');
    if (early) stop.abort();
  };
  await solve(unmet, { ...light, time: '1h', out, signal: stop.signal, onProgress });
  expect(JSON.parse(early!)).toMatchObject({ status: 'infeasible', layouts: [{ sheet: 0 }] });
});

it('replaces a thread that dies', async () => {
  let doomed: Promise<number> | undefined;
  const onProgress = ({ method }: { method?: string }) => method && (doomed ??= workers[0].terminate());
  const plan = await runSolve(job, { ...light, epochs: 3, onProgress }, { startedAt: 0 });
  expect(workers).toHaveLength(2);
  expect(plan.stats).toMatchObject({ stop: 'epochs', islands: [{ epochs: 3 }, { epochs: 3 }] });
  expect(verify(job, plan).valid).toBe(true);
});

describe('a solver', () => {
  const bare = (plan) => ({ ...plan, stats: undefined });

  it('takes jobs in turn on the same threads, and no bad or aborted job changes the plan of the next', async () => {
    const solver = createSolver({ threads: 1 });
    const [counted, endless] = [{ epochs: 1 }, { time: '1h' }].map((limit) => ({ ...light, ...limit }));
    const [running, waiting, fault] = [new AbortController(), new AbortController(), new Error('of the caller')];
    const ends: string[] = [];
    const give = (name: string, given: Job, options: object) =>
      solver
        .solve(given, options)
        .catch((error) => error)
        .finally(() => ends.push(name));
    const changing = structuredClone(job);
    const results = Promise.all([
      give('first', job, counted),
      // It ends only when the job behind it has been aborted and answered.
      give('running', job, { ...endless, signal: running.signal, onProgress: () => waiting.abort() }),
      give('waiting', job, { ...endless, signal: waiting.signal }).finally(() => running.abort()),
      give('throwing', job, { ...endless, onProgress: () => AbortSignal.abort(fault).throwIfAborted() }),
      give('refused', job, { method: 'magic' }),
      give('last', changing, counted),
    ]);
    changing.pieces.length = 1;
    await expect(solver.solve(job, { threads: 2 })).rejects.toThrow(/this solver has 1/);
    const closed = solver.close();
    await expect(solver.solve(job)).rejects.toThrow('the solver is closed');
    const [first, stopped, skipped, thrown, refused, last] = await results;
    await closed;
    expect(ends).toEqual(['first', 'waiting', 'running', 'throwing', 'refused', 'last']);
    for (const plan of [stopped, skipped])
      expect([plan.stats.stop, verify(job, plan).valid]).toEqual(['aborted', true]);
    expect(thrown).toBe(fault);
    expect(refused).toBeInstanceOf(InputError);
    expect(bare(last)).toEqual(bare(first));
    expect(workers).toHaveLength(1);
  });

  it('builds the plan that a callback is told of, and goes on after its thread has died', async () => {
    const solver = createSolver({ threads: 1 });
    const told: number[][] = [];
    const onProgress = ({ result, method, plan }) => {
      if (method && told.push([result, plan().value]) === 1) void workers[0].terminate();
    };
    await expect(solver.solve(job, { ...light, time: '1h', onProgress })).rejects.toThrow(/thread .* has ended/);
    expect(told[0][1]).toBe(told[0][0]);
    expect(await solver.solve(square, { signal: AbortSignal.abort() })).toMatchObject({ value: 100 });
    await solver.close();
  });

  it('takes a list that is a proxy, and keeps the plan of a search that a callback has ended', async () => {
    const solver = createSolver({ threads: 1 });
    let last;
    const onProgress = (progress) => (last = progress).method && expect.unreachable('enough');
    const options = { ...light, method: new Proxy(['memetic'], {}), onProgress };
    await expect(solver.solve(job, options)).rejects.toThrow('enough');
    await solver.close();
    expect(last.plan().value).toBe(last.result);
  });

  it('holds on to a signal that nobody else does', () => {
    const script = `
      import { createSolver } from './dist/src/index.js';
      const solver = createSolver({ threads: 1 });
      let [calls, weak] = [0];
      const signal = () => (weak = new WeakRef(AbortSignal.timeout(3_600_000))).deref();
      function onProgress() {
        gc();
        if (++calls === 2) throw weak.deref() ? 'held' : 'lost';
      }
      const options = () => ({ ...${JSON.stringify(light)}, time: '1h', signal: signal(), onProgress });
      solver.solve(${JSON.stringify(job)}, options()).catch(console.log);`;
    expect(String(execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', script]))).toBe('held\n');
  });

  it.skipIf(process.platform !== 'linux')('frees its arenas, shows its host none, and lets the process end', () => {
    // Each arena reserves some 10 GiB, so the address space counts those that live.
    const script = `
      import { readFileSync } from 'node:fs';
      import { createSolver } from './dist/src/index.js';
      WebAssembly.Memory = undefined;
      const reserved = () => /VmSize:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] / 2 ** 20;
      const solver = createSolver({ threads: 1 });
      let [jobs, peak] = [0, 0];
      for (; jobs < 100 && reserved() > peak - 20; jobs++) {
        peak = Math.max(peak, reserved());
        await solver.solve(${JSON.stringify(square)}, { method: 'batches' });
      }
      console.log(jobs);`;
    expect(Number(execFileSync(process.execPath, ['--input-type=module', '-e', script]))).toBeLessThan(100);
  });
});

it('works from a bundle beside node_modules, and elsewhere says to mark it external', async () => {
  const folder = path('app');
  const contents = `import { solve } from './dist/src/index.js';
    solve(${JSON.stringify(square)}).then(({ value }) => console.log(value), ({ message }) => console.log(message));`;
  const outfile = `${folder}/app.mjs`;
  await build({ stdin: { contents, resolveDir: '.' }, bundle: true, platform: 'node', format: 'esm', outfile });
  const run = () => String(spawnSync(process.execPath, [outfile]).output.join(''));
  expect(run()).toMatch(/^skerry cannot find .* mark it as external/);
  mkdirSync(`${folder}/node_modules`);
  symlinkSync(process.cwd(), `${folder}/node_modules/skerry`, 'junction');
  expect(run()).toBe('100\n');
});

describe('refuses', () => {
  it.each([
    [{ tiem: 1 }, /tiem: unknown key; the nearest known key is "time"/],
    [{ kref: 1 }, /kref: unknown key; the nearest known key is "kerf"/],
    [{ time: '3 weeks' }, /--time: must be a time above 0/],
    [{ threads: 0 }, /--threads: must be at least 1/],
    [{ method: 'magic' }, /unknown method "magic"/],
    [
      { method: 'pelaez', stages: 2, cuts: 'guillotine', objective: 'stock', sheet: ['2000x2000'] },
      /no method takes this job/,
    ],
    [{ method: ['batches', 'memetic'], islands: 1 }, /--islands 1 is too few/],
    [{ set: { 'beasley.children': 0 } }, /must be a whole number from 1/],
    [{ checkpointEvery: 5 }, /needs --checkpoint/],
    [{ out: 'plan.gif' }, /the extension must be one of/],
    [{ out: `${path('missing')}/plan.json` }, /the folder .* does not exist/],
    [{ start: { layouts: [{ sheet: 7, placements: [] }] } }, /start: is no valid plan for this job/],
  ])('%j', async (options: object, message) => {
    const error = await solve(job, { threads: 1, ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('a misspelt option of readJob, and an unknown format of render', async () => {
    await expect(readJob('examples/plate.json', { kref: 3 } as object)).rejects.toThrow(/nearest known key is "kerf"/);
    await expect(render(square, { layouts: [] }, 'gif' as 'svg')).rejects.toThrow(
      /format must be one of json, .*"gif"/,
    );
  });

  it('one file for two purposes, before anything is written', async () => {
    const [file, start] = [path('plan.json'), path('start.json')];
    writeFileSync(start, '{"layouts":[]}');
    await expect(solve(job, { out: file, trace: file })).rejects.toThrow(/is named for two outputs/);
    await expect(solve(job, { start, trace: start })).rejects.toThrow(/would be overwritten/);
    expect(existsSync(file)).toBe(false);
  });
});

it('warns that trimming has no effect without stages', async () => {
  const warningsOf = async (options) =>
    (await solve(square, { cuts: 'guillotine', trimming: 'none', threads: 1, ...options })).stats!.warnings;
  expect(await warningsOf({})).toEqual([expect.stringMatching(/^trimming none has no effect.* --stages/)]);
  expect(await warningsOf({ stages: 2 })).toBeUndefined();
});

it('takes the options of set-ups', async () => {
  const order: Job = { objective: 'stock', sheets: square.sheets, pieces: [{ length: 5, width: 5, max: 4 }] };
  expect((await solve(order, { layoutCost: '50%', spare: 1, stackHeight: 2, threads: 1 })).cost).toBe(150);
});

it('warns that min is ignored where every copy is cut', async () => {
  const warningsOf = async (objective, piece) => {
    const warnings: string[] = [];
    const pieces = [{ length: 5, width: 5, ...piece }];
    const plan = await solve(
      { ...square, objective, pieces },
      { threads: 1, onWarning: (text) => warnings.push(text) },
    );
    expect(plan.layouts[0].placements).toHaveLength(3);
    return warnings;
  };
  expect(await warningsOf('stock', { min: 1, max: 3 })).toEqual([
    expect.stringMatching(/^pieces\[0\]: min is ignored/),
  ]);
  expect(await warningsOf('stock', { min: 3 })).toEqual([]);
  expect(await warningsOf('value', { min: 1, max: 3 })).toEqual([]);
});

/** What later releases must keep. Add to these lists and fixtures; never change or remove an entry. */
import { readFileSync, writeFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../src/cli/commands/index.js';
import { readCheckpoint } from '../src/engine/checkpoint/file.js';
import { readPlan } from '../src/formats/read/plan.js';
import * as library from '../src/index.js';
import { methodNamed, METHODS } from '../src/methods/index.js';
import { settingsOf } from '../src/methods/settings.js';
import { toLayouts } from '../src/model/compile/frame.js';
import { fingerprint, viewMigrant } from '../src/model/migrant.js';
import { cuttingFaults } from '../src/model/verify/index.js';
import { resumeSearch, scratchPaths } from './support/engine.js';

const valuePath = scratchPaths()();
const words = (text: string) => text.split(/\s+/);

describe('the public names', () => {
  it('of the library', () => {
    expect(Object.keys(library).sort()).toEqual(words('InputError createSolver readJob render resume solve verify'));
    const declared = readFileSync('dist/src/index.d.ts', 'utf8').matchAll(
      /export (?:type )?\{(.*?)\}|export interface (\w+)/g,
    );
    expect([...declared].flatMap(([, names, name]) => name ?? names.match(/\w+/g)!)).toEqual(
      expect.arrayContaining(
        words(`Cut Job Layout OutputFormat Piece Placement Plan Progress ReadOptions SearchOptions Sheet SolveOptions
          Stats Verdict OutsidePlan RenderOptions Solver SolverOptions`),
      ),
    );
  });

  it('of the commands and their flags', () => {
    const job = `sheet sheets kerf trim rotate cuts stages first-cut objective unit format problem column decimal worksheet table
      layout-cost spare stack-height roll min-offcut min-strip max-strip min-waste through-defects trimming
      finished-sizes band-thickness`;
    const out = 'out labels label-paper offcuts font';
    const cluster = 'nats nats-token nats-user nats-password nats-creds nats-ca nats-cert nats-key';
    const search = `time epochs target gap threads memory kernel start seed cores islands method set topology
      migration-interval elites json ${out} checkpoint checkpoint-every serve profile trace cpu-prof ${cluster}`;
    const flags = COMMANDS.map((each) => [each.name, new Set(Object.values(each.flags).flatMap(Object.keys))]);
    const all = (text: string) => new Set(words(text));
    expect(Object.fromEntries(flags)).toEqual({
      solve: all(`${job} ${search} continue`),
      resume: all(search),
      status: all(`json ${out}`),
      verify: all(`${job} json`),
      render: all(`${job} ${out}`),
      convert: all(`${job} json`),
      bench: all(`${job} time epochs target gap threads memory kernel seed cores islands method set topology
        migration-interval elites seeds out reference json`),
      worker: all(`${cluster} threads memory kernel`),
    });
  });

  it('of the published methods', () => {
    const published = words('beasley grasp and-or pal pelaez christofides');
    expect(METHODS.map(({ name }) => name)).toEqual(expect.arrayContaining(published));
  });

  // By method and key: every choice, or the least, the default and the greatest value.
  const released: Record<string, object> = JSON.parse(readFileSync('test/fixtures/methods-1.json', 'utf8'));
  it.each(Object.entries(released))('of the method %s and its settings', (name, keys) => {
    const entries = Object.entries(keys).flatMap(([key, values]) => values.map((value) => `${name}.${key}=${value}`));
    expect(() => settingsOf(methodNamed(name), METHODS, entries)).not.toThrow();
  });
});

it('a program for the first release finds each option and field that it uses', async () => {
  const job = await library.readJob('examples/kitchen.csv', { sheet: ['2800x2070'], kerf: 3.2, onNote() {} });
  const seen: library.Progress[] = [];
  const plan = await library.solve(job, {
    epochs: 1,
    threads: 1,
    islands: 1,
    seed: 7,
    method: 'cut-tree',
    topology: 'ring',
    migrationInterval: 4,
    elites: 2,
    kernel: 'simd',
    signal: new AbortController().signal,
    onProgress: (progress) => seen.push(progress),
    onWarning: expect.unreachable,
  });
  // Arrays stand for their first entry.
  const pathsOf = (value, path = ''): string[] => {
    if (Array.isArray(value)) return value.length > 0 ? pathsOf(value[0], path) : [];
    if (typeof value !== 'object' || value === null) return [`${path} ${typeof value}`];
    return Object.entries(value).flatMap(([key, each]) => pathsOf(each, `${path}.${key}`));
  };
  const stored = JSON.parse(readFileSync('test/fixtures/plan-1.json', 'utf8'));
  expect(pathsOf(plan)).toEqual(expect.arrayContaining(pathsOf(stored)));
  expect(Object.keys(seen.findLast(({ method }) => method)!)).toEqual(
    expect.arrayContaining(words('seconds epochs result gap bound evaluationsPerSecond method plan')),
  );
  const { value, cost } = plan;
  expect(library.verify(job, plan)).toEqual({ valid: true, complete: true, faults: [], value, cost });
  expect(await library.render(job, plan, 'csv')).toMatch(
    /^\ufefflayout,repeat,sheet,sheet_name,material,piece,name,length,width,x,y,rotated,unit/,
  );
  await expect(library.solve({ ...job, kerf: -1 })).rejects.toBeInstanceOf(library.InputError);
});

describe('the files of format 1', () => {
  const [jobPath, planPath, checkpointPath] = words('job-1.json plan-1.json checkpoint-1.skerry').map(
    (name) => `test/fixtures/${name}`,
  );
  const [job, plan] = [jobPath, planPath].map((path) => JSON.parse(readFileSync(path, 'utf8')));

  it('a job and its plan are read whole', async () => {
    expect(await library.readJob(jobPath)).toEqual(job);
    expect(await readPlan(planPath)).toEqual(plan);
    expect(library.verify(job, plan)).toMatchObject({ valid: true, complete: true, cost: plan.cost });
  });

  it('a checkpoint keeps its job, its plan and its elites', async () => {
    const { lasting } = await readCheckpoint(checkpointPath, expect.unreachable);
    expect(lasting).toMatchObject({ job, settings: plan.stats.settings, epochs: plan.stats.epochs });
    expect(plan.layouts).toMatchObject(lasting.plan.layouts);
    const elites = lasting.islands.flatMap(({ part, elites: texts }) =>
      texts.map((text) => toLayouts(job, lasting.parts[part].frame, viewMigrant(Buffer.from(text, 'base64')))),
    );
    expect(elites.length).toBeGreaterThan(0);
    expect(elites.flatMap((layouts) => cuttingFaults(job, { layouts }))).toEqual([]);
  });

  it.each([{}, { method: [], islands: 2 }])(
    'a checkpoint resumes with %j, whatever has become of its methods',
    async (settings) => {
      const resumed = await resumeSearch(checkpointPath, { epochs: plan.stats.epochs + 2, settings });
      expect(resumed.plan.unplaced).toEqual([]);
      expect(resumed.plan.cost).toBeLessThanOrEqual(plan.cost);
      expect(resumed.plan.bound).toBeGreaterThanOrEqual(plan.bound);
    },
  );
});

it('a checkpoint of a value job with the default portfolio resumes from its elites, and loses nothing', async () => {
  const stored = { value: 7978, bound: 8289, epochs: 1 };
  writeFileSync(valuePath, brotliDecompressSync(readFileSync('test/fixtures/checkpoint-1-value.skerry.br')));
  const { lasting } = await readCheckpoint(valuePath, expect.unreachable);
  expect(lasting).toMatchObject({ epochs: stored.epochs, settings: { method: [] } });
  const seeds: Uint8Array[] = [];
  const { plan, stats } = await resumeSearch(valuePath, {
    epochs: stored.epochs + 1,
    around: (task, run) => (seeds.push(...task.migrants), run()),
  });
  expect(library.verify(lasting.job, plan)).toMatchObject({ valid: true, value: plan.value });
  expect(plan.value).toBeGreaterThanOrEqual(stored.value);
  expect(plan.bound).toBeLessThanOrEqual(stored.bound);
  expect(stats.epochs).toBe(stored.epochs + 1);
  // Without the elites, every island would begin from the one best plan.
  expect(new Set(seeds.map((bytes) => fingerprint(viewMigrant(bytes)))).size).toBeGreaterThan(1);
});

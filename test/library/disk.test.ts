import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { keepAs, writeAtomically } from '../../src/files/atomic.js';
import { verify } from '../../src/index.js';
import { Outputs } from '../../src/library/outputs.js';
import { runSolve } from '../../src/library/run.js';
import { hardJob, resumeSearch, runSearch, scratchPaths } from '../support/engine.js';

const disk = vi.hoisted(() => ({ full: false, failingWrites: 0, busy: 0, hasLinks: true }));
vi.mock('node:fs/promises', async (importOriginal) => {
  const real = await importOriginal<typeof import('node:fs/promises')>();
  async function open(...args: Parameters<typeof real.open>) {
    const handle = await real.open(...args);
    if (!disk.full && !(args[1] === 'w' && disk.failingWrites > 0 && disk.failingWrites--)) return handle;
    const write = handle.write.bind(handle);
    const writeHalf = async () => {
      await write('half');
      throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
    };
    return Object.assign(handle, { write: writeHalf, writeFile: writeHalf });
  }
  async function rename(from: string, to: string) {
    if (disk.busy > 0 && disk.busy--) throw Object.assign(new Error('EPERM'), { code: 'EPERM' });
    return real.rename(from, to);
  }
  const link = (from: string, to: string) => (disk.hasLinks ? real.link(from, to) : Promise.reject(new Error('EPERM')));
  async function copyFile(from: string, to: string) {
    if (!disk.full) return real.copyFile(from, to);
    await real.writeFile(to, 'half');
    throw new Error('ENOSPC');
  }
  return { ...real, open, rename, link, copyFile };
});
afterEach(() => {
  Object.assign(disk, { full: false, failingWrites: 0, busy: 0, hasLinks: true });
  vi.restoreAllMocks();
});

const path = scratchPaths();
const job = hardJob(10);

it.each([['new'], [[Buffer.from('n'), Buffer.from('ew')]]])(
  'a write that fails leaves the old file and no litter: %#',
  async (contents) => {
    const file = path('plan.json');
    writeFileSync(file, 'old');
    disk.full = true;
    await expect(writeAtomically(file, contents)).rejects.toThrow('ENOSPC');
    expect(readFileSync(file, 'utf8')).toBe('old');
    expect(readdirSync(dirname(file)).filter((name) => name.endsWith('.partial'))).toEqual([]);
  },
);

it('without hard links, a second name gets the whole file and its mode, or does not appear', async () => {
  const [file, other] = [path('first'), path('second')];
  writeFileSync(file, 'all of it', { mode: 0o600 });
  Object.assign(disk, { hasLinks: false, full: true });
  await expect(keepAs(file, other)).rejects.toThrow('ENOSPC');
  expect(readdirSync(dirname(other)).filter((name) => name.startsWith(basename(other)))).toEqual([]);
  disk.full = false;
  await keepAs(file, other);
  expect([readFileSync(other, 'utf8'), lstatSync(other).mode]).toEqual(['all of it', lstatSync(file).mode]);
});

it('a long file is written whole and in order', async () => {
  const file = path('long');
  const chunks = Array.from({ length: 40 }, (_, index) => Buffer.alloc(2 ** 20 + index, index));
  await writeAtomically(file, chunks);
  expect(readFileSync(file).equals(Buffer.concat(chunks))).toBe(true);
});

it('a write goes through a link or a pipe, and replaces neither', async () => {
  const [file, link, pipe] = [path('file'), path('link'), path('pipe')];
  writeFileSync(file, 'old');
  symlinkSync(file, link);
  execFileSync('mkfifo', [pipe]);
  await writeAtomically(link, 'new');
  const [piped] = await Promise.all([readFile(pipe, 'utf8'), writeAtomically(pipe, 'new')]);
  expect([readFileSync(file, 'utf8'), piped, lstatSync(pipe).isFIFO()]).toEqual(['new', 'new', true]);
});

it('a link to a file that does not exist yet stays a link', async () => {
  const [file, link] = [path('later'), path('link')];
  symlinkSync(basename(file), link);
  await writeAtomically(link, 'new');
  expect([readFileSync(file, 'utf8'), lstatSync(link).isSymbolicLink()]).toEqual(['new', true]);
});

it.each([0o666, 0o600, 0o775, 0o444])('a replaced file keeps its mode %i, whatever the umask', async (mode) => {
  const file = path('plan.json');
  writeFileSync(file, 'old');
  chmodSync(file, mode);
  await writeAtomically(file, 'new');
  expect([readFileSync(file, 'utf8'), lstatSync(file).mode & 0o777]).toEqual(['new', mode]);
});

it('a file that another program holds open is replaced once it is free, or else left as it was', async () => {
  const file = path('plan.json');
  disk.busy = 3;
  await writeAtomically(file, 'first');
  disk.busy = Infinity;
  await expect(writeAtomically(file, 'second')).rejects.toThrow('EPERM');
  expect(readFileSync(file, 'utf8')).toBe('first');
  expect(readdirSync(dirname(file)).filter((name) => name.endsWith('.partial'))).toEqual([]);
});

it('a full disk warns at the start and at the end, the search goes on, and its plan is not lost', async () => {
  disk.full = true;
  const options = { method: 'batches', threads: 1, checkpoint: path(), out: path('plan.json') };
  const onUnsaved = vi.fn();
  const error = await runSolve(job, options, { startedAt: 0, onUnsaved }).catch((thrown) => thrown);
  expect(error.message).toMatch(/plan.json: was not written: the disk is full/);
  expect(error.plan.stats.warnings).toEqual(
    Array(2).fill(expect.stringMatching(/checkpoint was not written: the disk is full/)),
  );
  expect(onUnsaved).toHaveBeenCalledOnce();
  expect([error.plan.stats.stop, verify(job, error.plan).valid]).toEqual(['exhausted', true]);
});

it('a disk with no room for the islands still gets the best plan', async () => {
  const checkpoint = { path: path() };
  const around = (_, run) => ((disk.failingWrites = 1), run());
  const { plan, warnings } = await runSearch(job, { checkpoint, settings: { method: ['batches'] }, around });
  expect(warnings).toEqual([expect.stringMatching(/holds only the best plans: the disk is full/)]);
  expect((await resumeSearch(checkpoint.path, { epochs: 0 })).plan.value).toBe(plan.value);
});

it('outputs follow the best plan at a modest rate, and catch up after a full disk', async () => {
  const { plan } = await runSearch(job, { settings: { method: ['batches'] } });
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const [file, warn] = [path('plan.json'), vi.fn()];
  const outputs = new Outputs(job, { out: [file] }, warn, false);
  const savedAfter = async (seconds: number, method?: string) => {
    now = 1000 * seconds;
    const marked = () => ({ ...plan, stats: { seconds } });
    const progress = { seconds, epochs: 1, bound: 1, evaluationsPerSecond: 1 };
    if (method) {
      outputs.onBest();
      outputs.onProgress({ ...progress, method, plan: expect.unreachable });
    }
    outputs.onProgress({ ...progress, plan: marked });
    await outputs.close();
    return JSON.parse(readFileSync(file, 'utf8')).stats.seconds;
  };
  expect([await savedAfter(2, 'a'), await savedAfter(2.1, 'a'), await savedAfter(4), await savedAfter(9)]).toEqual([
    2, 2, 4, 4,
  ]);
  disk.full = true;
  expect([await savedAfter(12, 'a'), await savedAfter(14)]).toEqual([4, 4]);
  disk.full = false;
  expect(await savedAfter(16)).toBe(16);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/the disk is full; the search goes on/)]]);
});

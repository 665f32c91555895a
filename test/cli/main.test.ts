/** The built command, in processes of its own. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, openSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { failureOf } from '../../src/cli/failure.js';
import { readCheckpoint } from '../../src/engine/checkpoint/file.js';
import { InputError } from '../../src/model/errors.js';
import { verifyPlan } from '../../src/model/verify/index.js';
import { hardJob, scratchPaths } from '../support/engine.js';

const path = scratchPaths();
const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'));

function saved(data: unknown, name = 'job.json') {
  const file = path(name);
  writeFileSync(file, typeof data === 'string' ? data : JSON.stringify(data));
  return file;
}

function start(...args: string[]) {
  const child = spawn(process.execPath, [readJson('package.json').bin.skerry, ...args]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (data) => (output[name] += data));
  return { child, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

const skerry = (...args: string[]) => start(...args).ended;
const ONE_THREAD = ['--threads', '1'];
const job = hardJob();
const hard = saved(job);
const square = saved({ sheets: [{ length: 10, width: 10 }], pieces: [{ id: 'tile', length: 5, width: 5, max: null }] });

/** Resolves once the search has a plan. */
async function searching(...flags: string[]) {
  const run = start('solve', hard, '--method', 'memetic', '--islands', '1', ...ONE_THREAD, ...flags);
  await once(run.child.stderr, 'data');
  return run;
}

it('solves, verifies and renders', async () => {
  const [plan, svg] = [path('plan.json'), path('plan.svg')];
  const solved = await skerry('solve', square, '--out', plan, '--profile', ...ONE_THREAD);
  expect(solved.code).toBe(0);
  expect(solved.stdout).toMatch(/value 100, proven optimal[^]*4 pieces from 1 sheet[^]*seed 1[^]*All threads/);
  expect(await skerry('verify', square, plan)).toMatchObject({ code: 0, stdout: 'valid: value 100, cost 100\n' });
  expect(await skerry('verify', square, plan, '--kerf', '1')).toMatchObject({
    code: 3,
    stdout: expect.stringMatching(/^invalid/),
  });
  expect((await skerry('render', square, plan, '--out', svg)).code).toBe(0);
  expect(readFileSync(svg, 'utf8')).toContain('tile');
});

it('exits with 3 and the partial plan, alone on standard output, if the job cannot be met', async () => {
  const crowded = saved({ sheets: [{ length: 10, width: 10 }], pieces: [{ length: 6, width: 6, min: 2 }] });
  const { code, stdout } = await skerry('solve', crowded, '--json', ...ONE_THREAD);
  expect([code, JSON.parse(stdout)]).toMatchObject([3, { status: 'infeasible', value: 36, unplaced: [{ count: 1 }] }]);
});

it('numbers pieces as the drawings do, and says why one that was not required is left out', async () => {
  const pieces = [
    { length: 11, width: 11, min: 1 },
    { id: 'rail', length: 2, width: 8 },
  ];
  const { stdout } = await skerry('solve', saved({ sheets: [{ length: 10, width: 5 }], pieces }), ...ONE_THREAD);
  expect(stdout).toContain('Unplaced  1 of #1 (11 × 11): larger than every sheet\n');
  expect(stdout).toContain('Left out  #2 rail (2 × 8): fits only if turned\n');
});

it.each([
  ['an unknown command', ['slove'], /unknown command "slove"/],
  ['an unknown flag', ['solve', square, '--kref', '1'], /unknown flag --kref; the nearest is --kerf/],
  ["another command's flag", ['resume', square, '--kerf', '1'], /resume takes no --kerf/],
  ['a switch with a value', ['convert', square, '--rotate=yes'], /--rotate takes no value/],
  ['a stray word', ['convert', square, '--kerf', '3', 'mm'], /"mm" is one argument too many/],
  ['a flag that is no number', ['solve', square, '--epochs', 'many'], /--epochs: must be a number/],
  ['broken JSON', ['convert', saved('{\n"sheets": [,]}')], /job.json.*2/],
  ['an output over its input', ['solve', square, '--out', square, ...ONE_THREAD], /would be overwritten/],
  ['a job for a checkpoint', ['resume', square, ...ONE_THREAD], /is not a Skerry checkpoint/],
])('exits with 2 and one line for %s', async (_, args, message) => {
  const { code, stdout, stderr } = await skerry(...args);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^skerry: .+\n$/);
  expect(stderr).toMatch(message);
});

it('under --json, also prints an error as JSON', async () => {
  const file = saved('{"sheets": [\n{"length": -1}]}', 'a: b.json');
  const { code, stdout, stderr } = await skerry('solve', file, '--json', ...ONE_THREAD);
  const { error } = JSON.parse(stdout);
  expect([code, stderr]).toEqual([2, `skerry: ${error.message}\n`]);
  expect(error).toMatchObject({
    kind: 'input',
    file,
    place: 'line 2, column 12, sheets[0].length',
    cause: 'must be more than 0, not -1',
  });
});

it.each([
  [
    'a.xlsx, worksheet "x: \\"y": row 3, column B: no size',
    'a.xlsx',
    'worksheet "x: \\"y", row 3, column B',
    'no size',
  ],
  [
    'a.xlsx: line 1, column 9: broken JSON: comma expected',
    'a.xlsx',
    'line 1, column 9',
    'broken JSON: comma expected',
  ],
  ['standard input: after line 4: a row is missing', '-', 'after line 4', 'a row is missing'],
  ['c.replaced: the checkpoint is damaged: cut short', 'c.replaced', null, 'the checkpoint is damaged: cut short'],
  ['--kerf "a": is no size', null, '--kerf', '"a": is no size'],
  ['--epochs: must be a number', null, '--epochs', 'must be a number'],
  ['unknown flag --x', null, null, 'unknown flag --x'],
])('tells file, place and cause in %s', (message, file, place, cause) => {
  expect(failureOf(new InputError(message), ['solve', 'a.xlsx', '--checkpoint=c'])).toEqual({
    kind: 'input',
    message,
    file,
    place,
    cause,
  });
});

it('tells the further file of a set that holds a fault', () => {
  const file = saved('', 'a_bins.csv');
  const failure = failureOf(new InputError(`${file}: line 2: no size`), ['solve', 'a_items.csv']);
  expect(failure).toMatchObject({ file, place: 'line 2', cause: 'no size' });
});

describe('stored bytecode', () => {
  /** What a small bundle answers, and whether it ran from bytecode. */
  function runAfter(change: (bundle: string, bytecode: string) => void) {
    const folder = path('bin');
    mkdirSync(folder);
    copyFileSync('scripts/bundles/load.cjs', `${folder}/load.cjs`);
    const { run, store } = createRequire(import.meta.url)(`${folder}/load.cjs`);
    writeFileSync(`${folder}/a.bundle.js`, '(function (module) { module.answer = 1; })');
    store('a', run('a', {}));
    change(`${folder}/a.bundle.js`, `${folder}/a.bytecode`);
    const entry: { answer?: number } = {};
    const { cachedDataRejected } = run('a', entry);
    return [entry.answer, cachedDataRejected === false];
  }

  it('is used only if it is whole, and of this source and this V8', () => {
    const patch = (file: string) => writeFileSync(file, readFileSync(file, 'utf8').replace('1', '2'));
    const otherEngine = (file: string) =>
      writeFileSync(
        file,
        readFileSync(file, 'latin1').replace(`${process.arch}\n`, `${process.arch.toUpperCase()}\n`),
        'latin1',
      );
    expect(runAfter(() => {})).toEqual([1, true]);
    expect(runAfter(patch)).toEqual([2, false]);
    for (const harm of [rmSync, truncateSync, otherEngine])
      expect(runAfter((_, file) => harm(file))).toEqual([1, false]);
  });
});

it('does not overwrite another file of the set that it reads', () => {
  const items = path('set_items.csv');
  const bins = items.replace('_items', '_bins');
  for (const file of [items, bins]) writeFileSync(file, 'ID,WIDTH,HEIGHT\n0,10,10\n');
  const args = [readJson('package.json').bin.skerry, 'solve', items, '--out', bins, ...ONE_THREAD];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/would be overwritten/)]);
});

it('does not overwrite the file that is its standard input', () => {
  const args = [readJson('package.json').bin.skerry, 'solve', '-', '--out', square, ...ONE_THREAD];
  const { status, stderr } = spawnSync(process.execPath, args, { stdio: [openSync(square, 'r')], encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/would be overwritten/)]);
});

it('exits at a second signal', async () => {
  const { child, ended } = start('solve', '-', ...ONE_THREAD);
  // More than a pipe holds: once it is taken, the command is waiting for the rest of its job.
  await new Promise((taken) => child.stdin.write(' '.repeat(2 ** 22), taken));
  const impatience = setInterval(() => child.kill('SIGINT'), 50);
  expect((await ended.finally(() => clearInterval(impatience))).code).toBe(130);
});

describe('a running search', () => {
  it.each(['SIGINT', 'SIGTERM'] as const)('ends on %s with its best plan and a last checkpoint', async (signal) => {
    const checkpoint = path();
    const { child, ended } = await searching('--time', '1h', '--json', '--checkpoint', checkpoint);
    child.kill(signal);
    const { code, stdout } = await ended;
    const plan = JSON.parse(stdout);
    expect([code, plan.stats.stop, verifyPlan(job, plan).valid]).toEqual([0, 'aborted', true]);
    const { lasting } = await readCheckpoint(checkpoint, expect.unreachable);
    expect(verifyPlan(job, lasting.plan).value).toBe(plan.value);
  });

  it('outlives its terminal and its pipes if it writes to a file', async () => {
    const out = path('plan.json');
    const { child, ended } = await searching('--epochs', '12', '--out', out);
    child.stdout.destroy();
    child.stderr.destroy();
    child.kill('SIGHUP');
    expect([(await ended).code, readJson(out).stats.stop]).toEqual([0, 'epochs']);
  });

  it('outlives a hang-up under nohup, with no file but its standard output', async () => {
    const out = path('nohup.out');
    const flags = ['--method', 'memetic', '--islands', '1', '--epochs', '12', '--json', ...ONE_THREAD];
    const args = [process.execPath, readJson('package.json').bin.skerry, 'solve', hard, ...flags];
    const child = spawn('nohup', args, { stdio: ['ignore', openSync(out, 'w'), 'pipe'] });
    onTestFinished(() => void child.kill('SIGKILL'));
    child.stderr!.once('data', () => child.kill('SIGHUP'));
    expect([(await once(child, 'close'))[0], child.killed, readJson(out).stats.stop]).toEqual([0, true, 'epochs']);
  });

  it('ends on a hang-up if its plan would reach nobody', async () => {
    const { child, ended } = await searching('--time', '1h');
    child.kill('SIGHUP');
    expect((await ended).stdout).toContain('interrupted');
  });

  it('keeps a second search off its checkpoint, and lets its status be seen', async () => {
    const checkpoint = path();
    const { child } = await searching('--time', '1h', '--checkpoint', checkpoint);
    const others = [
      skerry('solve', hard, '--checkpoint', checkpoint, ...ONE_THREAD),
      skerry('resume', checkpoint, ...ONE_THREAD),
    ];
    const { stdout } = await skerry('status', checkpoint);
    expect(stdout).toMatch(new RegExp(`State +running: process ${child.pid} [^]*Last gain [^]*Result `));
    for (const { code, stderr } of await Promise.all(others)) {
      expect([code, stderr]).toEqual([2, expect.stringMatching(`^skerry: .+ process ${child.pid} on .+, since .+\n$`)]);
    }
  });

  it('resumes from a periodic checkpoint after it was killed', async () => {
    const checkpoint = path();
    const { child, ended } = await searching('--time', '1h', '--checkpoint', checkpoint, '--checkpoint-every', '0.02');
    const epochsSaved = async () => (await readCheckpoint(checkpoint, expect.unreachable)).lasting.epochs;
    while ((await epochsSaved()) === 0) await sleep(20);
    child.kill('SIGKILL');
    await ended;
    const epochs = (await epochsSaved()) + 1;
    const { code, stdout } = await skerry('resume', checkpoint, '--epochs', `${epochs}`, '--json', ...ONE_THREAD);
    const { stats } = JSON.parse(stdout);
    expect([code, stats.epochs, stats.warnings]).toEqual([0, epochs, undefined]);
  });
});

import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { decodeCheckpoint, glanceAt, readCheckpoint, writeCheckpoint } from '../../../src/engine/checkpoint/file.js';
import { settingsToResume } from '../../../src/engine/checkpoint/restore.js';
import { inMemory } from '../../../src/engine/checkpoint/stored.js';
import { Host } from '../../../src/engine/island/host.js';
import { lockFile } from '../../../src/files/lock.js';
import { statusOf } from '../../../src/library/status.js';
import { methodNamed } from '../../../src/methods/index.js';
import { InputError } from '../../../src/model/errors.js';
import { verifyPlan } from '../../../src/model/verify/index.js';
import { scoreOf } from '../../../src/search/score.js';
import { courseOf, foundSearch, hardJob, resumeSearch, runSearch, scratchPaths } from '../../support/engine.js';

const [VERSION_AT, LASTING_LENGTH_AT, EXACT_LENGTH_AT, BODY_AT, DIGEST_BYTES] = [16, 52, 56, 60, 32];

const path = scratchPaths();
const job = hardJob(16);
const settings = { method: ['batches', 'memetic'], islands: 3, migrationInterval: 1 };
const saving = (file: string) => ({ settings, checkpoint: { path: file, seconds: Infinity } });

const original = path();
let halfway: Awaited<ReturnType<typeof runSearch>>;
let whole: ReturnType<typeof courseOf>;
beforeAll(async () => {
  halfway = await runSearch(job, { ...saving(original), epochs: 3 });
  whole = courseOf(await runSearch(job, { settings, epochs: 8 }));
});

function withChecksum(bytes: Buffer) {
  const body = bytes.subarray(0, -DIGEST_BYTES);
  return Buffer.concat([body, createHash('sha256').update(body).digest()]);
}

function copy(change = (bytes: Buffer) => bytes) {
  const file = path();
  writeFileSync(file, change(readFileSync(original)));
  return file;
}

describe('resuming', () => {
  it.each([{}, { seed: 'other' }])('with %j in mid-epoch hands a better start to the islands', async (changed) => {
    const [file, controller] = [path(), new AbortController()];
    const cut = await runSearch(job, {
      ...saving(file),
      settings: { method: ['memetic'], islands: 2, topology: 'none' },
      signal: controller.signal,
      around: (task, run) => run().finally(() => task.island === 0 && controller.abort()),
    });
    const { plan: start } = await runSearch(job, { settings: { method: ['block-beam'] }, epochs: 4 });
    expect(start.value).toBeGreaterThan(cut.plan.value);
    const adopt = vi.spyOn(Host.prototype, 'adopt');
    onTestFinished(() => adopt.mockRestore());
    await resumeSearch(file, { settings: changed, start: start.layouts, epochs: 1 });
    const hosts = adopt.mock.contexts as Host[];
    const given = hosts.filter(({ problem }, i) => scoreOf(problem, adopt.mock.calls[i][0]).gain === start.value);
    expect(given.map(({ rank }) => rank).sort()).toEqual([0, 1]);
  });

  it('equals never stopping, on other threads too, and carries the history on', async () => {
    const resumed = await resumeSearch(original, { epochs: 8, threads: 3, order: 1 });
    expect(courseOf(resumed)).toEqual(whole);
    expect(resumed.stats.earlierSeconds).toBeGreaterThan(0);
    expect(resumed.stats.improvements![0]).toEqual(halfway.stats.improvements![0]);
  });

  it.each([1, 2, 3])('from a periodic checkpoint equals never stopping, in order %i', async (order) => {
    const [live, kept] = [path(), path()];
    const outcome = await runSearch(job, {
      ...saving(live),
      epochs: 8,
      order,
      // Stands in for the clock, and for a process that is killed after the write.
      async around({ epoch, island }, run, search) {
        const saver = search['saver']!;
        if (epoch === order && island === 1) saver.begin();
        if (epoch === 7 && !existsSync(kept)) await saver['writing'];
        if (epoch === 7) copyFileSync(live, kept);
        return run();
      },
    });
    expect(courseOf(outcome)).toEqual(whole);
    expect((await readCheckpoint(kept, () => {})).lasting.epochs).toBeGreaterThan(order);
    const resumed = await resumeSearch(kept, { epochs: 8 });
    expect([resumed.plan, resumed.warnings]).toEqual([whole.plan, []]);
    const pagesOf = ({ search }: typeof resumed) => {
      const { arenas, setup } = search.state;
      return setup.islands.map((spec) => createHash('sha256').update(arenas.bytesOf(spec)).digest('hex'));
    };
    expect(pagesOf(resumed)).toEqual(pagesOf(outcome));
  });

  it('reads a large file piece by piece, even while a running search replaces it', async () => {
    const [file, small] = [path(), await readCheckpoint(original, expect.unreachable)];
    const pages = [...small.pages, Buffer.alloc(40_000_000, 'filling')];
    await writeCheckpoint(file, { ...small, pages });
    expect(courseOf(await resumeSearch(file, { epochs: 8 }))).toEqual(whole);

    const large = await readCheckpoint(file, expect.unreachable);
    await writeCheckpoint(file, small);
    const pieces = [...large.pages];
    expect([pieces.length, Buffer.concat(pieces).equals(Buffer.concat(pages))]).toEqual([3, true]);
    await writeCheckpoint(file, small);
    expect(() => [...large.pages]).toThrow(/was replaced while it was read/);
  });

  it('past its epochs gives the saved plan', async () => {
    expect((await resumeSearch(original, { epochs: 1 })).plan).toEqual(halfway.plan);
  });

  it('may add islands, and keeps the old ones as they were', async () => {
    const { stats, warnings } = await resumeSearch(original, { epochs: 5, settings: { islands: 5 } });
    expect(warnings).toEqual([]);
    expect(stats.islands!.slice(1).map(({ epochs }) => epochs)).toEqual([5, 5, 2, 2]);
  });

  it.each([{ seed: 'other' }, { islands: 2 }, { method: ['beasley'] }, {}])(
    'starts from the elites when a method has changed, given %j',
    async (changed) => {
      const memetic = methodNamed('memetic');
      memetic.stateVersion++;
      onTestFinished(() => void memetic.stateVersion--);
      const { plan, stats, warnings } = await resumeSearch(original, { epochs: 4, settings: changed });
      expect(warnings).toEqual([expect.stringMatching(/start again from their best plans/)]);
      expect([stats.epochs, plan.value >= halfway.plan.value]).toEqual([4, true]);
    },
  );
});

describe('the file', () => {
  it('falls back on the previous one if it is damaged', async () => {
    const file = copy();
    await resumeSearch(file, { ...saving(file), epochs: 5 });
    truncateSync(file, 1000);
    const resumed = await resumeSearch(file, { epochs: 8 });
    expect(resumed.warnings).toEqual([expect.stringMatching(/is damaged.*going on from the previous checkpoint/)]);
    expect(courseOf(resumed)).toEqual(whole);
  });

  it.each([
    ['empty', () => Buffer.alloc(0), /is not a Skerry checkpoint/],
    ['cut short', (bytes: Buffer) => bytes.subarray(0, 30), /is damaged: it is cut short/],
    ['newer', (bytes: Buffer) => withChecksum(bytes.fill(9, VERSION_AT, VERSION_AT + 1)), /format 9 is newer.*upgrade/],
  ])('is refused if it is %s', async (_, change, message) => {
    await expect(resumeSearch(copy(change))).rejects.toThrow(message);
  });
});

describe('the status', () => {
  it('has the best plan, its bound and its last gain, and says whether the search runs', async () => {
    const { plan, runner } = await statusOf(original, expect.unreachable);
    const { stats, ...rest } = plan;
    expect([rest, runner]).toEqual([halfway.plan, undefined]);
    expect(stats).toMatchObject({
      running: false,
      epochs: 3,
      improvements: halfway.stats.improvements!.map(({ result, method }) => ({ result, method })),
    });
    expect(stats.secondsSinceGain).toBeCloseTo(stats.seconds - stats.improvements!.at(-1)!.seconds);
    const lock = await lockFile(original);
    onTestFinished(() => lock.release());
    expect((await statusOf(original, expect.unreachable)).plan.stats).toMatchObject({
      running: true,
      holder: { pid: process.pid },
    });
  });

  it('of a checkpoint of the first release has its plan', async () => {
    const { status, cost, layouts } = JSON.parse(readFileSync('test/fixtures/plan-1.json', 'utf8'));
    const { plan } = await statusOf('test/fixtures/checkpoint-1.skerry', expect.unreachable);
    expect(plan).toMatchObject({ status, cost, layouts: layouts.map(({ placements }) => ({ placements })) });
  });

  it("does not read the islands' pages", async () => {
    const file = copy((bytes) => bytes.fill(0, bytes.length - 100));
    expect((await glanceAt(file, expect.unreachable)).lasting.epochs).toBe(3);
    await expect(readCheckpoint(file, expect.unreachable)).rejects.toThrow(/damaged/);
  });

  it('notices a change to what it reads, and a file that is cut short', async () => {
    const bytes = readFileSync(original);
    const at = fc.noBias(fc.integer({ min: BODY_AT, max: BODY_AT + bytes.readUInt32LE(LASTING_LENGTH_AT) - 1 }));
    const property = fc.asyncProperty(at, fc.boolean(), async (place, cut) => {
      const file = copy((own) => (cut ? own.subarray(0, -place) : own.fill(own[place] ^ 1, place, place + 1)));
      await expect(glanceAt(file, expect.unreachable)).rejects.toThrow(/damaged/);
    });
    await fc.assert(property, { numRuns: 20 });
  });
});

describe('fuzzing', () => {
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.integer({ min: 1, max: 255 })), {
    minLength: 1,
    maxLength: 2,
  });

  it('any change is noticed', () => {
    const bytes = readFileSync(original);
    const property = fc.property(fc.noBias(fc.nat(bytes.length - 1)), fc.boolean(), (at, cut) => {
      const changed = cut ? bytes.subarray(0, at) : Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
      expect(() => decodeCheckpoint('f', inMemory(changed))).toThrow(InputError);
    });
    fc.assert(property);
  });

  it('under a repaired checksum, the tiers give a valid plan or a clear refusal', () => {
    const bytes = readFileSync(original);
    const end = BODY_AT + bytes.readUInt32LE(LASTING_LENGTH_AT) + bytes.readUInt32LE(EXACT_LENGTH_AT);
    const isDigit = (byte: number) => byte >= 48 && byte <= 57;
    const outcomes = new Set<string>();
    const property = fc.property(edits, (changes) => {
      const changed = Buffer.from(bytes);
      // A digit becomes a digit, so that the JSON often stays well formed.
      for (const [at, by] of changes)
        changed[at % end] = isDigit(bytes[at % end]) ? 48 + (by % 10) : bytes[at % end] ^ by;
      try {
        const checkpoint = decodeCheckpoint('f', inMemory(withChecksum(changed)));
        const { lasting } = checkpoint;
        const resume = { name: 'f', checkpoint };
        const { search } = foundSearch(lasting.job, { settings: settingsToResume(lasting, {}), resume });
        expect(verifyPlan(lasting.job, search.plan()).faults).toEqual([]);
        outcomes.add('plan');
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add('refusal');
      }
    });
    fc.assert(property, { numRuns: 300, endOnFailure: true });
    expect(outcomes.size).toBe(2);
  });
});

/** `skerry bench`: every job with every method and seed, but for the runs that the results already have. */
import { createHash } from 'node:crypto';
import { checkOptions } from '../../formats/read/overrides.js';
import type { ReadOptions } from '../../formats/read/reader.js';
import { causeOf, InputError } from '../../model/errors.js';
import type { Job } from '../../model/job.js';
import { objectiveOf } from '../../model/objective.js';
import { meetsJob, type Plan, resultOf } from '../../model/plan.js';
import type { CheckedOptions, SearchOptions } from '../options.js';
import { checkRun } from '../run.js';
import { entriesIn, filesIn } from './entries.js';
import { readReferences, type References, referenceOf } from './references.js';
import { KEY_DIGITS, Results, type Row } from './results.js';
import { methodsOf, PORTFOLIO, Runner, settingsFor } from './runner.js';
import { type Contest, type Standing, standingsOf, type Total } from './standings.js';

const MOST_SEEDS = 10_000;

export interface BenchOptions {
  read: ReadOptions;
  /** For every run. Each `method` is an entrant of its own, and `seed` is the first seed. */
  search: SearchOptions;
  seeds?: number;
  out?: string;
  reference?: string;
  signal?: AbortSignal;
  /** Before each run, which `next` names. `done` and `all` count the runs that are not in the results yet. */
  onRun(next: string, done: number, all: number): void;
  onRow(row: Row): void;
  /** What a reader has assumed: each text once, with the first file that it concerns. */
  onNote?(note: string, path: string): void;
  warn(text: string): void;
}

export interface Bench {
  rows: Row[];
  standings: Standing[];
  totals: Total[];
  /** Runs that the results had already, and runs that the signal prevented. */
  skipped: number;
  missing: number;
}

interface Run {
  contest: Contest;
  /** As JSON, in which thousands of jobs take little room. */
  job: string;
  row: Pick<Row, 'job' | 'settings' | 'key'> & { method: string; seed: number };
}

/** The letter keeps a spreadsheet from taking it for a number. */
const keyOf = (...fields: unknown[]): string =>
  `k${createHash('sha256').update(JSON.stringify(fields)).digest('hex').slice(0, KEY_DIGITS)}`;

export const nameOfRun = ({ job, method, seed }: Pick<Row, 'job' | 'method' | 'seed'>): string =>
  `${job}, ${method}, seed ${seed}`;

function seedsOf(first: string = '1', count = 1): number[] {
  if (!Number.isInteger(count) || count < 1 || count > MOST_SEEDS)
    throw new InputError(`--seeds: must be a whole number from 1 to ${MOST_SEEDS}, not ${count}`);
  if (!/^\d{1,15}$/.test(first)) throw new InputError('--seed: must be a whole number, from which --seeds counts on');
  return Array.from({ length: count }, (_, index) => Number(first) + index);
}

/** The same text for the same settings, however the flags were ordered or spelt. */
function describeSettings({ set, ...common }: CheckedOptions, entrant: string): string {
  const given = Object.entries(common).filter(([, value]) => value !== undefined);
  return [...given.map((entry) => entry.join('=')).sort(), ...settingsFor(entrant, set)].join(' ');
}

function outcomeOf(job: Job, plan: Plan): Omit<Row, 'job' | 'key'> {
  const { status, bound, stats } = plan;
  const { seconds, epochs, evaluations, stop, improvements } = stats!;
  const result = meetsJob(status) ? resultOf(job, plan) : undefined;
  return { status, result, bound, seconds, seconds_to_best: improvements?.at(-1)?.seconds, epochs, evaluations, stop };
}

class Session {
  readonly contests: Contest[] = [];
  readonly unread: Row[] = [];
  readonly pending: Run[] = [];
  skipped = 0;
  private readonly notes = new Set<string>();

  constructor(
    private readonly options: BenchOptions,
    private readonly results: Results,
    private readonly variants: Omit<Run['row'], 'job' | 'key'>[],
    private readonly references?: References,
  ) {}

  async read(path: string): Promise<void> {
    const { results, references, options } = this;
    const onNote = (note: string): void => {
      if (!this.notes.has(note)) options.onNote?.(note, path);
      this.notes.add(note);
    };
    for (const { file, label, job, error } of await entriesIn(path, {
      ...options.read,
      onNote,
      onWarning: options.warn,
    })) {
      if (!job) {
        await this.record(this.unread, { job: label, status: 'error', error, key: keyOf(file) });
        continue;
      }
      // The file may have been mended.
      await results.remove(keyOf(file));
      const reference = references && referenceOf(references, { file, label, job });
      this.enter({ job: label, sense: objectiveOf(job).sense, reference, rows: [] }, JSON.stringify(job));
    }
  }

  /** Returns whether it ran to its end. One that did not has no row, so that it is run again. */
  async run(runner: Runner, { contest, job: text, row }: Run): Promise<boolean> {
    const { signal, warn } = this.options;
    const job: Job = JSON.parse(text);
    const outcome = await runner
      .run(job, row.method, row.seed, { onWarning: (warning) => warn(`${nameOfRun(row)}: ${warning}`) })
      .then(
        (plan) => outcomeOf(job, plan),
        (error: unknown) => ({ status: 'error', error: causeOf(error) }),
      );
    if (signal?.aborted) return false;
    await this.record(contest.rows, { ...row, ...outcome });
    return true;
  }

  private enter(contest: Contest, job: string): void {
    const digest = keyOf(job);
    this.contests.push(contest);
    for (const variant of this.variants) {
      const key = keyOf(contest.job, digest, variant.method, variant.seed, variant.settings);
      const earlier = this.results.get(key);
      if (!earlier || earlier.error !== undefined)
        this.pending.push({ contest, job, row: { job: contest.job, ...variant, key } });
      else {
        contest.rows.push({ ...earlier, job: contest.job });
        this.skipped++;
      }
    }
  }

  private async record(rows: Row[], row: Row): Promise<void> {
    await this.results.put(row);
    rows.push(row);
    this.options.onRow(row);
  }
}

export async function bench(paths: string[], options: BenchOptions): Promise<Bench> {
  const { read, search, out, reference, signal, warn } = options;
  checkOptions(read);
  const entrants = [...new Set([search.method ?? PORTFOLIO].flat())];
  const { method: _, seed: first, ...common } = checkRun({ ...search, method: entrants.flatMap(methodsOf) });
  const idle = common.set?.find((entry) => entrants.every((entrant) => settingsFor(entrant, [entry]).length === 0));
  if (idle) warn(`--set ${idle} has no effect, since no --method names its method`);
  const seeds = seedsOf(first, options.seeds);
  const variants = entrants.flatMap((method) =>
    seeds.map((seed) => ({ method, seed, settings: describeSettings(common, method) })),
  );
  const references = reference === undefined ? undefined : await readReferences(reference);
  const others = [reference ?? [], read.sheets ?? []].flat();
  const files = await filesIn(paths, out === undefined ? others : [...others, out, `${out}.holder`]);
  if (files.length === 0) throw new InputError('no file holds jobs, since each is named by a flag too');
  const results = out === undefined ? new Results() : await Results.open(out, others, warn);
  const session = new Session(options, results, variants, references);
  const runner = new Runner({ ...(common as SearchOptions), set: common.set, signal });
  const { contests, pending, unread } = session;
  let done = 0;
  try {
    for (const file of files) if (!signal?.aborted) await session.read(file);
    const unmatched = references ? contests.filter((each) => each.reference === undefined) : [];
    if (unmatched.length > 0)
      warn(
        `${reference}: has no value for ${unmatched[0].job}${unmatched.length > 1 ? ` and ${unmatched.length - 1} more` : ''}`,
      );
    for (; done < pending.length && !signal?.aborted; done++) {
      options.onRun(nameOfRun(pending[done].row), done, pending.length);
      if (!(await session.run(runner, pending[done]))) break;
    }
  } finally {
    await Promise.all([runner.close(), results.close()]);
  }
  const rows = [...unread, ...contests.flatMap((contest) => contest.rows)];
  return { rows, ...standingsOf(contests, entrants), skipped: session.skipped, missing: pending.length - done };
}

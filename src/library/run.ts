/** Ties a search to its options and files. The library and the command line both come through here. */
import { resolve } from 'node:path';
import type { Lead } from '../cluster/lead.js';
import type { Link } from '../cluster/link.js';
import { readCheckpoint } from '../engine/checkpoint/file.js';
import { settingsToResume } from '../engine/checkpoint/restore.js';
import { Pool } from '../engine/pool.js';
import { startProfiler } from '../engine/inspector.js';
import { Search, type SearchOptions as EngineOptions } from '../engine/search.js';
import { ANY_MACHINE, thisMachine } from '../engine/machine.js';
import { lockFile } from '../files/lock.js';
import { readPlan } from '../formats/read/plan.js';
import { methodNamed, METHODS } from '../methods/index.js';
import { settingsOf as methodSettingsOf } from '../methods/settings.js';
import { carryOver } from '../model/carry-over.js';
import { checkSearchLimits } from '../model/compile/index.js';
import { causeOf, InputError, JobError } from '../model/errors.js';
import { type Job, leastCopies, type Piece } from '../model/job.js';
import { parsePlan } from '../model/plan-schema.js';
import type { Plan } from '../model/plan.js';
import { claimCheckpoint, continueOrClaim } from './claim.js';
import { type CheckedOptions, checkSearchOptions, type SearchOptions, settingsOf } from './options.js';
import { checkOutputs, Outputs, writeProfiles } from './outputs.js';

const MOST_WARNINGS_KEPT = 100;

/** What the caller knows besides the options. */
export interface Context {
  /** When `time` starts to count, on the clock of `performance.now()`. */
  startedAt: number;
  /** How messages name the job. */
  name?: string;
  /** Files that no output may overwrite. */
  inputs?: string[];
  /** Threads that were started ahead. The caller closes them. */
  pool?: Pool;
  /** Told that the last checkpoint could not be written. */
  onUnsaved?(): void;
}

async function startOf(job: Job, start: unknown): Promise<Pick<EngineOptions, 'start' | 'carried'>> {
  if (start === undefined) return {};
  const used = carryOver(job, typeof start === 'string' ? await readPlan(start) : parsePlan(start));
  if (!('fault' in used)) return used;
  throw new InputError(`${typeof start === 'string' ? start : 'start'}: is no valid plan for this job: ${used.fault}`);
}

export function checkRun(given: SearchOptions): CheckedOptions {
  const options = checkSearchOptions(given);
  options.method?.forEach(methodNamed);
  methodSettingsOf(METHODS[0], METHODS, options.set ?? []);
  const login = Object.entries(options).some(([key, value]) => /^nats./.test(key) && value !== undefined);
  if (login && options.nats === undefined) throw new InputError('the --nats-… flags need --nats URL');
  if (options.nats !== undefined && options.epochs !== undefined) {
    throw new InputError(
      '--epochs cannot go with --nats, since a search on several machines is not repeatable; use --time',
    );
  }
  return options;
}

class Warnings {
  readonly all: string[] = [];

  constructor(private readonly listener?: (text: string) => void) {}

  readonly warn = (text: string): void => {
    if (this.all.length < MOST_WARNINGS_KEPT) this.all.push(text);
    this.listener?.(text);
  };
}

async function search(
  job: Job,
  options: CheckedOptions,
  { startedAt, pool: early, onUnsaved }: Context,
  { all: warnings, warn }: Warnings,
  resume?: EngineOptions['resume'],
): Promise<Plan> {
  const { time, epochs, target, gap, cpuProf, serve, checkpoint: path } = options;
  const machine = thisMachine(options.threads);
  const start = await startOf(job, options.start);
  const page = serve && (await (await import('./live/index.js')).LivePage.open(serve, job, warn));
  const pool = early ?? new Pool(machine.threads);
  const outputs = new Outputs(job, options, warn, resume !== undefined);
  const stopProfiler = cpuProf === undefined ? undefined : await startProfiler('coordinator');
  let link: Link | undefined;
  let lead: Lead | undefined;
  try {
    if (page) options.onServe?.(page.url);
    const { nats } = options;
    if (nats !== undefined) link = await (await import('../cluster/link.js')).Link.open({ ...options, nats }, warn);
    const settings = settingsOf(options);
    const planned = epochs === undefined ? machine : ANY_MACHINE;
    const run = new Search(job, pool, {
      deadline: time === undefined ? undefined : startedAt + 1000 * time,
      epochs,
      target,
      gap,
      settings: resume ? settingsToResume(resume.checkpoint.lasting, settings, planned) : settings,
      machine: planned,
      kernel: options.kernel ?? 'simd',
      cpuProfile: cpuProf !== undefined,
      profile: options.profile,
      startedAt,
      ...start,
      resume,
      checkpoint: path === undefined ? undefined : { path, seconds: options.checkpointEvery },
      signal: options.signal,
      reservedMilliseconds: () => outputs.reservedMilliseconds(),
      onBest() {
        outputs.onBest();
        page?.onBest();
      },
      onProgress(progress) {
        outputs.onProgress(progress);
        page?.onProgress(progress);
        options.onProgress?.(progress);
      },
      warn,
    });
    page?.follow(run.statistics);
    const earlierSeed = resume?.checkpoint.lasting.settings.seed;
    if (link) lead = await (await import('../cluster/lead.js')).Lead.open(link, run, earlierSeed);
    await run.run();
    if (run.isUnsaved) onUnsaved?.();
    const throughput = options.profile && run.statistics.throughput();
    if (cpuProf !== undefined && stopProfiler) {
      const profiles = [await stopProfiler(), ...(await pool.takeProfiles())];
      await writeProfiles(cpuProf, profiles).catch((error: unknown) => warn(`${cpuProf}: ${causeOf(error)}`));
    }
    const plan = run.plan();
    Object.assign(
      plan.stats ?? {},
      { threads: pool.threads },
      lead?.stats(),
      throughput,
      warnings.length > 0 && { warnings },
    );
    page?.finish(plan);
    await outputs.finish(plan);
    // Writing the files may have added the first.
    if (plan.stats && warnings.length > 0) plan.stats.warnings = warnings;
    return plan;
  } finally {
    await Promise.all([early ?? pool.close(), outputs.close(), page?.close(), stopProfiler?.(), lead?.close()]).finally(
      () => link?.close(),
    );
  }
}

/** Where every copy is owed, a `min` below `max` changes nothing, which its author hardly meant. */
function warnOfIdleMinimums(job: Job, warn: (text: string) => void): void {
  const isIdle = (piece: Piece): boolean => piece.min !== undefined && piece.min < leastCopies(job, piece);
  const count = job.pieces.filter(isIdle).length;
  if (count === 0) return;
  const place = `pieces[${job.pieces.findIndex(isIdle)}]${count > 1 ? ` and ${count - 1} more` : ''}`;
  warn(`${place}: min is ignored, since objective ${job.objective} cuts max copies; only objective value cuts fewer`);
}

function warnOfIdleTrimming({ stages, saw: { trimming = 'any' } = {} }: Job, warn: (text: string) => void): void {
  if (trimming === 'any' || stages !== undefined) return;
  warn(`trimming ${trimming} has no effect, since it limits the cuts after the last stage; give --stages N`);
}

export async function runSolve(job: Job, given: SearchOptions, context: Context): Promise<Plan> {
  const options = checkRun(given);
  if (options.checkpointEvery !== undefined && options.checkpoint === undefined) {
    throw new InputError('--checkpoint-every needs --checkpoint FILE');
  }
  if (options.continue && options.checkpoint === undefined) throw new InputError('--continue needs --checkpoint FILE');
  const warnings = new Warnings(options.onWarning);
  await checkOutputs(options, context.inputs ?? []);
  const { checkpoint: path } = options;
  const lock = path === undefined ? undefined : await lockFile(path);
  try {
    checkSearchLimits(job);
    warnOfIdleMinimums(job, warnings.warn);
    warnOfIdleTrimming(job, warnings.warn);
    lock?.warnIfVoid(warnings.warn);
    if (path === undefined) return await search(job, options, context, warnings);
    const checkpoint = await (options.continue ? continueOrClaim : claimCheckpoint)(path, job, warnings.warn);
    return await search(job, options, context, warnings, checkpoint ? { name: path, checkpoint } : undefined);
  } catch (error) {
    throw error instanceof JobError && context.name ? new InputError(`${context.name}: ${error.message}`) : error;
  } finally {
    await lock?.release();
  }
}

/** The search goes on writing to the checkpoint that it came from, unless another is named. */
export async function runResume(
  path: string,
  given: SearchOptions,
  context: Context & { onJob?(job: Job): void },
): Promise<Plan> {
  const options = checkRun(given);
  const warnings = new Warnings(options.onWarning);
  options.checkpoint ??= path;
  const elsewhere = resolve(options.checkpoint) !== resolve(path);
  // Locked before it is read, or a search that ends in between would be overwritten by its own past.
  const lock = await lockFile(options.checkpoint);
  try {
    const checkpoint = await readCheckpoint(path, warnings.warn);
    const { job } = checkpoint.lasting;
    context.onJob?.(job);
    await checkOutputs(options, elsewhere ? [path] : []);
    lock.warnIfVoid(warnings.warn);
    if (elsewhere) await claimCheckpoint(options.checkpoint, job, warnings.warn);
    return await search(job, options, context, warnings, { name: path, checkpoint });
  } finally {
    await lock.release();
  }
}

/** What `solve` and `resume` share: threads, signals, progress, and the report at the end. */
import type { SearchOptions } from '../library/options.js';
import type { Context } from '../library/run.js';
import { OutputError } from '../model/errors.js';
import type { Job } from '../model/job.js';
import { meetsJob, type Plan } from '../model/plan.js';
import { EXIT, print, printJson, tell } from './console.js';
import {
  CLUSTER_FLAGS,
  CONTINUE_FLAG,
  LIMIT_FLAGS,
  optionsOf,
  RECORD_FLAGS,
  SEARCH_FLAGS,
  type Values,
  filesOf,
} from './flags.js';
import { profileLines } from './profile.js';
import { progressDisplay } from './progress.js';
import { stopSignal } from './signals.js';
import { summaryLines } from './summary.js';
import { poolOf } from './threads.js';

type Searcher = (
  options: SearchOptions,
  context: Context & { onJob(job: Job, notes?: string[]): void },
) => Promise<Plan>;

export async function runSearchCommand(values: Values, searcher: Searcher): Promise<number> {
  const options: SearchOptions = optionsOf(
    values,
    LIMIT_FLAGS,
    SEARCH_FLAGS,
    RECORD_FLAGS,
    CONTINUE_FLAG,
    CLUSTER_FLAGS,
  );
  const signal = stopSignal(Boolean(filesOf(options)[0] ?? options.checkpoint ?? options.trace));
  const pool = await poolOf(options.threads);
  const display = await progressDisplay();
  let read: { job: Job; notes: string[] } | undefined;
  const onJob = (job: Job, notes: string[] = []): void => {
    read = { job, notes };
    if (values.json) for (const note of notes) tell(`note: ${note}`);
  };
  let saved = options.checkpoint;
  const onUnsaved = (): void => (saved = undefined);
  const report = (plan: Plan, asJson: boolean, written: string[]): void => {
    if (asJson) printJson(plan);
    else if (read) print(summaryLines(read.job, plan, read.notes, written));
    const profile = profileLines(plan);
    if (asJson) profile.forEach(tell);
    else print(profile);
  };
  try {
    const onServe = (url: string): void => tell(`live page: ${url}`);
    const listeners = { signal, onProgress: display.show, onWarning: display.warn, onServe };
    // The clock of `performance.now()` starts with the process.
    const plan = await searcher({ ...options, ...listeners }, { startedAt: 0, pool, onJob, onUnsaved }).finally(
      display.clear,
    );
    report(plan, Boolean(values.json), [filesOf(options), saved ?? []].flat());
    return meetsJob(plan.status) ? EXIT.done : EXIT.notMet;
  } catch (error) {
    // A plan that did not reach its file goes to standard output: under --json, together with the error.
    if (error instanceof OutputError && !values.json) report(error.plan as Plan, true, []);
    throw error;
  }
}

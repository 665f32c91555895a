/** File → job: finds the format, reads it, and applies the options. */
import { isDeepStrictEqual } from 'node:util';
import { FieldError, InputError, quote } from '../../model/errors.js';
import { parseJob } from '../../model/job-schema.js';
import type { Job } from '../../model/job.js';
import { listOf } from './given.js';
import { isChecked, jobJson } from './job-json.js';
import { checkOptions, override } from './overrides.js';
import { textList, workbook } from './part-list.js';
import type { Reader, ReadOptions, Source } from './reader.js';
import { numbers } from './research/numbers.js';
import { packingSolver } from './research/packing-solver.js';
import { roadef } from './research/roadef.js';
import { openSource } from './source.js';

/** The first reader that detects a file reads it. */
const READERS: readonly Reader[] = [workbook, jobJson, numbers, roadef, packingSolver, textList];

const INPUT_FORMATS = READERS.flatMap(({ formats }) => formats);

function readerFor(source: Source, options: ReadOptions): Reader {
  const { format } = options;
  const reader = READERS.find((each) =>
    format === undefined ? each.detects(source, options) : each.formats.includes(format),
  );
  if (reader) return reader;
  throw new InputError(`unknown format ${quote(String(format))}; --format takes ${INPUT_FORMATS.join(', ')}`);
}

function pick(source: Source, jobs: Job[], problem: number | undefined): Job {
  if (problem === undefined && jobs.length === 1) return jobs[0];
  if (problem !== undefined && problem <= jobs.length) return jobs[problem - 1];
  const held = jobs.length === 1 ? 'one problem' : `${jobs.length} problems`;
  const advice = problem === undefined ? 'pick one with --problem N' : `there is no --problem ${problem}`;
  throw new InputError(`${source.name}: holds ${held}; ${advice}`);
}

async function finish(source: Source, job: Job, options: ReadOptions): Promise<Job> {
  try {
    const changed = await override(source.name, job, options);
    return isChecked(job) && isDeepStrictEqual(changed, job) ? job : parseJob(changed);
  } catch (error) {
    throw error instanceof FieldError ? new InputError(`${source.name}: ${error.message}`) : error;
  }
}

async function open(path: string, options: ReadOptions): Promise<{ source: Source; jobs: Job[] }> {
  checkOptions(options);
  if (path === '-' && listOf(options.sheets).includes('-'))
    throw new InputError('standard input cannot hold both parts and sheets');
  const source = await openSource(path, options.onNote);
  const reader = readerFor(source, options);
  if (reader !== workbook && reader !== textList && (options.finishedSizes || options.bandThickness !== undefined)) {
    const flag = options.finishedSizes ? '--finished-sizes' : '--band-thickness';
    throw new InputError(`${source.name}: ${flag} is for part lists; the sizes of this file are those to cut`);
  }
  return { source, jobs: await reader.read(source, options) };
}

/** Reads a job file, a research file or a part list. The path `-` is standard input. */
export async function readJob(path: string, options: ReadOptions = {}): Promise<Job> {
  const { source, jobs } = await open(path, options);
  return finish(source, pick(source, jobs, options.problem), options);
}

/** Every problem of a file, in order. */
export async function readJobs(path: string, options: Omit<ReadOptions, 'problem'> = {}): Promise<Job[]> {
  const { source, jobs } = await open(path, options);
  return Promise.all(jobs.map((job) => finish(source, job, options)));
}

import { readJob } from '../formats/read/index.js';
import { companionsOf } from '../formats/read/research/table.js';
import type { Job } from '../model/job.js';
import { warn } from './console.js';
import { JOB_FLAGS, optionsOf, type Values } from './flags.js';

export interface Reading {
  job: Job;
  /** What was assumed while reading. */
  notes: string[];
  /** The files that it came from. */
  inputs: string[];
}

export async function readJobOf(path: string, values: Values): Promise<Reading> {
  const options = optionsOf(values, JOB_FLAGS);
  const notes: string[] = [];
  const job = await readJob(path, { ...options, onNote: (note) => notes.push(note), onWarning: warn });
  return { job, notes, inputs: [path, ...companionsOf(path), ...((options.sheets as string[] | undefined) ?? [])] };
}

import { EXIT, printJson, tell } from '../console.js';
import type { Values } from '../flags.js';
import { readJobOf } from '../job.js';

export async function run([path]: string[], values: Values): Promise<number> {
  const { job, notes } = await readJobOf(path, values);
  for (const note of notes) tell(`note: ${note}`);
  printJson(job);
  return EXIT.done;
}

import { readPlan } from '../../formats/read/plan.js';
import { verifyPlan } from '../../model/verify/index.js';
import { EXIT, print, printJson } from '../console.js';
import type { Values } from '../flags.js';
import { readJobOf } from '../job.js';

const MOST_FAULTS_SHOWN = 20;

export async function run([jobPath, planPath]: string[], values: Values): Promise<number> {
  const verdict = verifyPlan((await readJobOf(jobPath, values)).job, await readPlan(planPath));
  const { valid, complete, faults, value, cost } = verdict;
  if (values.json) printJson(verdict);
  else if (valid) print([`valid${complete ? '' : ', but partial'}: value ${value}, cost ${cost}`]);
  else {
    const more = faults.length > MOST_FAULTS_SHOWN ? [`and ${faults.length - MOST_FAULTS_SHOWN} more faults`] : [];
    print([...faults.slice(0, MOST_FAULTS_SHOWN).map((fault) => `invalid: ${fault}`), ...more]);
  }
  return valid ? EXIT.done : EXIT.notMet;
}

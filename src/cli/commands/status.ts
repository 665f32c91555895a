import { duration } from '../../formats/write/figures.js';
import { checkOutputs } from '../../library/outputs.js';
import { type Status, statusOf } from '../../library/status.js';
import { type Wishes, writeOutputs } from '../../library/targets.js';
import { meetsJob } from '../../model/plan.js';
import { EXIT, print, printJson, warn } from '../console.js';
import { filesOf, optionsOf, OUT_FLAGS, type Values } from '../flags.js';
import { summaryLines } from '../summary.js';

function standingOf({ plan: { stats }, runner }: Status): Record<string, string[]> {
  const { savedAt, improvements = [], secondsSinceGain = 0 } = stats;
  const age = Math.max(0, Date.now() - Date.parse(savedAt)) / 1000;
  const gain = improvements.at(-1);
  const since = `${duration(secondsSinceGain)} of search before the checkpoint`;
  return {
    State: [runner ? `running: ${runner}` : 'not running', `as of the checkpoint of ${savedAt}, ${duration(age)} ago`],
    'Last gain': [gain ? `${since}, at ${duration(gain.seconds)}, by ${gain.method}` : 'none before the checkpoint'],
  };
}

export async function run([path]: string[], values: Values): Promise<number> {
  const wishes: Wishes = optionsOf(values, OUT_FLAGS);
  await checkOutputs(wishes, [path]);
  const status = await statusOf(path, warn);
  const { job, plan } = status;
  await writeOutputs(job, plan, wishes, warn);
  if (values.json) printJson(plan);
  else print(summaryLines(job, plan, [], filesOf(wishes), standingOf(status)));
  return meetsJob(plan.status) ? EXIT.done : EXIT.notMet;
}

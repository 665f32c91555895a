import { readPlan } from '../../formats/read/plan.js';
import { checkOutputs } from '../../library/outputs.js';
import { type Wishes, writeOutputs } from '../../library/targets.js';
import { InputError } from '../../model/errors.js';
import { allWithSawing } from '../../model/sawing/index.js';
import { verifyPlan } from '../../model/verify/index.js';
import { EXIT, warn } from '../console.js';
import { filesOf, optionsOf, OUT_FLAGS, type Values } from '../flags.js';
import { readJobOf } from '../job.js';

export async function run([jobPath, planPath]: string[], values: Values): Promise<number> {
  const wishes: Wishes = optionsOf(values, OUT_FLAGS);
  if (filesOf(wishes).length === 0) throw new InputError('render needs --out FILE, --labels FILE or --offcuts FILE');
  const { job, inputs } = await readJobOf(jobPath, values);
  await checkOutputs(wishes, [...inputs, planPath]);
  const plan = await readPlan(planPath);
  const [fault] = verifyPlan(job, plan).faults;
  if (fault) throw new InputError(`${planPath}: is no valid plan for ${jobPath}: ${fault}`);
  // The plan's own offcuts were chosen by the least size that it was made with.
  const layouts = values['min-offcut'] === undefined ? plan.layouts : allWithSawing(job, plan.layouts);
  await writeOutputs(job, { ...plan, layouts }, wishes, warn);
  return EXIT.done;
}

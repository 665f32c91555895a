import { Link } from '../../cluster/link.js';
import { lend } from '../../cluster/worker.js';
import { checkSearchOptions } from '../../library/options.js';
import { InputError } from '../../model/errors.js';
import { EXIT, tell, warn } from '../console.js';
import { CLUSTER_FLAGS, optionsOf, THREAD_FLAGS, type Values } from '../flags.js';
import { stopSignal } from '../signals.js';

export async function run(_paths: string[], values: Values): Promise<number> {
  const { threads, memory, kernel, nats, ...login } = checkSearchOptions(
    optionsOf(values, CLUSTER_FLAGS, THREAD_FLAGS),
  );
  if (nats === undefined) throw new InputError('worker needs --nats URL, such as nats://HOST:4222');
  // A worker's results go to the server, so it outlives its terminal.
  const signal = stopSignal(true);
  const link = await Link.open({ ...login, nats }, warn);
  await lend(link, { threads, memory, kernel, signal, tell }).finally(() => link.close());
  return EXIT.done;
}

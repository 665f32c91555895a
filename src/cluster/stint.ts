/** A worker's part in one search: a whole search of its own, which trades best plans until the coordinator is gone. */
import { randomUUID } from 'node:crypto';
import type { KernelName } from '../../native-layout/kernel.js';
import { collectGarbage } from '../engine/inspector.js';
import { thisMachine } from '../engine/machine.js';
import { Pool } from '../engine/pool.js';
import { Search } from '../engine/search.js';
import { beat } from './beat.js';
import { Bucket } from './bucket.js';
import { Exchange } from './exchange.js';
import type { Link } from './link.js';
import { atMost, BEAT_MILLISECONDS, PATIENCE_BEATS, pause, TICK_MILLISECONDS } from './pace.js';
import { type Brief, BRIEF_KEY, briefSchema, decode } from './protocol.js';

const LARGEST_BRIEF_BYTES = 2 ** 28;
/** While the server is out of reach nothing is known of the coordinator, and a worker searches on this long. */
const OUTAGE_MILLISECONDS = 600_000;
const LAST_OFFER_MILLISECONDS = 3000;

export interface Resources {
  threads?: number;
  /** MiB for the islands. */
  memory?: number;
  kernel?: KernelName;
}

interface Stint extends Resources {
  link: Link;
  /** The names of the search and of this worker. */
  search: string;
  worker: string;
  signal: AbortSignal;
  tell(text: string): void;
}

function searchOf({ job, settings }: Brief, pool: Pool, seed: string, stint: Stint): Search {
  return new Search(job, pool, {
    settings: { ...settings, seed: `${settings.seed}/${seed}`, memory: stint.memory },
    machine: thisMachine(pool.threads),
    onlyRandomised: true,
    kernel: stint.kernel ?? 'simd',
    cpuProfile: false,
    startedAt: performance.now(),
    // With a deadline a search never counts as stalled.
    deadline: Infinity,
    signal: stint.signal,
    onProgress() {},
    warn: (text) => stint.link.warnOnce(text),
  });
}

/** Returns why it ended. It outlasts islands that have finished, whose last best plan may still have to be offered. */
export async function trade(search: Search, exchange: Exchange, id: string, stint: Stint): Promise<string> {
  const { link, worker, signal } = stint;
  let [beatAt, heardAt, missed] = [-Infinity, performance.now(), 0];
  for (; !signal.aborted; await pause(TICK_MILLISECONDS, signal)) {
    const now = performance.now();
    if (now - heardAt > OUTAGE_MILLISECONDS) return 'the server is out of reach';
    if (!link.connected) continue;
    if (now - beatAt >= BEAT_MILLISECONDS) {
      beatAt = now;
      const { evaluations } = search.statistics.total;
      const { invalidMigrants } = exchange;
      const answer = await beat(link, stint.search, { worker, stint: id, evaluations, invalidMigrants });
      if (answer.state === 'on') {
        [heardAt, missed] = [now, 0];
        await exchange.follow(answer.revisions).catch(link.note);
      } else if ((await exchange.bucket.lastWrite().catch(() => 0)) === undefined) {
        if (answer.state === 'absent') return 'it has ended';
      }
      if (answer.state !== 'on' && ++missed >= PATIENCE_BEATS) return 'its coordinator has gone';
    }
    await exchange.offer().catch(link.note);
  }
  return 'this worker was called away';
}

async function offerLast(exchange: Exchange): Promise<void> {
  if ((await exchange.bucket.lastWrite()) === undefined) return;
  while (!(await exchange.offer()));
}

/** Resolves once the threads are gone. Rejects if this machine cannot run the search. */
export async function serve(given: Stint): Promise<void> {
  const { link, search: name, tell } = given;
  const bucket = await Bucket.named(link, name);
  const { bytes } = await bucket.read(BRIEF_KEY, LARGEST_BRIEF_BYTES);
  const brief = bytes && decode(briefSchema, bytes);
  if (!brief) throw new Error('its job is missing or not valid');
  const over = new AbortController();
  const stint = { ...given, signal: AbortSignal.any([given.signal, over.signal]) };
  // It is also part of the seed, so no two stints draw the same random numbers.
  const id = randomUUID();
  const pool = new Pool(thisMachine(stint.threads).threads);
  try {
    const search = searchOf(brief, pool, id, stint);
    const exchange = new Exchange(search, bucket);
    await exchange.poll();
    tell(`joined the search ${name}`);
    const running = search.run();
    running.catch(() => over.abort());
    const reason = await trade(search, exchange, id, stint).finally(() => over.abort());
    await running;
    if (link.connected) await atMost(LAST_OFFER_MILLISECONDS, offerLast(exchange).catch(link.note));
    tell(`left the search ${name}: ${reason}`);
  } finally {
    await pool.close();
    // A worker outlives many searches. By then, nothing refers to this one's arenas.
    setImmediate(collectGarbage);
  }
}

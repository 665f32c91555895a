/**
 * Lends a machine to the searches on a server, one at a time. A worker holds a share for a term and then takes the
 * next. If that is of the same search, its islands go on undisturbed; so searches that run at once share the workers.
 */
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { JsMsg } from '@nats-io/jetstream';
import { causeOf, InputError } from '../model/errors.js';
import { beat } from './beat.js';
import { type Link, reasonOf } from './link.js';
import { atMost, BEAT_MILLISECONDS, pause } from './pace.js';
import { SEARCH_NAME } from './protocol.js';
import { openShares, takeShare } from './shares.js';
import { type Resources, serve } from './stint.js';

/** Long enough that moving to another search, which costs the islands' populations, is rare. */
const TERM_MILLISECONDS = 120_000;
/** After a search that this worker cannot serve, whose next share would else come at once. */
const REST_MILLISECONDS = 5000;

interface Lending extends Resources {
  signal: AbortSignal;
  termMilliseconds?: number;
  tell(text: string): void;
}

interface Engagement {
  search: string;
  /** Aborted to end it, and when it has ended. */
  over: AbortController;
  done: Promise<void>;
}

class Worker {
  private readonly name = randomUUID();
  private current?: Engagement;

  constructor(
    private readonly link: Link,
    private readonly lending: Lending,
  ) {}

  async run(): Promise<void> {
    const { link, lending } = this;
    const { signal } = lending;
    signal.addEventListener('abort', () => this.current?.over.abort());
    while (!signal.aborted) {
      try {
        const share = await this.nextShare();
        if (share) await this.hold(share);
      } catch {
        await pause(BEAT_MILLISECONDS, signal);
        // The server may have lost its store.
        if (link.connected && !signal.aborted) await openShares(link).catch(link.note);
      }
    }
    await this.leave();
  }

  private async nextShare(): Promise<JsMsg | null> {
    const taken = new AbortController();
    const stopped = once(this.lending.signal, 'abort', taken).then(() => null);
    return Promise.race([takeShare(this.link), stopped]).finally(() => taken.abort());
  }

  /** The server gives a share to another worker when its heartbeats stop. */
  private async hold(share: JsMsg): Promise<void> {
    const { link, lending } = this;
    const heartbeat = setInterval(() => link.connection.isClosed() || share.working(), BEAT_MILLISECONDS);
    try {
      const engagement = await this.engage(share.string());
      if (engagement) await pause(lending.termMilliseconds ?? TERM_MILLISECONDS, engagement.over.signal);
    } finally {
      clearInterval(heartbeat);
    }
    share.ack();
    if (this.current?.over.signal.aborted) await this.leave();
  }

  /** Nothing, if the share is of a search that is over or that speaks another protocol. */
  private async engage(search: string): Promise<Engagement | undefined> {
    const { link, lending } = this;
    if (this.current?.search === search) return this.current;
    const answer = SEARCH_NAME.test(search) ? await beat(link, search) : undefined;
    if (answer?.state === 'foreign') {
      link.warnOnce(answer.refusal);
      await pause(REST_MILLISECONDS, lending.signal);
    }
    if (answer?.state !== 'on') return undefined;
    await this.leave();
    if (lending.signal.aborted) return undefined;
    const over = new AbortController();
    const done = serve({ ...lending, link, search, worker: this.name, signal: over.signal })
      .catch(async (error: unknown) => {
        // A search can end while its job is read.
        if ((await beat(link, search)).state !== 'on') return;
        link.warnOnce(`cannot serve the search ${search}: ${causeOf(error)}`);
        await pause(REST_MILLISECONDS, over.signal);
      })
      .finally(() => over.abort());
    return (this.current = { search, over, done });
  }

  private async leave(): Promise<void> {
    this.current?.over.abort();
    await this.current?.done;
    this.current = undefined;
  }
}

/** Resolves after the signal, with no thread left. Rejects if the server ends the connection for good. */
export async function lend(link: Link, lending: Lending): Promise<void> {
  await link.begin(openShares(link)).catch((error: unknown) => {
    throw new InputError(`--nats: cannot use the server at ${link.name}: ${reasonOf(error)}`);
  });
  const cut = new AbortController();
  void link.ended().then((cause) => cut.abort(cause ?? 'the connection was closed'));
  lending.tell(`waiting for searches on ${link.name}`);
  await new Worker(link, { ...lending, signal: AbortSignal.any([lending.signal, cut.signal]) }).run();
  if (cut.signal.aborted) throw new Error(cut.signal.reason);
  // Sends the last share's acknowledgement on its way.
  if (link.connected) await atMost(BEAT_MILLISECONDS, link.connection.flush().catch(link.note));
}

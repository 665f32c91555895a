import { createRequire } from 'node:module';
import { setTimeout as delay } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { CODE_MEBIBYTES, requireSpace, thisAddressSpace } from './address-space.js';
import { Crew } from './crew.js';
import type { CpuProfile } from './inspector.js';
import { thisMachine } from './machine.js';
import { pack, type Parcel } from './parcel.js';
import type { Help, Report, Setup, Task } from './protocol.js';
import type { Message } from './worker.js';

/** Threads allocate little, so a small young generation saves memory and costs no time. */
const YOUNG_GENERATION_MEBIBYTES = 8;
/** A step takes milliseconds. A thread that is still at one so long after its search is stuck. */
const STUCK_MILLISECONDS = 1000;

interface Current {
  search: number;
  parcel: Parcel;
  crew: Crew;
  /** The threads that have been sent the parcel. */
  briefed: Set<number>;
}

/** A pool of one, so that a task can be sent to the thread of our choice. */
function startThread(): Piscina {
  // A tiny job needs no thread, and should not wait for this library to load.
  const require = createRequire(import.meta.url);
  const library = require('piscina') as { Piscina: typeof Piscina };
  const thread = new library.Piscina({
    filename: require.resolve('#worker'),
    name: 'run',
    minThreads: 1,
    maxThreads: 1,
    // The process's own flags may make no sense for a thread.
    execArgv: [],
    recordTiming: false,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MEBIBYTES, codeRangeSizeMb: CODE_MEBIBYTES },
  });
  // A thread that dies between tasks is replaced; one that dies in a task fails that task.
  return thread.on('error', () => {});
}

/** The threads of one search after another. They start with the first task, unless `start` is called sooner. */
export class Pool {
  /** The searches whose arenas the threads may still hold. */
  unswept = 0;
  private started?: Piscina[];
  private searches = 0;
  private current?: Current;
  private readonly away = new Set<Promise<unknown>>();
  private hasFailed = false;

  constructor(readonly threads: number) {
    requireSpace(thisAddressSpace(), threads);
  }

  start(): Piscina[] {
    return (this.started ??= Array.from({ length: this.threads }, startThread));
  }

  run(task: Task, setup: Setup): Promise<Report> {
    const current = (this.current ??= this.begin(setup));
    const forks = setup.islands[task.island].lanes > 1;
    return this.noted(current.crew.run(task.island, forks, (thread) => this.send<Report>(current, thread, { task })));
  }

  async dismiss(): Promise<Help[]> {
    return this.current?.crew.dismiss(STUCK_MILLISECONDS) ?? [];
  }

  /** Makes ready for another search. Threads that are stuck, or that a failure may have left in disorder, are replaced. */
  async reset(): Promise<void> {
    if (this.away.size > 0) await Promise.race([Promise.all(this.away), delay(STUCK_MILLISECONDS)]);
    this.current = undefined;
    if (this.away.size === 0 && !this.hasFailed) return;
    await this.close();
    await Promise.all(this.away);
    this.started = undefined;
    this.hasFailed = false;
  }

  /** Has every thread let go of the arenas of earlier searches. */
  async sweep(): Promise<void> {
    if (this.unswept > 0) await this.callAll('sweep').catch(() => (this.hasFailed = true));
    this.unswept = 0;
  }

  async takeProfiles(): Promise<CpuProfile[]> {
    return (await this.callAll<CpuProfile>('takeProfile')).filter(Boolean);
  }

  async close(): Promise<void> {
    this.current = undefined;
    await Promise.all(this.started?.map((thread) => thread.destroy()) ?? []);
  }

  private begin(setup: Setup): Current {
    this.unswept++;
    const board = { ...setup.board, isCrowded: this.threads > thisMachine().cores! };
    const help = (thread: number, isWanted: Int32Array): Promise<Help[]> =>
      this.noted(this.send(current, thread, { isWanted }));
    const crew = new Crew(board, this.threads, help);
    const current = { search: ++this.searches, parcel: pack({ ...setup, board }), crew, briefed: new Set<number>() };
    return current;
  }

  private async send<Answer>(current: Current, thread: number, work: Message['work']): Promise<Answer> {
    const { search, parcel, briefed } = current;
    const run = (message: Message): Promise<Answer> => {
      if (current !== this.current) throw new Error('its search is over');
      return this.start()[thread].run(message);
    };
    const answer = briefed.has(thread) ? await run({ search, work }) : undefined;
    briefed.add(thread);
    return answer ?? run({ search, work, parcel });
  }

  private noted<Answer>(answer: Promise<Answer>): Promise<Answer> {
    const trip: Promise<unknown> = answer.catch(() => (this.hasFailed = true)).then(() => this.away.delete(trip));
    this.away.add(trip);
    return answer;
  }

  private callAll<Answer>(name: 'sweep' | 'takeProfile'): Promise<Answer[]> {
    return Promise.all(this.started?.map((thread) => thread.run(undefined, { name })) ?? []);
  }
}

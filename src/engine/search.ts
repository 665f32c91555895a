/** The coordinator: one run of a search, from its start or its checkpoint to its plan. `run` is the whole loop. */
import { causeOf } from '../model/errors.js';
import type { Job } from '../model/job.js';
import type { Layout, Plan } from '../model/plan.js';
import type { Stats, StopReason } from '../model/stats.js';
import type { Checkpoint } from './checkpoint/file.js';
import { restore } from './checkpoint/restore.js';
import { Saver } from './checkpoint/saver.js';
import { historyOf } from './checkpoint/tiers.js';
import { finishedStarts, firstPlans, startsWithFirstPlans } from './first-plan.js';
import { Inbox, type Return } from './inbox.js';
import { type Best, isProven, scoreOfBest } from './incumbent.js';
import { planOf, resultOfJob } from './plan.js';
import { type Find, LAG, NO_RESULT, type Report, type Runner } from './protocol.js';
import { type Listeners, Reporter } from './reporter.js';
import { epochsFrom, Schedule } from './schedule.js';
import { isFailedAllocation, Shortage } from './shortage.js';
import type { Standing } from './standing.js';
import { createState, type Beginning, reseed, seedAll, type State } from './state.js';
import { Statistics } from './statistics.js';
import { COUNTED_STOPS, type Limits, StopRules, TICK_MILLISECONDS } from './stop.js';

export interface SearchOptions extends Limits, Listeners, Omit<Beginning, 'job' | 'threads' | 'earlier'> {
  /** On the clock of `performance.now()`. */
  startedAt: number;
  /** Valid layouts to start from. */
  start?: Layout[];
  resume?: { name: string; checkpoint: Checkpoint };
  checkpoint?: { path: string; seconds?: number };
  signal?: AbortSignal;
}

/** How long to wait for the threads after a stop: longer if their state is to be saved. */
const DRAIN_MILLISECONDS = { plain: 150, saving: 2000 };
/** An island is dropped when it has failed this often. */
const MOST_FAILURES = 3;
/** Its failures are forgotten after so many epochs without one. */
const FORGIVING_EPOCHS = 1000;

export class Search {
  readonly state: State;
  readonly statistics: Statistics;
  /** Awaited after the stop: the last chance to `receive` a plan. It must not reject. */
  beforeClosing?: () => Promise<void>;
  private readonly schedule: Schedule;
  private readonly rules: StopRules;
  private readonly inbox = new Inbox();
  private readonly reporter: Reporter;
  private readonly saver?: Saver;
  private readonly shortage: Shortage;
  /** The islands that are as far ahead of the others as they may be. */
  private readonly waiting: number[] = [];
  private readonly failures: { count: number; lastEpoch: number }[];
  /** By part: the first epoch that was handed out after its proof. */
  private readonly provenAt: number[] = [];
  private reason?: StopReason;
  private hasTriedFirstPlans = false;
  private isClosed = false;

  constructor(
    job: Job,
    private readonly runner: Runner,
    private readonly options: SearchOptions,
  ) {
    const { resume, start, checkpoint, warn } = options;
    const earlier = resume && {
      memory: resume.checkpoint.lasting.settings.memory,
      islands: resume.checkpoint.exact?.specs,
    };
    const carried = start ? options.carried : resume?.checkpoint.lasting.carried;
    const state = (this.state = createState({ ...options, job, threads: runner.threads, earlier, carried }));
    const { compiled, setup, incumbent } = state;
    const shortage = (this.shortage = new Shortage(setup.settings.memory, warn));
    const resumed = resume && restore(state, resume.name, resume.checkpoint, warn);
    if (start) {
      incumbent.admitLayouts(start, 'start');
      for (const [part, find] of finishedStarts(state)) incumbent.admit(part, { find });
    }
    const exact = start ? undefined : resumed;
    if (start) seedAll(state);
    const epochs = exact ?? epochsFrom(incumbent.parts, resume?.checkpoint.lasting.epochs ?? 0);
    const problems = compiled.parts.map(({ problem }) => problem);
    const schedule = (this.schedule = new Schedule(problems, setup.islands, epochs, setup.settings.cores));
    const reservedMilliseconds = (): number =>
      (options.reservedMilliseconds?.() ?? 0) + (this.saver?.writeMilliseconds ?? 0);
    this.rules = new StopRules(compiled, { ...options, reservedMilliseconds }, setup.settings.islands, schedule);
    this.statistics = new Statistics(setup.islands, options.startedAt, resume && historyOf(resume.checkpoint.lasting));
    const saving = { state, schedule, shortage, running: this.inbox.running, statistics: this.statistics, warn };
    this.saver = checkpoint && new Saver({ ...checkpoint, ...saving, layouts: () => incumbent.layouts(this.parts()) });
    this.failures = setup.islands.map(() => ({ count: 0, lastEpoch: 0 }));
    const sources = { state, epochs, statistics: this.statistics, plan: () => this.plan() };
    this.reporter = new Reporter(sources, options, resume && resultOfJob(compiled, incumbent.parts));
    this.reporter.announce(start && { origin: 'start' });
  }

  /** Returns when the islands have stopped and the last checkpoint is written. */
  async run(): Promise<void> {
    const { inbox, options, saver, state } = this;
    if (!options.resume) await saver?.saveNow();
    const stopListening = this.listen();
    try {
      if (options.epochs === undefined && startsWithFirstPlans(state)) {
        this.makeFirstPlans(() => !this.rules.byClock(performance.now(), state.incumbent.parts));
      }
      this.stop(this.rules.atOnce(state.incumbent.parts) ?? this.rules.afterEpoch());
      let ready = [...state.setup.islands.keys()];
      while (!this.reason) {
        for (const island of ready) this.dispatch(island);
        if (this.schedule.completeEpoch()) {
          saver?.afterEpoch();
          this.stop(this.rules.afterEpoch());
          ready = this.waiting.splice(0).sort((a, b) => a - b);
        } else ready = (await inbox.take()).map((back) => this.enter(back));
        this.readClock();
      }
    } finally {
      this.stop('aborted');
      await this.close().finally(stopListening);
    }
  }

  /** Takes in a part's plan from outside, such as another machine. Its bytes are not trusted. */
  receive(part: number, bytes: Uint8Array, origin: string): 'best' | 'worse' | 'invalid' {
    const find = this.state.incumbent.examine(part, bytes, origin);
    if (!find) return 'invalid';
    if (this.isClosed || !this.admitArrival(part, find)) return 'worse';
    this.reporter.announce(find);
    this.stop(this.rules.atOnce(this.state.incumbent.parts));
    return 'best';
  }

  /** Whether its last checkpoint could not be written. */
  get isUnsaved(): boolean {
    return this.saver?.isFailing ?? false;
  }

  plan(): Plan {
    const { job, compiled, carried, incumbent, setup } = this.state;
    const plan = planOf(job, compiled, this.parts(), incumbent.layouts(this.parts()), carried);
    const isProven = plan.status === 'optimal' || plan.status === 'infeasible';
    const { seconds, ...summary } = this.statistics.summary();
    const stats: Stats = {
      seconds,
      // On a rounded grid the search can be over although nothing is proven of the job.
      stop: this.reason === 'proven' && !isProven ? 'exhausted' : this.reason,
      epochs: this.schedule.epochs.completed,
      kernel: this.options.kernel,
      settings: setup.settings,
      ...summary,
    };
    return { ...plan, stats };
  }

  /** Sends the island's next epoch to a thread, or has the island wait. */
  private dispatch(island: number): void {
    const { schedule, state, inbox } = this;
    for (;;) {
      const pause = this.saver?.atBorder(island);
      if (pause) return inbox.expectAfter(island, pause);
      const isAtLimit = schedule.epochs.next[island] >= (this.options.epochs ?? Infinity);
      if (isAtLimit || !schedule.mayStart(island)) return void this.waiting.push(island);
      const { epoch, ticks, span, standing } = schedule.turnOf(island);
      if (ticks > 0 && !this.isOvertaken(island, epoch, standing)) {
        const { best } = standing;
        const known = { best: scoreOfBest(best), bound: best.infeasible ? -Infinity : best.bound };
        const migrants = [...state.seeds[island], ...state.migration.migrantsFor(island, epoch, standing)];
        const isMemoryShort = this.shortage.isOn;
        const task = { island, epoch, life: state.lives[island], ticks, span, ...known, isMemoryShort, migrants };
        return inbox.expectReport(island, this.runner.run(task, state.setup));
      }
      schedule.enter(island, NO_RESULT, true);
    }
  }

  /**
   * Whether a proof is in, of which the epoch is not told yet. It would search at full length, where a short polish is
   * all that is left. Under an epoch limit only the lagged news counts.
   */
  private isOvertaken(island: number, epoch: number, { best }: Standing): boolean {
    const { part } = this.state.setup.islands[island];
    if (this.options.epochs !== undefined || isProven(best) || !isProven(this.state.incumbent.parts[part]))
      return false;
    return epoch <= (this.provenAt[part] ??= epoch) + LAG;
  }

  /** Returns the island, which is ready again. */
  private enter({ island, report, failure }: Return): number {
    if (report) this.enterReport(island, report);
    if (failure) this.restart(island, failure.error);
    return island;
  }

  private enterReport(island: number, report: Report): void {
    const { incumbent, setup, seeds } = this.state;
    const { result, complete, warning } = report;
    const { part } = setup.islands[island];
    this.statistics.count(island, this.schedule.epochs.next[island], report);
    this.schedule.enter(island, result, complete);
    if (complete) seeds[island] = [];
    if (warning) this.options.warn(warning);
    if (!incumbent.admit(part, result)) return;
    this.reporter.announce(incumbent.parts[part].find === result.find ? result.find : undefined);
    this.stop(this.rules.atOnce(incumbent.parts));
  }

  /** The island's state may be torn, so it begins a new life from the best plan so far. */
  private restart(island: number, error: unknown): void {
    const { setup, lives, incumbent } = this.state;
    const { part, method } = setup.islands[island];
    if (isFailedAllocation(error)) this.shortage.noteFailure();
    lives[island]++;
    reseed(this.state, island);
    const [{ count, lastEpoch }, epoch] = [this.failures[island], this.schedule.epochs.next[island]];
    this.failures[island] = { count: epoch - lastEpoch > FORGIVING_EPOCHS ? 1 : count + 1, lastEpoch: epoch };
    const isDropped = this.failures[island].count >= MOST_FAILURES;
    const sequel = isDropped ? `it has failed ${MOST_FAILURES} times, and is dropped` : 'it starts again';
    this.options.warn(`island ${island} (${method}) failed: ${causeOf(error)}; ${sequel}`);
    if (!isDropped) return;
    this.schedule.enter(island, { ...NO_RESULT, finished: true }, true);
    const isLost = setup.islands.every(
      (each, other) => each.part !== part || this.failures[other].count >= MOST_FAILURES,
    );
    if (isLost && !incumbent.parts[part].find) throw new Error(`every island failed: ${causeOf(error)}`);
  }

  private readClock(): void {
    const { parts } = this.state.incumbent;
    const now = performance.now();
    if (this.rules.isDue(now, parts)) this.makeLastResortPlans();
    this.stop(this.rules.byClock(now, parts));
    if (this.reason) return;
    this.shortage.lookIfDue(now);
    this.saver?.beginIfDue(now);
    this.reporter.tellIfDue(now);
  }

  /** Wakes the loop to read the clock, and stops it on the signal. Returns a function that ends both. */
  private listen(): () => void {
    // A signal of its own, since Node prints a warning when more than ten searches listen to one.
    const signal = this.options.signal && AbortSignal.any([this.options.signal]);
    const abort = (): void => this.stop('aborted');
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    const clock = setInterval(this.inbox.wake, TICK_MILLISECONDS);
    return () => {
      clearInterval(clock);
      signal?.removeEventListener('abort', abort);
    };
  }

  private stop(reason: StopReason | undefined): void {
    if (!reason || this.reason) return;
    this.reason = reason;
    Atomics.store(this.state.setup.stopFlag, 0, 1);
    this.inbox.wake();
  }

  /** Waits a while for the epochs that the stop has cut short, sees to it that there is a plan, and saves. */
  private async close(): Promise<void> {
    const { inbox, saver, reason } = this;
    await this.beforeClosing?.();
    try {
      const end = performance.now() + (saver ? DRAIN_MILLISECONDS.saving : DRAIN_MILLISECONDS.plain);
      while (inbox.running.size > 0 && performance.now() < end) for (const back of await inbox.take()) this.enter(back);
      this.isClosed = true;
      for (const help of (await this.runner.dismiss?.()) ?? []) this.statistics.add(help);
      if (reason === 'time' || reason === 'aborted') this.makeLastResortPlans();
    } finally {
      await saver?.saveNow();
    }
  }

  /** Methods that were asked for by name answer for themselves once they have had a turn. */
  private makeLastResortPlans(): void {
    const hasHadTurn = this.state.setup.settings.method.length > 0 && this.statistics.total.searchSeconds > 0;
    if (!this.hasTriedFirstPlans && !hasHadTurn) this.makeFirstPlans();
    this.hasTriedFirstPlans = true;
  }

  private makeFirstPlans(hasTime?: () => boolean): void {
    const [first] = firstPlans(this.state, hasTime).filter(([part, find]) => this.admitArrival(part, find));
    if (first) this.reporter.announce(first[1]);
  }

  private admitArrival(part: number, find: Find): boolean {
    if (!this.state.incumbent.admit(part, { find })) return false;
    this.schedule.arrivals.set(part, find);
    return true;
  }

  /** The incumbent. Under an epoch limit, it is that of the last epoch, whatever some islands have done beyond it. */
  private parts(): readonly Best[] {
    const isCounted =
      this.options.epochs !== undefined && COUNTED_STOPS.includes(this.reason) && !this.state.incumbent.isRefuted;
    return isCounted ? this.schedule.latest.standings.map(({ best }) => best) : this.state.incumbent.parts;
  }
}

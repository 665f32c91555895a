import { threadId } from 'node:worker_threads';
import { Arenas } from '../../../native-layout/arenas.js';
import { Board } from '../../../native-layout/board.js';
import type { Kernel } from '../../../native-layout/generated/kernel.js';
import { wipe } from '../../../native-layout/pages.js';
import { Stopwatch } from '../../../native-layout/stopwatch.js';
import { blanksOf } from '../../../native-layout/workspace.js';
import { methodNamed } from '../../methods/index.js';
import { migrantFault } from '../../model/compile/check.js';
import { viewMigrant } from '../../model/migrant.js';
import { forkingIslands, type Help, NO_RESULT, noCounts, type Report, type Setup, type Task } from '../protocol.js';
import { runEpoch } from './epoch.js';
import { carveIslandState } from './state.js';
import { Host } from './host.js';

/** One thread's views of the islands, which it attaches to as it meets them. */
export class Thread {
  private readonly arenas: Arenas;
  private readonly board: Board;
  private readonly stopwatch = new Stopwatch();
  private readonly forking: number[];
  private readonly hosts: { host: Host; life: number }[] = [];

  constructor(private readonly setup: Setup) {
    this.arenas = new Arenas(setup.memories, setup.kernel, setup.profile ? this.stopwatch : undefined);
    this.board = new Board(setup.board);
    this.forking = forkingIslands(setup.islands);
  }

  async run(task: Task): Promise<Report> {
    const { job, parts, islands, stopFlag } = this.setup;
    const stopped = Atomics.load(stopFlag, 0) === 1;
    if (stopped)
      return { complete: false, result: NO_RESULT, counters: noCounts(), span: 0, width: 0, thread: threadId };

    const host = Object.assign(await this.hostOf(task), { known: task, find: undefined, counters: noCounts() }) as Host;
    const { log } = host.state;
    const before = { ...log };
    this.stopwatch.take();
    const complete = runEpoch(host, task, this.setup);

    const { island } = task;
    const { part, method, adopts } = islands[island];
    const { counters } = host;
    const find = host.find && { ...host.find, origin: method, island };
    const fault = find && migrantFault(job, parts[part].frame, viewMigrant(find.bytes));
    if (fault) throw new Error(`it made an invalid plan: ${fault}`);
    counters.kernelSeconds = this.stopwatch.take();
    counters.pairTests = host.arena.kernel.takePairTests();
    const result = { ticks: log.ticks - before.ticks, find, bound: log.bound, finished: log.finished === 1 };
    const isFirstTooLarge = adopts && before.oversized === 0 && log.oversized > 0;
    const warning = `the plans of island ${island} (${method}) are too large to migrate; raise --memory`;
    const span = log.span - before.span;
    return {
      complete,
      result,
      counters,
      span,
      width: log.width,
      thread: threadId,
      warning: isFirstTooLarge ? warning : undefined,
    };
  }

  /** Runs the lanes of other threads' islands, until it is called back. */
  help(isWanted: Int32Array): Help[] {
    const kernelOf = (slot: number): Kernel => this.arenas.at(this.setup.islands[this.forking[slot]].arena).kernel;
    const helps: Help[] = [];
    this.board.help(isWanted, kernelOf, (slot, milliseconds) => {
      const { counters } = (helps[slot] ??= { thread: threadId, island: this.forking[slot], counters: noCounts() });
      counters.searchSeconds += milliseconds / 1000;
      counters.kernelSeconds += this.stopwatch.take();
      counters.pairTests += kernelOf(slot).takePairTests();
    });
    return helps.filter(Boolean);
  }

  private async hostOf({ island, life }: Task): Promise<Host> {
    if (this.hosts[island]?.life === life) return this.hosts[island].host;
    const { setup } = this;
    const spec = setup.islands[island];
    const arena = this.arenas.at(spec.arena);
    await methodNamed(spec.method).prepare?.();
    const { log, mortal } = arena.region(spec.start, () =>
      carveIslandState(arena, setup.settings, spec.capacity),
    ).views;
    if (life > 1 && log.life !== life) {
      wipe(arena.bytesOf({ start: mortal, end: spec.end }), blanksOf(arena, spec.workspaces, mortal));
    }
    const region = arena.region(
      spec.start,
      () =>
        new Host(arena, setup.parts[spec.part].problem, spec, setup.settings, {
          board: this.board,
          slot: this.forking.indexOf(island),
        }),
    );
    if (region.end !== spec.end) throw new Error('it did not carve its state alike each time');
    this.hosts[island] = { host: region.views, life };
    return region.views;
  }
}

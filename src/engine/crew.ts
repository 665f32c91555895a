/**
 * Which thread does what in one search. An island stays on its thread while that is free, since each thread has caches
 * of its own and compiles a method's JavaScript for itself. Threads without an epoch run the lanes of the others.
 */
import { setTimeout as delay } from 'node:timers/promises';
import { type BoardLayout, rouseHelpers } from '../../native-layout/board.js';
import { addCounts, type Help } from './protocol.js';

interface Member {
  thread: number;
  hasEpoch: boolean;
  /** The islands that it was the last to run. */
  islands: number;
  /** It helps for as long as this shared cell is 1. */
  isWanted: Int32Array;
  trip?: Promise<void>;
}

export class Crew {
  private readonly members: Member[];
  /** By island. */
  private readonly homes: Member[] = [];
  /** The epochs that wait for a thread, oldest first. */
  private readonly queue: ((member: Member) => void)[] = [];
  private hasForked = false;
  private isDismissed = false;
  private isDue = false;
  /** By thread and island. */
  private readonly done = new Map<string, Help>();

  constructor(
    private readonly board: BoardLayout,
    threads: number,
    private readonly sendToHelp: (thread: number, isWanted: Int32Array) => Promise<Help[]>,
  ) {
    const cells = new Int32Array(new SharedArrayBuffer(threads * Int32Array.BYTES_PER_ELEMENT));
    this.members = Array.from(cells, (_, thread) => {
      return { thread, hasEpoch: false, islands: 0, isWanted: cells.subarray(thread, thread + 1) };
    });
  }

  /** An epoch has its thread until the promise of `send` is settled. */
  async run<Report>(island: number, forks: boolean, send: (thread: number) => Promise<Report>): Promise<Report> {
    const member = this.freeMemberFor(island) ?? (await new Promise<Member>((take) => this.queue.push(take)));
    if (this.homes[island]) this.homes[island].islands--;
    this.homes[island] = member;
    member.islands++;
    member.hasEpoch = true;
    if (Atomics.exchange(member.isWanted, 0, 0) === 1) rouseHelpers(this.board);
    this.hasForked ||= forks;
    this.sendHelpers();
    try {
      return await send(member.thread);
    } finally {
      member.hasEpoch = this.queue.length > 0;
      this.queue.shift()?.(member);
      this.sendHelpers();
    }
  }

  /** A helper that is not back after so many milliseconds is left behind, with its counts. */
  async dismiss(patience: number): Promise<Help[]> {
    this.isDismissed = true;
    for (const { isWanted } of this.members) Atomics.store(isWanted, 0, 0);
    rouseHelpers(this.board);
    const trips = this.members.map(({ trip }) => trip);
    await Promise.race([Promise.all(trips), delay(patience, undefined, { ref: false })]);
    return [...this.done.values()];
  }

  private freeMemberFor(island: number): Member | undefined {
    if (this.homes[island]?.hasEpoch === false) return this.homes[island];
    const free = this.members.filter(({ hasEpoch }) => !hasEpoch);
    return free.reduce((least, member) => (member.islands < least.islands ? member : least), free[0]);
  }

  /** Waits for the coordinator to hand out what it can, since a thread that is back mostly gets its next epoch at once. */
  private sendHelpers(): void {
    if (this.isDue || !this.hasForked) return;
    this.isDue = true;
    setImmediate(() => {
      this.isDue = false;
      for (const member of this.members) {
        if (this.isDismissed || member.hasEpoch || member.trip) continue;
        Atomics.store(member.isWanted, 0, 1);
        member.trip = this.help(member).finally(() => (member.trip = undefined));
      }
    });
  }

  private async help({ thread, isWanted }: Member): Promise<void> {
    // The island whose lane it had fails in its turn, and that is reported.
    for (const help of await this.sendToHelp(thread, isWanted).catch(() => [])) {
      const key = `${help.thread}/${help.island}`;
      const earlier = this.done.get(key);
      if (earlier) addCounts(earlier.counters, help.counters);
      else this.done.set(key, help);
    }
  }
}

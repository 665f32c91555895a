/** The entry point of each thread of the pool. */
import { threadId } from 'node:worker_threads';
import { collectGarbage, type CpuProfile, startProfiler } from './inspector.js';
import { Thread } from './island/thread.js';
import { type Parcel, unpack } from './parcel.js';
import type { Help, Report, Task } from './protocol.js';

export interface Message {
  /** Counts the searches of a pool. */
  search: number;
  /** An epoch, or else the lanes of other threads for as long as the cell is 1. */
  work: { task: Task } | { isWanted: Int32Array };
  parcel?: Parcel;
}

let current: { search: number; thread: Thread } | undefined;
let stopProfiler: (() => Promise<CpuProfile>) | undefined;

/** A thread that replaces a dead one has not had the set-up. It answers with nothing, and is asked again. */
export async function run({ search, work, parcel }: Message): Promise<Report | Help[] | undefined> {
  if (current?.search !== search) {
    if (!parcel) return undefined;
    await stopProfiler?.();
    stopProfiler = parcel.cpuProfile ? await startProfiler(`thread-${threadId}`) : undefined;
    current = { search, thread: new Thread(unpack(parcel)) };
  }
  return 'task' in work ? current.thread.run(work.task) : current.thread.help(work.isWanted);
}

export async function takeProfile(): Promise<CpuProfile | undefined> {
  const profile = await stopProfiler?.();
  stopProfiler = undefined;
  return profile;
}

/** Lets go of the arenas of all searches so far. */
export async function sweep(): Promise<void> {
  current = undefined;
  await collectGarbage();
}

/**
 * Fork and join over shared memory. A thread posts a kernel function and a number of *lanes* on its slot of the board,
 * and runs them itself; any thread that has nothing else to do takes some off its hands. A lane writes only what is its
 * own, so it makes no difference who runs it, or when.
 */
import type { Lane } from './forker.js';
import type { Kernel } from './generated/kernel.js';

/** What is sent to each thread. */
export interface BoardLayout {
  cells: Int32Array;
  slots: number;
  mostLanes: number;
  /** Whether threads share cores, so that one which spins keeps another from its work. */
  isCrowded?: boolean;
}

/** Cells are grouped in two cache lines, which processors fetch together. */
const GROUP = 32;
/** `Signal` changes whenever a helper should look again. `Helping` counts them. */
const enum Head {
  Signal,
  Helping,
}
/** The ticks of each lane follow these. */
const enum Slot {
  Unclaimed,
  Unfinished,
  Function,
  Record,
}
const FAILED = -1;
/** Looks before a thread sleeps: about 0.1 ms, which outlasts the serial work between most forks, or a microsecond. */
const SPINS = { usual: 15_000, crowded: 150 };
/** A fork wakes this many sleepers, and so does each that then finds a lane. Waking all would hold up the fork. */
const FAN_OUT = 2;
const NAP_MILLISECONDS = 100;
/** A lane takes a millisecond. After a minute, its thread has died. */
const MOST_NAPS = 600;

const slotSize = (lanes: number): number => GROUP * (1 + Math.ceil(lanes / GROUP));

export function createBoard(slots: number, mostLanes: number): BoardLayout {
  const bytes = Int32Array.BYTES_PER_ELEMENT * (GROUP + slots * slotSize(mostLanes));
  return { cells: new Int32Array(new SharedArrayBuffer(bytes)), slots, mostLanes };
}

/** Has every helper look whether it is still wanted. */
export function rouseHelpers({ cells }: BoardLayout): void {
  Atomics.add(cells, Head.Signal, 1);
  Atomics.notify(cells, Head.Signal);
}

/** An exported function's name is its number in the module, which is the same on every thread. */
const numberOf = (lane: { name: string }): number => Number(lane.name);

export class Board {
  /** Of the last fork: the ticks of its longest lane, and the time spent waiting for other threads. */
  longest = 0;
  waitedMilliseconds = 0;
  private readonly cells: Int32Array;
  private readonly spins: number;
  private readonly functions = new Map<Kernel, Lane<number>[]>();

  constructor(private readonly layout: BoardLayout) {
    this.cells = layout.cells;
    this.spins = layout.isCrowded ? SPINS.crowded : SPINS.usual;
  }

  /** Returns when all lanes have run, with their ticks in all. */
  fork<Record extends number>(slot: number, lane: Lane<Record>, record: Record, count: number): number {
    const { cells } = this;
    const at = this.startOf(slot);
    cells[at + Slot.Function] = numberOf(lane);
    cells[at + Slot.Record] = record;
    Atomics.store(cells, at + Slot.Unfinished, count);
    Atomics.store(cells, at + Slot.Unclaimed, count);
    if (Atomics.load(cells, Head.Helping) > 0) {
      Atomics.add(cells, Head.Signal, 1);
      Atomics.notify(cells, Head.Signal, Math.min(FAN_OUT, count - 1));
    }
    for (let index = this.claim(at); index >= 0; index = this.claim(at)) this.run(at, lane as Lane<number>, index);
    this.join(at);
    let ticks = (this.longest = 0);
    for (let index = 0; index < count; index++) {
      const own = cells[at + GROUP + index];
      if (own === FAILED) throw new Error('a lane of its search failed');
      ticks += own;
      this.longest = Math.max(this.longest, own);
    }
    return ticks;
  }

  /** Runs other threads' lanes for as long as the cell is 1. `onLane` is told each one's slot and duration. */
  help(
    isWanted: Int32Array,
    kernelOf: (slot: number) => Kernel,
    onLane: (slot: number, milliseconds: number) => void,
  ): void {
    const { cells } = this;
    Atomics.add(cells, Head.Helping, 1);
    for (let hasSlept = false; ;) {
      const signal = Atomics.load(cells, Head.Signal);
      if (Atomics.load(isWanted, 0) === 0) break;
      let hasWorked = false;
      for (let slot = 0; slot < this.layout.slots; slot++) {
        const at = this.startOf(slot);
        const index = this.claim(at);
        if (index < 0) continue;
        if (hasSlept && index > 0) Atomics.notify(cells, Head.Signal, Math.min(FAN_OUT, index));
        const start = performance.now();
        this.run(at, this.functionsOf(kernelOf(slot))[cells[at + Slot.Function]], index);
        onLane(slot, performance.now() - start);
        hasWorked = true;
        hasSlept = false;
      }
      if (hasWorked) continue;
      for (let spin = 0; spin < this.spins && Atomics.load(cells, Head.Signal) === signal; spin++);
      hasSlept = Atomics.wait(cells, Head.Signal, signal, NAP_MILLISECONDS) !== 'not-equal';
    }
    Atomics.sub(cells, Head.Helping, 1);
  }

  private startOf(slot: number): number {
    return GROUP + slot * slotSize(this.layout.mostLanes);
  }

  /** A lane's number, or -1. The slot then stays as it is until that lane has run. */
  private claim(at: number): number {
    for (;;) {
      const left = Atomics.load(this.cells, at + Slot.Unclaimed);
      if (left === 0) return -1;
      if (Atomics.compareExchange(this.cells, at + Slot.Unclaimed, left, left - 1) === left) return left - 1;
    }
  }

  private run(at: number, lane: Lane<number>, index: number): void {
    const { cells } = this;
    try {
      cells[at + GROUP + index] = lane(cells[at + Slot.Record], index);
    } catch {
      cells[at + GROUP + index] = FAILED;
    }
    if (Atomics.sub(cells, at + Slot.Unfinished, 1) === 1) Atomics.notify(cells, at + Slot.Unfinished);
  }

  private join(at: number): void {
    const { cells } = this;
    const unfinished = at + Slot.Unfinished;
    this.waitedMilliseconds = 0;
    for (let spin = 0; spin < this.spins; spin++) if (Atomics.load(cells, unfinished) === 0) return;
    const start = performance.now();
    for (let naps = 0, left; (left = Atomics.load(cells, unfinished)) > 0;) {
      const slept = Atomics.wait(cells, unfinished, left, NAP_MILLISECONDS) === 'timed-out';
      if (slept && ++naps > MOST_NAPS) throw new Error('a thread that ran one of its lanes is gone');
    }
    this.waitedMilliseconds = performance.now() - start;
  }

  private functionsOf(kernel: Kernel): Lane<number>[] {
    let functions = this.functions.get(kernel);
    if (!functions) {
      this.functions.set(kernel, (functions = []));
      for (const each of Object.values(kernel)) functions[numberOf(each)] = each;
    }
    return functions;
  }
}

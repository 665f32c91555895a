/** Beams take their memory as they widen, hours after the start. By then the machine may have less to give. */
import { freemem } from 'node:os';
import { type Machine, MEBIBYTE, thisMachine } from './machine.js';

const LOOK_MILLISECONDS = 500;
/** After an allocation has failed, the beams stay as they are for so long. */
const CAUTION_MILLISECONDS = 600_000;
/** What the machine needs beyond the next widening. */
const RESERVE = 32 * MEBIBYTE;

/** In bytes: what this process holds, and what more it could have. */
interface Usage {
  held: number;
  available: number;
}

let machine: Machine | undefined;

function usageNow(): Usage {
  const held = process.memoryUsage.rss();
  machine ??= thisMachine();
  // Only Linux counts the file cache as free.
  const free = process.platform === 'linux' ? freemem() : Infinity;
  return { held, available: Math.min(free, machine.mebibytes * MEBIBYTE - held) };
}

export const isFailedAllocation = (error: unknown): boolean =>
  error instanceof Error && /allocation failed|out of memory|memory limit|could not allocate/i.test(error.message);

const NO_COPY = 'periodic checkpoints hold only its best plans';
const NO_WIDENING = `no wider, and ${NO_COPY}`;
const leftOf = (bytes: number): string => `only ${Math.max(0, Math.floor(bytes / MEBIBYTE))} MiB of memory are left`;

/** It is made before the islands hold anything, even from a checkpoint. */
export class Shortage {
  private readonly heldAtStart: number;
  private lookedAt = performance.now();
  private isScarce = false;
  private failedAt = -Infinity;
  private readonly toldEffects = new Set<string>();

  constructor(
    private readonly mebibytes: number,
    private readonly warn: (text: string) => void,
    private readonly usage = usageNow,
  ) {
    this.heldAtStart = process.memoryUsage.rss();
  }

  /** While this holds, no beam widens, and a periodic checkpoint makes no copy of the islands. */
  get isOn(): boolean {
    return this.isScarce || this.lookedAt - this.failedAt < CAUTION_MILLISECONDS;
  }

  /** The next widening takes about as much as all before it, within the search's memory. */
  lookIfDue(now: number): void {
    if (now - this.lookedAt < LOOK_MILLISECONDS) return;
    this.lookedAt = now;
    const { grown, available } = this.look();
    this.isScarce = available < RESERVE + Math.min(grown, this.mebibytes * MEBIBYTE - grown);
    if (this.isScarce) this.announce(leftOf(available), NO_WIDENING);
  }

  /** Whether all islands can be copied. Linux kills a process that takes too much, so this is asked beforehand. */
  allowsCopy(): boolean {
    if (this.isOn) return false;
    const { grown, available } = this.look();
    const fits = available >= RESERVE + grown;
    if (!fits) this.announce(leftOf(available), NO_COPY);
    return fits;
  }

  noteFailure(): void {
    this.failedAt = this.lookedAt;
    this.announce('memory could not be allocated', NO_WIDENING);
  }

  /** `grown` is no less than what the islands hold. */
  private look(): { grown: number; available: number } {
    const { held, available } = this.usage();
    return { grown: Math.min(Math.max(0, held - this.heldAtStart), this.mebibytes * MEBIBYTE), available };
  }

  private announce(cause: string, effect: string): void {
    if (!this.toldEffects.has(effect)) this.warn(`${cause}; the search goes on, but ${effect}`);
    this.toldEffects.add(effect);
  }
}

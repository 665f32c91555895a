/** Copies and wipes stretches of the arena without touching the pages that nobody has written. */
import { setImmediate as breathe } from 'node:timers/promises';

const PAGE_BYTES = 16_384;
/** About a millisecond of copying. */
const PAGES_PER_BREATH = 128;
const BLANK = new Uint8Array(PAGE_BYTES);

/** The pages of a stretch that are not all zeros: the offset of each, and their bytes in runs of neighbours. */
export interface Pages {
  offsets: number[];
  contents: Uint8Array[];
}

/** Offsets between which all is known to be blank. */
export type Blanks = readonly { start: number; end: number }[];

function* pagesOf(
  bytes: Uint8Array,
  blanks: Blanks = [],
): Generator<[offset: number, page: Uint8Array, written: boolean]> {
  for (let offset = 0; offset < bytes.length; offset += PAGE_BYTES) {
    if (blanks.some(({ start, end }) => start <= offset && offset + PAGE_BYTES <= end)) continue;
    const page = bytes.subarray(offset, offset + PAGE_BYTES);
    yield [offset, page, Buffer.compare(page, BLANK.subarray(0, page.length)) !== 0];
  }
}

export function wipe(bytes: Uint8Array, blanks?: Blanks): void {
  for (const [, page, written] of pagesOf(bytes, blanks)) if (written) page.fill(0);
}

/**
 * Lets the thread do other things meanwhile. Without `copy` the pages are views, for bytes that will not change. After
 * the signal, the rest is left out.
 */
export async function readPages(
  bytes: Uint8Array,
  copy: boolean,
  blanks?: Blanks,
  signal?: AbortSignal,
): Promise<Pages> {
  const pages: Pages = { offsets: [], contents: [] };
  let seen = 0;
  const run = { start: 0, end: 0 };
  const endRun = (next: number): void => {
    if (run.end > run.start) pages.contents.push(bytes[copy ? 'slice' : 'subarray'](run.start, run.end));
    run.start = run.end = next;
  };
  for (const [offset, , written] of pagesOf(bytes, blanks)) {
    if (written) {
      if (offset !== run.end) endRun(offset);
      pages.offsets.push(offset);
      run.end += PAGE_BYTES;
    }
    if (++seen % PAGES_PER_BREATH > 0) continue;
    endRun(run.end);
    await breathe();
    if (signal?.aborted) break;
  }
  endRun(0);
  return pages;
}

/** Reads on through chunks that come one at a time, so that a checkpoint is never held whole. */
export class Tape {
  private readonly chunks: Iterator<Uint8Array, undefined>;
  private rest?: Uint8Array = new Uint8Array(0);

  constructor(chunks: Iterable<Uint8Array>) {
    this.chunks = chunks[Symbol.iterator]();
  }

  skip(length: number): void {
    this.take(length, () => {});
  }

  fill(target: Uint8Array): void {
    this.take(target.length, (bytes, offset) => target.set(bytes, offset));
  }

  private take(length: number, use: (bytes: Uint8Array, offset: number) => void): void {
    for (let done = 0; done < length && this.rest;) {
      const bytes = this.rest.subarray(0, length - done);
      use(bytes, done);
      done += bytes.length;
      this.rest = bytes.length < this.rest.length ? this.rest.subarray(bytes.length) : this.chunks.next().value;
    }
  }
}

/** The tape holds the `contents` of `readPages`, one after another. */
export function writePages(bytes: Uint8Array, offsets: number[], tape: Tape): void {
  for (const offset of offsets) tape.fill(bytes.subarray(offset, offset + PAGE_BYTES));
}

import type { Arena, Region } from './arena.js';
import { type Blanks, wipe } from './pages.js';
import type { Address } from './pointer.js';

/** The mark has a cache line to itself. */
const MARK_BYTES = 128;

/**
 * Room for carvings that come and go. It begins with a mark of how far it has been used, so that a checkpoint need not
 * read the rest: the first look at an untouched page costs as much as writing it.
 */
export class Workspace implements Region {
  readonly start: Address;
  readonly end: Address;
  private readonly mark: Float64Array;

  constructor(
    private readonly arena: Arena,
    bytes: number,
  ) {
    this.start = arena.kernel.carve(MARK_BYTES + bytes) >>> 0;
    this.end = this.start + MARK_BYTES + bytes;
    this.mark = new Float64Array(arena.memory.buffer, this.start, 1);
    if (arena.isMeasuring) arena.workspaces.push({ start: this.start, end: this.end });
  }

  /** Carves from its start, over whatever was there. Throws an `ArenaFullError` if that does not fit. */
  layOut<Views>(carve: () => Views): Views {
    try {
      return this.arena.region(this.start + MARK_BYTES, carve, this.end).views;
    } finally {
      this.mark[0] = Math.max(this.mark[0], Math.min(this.end, this.arena.kernel.carvedUpTo()));
    }
  }

  /** Leaves it blank. */
  clear(): void {
    if (this.mark[0] > 0) wipe(this.arena.bytesOf({ start: this.start, end: this.mark[0] }));
  }
}

/** The parts of workspaces that are still blank, counted from `origin`. */
export function blanksOf({ memory }: Arena, workspaces: readonly Region[], origin: Address): Blanks {
  return workspaces.map(({ start, end }) => {
    const [mark] = new Float64Array(memory.buffer, start, 1);
    return { start: Math.max(start + MARK_BYTES, mark) - origin, end: end - origin };
  });
}

/** One shared WebAssembly memory, and typed views carved from it. Every thread and the kernel see the same bytes. */
import type { Kernel } from './generated/kernel.js';
import type { Address, ColumnPointer, TypedArray } from './pointer.js';
import type { Stopwatch } from './stopwatch.js';

const PAGE_BYTES = 65_536;
/** Enough for a small job, whose set-up would else be mostly the growing of its memory. */
const FIRST_PAGES = 256;
/** Two lines, because processors fetch them in pairs. */
const CACHE_LINE_BYTES = 128;
/** Where a region starts that is asked for at `address`. */
export const regionStart = (address: number): number =>
  Math.ceil(Math.max(address, 1) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
/** A WebAssembly memory ends at 4 GiB; the last MiB is left so that no address wraps around. */
export const ARENA_LIMIT = 2 ** 32 - 2 ** 20;

export class ArenaFullError extends Error {
  override name = 'ArenaFullError';
}

/** A stretch of the arena that one thread at a time writes. */
export interface Region {
  start: Address;
  end: Address;
}

interface ViewType<View> {
  new (buffer: ArrayBufferLike, offset: number, length: number): View;
  BYTES_PER_ELEMENT: number;
}

/** Grows as it is carved, up to `limit` bytes. Pages that nobody writes cost no real memory. */
export function createMemory(limit: number): WebAssembly.Memory {
  const maximum = Math.floor(Math.min(limit, ARENA_LIMIT) / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: Math.min(FIRST_PAGES, maximum), maximum, shared: true });
}

/** One thread's door to the memory. `pointerTo` gives a view's address for the kernel. */
export class Arena {
  readonly kernel: Kernel;
  /** While this holds, a constant table that takes long to work out may be left blank. */
  isMeasuring = false;
  /** Those that the last `measure` came across. */
  workspaces: Region[] = [];

  constructor(
    readonly memory: WebAssembly.Memory,
    module: WebAssembly.Module,
    stopwatch?: Stopwatch,
  ) {
    const kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernel;
    this.kernel = stopwatch ? stopwatch.around(kernel) : kernel;
  }

  /**
   * Runs `layOut` to carve a region, which starts on the first cache line at or after `address`. The thread that
   * creates a region and those that attach to it run the same function, and so get the same views. Nothing
   * is carved beyond `limit`.
   */
  region<Views>(address: Address, layOut: () => Views, limit = Infinity): Region & { views: Views } {
    const start = regionStart(address);
    this.kernel.carveFrom(start, limit);
    try {
      const views = layOut();
      return { start, end: this.kernel.carvedUpTo(), views };
    } catch (error) {
      const isFull = this.kernel.carvedUpTo() > Math.min(limit, this.memory.buffer.byteLength);
      throw isFull ? new ArenaFullError('the arena is full') : error;
    }
  }

  /** Carves a region only to learn its size. A thread attaches to it before any work is done there. */
  measure<Views>(address: Address, layOut: () => Views, limit: Address): Region & { views: Views } {
    this.isMeasuring = true;
    this.workspaces = [];
    try {
      return this.region(address, layOut, limit);
    } finally {
      this.isMeasuring = false;
    }
  }

  growTo(bytes: number): void {
    this.region(0, () => this.kernel.carve(bytes - CACHE_LINE_BYTES));
  }

  bytesOf({ start, end }: Region): Uint8Array {
    return new Uint8Array(this.memory.buffer, start, end - start);
  }

  /** A view of a column that the kernel has carved. */
  view<View extends TypedArray>(type: ViewType<View>, address: NoInfer<ColumnPointer<View>>, length: number): View {
    // The kernel returns addresses as signed numbers.
    return new type(this.memory.buffer, address >>> 0, length);
  }

  column<View extends TypedArray>(type: ViewType<View>, length: number): View {
    return this.view(type, this.kernel.carve(length * type.BYTES_PER_ELEMENT) as ColumnPointer<View>, length);
  }

  float64(length: number): Float64Array {
    return this.column<Float64Array>(Float64Array, length);
  }

  int32(length: number): Int32Array {
    return this.column<Int32Array>(Int32Array, length);
  }

  uint8(length: number): Uint8Array {
    return this.column<Uint8Array>(Uint8Array, length);
  }

  /** Named numbers that live in the arena. Read them into locals before a hot loop. */
  record<Name extends string>(...names: Name[]): Record<Name, number> {
    const cells = this.float64(names.length);
    const record = {} as Record<Name, number>;
    names.forEach((name, index) => {
      const set = (value: number): void => void (cells[index] = value);
      Object.defineProperty(record, name, { enumerable: true, get: () => cells[index], set });
    });
    return record;
  }
}

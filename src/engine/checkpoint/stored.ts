/** Reads a file piece by piece, since a checkpoint may be as large as the memory that its islands are to fill. */
import { closeSync, existsSync, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { InputError } from '../../model/errors.js';

/** A file no larger is held whole. */
const CHUNK_BYTES = 2 ** 24;

export interface Stored {
  size: number;
  /** Less where the file ends. */
  read(start: number, end: number): Buffer;
}

export const inMemory = (bytes: Buffer): Stored => ({
  size: bytes.length,
  read: (start, end) => bytes.subarray(start, end),
});

const isSameFile = (a: Stats, b: Stats): boolean => a.ino === b.ino && a.size === b.size && a.mtimeMs === b.mtimeMs;

/** Nothing if the path leads to another file by now. */
function readIfSame(path: string, stats: Stats, start: number, end: number): Buffer | undefined {
  if (!existsSync(path)) return undefined;
  const file = openSync(path, 'r');
  try {
    if (!isSameFile(fstatSync(file), stats)) return undefined;
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(end, stats.size) - start));
    for (let done = 0; done < bytes.length;) {
      const count = readSync(file, bytes, done, bytes.length - done, start + done);
      if (count === 0) return undefined;
      done += count;
    }
    return bytes;
  } finally {
    closeSync(file);
  }
}

/** It holds no file open. A running search may replace the file meanwhile, which then goes on under `nextName`. */
export async function storedAt(path: string, nextName: string): Promise<Stored> {
  const stats = await stat(path);
  if (stats.size <= CHUNK_BYTES) return inMemory(await readFile(path));
  return {
    size: stats.size,
    read(start, end) {
      const bytes = readIfSame(path, stats, start, end) ?? readIfSame(nextName, stats, start, end);
      if (!bytes) throw new InputError(`${path}: was replaced while it was read; try again`);
      return bytes;
    },
  };
}

export const chunksIn = (stored: Stored, start: number, end: number): Iterable<Buffer> => ({
  *[Symbol.iterator]() {
    for (let at = start; at < end; at += CHUNK_BYTES) yield stored.read(at, Math.min(end, at + CHUNK_BYTES));
  },
});

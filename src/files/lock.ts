/**
 * One writer for a file, by a lock that the kernel holds on `FILE.holder`. It goes with its process however that ends,
 * needs no heartbeat, and reaches other machines wherever the file system's locks do. A lock that is only a file, as
 * with proper-lockfile, must guess from a clock or a process id whether its holder lives: it blocks a restart, or is
 * taken from a holder that is merely busy.
 */
import { constants } from 'node:fs';
import { appendFile, type FileHandle, lstat, open, readFile, realpath, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { causeOf, InputError, quote } from '../model/errors.js';

/** Windows lets nobody read locked bytes, so the one that is locked lies far behind the holder's note. */
const LOCKED_BYTE = 2 ** 30;
/** A killed process gives up its memory before its locks, and `holderOf` takes the lock for an instant. */
const PATIENCE = { tries: 20, milliseconds: 50 };
const FLAGS = constants.O_RDWR | constants.O_CREAT | (constants.O_NOFOLLOW ?? 0);

const holderSchema = z.object({ pid: z.int(), host: z.string(), since: z.iso.datetime() }).partial();

/** Empty if the holder could not write its note. */
type Holder = z.output<typeof holderSchema>;

export interface Lock {
  /** Not every system has such locks. The caller goes on without, once its own checks of the path have passed. */
  warnIfVoid(warn: (text: string) => void): void;
  release(): Promise<void>;
}

const ignore = (): undefined => undefined;
const noteFileOf = async (path: string): Promise<string> => `${await realpath(path).catch(() => resolve(path))}.holder`;

async function tryLock({ fd }: FileHandle, shared: boolean): Promise<boolean> {
  return (await import('fs-native-extensions')).default.tryLock(fd, LOCKED_BYTE, 1, { shared });
}

async function readNote(noteFile: string): Promise<Holder> {
  try {
    return holderSchema.parse(JSON.parse(await readFile(noteFile, 'utf8')));
  } catch {
    return {};
  }
}

/** Who holds the file, if anyone is known to. It writes nothing, and turns away no search that is starting. */
export async function holderOf(path: string): Promise<Holder | undefined> {
  const noteFile = await noteFileOf(path);
  const handle = await open(noteFile, 'r').catch(ignore);
  const free = !handle || (await tryLock(handle, true).catch(() => true));
  await handle?.close();
  return free ? undefined : readNote(noteFile);
}

export function describeHolder({ pid, host, since }: Holder): string {
  return host === undefined ? 'an unknown process' : `process ${pid} on ${quote(host)}, since ${since}`;
}

async function take(noteFile: string): Promise<FileHandle | undefined> {
  const handle = await open(noteFile, FLAGS);
  let taken = false;
  try {
    if (!(await tryLock(handle, false))) return undefined;
    // The last holder may have removed the file since it was opened.
    const [opened, named] = await Promise.all([handle.stat(), stat(noteFile).catch(ignore)]);
    taken = opened.ino === named?.ino;
    return taken ? handle : undefined;
  } finally {
    if (!taken) await handle.close();
  }
}

async function hold(noteFile: string, handle: FileHandle): Promise<Lock> {
  const holder: Holder = { pid: process.pid, host: hostname(), since: new Date().toISOString() };
  // The lock holds without its note, as on a full disk. Other machines see the note only once it is synced.
  await handle
    .truncate()
    .then(() => handle.writeFile(`${JSON.stringify(holder)}\n`))
    .then(() => handle.datasync())
    .catch(ignore);
  return {
    warnIfVoid: ignore,
    async release() {
      await rm(noteFile, { force: true }).catch(ignore);
      await handle.close().catch(ignore);
    },
  };
}

/** Throws an `InputError` that names the holder, if there is one. The file itself need not exist. */
export async function lockFile(path: string): Promise<Lock> {
  const file = await stat(path).catch(ignore);
  const none: Lock = { warnIfVoid: ignore, release: () => Promise.resolve() };
  if (file && !file.isFile()) return none;
  // A link to nothing has no real path yet, and would get a lock apart from that of its target.
  if (!file && (await lstat(path).catch(ignore))) await appendFile(path, '').catch(ignore);
  const name = await noteFileOf(path);
  const refusal = (holder: Holder): InputError =>
    new InputError(`${path}: is in use by another search: ${describeHolder(holder)}; stop it, or name another file`);
  for (let tries = 1; ; tries++) {
    let handle: FileHandle | undefined;
    try {
      handle = await take(name);
    } catch (error) {
      // Another user's lock can be read, but not written.
      const holder = await holderOf(path);
      if (holder) throw refusal(holder);
      const text = `${path}: cannot be locked, so start no second search on it: ${causeOf(error).split('\n')[0]}`;
      return { ...none, warnIfVoid: (warn) => warn(text) };
    }
    if (handle) return hold(name, handle);
    const holder = await readNote(name);
    const isThisProcess = holder.pid === process.pid && Date.parse(holder.since ?? '') >= performance.timeOrigin;
    if (isThisProcess || tries === PATIENCE.tries) throw refusal(holder);
    await sleep(PATIENCE.milliseconds);
  }
}

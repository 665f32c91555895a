/** Writes files so that a crash or a full disk leaves the old contents or the new, never a part. */
import { constants, fstat, rmSync, type Stats } from 'node:fs';
import {
  access,
  copyFile,
  type FileHandle,
  link,
  open,
  readlink,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { causeOf, InputError } from '../model/errors.js';

type Chunks = Iterable<Uint8Array> | AsyncIterable<string | Uint8Array>;
type Contents = string | Uint8Array | Chunks;

/** On Windows a file cannot be replaced or removed while a viewer, a virus scanner or an indexer has it open. */
const IN_USE = new Set(['EPERM', 'EACCES', 'EBUSY']);
const RETRY_MILLISECONDS = [5, 10, 20, 40, 80, 160, 320, 640];
/** Linux follows no more. */
const MOST_LINKS = 40;
/** The disk is set to work on a long file after each so many bytes, which leaves little for the last sync. */
const FLUSH_BYTES = 2 ** 25;
const PERMISSIONS = 0o7777;

const ignore = (): undefined => undefined;
let written = 0;

/** The temporary files that are being written, which an exit must not leave behind. */
const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) {
    try {
      rmSync(path);
    } catch {
      // It was not made yet, or is beyond help.
    }
  }
}

async function whenFree(change: () => Promise<void>): Promise<void> {
  for (const pause of RETRY_MILLISECONDS) {
    try {
      return await change();
    } catch (error) {
      if (!IN_USE.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
      await sleep(pause);
    }
  }
  return change();
}

/** Where the path leads, even through a link to a file that does not exist yet. */
async function targetOf(path: string, links = 0): Promise<string> {
  const real = await realpath(path).catch(ignore);
  if (real) return real;
  const next = await readlink(path).catch(ignore);
  if (next === undefined) return resolve(path);
  if (links === MOST_LINKS) throw new Error('its links go round in a circle');
  return targetOf(resolve(await realpath(dirname(path)), next), links + 1);
}

/** As far as the user and the file system allow. The mode that a file is opened with loses what the umask forbids. */
async function inherit(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await handle.chown(uid, gid).catch(() => handle.chown(-1, gid).catch(ignore));
  await handle.chmod(mode & PERMISSIONS).catch(ignore);
}

/** Makes the next chunk, writes the last and flushes the earlier ones, all at the same time. */
async function pour(handle: FileHandle, chunks: Chunks): Promise<void> {
  let [writing, flushing] = [Promise.resolve(), Promise.resolve()];
  let unflushed = 0;
  const write = async (bytes: Uint8Array): Promise<void> => {
    for (let done = 0; done < bytes.length;) done += (await handle.write(bytes, done)).bytesWritten;
  };
  for await (const chunk of chunks) {
    await writing;
    writing = write(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
    if ((unflushed += chunk.length) >= FLUSH_BYTES) [unflushed, flushing] = [0, flushing.then(() => handle.datasync())];
    // A failure is thrown where it is awaited.
    for (const each of [writing, flushing]) each.catch(ignore);
  }
  await Promise.all([writing, flushing]);
}

async function syncFolder(folder: string): Promise<void> {
  // Not every system can open or sync a folder.
  const handle = await open(folder, 'r').catch(ignore);
  await handle?.sync().catch(ignore);
  await handle?.close();
}

async function copyWhole(path: string, other: string): Promise<void> {
  const temporary = `${other}.partial`;
  try {
    // What a killed run left may be read-only.
    await rm(temporary, { force: true });
    await copyFile(path, temporary);
    await whenFree(() => rename(temporary, other));
  } finally {
    await rm(temporary, { force: true }).catch(ignore);
  }
}

/** Gives the file a second name, and never leaves it without its first. */
export async function keepAs(path: string, other: string): Promise<void> {
  // A hard link to a symbolic one would follow the file's later contents.
  const target = await targetOf(path);
  await whenFree(() => rm(other, { force: true }));
  // Not every file system has hard links.
  await link(target, other).catch(() => copyWhole(target, other));
}

/**
 * With `previous`, the old contents stay under that name. Such a file has one writer, so its temporary file has a
 * fixed name, and killed runs do not litter the folder.
 */
export async function writeAtomically(path: string, contents: Contents, previous?: string): Promise<void> {
  const old = await stat(path).catch(ignore);
  // Renaming would replace a pipe or a device.
  if (old && !old.isFile()) return writeFile(path, contents);
  const target = await targetOf(path);
  const temporary = previous ? `${target}.partial` : `${target}.${process.pid}-${written++}.partial`;
  if (unfinished.size === 0) process.on('exit', removeUnfinished);
  unfinished.add(temporary);
  try {
    // What a killed run left may be read-only.
    if (previous) await rm(temporary, { force: true });
    const handle = await open(temporary, 'w', old?.mode);
    try {
      if (old) await inherit(handle, old);
      await (typeof contents === 'string' || contents instanceof Uint8Array
        ? handle.writeFile(contents)
        : pour(handle, contents));
      await handle.sync();
    } finally {
      await handle.close();
    }
    if (old && previous) await keepAs(target, previous);
    await whenFree(() => rename(temporary, target));
  } catch (error) {
    await rm(temporary, { force: true }).catch(ignore);
    throw error;
  } finally {
    unfinished.delete(temporary);
    if (unfinished.size === 0) process.off('exit', removeUnfinished);
  }
  await syncFolder(dirname(target));
}

/** Refuses, before any work is done, a path that cannot be written or that is one of the `inputs` (`-` too). */
export async function checkWritable(path: string, inputs: readonly string[] = []): Promise<void> {
  const folder = dirname(path);
  const [file, home] = await Promise.all([path, folder].map((each) => stat(each).catch(ignore)));
  const sources = await Promise.all(
    inputs.map((each) => (each === '-' ? promisify(fstat)(0) : stat(each)).catch(ignore)),
  );
  if (path === '') throw new InputError('the name of an output file is empty');
  if (file?.isDirectory()) throw new InputError(`${path}: is a folder, not a file`);
  if (!home?.isDirectory()) throw new InputError(`${path}: the folder ${folder} does not exist`);
  if (file?.isFile() && sources.some((source) => source?.ino === file.ino && source.dev === file.dev)) {
    throw new InputError(`${path}: is an input of this command, and would be overwritten`);
  }
  await access(file && !file.isFile() ? path : folder, constants.W_OK).catch((error: unknown) => {
    throw new InputError(`${path}: ${causeOf(error)}`);
  });
}

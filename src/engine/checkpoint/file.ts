/**
 * The checkpoint file. Numbers are little-endian.
 *
 *     magic (16) | version (4) | SHA-256 of the job (32) | length of each tier (4 + 4)
 *     lasting tier: JSON | exact tier: V8's serialisation | the islands' pages
 *     SHA-256 of all that (32)
 *
 * The lasting tier's first field is a seal, by which it can be trusted without reading gigabytes of pages.
 */
import { createHash } from 'node:crypto';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { deserialize, serialize } from 'node:v8';
import { writeAtomically } from '../../files/atomic.js';
import { causeOf, InputError } from '../../model/errors.js';
import type { Job } from '../../model/job.js';
import { chunksIn, type Stored, storedAt } from './stored.js';
import { type Exact, isExact, type Lasting, parseLasting } from './tiers.js';

const MAGIC = Buffer.from('SKERRY CHECKPT\r\n');
const VERSION = 1;
const DIGEST_BYTES = 32;
const AT = { version: 16, job: 20, lastingLength: 52, exactLength: 56, body: 60 };
const SEAL_BYTES = '{"seal":"",'.length + 2 * DIGEST_BYTES;
/** Shorter runs of pages are joined for a write. */
const LEAST_WRITE_BYTES = 2 ** 20;
/** A header that claims more is not believed before the checksum is. */
const MOST_LASTING_BYTES = 2 ** 30;

export interface Checkpoint {
  lasting: Lasting;
  exact?: Exact;
  /** The islands' pages, in order. */
  pages: Iterable<Uint8Array>;
}

/** What a checkpoint tells without its islands. */
export interface Glance {
  lasting: Lasting;
  savedAt: Date;
}

class DamagedError extends InputError {}

export const previousOf = (path: string): string => `${path}.previous`;
export const digestOf = (job: Job): Buffer => createHash('sha256').update(JSON.stringify(job)).digest();

/** How the lasting tier opens. It vouches for the other `fields`, and for the length of what follows the tier. */
function sealOf(fields: Buffer, following: number): Buffer {
  return Buffer.from(`{"seal":"${createHash('sha256').update(fields).update(String(following)).digest('hex')}",`);
}

function* joined(runs: Uint8Array[]): Generator<Uint8Array> {
  for (let first = 0, end = 0; first < runs.length; first = end) {
    for (let bytes = 0; bytes < LEAST_WRITE_BYTES && end < runs.length; end++) bytes += runs[end].length;
    yield end === first + 1 ? runs[first] : Buffer.concat(runs.slice(first, end));
  }
}

function* chunksOf({ lasting, exact, pages: [...pages] }: Checkpoint, signal?: AbortSignal): Generator<Uint8Array> {
  const fields = Buffer.from(JSON.stringify(lasting)).subarray('{'.length);
  const exactTier = serialize(exact);
  const following = pages.reduce((sum, page) => sum + page.length, exactTier.length + DIGEST_BYTES);
  const tiers = [Buffer.concat([sealOf(fields, following), fields]), exactTier];
  const header = Buffer.alloc(AT.body);
  header.set(MAGIC);
  header.writeUInt32LE(VERSION, AT.version);
  header.set(digestOf(lasting.job), AT.job);
  header.writeUInt32LE(tiers[0].length, AT.lastingLength);
  header.writeUInt32LE(tiers[1].length, AT.exactLength);
  const hash = createHash('sha256');
  for (const chunk of joined([header, ...tiers, ...pages])) {
    signal?.throwIfAborted();
    hash.update(chunk);
    yield chunk;
  }
  yield hash.digest();
}

/** A small checkpoint, from which the islands start again at their best plans. */
export const withoutIslands = (lasting: Lasting): Checkpoint => ({ lasting, pages: [] });

/** If the signal aborts it, the files stay as they were. */
export function writeCheckpoint(path: string, checkpoint: Checkpoint, signal?: AbortSignal): Promise<void> {
  return writeAtomically(path, chunksOf(checkpoint, signal), previousOf(path));
}

/** The file alone, with no previous one beside it. */
export function writeLasting(path: string, lasting: Lasting): Promise<void> {
  return writeAtomically(path, chunksOf(withoutIslands(lasting)));
}

async function readStart(path: string, length: number): Promise<Buffer> {
  const handle = await open(path, 'r');
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

function hasRightDigest(stored: Stored): boolean {
  const end = stored.size - DIGEST_BYTES;
  const hash = createHash('sha256');
  for (const chunk of chunksIn(stored, 0, end)) hash.update(chunk);
  return end >= AT.body && hash.digest().equals(stored.read(end, stored.size));
}

/** A search can do without this tier, so one that this release cannot read is no error. */
function exactTierOf(bytes: Buffer, lasting: Lasting): Exact | undefined {
  try {
    const exact: unknown = deserialize(Buffer.from(bytes));
    return isExact(exact, lasting) ? exact : undefined;
  } catch {
    return undefined;
  }
}

const hasMagic = (bytes: Buffer): boolean => bytes.subarray(0, MAGIC.length).equals(MAGIC);

function refuseOtherKinds(name: string, start: Buffer): void {
  if (!hasMagic(start)) throw new DamagedError(`${name}: is not a Skerry checkpoint, or is damaged`);
}

export function decodeCheckpoint(name: string, stored: Stored): Checkpoint {
  const bytes = stored.read(0, AT.body);
  refuseOtherKinds(name, bytes);
  const version = bytes.length >= AT.body ? bytes.readUInt32LE(AT.version) : VERSION;
  const newer = `its format ${version} is newer than this Skerry reads (${VERSION})`;
  if (!hasRightDigest(stored)) {
    const cause = version > VERSION ? `, or ${newer}` : ': it is cut short, or its checksum is wrong';
    throw new DamagedError(`${name}: the checkpoint is damaged${cause}`);
  }
  if (version > VERSION) throw new InputError(`${name}: ${newer}; upgrade Skerry`);
  const exactAt = AT.body + bytes.readUInt32LE(AT.lastingLength);
  const pagesAt = exactAt + bytes.readUInt32LE(AT.exactLength);
  try {
    const lasting = parseLasting(JSON.parse(stored.read(AT.body, exactAt).toString()));
    return {
      lasting,
      exact: exactTierOf(stored.read(exactAt, pagesAt), lasting),
      pages: chunksIn(stored, pagesAt, stored.size - DIGEST_BYTES),
    };
  } catch (error) {
    throw new DamagedError(`${name}: the checkpoint is damaged: ${causeOf(error)}`);
  }
}

async function readOne(path: string): Promise<Checkpoint> {
  try {
    // A device may have no end.
    refuseOtherKinds(path, await readStart(path, MAGIC.length));
    return decodeCheckpoint(path, await storedAt(path, previousOf(path)));
  } catch (error) {
    throw error instanceof InputError ? error : new DamagedError(`${path}: ${causeOf(error)}`, { cause: error });
  }
}

/** Falls back on the previous checkpoint if this one is damaged or gone. */
async function orPrevious<Read>(
  path: string,
  read: (path: string) => Promise<Read>,
  warn: (text: string) => void,
): Promise<Read> {
  try {
    return await read(path);
  } catch (error) {
    const previous = error instanceof DamagedError && (await read(previousOf(path)).catch(() => undefined));
    if (!previous) throw error;
    warn(`${causeOf(error)}; going on from the previous checkpoint, ${previousOf(path)}`);
    return previous;
  }
}

export const readCheckpoint = (path: string, warn: (text: string) => void): Promise<Checkpoint> =>
  orPrevious(path, readOne, warn);

/** Nothing if the file is missing or damaged. One that may be sound but cannot be read is an error. */
export async function unlessDamaged<Read>(reading: Promise<Read>): Promise<Read | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (!(error instanceof DamagedError)) throw error;
    if (error.cause && (error.cause as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    return undefined;
  }
}

export const readLasting = async (path: string): Promise<Lasting | undefined> =>
  (await unlessDamaged(readOne(path)))?.lasting;

/** Nothing unless the seal holds. One handle serves throughout, since a running search may replace the file. */
async function readSealed(handle: FileHandle): Promise<Glance | undefined> {
  const read = async (position: number, length: number): Promise<Buffer> =>
    (await handle.read(Buffer.alloc(length), 0, length, position)).buffer;
  const [{ size, mtime }, header] = await Promise.all([handle.stat(), read(0, AT.body)]);
  const length = header.readUInt32LE(AT.lastingLength);
  const following = size - AT.body - length;
  if (!hasMagic(header) || header.readUInt32LE(AT.version) !== VERSION || following < 0 || length > MOST_LASTING_BYTES)
    return undefined;
  const tier = await read(AT.body, length);
  if (!tier.subarray(0, SEAL_BYTES).equals(sealOf(tier.subarray(SEAL_BYTES), following))) return undefined;
  return { lasting: parseLasting(JSON.parse(tier.toString())), savedAt: mtime };
}

/** A file with no sound seal is read whole: that of the first release has none, and a damaged one gets its proper error. */
async function glanceAtOne(path: string): Promise<Glance> {
  const sealed = await open(path, 'r')
    .then((handle) => readSealed(handle).finally(() => handle.close()))
    .catch(() => undefined);
  return sealed ?? { lasting: (await readOne(path)).lasting, savedAt: (await stat(path)).mtime };
}

/** Reads only the lasting tier, so damage to the islands' pages goes unseen. */
export const glanceAt = (path: string, warn: (text: string) => void): Promise<Glance> =>
  orPrevious(path, glanceAtOne, warn);

/** The digest in the header, or nothing if the file is missing or empty. A file of another kind is refused. */
export async function jobDigestIn(path: string): Promise<Buffer | undefined> {
  const header = await readStart(path, AT.body).catch(() => Buffer.alloc(0));
  if (header.length === 0) return undefined;
  if (!hasMagic(header)) throw new InputError(`${path}: exists and is not a checkpoint; name another file`);
  return header.subarray(AT.job, AT.job + DIGEST_BYTES);
}

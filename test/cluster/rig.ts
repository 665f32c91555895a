/** A real NATS server on loopback, and the machines that the tests connect to it. Everything ends with its test. */
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type TestContext, vi } from 'vitest';
import type { Access } from '../../src/cluster/access.js';
import { Bucket } from '../../src/cluster/bucket.js';
import { Lead } from '../../src/cluster/lead.js';
import { Link } from '../../src/cluster/link.js';
import { bestKey } from '../../src/cluster/protocol.js';
import { lend } from '../../src/cluster/worker.js';
import { Search } from '../../src/engine/search.js';
import type { Job } from '../../src/model/job.js';
import { Draft } from '../../src/model/migrant.js';
import { findProgram } from '../support/programs.js';

export const NATS_SERVER = findProgram('nats-server');
export const OPENSSL = findProgram('openssl');
const SKERRY = fileURLToPath(new URL('../../dist/bin/skerry.js', import.meta.url));

/** The timeout only catches a hang. */
export const until = <T>(condition: () => T | Promise<T>) =>
  vi.waitUntil(condition, { timeout: 100_000, interval: 50 });

/** Up to `copies` unit squares in a row, each worth 1. */
export const rowJob = (copies = 10): Job => ({
  sheets: [{ length: copies, width: 1 }],
  pieces: [{ length: 1, width: 1, max: copies }],
});

/** A plan for `rowJob` of this value. With a step of 0 the squares overlap. */
export function row(value: number, step = 1) {
  const draft = new Draft().open(0);
  for (let i = 0; i < value; i++) draft.place(0, i * step, 0, false);
  return draft.finish().bytes;
}

/** Its bound is out of reach, so a search of it goes on until it is stopped. */
export const OPEN_JOB: Job = {
  sheets: [{ length: 997, width: 811 }],
  pieces: Array.from({ length: 40 }, (_, i) => ({ length: 101 + ((i * 89) % 223), width: 97 + ((i * 61) % 199) })),
};

/** This method stops by itself, so the tests' workers do not take a core each. */
const BRIEF_METHOD = 'batches';

/** A search whose islands never answer: all that it knows has come from outside. */
export function idleSearch(job: Job, signal?: AbortSignal) {
  const options = { kernel: 'simd' as const, cpuProfile: false, startedAt: 0, deadline: Infinity, signal };
  return new Search(
    job,
    { run: () => new Promise(() => {}) },
    {
      ...options,
      settings: { method: [BRIEF_METHOD], memory: 64 },
      machine: { threads: 1, mebibytes: 256 },
      onProgress() {},
      warn() {},
    },
  );
}

export const bestFindOf = (search: Search) => search.state.incumbent.parts[0].find;

class Program {
  stdout = '';
  stderr = '';
  readonly exit: Promise<number | null>;
  private readonly child: ChildProcess;

  constructor(path: string, args: string[], env: Record<string, string> = {}) {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('NATS_'));
    this.child = spawn(path, args, { env: { ...Object.fromEntries(inherited), ...env } });
    this.child.stdout?.on('data', (text) => (this.stdout += text));
    this.child.stderr?.on('data', (text) => (this.stderr += text));
    this.exit = once(this.child, 'close').then(([code]) => code);
  }

  async says(text: string) {
    await until(() => this.stderr.includes(text) || this.child.exitCode !== null);
    if (!this.stderr.includes(text)) throw new Error(`it never said "${text}":\n${this.stderr}`);
  }

  stop(signal: NodeJS.Signals = 'SIGKILL') {
    this.child.kill(signal);
    return this.exit;
  }
}

export class Rig {
  readonly folder = mkdtempSync(join(tmpdir(), 'skerry-cluster-'));
  readonly warnings: string[] = [];
  /** At first the server picks a free one. */
  port = -1;
  url = '';
  server!: Program;
  private readonly endings: (() => unknown)[] = [() => rmSync(this.folder, { recursive: true })];

  constructor({ onTestFinished }: TestContext) {
    onTestFinished(async () => {
      for (const end of this.endings.toReversed()) await end();
    }, 60_000);
  }

  file(name: string, contents: string) {
    writeFileSync(join(this.folder, name), contents);
    return join(this.folder, name);
  }

  /** Signed by itself, so it is its own authority. */
  certificate(covers: string) {
    const [cert, key] = ['cert', 'key'].map((kind) => join(this.folder, `${covers.replace(':', '-')}.${kind}`));
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes'.split(' ');
    const rest = ['-subj', `/O=${covers}`, '-addext', `subjectAltName=${covers}`, '-out', cert, '-keyout', key];
    execFileSync(OPENSSL!, [...request, ...rest], { stdio: 'ignore' });
    return { cert, key };
  }

  async serve({ config = '', store = 'store', jetstream = true } = {}) {
    const storing = jetstream ? ['-js', '-sd', join(this.folder, store)] : [];
    const args = ['-a', '127.0.0.1', '-p', `${this.port}`, '-c', this.file('nats.conf', `debug: false\n${config}`)];
    const server = (this.server = new Program(NATS_SERVER!, [...args, ...storing]));
    // Servers go last, so that the machines can clean up.
    this.endings.splice(1, 0, () => server.stop());
    await server.says('Server is ready');
    this.port = Number(/client connections on 127\.0\.0\.1:(\d+)/.exec(server.stderr)![1]);
    this.url = `nats://127.0.0.1:${this.port}`;
    return this;
  }

  /** Servers on 127.0.0.1, .2 and .3, each with its own configuration. `url` names the first alone. */
  async cluster(configOf = (_host: string) => '', { size = 3, jetstream = true } = {}) {
    // Routes must be known ahead. On an address of their own, no other test takes their ports in between.
    const home = `127.77.${randomInt(256)}.${randomInt(1, 255)}`;
    const holders = Array.from({ length: size }, () => createServer().listen(0, home));
    await Promise.all(holders.map((holder) => once(holder, 'listening')));
    const routes = holders.map((holder) => `${home}:${(holder.address() as AddressInfo).port}`);
    await Promise.all(holders.map((holder) => once(holder.close(), 'close')));
    const starts = routes.map(async (route, i) => {
      const [name, host] = [`node${i}`, `127.0.0.${i + 1}`];
      const urls = routes.map((each) => `"nats://${each}"`);
      const config = `cluster { name: test, listen: "${route}", routes: [${urls}] }\n${configOf(host)}`;
      const storing = jetstream ? ['-js', '-sd', join(this.folder, name)] : [];
      const args = ['-n', name, '-a', host, '-p', '-1', '-c', this.file(`${name}.conf`, config), ...storing];
      const server = new Program(NATS_SERVER!, args);
      this.endings.splice(1, 0, () => server.stop());
      await server.says('Server is ready');
      return { name, server, address: /client connections on (\S+)/.exec(server.stderr)![1] };
    });
    const nodes = await Promise.all(starts);
    this.url = nodes[0].address;
    return nodes;
  }

  skerry(args: string[], env?: Record<string, string>) {
    const program = new Program(process.execPath, [SKERRY, ...args], env);
    this.endings.push(() => program.stop());
    return program;
  }

  async link(access: Partial<Access> = {}) {
    const open = () => Link.open({ nats: this.url, ...access }, (text) => this.warnings.push(text));
    // On a busy machine the rig's own server may miss the product's timeout.
    const link = await open().catch((error) => {
      if (access.nats !== undefined || !error.message.endsWith('it does not answer')) throw error;
      return open();
    });
    this.endings.push(() => link.close());
    return link;
  }

  /** A coordinator with no islands of its own. */
  async lead(job: Job, { earlierSeed = undefined as string | undefined } = {}) {
    const [link, stop] = [await this.link(), new AbortController()];
    const search = idleSearch(job, stop.signal);
    const lead = await Lead.open(link, search, earlierSeed);
    const running = search.run();
    let ending: Promise<void> | undefined;
    const finish = async () => {
      stop.abort();
      await (ending ??= running.then(() => lead.close()));
      return search.plan();
    };
    this.endings.push(finish);
    return { link, search, lead, finish };
  }

  /** A worker in this process. */
  async worker(termMilliseconds?: number) {
    const [link, stop, lines] = [await this.link(), new AbortController(), [] as string[]];
    const tell = (line: string) => lines.push(line);
    const lending = lend(link, { threads: 1, memory: 64, signal: stop.signal, termMilliseconds, tell });
    this.endings.push(() => (stop.abort(), lending));
    return { link, lines, says: (text: string) => until(() => lines.some((line) => line.includes(text))) };
  }

  /** Writes to a search's bucket as another machine would. */
  async plant(search: string, bytes: Uint8Array) {
    const bucket = await Bucket.named(await this.link(), search);
    await until(async () => bucket.swap(bestKey(0), bytes, await bucket.read(bestKey(0), Infinity)));
  }
}

export const storedPlan = async (link: Link, search: string) =>
  (await (await Bucket.named(link, search)).read(bestKey(0), Infinity)).bytes;

/** The messages in each stream. */
export async function streamsOn(link: Link) {
  const streams = await link.manager.streams.list().next();
  return Object.fromEntries(streams.map(({ config, state }) => [config.name, state.messages]));
}

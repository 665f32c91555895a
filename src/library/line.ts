/** What passes between the caller's thread and the coordinator's, and a channel on which either can wait for the other. */
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { InputError, OutputError } from '../model/errors.js';
import type { Job } from '../model/job.js';
import type { Plan } from '../model/plan.js';
import type { SearchOptions } from './options.js';

/** What a search begins from: a checked job, or the path of a checkpoint. */
export type Subject = { job: Job } | { path: string };

export interface Request {
  subject: Subject;
  /** Without the signal and the callbacks, which stay with the caller. */
  options: SearchOptions;
  /** The names of those callbacks. */
  callbacks: string[];
  /** By `sharedClock`. */
  startedAt: number;
  isAborted: boolean;
}

/** Cloning an error keeps its message and stack, but neither its class nor its fields. */
interface PackedError {
  error: unknown;
  fields: { name?: string; plan?: object };
  /** What a search had found when it failed, for a caller who has kept a `Progress`. */
  best?: Plan;
}

export type Outcome = { plan: Plan } | PackedError;

export type ToCoordinator = { id: number } & (
  { kind: 'search'; request: Request } | { kind: 'abort' } | { kind: 'plan' } | { kind: 'heard'; hasThrown?: boolean }
);

/** The coordinator does nothing more until each of these is `heard`. */
export type ToCaller = { id: number } & (
  { kind: 'call'; name: string; value: unknown } | { kind: 'end'; outcome: Outcome }
);

export interface CoordinatorData {
  threads: number;
  /** Whether more searches may follow the first. */
  isLasting: boolean;
  /** The process's own flags, which a thread is not told. */
  execArgv: string[];
  end: LineEnd;
}

/** Milliseconds that are the same on every thread. */
export const sharedClock = (): number => performance.timeOrigin + performance.now();

export function packError(error: unknown): PackedError {
  return { error, fields: error instanceof InputError || error instanceof OutputError ? { ...error } : {} };
}

export function unpackError({ error, fields }: PackedError): unknown {
  if (fields.name === undefined) return error;
  const { message } = error as Error;
  return Object.assign(fields.plan ? new OutputError(message, fields.plan) : new InputError(message), fields);
}

export interface LineEnd {
  port: MessagePort;
  /** Shared counts of the messages that this end has been sent, and the other one. */
  own: Int32Array;
  other: Int32Array;
}

export function createLine(): [LineEnd, LineEnd] {
  const { port1, port2 } = new MessageChannel();
  const [first, second] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)));
  return [
    { port: port1, own: first, other: second },
    { port: port2, own: second, other: first },
  ];
}

export function send({ port, other }: LineEnd, message: ToCoordinator | Outcome): void {
  port.postMessage(message);
  Atomics.add(other, 0, 1);
  Atomics.notify(other, 0);
}

/** Blocks the thread until a message has come. Undefined if none does in time. */
export function receive<Message>({ port, own }: LineEnd, milliseconds = Infinity): Message | undefined {
  for (;;) {
    const count = Atomics.load(own, 0);
    const entry = receiveMessageOnPort(port);
    if (entry) return entry.message;
    if (Atomics.wait(own, 0, count, milliseconds) === 'timed-out') return undefined;
  }
}

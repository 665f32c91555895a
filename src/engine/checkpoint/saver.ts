/**
 * Takes checkpoints. A periodic one stops nothing: an epoch border just ahead is named, each island is copied as it
 * reaches that border, and the schedule is taken when that epoch is completed.
 */
import { type Pages, readPages } from '../../../native-layout/pages.js';
import { blanksOf } from '../../../native-layout/workspace.js';
import { methodNamed } from '../../methods/index.js';
import { causeOf } from '../../model/errors.js';
import type { Layout } from '../../model/plan.js';
import type { Epochs, Schedule } from '../schedule.js';
import { isFailedAllocation, type Shortage } from '../shortage.js';
import type { State } from '../state.js';
import type { Statistics } from '../statistics.js';
import { type Checkpoint, withoutIslands, writeCheckpoint } from './file.js';
import { ENGINE_VERSION, type SavedIsland, type Lasting } from './tiers.js';

const USUAL_SECONDS = 60;
/** By default the time between checkpoints grows with them, so that no more than this share of it goes to writing. */
const MOST_WRITING_SHARE = 0.1;

interface Copy extends Pick<SavedIsland, 'life' | 'seeds'> {
  elites: string[];
  pages?: Pages;
}

interface Border {
  /** The number of epochs before the border. */
  epochs: number;
  copies: Map<number, Promise<Copy>>;
  hasRoom: boolean;
}

export interface Saving {
  path: string;
  /** Between two periodic checkpoints. */
  seconds?: number;
  state: State;
  schedule: Schedule;
  shortage: Shortage;
  running: ReadonlySet<number>;
  statistics: Statistics;
  layouts(): Layout[];
  warn(text: string): void;
}

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

export class Saver {
  /** What the last periodic checkpoint took to write. */
  writeMilliseconds = 0;
  /** Whether the last write failed. */
  isFailing = false;
  private border?: Border;
  private writing?: Promise<void>;
  /** The last checkpoint does not wait for a periodic one that it would replace. */
  private superseded = new AbortController();
  private hasLeftOutPages = false;
  private begunAt = performance.now();

  constructor(private readonly saving: Saving) {}

  beginIfDue(now: number): void {
    const { seconds = Math.max(USUAL_SECONDS, this.writeMilliseconds / 1000 / MOST_WRITING_SHARE) } = this.saving;
    if (now - this.begunAt < 1000 * seconds) return;
    this.begunAt = now;
    this.begin();
  }

  /** Begins a periodic checkpoint, unless the last is still under way. */
  begin(): void {
    if (this.border || this.writing) return;
    const { schedule, shortage } = this.saving;
    const epochs = schedule.epochs.next.reduce((a, b) => Math.max(a, b), 0) + 1;
    this.border = { epochs, copies: new Map(), hasRoom: shortage.allowsCopy() };
  }

  atBorder(island: number): Promise<void> | undefined {
    const { border } = this;
    const { schedule, statistics } = this.saving;
    if (schedule.epochs.next[island] !== border?.epochs || border.copies.has(island)) return undefined;
    const start = performance.now();
    const copy = this.copyOf(island, border);
    border.copies.set(island, copy);
    return copy.then(() => void (statistics.pauseSeconds += (performance.now() - start) / 1000));
  }

  afterEpoch(): void {
    const { border } = this;
    const { epochs } = this.saving.schedule;
    if (epochs.completed !== border?.epochs) return;
    this.border = undefined;
    const copies = epochs.next.map((_, island) => border.copies.get(island) ?? this.copyOf(island, border));
    // As if no island had gone beyond the border.
    const closed = { ...epochs, open: [], next: [] };
    const start = performance.now();
    this.writing = this.write(closed, copies, this.isFailing).finally(() => {
      this.writing = undefined;
      this.writeMilliseconds = performance.now() - start;
    });
  }

  /** While no island runs: before the first epoch, or after the last. */
  async saveNow(): Promise<void> {
    this.border = undefined;
    this.superseded.abort();
    await this.writing;
    this.superseded = new AbortController();
    const { epochs } = this.saving.schedule;
    const copies = epochs.next.map((_, island) => this.copyOf(island));
    await this.write(epochs, copies, false);
  }

  /** At a `border` the island will go on, so its pages are copied. */
  private async copyOf(island: number, border?: Border): Promise<Copy> {
    const { lives, seeds, migration } = this.saving.state;
    const state = { life: lives[island], seeds: seeds[island] };
    if (this.saving.running.has(island)) return { ...state, elites: [] };
    const { elites, log } = migration.stateOf(island);
    const kept =
      log.life === state.life && state.seeds.length === 0 ? elites.bestFirst().map(({ bytes }) => bytes) : state.seeds;
    const encoded = kept.map(base64);
    return {
      ...state,
      elites: encoded,
      pages: log.life === 0 ? { offsets: [], contents: [] } : await this.pagesOf(island, border),
    };
  }

  /** Undefined if there is no memory for a copy. The island would then start again from its elites. */
  private async pagesOf(island: number, border?: Border): Promise<Pages | undefined> {
    const { state, shortage } = this.saving;
    if (border && (shortage.isOn || !border.hasRoom)) return undefined;
    const spec = state.setup.islands[island];
    const arena = state.arenas.at(spec.arena);
    const blanks = blanksOf(arena, spec.workspaces, spec.start);
    try {
      return await readPages(arena.bytesOf(spec), border !== undefined, blanks, this.superseded.signal);
    } catch (error) {
      if (!isFailedAllocation(error)) throw error;
      shortage.noteFailure();
      return undefined;
    }
  }

  private lastingTier(epochs: number, copies: Copy[]): Lasting {
    const { job, compiled, carried, setup, incumbent } = this.saving.state;
    return {
      job,
      carried,
      settings: setup.settings,
      epochs,
      plan: { version: 1, layouts: this.saving.layouts(), stats: this.saving.statistics.history() },
      parts: compiled.parts.map(({ material, frame, amountStep, roughBound }, part) => {
        const { bound, infeasible } = incumbent.parts[part];
        return { material, frame, proof: roughBound === undefined ? { bound, amountStep, infeasible } : undefined };
      }),
      islands: setup.islands.map(({ part, method, rank }, i) => ({ part, method, rank, elites: copies[i].elites })),
    };
  }

  private checkpointOf(epochs: Epochs, copies: Copy[]): Checkpoint {
    const specs = this.saving.state.setup.islands;
    const islands = copies.map(({ life, seeds, pages }, island): SavedIsland => {
      const { stateVersion } = methodNamed(specs[island].method);
      const bytes = pages?.contents.reduce((sum, page) => sum + page.length, 0) ?? 0;
      return { stateVersion, life, seeds, offsets: pages?.offsets, bytes };
    });
    return {
      lasting: this.lastingTier(epochs.completed, copies),
      exact: { engineVersion: ENGINE_VERSION, specs, epochs, islands },
      pages: copies.flatMap(({ pages }) => pages?.contents ?? []),
    };
  }

  /** A checkpoint that cannot be written never ends a search. */
  private async write(epochs: Epochs, copies: Promise<Copy>[], isQuiet: boolean): Promise<void> {
    const { path, warn } = this.saving;
    const { signal } = this.superseded;
    try {
      await this.writeWhatFits(this.checkpointOf(epochs, await Promise.all(copies)), signal);
      this.isFailing = false;
    } catch (error) {
      if (signal.aborted) return;
      if (!isQuiet) warn(`${path}: the checkpoint was not written: ${causeOf(error)}`);
      this.isFailing = true;
    }
  }

  /** A disk with no room for the islands' pages may still take the best plans. */
  private async writeWhatFits(checkpoint: Checkpoint, signal: AbortSignal): Promise<void> {
    const { path, warn } = this.saving;
    try {
      await writeCheckpoint(path, checkpoint, signal);
    } catch (error) {
      await writeCheckpoint(path, withoutIslands(checkpoint.lasting), signal);
      if (!this.hasLeftOutPages) warn(`${path}: the checkpoint holds only the best plans: ${causeOf(error)}`);
      this.hasLeftOutPages = true;
    }
  }
}

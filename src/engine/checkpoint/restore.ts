/** Puts a checkpoint back into a new search. */
import { isDeepStrictEqual } from 'node:util';
import { Tape, writePages } from '../../../native-layout/pages.js';
import { methodNamed, METHODS } from '../../methods/index.js';
import { migrantFault } from '../../model/compile/check.js';
import { toLayouts } from '../../model/compile/frame.js';
import { InputError } from '../../model/errors.js';
import { viewMigrant } from '../../model/migrant.js';
import { measure } from '../../model/score.js';
import type { SearchSettings } from '../../model/stats.js';
import { cuttingFaults } from '../../model/verify/index.js';
import { migrantOf } from '../layouts.js';
import { ANY_MACHINE } from '../machine.js';
import { isSameIsland } from '../memory.js';
import type { Epochs } from '../schedule.js';
import { defaultMemory } from '../settings.js';
import { reseed, type State } from '../state.js';
import type { Checkpoint } from './file.js';
import type { Exact, Lasting } from './tiers.js';

/** Settings that cannot change without a new course. Islands and memory may grow. */
const COURSE = ['seed', 'method', 'set', 'topology', 'migrationInterval', 'elites'] as const;

/**
 * The stored settings under the given ones. A method or setting that this release lacks is left out. So are the sizes
 * of a search that was laid out for fewer threads or more memory than the machine has, which then get their defaults.
 * More threads never bring less memory.
 */
export function settingsToResume(
  { settings }: Lasting,
  given: Partial<SearchSettings>,
  machine = ANY_MACHINE,
): Partial<SearchSettings> {
  const method = settings.method.filter((name) => METHODS.some((each) => each.name === name));
  const known = METHODS.flatMap(({ name, settings: own = {} }) => Object.keys(own).map((key) => `${name}.${key}=`));
  const set = settings.set.filter((entry) => known.some((start) => entry.startsWith(start)));
  const islands = Math.max(settings.islands, given.method?.length ?? 0);
  const cores = given.cores ?? (machine === ANY_MACHINE ? 0 : machine.threads);
  const hasGrown = cores > settings.cores;
  const isOutgrown = hasGrown && settings.memory < defaultMemory(machine, cores, islands, Infinity);
  const memory = isOutgrown || settings.memory > machine.mebibytes ? undefined : settings.memory;
  const sizes = hasGrown ? { cores: undefined, islands: undefined } : { islands };
  return { ...settings, method, set, ...sizes, memory, ...given };
}

function fitsExactly(state: State, lasting: Lasting, exact: Exact): boolean {
  const { setup, compiled, incumbent } = state;
  const latest = exact.epochs.snapshots.at(-1)?.standings ?? [];
  return (
    COURSE.every((key) => isDeepStrictEqual(setup.settings[key], lasting.settings[key])) &&
    exact.specs.every((spec, island) => isSameIsland(spec, setup.islands[island])) &&
    JSON.stringify(compiled.parts.map(({ frame }) => frame)) ===
      JSON.stringify(lasting.parts.map(({ frame }) => frame)) &&
    latest.every(
      ({ best: { find } }, part) =>
        !find || isDeepStrictEqual(incumbent.examine(part, find.bytes, '')?.score, find.score),
    )
  );
}

/** Returns the islands that go on exactly where they were. */
function restoreIslands(state: State, exact: Exact, pages: Iterable<Uint8Array>): Set<number> {
  const { arenas, setup, lives, seeds } = state;
  const restored = new Set<number>();
  const tape = new Tape(pages);
  exact.islands.forEach((saved, island) => {
    const [spec, earlier] = [setup.islands[island], exact.specs[island]];
    const unmoved = spec.arena === earlier.arena && spec.start === earlier.start && spec.end === earlier.end;
    if (!saved.offsets || !unmoved || saved.stateVersion !== methodNamed(spec.method).stateVersion) {
      // A new life, so that the island does not draw the same random numbers again.
      lives[island] = saved.life + 1;
      for (const { retired } of exact.epochs.snapshots) retired[island] = false;
      return tape.skip(saved.bytes);
    }
    writePages(arenas.bytesOf(spec), saved.offsets, tape);
    [lives[island], seeds[island]] = [saved.life, saved.seeds];
    restored.add(island);
  });
  return restored;
}

function elitesOf({ job, compiled, setup }: State, lasting: Lasting, island: number): Uint8Array[] {
  const { part: index, method, rank } = setup.islands[island];
  const part = compiled.parts[index];
  const earlier = lasting.islands.find((each) => {
    return each.method === method && each.rank === rank && lasting.parts[each.part]?.material === part.material;
  });
  return (earlier?.elites ?? []).flatMap((text) => {
    try {
      const { frame } = lasting.parts[earlier?.part ?? 0];
      const stored = viewMigrant(Buffer.from(text, 'base64'));
      const migrant = !migrantFault(job, frame, stored) && migrantOf(job, part, toLayouts(job, frame, stored));
      return migrant && measure(part.problem, migrant).shortfall === 0 ? [migrant.bytes] : [];
    } catch {
      // An elite that cannot be read is only a lost head start.
      return [];
    }
  });
}

export function restoreProofs({ compiled, incumbent }: Pick<State, 'compiled' | 'incumbent'>, lasting: Lasting): void {
  compiled.parts.forEach(({ material, amountStep, roughBound }, part) => {
    const proof = lasting.parts.find((each) => each.material === material)?.proof;
    if (roughBound !== undefined || proof?.amountStep !== amountStep) return;
    incumbent.admit(part, { bound: proof.bound });
    if (proof.infeasible) incumbent.admit(part, { bound: -Infinity });
  });
}

export function checkStoredPlan(name: string, { job, plan }: Lasting): void {
  const [fault] = cuttingFaults(job, plan);
  if (fault) throw new InputError(`${name}: the checkpoint is damaged: its plan is not valid: ${fault}`);
}

/** Returns the schedule, if the search goes on exactly where it was. */
export function restore(
  state: State,
  name: string,
  checkpoint: Checkpoint,
  warn: (text: string) => void,
): Epochs | undefined {
  const { lasting, pages } = checkpoint;
  const { setup, incumbent, seeds } = state;
  checkStoredPlan(name, lasting);

  const exact = checkpoint.exact && fitsExactly(state, lasting, checkpoint.exact) ? checkpoint.exact : undefined;
  const restored = exact ? restoreIslands(state, exact, pages) : new Set<number>();
  if (!exact) state.lives.fill(lasting.epochs + 1);
  exact?.epochs.snapshots.at(-1)?.standings.forEach(({ best: { find } }, part) => incumbent.admit(part, { find }));
  for (const island of setup.islands.keys()) {
    if (!restored.has(island)) seeds[island] = elitesOf(state, lasting, island);
  }
  restoreProofs(state, lasting);
  incumbent.admitLayouts(lasting.plan.layouts, 'checkpoint');
  for (const island of setup.islands.keys())
    if (!restored.has(island) && seeds[island].length === 0) reseed(state, island);
  // The file's bytes are not needed again.
  checkpoint.pages = [];
  if (restored.size < lasting.islands.length) {
    warn(
      `${name}: some islands start again from their best plans, since the settings or their methods have changed, or their state was not saved`,
    );
  }
  return exact?.epochs;
}

/** The defaults of the settings that shape a search. */
import { InputError } from '../model/errors.js';
import type { SearchSettings } from '../model/stats.js';
import { type AddressSpace, ARENA_MEMORY, memoryWithin, requireSpace, thisAddressSpace } from './address-space.js';
import type { Machine } from './machine.js';
import { defaultIslands, type Member } from './portfolio.js';

const DEFAULTS = { seed: '1', method: [], set: [], topology: 'ring', migrationInterval: 4, elites: 2 } as const;

/** MiB: the least that a search gets by default, if the machine has them, and for each core and island. */
const USUAL_MEMORY = 1024;
const MEMORY_PER_CORE = 256;
const MEMORY_PER_ISLAND = 16;
/** Of the machine's memory: what a search on all its cores gets by default, and at most. Checkpoints copy it. */
const SHARE_OF_MACHINE = { usual: 0.25, most: 0.5 };

/** Pages cost nothing until a beam has grown into them, so the default is generous. */
export function defaultMemory(machine: Machine, cores: number, islands: number, most: number): number {
  const wanted = Math.max(USUAL_MEMORY, MEMORY_PER_CORE * cores, MEMORY_PER_ISLAND * islands);
  // A machine without end stands in where the settings may not depend on the real one.
  if (machine.mebibytes === Infinity) return Math.min(wanted, ARENA_MEMORY);
  const fair = SHARE_OF_MACHINE.usual * machine.mebibytes * Math.min(1, cores / (machine.cores ?? cores));
  return Math.floor(Math.min(Math.max(wanted, fair), SHARE_OF_MACHINE.most * machine.mebibytes, most));
}

export function resolveSettings(
  given: Partial<SearchSettings>,
  portfolio: Member[][],
  machine: Machine,
  threads = machine.threads,
  space: AddressSpace = thisAddressSpace(),
): SearchSettings {
  const { seed, method, set, topology, migrationInterval, elites } = { ...DEFAULTS, ...given };
  const cores = given.cores ?? machine.threads;
  const islands = given.islands ?? Math.max(1, ...portfolio.map((each) => defaultIslands(each, cores)));
  if (method.length > 0 && portfolio.some(({ length }) => length > islands)) {
    throw new InputError(`--islands ${islands} is too few for ${method.length} methods`);
  }
  const memory =
    given.memory ?? defaultMemory(machine, cores, islands * portfolio.length, memoryWithin(space, threads));
  requireSpace(space, threads, memory);
  return { seed, cores, islands, method: [...method], set: [...set], topology, migrationInterval, elites, memory };
}

/** Gives each island its share of the memory and its region of the arena. */
import { ArenaFullError, createMemory, regionStart } from '../../native-layout/arena.js';
import type { Arenas, Place } from '../../native-layout/arenas.js';
import { wipe } from '../../native-layout/pages.js';
import type { Part } from '../model/compile/index.js';
import { InputError } from '../model/errors.js';
import { mostMigrantBytes } from '../model/migrant.js';
import type { SearchSettings } from '../model/stats.js';
import { ARENA_MEMORY, SPARE_ARENA } from './address-space.js';
import { fairScale } from './fair-share.js';
import { migrantsHeld } from './island/state.js';
import { Host } from './island/host.js';
import { MEBIBYTE } from './machine.js';
import { areMany, type Member, lineUp } from './portfolio.js';
import type { IslandSpec } from './protocol.js';

/** Shares of the memory: for all methods, of which the hungry ones get what the others leave; for those; for migrants. */
const METHODS_SHARE = 0.8;
const PLAIN_SHARE = 0.4;
const MIGRANT_SHARE = 0.1;
const LARGEST_PLAIN_ALLOWANCE = 64 * MEBIBYTE;
/** An island lies within one arena, with room for what a method takes beyond its allowance. */
const LARGEST_ALLOWANCE = 0.85 * ARENA_MEMORY * MEBIBYTE;
const FEWEST_LANES = 2;
/** With many materials: so many islands besides the first of each, since each takes time to set up. */
const MOST_FURTHER_ISLANDS = 600;
/** Each further so many islands a material, as a larger machine has, allow as many again. */
const USUAL_ISLANDS = 12;
/** Each growth of the memory costs a pass of the garbage collector, so it grows by a share of its size. */
const GROWTH = 2;

type Request = Omit<IslandSpec, keyof Place | 'adopts' | 'workspaces'>;

/** Every part's first island comes before any second one, so that a whole plan is there early. */
function requestsOf(parts: Part[], portfolio: Member[][], settings: SearchSettings): Request[] {
  const members = portfolio
    .map((each) => lineUp(each, settings.islands))
    .flatMap((line, part) =>
      line.map((member, place) => {
        const rank = line.slice(0, place).filter((other) => other === member).length;
        return { ...member, part, place, rank, siblings: line.filter((other) => other === member).length };
      }),
    )
    .sort((a, b) => a.place - b.place);
  const memory = settings.memory * MEBIBYTE;
  const hungry = members.filter(({ method }) => method.hungry);
  const others = members.filter(({ method }) => !method.hungry);
  // By method, so that the further islands of one take nothing from another.
  const perMethod = (PLAIN_SHARE * memory) / others.filter(({ rank }) => rank === 0).length;
  const plainOf = (siblings: number): number => Math.min(LARGEST_PLAIN_ALLOWANCE, perMethod / siblings);
  const plain = others.reduce((sum, { siblings }) => sum + plainOf(siblings), 0);
  const claims = hungry.map(({ share }) => ({ weight: share, most: LARGEST_ALLOWANCE }));
  const perShare = fairScale(claims, METHODS_SHARE * memory - plain);
  const needs = members.map(({ part }) => mostMigrantBytes(parts[part].problem));
  const capacity = fairScale(
    needs.map((most) => ({ weight: 1, most })),
    (MIGRANT_SHARE * memory) / migrantsHeld(settings),
  );
  return members.map(({ method, share, lanes, part, rank, siblings }, island) => ({
    part,
    method: method.name,
    rank,
    share,
    lanes,
    randomised: method.randomised,
    allowance: Math.floor(method.hungry ? Math.min(LARGEST_ALLOWANCE, perShare * share) : plainOf(siblings)),
    capacity: Math.floor(Math.min(capacity, needs[island])),
  }));
}

export const isSameIsland = (a: Request, b?: Request): boolean =>
  a.part === b?.part && a.method === b.method && a.rank === b.rank && a.lanes === b.lanes;

export interface Placing {
  parts: Part[];
  portfolio: Member[][];
  settings: SearchSettings;
  /** It has no memories yet, and gets as many as the islands need. */
  arenas: Arenas;
  /** The islands of a checkpoint with the same memory, which keep their sizes. */
  earlier?: IslandSpec[];
  warn(text: string): void;
}

/** Lets the method carve its state in the room. Undefined if that is too small; nothing is then left of it. */
function placeIn({ arenas, parts, settings }: Placing, request: Request, room: Place): IslandSpec | undefined {
  const arena = arenas.at(room.arena);
  const start = regionStart(room.start);
  const host = (): Host => new Host(arena, parts[request.part].problem, request, settings);
  try {
    const { end, views } = arena.measure(start, host, room.end);
    const adopts = views.search.adopt !== undefined;
    return { ...request, arena: room.arena, start, end, adopts, workspaces: arena.workspaces };
  } catch (error) {
    if (!(error instanceof ArenaFullError)) throw error;
  }
  const end = Math.min(room.end, arena.memory.buffer.byteLength);
  if (end > start) wipe(arena.bytesOf({ start, end }));
  return undefined;
}

/**
 * Each lane carves scratch beyond the allowance. Lanes are halved, down to two, until the island fits the room and takes
 * no more than the `spare` bytes.
 */
function placeWithLanes(placing: Placing, request: Request, room: Place, spare: number): IslandSpec | undefined {
  const modest = { ...room, end: Math.min(room.end, room.start + spare) };
  let { lanes } = request;
  for (; lanes > FEWEST_LANES; lanes = Math.max(FEWEST_LANES, lanes >> 1)) {
    const spec = placeIn(placing, { ...request, lanes }, modest);
    if (spec) return spec;
  }
  return placeIn(placing, { ...request, lanes }, room);
}

/** The memory that is left if each of the later methods is to have the allowance of its first island. */
function spareBytes({ settings }: Placing, islands: IslandSpec[], later: Request[]): number {
  const taken = islands.reduce((sum, { start, end }) => sum + end - start, 0);
  const promised = later.reduce((sum, { rank, allowance }) => sum + (rank === 0 ? allowance : 0), 0);
  return Math.max(0, settings.memory * MEBIBYTE - taken - promised);
}

/** What is free after the last island: in its arena, or in a new one if the request may not fit there. */
function roomFor({ arenas, settings }: Placing, islands: IslandSpec[], { allowance }: Request): Place {
  const { memories } = arenas;
  const ends = memories.map((_, arena) => islands.findLast((island) => island.arena === arena)?.end ?? 1);
  const left = settings.memory * MEBIBYTE - ends.reduce((sum, end) => sum + end, 0);
  const [start = 1, most] = [ends.at(-1), ARENA_MEMORY * MEBIBYTE];
  const isCrowded = start + left > most && start + allowance > LARGEST_ALLOWANCE && start > 1;
  if (memories.length > 0 && !isCrowded)
    return { arena: memories.length - 1, start, end: Math.min(most, start + left) };
  const end = Math.min(most, left);
  return { arena: memories.push(createMemory(end + SPARE_ARENA * MEBIBYTE)) - 1, start: 1, end };
}

/**
 * The default portfolio of many materials is thinned without a warning: a method that takes more than an even share of
 * what is left would keep the later materials from having any.
 */
export function placeIslands(placing: Placing): IslandSpec[] {
  const { parts, portfolio, settings, arenas, earlier = [], warn } = placing;
  const thins = areMany(parts) && settings.method.length === 0;
  const requests = requestsOf(parts, portfolio, settings);
  const most = thins ? parts.length + MOST_FURTHER_ISLANDS * Math.ceil(settings.islands / USUAL_ISLANDS) : Infinity;
  const islands: IslandSpec[] = [];
  const placed = new Set<number>();
  const unplaced = new Set<string>();
  for (const [index, request] of requests.entries()) {
    const isSpare = placed.has(request.part);
    if (islands.length >= most || (isSpare && unplaced.has(request.method) && (thins || request.rank > 0))) continue;
    const { allowance, capacity } = isSameIsland(request, earlier[islands.length]) ? earlier[islands.length] : request;
    const sized = { ...request, allowance, capacity };
    const { arena, start, end } = roomFor(placing, islands, sized);
    const sharers = thins && isSpare ? Math.min(requests.length - index, most - islands.length) : 1;
    if (thins && GROWTH * start > arenas.memories[arena].buffer.byteLength) {
      arenas.at(arena).growTo(Math.min(end, GROWTH * GROWTH * start));
    }
    const room = { arena, start, end: start + (end - start) / sharers };
    const spec =
      sized.lanes > FEWEST_LANES
        ? placeWithLanes(placing, sized, room, spareBytes(placing, islands, requests.slice(index + 1)))
        : placeIn(placing, sized, room);
    if (spec) {
      islands.push(spec);
      placed.add(spec.part);
    } else unplaced.add(request.method);
  }
  const lack = `${settings.memory} MiB of memory cannot hold every island of ${[...unplaced].join(', ')}`;
  if (portfolio.some((each, part) => each.length > 0 && !placed.has(part)))
    throw new InputError(`${lack}; raise --memory`);
  if (unplaced.size > 0 && !thins) warn(`${lack}, so some are left out`);
  return islands;
}

/**
 * The blocks that strips are made of: all shapes, and a few generations of pairs that waste the least. A generation
 * has a fixed size, so the fewer pieces are left, the more ways to join them it holds.
 */
import { PADDING } from '../../../../native-layout/assembly/boxes';
import { carveColumn, carveRecord, Column } from '../../../../native-layout/assembly/carve';
import { countAbove, selectByKey, sortByKey } from '../../../../native-layout/assembly/order';
import { Random } from '../../../../native-layout/assembly/random';
import { Blocks, carveBlocks, depthOfPair, MOST_MEMBERS } from './blocks';

const GENERATIONS: i32 = 3;
/** Pairs looked at for each that a generation keeps. */
const PAIRS_PER_PLACE: i32 = 4;
/** Neighbours looked at for each pair that is wanted of a block. */
const NEIGHBOURS_PER_PAIR: i32 = 4;
const LEAST_FILL: f64 = 0.9;
/** Only enough to break ties. */
const FILL_NOISE: f64 = 1e-5;
const SORT_TICKS: i32 = 130;
const NEIGHBOUR_TICKS: i32 = 30;
const PAIR_TICKS: i32 = 50;

/** A generation is made in parts, since other lanes would wait for the whole of it. */
const enum Part {
  RankX,
  RankY,
  PairX,
  PairY,
  Keep,
}

/** Blocks by falling size on one axis. */
@unmanaged
export class Ranks {
  blocks: Column<i32>;
  sizes: Column<f64>;
  /** By rank, since a strip reads them in a row: the size on the other axis, the worth by that, and the depth. */
  lengths: Column<i32>;
  densities: Column<f64>;
  depths: Column<i32>;
  count: i32;

  /** The first rank whose block is no larger. */
  @inline
  firstWithin(size: i32): i32 {
    return countAbove(this.sizes, this.count, <f64>size);
  }
}

@unmanaged
export class Catalogue {
  blocks: Blocks;
  random: Random;
  /** The first blocks are lone pieces. */
  shapes: i32;
  alongX: Ranks;
  alongY: Ranks;
  ticks: i32;

  /** As given to `begin`. */
  generationSize: i32;
  depth: i32;
  length: i32;
  width: i32;
  generationsLeft: i32;
  part: Part;
  /** The first block of the last generation. */
  newest: i32;

  /** Scratch. A pair is twice its first block plus its axis, and its second block. */
  keys: Column<f64>;
  order: Column<i32>;
  firsts: Column<i32>;
  seconds: Column<i32>;
  pairs: i32;
  mostPairs: i32;
  /** The hashes of the blocks, each in the place that it picks. A few twins slip through. */
  seen: Column<u32>;
  seenPlaces: i32;

  @inline
  ranks(axis: i32): Ranks {
    return axis ? this.alongY : this.alongX;
  }

  /** Begins to join the shapes that `blocks` holds into blocks of up to `depth` stages that fit `length` by `width`. */
  begin(generationSize: i32, depth: i32, length: i32, width: i32): void {
    this.shapes = this.blocks.count;
    this.generationSize = generationSize;
    this.depth = depth;
    this.length = length;
    this.width = width;
    this.generationsLeft = depth > 0 ? GENERATIONS : 0;
    this.part = Part.RankX;
    this.newest = 0;
    this.seenPlaces = 2 * GENERATIONS * generationSize;
    this.seen.fill(0, this.seenPlaces);
  }

  /**
   * Does the next part of a generation. Returns false when there is none to add. An axis then ranks the blocks that can
   * lie across a strip of that axis: shapes, and pairs along it.
   */
  grow(): bool {
    const count = this.blocks.count;
    const isGrowing = this.generationsLeft > 0 && this.newest < count;
    const part = this.part++;
    if (part <= Part.RankY) {
      this.rank(part - Part.RankX, isGrowing);
      this.pairs = 0;
      return isGrowing || part == Part.RankX;
    }
    if (part <= Part.PairY) {
      this.pairUp(part - Part.PairX, 1 + (PAIRS_PER_PLACE * this.generationSize) / (2 * count));
      return true;
    }
    this.keepFullest(min(this.pairs, this.generationSize));
    this.newest = count;
    this.generationsLeft--;
    this.part = Part.RankX;
    return true;
  }

  private rank(axis: i32, all: bool): void {
    const blocks = this.blocks;
    const ranks = this.ranks(axis);
    ranks.count = 0;
    for (let index = 0; index < blocks.count; index++) {
      if (!all && blocks.at(index).axis == (axis ^ 1)) continue;
      this.keys[index] = <f64>blocks.at(index).size(axis) + this.random.fraction();
      ranks.blocks[ranks.count++] = index;
    }
    sortByKey(ranks.blocks, this.keys, ranks.count);
    for (let rank = 0; rank < ranks.count; rank++) {
      const block = blocks.at(ranks.blocks[rank]);
      ranks.sizes[rank] = <f64>block.size(axis);
      ranks.lengths[rank] = block.size(axis ^ 1);
      ranks.densities[rank] = block.worth / <f64>block.size(axis ^ 1);
      ranks.depths[rank] = block.depth;
    }
    this.ticks += SORT_TICKS * ranks.count;
  }

  /** Pairs each block with the next narrower ones. Two blocks before `newest` have met already. */
  private pairUp(axis: i32, pairsPerBlock: i32): void {
    const longest = axis ? this.width : this.length;
    const blocks = this.blocks;
    const ranks = this.ranks(axis ^ 1);
    for (let rank = 0; rank < ranks.count; rank++) {
      const first = ranks.blocks[rank];
      if (!blocks.take(first)) continue;
      const one = blocks.at(first);
      const end = min(ranks.count, rank + NEIGHBOURS_PER_PAIR * pairsPerBlock);
      let next = rank;
      for (let wanted = min(pairsPerBlock, this.mostPairs - this.pairs); wanted > 0 && next < end; next++) {
        const second = ranks.blocks[next];
        const other = blocks.at(second);
        const size = one.size(axis) + other.size(axis);
        if (max(first, second) < this.newest || size > longest || one.members + other.members > MOST_MEMBERS) continue;
        if (depthOfPair(one, other, axis) > this.depth || !blocks.isAlive(second)) continue;
        wanted--;
        const fill = (one.filled + other.filled) / (<f64>size * <f64>one.size(axis ^ 1));
        if (fill < LEAST_FILL) continue;
        const pair = this.pairs++;
        this.keys[pair] = fill + FILL_NOISE * this.random.fraction();
        this.order[pair] = pair;
        this.firsts[pair] = 2 * first + axis;
        this.seconds[pair] = second;
      }
      blocks.giveBack(first);
      this.ticks += NEIGHBOUR_TICKS * (1 + next - rank);
    }
  }

  private keepFullest(count: i32): void {
    selectByKey(this.order, this.keys, this.pairs, count);
    for (let i = 0; i < count; i++) {
      const pair = this.order[i];
      const block = this.blocks.addPair(this.firsts[pair] >> 1, this.seconds[pair], this.firsts[pair] & 1);
      const hash = <u32>(block.hash + block.length * 0x27d4eb2f + block.width * 0x165667b1) * 0x9e3779b1;
      const place = <i32>((<u64>hash * <u64>this.seenPlaces) >>> 32);
      if (this.seen[place] == hash) this.blocks.count--;
      this.seen[place] = hash;
    }
    this.ticks += NEIGHBOUR_TICKS * this.pairs + PAIR_TICKS * count;
  }
}

function carveRanks(capacity: i32): Ranks {
  const ranks = carveRecord<Ranks>();
  ranks.blocks = carveColumn<i32>(capacity);
  ranks.sizes = carveColumn<f64>(capacity);
  ranks.lengths = carveColumn<i32>(capacity + PADDING);
  ranks.densities = carveColumn<f64>(capacity);
  ranks.depths = carveColumn<i32>(capacity + PADDING);
  return ranks;
}

export function carveCatalogue(random: Random, pieceCount: i32, mostShapes: i32, largestGeneration: i32): Catalogue {
  const capacity = mostShapes + GENERATIONS * largestGeneration;
  const catalogue = carveRecord<Catalogue>();
  catalogue.random = random;
  catalogue.blocks = carveBlocks(capacity, pieceCount);
  catalogue.alongX = carveRanks(capacity);
  catalogue.alongY = carveRanks(capacity);
  const mostPairs = 2 * capacity + PAIRS_PER_PLACE * largestGeneration;
  catalogue.mostPairs = mostPairs;
  catalogue.keys = carveColumn<f64>(mostPairs);
  catalogue.order = carveColumn<i32>(mostPairs);
  catalogue.firsts = carveColumn<i32>(mostPairs);
  catalogue.seconds = carveColumn<i32>(mostPairs);
  catalogue.seen = carveColumn<u32>(2 * GENERATIONS * largestGeneration);
  return catalogue;
}

/** Fills one strip: a knapsack over the blocks that are nearly as thick as the strip, by branch and bound. */
import { carveColumn, carveRecord, Column } from '../../../../native-layout/assembly/carve';
import { allFitting, ROWS_PER_WORD } from '../../../../native-layout/assembly/scans';
import { Blocks } from './blocks';
import { Catalogue } from './catalogue';

export const MOST_CANDIDATES: i32 = 32;
/** It bounds the recursion. */
const MOST_IN_STRIP: i32 = 512;
/** Blocks that are sized up, and ranks that are passed at most, for each candidate. */
const LOOKS_PER_CANDIDATE: i32 = 2;
const RANKS_PER_CANDIDATE: i32 = 16;
/** Taking a block costs as much as looking at so many. */
const NODES_PER_TAKE: i32 = 3;
const CALL_TICKS: i32 = 150;
const RANK_TICKS: i32 = 12;
const LOOK_TICKS: i32 = 45;
const NODE_TICKS: i32 = 8;

@unmanaged
export class Strip {
  /** The best filling: its worth, and its `count` blocks. */
  worth: f64;
  chosen: Column<i32>;
  count: i32;
  /** The effort: how many blocks it chooses from, and how often it may look at one. */
  breadth: i32;
  mostNodes: i32;

  catalogue: Catalogue;
  blocks: Blocks;
  /** The candidates, by falling worth per length. */
  indexes: Column<i32>;
  lengths: Column<i32>;
  densities: Column<f64>;
  candidates: i32;
  shortest: i32;
  /** Scratch. */
  fitting: Column<i32>;
  path: Column<i32>;
  nodes: i32;

  /** Returns whether blocks of up to `depth` stages are worth more than `floor` in it. It takes no copies. */
  fill(axis: i32, thickness: i32, room: i32, depth: i32, floor: f64): bool {
    this.gather(axis, thickness, room, depth);
    this.worth = floor;
    this.count = -1;
    this.nodes = 0;
    this.branch(0, room, 0, 0);
    this.catalogue.ticks += CALL_TICKS + NODE_TICKS * this.nodes;
    return this.count >= 0;
  }

  private gather(axis: i32, thickness: i32, room: i32, depth: i32): void {
    const blocks = this.blocks;
    const ranks = this.catalogue.ranks(axis);
    const densities = this.densities;
    const indexes = this.indexes;
    const breadth = this.breadth;
    const fitting = this.fitting;
    const mostLooks = LOOKS_PER_CANDIDATE * breadth;
    const first = ranks.firstWithin(thickness);
    const end = min(ranks.count, first + RANKS_PER_CANDIDATE * breadth);
    let count = 0;
    let looks = 0;
    let rank = first;
    for (let from = first; from < end && looks < mostLooks; from += ROWS_PER_WORD) {
      const rows = min(ROWS_PER_WORD, end - from);
      const listed = allFitting(ranks.lengths.from(from), ranks.depths.from(from), rows, room, depth, fitting);
      for (let i = 0; i < listed && fitting[i] < rows && looks < mostLooks; i++) {
        rank = from + fitting[i];
        const density = ranks.densities[rank];
        const isPoor = count == breadth && density <= densities[count - 1];
        if (!isPoor && !blocks.isAlive(ranks.blocks[rank])) continue;
        looks++;
        if (isPoor) continue;
        let place = count < breadth ? count++ : count - 1;
        for (; place > 0 && densities[place - 1] < density; place--) {
          densities[place] = densities[place - 1];
          indexes[place] = indexes[place - 1];
        }
        densities[place] = density;
        indexes[place] = rank;
      }
    }
    rank = looks < mostLooks ? end : rank + 1;
    this.shortest = room + 1;
    for (let i = 0; i < count; i++) {
      this.lengths[i] = ranks.lengths[indexes[i]];
      this.shortest = min(this.shortest, this.lengths[i]);
      indexes[i] = ranks.blocks[indexes[i]];
    }
    this.candidates = count;
    this.catalogue.ticks += RANK_TICKS * (rank - first) + LOOK_TICKS * looks;
  }

  /** The nodes run out only on the way back, so the first descent always fills the strip. */
  private branch(from: i32, room: i32, worth: f64, count: i32): void {
    const blocks = this.blocks;
    const mayGrow = room >= this.shortest && count < MOST_IN_STRIP;
    for (let i = from; mayGrow && i < this.candidates; i++) {
      if (worth + <f64>room * this.densities[i] <= this.worth) break;
      this.nodes++;
      const rest = room - this.lengths[i];
      if (rest < 0) continue;
      const index = this.indexes[i];
      const more = worth + blocks.at(index).worth;
      if ((rest < this.shortest && more <= this.worth) || !blocks.take(index)) continue;
      this.nodes += NODES_PER_TAKE;
      this.path[count] = index;
      this.branch(i, rest, more, count + 1);
      blocks.giveBack(index);
      if (this.nodes >= this.mostNodes) break;
    }
    if (worth <= this.worth) return;
    this.worth = worth;
    this.count = count;
    this.chosen.copyFrom(this.path, count);
  }
}

export function carveStrip(catalogue: Catalogue): Strip {
  const strip = carveRecord<Strip>();
  strip.catalogue = catalogue;
  strip.blocks = catalogue.blocks;
  strip.chosen = carveColumn<i32>(MOST_IN_STRIP);
  strip.fitting = carveColumn<i32>(ROWS_PER_WORD);
  strip.path = carveColumn<i32>(MOST_IN_STRIP);
  strip.indexes = carveColumn<i32>(MOST_CANDIDATES);
  strip.lengths = carveColumn<i32>(MOST_CANDIDATES);
  strip.densities = carveColumn<f64>(MOST_CANDIDATES);
  return strip;
}

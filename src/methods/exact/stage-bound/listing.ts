/** Lists every strip that weighs enough and keeps to the limits on copies. A filled table says which branches can. */
import type { StagedTable } from '../../../bounds/staged/table.js';
import { countLeading } from '../../../model/lists.js';
import type { Pieces } from '../../../model/problem.js';

/** A piece, or a row of a stage. It takes its `thickness` of a row of the stage before, and `size` across that. */
export interface Block {
  thickness: number;
  size: number;
  weight: number;
  /** Shape, x and y of each piece. */
  places: number[];
  /** Where the cells begin that bound what follows it in a row. */
  offset: number;
}

const TICKS = { look: 7, node: 50, place: 25, row: 300 };

export class Listing {
  /** The copies in the row that is being made. */
  private readonly used: Int32Array;
  private limit = 0;

  constructor(
    private readonly table: StagedTable,
    private readonly pieces: Pieces,
  ) {
    this.used = new Int32Array(pieces.count);
  }

  /** The strips that are just so thick and weigh `floor` or more. Undefined if they take more than so many ticks. */
  strips(thickness: number, floor: number, ticks: number): Block[] | undefined {
    const { table } = this;
    this.limit = table.ticks + ticks;
    const strips = this.rows(2, thickness, table.grid.sides[table.axisOf(2)], floor);
    return table.ticks > this.limit ? undefined : strips;
  }

  private rows(stage: number, thickness: number, room: number, floor: number): Block[] {
    const { table } = this;
    const layer = table.layers[stage];
    const best = layer ? layer.row(layer.within(thickness)) : table.stripRow(0, thickness).cells;
    table.ticks += TICKS.row;
    if (best[room] < floor || table.ticks > this.limit) return [];
    const floorOf = (size: number): number => floor - best[room - size];
    const isLast = stage === table.grid.stages;
    const items = isLast ? this.shapes(thickness, room, floorOf) : this.inner(stage + 1, thickness, room, floorOf);
    // A row begins with an item that spans it. Without one, it is listed with its own thickness.
    const spanning = items.filter(({ size }) => size === thickness);
    const others = items.filter(({ size }) => size < thickness);
    if (spanning.length === 0) return [];
    return this.combine(stage, [...spanning, ...others], spanning.length, isLast ? layer.cells : best, room, floor);
  }

  /** The thickest first, so that the table has a row of just those that follow each. None if none spans the row. */
  private shapes(thickness: number, room: number, floorOf: (size: number) => number): Block[] {
    const { table } = this;
    const { sizes, batches, stages } = table.grid;
    const along = table.axisOf(stages);
    const blocks: Block[] = [];
    const within = countLeading(batches[along], ({ shape }) => sizes[along ^ 1][shape] <= thickness);
    let batch = within - 1;
    for (; batch >= 0; batch--) {
      const { shape } = batches[along][batch];
      const [length, size, weight] = [sizes[along][shape], sizes[along ^ 1][shape], table.weight[shape >> 1]];
      if (size < thickness && blocks.length === 0) break;
      if (length > room || weight < floorOf(length)) continue;
      if (blocks.at(-1)?.places[0] === shape || this.pieces.value[shape >> 1] === 0) continue;
      blocks.push({ thickness: length, size, weight, places: [shape, 0, 0], offset: table.offsetUpTo(batch) });
    }
    table.ticks += TICKS.look * (within - batch) + TICKS.node * blocks.length;
    return blocks;
  }

  /** The rows of the next stage that may lie in a row. */
  private inner(stage: number, thickness: number, room: number, floorOf: (size: number) => number): Block[] {
    const { table } = this;
    const { cells, offset, thickness: kept, state } = table.layers[stage];
    const { count } = state;
    const blocks: Block[] = [];
    let row = 0;
    for (const size of table.grid.thicknessesOf(stage, table.axisOf(stage))) {
      if (size > room) break;
      while (row + 1 < count && kept[row + 1] <= size) row++;
      table.ticks += TICKS.look;
      if (cells[offset[row] + thickness] < floorOf(size)) continue;
      for (const block of this.rows(stage, size, thickness, floorOf(size))) blocks.push(block);
    }
    return blocks;
  }

  /** Every multiset of the items with one of the first `leaders` that fits the room and reaches the floor. */
  private combine(
    stage: number,
    items: Block[],
    leaders: number,
    best: Int32Array,
    room: number,
    floor: number,
  ): Block[] {
    const { table, used } = this;
    const { max } = this.pieces;
    const along = table.axisOf(stage);
    const rows: Block[] = [];
    const chosen: Block[] = [];

    const extend = (from: number, to: number, left: number, weight: number): void => {
      table.ticks += TICKS.node + TICKS.look * (to - from);
      for (let index = from; index < to && table.ticks <= this.limit; index++) {
        const item = items[index];
        if (item.thickness > left || weight + item.weight + best[item.offset + left - item.thickness] < floor) continue;
        const { places } = item;
        let isWithin = true;
        for (let at = 0; at < places.length; at += 3)
          if (++used[places[at] >> 1] > max[places[at] >> 1]) isWithin = false;
        table.ticks += TICKS.look * places.length;
        if (isWithin) {
          chosen.push(item);
          if (weight + item.weight >= floor) {
            rows.push(sideBySide(chosen, along));
            table.ticks += TICKS.row + TICKS.place * rows.at(-1)!.places.length;
          }
          extend(index, items.length, left - item.thickness, weight + item.weight);
          chosen.pop();
        }
        for (let at = 0; at < places.length; at += 3) used[places[at] >> 1]--;
      }
    };

    extend(0, leaders, room, 0);
    return rows;
  }
}

function sideBySide(items: Block[], along: number): Block {
  const row: Block = { thickness: items[0].size, size: 0, weight: 0, places: [], offset: 0 };
  for (const { thickness, weight, places } of items) {
    const [x, y] = along === 0 ? [row.size, 0] : [0, row.size];
    for (let at = 0; at < places.length; at += 3) row.places.push(places[at], places[at + 1] + x, places[at + 2] + y);
    row.size += thickness;
    row.weight += weight;
  }
  return row;
}

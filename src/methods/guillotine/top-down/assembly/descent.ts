/**
 * The beam over partial layouts. A layout is kept as a `Block`: `first` is the layout before it, `second` the block
 * that went into the corner of that one's top space, and `join` the axis of the first cut around the block.
 */
import { Column } from '../../../../../native-layout/assembly/carve';
import { ALONG_X, ALONG_Y, Block, LONE } from '../../../../search/block-pass/assembly/blocks';
import { Builder } from '../../../../search/block-pass/assembly/builder';
import { edgeAt } from '../../../../search/block-pass/assembly/pairs';
import { cuttingLayer, layerAfter, Space, worthAround, worthOf } from './spaces';

const TICKS_PER_LAYOUT: i32 = 15;
const TICKS_PER_BLOCK: i32 = 6;
const TICKS_PER_FIT: i32 = 24;
const TICKS_PER_DRAFT: i32 = 90;
const TICKS_PER_KEPT: i32 = 200;
const TICKS_PER_ITEM: i32 = 3;
/**
 * The tables do not see that a panel for an owed copy may never come. Each one costs a layout this share of its rank.
 */
const URGENCY: f64 = 0.003;
const ANY_SIZE: i32 = 1 << 30;

@unmanaged
export class Descent {
  /** Holds the blocks, the tables and the incumbent. */
  builder: Builder;
  blockLevels: i32;
  /** Layouts of closed levels. Level `l` owns those from `start[l]` up to `start[l + 1]`. */
  layouts: usize;
  start: Column<i32>;
  /** Two for each layout. The first of all is the empty one. */
  spaces: usize;

  @inline
  layout(index: i32): Block {
    return changetype<Block>(this.layouts + <usize>index * (offsetof<Block>() + 8 * <usize>this.builder.beam.words));
  }

  /** Level 0 is the empty sheet. */
  begin(): void {
    const builder = this.builder;
    const layout = this.layout(0);
    const empty = changetype<Space>(this.spaces);
    const sheet = this.push(1, empty, 0, 0, builder.table.x.last, builder.table.y.last, max(0, builder.stages - 1));
    layout.link = changetype<u32>(sheet);
    this.start[1] = 1;
  }

  /**
   * Goes on with a lane's share of a level for about so many ticks, and returns whether that is complete. The builder's
   * `list` is the level of the blocks, and its `edge` the layout that gets them.
   */
  extend(builder: Builder, level: i32, ticks: i32): bool {
    for (; builder.list <= min(level, this.blockLevels); builder.list++, builder.edge = builder.firstEdge) {
      const first = this.start[level - builder.list];
      for (; first + builder.edge < this.start[level - builder.list + 1]; builder.edge += builder.edgeStride) {
        if (builder.ticks >= ticks) return false;
        this.tryBlocks(builder, this.layout(first + builder.edge), builder.list);
        builder.ticks += TICKS_PER_LAYOUT + TICKS_PER_ITEM * (builder.values.work + builder.prices.work);
        builder.values.work = builder.prices.work = 0;
      }
    }
    return true;
  }

  /** Returns how many of the beam's layouts are kept. */
  close(level: i32): i32 {
    const kept = this.builder.beam.close();
    this.start[level + 1] = this.start[level] + kept;
    return kept;
  }

  /** Takes a lane's share of the kept layouts out of the beam, and gives them their spaces. Returns the ticks. */
  keep(builder: Builder, level: i32): i32 {
    const beam = this.builder.beam;
    const first = this.start[level];
    const kept = this.start[level + 1] - first;
    const from = (kept * builder.firstEdge) / builder.edgeStride;
    const to = (kept * (builder.firstEdge + 1)) / builder.edgeStride;
    for (let rank = from; rank < to; rank++) {
      const layout = this.layout(first + rank);
      layout.copyFrom(beam.block(rank), beam.words);
      let top = this.divide(layout, first + rank);
      while (top.length > 0 && !builder.values.hasFitting(layout, top.length, top.width)) top = top.below;
      layout.link = changetype<u32>(top);
    }
    const looks = builder.values.work;
    builder.values.work = 0;
    return TICKS_PER_KEPT * (to - from) + TICKS_PER_ITEM * looks;
  }

  private tryBlocks(builder: Builder, layout: Block, weight: i32): void {
    const space = changetype<Space>(layout.link);
    if (space.length == 0) return;
    const edges = builder.edgesOf(weight, ALONG_X);
    const highest = builder.table.y.ceiling(space.width);
    const worth = layout.worth + space.below.worth + builder.dials.rebate;
    if (layout.worth + space.worth + builder.dials.rebate <= builder.beam.cutoff) return;
    let index = 0;
    for (const count = builder.sizeOf(weight); index < count && edgeAt(edges, index).across <= highest; index++) {
      const edge = edgeAt(edges, index);
      if (edge.along > space.length || edge.block.width > space.width) continue;
      builder.ticks += TICKS_PER_FIT;
      const atX = worthAround(builder, space, edge.block, ALONG_X);
      const atY = worthAround(builder, space, edge.block, ALONG_Y);
      const around = atX > atY ? atX : atY;
      if (worth + edge.worth + around > builder.beam.cutoff)
        this.judge(builder, layout, edge.block, atX > atY ? ALONG_X : ALONG_Y, around);
    }
    builder.ticks += TICKS_PER_BLOCK * index;
  }

  private judge(builder: Builder, layout: Block, block: Block, axis: i32, around: f64): void {
    const dials = builder.dials;
    const draft = builder.beam.draft;
    if (!builder.merge(draft, layout, block)) return;
    builder.ticks += TICKS_PER_DRAFT;
    dials.judged += 1;
    draft.join = axis;
    if (draft.value > dials.best) builder.challenge(draft);
    const space = changetype<Space>(layout.link);
    const room = space.area - <f64>block.length * <f64>block.width;
    const priced = draft.value + space.below.worth + around + builder.prices.fill(draft, room, ANY_SIZE, ANY_SIZE);
    if (priced <= builder.beam.cutoff) return;
    const bound = min(priced, draft.value + builder.values.fill(draft, room, ANY_SIZE, ANY_SIZE));
    const rank = bound / (1 + URGENCY * <f64>builder.values.owedBy(draft));
    if (rank > builder.beam.cutoff && !builder.isNeedless(draft, rank)) builder.beam.admit(rank);
  }

  /** Stacks the two spaces around a layout's last block, the smaller on top: it is the harder to fill. */
  private divide(layout: Block, index: i32): Space {
    const space = changetype<Space>(changetype<Block>(layout.first).link);
    const block = changetype<Block>(layout.second);
    const atX = layout.join == ALONG_X;
    const layer = cuttingLayer(this.builder, space.layer, layout.join);
    const after = layerAfter(this.builder, layer);
    const next = block.join != LONE && block.layer > after ? -1 : after;
    const beside = space.length - block.length;
    const above = space.width - block.width;
    const besideWidth = atX ? space.width : block.width;
    const aboveLength = atX ? block.length : space.length;
    const besideIsLarger = <f64>beside * <f64>besideWidth > <f64>aboveLength * <f64>above;
    let top = space.below;
    for (let turn = 0; turn < 2; turn++) {
      top =
        besideIsLarger == (turn == 0)
          ? this.push(2 * index + turn, top, space.x + block.length, space.y, beside, besideWidth, atX ? layer : next)
          : this.push(2 * index + turn, top, space.x, space.y + block.width, aboveLength, above, atX ? next : layer);
    }
    return top;
  }

  private push(index: i32, below: Space, x: i32, y: i32, length: i32, width: i32, layer: i32): Space {
    if (length == 0 || width == 0 || layer < 0) return below;
    const space = changetype<Space>(this.spaces + usize(index) * offsetof<Space>());
    space.worth = below.worth + worthOf(this.builder, length, width, layer);
    space.area = below.area + <f64>length * <f64>width;
    space.x = x;
    space.y = y;
    space.length = length;
    space.width = width;
    space.layer = layer;
    space.below = below;
    return space;
  }
}

/** One descent: fills the sheet level by level with the blocks of a pass, keeping the best `width` layouts of each. */
import { type BlockPointer, BlockView } from '../../../../native-layout/generated/block-pass.js';
import type { Kernel } from '../../../../native-layout/generated/kernel.js';
import { type DescentPointer, SpaceView } from '../../../../native-layout/generated/top-down.js';
import type { Draft } from '../../../model/migrant.js';
import type { Catalogue } from '../../../search/block-pass/catalogue.js';
import { beamsOf, type Pass } from '../../../search/block-pass/pass.js';
import { type Island, STEP_TICKS, type Ticks } from '../../../search/island.js';
import { advance } from '../../../search/lanes.js';

/** Closing a level looks for a fitting piece for each layout. This many looks fit in a step. */
const MOST_LOOKS = 4_000_000;
const MOST_WIDTH = 32_768;
/** A layout and its two spaces, without its tally. */
const LAYOUT_BYTES = BlockView.BYTES + 2 * SpaceView.BYTES;
const TICKS_PER_LEVEL = 1000;

/** The widest level that so many bytes allow. A beam takes about as much as two levels. */
export function widestDescent(island: Island, { levels, words }: Catalogue, bytes: number): number {
  const affordable = bytes / (LAYOUT_BYTES + 8 * words) / (levels + 2 * beamsOf(island));
  return Math.max(1, Math.floor(Math.min(MOST_WIDTH, MOST_LOOKS / island.problem.pieces.count, affordable)));
}

export class Descent {
  private readonly kernel: Kernel;
  private readonly address: DescentPointer;
  private readonly state: Record<'width' | 'level' | 'open' | 'highest' | 'blockLevels', number>;

  /** The pass's beam must have room for the `widest` level. */
  constructor(
    private readonly island: Island,
    private readonly catalogue: Catalogue,
    private readonly pass: Pass,
    widest: number,
  ) {
    const { arena } = island;
    this.kernel = arena.kernel;
    this.address = this.kernel.topDownCreate(pass.builder, catalogue.levels, catalogue.levels * widest);
    this.state = arena.record('width', 'level', 'open', 'highest', 'blockLevels');
  }

  get over(): boolean {
    const { level, highest, blockLevels } = this.state;
    return level > Math.min(this.catalogue.levels, highest + blockLevels);
  }

  begin(width: number): void {
    const blockLevels = this.pass.highest;
    Object.assign(this.state, { width: this.island.widen(width), level: 1, open: 0, highest: 0, blockLevels });
    this.kernel.topDownBegin(this.address, blockLevels);
  }

  step(): Ticks {
    const { kernel, address, pass, state } = this;
    pass.raiseGoal();
    let ticks = 0;
    while (ticks < STEP_TICKS && !this.over) {
      if (!state.open) kernel.topDownOpenLevel(address, state.level, state.width);
      const spent = advance(this.island, { record: address, join: kernel.topDownJoin, lane: kernel.topDownLane });
      const size = spent < 0 ? kernel.topDownCloseLevel(address) : -1;
      ticks += Math.abs(spent) + TICKS_PER_LEVEL + kernel.blockPassTakeTicks(pass.builder);
      if (size > 0) ticks += this.island.fork(kernel.topDownKeep, address, kernel.topDownLanes(address));
      state.open = Number(size < 0);
      if (size > 0) state.highest = state.level;
      if (size >= 0) state.level++;
    }
    pass.report((incumbent, draft) => this.place(incumbent, draft));
    return ticks;
  }

  private place(incumbent: BlockPointer, draft: Draft): void {
    const { kernel } = this;
    for (let layout = incumbent; ; layout = kernel.blockPassFirst(layout)) {
      const space = kernel.topDownLastSpace(layout);
      if (!space) return;
      const { x, y } = new SpaceView(this.island.arena, space);
      this.pass.place(kernel.blockPassSecond(layout), x, y, draft);
    }
  }
}

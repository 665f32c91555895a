/**
 * One try at a plan: some layouts of an earlier plan are kept, and passes of the beam fill the window between them. One
 * pass does it all, unless stacks of several materials ask for rounds, or the order is so large that it goes in portions.
 */
import type { Migrant } from '../../../model/migrant.js';
import { objectiveOf } from '../../../model/objective.js';
import type { Island, Ticks } from '../../../search/island.js';
import { type Guide, WEIGHTS } from './guide.js';
import { Passes } from './passes.js';
import { Extent, Portions } from './portions.js';
import { Remainder } from './remainder.js';
import type { Scheme } from './schemes.js';
import { merged, Shelf } from './shelf.js';

/** The last layouts of a batch, which are given up. */
const LEFTOVER_SHEETS = 3;
const PLACEMENT_TICKS: Ticks = 5000;
const PIECE_TICKS: Ticks = 60;

interface Settings {
  /** An index into the schemes. */
  scheme: number;
  width: number;
  /** See `Orders`. */
  ceiling: number;
  aim: number;
  firstType: number;
  isLenient: number;
  /** If above 0, each layout is to repeat as often as leaves it pieces for so many sheets to choose from. Infinity goes sheet by sheet too. */
  plenty: number;
}

export class Attempt {
  readonly settings: Settings;
  readonly passes: Passes;
  readonly guide: Guide;
  private readonly left: Remainder;
  private readonly portions: Portions;
  /** The layouts before the window, those after it, and those of each pass. */
  private readonly shelf: Shelf;
  private readonly state: Record<'isOpen' | 'isRunning' | 'round' | 'extent' | 'isExhaustive', number>;
  /** The rounds of this problem, in order. Pieces in no stack go with the last. */
  readonly rounds: number[];

  constructor(
    private readonly island: Island,
    private readonly schemes: Scheme[],
    planBytes: number,
    beamBytes: number,
  ) {
    const { arena, problem } = island;
    this.settings = arena.record('scheme', 'width', 'ceiling', 'aim', 'firstType', 'isLenient', 'plenty');
    this.guide = arena.record(...WEIGHTS);
    this.state = arena.record('isOpen', 'isRunning', 'round', 'extent', 'isExhaustive');
    this.left = new Remainder(arena, problem);
    this.portions = new Portions(problem, this.left, island.random);
    this.shelf = new Shelf(arena, planBytes);
    this.passes = new Passes(island, this.left, beamBytes);
    const rounds = [...new Set(problem.saw!.rounds)].filter((round) => round >= 0).sort((a, b) => a - b);
    this.rounds = rounds.length > 0 ? rounds : [0];
  }

  get isOpen(): boolean {
    return this.state.isOpen === 1;
  }

  /** Of the attempt that has ended: whether no wider one could find more. */
  get wasExhaustive(): boolean {
    return this.state.isExhaustive === 1;
  }

  begin(settings: Settings, guide: Guide, before: Migrant, after: Migrant): void {
    Object.assign(this.settings, settings);
    Object.assign(this.guide, guide);
    Object.assign(this.state, { isOpen: 1, isRunning: 0, round: 0, isExhaustive: 1 });
    this.left.refill();
    this.left.take(before, -1);
    this.left.take(after, 1);
    this.shelf.clear();
    this.shelf.push(before);
    this.shelf.push(after);
  }

  step(): Ticks {
    if (!this.state.isRunning) return this.beginPass();
    const ticks = this.passes.advance();
    return ticks < 0 ? this.endPass() - ticks : ticks;
  }

  /** Of the attempt that has ended. It may owe copies. */
  plan(): Migrant {
    const { problem } = this.island;
    const [before, after, ...window] = this.shelf.all();
    return merged([before, ...window, after], objectiveOf(problem).paysByLength || problem.saw!.stacks.length > 0);
  }

  private beginPass(): Ticks {
    const { left, rounds, state, settings } = this;
    const { problem } = this.island;
    const [round, isLastRound, roundOf] = [rounds[state.round], state.round === rounds.length - 1, problem.saw!.rounds];
    const isDue = (piece: number): boolean =>
      left.copies[piece] > 0 && (roundOf[piece] < 0 ? isLastRound : roundOf[piece] === round);
    const ticks = PIECE_TICKS * problem.pieces.count;
    const portion = this.portions.next(isDue, settings.plenty);
    if (!portion) {
      this.endRound();
      return ticks;
    }
    const { extent } = portion;
    const isFinal = extent === Extent.Whole && isLastRound;
    Object.assign(state, { isRunning: 1, extent });
    const orders = {
      ...portion,
      scheme: this.schemes[settings.scheme],
      guide: this.guide,
      width: settings.width,
      ceiling: isFinal ? settings.ceiling : Infinity,
      aim: isFinal ? settings.aim : Infinity,
      firstType: extent === Extent.Whole && state.round === 0 ? settings.firstType : -1,
      keepsRest: isFinal && objectiveOf(problem).paysByLength,
      isLenient: settings.isLenient === 1,
    };
    return ticks + this.passes.begin(orders);
  }

  private endPass(): Ticks {
    const { left, state, passes } = this;
    const layouts = passes.layouts(state.extent === Extent.Batch ? LEFTOVER_SHEETS : 0);
    const isEmpty = layouts.sheet.length === 0;
    if (state.extent === Extent.Sheet && !isEmpty) {
      layouts.repeat[0] = left.repeatsOf(layouts, objectiveOf(this.island.problem).paysByLength);
    }
    if (passes.wasFull || state.extent !== Extent.Whole) state.isExhaustive = 0;
    state.isRunning = 0;
    if (this.shelf.push(layouts)) left.take(layouts, -1);
    else state.isOpen = 0;
    if (state.extent === Extent.Whole || isEmpty) this.endRound();
    return PLACEMENT_TICKS * layouts.piece.length;
  }

  private endRound(): void {
    if (++this.state.round === this.rounds.length) this.state.isOpen = 0;
  }
}

/** The kernel's beam: sets up a pass on what is left to cut, runs it, and gives its layouts. */
import { BeamView, LOSS_BINS, LotView, MOST_STAGES, PassView } from '../../../../native-layout/generated/saw-beam.js';
import { Workspace } from '../../../../native-layout/workspace.js';
import { hasRolls } from '../../../model/length.js';
import type { Migrant } from '../../../model/migrant.js';
import { objectiveOf } from '../../../model/objective.js';
import { areaOf, GRID_LIMIT, mostPerPlan } from '../../../model/problem.js';
import type { Island, Ticks } from '../../../search/island.js';
import { advance } from '../../../search/lanes.js';
import { areaCostOf, writeBoards } from './boards.js';
import { type Guide, worthsOf, writeLosses } from './guide.js';
import { layoutsOf } from './layouts.js';
import { Extent, MOST_COPIES, type Portion } from './portions.js';
import { write } from './records.js';
import { isRun, type Remainder } from './remainder.js';
import { cutsAlong, type Scheme } from './schemes.js';

/**
 * A first strip of a roll is no wider than so many pieces, and one more for each doubling of the beam. A narrow beam
 * would widen it without end, since its first row then wastes nothing.
 */
const ROLL_STRIP_PIECES = 2;
const LOT_TICKS: Ticks = 4000;
const PASS_TICKS: Ticks = 60_000;

interface Orders extends Portion {
  scheme: Scheme;
  guide: Guide;
  width: number;
  /** See `Pass`. */
  ceiling: number;
  aim: number;
  firstType: number;
  keepsRest: boolean;
  /** Whether owed copies may be passed over, for the sake of those behind them in a stack. */
  isLenient: boolean;
}

export class Passes {
  private readonly pass: PassView;
  private readonly beam: BeamView;
  private readonly workspace: Workspace;
  private readonly counted: Record<'nodes', number>;
  private readonly longestSide: number;
  private readonly mostLots: number;
  private readonly mostCounters: number;

  constructor(
    private readonly island: Island,
    private readonly left: Remainder,
    bytes: number,
  ) {
    const { arena, problem } = island;
    const { kernel } = arena;
    this.mostLots = problem.pieces.count * (objectiveOf(problem).valuesPieces ? 2 : 1);
    this.mostCounters = left.stacks.length + (isRun(problem) ? 1 : problem.sheets.length);
    const rolls = hasRolls(problem) ? problem.sheets.length : 1;
    const depth = Math.min(mostPerPlan(problem), Math.max(MOST_COPIES, rolls * problem.mostPerSheet));
    this.longestSide = problem.pieces.length.reduce(
      (most, length, piece) => Math.max(most, length, problem.pieces.width[piece]),
      0,
    );
    const pass = kernel.sawBeamCreatePass(this.mostLots, this.mostCounters, problem.sheets.length);
    this.pass = new PassView(arena, pass);
    this.beam = new BeamView(
      arena,
      kernel.sawBeamCreate(pass, this.mostLots, this.mostCounters, depth, bytes, island.lanes),
    );
    this.workspace = new Workspace(arena, this.beam.mostBytes);
    this.counted = arena.record('nodes');
    writeBoards(arena, problem, this.pass);
  }

  get mostWidth(): number {
    return this.beam.mostWidth;
  }

  /** Of the pass that has ended: whether a wider one could find more. */
  get wasFull(): boolean {
    return Boolean(this.island.arena.kernel.sawBeamWasFull(this.beam.pointer));
  }

  begin(orders: Orders): Ticks {
    const { arena, problem } = this.island;
    const { stacks, guide, ceiling, aim, keepsRest, extent } = orders;
    const { pass, left } = this;
    this.writeRules(orders);
    const counters = arena.view(Int32Array, pass.firstCounters, this.mostCounters);
    const lots = this.writeLots(orders, counters);
    const sheets = isRun(problem) ? left.sheets.subarray(left.state.type, left.state.type + 1) : left.sheets;
    const counts = (sheetsLeft: Float64Array): Float64Array => sheetsLeft.map((count) => Math.min(count, 2 ** 30));
    counters.set(counts(sheets), stacks.length);
    arena.view(Int32Array, pass.sheetsLeft, problem.sheets.length).set(counts(left.sheets));
    write(pass, {
      ceiling,
      aim,
      keepsRest,
      isOneSheet: extent === Extent.Sheet,
      paid: left.state.paid,
      areaCost: problem.sheets.reduce((least, sheet) => Math.min(least, areaCostOf(sheet)), Infinity),
      firstType: isRun(problem) ? left.state.type : orders.firstType,
      stacks: stacks.length,
      counterCount: stacks.length + sheets.length,
      lossShift: writeLosses(problem, stacks, guide, arena.view(Float64Array, pass.losses, 3 * LOSS_BINS)),
    });
    const width = this.island.widen(Math.min(this.mostWidth, orders.width));
    this.workspace.layOut(() => arena.kernel.sawBeamBegin(this.beam.pointer, width));
    this.counted.nodes = 0;
    return PASS_TICKS + LOT_TICKS * lots;
  }

  /** Returns the ticks: negated, when the pass has ended. */
  advance(): Ticks {
    const { island, beam, counted } = this;
    const { kernel } = island.arena;
    const ticks = advance(island, { record: beam.pointer, join: kernel.sawBeamJoin, lane: kernel.sawBeamLane });
    island.evaluated(beam.nodes - counted.nodes);
    counted.nodes = beam.nodes;
    return ticks;
  }

  /** Of the pass that has ended, less so many at its end. The first always stays. */
  layouts(givenUp: number): Migrant {
    return layoutsOf(this.island.arena, this.island.problem, this.beam, this.pass.keepsRest === 1, givenUp);
  }

  private writeRules({ scheme, width }: Orders): void {
    const { stages, ways, isDaring } = scheme;
    const { arena, problem } = this.island;
    const { kerf, leastGap, minStrip, maxStrip, trimming, throughDefects } = problem.saw!;
    const { pass } = this;
    const [least, most] = [pass.leastSize, pass.mostSize].map((sizes) =>
      arena.view(Int32Array, sizes, MOST_STAGES + 1),
    );
    for (let stage = 1; stage <= stages; stage++) {
      least[stage] = minStrip[stage - 1] ?? 0;
      most[stage] = maxStrip[stage - 1] ?? GRID_LIMIT;
    }
    const widest = least[1] + leastGap + this.longestSide * (ROLL_STRIP_PIECES + 32 - Math.clz32(width));
    if (hasRolls(problem) && !cutsAlong(scheme)) most[1] = Math.min(most[1], widest);
    const hasOneCut = trimming === 'one' && stages > problem.cutRules.stages;
    write(pass, {
      stages,
      ways,
      isDaring,
      kerf,
      leastGap,
      hasOneCut,
      partingStages: hasOneCut ? stages : Math.min(stages, problem.cutRules.stages),
      avoidsDefects: !throughDefects,
      seeksValue: objectiveOf(problem).valuesPieces,
      isRun: isRun(problem),
    });
  }

  /** A piece's owed copies are one lot and its spare ones the next. Returns the number of lots. */
  private writeLots({ stacks, repeats, mostCopies, guide, isLenient }: Orders, cursors: Int32Array): number {
    const { arena, problem } = this.island;
    const { pieces } = problem;
    const { pass, left } = this;
    const shift = Math.clz32(this.mostLots) - 1;
    const worths = worthsOf(problem, left, stacks, guide);
    const sheetArea = problem.sheets.reduce((most, { length, width }) => Math.max(most, length * width), 0);
    let [count, owedArea, mostBonus] = [0, 0, 0];
    stacks.forEach((stack, index) => {
      const lots = stack.flatMap((piece, place) =>
        [left.owed[piece], left.copies[piece] - left.owed[piece]].flatMap((copies, isSpare) =>
          copies > 0
            ? {
                piece,
                isSpare,
                copies: Math.min(Math.floor(copies / repeats), mostCopies, 2 ** shift - 1),
                ...worths[index][place],
              }
            : [],
        ),
      );
      cursors[index] = count * 2 ** shift + lots[0].copies;
      let forfeitBefore = 0;
      lots.forEach(({ piece, isSpare, copies, ...worth }, place) => {
        const area = areaOf(pieces, piece);
        const endsStack = place === lots.length - 1;
        const lot = {
          worth: isSpare ? worth.spare : worth.owed,
          value: pieces.value[piece],
          owed: isSpare ? 0 : area,
          forfeit: isSpare ? worth.forfeit : worth.owed + sheetArea,
          forfeitBefore,
          piece,
          length: pieces.length[piece],
          width: pieces.width[piece],
          copies,
          stack: index,
          mayTurn: pieces.rotate[piece] === 1,
          mayPass: !endsStack && (isLenient || isSpare === 1),
          endsStack,
        };
        write(new LotView(arena, pass.lots, count++), lot);
        forfeitBefore += copies * lot.forfeit;
        owedArea += copies * lot.owed;
        mostBonus = Math.max(mostBonus, lot.worth - area);
      });
    });
    write(pass, { cursorShift: shift, owed: owedArea, mostBonus });
    return count;
  }
}

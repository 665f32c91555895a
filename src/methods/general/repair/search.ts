/** The population of `repair`, and its moves. A move opens a layout, has a solver fill the opening, and closes it. */
import { Slots } from '../../../../native-layout/slots.js';
import { wasteOf } from '../../../geometry/layout-list.js';
import { logarithm, power } from '../../../model/arithmetic.js';
import { withCutTrees } from '../../../model/cut-tree.js';
import { copiesCut, copyLayout, Draft, type Migrant, mostMigrantBytes, viewMigrant } from '../../../model/migrant.js';
import { isBetter, measure } from '../../../model/score.js';
import type { Island, Search, Ticks } from '../../../search/island.js';
import { Plans, selectionOf } from '../../../search/population.js';
import { refusalOf } from '../../../search/scope.js';
import { offerIfWanted, scoreOf } from '../../../search/score.js';
import { type Call, Subsearch } from '../../../search/subsearch.js';
import { scaled } from '../../../search/tuner.js';
import type { Method } from '../../method.js';
import { type Frame, type Opening, Subproblem, wholeSheet } from './opening.js';
import { openPanel } from './panel.js';
import { Windows } from './window.js';

const MEMBERS = 6;
/** A chain of moves goes on from one parent until so many in a row have not beaten the population's best. */
const CHAIN = 30;
/** How often that parent is the best member, rather than the better of two. */
const BEST_CHANCE = 0.5;
/** A move may take this share of the work so far, or this much if that is more. Most take less, down to a quarter. */
const BUDGET = { share: 1 / 200, least: 4e6, spread: 4 };
/** So many copies are freed for so many ticks. Twice as many take sixteen times the work. */
const SIZE = { copies: 10, ticks: 2e6, power: 1 / 4, least: 0.7, most: 1.5 };
/** The mean loss that a move may make, in mean values of a copy. */
const TEMPERATURE = 0.02;
/** What a solver may use: this much, and more with its budget. */
const ALLOWANCE = { least: 2 ** 20, perTick: 1 / 16 };
const TICKS = { call: 400_000, piece: 300 };
const FIRST_CUTS = ['any', 'along', 'across'] as const;
const NEW_LAYOUT = -1;

const enum Slot {
  Current,
  Kept,
}

export class RepairSearch implements Search {
  private readonly population: Plans;
  private readonly slots: Slots;
  private readonly windows: Windows;
  private readonly subsearch: Subsearch;
  private readonly state: Record<'spent' | 'moves' | 'movesLeft' | 'isOpen', number>;
  /** These two describe the move that is under way. */
  private readonly frame: Frame;
  private readonly move: Record<'layout' | 'sheet' | 'stages' | 'firstCut' | 'solver' | 'budget' | 'floor', number>;
  private built?: { move: number; subproblem: Subproblem };

  constructor(
    private readonly island: Island,
    private readonly solvers: readonly Method[],
  ) {
    const { arena, problem, random } = island;
    this.population = new Plans(arena, MEMBERS, mostMigrantBytes(problem));
    this.slots = new Slots(arena, 2, mostMigrantBytes(problem));
    this.windows = new Windows(arena, problem, random);
    this.state = arena.record('spent', 'moves', 'movesLeft', 'isOpen');
    this.frame = arena.record('left', 'bottom', 'length', 'width', 'mirror');
    this.move = arena.record('layout', 'sheet', 'stages', 'firstCut', 'solver', 'budget', 'floor');
    this.subsearch = new Subsearch(arena, random, island.allowance, () => this.call());
  }

  start(): void {
    this.windows.start();
    this.admit(new Draft().finish());
  }

  adopt(migrant: Migrant): boolean {
    const before = this.population.bestScore;
    const isNew = this.admit(migrant);
    if (isBetter(this.population.bestScore, before)) this.state.movesLeft = 0;
    return isNew;
  }

  step(): Ticks {
    const { state, subsearch, island } = this;
    let ticks = TICKS.call + TICKS.piece * island.problem.pieces.count;
    if (!state.isOpen) this.open();
    else if (subsearch.isOver || this.hasFirstLayout()) this.close();
    else ticks = subsearch.step();
    island.evaluated(subsearch.takeEvaluations());
    state.spent += ticks;
    return ticks;
  }

  /** While there is no plan, any layout of an empty sheet is worth having at once. */
  private hasFirstLayout(): boolean {
    return this.move.layout === NEW_LAYOUT && this.island.best() === -Infinity && this.subsearch.plan !== undefined;
  }

  private planIn(slot: Slot): Migrant {
    return viewMigrant(this.slots.read(slot));
  }

  /** Plans that cut the same pieces are clones. */
  private admit(plan: Migrant): boolean {
    return this.population.admit(plan, scoreOf(this.island.problem, plan), selectionOf(plan.piece));
  }

  private beginChain(): void {
    const { ranking } = this.population;
    const { random } = this.island;
    const parent = random.fraction() < BEST_CHANCE ? ranking.bestFirst()[0] : ranking.pick(random);
    this.slots.write(Slot.Current, this.population.plan(parent).bytes);
    this.state.movesLeft = CHAIN;
  }

  private open(): void {
    const { island, state, move, solvers } = this;
    const { problem, random } = island;
    if (state.movesLeft-- <= 0) this.beginChain();
    state.moves++;
    const plan = this.planIn(Slot.Current);
    const most = Math.max(BUDGET.least, BUDGET.share * state.spent);
    move.budget = scaled(random.fraction(), most / BUDGET.spread, most);
    this.chooseLayout(plan);
    const { kept, frame, cutRules } = this.openingOf(plan);
    this.slots.write(Slot.Kept, kept.bytes);
    Object.assign(this.frame, frame);
    Object.assign(move, { stages: cutRules.stages, firstCut: FIRST_CUTS.indexOf(cutRules.firstCut) });

    const own = this.piecesOfLayout(plan);
    const valueOf = (pieces: Int32Array): number => pieces.reduce((sum, piece) => sum + problem.pieces.value[piece], 0);
    const mayLose = (-TEMPERATURE * logarithm(1 - random.fraction()) * valueOf(own)) / Math.max(1, own.length);
    move.floor = valueOf(own) - valueOf(kept.piece) - 1 - Math.floor(mayLose);
    const part = this.subproblem().problem;
    if (part.pieces.count === 0) return;
    const shares = solvers.map((solver) => (refusalOf(solver, part) === undefined ? solver.share(part) : 0));
    move.solver = random.weighted(shares);
    island.widen(own.length - kept.piece.length);
    state.isOpen = Number(move.solver >= 0 && this.subsearch.begin());
  }

  /** Half the time a sheet that is still whole, if there is one; else the layout with more waste of two. */
  private chooseLayout(plan: Migrant): void {
    const { problem, random } = this.island;
    const left = problem.sheets.map(({ count }) => count);
    plan.sheet.forEach((sheet, layout) => (left[sheet] -= plan.repeat[layout]));
    const unused = [...left.keys()].filter((sheet) => left[sheet] > 0);
    if (plan.sheet.length === 0 || (unused.length > 0 && random.below(2) === 0)) {
      return void Object.assign(this.move, { layout: NEW_LAYOUT, sheet: unused[random.below(unused.length)] });
    }
    const [first, second] = [random.below(plan.sheet.length), random.below(plan.sheet.length)];
    const layout = wasteOf(problem, plan, first) >= wasteOf(problem, plan, second) ? first : second;
    Object.assign(this.move, { layout, sheet: plan.sheet[layout] });
  }

  private openingOf(plan: Migrant): Opening {
    const { problem, random } = this.island;
    const { layout, sheet, budget } = this.move;
    const usual = SIZE.copies * power(budget / SIZE.ticks, SIZE.power);
    const copies = Math.round(usual * scaled(random.fraction(), SIZE.least, SIZE.most));
    if (this.piecesOfLayout(plan).length <= copies) return wholeSheet(problem, sheet);
    if (problem.cutRules.guillotine) return openPanel(problem, plan, layout, copies, random);
    return this.windows.open(plan, layout, copies);
  }

  private piecesOfLayout({ piece, start }: Migrant): Int32Array {
    const { layout } = this.move;
    return layout === NEW_LAYOUT ? new Int32Array() : piece.subarray(start[layout], start[layout + 1]);
  }

  private subproblem(): Subproblem {
    if (this.built?.move === this.state.moves) return this.built.subproblem;
    const { problem } = this.island;
    const { sheet, stages, firstCut } = this.move;
    const [plan, kept] = [this.planIn(Slot.Current), this.planIn(Slot.Kept)];
    const staying = copiesCut(plan, problem.pieces.count);
    for (const piece of this.piecesOfLayout(plan)) staying[piece]--;
    for (const piece of kept.piece) staying[piece]++;
    const cutRules = { ...problem.cutRules, stages, firstCut: FIRST_CUTS[firstCut] };
    const subproblem = new Subproblem(problem, sheet, { kept, frame: { ...this.frame }, cutRules }, staying);
    this.built = { move: this.state.moves, subproblem };
    return subproblem;
  }

  private call(): Call {
    const { solver, budget, floor } = this.move;
    const { problem } = this.subproblem();
    const allowance = Math.min(this.island.allowance / 2, ALLOWANCE.least + ALLOWANCE.perTick * budget);
    // While copies are owed, a repair of any value may be the one that places them.
    const isMet = this.population.bestScore.shortfall === 0;
    return { solver: this.solvers[solver], problem, budget, allowance, floor: isMet ? floor : undefined };
  }

  private close(): void {
    const { island, move, population, state } = this;
    const { problem } = island;
    const repair = this.subsearch.plan;
    state.isOpen = 0;
    if (!repair) return;
    const plan = this.planIn(Slot.Current);
    const draft = new Draft();
    plan.repeat.forEach((repeat, layout) => copyLayout(draft, plan, layout, repeat - Number(layout === move.layout)));
    const closed = this.subproblem().close(draft, repair).finish();
    const repaid = measure(problem, plan).shortfall - measure(problem, closed).shortfall;
    if (repaid < 0 || (repaid === 0 && measure(this.subproblem().problem, repair).gain <= move.floor)) return;
    const child = withCutTrees(problem, closed) ?? closed;
    const score = scoreOf(problem, child);
    this.slots.write(Slot.Current, child.bytes);
    offerIfWanted(island, child);
    if (isBetter({ ...score, neatness: -Infinity }, population.bestScore)) state.movesLeft = CHAIN;
    this.admit(child);
  }
}

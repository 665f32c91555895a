/** Any search as a function: a problem and a budget of work go in, and a plan and a bound come out. */
import { type Arena, ArenaFullError } from '../../native-layout/arena.js';
import { ONE_LANE } from '../../native-layout/forker.js';
import type { Random } from '../../native-layout/random.js';
import { Workspace } from '../../native-layout/workspace.js';
import { type Migrant, mostMigrantBytes } from '../model/migrant.js';
import type { Problem } from '../model/problem.js';
import { gainOf, type Score } from '../model/score.js';
import { type Island, LEAST_STEP_TICKS, type Search, type Solver, type Ticks } from './island.js';
import { Plans } from './population.js';
import { refusalOf } from './scope.js';
import { scoreOf } from './score.js';
import { defaultsOf } from './settings.js';

export interface Call {
  solver: Solver;
  problem: Problem;
  /** The work after which it is over, give or take a step. */
  budget: Ticks;
  /** The bytes that the solver should stay within. */
  allowance: number;
  /** Only a plan with more gain than this is of use, and none has more than `ceiling`. */
  floor?: number;
  ceiling?: number;
  /** The island whose lanes it may use. Without one, it has a single lane. */
  host?: Island;
}

interface Attached {
  serial: number;
  call: Call;
  best: Plans;
  search: Search;
}

/**
 * Runs one call at a time in a workspace of the arena. A call may last many steps of its caller, on many threads. A
 * thread that meets it asks `describe` what it is, so that must follow from the caller's state in the arena alone.
 */
export class Subsearch {
  readonly workspace: Workspace;
  private readonly state: Record<'serial' | 'spent' | 'finished' | 'bound' | 'evaluations', number>;
  private attached?: Attached;

  /** Carves a workspace of so many bytes. Those that no call uses cost no real memory. */
  constructor(
    private readonly arena: Arena,
    private readonly random: Random,
    bytes: number,
    private readonly describe: () => Call,
  ) {
    this.state = arena.record('serial', 'spent', 'finished', 'bound', 'evaluations');
    this.workspace = new Workspace(arena, bytes);
  }

  /** Begins the call that `describe` now gives. Returns false if its solver refuses it, or needs more room. */
  begin(): boolean {
    const call = this.describe();
    this.clear();
    if (refusalOf(call.solver, call.problem) !== undefined) return false;
    Object.assign(this.state, { spent: 0, finished: 0, bound: call.ceiling ?? Infinity });
    try {
      this.attach(call).search.start();
      return true;
    } catch (error) {
      if (!(error instanceof ArenaFullError)) throw error;
      return false;
    }
  }

  get isOver(): boolean {
    const { spent, finished, bound } = this.state;
    return finished === 1 || spent >= this.current.call.budget || this.gain() >= bound;
  }

  /** The best plan so far. It may still owe copies, or fall short of the floor. */
  get plan(): Migrant | undefined {
    return this.current.best.bestFirst()[0];
  }

  get score(): Score {
    return this.current.best.bestScore;
  }

  /** No plan of the problem has more gain than this, or than the floor. */
  get bound(): number {
    return this.state.bound;
  }

  step(): Ticks {
    const ticks = Math.max(LEAST_STEP_TICKS, this.current.search.step());
    this.state.spent += ticks;
    return ticks;
  }

  /** Returns the evaluations since it was last asked. */
  takeEvaluations(): number {
    const { evaluations } = this.state;
    this.state.evaluations = 0;
    return evaluations;
  }

  /** Ends the call, and leaves the workspace blank. */
  clear(): void {
    this.workspace.clear();
    this.state.serial++;
  }

  private get current(): Attached {
    return this.attached?.serial === this.state.serial ? this.attached : this.attach(this.describe());
  }

  private gain(): number {
    const { call, best } = this.current;
    return Math.max(call.floor ?? -Infinity, gainOf(best.bestScore));
  }

  private attach(call: Call): Attached {
    const { arena, random, state, workspace } = this;
    const { solver, problem, allowance, host } = call;
    const layOut = (): Attached => {
      const best = new Plans(arena, 1, mostMigrantBytes(problem));
      const island: Island = {
        problem,
        arena,
        allowance,
        random,
        rank: 0,
        lanes: (host ?? ONE_LANE).lanes,
        fork: (lane, record, count) => (host ?? ONE_LANE).fork(lane, record, count),
        widen: (width) => host?.widen(width) ?? width,
        settings: defaultsOf(solver),
        best: () => Math.max(call.floor ?? -Infinity, gainOf(best.bestScore)),
        bound: () => state.bound,
        wants: (gain) => gain > island.best(),
        offer: (plan) => void best.improve(plan, scoreOf(problem, plan)),
        prove: (bound) => void (state.bound = Math.min(state.bound, Math.floor(bound))),
        finish: () => void (state.finished = 1),
        evaluated: (count) => void (state.evaluations += count),
      };
      return { serial: state.serial, call, best, search: solver.attach(island) };
    };
    return (this.attached = workspace.layOut(layOut));
  }
}

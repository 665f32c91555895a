/**
 * Beam search under saw rules and stacks, after Libralesso and Fontan (2020). It places pieces in the order in which
 * they come off the saw, so that a stack offers only its next piece, and every rule is a matter of the few strips that
 * are still open. Beams of growing width solve the whole job. Between them, narrower ones try other numbers of stages,
 * and solve windows of a few sheets of the best plan again.
 *
 * It takes every job with saw rules or stacks, and proves nothing.
 */
import { square } from '../../../model/arithmetic.js';
import { hasRolls } from '../../../model/length.js';
import { sumOf } from '../../../model/lists.js';
import { Draft, type Migrant, mostMigrantBytes } from '../../../model/migrant.js';
import { objectiveOf } from '../../../model/objective.js';
import { isBetter, measure, NO_SCORE, type Score } from '../../../model/score.js';
import type { Island, Search, Ticks } from '../../../search/island.js';
import { headStart } from '../../../search/lanes.js';
import type { Method } from '../../method.js';
import { Attempt } from './attempt.js';
import { type Guide, randomGuide, USUAL_GUIDE, WEIGHTS } from './guide.js';
import { isRun } from './remainder.js';
import { cutsAlong, schemesOf } from './schemes.js';
import { Shelf } from './shelf.js';
import { chooseWindow, type Ends, unevennessOf } from './windows.js';

const GROWTH = 2.5;
/** The attempts between two main ones get this share of the work of those, and each costs this share of the last. */
const SIDE_SHARE = 0.3;
const SIDE_COST = 0.06;
/** Of those attempts: the share with another scheme, and of the rest the share with a window. */
const SCHEME_CHANCE = 0.2;
const WINDOW_CHANCE = 0.6;
/** Of the allowance: for each of two plans, and for the beam. */
const PLAN_SHARE = 0.15;
const BEAM_SHARE = 0.65;
/** An attempt keeps the layouts of each pass apart, with a header of their own. */
const SPARE_PLAN_BYTES = 1000;
/** The stride at first and at most, and up to what a wider beam raises it again. */
const FIRST_STRIDE = 0.5;
const FRESH_STRIDE = 0.1;
/** See `Settings.plenty`. */
const LEAST_PLENTY = 0.6;
const PLENTY_RANGE = 5;
const PLACEMENT_TICKS: Ticks = 400;

enum Kind {
  /** The whole job at the full width: with the usual guide, or with another that has found the best plan. */
  Main,
  Challenge,
  /** The whole job with a narrower beam. */
  Side,
  Window,
}

function attach(island: Island): Search {
  const { arena, problem, random } = island;
  const { paysByLength, paysForSheets } = objectiveOf(problem);
  const schemes = schemesOf(problem);
  const seeksRepeats = Boolean(problem.setups?.layoutCost) && problem.saw!.stacks.length === 0;
  const planBytes =
    SPARE_PLAN_BYTES + Math.min(2 * mostMigrantBytes(problem), Math.floor(PLAN_SHARE * island.allowance));
  const kept = new Shelf(arena, planBytes);
  const attempt = new Attempt(island, schemes, planBytes, BEAM_SHARE * island.allowance);
  /** Of the kept plan. Its neatness is its unevenness. */
  const best: Score = arena.record('shortfall', 'gain', 'neatness');
  /**
   * `width` is that of the last main attempt, and `credit` the ticks left until the next. `stride` is the share of the
   * gap to the bound that an attempt aims to close, where it has to choose a length beforehand.
   */
  const state = arena.record('kind', 'width', 'scheme', 'turn', 'stride', 'credit', 'hasChallenger');
  const challenger: Guide = arena.record(...WEIGHTS);
  /** By scheme: whether no wider beam would find more. */
  const isExhausted = arena.uint8(schemes.length);
  const nothing = new Draft().finish();

  /** Returns whether it is better than the kept plan. One that is as good takes its place too. */
  function keep(plan: Migrant): boolean {
    const score = { ...measure(problem, plan), neatness: unevennessOf(problem, plan) };
    if (plan.sheet.length === 0 || isBetter(best, score)) return false;
    const isNews = isBetter(score, best);
    Object.assign(best, score);
    kept.clear();
    kept.push(plan);
    return isNews;
  }

  function nextScheme(): number {
    do state.turn = (state.turn + 1) % schemes.length;
    while (isExhausted[state.turn]);
    return state.turn;
  }

  /** A single sheet can be judged by its whole area, which a pass of many knows only once it has closed each. */
  function plentyOf(): number {
    if (seeksRepeats) return LEAST_PLENTY + PLENTY_RANGE * square(random.fraction());
    return paysForSheets && !paysByLength && problem.sheets.length > 1 && random.below(2) === 0 ? Infinity : 0;
  }

  function begin(kind: Kind, scheme: number, width: number, guide: Guide, ends: Ends = [nothing, nothing]): void {
    const isMet = best.shortfall === 0;
    const cost = isMet && paysForSheets ? -best.gain : Infinity;
    const gap = isMet ? Math.max(0, island.bound() - best.gain) : 0;
    const choosesType = kind >= Kind.Side && problem.sheets.length > 1 && !isRun(problem) && random.below(2) === 0;
    state.kind = kind;
    const settings = {
      scheme,
      width: Math.ceil(width),
      // A plan of whole sheets that costs as much as the best may leave more of the last.
      ceiling: paysByLength ? cost : cost + 0.5,
      aim: cost - Math.max(1, state.stride * gap),
      firstType: choosesType ? random.below(problem.sheets.length) : -1,
      isLenient: Number(!isMet && state.width > 1 && random.below(2) === 0),
      plenty: kind === Kind.Main ? 0 : plentyOf(),
    };
    attempt.begin(settings, guide, ...ends);
  }

  function beginMain(): void {
    const grown = Math.max(GROWTH * state.width, state.width > 0 ? headStart(island) : 1);
    const isWidest = state.width === attempt.passes.mostWidth;
    state.width = Math.min(attempt.passes.mostWidth, grown);
    if (isExhausted[state.scheme]) state.scheme = nextScheme();
    state.stride = Math.max(state.stride, FRESH_STRIDE * random.fraction());
    begin(Kind.Main, state.scheme, state.width, isWidest || island.rank > 0 ? randomGuide(random) : USUAL_GUIDE);
  }

  function beginSide(): void {
    const [plan] = kept.all();
    const width = SIDE_COST * state.width;
    const isMet = best.shortfall === 0;
    if (!isMet || random.fraction() < SCHEME_CHANCE) return begin(Kind.Side, nextScheme(), width, randomGuide(random));
    const hasWindows = plan?.sheet.length > 1 && attempt.rounds.length === 1 && !hasRolls(problem);
    if (!hasWindows || random.fraction() >= WINDOW_CHANCE)
      return begin(Kind.Side, state.scheme, width, randomGuide(random));
    const ends = chooseWindow(problem, plan, random);
    const share = 1 - (sumOf(ends[0].repeat) + sumOf(ends[1].repeat)) / sumOf(plan.repeat);
    begin(Kind.Window, state.scheme, Math.min(state.width, width / share), randomGuide(random), ends);
  }

  function beginNext(): void {
    if (state.kind === Kind.Main && state.hasChallenger) begin(Kind.Challenge, state.scheme, state.width, challenger);
    else if (state.credit > 0) beginSide();
    else beginMain();
  }

  function end(): Ticks {
    const { scheme, firstType, isLenient, aim, plenty } = attempt.settings;
    const before = { ...best, neatness: Infinity };
    const plan = attempt.plan();
    if (keep(plan)) island.offer(plan);
    const gained = isBetter(best, before);
    const aimed = paysByLength && cutsAlong(schemes[scheme]) && before.shortfall === 0;
    if (aimed) state.stride = gained ? Math.min(FIRST_STRIDE, 2 * state.stride) : state.stride / 4;
    if (state.kind !== Kind.Window && gained) {
      Object.assign(state, { scheme, hasChallenger: Number(state.kind !== Kind.Main) });
      Object.assign(challenger, attempt.guide);
    } else if (state.kind !== Kind.Window) {
      if (state.kind === Kind.Challenge) state.hasChallenger = 0;
      const triedAll =
        firstType < 0 && plenty === 0 && (isLenient || best.shortfall === 0) && (!aimed || aim >= -best.gain - 1);
      if (attempt.wasExhaustive && triedAll && !seeksRepeats) isExhausted[scheme] = 1;
      if (!isExhausted.includes(0)) island.finish();
    }
    return PLACEMENT_TICKS * (plan.piece.length + problem.pieces.count);
  }

  return {
    start() {
      Object.assign(best, NO_SCORE);
      state.stride = FIRST_STRIDE;
    },
    step() {
      if (!attempt.isOpen) beginNext();
      const ticks = attempt.step() + (attempt.isOpen ? 0 : end());
      state.credit += state.kind < Kind.Side ? SIDE_SHARE * ticks : -ticks;
      return ticks;
    },
    adopt: keep,
  };
}

export const sawBeam: Method = {
  name: 'saw-beam',
  stateVersion: 3,
  randomised: true,
  hungry: true,
  forks: true,
  objectives: ['value', 'stock', 'length'],
  rules: ['guillotine', 'stages', 'firstCut', 'rotation', 'defects', 'minimumCopies', 'maximumCopies', 'saw', 'setups'],
  limits: { other: ({ saw }) => (saw ? undefined : 'takes only jobs with saw rules or stacks') },
  share: () => 1,
  attach,
};

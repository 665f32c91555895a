/** How a dive goes about its order: its effort, how fast its prices move, and what it leaves to later dives. */
import { power, square } from '../../../model/arithmetic.js';
import type { Island, Ticks } from '../../../search/island.js';
import { scaled } from '../../../search/tuner.js';
import type { Course, Lane } from './lane.js';
import type { Pool } from './pool.js';
import type { Terms } from './terms.js';

/** The effort lies between these, by the copies on a sheet. It rises once a lane has worked this long for each copy. */
const EFFORT = { least: 0.3, leastUpTo: 4, most: 1, mostUpTo: 48, ticksPerCopy: 1e6, power: 0.7 };
/**
 * Where a sheet holds few pieces, their shapes decide what they are worth. Where it holds many, their area is nearly
 * right, and much learning only adds noise. So both rates fall from these ranges with the copies on a sheet. The
 * programme's prices are wild until the pool holds each copy many times.
 */
const PRICING = { leastLearning: 0.12, learning: 0.5, leastTrust: 0.05, trust: 0.7, upToCopies: 4.5, richPool: 30 };
const COMPETING = { rootPasses: 2, rounds: 100, fixedShare: 0.25, patience: 0, rivals: 6, charges: true };
/** Many lanes fill the pool in one pass. Their early dives are half as long, since more lanes end none of them sooner. */
const BRISK = { ...COMPETING, rootPasses: 1, fixedShare: 0.5 };
const MANY_LANES = 8;
const FITTING = { rootPasses: 1, rounds: 0, fixedShare: 0, trust: 0, rivals: 1, charges: false };
export const ONE_PASS: Course = { ...COMPETING, rootPasses: 1, rounds: 0, effort: 1, learning: 0, trust: 0 };
const FITTING_LEARNING = { least: 0.05, most: 0.4 };
const PATIENCE = { least: 3, most: 40 };
/** How far a dive moves the shared prices, if it did better than the one before and if not. */
const TEACHING = { better: 0.8, worse: 0.2 };

export class Courses {
  private readonly lastDive: Record<'cost' | 'pressure', number>;

  constructor(
    private readonly island: Island,
    private readonly terms: Terms,
    private readonly pool: Pool,
  ) {
    this.lastDive = island.arena.record('cost', 'pressure');
  }

  /** For a lane that has its order, and has worked so long. */
  competing(lane: Lane, spent: Ticks): Course {
    const { lanes, random } = this.island;
    const growth = earned(lane, spent);
    const isBrisk = lanes >= MANY_LANES && random.fraction() * growth < 1;
    return { ...(isBrisk ? BRISK : COMPETING), ...this.drawRates(), effort: this.drawEffort(growth) };
  }

  fitting(lane: Lane, spent: Ticks): Course {
    const most = Math.min(PATIENCE.most, PATIENCE.least * earned(lane, spent));
    const patience = Math.round(scaled(this.island.random.fraction(), PATIENCE.least, most));
    const learning = scaled(this.island.random.fraction(), FITTING_LEARNING.least, FITTING_LEARNING.most);
    return { ...FITTING, patience, learning, effort: this.drawEffort(earned(lane, spent)) };
  }

  learnFrom(lane: Lane): void {
    const { cost, pressure } = lane.dive;
    const isBetter =
      (this.lastDive.cost - cost || pressure - this.lastDive.pressure) > 0 || this.lastDive.pressure === 0;
    lane.teach(this.terms.prices, isBetter ? TEACHING.better : TEACHING.worse);
    Object.assign(this.lastDive, { cost, pressure });
  }

  private drawRates(): Pick<Course, 'learning' | 'trust'> {
    const { random, problem } = this.island;
    const rate = Math.min(1, PRICING.upToCopies / this.terms.crowding);
    const richness = Math.min(1, this.pool.layouts.end / (PRICING.richPool * problem.totalCopies));
    const mostTrust = Math.max(PRICING.leastTrust, PRICING.trust * richness);
    return {
      learning: rate * scaled(random.fraction(), PRICING.leastLearning, PRICING.learning),
      trust: square(rate) * scaled(Math.sqrt(random.fraction()), PRICING.leastTrust, mostTrust),
    };
  }

  private drawEffort(growth: number): number {
    const { crowding } = this.terms;
    const least = Math.max(1, Math.min(EFFORT.leastUpTo, EFFORT.least * crowding));
    const most = Math.max(least, Math.min(EFFORT.mostUpTo, EFFORT.most * crowding, least * growth));
    return scaled(this.island.random.fraction(), least, most);
  }
}

/** 1 at first. It grows with the lane's work, against the size of its order. */
const earned = ({ copies }: Lane, spent: Ticks): number =>
  power(1 + spent / (EFFORT.ticksPerCopy * (1 + copies)), EFFORT.power);

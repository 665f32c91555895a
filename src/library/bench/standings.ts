/** What the runs of a benchmark add up to. */
import { sumOf } from '../../model/lists.js';
import type { Row } from './results.js';

/** Of one method on one job. Best, mean and spread are of the runs whose plan meets the job. */
export interface Standing {
  job: string;
  method: string;
  runs: number;
  plans: number;
  proven: number;
  best?: number;
  mean?: number;
  /** The sample standard deviation. */
  spread?: number;
  /** The mean of a run. */
  seconds: number;
  reference?: number;
  /** Percent of the reference by which the result is worse. */
  bestGap?: number;
  meanGap?: number;
}

/** Of one method on all jobs. */
export interface Total extends Pick<Standing, 'method' | 'runs' | 'plans' | 'proven' | 'bestGap' | 'meanGap'> {
  jobs: number;
  /** The jobs on which no method has a better best. */
  leads: number;
}

export interface Contest {
  job: string;
  /** 1 if more is better, else -1. */
  sense: number;
  reference?: number;
  rows: Row[];
}

const known = (terms: (number | undefined)[]): number[] => terms.filter((term) => term !== undefined);
/** Taken from the first term, so that equal terms have just that mean. */
const meanOf = (terms: number[]): number | undefined =>
  terms.length === 0 ? undefined : terms[0] + sumOf(terms.map((term) => term - terms[0])) / terms.length;

function standingOf({ job, sense, reference, rows }: Contest, method: string): Standing[] {
  const runs = rows.filter((row) => row.method === method && row.error === undefined);
  if (runs.length === 0) return [];
  const results = known(runs.map(({ result }) => result)).sort((a, b) => sense * (b - a));
  const [best, mean] = [results.at(0), meanOf(results)];
  const squares = sumOf(results.map((result) => (result - mean!) * (result - mean!)));
  const gapOf = (result?: number): number | undefined =>
    result === undefined || !reference ? undefined : (100 * sense * (reference - result)) / reference + 0;
  return [
    {
      job,
      method,
      runs: runs.length,
      plans: results.length,
      proven: runs.filter(({ status }) => status === 'optimal' || status === 'infeasible').length,
      best,
      mean,
      spread: results.length > 1 ? Math.sqrt(squares / (results.length - 1)) : undefined,
      seconds: meanOf(runs.map(({ seconds = 0 }) => seconds))!,
      reference,
      bestGap: gapOf(best),
      meanGap: gapOf(mean),
    },
  ];
}

export function standingsOf(contests: Contest[], methods: string[]): { standings: Standing[]; totals: Total[] } {
  const leading = new Set<Standing>();
  const standings = contests.flatMap((contest) => {
    const own = methods.flatMap((method) => standingOf(contest, method));
    const top = Math.max(...known(own.map(({ best }) => best)).map((best) => contest.sense * best));
    for (const each of own) if (each.best !== undefined && contest.sense * each.best === top) leading.add(each);
    return own;
  });
  const totals = methods.map((method): Total => {
    const own = standings.filter((each) => each.method === method);
    const [runs, plans, proven] = (['runs', 'plans', 'proven'] as const).map((key) =>
      sumOf(own.map((each) => each[key])),
    );
    const [bestGap, meanGap] = (['bestGap', 'meanGap'] as const).map((key) =>
      meanOf(known(own.map((each) => each[key]))),
    );
    return {
      method,
      jobs: own.length,
      runs,
      plans,
      proven,
      leads: own.filter((each) => leading.has(each)).length,
      bestGap,
      meanGap,
    };
  });
  return { standings, totals };
}

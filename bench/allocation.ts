/** What a method's evaluations allocate on the JavaScript heap. It runs on this thread, without the engine. */
import { setTimeout as sleep } from 'node:timers/promises';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { Arena, ARENA_LIMIT, createMemory } from '../native-layout/arena.js';
import { ONE_LANE } from '../native-layout/forker.js';
import { compileKernel } from '../native-layout/kernel.js';
import { Random } from '../native-layout/random.js';
import { portfolioOf } from '../src/engine/portfolio.js';
import { methodsOf } from '../src/library/bench/runner.js';
import type { Method } from '../src/methods/method.js';
import { settingsOf } from '../src/methods/settings.js';
import { compileJob } from '../src/model/compile/index.js';
import type { Problem } from '../src/model/problem.js';
import { gainOf, measure } from '../src/model/score.js';
import { type Island, LEAST_STEP_TICKS, type Ticks } from '../src/search/island.js';
import { judge, printTable, sum } from './support/figures.js';
import { flagsOf } from './support/flags.js';
import { jobsOf } from './support/sources.js';

/** The warm-up comes in rounds, so that V8 can install the code that it has optimised meanwhile. */
const WARM_UP_ROUNDS = 10;
const LEAST_OBJECT_BYTES = 12;

/** Returns a function that works for so many ticks, and returns the evaluations made. */
function evaluatorOf(method: Method, problem: Problem): (ticks: Ticks) => number {
  const arena = new Arena(createMemory(ARENA_LIMIT), compileKernel('simd'));
  let [evaluations, best, finished] = [0, -Infinity, false];
  const search = arena.region(0, () => {
    const island: Island = {
      problem,
      settings: settingsOf(method, [method], []),
      arena,
      allowance: 2 ** 26,
      random: new Random(arena),
      rank: 0,
      ...ONE_LANE,
      widen: (width) => width,
      best: () => best,
      bound: () => Infinity,
      wants: (gain) => gain > best,
      offer: (migrant) => void (best = Math.max(best, gainOf(measure(problem, migrant)))),
      prove: () => {},
      finish: () => void (finished = true),
      evaluated: (count) => void (evaluations += count),
    };
    island.random.seed('allocation');
    return method.attach(island);
  }).views;
  search.start();
  return (ticks) => {
    evaluations = 0;
    for (let left = ticks; left > 0; left -= Math.max(LEAST_STEP_TICKS, search.step())) if (finished) break;
    return evaluations;
  };
}

/** The growth of the heap, plus what the collections freed. */
function allocationOf(work: () => void): { bytes: number; collections: number } {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  const after = getHeapStatistics().used_heap_size;
  const { statistics } = profiler.stop();
  const freed = statistics.map(
    (each) => each.beforeGC.heapStatistics.usedHeapSize - each.afterGC.heapStatistics.usedHeapSize,
  );
  return { bytes: after - before + sum(freed), collections: statistics.length };
}

async function rowOf(method: Method, problem: Problem, work: Ticks): Promise<(string | number)[]> {
  await method.prepare?.();
  const evaluate = evaluatorOf(method, problem);
  let made = 0;
  const measured = (ticks: Ticks): ReturnType<typeof allocationOf> => allocationOf(() => (made = evaluate(ticks)));
  for (let round = 0; round < WARM_UP_ROUNDS; round++) {
    measured(work / WARM_UP_ROUNDS);
    await sleep(1);
  }
  const overhead = measured(0).bytes;
  const { bytes: all, collections } = measured(work);
  const bytes = Math.max(0, all - overhead);
  if (made === 0) return [method.name, 'finished', '', '', '', '', ''];
  return [
    method.name,
    made,
    bytes,
    (bytes / made).toFixed(2),
    collections,
    judge('no object', bytes / made < LEAST_OBJECT_BYTES),
    judge('no bytes', bytes === 0),
  ];
}

export async function run(args: string[]): Promise<void> {
  const flags = flagsOf(args, {
    jobs: ['mixed:100', 'guillotine-mixed:100', 'free-order:500'],
    method: 'portfolio',
    ticks: 2e8,
  });
  const rows: (string | number)[][] = [];
  for (const job of await jobsOf(flags.jobs, 1)) {
    const [part] = compileJob(job).parts;
    for (const { method } of portfolioOf(part, methodsOf(flags.method), 1, console.log)) {
      rows.push([job.name ?? '', ...(await rowOf(method, part.problem, flags.ticks))]);
    }
  }
  printTable(
    ['Job', 'Method', 'Evaluations', 'Bytes', 'Bytes each', 'Collections', 'In an evaluation', 'In all'],
    rows,
  );
  console.log('Fewer bytes than an object has come from rare work between evaluations, such as handing in a plan.');
}

import { duration } from '../../formats/write/figures.js';
import { counted } from '../../formats/write/report/names.js';
import { printable } from '../../formats/write/terminal.js';
import { type Bench, bench, type BenchOptions, nameOfRun } from '../../library/bench/index.js';
import type { Row } from '../../library/bench/results.js';
import type { Standing, Total } from '../../library/bench/standings.js';
import { InputError } from '../../model/errors.js';
import { EXIT, print, printJson, tell } from '../console.js';
import { BENCH_FLAGS, BENCH_SEARCH_FLAGS, JOB_FLAGS, LIMIT_FLAGS, optionsOf, type Values } from '../flags.js';
import { liveLine } from '../progress.js';
import { stopSignal } from '../signals.js';
import { table } from '../table.js';

const BAR_COLUMNS = 20;

type Column<Line> = [heading: string, cellOf: (line: Line) => string | number | undefined];

const rounded = (amount?: number): number | undefined => amount && Number(amount.toFixed(2));
const percent = (gap?: number): string | undefined => (gap === undefined ? undefined : `${gap.toFixed(3)}%`);

const COUNTS: Column<Standing | Total>[] = [
  ['Runs', ({ runs }) => runs],
  ['No plan', ({ runs, plans }) => runs - plans || undefined],
  ['Proven', ({ proven }) => proven],
];
const GAPS: Column<Standing | Total>[] = [
  ['Best gap', ({ bestGap }) => percent(bestGap)],
  ['Mean gap', ({ meanGap }) => percent(meanGap)],
];
const BY_JOB: Column<Standing>[] = [
  ['Job', ({ job }) => printable(job)],
  ['Method', ({ method }) => method],
  ...COUNTS,
  ['Best', ({ best }) => best],
  ['Mean', ({ best, mean }) => (mean === best ? mean : rounded(mean))],
  ['Spread', ({ spread }) => rounded(spread)],
  ['Seconds', ({ seconds }) => seconds.toFixed(2)],
  ['Reference', ({ reference }) => reference],
  ...GAPS,
];
const BY_METHOD: Column<Total>[] = [
  ['Method', ({ method }) => method],
  ['Jobs', ({ jobs }) => jobs],
  ...COUNTS,
  ['Best on', ({ leads }) => leads],
  ...GAPS,
];

/** Without the columns that say nothing. */
function tableOf<Line>(columns: Column<Line>[], lines: Line[], names: number): string[] {
  const filled = columns.filter(([, cellOf]) => lines.some((line) => cellOf(line) !== undefined));
  const rows = lines.map((line) => filled.map(([, cellOf]) => cellOf(line) ?? ''));
  return table(
    filled.map(([heading]) => heading),
    rows,
    names,
  );
}

function reportLines({ rows, standings, totals, skipped }: Bench, out?: string): string[] {
  const errors = rows.filter(({ error }) => error !== undefined);
  const tally = [
    counted(rows.length - errors.length, 'run'),
    skipped > 0 && `${skipped} of them from before`,
    errors.length > 0 && counted(errors.length, 'error'),
  ];
  return [
    ...(standings.length > 0 ? [...tableOf(BY_JOB, standings, 2).slice(1), ...tableOf(BY_METHOD, totals, 1), ''] : []),
    `${tally.filter(Boolean).join(', ')}${out ? `; the rows are in ${out}` : ''}`,
  ];
}

function lineOf({ job, method, seed, status, result, seconds = 0, error }: Row): string {
  if (method === undefined) return `error: ${error}`;
  const name = nameOfRun({ job, method, seed });
  return error === undefined
    ? `${name}: ${[result ?? [], status, duration(seconds)].flat().join(', ')}`
    : `error: ${name}: ${error}`;
}

/** A bar on a terminal, and in a log one line for each run. */
async function displayOf(): Promise<Pick<BenchOptions, 'onRun' | 'onRow' | 'onNote' | 'warn'> & { clear(): void }> {
  const live = await liveLine();
  let [startedAt, count] = [0, ''];
  const above = (line: string): void => (live?.clear(), tell(line));
  return {
    onRun(next, done, all) {
      if (done === 0) startedAt = performance.now();
      count = `${done + 1}/${all}  `;
      const bar = '#'.repeat(Math.floor((BAR_COLUMNS * done) / all)).padEnd(BAR_COLUMNS, '-');
      const left = done > 0 ? `${duration(((performance.now() - startedAt) * (all - done)) / done / 1000)} left  ` : '';
      live?.(`[${bar}] ${count}${left}${printable(next)}`);
    },
    onRow(row) {
      if (!live || row.error !== undefined) above(count + lineOf(row));
    },
    onNote: (note, path) => above(`note: ${path}: ${note}`),
    warn: (text) => above(`warning: ${text}`),
    clear: () => live?.clear(),
  };
}

export async function run(paths: string[], values: Values): Promise<number> {
  const own: Pick<BenchOptions, 'seeds' | 'out' | 'reference'> = optionsOf(values, BENCH_FLAGS);
  const signal = stopSignal(own.out !== undefined);
  const { clear, ...listeners } = await displayOf();
  const given = { read: optionsOf(values, JOB_FLAGS), search: optionsOf(values, LIMIT_FLAGS, BENCH_SEARCH_FLAGS) };
  const outcome = await bench(paths, { ...given, ...own, ...listeners, signal }).finally(clear);
  const { rows, standings, missing } = outcome;
  if (standings.length === 0 && !signal.aborted)
    throw new InputError(rows.length === 1 ? rows[0].error : `no run succeeded; the first error was: ${rows[0].error}`);
  if (values.json) printJson(outcome);
  else print(reportLines(outcome, own.out));
  if (!signal.aborted) return EXIT.done;
  tell(
    `skerry: interrupted with ${counted(missing, 'run')} to go${own.out ? '; the same command goes on from here' : ''}`,
  );
  return EXIT.failure;
}

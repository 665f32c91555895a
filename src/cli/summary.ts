/** What a person reads when a search ends. */
import { duration, STOPS } from '../formats/write/figures.js';
import { cutLengthOf, yieldOf } from '../formats/write/report/measures.js';
import { counted, formatPercent, formatRun, pieceNumber } from '../formats/write/report/names.js';
import { formatDecimal, formatDimensions, formatSize } from '../formats/write/size.js';
import { Misfits } from '../model/compile/misfits.js';
import { isPriced, isRoll, type Job, leastCopies, mayRotate, mostCopies, type Sheet, trimOf } from '../model/job.js';
import { sumOf } from '../model/lists.js';
import { objectiveOf } from '../model/objective.js';
import { gapPercent, meetsJob, type Plan, resultOf, type Status } from '../model/plan.js';
import { cyclesOf, stagesOf } from '../model/sawing/totals.js';
import type { Stats } from '../model/stats.js';
import { totalsOf } from '../model/totals.js';

const MOST_ROWS = 12;

const VERDICTS: Record<Status, string> = {
  optimal: 'proven optimal',
  feasible: 'feasible',
  infeasible: 'infeasible: no plan can meet this job',
  unknown: 'unknown: no plan that meets this job was found',
};

function atMost<Row>(rows: Row[], lineOf: (row: Row) => string = String): string[] {
  const lines = rows.slice(0, MOST_ROWS).map(lineOf);
  return rows.length > MOST_ROWS ? [...lines, `and ${rows.length - MOST_ROWS} more`] : lines;
}

function sawRulesOf({ saw = {}, pieces, unit }: Job): (string | false)[] {
  const { minStrip = [], maxStrip = [], minWaste = 0, throughDefects = true, trimming = 'any' } = saw;
  const strips = (widths: (number | null)[], limit: string): (string | false)[] =>
    widths.map((width, stage) => !!width && `strips of stage ${stage + 1} ${limit} ${formatSize(width, unit)}`);
  const { size: stacks } = new Set(pieces.flatMap(({ stack }) => stack ?? []));
  return [
    ...strips(minStrip, 'at least'),
    ...strips(maxStrip, 'at most'),
    minWaste > 0 && `waste at least ${formatSize(minWaste, unit)}`,
    !throughDefects && 'no cut through a defect',
    trimming !== 'any' && (trimming === 'one' ? 'one trimming cut' : 'no trimming'),
    stacks > 0 && counted(stacks, 'stack'),
  ];
}

function rulesOf(job: Job): string {
  const turning = job.pieces.filter((piece) => mayRotate(job, piece)).length;
  const trims = new Set(job.sheets.flatMap((sheet) => Object.values(trimOf(sheet))));
  return [
    objectiveOf(job).aim,
    `${job.cuts ?? 'free'} cuts`,
    job.stages && `at most ${counted(job.stages, 'stage')}`,
    (job.firstCut ?? 'any') !== 'any' && `first cut ${job.firstCut}`,
    ...sawRulesOf(job),
    `kerf ${formatSize(job.kerf ?? 0, job.unit)}`,
    trims.size > 1 ? 'trim as given' : `trim ${formatSize([...trims][0], job.unit)}`,
    turning === 0 ? 'no piece may turn' : turning < job.pieces.length ? 'some pieces may turn' : 'pieces may turn',
    job.unit ? `sizes in ${job.unit === 'in' ? 'inches' : job.unit}` : 'no unit',
  ]
    .filter(Boolean)
    .join(', ');
}

function resultLine(job: Job, plan: Plan): string {
  if (!meetsJob(plan.status)) return VERDICTS[plan.status];
  const result = resultOf(job, plan);
  const { judges, paysForSheets, paysByLength } = objectiveOf(job);
  const byArea = paysForSheets && !isPriced(job);
  const figure = `${judges} ${formatDecimal(result)}${byArea ? ` (${paysByLength ? 'area used' : 'sheet area'})` : ''}`;
  if (plan.status === 'optimal') return `${figure}, ${VERDICTS.optimal}`;
  const gap = formatPercent(gapPercent(result, plan.bound), 2);
  return `${figure}, ${VERDICTS.feasible}, ${gap.startsWith('<') ? gap : `at most ${gap}`} from optimal (bound ${formatDecimal(plan.bound)})`;
}

function stockLine({ unit }: Job, sheet: Sheet, used: number, end: number | undefined): string {
  const name = [formatDimensions(sheet, unit), sheet.material, sheet.id].filter(Boolean).join(', ');
  if (end === undefined) return `${used} of ${name}`;
  const length = formatSize(end, unit);
  return isRoll(sheet) ? `length ${length} of a ${name}` : `${used} of ${name}; the last is cut off at ${length}`;
}

function cuttingLines(job: Job, plan: Plan): string[] {
  const { cut, used } = totalsOf(job, plan.layouts);
  if (sumOf(used) === 0) return ['nothing'];
  const ends = new Map(plan.layouts.map(({ sheet, length }) => [sheet, length]));
  const sheets = job.sheets.flatMap((sheet, row) =>
    used[row] > 0 ? [stockLine(job, sheet, used[row], ends.get(row))] : [],
  );
  const rolls = sumOf(used.filter((_, row) => isRoll(job.sheets[row])));
  const stock = [rolls < sumOf(used) && counted(sumOf(used) - rolls, 'sheet'), rolls > 0 && counted(rolls, 'roll')];
  const layouts = counted(plan.layouts.length, 'layout');
  const spare = sumOf(job.pieces.map((piece, row) => Math.max(0, cut[row] - mostCopies(piece))));
  return [
    `${counted(sumOf(cut), 'piece')} from ${stock.filter(Boolean).join(' and ')} in ${layouts}, yield ${yieldOf(job, plan.layouts, 2)}`,
    ...(spare > 0 ? [`${spare} of the pieces ${spare > 1 ? 'are' : 'is'} spare`] : []),
    ...atMost(sheets),
  ];
}

function sawingLines(job: Job, { layouts }: Plan): string[] {
  const cuts = sumOf(layouts.map((layout) => layout.repeat * (layout.cuts?.length ?? 0)));
  const { stackHeight, layoutCost = 0 } = job;
  return [
    cuts > 0 &&
      `${counted(stagesOf(job, layouts), 'stage')}, ${counted(cuts, 'cut')}, cut length ${formatRun(job, cutLengthOf(layouts))}`,
    stackHeight && `${counted(cyclesOf(job, layouts), 'cycle')} of up to ${counted(stackHeight, 'sheet')}`,
    layoutCost > 0 &&
      `the cost includes ${formatDecimal(layouts.length * layoutCost)} for ${counted(layouts.length, 'layout')}`,
  ].filter((line) => typeof line === 'string');
}

/** Indexes from 0 as numbers from 1, with runs joined: "1-4, 7". */
function numbersOf(indexes: number[]): string {
  const firsts = [...indexes.keys()].filter((i) => indexes[i] - 1 !== indexes[i - 1]);
  const runs = firsts.map((first, run) => [indexes[first] + 1, indexes[(firsts[run + 1] ?? indexes.length) - 1] + 1]);
  return atMost(runs, ([from, to]) => (from === to ? `${from}` : `${from}-${to}`)).join(', ');
}

function changeLines({ changes, layouts }: Plan): string[] {
  if (!changes) return [];
  const { kept, added, dropped } = changes;
  const moved = kept.filter(({ layout, was }) => layout !== was);
  const recounted = kept.filter(({ layout, repeatWas }) => layouts[layout].repeat !== repeatWas);
  return [
    `${kept.length} of ${counted(kept.length + dropped.length, 'earlier layout')} kept`,
    added.length > 0 && `new: layout ${numbersOf(added)}`,
    dropped.length > 0 && `dropped: earlier layout ${numbersOf(dropped)}`,
    moved.length > 0 &&
      `renumbered: layout ${numbersOf(moved.map(({ layout }) => layout))} was ${numbersOf(moved.map(({ was }) => was))}`,
    ...atMost(
      recounted,
      ({ layout, repeatWas }) =>
        `layout ${layout + 1} is cut ${counted(layouts[layout].repeat, 'time')}, not ${repeatWas}`,
    ),
  ].filter((line) => typeof line === 'string');
}

/** As the drawings name it. */
function nameOf(job: Job, row: number): string {
  const piece = job.pieces[row];
  return [pieceNumber(row), piece.id, `(${formatDimensions(piece, job.unit)})`].filter(Boolean).join(' ');
}

/** Pieces that the job does not insist on, and that fit no sheet. That is more often a slip than meant. */
function misfitLines(job: Job): string[] {
  const misfits = new Misfits(job);
  const rows = [...job.pieces.keys()].filter((row) => {
    const piece = job.pieces[row];
    return leastCopies(job, piece) === 0 && mostCopies(piece) > 0 && !misfits.hasSheetFor(piece);
  });
  const reasons = misfits.reasons(rows);
  return atMost(rows, (row) => `${nameOf(job, row)}: ${reasons.get(row)}`);
}

function searchLines({ seconds, earlierSeconds, stop, epochs = 0, threads, settings, islands = [] }: Stats): string[] {
  const earlier = earlierSeconds ? ` after an earlier ${duration(earlierSeconds)}` : '';
  const lines = [`${duration(seconds)}${earlier}, ${counted(epochs, 'epoch')}${stop ? `: ${STOPS[stop]}` : ''}`];
  if (!settings || islands.length === 0) return lines;
  const methods = [...new Set(islands.map(({ method }) => method)), ...settings.set].join(', ');
  const { seed, topology, migrationInterval, elites, memory } = settings;
  return [
    ...lines,
    `seed ${seed}, ${counted(islands.length, 'island')}${threads ? ` on ${counted(threads, 'thread')}` : ''}: ${methods}`,
    `topology ${topology}, migration interval ${migrationInterval}, elites ${elites}, memory ${memory} MiB`,
  ];
}

function clusterLines({ workers, invalidMigrants }: Stats): string[] {
  if (workers === undefined) return [];
  const ignored = invalidMigrants ? `; ${counted(invalidMigrants, 'invalid plan')} ignored` : '';
  return [`${counted(workers, 'worker')} took part${ignored}`];
}

/** `standing` has further lines, by their heading. */
export function summaryLines(
  job: Job,
  plan: Plan,
  notes: string[],
  written: string[],
  standing: Record<string, string[]> = {},
): string[] {
  const unplaced = atMost(plan.unplaced, ({ piece, count, reason }) => `${count} of ${nameOf(job, piece)}: ${reason}`);
  const sections: Record<string, string[]> = {
    Job: [...(job.name ? [job.name] : []), rulesOf(job)],
    Read: notes,
    ...standing,
    Result: [resultLine(job, plan)],
    Cut: cuttingLines(job, plan),
    Saw: sawingLines(job, plan),
    Changes: changeLines(plan),
    Unplaced: unplaced,
    'Left out': misfitLines(job),
    Search: plan.stats ? searchLines(plan.stats) : [],
    Cluster: plan.stats ? clusterLines(plan.stats) : [],
    Wrote: written.length > 0 ? [written.join(', ')] : [],
  };
  return Object.entries(sections).flatMap(([heading, lines]) =>
    lines.map((line, index) => `${(index === 0 ? heading : '').padEnd(10)}${line}`),
  );
}

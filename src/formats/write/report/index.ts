/** A plan as a person wants it told: what every document says, whatever its format. */
import { tidy } from '../../../model/decimal.js';
import { isPriced, isRoll, type Job, mayRotate, type Rectangle, type Sheet, trimOf } from '../../../model/job.js';
import { sumOf } from '../../../model/lists.js';
import { objectiveOf } from '../../../model/objective.js';
import type { OutsidePlan } from '../../../model/plan-schema.js';
import { endOf, gapPercent, type Layout, type Placement, resultOf } from '../../../model/plan.js';
import { withSawing } from '../../../model/sawing/index.js';
import { cyclesOf } from '../../../model/sawing/totals.js';
import { type Totals, totalsOf } from '../../../model/totals.js';
import { shorten } from '../drawing/text.js';
import { formatDimensions, formatSize } from '../size.js';
import { bandsOf, edgeLengthOf } from './bands.js';
import { cutLengthOf, yieldOf } from './measures.js';
import {
  counted,
  formatAmount,
  formatMoney,
  formatPercent,
  formatPrice,
  formatRanges,
  formatRun,
  shown,
  withUnit,
} from './names.js';

export interface Report {
  job: Job;
  /** Every layout has its offcuts and, for guillotine cuts, its cuts. */
  plan: OutsidePlan;
  totals: Totals;
  title: string;
}

export type Fact = [name: string, value: string];

/** In ems: a list of layouts or sheets in a heading. */
const LONGEST_LIST = 14;

/** The layout with its offcuts and cuts, which are worked out if it has none. */
export function sawnOf(job: Job, layout: Layout): Layout {
  return (layout.cuts ?? (job.cuts !== 'guillotine' && layout.offcuts)) ? layout : withSawing(job, layout);
}

export function reportOf(job: Job, plan: OutsidePlan): Report {
  const layouts = plan.layouts.map((layout) => sawnOf(job, layout));
  return { job, plan: { ...plan, layouts }, totals: totalsOf(job, layouts), title: shown(job.name) || 'Cutting plan' };
}

/** What is left of a last sheet beyond the cut that ends it. */
export function restOf(job: Job, layout: Layout): Rectangle | undefined {
  const { length, width } = job.sheets[layout.sheet];
  const x = (endOf(job, layout) ?? Infinity) + (job.kerf ?? 0);
  return length !== null && x < length ? { x: tidy(x), y: 0, length: tidy(length - x), width } : undefined;
}

export function factsOf({ job, plan, totals }: Report): Fact[] {
  const { layouts, bound, status } = plan;
  const owed = sumOf(totals.owed);
  const { valuesPieces, paysForSheets } = objectiveOf(job);
  const priced = isPriced(job);
  const valued = job.pieces.some(({ value }) => value !== undefined);
  const bounded = bound !== undefined && owed === 0;
  const layoutsCost = layouts.length * (job.layoutCost ?? 0);
  const run = cutLengthOf(layouts);
  const rolls = layouts.filter(({ sheet }) => isRoll(job.sheets[sheet]));
  const banding = sumOf(
    job.pieces.map(
      (piece, index) => totals.cut[index] * sumOf(bandsOf(job, piece).map(([edge]) => edgeLengthOf(piece, edge))),
    ),
  );
  const facts: (Fact | false)[] = [
    status !== undefined && ['Status', status],
    !job.sheets.every(isRoll) && ['Sheets', formatAmount(sumOf(totals.used) - rolls.length)],
    rolls.length > 0 && ['Roll length', formatRun(job, sumOf(rolls.map(({ length = 0 }) => length)), 3)],
    ['Pieces', formatAmount(sumOf(totals.cut))],
    owed > 0 && ['Not placed', formatAmount(owed)],
    layouts.length > 0 && ['Yield', yieldOf(job, layouts)],
    (valuesPieces || valued) && [valued ? 'Value' : 'Value (area)', formatPrice(totals.value)],
    (paysForSheets || priced) && [priced ? 'Cost' : 'Cost (area)', formatMoney(totals.cost)],
    layoutsCost > 0 && ['Of that, set-ups', formatMoney(layoutsCost)],
    bounded && ['Bound', formatMoney(bound)],
    bounded && ['Gap', formatPercent(gapPercent(resultOf(job, totals), bound), 2)],
    run > 0 && ['Cut length', formatRun(job, run)],
    job.stackHeight !== undefined && ['Saw cycles', formatAmount(cyclesOf(job, layouts))],
    banding > 0 && ['Edge band', formatRun(job, banding)],
  ];
  return facts.filter((fact) => fact !== false);
}

export function settingsOf({ job }: Report): string {
  const { unit, cuts = 'free', stages, firstCut = 'any', kerf = 0 } = job;
  const settings = [
    unit && `Sizes in ${unit === 'in' ? 'inches' : unit}`,
    `${cuts} cuts`,
    stages && `at most ${counted(stages, 'stage')}`,
    firstCut !== 'any' && `first cut ${firstCut}`,
    `kerf ${withUnit(job, formatSize(kerf, unit))}`,
    job.stackHeight && `${counted(job.stackHeight, 'sheet')} at once`,
    objectiveOf(job).aim,
  ];
  return settings.filter(Boolean).join(' · ');
}

/** Empty if the sheet has none. */
export function formatTrim(job: Job, sheet: Sheet): string {
  const sides = Object.entries(trimOf(sheet));
  if (sides.every(([, size]) => size === sides[0][1])) return sides[0][1] > 0 ? formatSize(sides[0][1], job.unit) : '';
  return sides.flatMap(([side, size]) => (size > 0 ? `${side} ${formatSize(size, job.unit)}` : [])).join(', ');
}

const sheetsBefore = new WeakMap<Layout[], number[]>();

/** Sheets are numbered through the plan, as on the labels. */
function sheetNumbersOf(layouts: Layout[], indexes: number[]): string {
  if (!sheetsBefore.has(layouts)) {
    let count = 0;
    sheetsBefore.set(
      layouts,
      layouts.map(({ repeat }) => (count += repeat) - repeat),
    );
  }
  const before = sheetsBefore.get(layouts)!;
  return formatRanges(indexes.map((index) => [before[index] + 1, before[index] + layouts[index].repeat]));
}

/** Of one layout, or of several like ones. */
export function headingOf(
  { job, plan: { layouts } }: Pick<Report, 'job' | 'plan'>,
  which: number | number[],
): { title: string; subtitle: string } {
  const indexes = [which].flat();
  const layout = layouts[indexes[0]];
  const repeat = sumOf(indexes.map((index) => layouts[index].repeat));
  const sheet = job.sheets[layout.sheet];
  const trim = formatTrim(job, sheet);
  const end = endOf(job, layout);
  const length = end === undefined ? '' : withUnit(job, formatSize(end, job.unit));
  const facts = [
    isRoll(sheet)
      ? `roll ${withUnit(job, formatSize(sheet.width, job.unit))} wide`
      : withUnit(job, formatDimensions(sheet, job.unit)),
    ...new Set([shown(sheet.id), shown(sheet.material)]),
    trim && `trim ${trim}`,
    `${counted(layout.placements.length, 'piece')}${repeat > 1 ? ' a sheet' : ''}`,
    `yield ${yieldOf(job, [layout])}`,
    job.stackHeight &&
      counted(
        cyclesOf(
          job,
          indexes.map((index) => layouts[index]),
        ),
        'cycle',
      ),
    !isRoll(sheet) &&
      `${repeat > 1 ? 'sheets' : 'sheet'} no. ${shorten(sheetNumbersOf(layouts, indexes), LONGEST_LIST)}`,
  ];
  const numbers = shorten(formatRanges(indexes.map((index) => index + 1)), LONGEST_LIST);
  const sheets = indexes.length > 1 ? `this sheet × ${formatAmount(repeat)}` : counted(repeat, 'sheet');
  const work = isRoll(sheet) ? `${length} of the roll` : `${sheets}${length && ` up to ${length}`}`;
  return {
    title: `Layout${indexes.length > 1 ? 's' : ''} ${numbers} of ${layouts.length}: cut ${work}`,
    subtitle: facts.filter(Boolean).join(' · '),
  };
}

/** Explains the signs that this plan's drawings use. */
export function legendOf({ job, plan: { layouts } }: Report): string {
  const placed = (test: (placement: Placement) => boolean): boolean =>
    layouts.some(({ placements }) => placements.some(test));
  const isBanded = placed(({ piece }) => bandsOf(job, job.pieces[piece]).length > 0);
  const signs = [
    `Sizes are length × width, ${isBanded ? 'as cut, without bands' : 'as listed'}.`,
    placed(({ rotated }) => rotated) && 'R: rotated by 90°.',
    placed(({ piece }) => !mayRotate(job, job.pieces[piece])) && 'Double arrow: grain.',
    layouts.some(({ cuts }) => cuts?.length) && 'Red numbers: order of cuts.',
    layouts.some(({ offcuts }) => offcuts?.length) && 'Dashed green: offcut.',
    layouts.some(({ sheet }) => job.sheets[sheet].defects?.length) && 'Dark box: defect, ringed if it is small.',
    isBanded && 'Thick line: edge band.',
    layouts.some((layout) => restOf(job, layout)) && 'Green: the rest of the sheet, which is kept.',
    'Grey: waste.',
  ];
  return signs.filter(Boolean).join(' ');
}

/** Explains the table of cuts, if the plan has any. */
export function tableLegendOf({ plan }: Report): string {
  if (!plan.layouts.some(({ cuts }) => cuts?.length)) return '';
  return (
    "A cut at y runs along the sheet, a cut at x across it. The fence is the distance to the blade from the panel's " +
    'edge that is nearest to 0. Cuts that share a row repeat its fence on what is left of the panel.'
  );
}

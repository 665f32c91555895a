/** The tables to buy and to quote from: stock, edge bands, and the work in each material. */
import { tidy } from '../../../model/decimal.js';
import { countOf, groupByMaterial, isPriced, isRoll, type Job } from '../../../model/job.js';
import { sumOf } from '../../../model/lists.js';
import { endOf, type Layout, usedPartOf } from '../../../model/plan.js';
import { cyclesOf } from '../../../model/sawing/totals.js';
import { formatDimensions, formatSize } from '../size.js';
import { bandKindsOf, bandsOf, edgeLengthOf, formatThickness } from './bands.js';
import { formatTrim, type Report } from './index.js';
import { cutLengthOf, yieldOf } from './measures.js';
import { formatAmount, formatArea, formatMoney, formatPrice, formatRun, shown, withUnit } from './names.js';
import { number, plain, prose, type Row, type Table, table } from './table.js';

function sheetsTable({ job, plan, totals: { used, paid } }: Report): Table {
  const ends = new Map(plan.layouts.map((layout) => [layout.sheet, endOf(job, layout)]));
  const rows = job.sheets.flatMap((sheet, index) => {
    if (used[index] === 0) return [];
    const names = [shown(sheet.id), shown(sheet.material), formatDimensions(sheet, job.unit), formatTrim(job, sheet)];
    const end = ends.get(index);
    const length = end === undefined ? '' : withUnit(job, formatSize(end, job.unit));
    const counts = isRoll(sheet)
      ? ['', '']
      : [formatAmount(used[index]), sheet.count === null ? '' : formatAmount(countOf(sheet))];
    const per = isRoll(sheet) ? `/${job.unit ?? 'unit'}` : '';
    const costs =
      sheet.cost === undefined || !isPriced(job) ? ['', ''] : [formatPrice(sheet.cost) + per, formatMoney(paid[index])];
    return { cells: [...names, ...counts, length, ...costs] };
  });
  const names = [prose('Name'), prose('Material'), plain('Size'), prose('Trim')];
  const areRolls = job.sheets.every(isRoll);
  const figures = ['Used', 'On hand', areRolls ? 'Length' : 'Last cut off at', 'Price', 'Cost'].map(number);
  return table(areRolls ? 'Rolls' : 'Sheets', [...names, ...figures], rows);
}

function workRow({ job, totals }: Report, name: string, layouts: Layout[]): Row {
  const each = (figureOf: (layout: Layout) => number): number =>
    sumOf(layouts.map((layout) => layout.repeat * figureOf(layout)));
  const count = (figure: number): string => (figure > 0 ? formatAmount(figure) : '');
  const area = each((layout) => usedPartOf(job, layout).length * job.sheets[layout.sheet].width);
  const cutLength = cutLengthOf(layouts);
  const cost = sumOf([...new Set(layouts.map(({ sheet }) => sheet))].map((sheet) => totals.paid[sheet]));
  const setups = layouts.length * (job.layoutCost ?? 0);
  const cells = [
    name,
    count(each(({ sheet }) => Number(!isRoll(job.sheets[sheet])))),
    formatArea(job, area),
    count(each(({ placements }) => placements.length)),
    yieldOf(job, layouts),
    count(each(({ cuts = [] }) => cuts.length)),
    cutLength > 0 ? formatRun(job, cutLength) : '',
    job.stackHeight === undefined ? '' : count(cyclesOf(job, layouts)),
    job.layoutCost ? count(layouts.length) : '',
    setups > 0 ? formatMoney(setups) : '',
    isPriced(job) ? formatMoney(tidy(cost + setups)) : '',
  ];
  return { cells };
}

export function materialsTable(report: Report): Table {
  const { job, plan } = report;
  const materials = groupByMaterial(
    plan.layouts.toSorted((a, b) => a.sheet - b.sheet),
    ({ sheet }) => job.sheets[sheet],
  );
  const rows = Array.from(materials, ([material, layouts]) =>
    workRow(report, shown(material) || (materials.size > 1 ? 'No material' : 'All'), layouts),
  );
  if (rows.length > 1) rows.push({ ...workRow(report, 'Total', plan.layouts), isTotal: true });
  const figures = [
    'Sheets',
    'Area',
    'Pieces',
    'Yield',
    'Cuts',
    'Cut length',
    'Cycles',
    'Set-ups',
    'Their cost',
    'Cost',
  ].map(number);
  return table('Materials', [prose('Material'), ...figures], rows);
}

/** By band: the edges of the copies that are cut, and their length as cut. */
function bandTotalsOf(job: Job, cut: number[]): Map<string, { edges: number; length: number }> {
  const totals = new Map<string, { edges: number; length: number }>();
  for (const [index, piece] of job.pieces.entries()) {
    for (const [edge, { key }] of cut[index] > 0 ? bandsOf(job, piece) : []) {
      const { edges = 0, length = 0 } = totals.get(key) ?? {};
      totals.set(key, { edges: edges + cut[index], length: length + cut[index] * edgeLengthOf(piece, edge) });
    }
  }
  return totals;
}

export function bandsTable({ job, totals: { cut } }: Report): Table {
  const totals = bandTotalsOf(job, cut);
  const figuresOf = (...own: { edges: number; length: number }[]): string[] => [
    formatAmount(sumOf(own.map(({ edges }) => edges))),
    formatRun(job, sumOf(own.map(({ length }) => length)), 2),
  ];
  const rows = bandKindsOf(job).flatMap((kind): Row[] => {
    const own = totals.get(kind.key);
    return own
      ? [{ cells: [kind.key, shown(kind.name), formatThickness(job, kind), kind.line.name, ...figuresOf(own)] }]
      : [];
  });
  if (rows.length > 1) rows.push({ cells: ['Total', '', '', '', ...figuresOf(...totals.values())], isTotal: true });
  const columns = [plain('Band'), prose('Name'), plain('Thickness'), plain('Drawn'), number('Edges'), number('Length')];
  return table('Edge bands', columns, rows);
}

export const billOf = (report: Report): Table[] => [materialsTable(report), sheetsTable(report), bandsTable(report)];

/** The live page. It is whole without its script, which only swaps its parts for newer ones. */
import { curveOf } from '../../formats/write/drawing/curve.js';
import { figuresOf } from '../../formats/write/drawing/figure.js';
import { COLOURS } from '../../formats/write/drawing/marks.js';
import { sceneOf } from '../../formats/write/drawing/scene.js';
import { duration, short, STOPS } from '../../formats/write/figures.js';
import { figureHtml, hashOf, tableHtml, factsHtml } from '../../formats/write/html/index.js';
import { CSS as REPORT_CSS } from '../../formats/write/html/style.js';
import { escape } from '../../formats/write/markup.js';
import { type Fact, factsOf, headingOf, legendOf, reportOf, settingsOf } from '../../formats/write/report/index.js';
import { counted, formatAmount, formatPercent, formatPrice, shown } from '../../formats/write/report/names.js';
import type { Table } from '../../formats/write/report/table.js';
import { unplacedTable } from '../../formats/write/report/tables.js';
import type { Job } from '../../model/job.js';
import { objectiveOf } from '../../model/objective.js';
import type { Plan } from '../../model/plan.js';
import type { Figures } from './protocol.js';
import { follow } from './script.js';

/** By the id of their element. */
export type Parts = Record<'heading' | 'state' | 'facts' | 'curve' | 'islands' | 'drawing', string>;

/** What a phone can still show, and the server draw in under half a second. */
const MOST = { layouts: 24, shapes: 20_000, rows: 200 };
/** Points. A curve as wide as a sheet of paper would have letters too small for a phone. */
const NARROW_CURVE = 240;

const CSS = `${REPORT_CSS}
section{margin-top:1.2em}
h3{margin:1em 0 0}
#state p{margin:.6em 0;padding:.5em .8em;border-left:5px solid;font-weight:bold}
.running{color:#22632f;background:#e9f5ec}
.ended{color:${COLOURS.link};background:#e8effb}
.lost{color:${COLOURS.cut};background:#fbeceb}
#facts dl{display:grid;grid-template-columns:repeat(4,1fr);gap:.6em 1em}
dd{font-variant-numeric:tabular-nums;overflow-wrap:anywhere}
#islands caption{font-size:1em;font-weight:normal;color:${COLOURS.faint}}
#curve figure+figure,body:has(.ended) footer{display:none}
footer{margin-top:1.2em}
@media (max-width:640px){
body{padding:8px 10px}
h1{font-size:1.5em}
#facts dl{grid-template-columns:1fr 1fr}
dd{font-size:1.15em}
#curve figure{display:none}
#curve figure+figure{display:block}
th{white-space:normal;vertical-align:bottom}
th,td{padding:.15em .3em}
}`;
const SCRIPT = `(${follow})();`;
const POLICY = `default-src 'none'; connect-src 'self'; img-src data:; script-src ${hashOf(SCRIPT)}; style-src ${hashOf(CSS)}`;

const joined = (chunks: Iterable<string>): string => [...chunks].join('');
const aside = (text: string): string => `<p class="aside">${escape(text)}</p>`;

function searchFacts(
  job: Job,
  { result, bound, gap, seconds, epochs, evaluationsPerSecond, lastGain }: Figures,
): Fact[] {
  return [
    [`Best ${objectiveOf(job).judges}`, result === undefined ? 'no plan yet' : formatPrice(result)],
    ['Bound', formatPrice(bound)],
    ['Gap', gap === undefined ? '–' : formatPercent(gap, 2)],
    ['Searched', duration(seconds)],
    ['Last gain', lastGain ? `${duration(seconds - lastGain.seconds)} ago` : '–'],
    ['Found by', lastGain ? shown(lastGain.method) : '–'],
    ['Epochs', formatAmount(epochs)],
    ['Evaluations/s', short(evaluationsPerSecond)],
  ];
}

/** A table with more rows says how many it leaves out. */
function briefTableHtml(table: Table, kind?: string): string {
  const more = table.rows.length - MOST.rows;
  const html = joined(tableHtml({ ...table, rows: table.rows.slice(0, MOST.rows) }, kind));
  return more > 0 ? html + aside(`And ${counted(more, 'more row')}.`) : html;
}

function islandsTable({ islands }: Figures): Table {
  const busy = islands.reduce((sum, { searchSeconds }) => sum + searchSeconds, 0) || 1;
  const rows = islands.map(
    ({ island, method, evaluationsPerSecond, searchSeconds, migrantsAccepted, migrantsOffered, improvements }) => ({
      cells: [
        `${island} ${method}`,
        short(evaluationsPerSecond),
        formatPercent((100 * searchSeconds) / busy, 0),
        `${short(migrantsAccepted)} of ${short(migrantsOffered)}`,
        formatAmount(improvements),
      ],
    }),
  );
  const figures = ['Rate', 'Time', 'Migrants taken', 'Gains'].map((name) => ({ name, kind: 'number' as const }));
  return {
    title: "Rates are evaluations for each second of an island's own time.",
    columns: [{ name: 'Method' }, ...figures],
    rows,
  };
}

export function figuresHtml(job: Job, figures: Figures): Pick<Parts, 'state' | 'facts' | 'islands'> {
  const { stop } = figures;
  return {
    state: stop
      ? `<p class="ended">The search has ended: ${STOPS[stop]}.</p>`
      : '<p class="running">The search is running.</p>',
    facts: factsHtml(searchFacts(job, figures)),
    islands: briefTableHtml(islandsTable(figures)),
  };
}

/** A page may outlive its search, and find another job at its address. */
export function headingHtml(job: Job): string {
  const blank = reportOf(job, { layouts: [] });
  return `<h1>${escape(blank.title)}</h1>${aside(settingsOf(blank))}`;
}

export function curveHtml(job: Job, figures: Figures): string {
  if (figures.curve.length === 0) return aside('No plan meets the job yet.');
  const { judges } = objectiveOf(job);
  const curves = [undefined, NARROW_CURVE].map((width) => curveOf(figures.curve, figures, judges, width));
  return curves.map((curve) => joined(figureHtml(curve, `Best ${judges} and bound over time`))).join('');
}

export function drawingHtml(job: Job, plan: Plan): string {
  const report = reportOf(job, plan);
  // The figures above have these, and may be newer.
  const facts = factsOf(report).filter(([name]) => !['Status', 'Bound', 'Gap'].includes(name));
  const html = [
    `<p>${escape(facts.map((fact) => fact.join(' ')).join(' · '))}</p>`,
    briefTableHtml(unplacedTable(report), 'unplaced'),
  ];
  let [drawn, shapes] = [0, 0];
  for (const [index, layout] of report.plan.layouts.entries()) {
    const own = layout.placements.length + (job.sheets[layout.sheet].defects?.length ?? 0);
    if (drawn === MOST.layouts || shapes + own > MOST.shapes) continue;
    [drawn, shapes] = [drawn + 1, shapes + own];
    const { title, subtitle } = headingOf(report, index);
    html.push(`<h3>${escape(title)}</h3>`, aside(subtitle));
    for (const figure of figuresOf(sceneOf(job, layout)))
      if (!figure.name) html.push(joined(figureHtml(figure, title)));
  }
  const left = plan.layouts.length - drawn;
  if (left > 0) html.push(aside(`${counted(left, 'layout')} not drawn here: skerry render draws all of plan.json.`));
  return html.join('') + (drawn > 0 ? aside(legendOf(report)) : '');
}

export function pageHtml(job: Job, parts: Parts): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escape(reportOf(job, { layouts: [] }).title)}</title>
<style>${CSS}</style></head>
<body><header><div id="heading">${parts.heading}</div>
<div id="state" role="status">${parts.state}</div><div id="facts">${parts.facts}</div></header>
<section><h2>Result and bound</h2><div id="curve">${parts.curve}</div></section>
<section><h2>Islands</h2><div id="islands">${parts.islands}</div></section>
<section><h2>Best plan</h2><div id="drawing">${parts.drawing}</div></section>
<footer><a href="plan.json">plan.json</a> · <a href="metrics">metrics</a></footer>
<script>${SCRIPT}</script></body></html>\n`;
}

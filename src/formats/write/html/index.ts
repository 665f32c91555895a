/** One page that needs no other file, and is whole without its script. */
import { createHash } from 'node:crypto';
import { tidy } from '../../../model/decimal.js';
import type { Job } from '../../../model/job.js';
import { objectiveOf } from '../../../model/objective.js';
import { curveOf } from '../drawing/curve.js';
import { type Figure, figuresOf } from '../drawing/figure.js';
import { type Box, colourOf, type Drawing, rounded } from '../drawing/marks.js';
import { boxIn, type Scene, sceneOf } from '../drawing/scene.js';
import { elementsOf, escape } from '../markup.js';
import { type Group, groupsOf } from '../report/alike.js';
import { billOf } from '../report/bill.js';
import {
  factsOf,
  headingOf,
  legendOf,
  type Report,
  reportOf,
  settingsOf,
  tableLegendOf,
  type Fact,
} from '../report/index.js';
import { counted, formatAmount, shown } from '../report/names.js';
import { type Step, stepsOf } from '../report/steps.js';
import type { Row, Table } from '../report/table.js';
import * as tables from '../report/tables.js';
import { batchesOf, type Writer } from '../writer.js';
import { enliven, type Frame } from './script.js';
import { CSS } from './style.js';

const SCRIPT = `(${enliven})();`;
export const hashOf = (source: string): string => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
/** Behind the escaping, a second guard: the browser runs and loads nothing but the page's own script and style. */
const POLICY = `default-src 'none'; script-src ${hashOf(SCRIPT)}; style-src ${hashOf(CSS)}`;

/** A longer table scrolls, and says how long it is. */
const ROWS_IN_SIGHT = 16;

function rowHtml({ cells, piece, layout, cut, isTotal }: Row, classes: string[]): string {
  const contents = cells.map((cell) => (isTotal ? `<b>${escape(cell)}</b>` : escape(cell)));
  if (layout !== undefined) contents[0] = `<a href="#layout-${layout + 1}">Layout ${contents[0]}</a>`;
  if (piece !== undefined) {
    contents[0] = `<svg viewBox="0 0 1 1"><path d="M0 0H1V1H0" fill="${colourOf(piece)}"/></svg>${contents[0]}`;
  }
  const link = piece === undefined ? cut !== undefined && `data-cut="${cut}"` : `data-piece="${piece}"`;
  const row = contents.map((content, column) => `<td${classes[column]}>${content}</td>`).join('');
  return `<tr${link ? ` ${link} tabindex="0"` : ''}>${row}</tr>\n`;
}

export function* tableHtml({ title, columns, rows }: Table, kind = ''): Generator<string> {
  if (rows.length === 0) return;
  const classes = columns.map((column) => (column.kind ? ` class="${column.kind}"` : ''));
  const count = rows.length > ROWS_IN_SIGHT ? ` <span class="aside">${counted(rows.length, 'row')}</span>` : '';
  const head = columns.map(({ name }, column) => `<th${classes[column]}>${escape(name)}</th>`).join('');
  yield `<div class="scroll ${kind}"><table><caption>${escape(title)}${count}</caption>
<thead><tr>${head}</tr></thead><tbody>\n`;
  for (const batch of batchesOf(rows)) yield batch.map((row) => rowHtml(row, classes)).join('');
  yield '</tbody></table></div>\n';
}

export const factsHtml = (facts: Fact[]): string =>
  `<dl>${facts.map(([name, value]) => `<div><dt>${name}</dt><dd>${escape(value)}</dd></div>`).join('')}</dl>`;

export function* figureHtml({ width, height, marks }: Drawing, label: string, overlay = ''): Generator<string> {
  yield `<figure><svg viewBox="0 0 ${width} ${rounded(height)}" fill="none" role="img" aria-label="${escape(label)}">\n`;
  yield* elementsOf(marks);
  yield `${overlay}</svg></figure>\n`;
}

/** Where the script draws the current cut. An inner `svg` clips what it holds. */
function overlayHtml({ frame, window, scale }: Figure): string {
  const [x, y, width, height] = [frame.x, frame.y, frame.width, frame.height].map(rounded);
  const view = [window.x, window.y, scale, width, height].join(' ');
  return `<svg class="overlay" x="${x}" y="${y}" width="${width}" height="${height}" data-view="${view}">
<path class="elsewhere"/><path class="done"/><path class="blade"/></svg>`;
}

/** A list of frames as JSON, for an attribute. */
function* framesHtml(job: Job, scene: Scene, steps: Step[]): Generator<string> {
  const corners = ({ x, y, width, height }: Box): Frame[0] => [tidy(x), tidy(y), tidy(width), tidy(height)];
  yield '[';
  for (const [index, step] of steps.entries()) {
    const { at, panel, fence, frees } = tables.describeStep(job, step);
    const action = `${step.direction} the ${panel} panel at ${at}, ${step.fence > 0 ? `fence ${fence}` : 'a shaving'}`;
    const caption = `Cut ${index + 1} of ${steps.length}: ${action}${frees && `, frees ${frees}`}`;
    const frame: Frame = [corners(boxIn(scene, step.panel)), corners(scene.cuts[index]), caption];
    yield `${index > 0 ? ',' : ''}${escape(JSON.stringify(frame))}`;
  }
  yield ']';
}

function* layoutHtml(report: Report, { indexes, layout }: Group): Generator<string> {
  const { job } = report;
  const { title, subtitle } = headingOf(report, indexes);
  const scene = sceneOf(job, layout);
  const steps = stepsOf(job, layout);
  const stepper = `<div class="stepper"><button data-move="-1">Back</button><button data-move="1">Next cut</button>
<input type="range" min="0" max="${steps.length}" value="0" autocomplete="off" aria-label="Cut">
<output>Step through the cuts</output></div>`;
  yield `<section class="layout" id="layout-${indexes[0] + 1}" data-cuts="`;
  yield* framesHtml(job, scene, steps);
  yield `">\n<h2>${escape(title)}</h2><p>${escape(subtitle)}</p>\n${steps.length > 0 ? stepper : ''}\n`;
  for (const figure of figuresOf(scene)) {
    yield* figureHtml(figure, figure.name ? `Detail ${figure.name}` : title, overlayHtml(figure));
  }
  yield '<div class="tables">';
  for (const table of tables.layoutTables(job, layout, steps)) yield* tableHtml(table);
  yield '</div></section>\n';
}

function* searchHtml(report: Report): Generator<string> {
  const { stats, bound } = report.plan;
  const { earlierSeconds = 0, improvements = [], islands = [] } = stats ?? {};
  const seconds = earlierSeconds + (stats?.seconds ?? 0);
  if (improvements.length === 0 && islands.length === 0) return;
  const measure = objectiveOf(report.job).judges;
  const best = improvements.at(-1);
  const after = (time: number): string => `${formatAmount(Number(time.toFixed(2)))} s`;
  const story = [
    `The search ran for ${after(seconds)}${islands.length > 0 ? ` on ${counted(islands.length, 'island')}` : ''}.`,
    best ? `The best plan came from ${shown(best.method)} after ${after(best.seconds)}.` : '',
  ];
  yield `<section id="search"><h2>Search</h2><p>${escape(story.join(' '))}</p>\n`;
  if (best)
    yield* figureHtml(curveOf(improvements, { seconds, bound }, measure), `Best ${measure} and bound over time`);
  yield* tableHtml(tables.islandsTable(report));
  yield '</section>\n';
}

export const write: Writer = function* (job, plan) {
  const report = reportOf(job, plan);
  const groups = groupsOf(job, report.plan.layouts);
  const legend = `${legendOf(report)} ${tableLegendOf(report)}`;
  yield `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(report.title)}</title>
<style>${CSS}</style></head>
<body><header><h1>${escape(report.title)}</h1><p class="aside">${escape(settingsOf(report))}</p>
${factsHtml(factsOf(report))}\n`;
  yield* tableHtml(tables.unplacedTable(report), 'unplaced');
  yield '<div class="tables">';
  for (const table of [...billOf(report), tables.layoutsTable(report, groups)]) yield* tableHtml(table);
  yield '</div>\n';
  yield* tableHtml(tables.partsTable(report), 'parts');
  const hint = '<span class="hint">Click a piece or its row to mark its copies.</span>';
  yield `<p class="aside">${escape(legend)} ${hint}</p></header>\n`;
  for (const group of groups) yield* layoutHtml(report, group);
  yield* searchHtml(report);
  yield `<script>${SCRIPT}</script></body></html>\n`;
};

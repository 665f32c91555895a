/** "Do the copies that are left fit this stock?", as a problem for the searches of the other objectives. */
import { defectsWithin } from '../../geometry/defects.js';
import { boxesOf } from '../../geometry/shapes.js';
import { type CutRules, stagesFrom } from '../../model/cut-rules.js';
import { endOfLayout, hasRolls } from '../../model/length.js';
import { sumOf } from '../../model/lists.js';
import { copyLayout, Draft, type Migrant } from '../../model/migrant.js';
import { fitsWithin, type Problem, type SheetType, totalArea } from '../../model/problem.js';
import { addLayout, copiesLeft, partOf } from '../part.js';
import type { Stock } from './stock.js';

/**
 * How a question is put: for as much area as fits, for a plan of value that has every copy, as an order, or for the
 * least length.
 */
export type Form = keyof typeof OBJECTIVES;
const OBJECTIVES = { fill: 'value', fit: 'value', order: 'stock', shortest: 'length' } as const;

/** An order's largest sheet costs this much, and the others by their area. */
const LARGEST_COST = 1000;

interface Panel extends SheetType {
  sheet: number;
  start: number;
}

/** What is kept on a roll is in the way there. */
function panelsOf(whole: Problem, stock: Stock, kept: Migrant): Panel[] {
  return whole.sheets.flatMap(({ length, width, defects }, sheet) => {
    const [count, start, end] = [stock.whole[sheet], stock.start[sheet], stock.end[sheet]];
    const panels = count > 0 ? [{ sheet, start: 0, length, width, count, cost: 0, defects }] : [];
    if (end <= start) return panels;
    const layout = hasRolls(whole) ? kept.sheet.indexOf(sheet) : -1;
    const boxes = layout < 0 ? [] : boxesOf(whole, kept, kept.start[layout], kept.start[layout + 1]);
    const within = defectsWithin({ left: start, bottom: 0, right: end, top: width }, defects.concat(boxes));
    return [...panels, { sheet, start, length: end - start, width, count: 1, cost: 0, defects: within }];
  });
}

/** Layouts in any order as a plan. Those of a roll become one. A run's take their turns, and the shortest comes last. */
function inTurn(problem: Problem, plan: Migrant): Migrant {
  const { sheet, repeat } = plan;
  const ends = sheet.map((_, layout) => endOfLayout(problem, plan, layout));
  const order = [...sheet.keys()].sort((a, b) => sheet[a] - sheet[b] || ends[b] - ends[a]);
  const draft = new Draft();
  order.forEach((layout, place) => {
    if (!hasRolls(problem)) return copyLayout(draft, plan, layout, repeat[layout]);
    if (place === 0 || sheet[order[place - 1]] !== sheet[layout]) draft.open(sheet[layout]);
    addLayout(draft, plan, layout);
  });
  return draft.finish();
}

/** What the rules leave to a layout whose first cuts run across the roll. */
export const acrossFirst = (rules: CutRules): CutRules =>
  rules.stages < Infinity ? { ...rules, stages: stagesFrom(rules, 0), firstCut: 'across' } : rules;

export class Question {
  readonly problem: Problem;
  /** Whether the answer is plain: some copy fits no panel, or the area does not suffice. */
  readonly isHopeless: boolean;
  /** The value of all its copies. */
  readonly value: number;
  /** The problem's sheets. */
  readonly panels: Panel[];
  private readonly origins: number[];

  constructor(
    private readonly whole: Problem,
    stock: Stock,
    private readonly kept: Migrant,
    form: Form,
  ) {
    const { pieces } = whole;
    const copies = copiesLeft(whole, kept);
    const wanted = [...copies.keys()].filter((piece) => copies[piece] > 0);
    const total = sumOf(copies);
    const areaOf = ({ length, width }: Panel): number => length * width;
    const holds = ({ length, width }: Panel, piece: number): boolean => fitsWithin(pieces, piece, length, width);
    const panels = panelsOf(whole, stock, kept).filter((panel) => wanted.some((piece) => holds(panel, piece)));
    this.panels = form === 'shortest' ? panels : panels.sort((a, b) => areaOf(b) - areaOf(a));
    for (const panel of panels) {
      panel.count = Math.min(panel.count, total);
      const { cost, tariff } = whole.sheets[panel.sheet];
      if (form === 'shortest') Object.assign(panel, { cost, tariff });
      else panel.cost = Math.ceil((LARGEST_COST * areaOf(panel)) / areaOf(panels[0]));
    }
    const room = panels.reduce((sum, panel) => sum + panel.count * areaOf(panel), 0);
    this.isHopeless =
      room < totalArea(pieces, copies) || !wanted.every((piece) => panels.some((panel) => holds(panel, piece)));
    const { problem, origins } = partOf(whole, copies, panels, form === 'fill' ? copies.map(() => 0) : copies);
    // Behind strips that are kept, the first cuts have to run across the roll too.
    const cutRules = panels.some(({ start }) => start > 0) ? acrossFirst(whole.cutRules) : whole.cutRules;
    this.problem = { ...problem, objective: OBJECTIVES[form], cutRules };
    this.origins = origins;
    this.value = wanted.reduce((sum, piece) => sum + copies[piece] * pieces.value[piece], 0);
  }

  /** The plan of the whole problem that an answer gives. */
  close(answer: Migrant): Migrant {
    const { kept } = this;
    const draft = new Draft();
    kept.repeat.forEach((repeat, layout) => copyLayout(draft, kept, layout, repeat));
    answer.sheet.forEach((panel, layout) => {
      const { sheet, start } = this.panels[panel];
      addLayout(draft.open(sheet, answer.repeat[layout]), answer, layout, start, 0, this.origins);
    });
    return inTurn(this.whole, draft.finish());
  }
}

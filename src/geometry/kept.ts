/**
 * The layouts of an earlier plan that are to stay. A layout with the same copies on the same sheet counts as one of
 * them, however its pieces lie, since the earlier one is put in its place at the end.
 */
import { sumOf } from '../model/lists.js';
import { type Migrant, viewMigrant } from '../model/migrant.js';
import type { Problem } from '../model/problem.js';

export function contentOf({ sheet, start, piece }: Pick<Migrant, 'sheet' | 'start' | 'piece'>, layout: number): string {
  return `${sheet[layout]} ${piece
    .slice(start[layout], start[layout + 1])
    .sort()
    .join()}`;
}

/** The sheets that a plan cuts, by their content. */
export function sheetsByContent(plan: Migrant): Map<string, number> {
  const sheets = new Map<string, number>();
  plan.repeat.forEach((repeat, layout) => {
    const content = contentOf(plan, layout);
    sheets.set(content, (sheets.get(content) ?? 0) + repeat);
  });
  return sheets;
}

/** By layout: how many of its sheets are among `sheets`, from which they are taken. */
export function takeSheets(sheets: Map<string, number>, plan: Migrant): number[] {
  return Array.from(plan.repeat, (repeat, layout) => {
    const content = contentOf(plan, layout);
    const taken = Math.min(repeat, sheets.get(content) ?? 0);
    if (taken > 0) sheets.set(content, sheets.get(content)! - taken);
    return taken;
  });
}

const earlierSheets = new WeakMap<Uint8Array, Map<string, number>>();

/** By layout of a plan: how many of its sheets stay as they were. */
export function keptIn({ kept }: Problem, plan: Migrant): number[] {
  if (!kept) return Array.from(plan.sheet, () => 0);
  if (!earlierSheets.has(kept)) earlierSheets.set(kept, sheetsByContent(viewMigrant(kept)));
  return takeSheets(new Map(earlierSheets.get(kept)), plan);
}

/** The sheets of the earlier plan that a plan does not keep. */
export function sheetsLost(problem: Problem, plan: Migrant): number {
  if (!problem.kept) return 0;
  return sumOf(viewMigrant(problem.kept).repeat) - sumOf(keptIn(problem, plan));
}

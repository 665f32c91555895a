/** The offcuts of a layout whose cuts are given. */
import type { Job } from '../job.js';
import type { Layout } from '../plan.js';
import type { Area, Board } from './board.js';
import { findOffcuts, largestFirst } from './offcuts.js';
import { panelsOf } from './panels.js';

export function offcutsLeftBy(job: Job, layout: Layout, board: Board): Area[] {
  const { panels, homes } = panelsOf(job, layout);
  const taken = new Set(homes);
  const waste = panels.filter((panel) => panel.cut === undefined && !taken.has(panel));
  const offcuts = waste.flatMap(({ low, high }) => {
    const [left, bottom, right, top] = [...low, ...high].map((edge) => Math.round(edge * board.scale));
    return findOffcuts(board, { left, bottom, right, top }, []);
  });
  return offcuts.sort(largestFirst);
}

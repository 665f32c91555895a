/** Sizes of paper, and the papers that labels come on. All lengths are in points. */
import { InputError, quote } from '../../model/errors.js';
import type { Unit } from '../../model/job.js';

const POINTS = { mm: 72 / 25.4, cm: 72 / 2.54, in: 72 };

export const PAPERS = { a4: [595.28, 841.89], letter: [612, 792] } as const;

/** A grid of labels in the middle of a page. Rows touch each other. */
interface LabelPaper {
  page: readonly [width: number, height: number];
  columns: number;
  rows: number;
  width: number;
  height: number;
  /** From the left edge of one column to that of the next. */
  pitch: number;
}

function grid(page: LabelPaper['page'], columns: number, rows: number, unit: number, sizes: number[]): LabelPaper {
  const [width, height, pitch = width] = sizes.map((size) => size * unit);
  return { page, columns, rows, width, height, pitch };
}

/** By Avery's numbers, which other makers quote too. */
const SHEETS: Record<string, LabelPaper> = {
  L7160: grid(PAPERS.a4, 3, 7, POINTS.mm, [63.5, 38.1, 66.04]),
  L7162: grid(PAPERS.a4, 2, 8, POINTS.mm, [99.1, 33.9, 101.6]),
  L7163: grid(PAPERS.a4, 2, 7, POINTS.mm, [99.1, 38.1, 101.6]),
  L7165: grid(PAPERS.a4, 2, 4, POINTS.mm, [99.1, 67.7, 101.6]),
  5160: grid(PAPERS.letter, 3, 10, POINTS.in, [2.625, 1, 2.75]),
  5161: grid(PAPERS.letter, 2, 10, POINTS.in, [4, 1, 4.1875]),
  5162: grid(PAPERS.letter, 2, 7, POINTS.in, [4, 4 / 3, 4.1875]),
  5163: grid(PAPERS.letter, 2, 5, POINTS.in, [4, 2, 4.1875]),
};
const DEFAULTS: Record<string, string> = { A4: 'L7160', LETTER: '5163' };

/** In millimetres. A smaller label has no room for its text. */
const [NARROWEST, LOWEST, LARGEST] = [38, 19, 300];
const MEASURED = /^(?:(a4|letter):)?(\d+(?:\.\d+)?) ?[x×] ?(\d+(?:\.\d+)?) ?(mm|cm|in)$/;

/** A sheet by its number; `62x29mm` for a roll; or `a4:70x37mm` for a sheet of labels that touch. */
export function labelPaperOf(given: string | undefined, unit?: Unit): LabelPaper {
  const name = (given ?? (unit === 'in' ? 'letter' : 'a4')).trim().toUpperCase();
  const known = SHEETS[DEFAULTS[name] ?? name];
  if (known) return known;
  const refuse = (cause: string): never => {
    throw new InputError(`--label-paper ${quote(String(given))}: ${cause}`);
  };
  const [, paper, across, down, scale] =
    MEASURED.exec(name.toLowerCase()) ??
    refuse(`must be one of ${Object.keys(SHEETS).join(', ')}, a roll's label as 62x29mm, or a sheet's as a4:70x37mm`);
  const [width, height] = [across, down].map((side) => Number(side) * POINTS[scale as keyof typeof POINTS]);
  const page = paper ? PAPERS[paper as keyof typeof PAPERS] : ([width, height] as const);
  // The sizes of paper are rounded.
  const [columns, rows] = [(page[0] + 0.1) / width, (page[1] + 0.1) / height].map(Math.floor);
  if (width < NARROWEST * POINTS.mm || height < LOWEST * POINTS.mm)
    refuse(`a label must measure at least ${NARROWEST}x${LOWEST}mm`);
  if (columns * rows === 0 || Math.max(width, height) > LARGEST * POINTS.mm) refuse('the label is too large');
  return grid(page, columns, rows, 1, [width, height]);
}

/** A PDF with a label for each copy: a grid of them on each sheet, or one a page for a label printer. */
import { InputError } from '../../../model/errors.js';
import { sumOf } from '../../../model/lists.js';
import { labelPaperOf } from '../papers.js';
import { Document, type Item } from '../pdf/document.js';
import { reportOf } from '../report/index.js';
import { formatAmount } from '../report/names.js';
import { MOST_LABELS, type Writer } from '../writer.js';
import { Label } from './label.js';
import { copiesOf } from './order.js';

export const write: Writer = async function* (job, plan, options): AsyncGenerator<Uint8Array> {
  const report = reportOf(job, plan);
  const count = sumOf(report.totals.cut);
  if (count > MOST_LABELS) {
    throw new InputError(`${formatAmount(count)} labels are more than the limit of ${formatAmount(MOST_LABELS)}`);
  }
  const { page, columns, rows, width, height, pitch } = labelPaperOf(options.labelPaper, job.unit);
  const [left, top] = [(page[0] - (columns - 1) * pitch - width) / 2, (page[1] - rows * height) / 2];
  const document = await Document.open(job, `${report.title}: labels`, page, options);
  document.forbidScaling();
  const label = new Label(job, report.totals.cut, width, height);
  const items: Item[] = [];
  const turnPage = (): void => document.addPage(items.splice(0), left, top)([]);
  for (const copy of copiesOf(job, report.plan.layouts)) {
    if (items.length === columns * rows) turnPage();
    const [column, row] = [items.length % columns, Math.floor(items.length / columns)];
    items.push({ x: column * pitch, y: row * height, drawing: { marks: label.marksOf(copy) } });
    yield* document.bytes();
  }
  turnPage();
  yield* document.end();
};

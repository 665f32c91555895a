/** The JSON of Óscar Oliveira's OR-Datasets, whose `Objects` are sheets and whose `Items` are pieces. */
import * as z from 'zod';
import type { Job } from '../../../model/job.js';
import { amount, count, record, size } from '../../../model/job-schema.js';
import { LIMITS } from '../../../model/limits.js';
import { parseWith } from '../../../model/schema.js';
import { withoutBlanks } from '../blanks.js';
import { askedObjective } from '../given.js';
import type { ReadOptions } from '../reader.js';
import { copiesOf, noteConventions, underObjective } from './conventions.js';

export const isOrDataset = (data: unknown): boolean => typeof data === 'object' && data !== null && 'Objects' in data;

export function readOrDataset(data: unknown, options: ReadOptions): Job {
  const sizes = { Length: size, Height: size };
  const schema = record({
    Name: z.string().optional(),
    Objects: z
      .array(record({ ...sizes, Stock: count.nullish(), Cost: amount.nullish() }))
      .min(1)
      .max(LIMITS.sheetTypes),
    Items: z
      .array(record({ ...sizes, Demand: count, DemandMax: count.nullish(), Value: amount.nullish() }))
      .min(1)
      .max(LIMITS.pieceTypes),
  });
  const { Name: name, Objects: objects, Items: items } = parseWith(schema, data);
  const objective = askedObjective(options) ?? (objects.length > 1 ? 'stock' : 'value');
  const copies = copiesOf(
    items.map(({ Demand: demand, DemandMax: most }) => ({ demand, most })),
    objective,
  );
  const sheets = objects.map(({ Length: length, Height: width, Stock, Cost }) =>
    withoutBlanks({ length, width, count: Stock ?? undefined, cost: Cost ?? undefined }),
  );
  const pieces = items.map(({ Length: length, Height: width, Value }, row) =>
    withoutBlanks({ length, width, value: Value ?? undefined, ...copies[row] }),
  );
  const job = withoutBlanks({ name, objective, sheets, pieces });
  noteConventions(job, options, 'OR-Datasets: Objects are sheets, and Items are pieces');
  return underObjective([job], options)[0];
}

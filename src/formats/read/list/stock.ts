/** A stock list → the sheets on hand, in the materials that a job's pieces name. */
import { InputError, quote } from '../../../model/errors.js';
import type { Job, Sheet, Unit } from '../../../model/job.js';
import { LIMITS } from '../../../model/limits.js';
import { objectiveOf } from '../../../model/objective.js';
import { withoutBlanks } from '../blanks.js';
import { listOf, warnerOf } from '../given.js';
import type { ReadOptions } from '../reader.js';
import { openSource } from '../source.js';
import { isWord } from '../words/index.js';
import { TRIM_FIELDS } from './edges.js';
import { type Entry, refuseCell, textAt } from './entry.js';
import { type Field, parseChoices } from './header.js';
import { matcher } from './labels.js';
import { materialsOf } from './materials.js';
import { Numbers } from './numbers.js';
import { openList } from './open.js';
import { refuseAt, type Table, tidyText } from './table.js';

const STOCK_FIELDS: readonly Field[] = [
  'thickness',
  'material',
  'colour',
  'enabled',
  'disabled',
  'unit',
  'cost',
  'trim',
];

/** A side without a trim of its own has that of all sides. */
function readTrim(row: Entry, numbers: Numbers): Sheet['trim'] {
  const all = numbers.length(row, 'trim');
  const sides = Object.entries(TRIM_FIELDS).map(([side, field]) => [side, numbers.length(row, field)] as const);
  if (sides.every(([, size]) => size === undefined)) return all;
  return Object.fromEntries(sides.map(([side, size]) => [side, size ?? all ?? 0]));
}

function readSheets(rows: Entry[], numbers: Numbers, job: Job, onNote: ReadOptions['onNote']): Sheet[] {
  const infer = job.pieces.some(({ material }) => material !== undefined) ? 'several' : 'never';
  const materials = materialsOf(rows, numbers, { infer, onNote });
  const sheets = rows.map((row, index) => {
    const quantity = textAt(row, 'quantity');
    const endless = quantity === '∞' || isWord('unlimited', quantity);
    return withoutBlanks({
      id: tidyText(textAt(row, 'name')) || undefined,
      length: numbers.length(row, 'length')!,
      width: numbers.length(row, 'width')!,
      count: endless ? null : (numbers.count(row, 'quantity') ?? (objectiveOf(job).paysForSheets ? null : 1)),
      cost: numbers.money(row, 'cost'),
      trim: readTrim(row, numbers),
      material: materials[index],
    });
  });
  // A sheet without a cost costs its area, which cannot be weighed against a price.
  const unpriced = sheets.findIndex(({ cost }) => cost === undefined);
  if (unpriced >= 0 && sheets.some(({ cost }) => cost !== undefined)) {
    refuseCell(rows[unpriced], 'cost', 'is empty, while other sheets have one; write 0 for a free offcut');
  }
  return sheets;
}

const show = (material: string | undefined): string => (material === undefined ? 'no material' : quote(material));

/** Relabels each sheet as the pieces that may be cut from it are labelled. */
function matchMaterials(rows: Entry[], sheets: Sheet[], job: Job, options: ReadOptions): Sheet[] {
  const { table } = rows[0].list;
  const wanted = [...new Set(job.pieces.map(({ material }) => material))];
  if (wanted.length * new Set(sheets.map(({ material }) => material)).size > 100 * LIMITS.sheetTypes) {
    throw new InputError(`${table.name}: too many materials to match with those of the pieces`);
  }
  const match = matcher(wanted);
  const found = new Map([...new Set(sheets.map(({ material }) => material))].map((label) => [label, match(label)]));
  const exact = new Set([...found.values()].flatMap((each) => (each.exact ? each.matches : [])));
  const standIns = new Map<string | undefined, string>();
  let total = 0;
  return sheets.flatMap(({ material, ...sheet }, index) => {
    const { matches, exact: isExact } = found.get(material)!;
    const labels = isExact || material === undefined ? matches : matches.filter((label) => !exact.has(label));
    if (material !== undefined && !isExact && labels.length > 0) {
      const rival = standIns.get(labels[0]) ?? material;
      const unclear =
        labels.length > 1
          ? `${show(material)} may be ${labels.slice(0, 2).map(show).join(' or ')}`
          : rival !== material && `pieces of ${show(labels[0])} may be ${show(rival)} or ${show(material)}`;
      if (unclear)
        refuseAt(
          rows[index].list.table,
          rows[index],
          undefined,
          `${unclear}; give material and thickness in both lists`,
        );
      if (!standIns.has(labels[0])) options.onNote?.(`pieces of ${show(labels[0])} are cut from ${show(material)}`);
      standIns.set(labels[0], material);
    }
    total += labels.length || 1;
    if (total > LIMITS.sheetTypes) throw tooMany(table);
    return (labels.length > 0 ? labels : [material]).map((label) => withoutBlanks({ ...sheet, material: label }));
  });
}

const tooMany = (table: Table): InputError =>
  new InputError(`${table.name}: gives more than the limit of ${LIMITS.sheetTypes} sheet types`);

function checkSupply(name: string, sheets: Sheet[], { pieces }: Job, { onNote }: ReadOptions): void {
  const stocked = new Set(sheets.map(({ material }) => material));
  const wanted = new Set(pieces.map(({ material }) => material));
  const missing = [...wanted].filter((material) => !stocked.has(material));
  const cause = `no sheet for pieces of ${missing.slice(0, 5).map(show).join(', ')}`;
  if (missing.length === wanted.size) {
    throw new InputError(`${name}: ${cause}; it has ${[...stocked].slice(0, 5).map(show).join(', ')}`);
  }
  if (missing.length > 0) onNote?.(`stock list: ${cause}`);
}

interface Stock {
  sheets: Sheet[];
  unit?: Unit;
}

async function readStockList(
  path: string,
  job: Job,
  given: ReadOptions,
  mayBeEmpty: boolean,
): Promise<Stock & { name: string }> {
  const onNote = (note: string): void => given.onNote?.(`stock list: ${note}`);
  const options = { ...given, unit: job.unit, onNote };
  // `--column` serves both lists, but a position, or the lack of a column, can only be meant for the part list.
  const named = Object.entries(parseChoices(given.column)).filter(([, choice]) => !/^(?:\d*|[A-Z]{1,2})$/.test(choice));
  const request = { fields: STOCK_FIELDS, choices: Object.fromEntries(named), notes: [], strict: false, onNote };
  const source = await openSource(path, onNote);
  const rows = await openList(source, { of: 'sheets', tables: [], mayBeEmpty, warn: warnerOf(options), ...request });
  if (rows.length === 0) return { name: source.name, sheets: [], unit: job.unit };
  const { table } = rows[0].list;
  if (rows.length > LIMITS.sheetTypes) throw tooMany(table);
  const numbers = new Numbers(rows, options);
  const listed = readSheets(rows, numbers, job, onNote);
  const sheets = matchMaterials(rows, listed, job, options);
  if (sheets.length > listed.length) onNote('a sheet that names no material is on hand in every material');
  return { name: table.name, sheets, unit: numbers.unit };
}

/** Sizes come in the job's unit. Where it has none, `unit` is the one that the first stock list gave. */
export async function readStockLists(paths: string[], job: Job, options: ReadOptions): Promise<Stock> {
  const hasFlags = [options.sheet, options.roll].some((given) => listOf(given).length > 0);
  const lists: (Stock & { name: string })[] = [];
  for (const path of paths) {
    lists.push(
      await readStockList(
        path,
        { ...job, unit: lists.at(-1)?.unit ?? job.unit },
        options,
        hasFlags || paths.length > 1,
      ),
    );
  }
  const priced = lists.find(({ sheets }) => sheets.some(({ cost }) => cost));
  const unpriced = lists.find(({ sheets }) => sheets.some(({ cost }) => cost === undefined));
  if (priced && unpriced)
    throw new InputError(`${unpriced.name}: has no costs to weigh against those of ${priced.name}`);
  const sheets = lists.flatMap((list) => list.sheets);
  if (!hasFlags) checkSupply(lists.map(({ name }) => name).join(' and '), sheets, job, options);
  return { sheets, unit: lists.at(-1)!.unit };
}

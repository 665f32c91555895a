/** PackingSolver's sets: `NAME_items.csv`, and beside it `NAME_bins.csv`, `NAME_defects.csv` and `NAME_parameters.csv`. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, quote } from '../../../model/errors.js';
import { countOf, type Job, type Piece, type Saw, type Sheet } from '../../../model/job.js';
import { type ObjectiveName, objectiveOf } from '../../../model/objective.js';
import { withoutBlanks } from '../blanks.js';
import { askedObjective, givesSheets } from '../given.js';
import type { Reader, ReadOptions, Source } from '../reader.js';
import { noteConventions } from './conventions.js';
import { besideItems, hasColumns, headerOf, openIfThere, type Row, rowsOf } from './table.js';

const SIZES = ['WIDTH', 'HEIGHT'];
const SIDES = ['left', 'right', 'bottom', 'top'];
const TRIMS = SIDES.map((side) => `${side.toUpperCase()}_TRIM`);
/** The spellings of the objective that makes a bin a roll. */
const ROLL = 'opendimensionx odx';

type Rules = Pick<Job, 'stages' | 'firstCut' | 'kerf' | 'saw'>;

/** What a parameter file states. */
interface Terms {
  objective?: ObjectiveName;
  /** Any of them implies guillotine cuts. */
  rules?: Rules;
  isRoll?: true;
  /** The row that asks for the fewest bins, whatever they cost. */
  countsBins?: Row;
}

/** Names and values have several spellings, which differ in case, dashes and underscores. */
const keyOf = (text = ''): string => text.toLowerCase().replaceAll(/[-_]/g, '');

function oneOf<Value>(row: Row, choices: Record<string, Value>): Value {
  const found = Object.keys(choices).find((names) => names.split(' ').includes(keyOf(row.text('VALUE'))));
  return found ? choices[found] : row.fail(`Skerry has no ${row.text('NAME')} ${quote(row.text('VALUE')!)}`);
}

function objectiveIn(row: Row): Terms {
  return oneOf<Terms>(row, {
    'knapsack kp': { objective: 'value' },
    'binpacking bpp': { objective: 'stock', countsBins: row },
    'variablesizedbinpacking vbpp': { objective: 'stock' },
    'binpackingwithleftovers bppl': { objective: 'length' },
    [ROLL]: { objective: 'length', isRoll: true },
  });
}

function applyCutRule(rules: Rules, row: Row): void {
  const name = row.text('NAME')!;
  const [key, isUnlimited] = [keyOf(name), /^(-1|u|unlimited)$/i.test(row.text('VALUE')!)];
  const saw = (): Saw => (rules.saw ??= {});
  const [, bound, stage] = /^(min|max)(?:imumdistance)?([12])cuts?$/.exec(key) ?? [];
  const length = (): number => row.number('VALUE', 'margin', name)!;
  if (bound) {
    if (!isUnlimited && length() > 0)
      (saw()[bound === 'min' ? 'minStrip' : 'maxStrip'] ??= [null])[Number(stage) - 1] = length();
  } else if (/^min(waste|imumwastelength)$/.test(key)) saw().minWaste = length();
  else if (key === 'cutthickness') rules.kerf = length();
  else if (key === 'cutthroughdefects') saw().throughDefects = row.number('VALUE', 'flag', name) === 1;
  else if (key === 'numberofstages') rules.stages = isUnlimited ? undefined : row.number('VALUE', 'types', name);
  else if (key === 'firststageorientation')
    rules.firstCut = oneOf(row, { 'vertical v': 'across', 'horizontal h': 'along', 'any a': 'any' } as const);
  else if (key === 'cuttype') {
    const trimming = oneOf(row, { roadef2018: 'one', exact: 'none', nonexact: undefined } as const);
    if (trimming) saw().trimming = trimming;
  } else if (!(isUnlimited && key.startsWith('maximumnumber')))
    row.fail(`Skerry has no rule ${quote(name)}; delete the row to do without`);
}

function termsOf(source: Source | undefined, options: ReadOptions): Terms {
  const terms: Terms = {};
  const asked = askedObjective(options);
  for (const row of source ? rowsOf(source, ['NAME', 'VALUE']) : []) {
    if (keyOf(row.text('NAME')) !== 'objective') applyCutRule((terms.rules ??= {}), row);
    else if (asked === undefined) Object.assign(terms, objectiveIn(row));
    // Asking for what the file states leaves its bin a roll.
    else if (objectiveOf({ objective: asked }).paysByLength && ROLL.split(' ').includes(keyOf(row.text('VALUE'))))
      terms.isRoll = true;
  }
  return terms;
}

const sizesOf = (row: Row): { length: number; width: number } => ({
  length: row.number('WIDTH', 'size')!,
  width: row.number('HEIGHT', 'size')!,
});

/** -1 stands for no limit, or for the default. */
const isOpen = (row: Row, column: string): boolean => row.text(column) === '-1';
const copiesIn = (row: Row): number | null | undefined =>
  isOpen(row, 'COPIES') ? null : row.number('COPIES', 'count');

function pieceOf(row: Row): Piece {
  const optional = (column: string, field: 'value' | 'id' | 'min'): number | undefined =>
    isOpen(row, column) ? undefined : row.number(column, field);
  return withoutBlanks({
    id: row.number('ID', 'id')?.toString(),
    ...sizesOf(row),
    value: optional('PROFIT', 'value'),
    min: optional('COPIES_MIN', 'min') || undefined,
    max: copiesIn(row),
    rotate: row.number('ORIENTED', 'flag') ? false : undefined,
    stack: optional('STACK_ID', 'id')?.toString(),
  });
}

function sheetOf(row: Row): Sheet {
  if (row.number('COPIES_MIN', 'min')) row.fail('COPIES_MIN must be 0, since Skerry cannot be made to use a sheet');
  const trims = SIDES.map((side, index) => [side, row.number(TRIMS[index], 'margin')]).filter(([, size]) => size);
  const cost = isOpen(row, 'COST') ? undefined : row.number('COST', 'cost');
  return withoutBlanks({
    ...sizesOf(row),
    count: copiesIn(row),
    cost,
    trim: trims.length > 0 ? Object.fromEntries(trims) : undefined,
  });
}

function sheetsOf(bins: Source, defects?: Source): Sheet[] {
  const columns = ['ID', 'COST', 'COPIES', 'COPIES_MIN', ...TRIMS, ...TRIMS.map((trim) => `${trim}_TYPE`)];
  const sheets = rowsOf(bins, SIZES, columns).map(sheetOf);
  if (sheets.length === 0) throw new InputError(`${bins.name}: has no bins`);
  for (const row of defects ? rowsOf(defects, ['BIN', 'X', 'Y', ...SIZES], ['ID']) : []) {
    const sheet = sheets[row.number('BIN', 'id')!] ?? row.fail(`BIN must be below ${sheets.length}`);
    (sheet.defects ??= []).push({ x: row.number('X', 'margin')!, y: row.number('Y', 'margin')!, ...sizesOf(row) });
  }
  return sheets;
}

/** Most sets state no objective, and leave it to their user to make the bins unlimited. */
function stockFor(
  sheets: Sheet[],
  { objective: stated, isRoll, countsBins }: Terms,
  objective: ObjectiveName,
): Sheet[] {
  const sizes = new Set(sheets.map(({ length, width }) => `${length} ${width}`));
  if (sizes.size > 1)
    countsBins?.fail(
      'Skerry cannot take bins of several sizes in their order; give --objective stock for the cheapest',
    );
  if (isRoll) return sheets.map((sheet) => ({ ...sheet, length: null, cost: 1 }));
  const areKinds = stated === undefined && sizes.size === sheets.length && sheets.every(({ defects }) => !defects);
  return areKinds && objectiveOf({ objective }).paysForSheets
    ? sheets.map((sheet) => ({ count: null, ...sheet }))
    : sheets;
}

async function read(source: Source, options: ReadOptions): Promise<Job[]> {
  const pieces = rowsOf(source, SIZES, ['ID', 'PROFIT', 'COPIES', 'COPIES_MIN', 'ORIENTED', 'STACK_ID']).map(pieceOf);
  const paths = besideItems(source.name);
  const [bins, defects, parameters] = await Promise.all(paths.map(openIfThere));
  if (!bins)
    throw new InputError(
      `${source.name}: ${paths[0] ? `${paths[0]} is missing` : 'must be named NAME_items.csv, beside NAME_bins.csv'}`,
    );
  const [sheets, terms] = [sheetsOf(bins, defects), termsOf(parameters, options)];
  const isKnapsack = headerOf(source).includes('PROFIT') || (sheets.length === 1 && countOf(sheets[0]) === 1);
  const objective = askedObjective(options) ?? terms.objective ?? (isKnapsack ? 'value' : 'stock');
  const cuts = terms.rules || pieces.some(({ stack }) => stack !== undefined) ? 'guillotine' : 'free';
  const name = basename(source.name).replace(/_?items\.\w+$/i, '') || undefined;
  const job: Job = withoutBlanks({
    name,
    objective,
    cuts,
    ...withoutBlanks(terms.rules ?? {}),
    rotate: true,
    sheets: stockFor(sheets, terms, objective),
    pieces,
  });
  const stated = {
    objective: Boolean(terms.objective),
    cuts: Boolean(terms.rules),
    rotate: headerOf(source).includes('ORIENTED'),
  };
  noteConventions(
    job,
    options,
    `packingsolver, with ${[bins, defects, parameters].flatMap((file) => file?.name ?? []).join(', ')}`,
    stated,
  );
  return [job];
}

/** With sheets from the flags, the items are a part list like any other. */
function detects(source: Source, options: ReadOptions): boolean {
  if (givesSheets(options) || !/items\.csv$/i.test(source.name)) return false;
  return existsSync(besideItems(source.name)[0]!) && hasColumns(source, SIZES);
}

export const packingSolver: Reader = { formats: ['packingsolver'], detects, read };

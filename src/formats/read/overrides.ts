/** The options that set or override a job's fields. */
import { InputError } from '../../model/errors.js';
import { CUT_KINDS, FIRST_CUTS, type Job, type Sheet, TRIMMINGS, type Unit, UNITS } from '../../model/job.js';
import { LIMITS } from '../../model/limits.js';
import { OBJECTIVE_NAMES, objectiveOf } from '../../model/objective.js';
import { refuseUnknownOptions } from '../../model/schema.js';
import { flagOf, listOf, refuseFlag, refuseFreeCuts } from './given.js';
import { convert, jobUnitOf, type Length, numeralOf, parseLength, TIMES } from './length.js';
import { isAmbiguous } from './number.js';
import { DECIMAL_MARKS, READ_OPTIONS, type ReadOptions } from './reader.js';
import { overrideSaw } from './saw-flags.js';
import { overrideSetups } from './setup-flags.js';

const CHOICES = [
  ['cuts', CUT_KINDS],
  ['firstCut', FIRST_CUTS],
  ['trimming', TRIMMINGS],
  ['objective', OBJECTIVE_NAMES],
  ['unit', UNITS],
  ['decimal', DECIMAL_MARKS],
] as const;

const COUNTS = ['problem', 'stages', 'stackHeight'] as const;

/** A unit that had to be inferred must leave a sheet's sides within these, in metres. */
const WIDEST_SHEET = 6;
const SHORTEST_SHEET = 0.5;

interface SheetFlag {
  text: string;
  sides: Length[];
  count?: number;
}

/** Nothing is a thousand metres long. */
function refuseDoubtfulComma(flag: string, given: number | string, { unit }: Length, parts = [String(given)]): void {
  if (unit === 'm' || !parts.some((part) => part.includes(',') && isAmbiguous(numeralOf(part) ?? ''))) return;
  refuseFlag(flag, given, 'the comma could mark decimals or thousands; use a decimal point and no thousands mark');
}

/** No kerf or trim is a thousand units wide, so a comma in one marks decimals. */
function parseMargin(flag: string, given: number | string | undefined): Length | undefined {
  if (given === undefined) return undefined;
  const length = typeof given === 'number' ? { amount: given } : parseLength(String(given));
  if (length && length.amount >= 0 && length.amount <= LIMITS.largestSize) return length;
  return refuseFlag(flag, given, 'must be a length of 0 or more, such as 3.2, 1/8 or 3mm');
}

function parseSheet(text: string, flag: '--sheet' | '--min-offcut' = '--sheet'): SheetFlag {
  const parts = String(text).split(TIMES);
  const sides = parts.slice(0, 2).flatMap((part) => parseLength(part) ?? []);
  if (flag === '--min-offcut' && (sides.length < 2 || parts.length > 2))
    refuseFlag(flag, text, 'must be LxW, such as 300x200');
  if (sides.length < 2 || parts.length > 3) refuseFlag(flag, text, 'must be LxW or LxWxCOUNT, such as 2440x1220x5');
  sides[0].unit ??= sides[1].unit;
  sides[1].unit ??= sides[0].unit;
  refuseDoubtfulComma(flag, text, sides[0], parts);
  if (sides.some(({ amount }) => amount < LIMITS.smallestSize || amount > LIMITS.largestSize)) {
    refuseFlag(flag, text, `each size must be more than 0 and at most ${LIMITS.largestSize}`);
  }
  if (parts.length === 2) return { text, sides };
  const count = Number(parts[2]);
  if (/^\s*\d+\s*$/.test(parts[2]) && count >= 1 && count <= LIMITS.count) return { text, sides, count };
  return refuseFlag(flag, text, `the count must be a whole number from 1 to ${LIMITS.count}`);
}

function parseRoll(given: number | string): Length {
  const width = typeof given === 'number' ? { amount: given } : parseLength(String(given));
  if (!width || !(width.amount >= LIMITS.smallestSize && width.amount <= LIMITS.largestSize)) {
    refuseFlag(
      '--roll',
      given,
      `must be a width of more than 0 and at most ${LIMITS.largestSize}, such as 1370 or 54in`,
    );
  }
  refuseDoubtfulComma('--roll', given, width);
  return width;
}

/** The widths of `--roll`, which has the stock and the objective to itself. */
function rollsOf(options: ReadOptions): Length[] {
  const rolls = listOf(options.roll).map(parseRoll);
  if (rolls.length === 0) return rolls;
  if (!objectiveOf({ objective: options.objective ?? 'length' }).paysByLength) {
    throw new InputError(`--roll needs --objective length, but ${options.objective} is given`);
  }
  const other = (['sheets', 'sheet'] as const).find((option) => listOf(options[option]).length > 0);
  if (other) {
    throw new InputError(`--roll cannot go with --${other}: a material has either rolls or sheets`);
  }
  return rolls;
}

/** Refuses a name, a choice or a count that is not valid, before any file is opened. */
export function checkOptions(options: ReadOptions): void {
  refuseUnknownOptions(options, READ_OPTIONS);
  for (const [key, choices] of CHOICES) {
    const given = options[key];
    if (given === undefined || (choices as readonly string[]).includes(given)) continue;
    refuseFlag(flagOf(key), given, `must be one of ${choices.join(', ')}`);
  }
  for (const key of COUNTS) {
    const given = options[key];
    if (given === undefined || (Number.isInteger(given) && given >= 1)) continue;
    refuseFlag(flagOf(key), given, 'must be a whole number, 1 or more');
  }
}

function overrideCuts(job: Job, options: ReadOptions): void {
  if (options.cuts === 'free') {
    delete job.stages;
    delete job.firstCut;
    delete job.saw;
  }
  for (const key of ['objective', 'cuts', 'stages', 'firstCut', 'rotate'] as const) {
    if (options[key] !== undefined) Object.assign(job, { [key]: options[key] });
  }
  if (job.cuts !== 'guillotine' && (job.stages !== undefined || (job.firstCut ?? 'any') !== 'any')) {
    refuseFreeCuts(job.stages === undefined ? 'firstCut' : 'stages');
  }
}

/** Catches `--sheet 2440x1220` beside a list in inches, and `--sheet 96x48` beside `--kerf 3mm`. */
function checkInferredUnit({ length, width }: Sheet, unit: Unit, origin: string, shortest: number): void {
  const sides = [length ?? Infinity, width];
  const [short, long] = [Math.min(...sides), Math.max(...sides)].map((side) => side * convert(1, unit, 'm'));
  if (short <= WIDEST_SHEET && long >= shortest) return;
  const stock = length === null ? `a roll of width ${width}` : `a sheet of ${length} x ${width}`;
  throw new InputError(`${origin} is in ${unit}, but ${stock} hardly is; give --unit`);
}

/** Sheets that name no material are on hand in each one that the pieces name. */
function inEveryMaterial(sheets: Sheet[], { pieces }: Job): Sheet[] {
  const materials = [...new Set(pieces.map(({ material }) => material))];
  if (sheets.length * materials.length > LIMITS.sheetTypes) {
    throw new InputError(`${materials.length} materials give more than the limit of ${LIMITS.sheetTypes} sheet types`);
  }
  return materials.flatMap((material) =>
    sheets.map((sheet) => (material === undefined ? sheet : { ...sheet, material })),
  );
}

async function readStock(job: Job, options: ReadOptions): Promise<{ sheets: Sheet[]; unit?: Unit } | undefined> {
  const paths = [...new Set(listOf(options.sheets))];
  if (paths.length === 0) return undefined;
  const { readStockLists } = await import('./list/stock.js');
  return readStockLists(paths, job, options);
}

/** The job of the file called `name`, with the options applied. */
export async function override(name: string, given: Job, options: ReadOptions): Promise<Job> {
  const job: Job = { ...given };
  overrideCuts(job, options);
  const rolls = rollsOf(options);
  if (rolls.length > 0) job.objective = 'length';

  const flags = listOf(options.sheet).map((text) => parseSheet(text));
  const [kerf, trim] = [parseMargin('--kerf', options.kerf), parseMargin('--trim', options.trim)];
  const sheetUnit = flags.find(({ sides }) => sides[0].unit)?.sides[0].unit ?? rolls.find(({ unit }) => unit)?.unit;
  const written = sheetUnit ?? kerf?.unit ?? trim?.unit;
  const known = options.unit ?? given.unit;
  const stock = await readStock({ ...job, unit: known ?? (sheetUnit && jobUnitOf(sheetUnit)) }, options);
  const unit = known ?? stock?.unit ?? (written && jobUnitOf(written));
  const inUnit = (length: Length): number =>
    length.unit && unit ? convert(length.amount, length.unit, unit) : length.amount;
  if (unit) job.unit = unit;
  if (kerf) job.kerf = inUnit(kerf);
  const converted = (flag: string, text: number | string, length: Length): number =>
    length.unit && !unit ? refuseFlag(flag, text, 'the job has no unit to convert to; give --unit') : inUnit(length);
  overrideSaw(job, options, (flag, text) => {
    const length = parseMargin(flag, text)!;
    refuseDoubtfulComma(flag, text, length);
    return converted(flag, text, length);
  });
  if (options.minOffcut !== undefined) {
    const { text, sides } = parseSheet(options.minOffcut, '--min-offcut');
    job.minOffcut = {
      length: converted('--min-offcut', text, sides[0]),
      width: converted('--min-offcut', text, sides[1]),
    };
  }
  const flagged: Sheet[] = flags.map(({ sides, count }) => ({
    length: inUnit(sides[0]),
    width: inUnit(sides[1]),
    count: count ?? (objectiveOf(job).paysForSheets ? null : 1),
  }));
  flagged.push(...rolls.map((width) => ({ length: null, width: inUnit(width) })));
  // A free offcut is cheaper than a new sheet, whatever that costs.
  if (flagged.length > 0 && stock?.sheets.some(({ cost }) => cost)) {
    throw new InputError('--sheet has no cost to weigh against those of --sheets; add the sheet to the stock list');
  }
  if (stock || flagged.length > 0) job.sheets = [...(stock?.sheets ?? []), ...inEveryMaterial(flagged, job)];
  if (job.sheets.length === 0) {
    throw new InputError(`${name}: a part list names no sheets; add --sheet LxW or --sheets FILE, or --roll WIDTH`);
  }

  if (unit && !known) {
    const origin = kerf?.unit ? '--kerf' : '--trim';
    if (!sheetUnit && !stock?.unit) checkInferredUnit(job.sheets[0], unit, origin, SHORTEST_SHEET);
    options.onNote?.(`sizes without a unit are taken to be in ${unit}`);
  } else if (unit && !options.unit && given.sheets.length === 0) {
    for (const sheet of job.sheets) checkInferredUnit(sheet, unit, name, 0);
  }
  if (trim) job.sheets = job.sheets.map((sheet) => ({ ...sheet, trim: inUnit(trim) }));
  overrideSetups(job, options);
  return job;
}

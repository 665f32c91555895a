/** Files of bare numbers: finds the layout of a file, and warns or asks where it may have several. */
import { InputError } from '../../../model/errors.js';
import { objectiveOf } from '../../../model/objective.js';
import { askedObjective, givesSheets, warnerOf } from '../given.js';
import { textList } from '../part-list.js';
import type { Reader, ReadOptions, Source } from '../reader.js';
import { firstLines, linesOf } from '../source.js';
import { noteConventions, underObjective } from './conventions.js';
import { Mismatch, readAs, type Reading, wordsOf } from './cursor.js';
import { LAYOUTS, rowOf } from './layouts.js';
import { hasOddSizes, hasValuesAsCounts } from './signs.js';

function describe({ layout, jobs: [job] }: Reading): string {
  const copies = /\b(max|most)\b/.test(rowOf(layout)) ? '' : layout.copies ? ', one copy each' : ', unlimited copies';
  return `rows of ${rowOf(layout)}${copies}${objectiveOf(job).owesEveryCopy ? ', all to be cut' : ''}`;
}

const choicesOf = (readings: Reading[]): string =>
  readings.map((reading) => `--format ${reading.layout.name} (${describe(reading)})`).join(' or ');

function refuseToGuess(source: Source, choices: string): never {
  throw new InputError(`${source.name}: could be read in more than one way; give ${choices}`);
}

function warnOfGuess(source: Source, options: ReadOptions, taken: string, others: Reading[]): void {
  warnerOf(options)(`${source.name}: is read as ${taken}; if that is not meant, give ${choicesOf(others)}`);
}

/** A file whose first row is as long as the rest may as well be a part list without a header. */
function mayBePartList(source: Source): boolean {
  const lengths = firstLines(source, 2).map(({ text }) => wordsOf(text).length);
  return lengths.every((length) => length > 1) && !hasKeywords(source);
}

const hasKeywords = (source: Source): boolean =>
  /^\s*(dim[\s,]+\d|\d+\s+problem class)/i.test(firstLines(source, 1)[0].text);

function readingsOf(source: Source, options: ReadOptions): (Reading | Mismatch)[] {
  const lines = [...linesOf(source)];
  const layouts = LAYOUTS.filter(({ name }) => name === (options.format ?? name));
  return layouts.map((layout) => readAs(layout, source.name, lines, askedObjective(options)));
}

const fits = (result: Reading | Mismatch): result is Reading => !(result instanceof Mismatch);

/** Or a slip in a file of a common layout would make it one of a rare layout. */
const showsSign = ({ layout, jobs }: Reading): boolean => layout.sign?.(jobs[0]) ?? true;

/** Of several readings that fit the file's shape. */
function choose(source: Source, considered: Reading[], fitting: Reading[], options: ReadOptions): Reading {
  const asked = askedObjective(options);
  const owes = ({ jobs: [job] }: Reading): boolean => objectiveOf({ objective: asked ?? job.objective }).owesEveryCopy;
  const possible = considered.filter(
    (reading) => !hasValuesAsCounts(reading.jobs[0], owes(reading) || 'sign' in reading.layout),
  );
  let plausible = possible.filter(({ jobs: [job] }) => !hasOddSizes(job));
  // Unlimited copies cannot all be cut.
  const finite = plausible.filter((reading) => !owes(reading) || reading.jobs[0].pieces[0].max !== null);
  if (finite.length > 0) plausible = finite;
  // Layouts that differ only in their conventions are one, once the objective is given.
  const shapeOf = ({ layout }: Reading): string => `${layout.lines} ${layout.copies}`;
  if (plausible.length === 1 || (asked && new Set(plausible.map(shapeOf)).size === 1)) return plausible[0];
  const offered = plausible.length > 0 ? considered : fitting;
  const [usual, rival] = (plausible.length > 0 ? plausible : possible).filter(({ layout }) => layout.isUsual);
  if (!usual || rival || plausible.some(({ layout, jobs }) => layout.strongSign?.(jobs[0]))) {
    refuseToGuess(source, choicesOf(offered));
  }
  const others = offered.filter((reading) => reading !== usual);
  warnOfGuess(source, options, `${usual.layout.name} (${describe(usual)})`, others);
  return usual;
}

function read(source: Source, options: ReadOptions): ReturnType<Reader['read']> {
  const isNamed = options.format !== undefined;
  const results = readingsOf(source, options);
  const fitting = results.filter(fits);
  const considered = isNamed ? fitting : fitting.filter(showsSign);
  if (considered.length === 0) {
    const { message } = results
      .filter((result) => result instanceof Mismatch)
      .reduce((a, b) => (b.progress > a.progress ? b : a));
    throw new InputError(
      message + (!isNamed && mayBePartList(source) ? '; if it is a part list, add --sheet LxW' : ''),
    );
  }
  if (!isNamed && givesSheets(options) && mayBePartList(source)) {
    if (considered.some(({ layout }) => layout.isUsual)) {
      refuseToGuess(source, `${choicesOf(considered)} or --format text (a part list)`);
    }
    warnOfGuess(source, options, 'a part list', considered);
    return textList.read(source, options);
  }
  const reading = fitting.length === 1 ? fitting[0] : choose(source, considered, fitting, options);
  noteConventions(reading.jobs[0], options, `${reading.layout.name}: ${describe(reading)}`);
  for (const note of reading.notes) options.onNote?.(note);
  return underObjective(reading.jobs, options);
}

function detects(source: Source, options: ReadOptions): boolean {
  if (options.column?.length) return false;
  if (hasKeywords(source)) return true;
  if (!firstLines(source, 2).every(({ text }) => /^[\d\s.]+$/.test(text))) return false;
  if (!mayBePartList(source) || !givesSheets(options)) return true;
  // Lines that a layout would skip are parts.
  return readingsOf(source, options).some((result) => fits(result) && showsSign(result) && result.notes.length === 0);
}

export const numbers: Reader = { formats: LAYOUTS.map(({ name }) => name), detects, read };

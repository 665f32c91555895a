/** The glass of the ROADEF/EURO 2018 challenge: `A1_batch.csv`, and beside it `A1_defects.csv` and `global_param.csv`. */
import { basename } from 'node:path';
import { InputError, quote } from '../../../model/errors.js';
import type { Job, Piece, Sheet } from '../../../model/job.js';
import { givesSheets } from '../given.js';
import type { Reader, ReadOptions, Source } from '../reader.js';
import type { Field } from './fields.js';
import { besideBatch, hasColumns, openIfThere, rowsOf } from './table.js';

const BATCH_COLUMNS = ['ITEM_ID', 'LENGTH_ITEM', 'WIDTH_ITEM', 'STACK', 'SEQUENCE'];

/** The challenge's own, by their names in `global_param.csv`. */
const PARAMETERS = {
  nPlates: 100,
  widthPlates: 6000,
  heightPlates: 3210,
  min1Cut: 100,
  max1Cut: 3500,
  min2Cut: 100,
  minWaste: 20,
};
const KINDS: Record<string, Field> = { nPlates: 'sheets', minWaste: 'margin' };

function parametersOf(source?: Source): typeof PARAMETERS {
  const parameters = { ...PARAMETERS };
  for (const row of source ? rowsOf(source, ['NAME', 'VALUE']) : []) {
    const name = row.text('NAME') as keyof typeof PARAMETERS;
    if (!Object.hasOwn(PARAMETERS, name)) row.fail(`unknown parameter ${quote(name)}`);
    parameters[name] = row.number('VALUE', KINDS[name] ?? 'size', name)!;
  }
  return parameters;
}

/** In the file's order, except that each stack's pieces take its rows in their sequence. */
function piecesOf(source: Source): Piece[] {
  const stacks = new Map<string, Map<number, Piece>>();
  const order = rowsOf(source, BATCH_COLUMNS).map((row) => {
    const [stack, sequence] = [String(row.number('STACK', 'id')), row.number('SEQUENCE', 'id')!];
    const pieces = stacks.get(stack) ?? new Map();
    if (pieces.has(sequence)) row.fail(`stack ${stack} has SEQUENCE ${sequence} twice`);
    const [length, width] = [row.number('LENGTH_ITEM', 'size'), row.number('WIDTH_ITEM', 'size')];
    stacks.set(stack, pieces.set(sequence, { id: String(row.number('ITEM_ID', 'id')), length, width, stack }));
    return stack;
  });
  const lastFirst = new Map([...stacks].map(([stack, pieces]) => [stack, [...pieces].sort(([a], [b]) => b - a)]));
  return order.map((stack) => lastFirst.get(stack)!.pop()![1]);
}

/** A plate costs its length, so a plan's cost is the length of glass that it uses. */
function platesOf({ nPlates, widthPlates: length, heightPlates: width }: typeof PARAMETERS, defects?: Source): Sheet[] {
  const plates = Array.from({ length: nPlates }, (): Sheet => ({ length, width, cost: length }));
  for (const row of defects ? rowsOf(defects, ['PLATE_ID', 'X', 'Y', 'WIDTH', 'HEIGHT'], ['DEFECT_ID']) : []) {
    const plate = plates[row.number('PLATE_ID', 'id')!] ?? row.fail(`PLATE_ID must be below ${nPlates}`);
    const [x, y] = ['X', 'Y'].map((column) => row.number(column, 'margin')!);
    (plate.defects ??= []).push({
      x,
      y,
      length: row.number('WIDTH', 'size')!,
      width: row.number('HEIGHT', 'size')!,
    });
  }
  return plates;
}

async function read(source: Source, { format, onNote }: ReadOptions): Promise<Job[]> {
  const pieces = piecesOf(source);
  const [wanted, parameterFile] = besideBatch(source.name);
  const defects = await openIfThere(wanted);
  if (!defects && format === undefined) {
    const lack = wanted
      ? `${wanted} is missing`
      : 'its defects are found only beside a file NAME_batch.csv, as NAME_defects.csv';
    throw new InputError(`${source.name}: ${lack}; give --format roadef to read the batch with flawless plates`);
  }
  const given = await openIfThere(parameterFile);
  const parameters = parametersOf(given);
  const { min1Cut, max1Cut, min2Cut, minWaste } = parameters;
  const rules = given ? `the rules of ${given.name}` : "the challenge's plates and rules";
  onNote?.(`read as roadef, with ${rules}, and ${defects ? `the defects of ${defects.name}` : 'no defects'}`);
  return [
    {
      name: basename(source.name).replace(/(_batch)?\.\w+$/i, ''),
      unit: 'mm',
      objective: 'length',
      cuts: 'guillotine',
      stages: 3,
      firstCut: 'across',
      rotate: true,
      saw: { minStrip: [min1Cut, min2Cut], maxStrip: [max1Cut], minWaste, throughDefects: false, trimming: 'one' },
      sheets: platesOf(parameters, defects),
      pieces,
    },
  ];
}

/** With sheets from the flags, a batch is a part list like any other. */
function detects(source: Source, options: ReadOptions): boolean {
  return !givesSheets(options) && hasColumns(source, BATCH_COLUMNS);
}

export const roadef: Reader = { formats: ['roadef'], detects, read };

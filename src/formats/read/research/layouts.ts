/** The layouts of bare numbers in which researchers pass problems around. */
import type { Job } from '../../../model/job.js';
import type { ObjectiveName } from '../../../model/objective.js';
import {
  countsFillSheet,
  hasCounts,
  hasValues,
  hasValuesFirst,
  hasValuesLast,
  isJigsaw,
  isNumbered,
  isOrder,
  valuesOverfillSheet,
} from './signs.js';

export interface Layout {
  name: string;
  /**
   * The lines of one problem, as the names of their fields. A digit, `dim` or `rect` stands for itself. `sheet:` repeats
   * a line `sheets` times, and `piece:` `types` times or else to the end. Other lines in a row may be joined into one.
   */
  lines: string[];
  /** A file holds several problems: as many as its first line says, or as many as there are. */
  several?: 'counted' | 'listed';
  /** Where the rows have no `max`. Default: unlimited. */
  copies?: 1;
  /** Lone numbers after the head, which were settings of their author's program, are skipped. */
  hasSettings?: true;
  /** Words may follow the numbers of a line. */
  isLabelled?: true;
  /** The files state neither, so these follow the literature. Default: `value`. */
  objective?: ObjectiveName;
  cuts: Job['cuts'];
  /** Of the layouts that a file may have, this one is read, with a warning. Programs rely on that. */
  isUsual?: true;
  /** It has the shape of a commoner layout, and is considered only if the job that it gives shows this. */
  sign?(job: Job): boolean;
  /** With this too, the usual layout is so unlikely that the user is asked. */
  strongSign?(job: Job): boolean;
}

const TYPES_FIRST = ['types', 'length width'];
const SHEET_FIRST = ['length width', 'types'];
const FREE = { cuts: 'free' } as const;
const GUILLOTINE = { cuts: 'guillotine' } as const;
const HIFI = { ...GUILLOTINE, hasSettings: true } as const;
const STOCK = { ...FREE, objective: 'stock' } as const;

/** Where none fits a file, the first of those that get furthest tells the fault. */
export const LAYOUTS: readonly Layout[] = [
  { name: 'ngcut', ...FREE, several: 'counted', lines: [...TYPES_FIRST, 'piece: length width min max value'] },
  { name: 'gcut', ...GUILLOTINE, isUsual: true, lines: [...TYPES_FIRST, 'piece: length width value'] },
  { name: 'cgcut', ...GUILLOTINE, isUsual: true, lines: [...TYPES_FIRST, 'piece: length width max value'] },
  { name: 'atp', ...HIFI, isUsual: true, lines: [...SHEET_FIRST, 'piece: length width max'] },
  { name: 'cw', ...HIFI, isUsual: true, lines: [...SHEET_FIRST, 'piece: length width value max'] },
  { name: 'uw', ...HIFI, sign: hasValues, lines: [...SHEET_FIRST, 'piece: length width value'] },
  { name: 'uu', ...HIFI, sign: (job) => !isJigsaw(job), lines: [...SHEET_FIRST, 'piece: length width'] },
  { name: '2kp', ...FREE, lines: ['dim length width', 'piece: rect unused length width value max'] },
  { name: 'hopper', ...FREE, copies: 1, lines: [...TYPES_FIRST, 'piece: length width'] },
  { name: 'pinto', ...FREE, copies: 1, lines: [...SHEET_FIRST, 'piece: length width'] },
  { name: 'beng', ...FREE, copies: 1, sign: isNumbered, lines: [...TYPES_FIRST, 'piece: id length width'] },
  {
    name: 'lai',
    ...FREE,
    sign: hasCounts,
    strongSign: countsFillSheet,
    lines: [...TYPES_FIRST, 'piece: length width max'],
  },
  {
    name: 'hadchr',
    ...FREE,
    sign: hasValuesLast,
    strongSign: valuesOverfillSheet,
    lines: [...SHEET_FIRST, 'piece: length width max value'],
  },
  { name: 'morabito', ...GUILLOTINE, sign: hasValuesFirst, lines: [...TYPES_FIRST, 'piece: value length width max'] },
  { name: 'wang', ...GUILLOTINE, lines: ['1 types', 'length width', 'piece: length width max'] },
  { name: 'cui2008', ...GUILLOTINE, lines: [...TYPES_FIRST, 'piece: length width max 0 value'] },
  { name: 'cui2012', ...GUILLOTINE, lines: [...SHEET_FIRST, 'piece: length width max unused value'] },
  { name: '2dpacklib', ...FREE, lines: [...TYPES_FIRST, 'piece: id length width demand most value'] },
  { name: '2dpacklib-stock', ...STOCK, sign: isNumbered, lines: [...TYPES_FIRST, 'piece: id length width max'] },
  { name: 'imahori', ...STOCK, sign: isOrder, lines: [...SHEET_FIRST, 'piece: length width max'] },
  {
    name: '2bp',
    ...STOCK,
    several: 'listed',
    copies: 1,
    isLabelled: true,
    lines: ['unused', 'types', 'unused unused', 'width length', 'piece: width length'],
  },
  {
    name: 'pisinger',
    ...STOCK,
    lines: ['types sheets 1', 'sheet: length width 1 cost', 'piece: id length width 1'],
    copies: 1,
  },
  {
    name: 'ortmann',
    ...STOCK,
    copies: 1,
    lines: ['sheets types', 'sheet: length width count unused unused', 'piece: length width unused unused'],
  },
  {
    name: 'cintra',
    ...STOCK,
    ...GUILLOTINE,
    lines: ['2 sheets types 0 0 0', 'sheet: length width cost', 'piece: length width max 0'],
  },
  {
    name: 'wang-stock',
    ...STOCK,
    ...GUILLOTINE,
    lines: ['sheets types', 'sheet: length width count', 'piece: length width max'],
  },
  {
    name: 'hopper-stock',
    ...STOCK,
    copies: 1,
    lines: ['sheets', 'sheet: length width count', 'types', 'piece: length width'],
  },
  { name: 'zdf', ...FREE, objective: 'length', copies: 1, lines: ['types', 'width', 'piece: id width length'] },
];

/** The fields of a layout's row for one piece. */
export const rowOf = ({ lines }: Layout): string => lines.at(-1)!.replace('piece: ', '');

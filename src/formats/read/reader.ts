/** What a reader of job files is given, and what it returns. */
import type { FirstCut, Job, Trimming, Unit } from '../../model/job.js';
import type { ObjectiveName } from '../../model/objective.js';

export const DECIMAL_MARKS = ['point', 'comma'] as const;

export interface ReadOptions {
  /** The input format, where detection cannot tell. */
  format?: string;
  /** Which problem of a file with several, from 1. */
  problem?: number;
  /** Sheets as `LxW` or `LxWxCOUNT`. They replace those of the file. */
  sheet?: string | string[];
  /** The widths of endless rolls. They replace the sheets of the file, and imply objective `length`. */
  roll?: number | string | (number | string)[];
  /** The paths of stock lists. Their sheets replace those of the file, and `sheet` adds to them. */
  sheets?: string | string[];
  /** The least waste worth keeping, as `LxW`. */
  minOffcut?: string;
  /** A part list's sizes include its edge bands, whose thickness is taken off. */
  finishedSizes?: boolean;
  /** The thickness of the edge bands that a part list gives none. */
  bandThickness?: number | string;
  /** Columns of a part list whose headers are not known, as `length=NAME`. */
  column?: string | string[];
  /** The decimal mark of a list that does not settle it. */
  decimal?: (typeof DECIMAL_MARKS)[number];
  /** Which worksheet of a workbook holds the parts. */
  worksheet?: string;
  /** Which tables of a file hold the parts, from 1. */
  table?: number | string | (number | string)[];
  /** A number, or text such as `3,2`, `1/8` or `3mm`. */
  kerf?: number | string;
  trim?: number | string;
  rotate?: boolean;
  cuts?: Job['cuts'];
  stages?: number;
  firstCut?: FirstCut;
  /** The least and the greatest width of a stage's strips, as `STAGE=WIDTH`. */
  minStrip?: string | string[];
  maxStrip?: string | string[];
  minWaste?: number | string;
  throughDefects?: boolean;
  trimming?: Trimming;
  /** A price, or text such as `50%`: that share of the dearest sheet's. */
  layoutCost?: number | string;
  /** For every piece: a number of copies, or text such as `5%`. */
  spare?: number | string;
  stackHeight?: number;
  objective?: ObjectiveName;
  unit?: Unit;
  /** Told each thing that was assumed while reading. */
  onNote?: (note: string) => void;
  /** Told where the file may as well mean something else, and how to say so. Default: `onNote`. */
  onWarning?: (warning: string) => void;
}

export const READ_OPTIONS = [
  'format',
  'problem',
  'sheet',
  'roll',
  'sheets',
  'minOffcut',
  'finishedSizes',
  'bandThickness',
  'column',
  'decimal',
  'worksheet',
  'table',
  'kerf',
  'trim',
  'rotate',
  'cuts',
  'stages',
  'firstCut',
  'minStrip',
  'maxStrip',
  'minWaste',
  'throughDefects',
  'trimming',
  'layoutCost',
  'spare',
  'stackHeight',
  'objective',
  'unit',
  'onNote',
  'onWarning',
] satisfies (keyof ReadOptions)[];

export interface Source {
  /** How messages name the file. */
  name: string;
  bytes: Uint8Array;
  /** The decoded bytes, without a byte-order mark. Throws an `InputError` for a binary file. */
  text(): string;
}

export interface Reader {
  /** The names that `--format` takes for it. */
  formats: readonly string[];
  detects(source: Source, options: ReadOptions): boolean;
  /**
   * The file's problems as it gives them, before options override them. A part list has no sheets yet.
   * Throws an `InputError` naming file, place and cause.
   */
  read(source: Source, options: ReadOptions): Job[] | Promise<Job[]>;
}

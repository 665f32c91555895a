/** Every flag, as data. Their values are checked by the library, whose options have the same names in camel case. */
import type { Options } from 'yargs';
import type { SearchOptions } from '../library/options.js';
import { InputError, quote } from '../model/errors.js';

interface Flag {
  kind: 'text' | 'number' | 'list' | 'switch';
  describe: string;
}

export type Flags = Record<string, Flag>;
export type Values = Record<string, unknown>;

const text = (describe: string): Flag => ({ kind: 'text', describe });
const number = (describe: string): Flag => ({ kind: 'number', describe });
const list = (describe: string): Flag => ({ kind: 'list', describe: `${describe}; repeatable` });
const toggle = (describe: string): Flag => ({ kind: 'switch', describe });

export const JOB_FLAGS: Flags = {
  sheet: list('A sheet, as LxW or LxWxCOUNT'),
  roll: list('The width of an endless roll; implies --objective length'),
  sheets: list('A stock list with sizes, counts, costs and materials'),
  'min-offcut': text('The least waste worth keeping, as LxW'),
  kerf: text('Least gap between two pieces'),
  trim: text("Unusable margin at each of a sheet's edges"),
  rotate: toggle('Let pieces turn, unless they say otherwise'),
  cuts: text('free or guillotine'),
  stages: number('Most stages of guillotine cuts'),
  'first-cut': text('along, across or any'),
  'min-strip': list("The least width of a stage's strips, as STAGE=WIDTH"),
  'max-strip': list("The greatest width of a stage's strips, as STAGE=WIDTH"),
  'min-waste': text('The least size of a piece of waste, both ways'),
  'through-defects': toggle('Let cuts pass through defects (default); --no-through-defects forbids it'),
  trimming: text('Cuts beyond the last stage: any (default), none or one'),
  'layout-cost': text("The price of each distinct layout, or a share of a sheet's, such as 50%"),
  spare: text('Copies of each piece that may be cut beyond the order, as a number or such as 5%'),
  'stack-height': number('Sheets that the saw cuts at once, for counting its cycles'),
  objective: text('value (most value from the sheets), stock (every piece, cheapest sheets) or length (shortest roll)'),
  unit: text('mm, cm, m or in'),
  format: text('The input format, where it cannot be told from the file'),
  problem: number('Which problem of a file with several, from 1'),
  column: list("A part list's column, as length=HEADER"),
  'finished-sizes': toggle("A part list's sizes include its edge bands: take their thickness off"),
  'band-thickness': text('The thickness of the edge bands that a part list gives none'),
  decimal: text("A part list's decimal mark: point or comma"),
  worksheet: text('The worksheet that holds the parts'),
  table: list('A table that holds parts, from 1'),
};

export const LIMIT_FLAGS: Flags = {
  time: text('Wall-clock limit: seconds, or 90s, 20m, 8h'),
  epochs: number('Work limit; gives the same plan on any machine'),
  target: number('Stop at this value or cost'),
  gap: number('Stop this many percent from the bound'),
};

export const THREAD_FLAGS: Flags = {
  threads: number('Default: the cores available'),
  memory: number('MiB for the islands'),
  kernel: text('simd (default) or scalar'),
};

export const SEARCH_FLAGS: Flags = {
  ...THREAD_FLAGS,
  start: text('A saved plan to start from'),
  seed: text('Seed of the random streams; default 1'),
  cores: number('Cores to lay the search out for'),
  islands: number('Islands for each material'),
  method: list('Run only this method'),
  set: list("A method's setting, as METHOD.KEY=VALUE"),
  topology: text('Who passes plans to whom: ring (default), torus, full or none'),
  'migration-interval': number('Epochs between migrations'),
  elites: number('Plans that an island passes on'),
};

export const BENCH_SEARCH_FLAGS: Flags = {
  ...Object.fromEntries(Object.entries(SEARCH_FLAGS).filter(([name]) => name !== 'start')),
  seed: text('The first seed; default 1'),
  method: list('A method to compare; a+b is two together, and portfolio the default'),
};

export const BENCH_FLAGS: Flags = {
  seeds: number('Runs for each job and method; default 1'),
  out: text('A .csv file with a row for each run; runs that it has are skipped'),
  reference: text('A .csv file of jobs and their values, to give gaps'),
};

export const CLUSTER_FLAGS: Flags = {
  nats: text('The NATS server that joins the machines, as nats://HOST:PORT or tls://HOST:PORT'),
  'nats-token': text('Its token; or set NATS_TOKEN'),
  'nats-user': text('A user; or set NATS_USER'),
  'nats-password': text("The user's password; or set NATS_PASSWORD"),
  'nats-creds': text('A credentials file; or set NATS_CREDS'),
  'nats-ca': text("The certificate of the server's authority; or set NATS_CA"),
  'nats-cert': text("This machine's certificate; or set NATS_CERT"),
  'nats-key': text("The certificate's key; or set NATS_KEY"),
};

export const OUT_FLAGS: Flags = {
  out: list('A file to write: .json, .svg, .html, .pdf, .dxf or .csv; NAME-{layout}.dxf is one for each layout'),
  labels: text('A .pdf file to write, with a label for each copy'),
  'label-paper': text("Such as L7160 (A4), 5163 (Letter), or a label printer's 62x29mm"),
  offcuts: text('A .csv file to write, with the new and the unused offcuts as a stock list'),
  font: list("A font file for characters that a PDF's own font lacks"),
};
export const JSON_FLAG: Flags = { json: toggle('Print only JSON') };

export const RECORD_FLAGS: Flags = {
  ...OUT_FLAGS,
  checkpoint: text('Save the search to this file, periodically and at the end'),
  'checkpoint-every': text('Time between checkpoints; default 60s or more'),
  serve: text('Serve a live page, /plan.json and /metrics at [HOST:]PORT'),
  profile: toggle('Report throughput'),
  trace: text('Write progress to this file as JSON Lines'),
  'cpu-prof': text('Save a .cpuprofile for each thread in this folder'),
};

export const CONTINUE_FLAG: Flags = { continue: toggle('Go on from --checkpoint if it holds this job, else start') };

export function yargsOptions(group: string, flags: Flags): Record<string, Options> {
  const optionOf = ({ kind, describe }: Flag): Options =>
    kind === 'switch' ? { group, describe, type: 'boolean' } : { group, describe, type: 'string', requiresArg: true };
  return Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, optionOf(flag)]));
}

/** Of a flag that is not repeatable, the last one counts. */
function valueOf(name: string, { kind }: Flag, given: unknown): unknown {
  const all = [given].flat();
  if (kind === 'list') return all.map(String);
  const last = all.at(-1);
  if (kind !== 'number') return last;
  const numeral = name === 'gap' ? String(last).replace(/%$/, '') : String(last);
  if (numeral.trim() === '' || Number.isNaN(Number(numeral))) {
    throw new InputError(`--${name}: must be a number, not ${quote(String(last))}`);
  }
  return Number(numeral);
}

/** The flags that were given, as the library's options. */
export function optionsOf(values: Values, ...tables: Flags[]): Values {
  const given = tables.flatMap((flags) => Object.entries(flags)).filter(([name]) => values[name] !== undefined);
  const camel = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  return Object.fromEntries(given.map(([name, flag]) => [camel(name), valueOf(name, flag, values[name])]));
}

/** The files that the flags ask of a plan. */
export const filesOf = ({ out, labels, offcuts }: Pick<SearchOptions, 'out' | 'labels' | 'offcuts'>): string[] =>
  [out ?? [], labels ?? [], offcuts ?? []].flat();

/** The options of `solve` and `resume`: the command line's flags in camel case. */
import * as z from 'zod';
import { KERNELS } from '../../native-layout/kernel.js';
import { MOST_MEMORY, MOST_THREADS, requireMemory, thisMachine } from '../engine/machine.js';
import { flagOf } from '../formats/read/given.js';
import type { ReadOptions } from '../formats/read/reader.js';
import { SAW_OPTIONS } from '../formats/read/saw-flags.js';
import { FieldError, InputError } from '../model/errors.js';
import type { OutsidePlan } from '../model/plan-schema.js';
import type { Progress } from '../model/progress.js';
import { nearestKey, parseWith, refuseUnknownOptions } from '../model/schema.js';
import { TOPOLOGIES } from '../model/stats.js';
import { addressOf } from './live/address.js';

/** Seconds, or text such as `90s`, `20m`, `8h`. */
type Duration = number | string;

export interface SearchOptions {
  /** Wall-clock limit, from the call. */
  time?: Duration;
  /** Work limit. The plan then depends only on the job and the options that shape the search. */
  epochs?: number;
  /** Stop at this value or cost, or this many percent from the bound. */
  target?: number;
  gap?: number;
  /** A valid plan, or the path of one. The result is never worse. */
  start?: OutsidePlan | string;
  threads?: number;
  kernel?: 'simd' | 'scalar';

  seed?: number | string;
  /** The cores to lay the search out for. Default: `threads`, or 2 with `epochs`. */
  cores?: number;
  /** For each material. */
  islands?: number;
  method?: string | string[];
  /** As `METHOD.KEY=VALUE`, or an object with such keys. */
  set?: string | string[] | Record<string, string | number | boolean>;
  topology?: (typeof TOPOLOGIES)[number];
  /** Epochs between migrations. */
  migrationInterval?: number;
  /** Plans that an island sends each time. */
  elites?: number;
  /** MiB for the islands. */
  memory?: number;

  /** Files that are refreshed as the plan improves. The extension picks the format. */
  out?: string | string[];
  /** A PDF with a label for each copy, and what it is printed on: such as `L7160`, `5163` or `62x29mm`. */
  labels?: string;
  labelPaper?: string;
  /** A CSV file for the plan's offcuts, as a stock list. */
  offcuts?: string;
  /** Font files for the characters that a PDF's own font lacks. */
  font?: string | string[];
  checkpoint?: string;
  checkpointEvery?: Duration;
  /** Go on from `checkpoint` if it holds this job, else start. */
  continue?: boolean;
  profile?: boolean;
  /** A file for progress as JSON Lines. */
  trace?: string;
  /** A folder for one `.cpuprofile` a thread. */
  cpuProf?: string;
  /** `[HOST:]PORT` of a live page, the best plan and metrics. On loopback unless a host is given; port 0 is any free one. */
  serve?: number | string;

  /** The URL of a NATS server, whose workers then join the search. */
  nats?: string;
  /** The login. Each of these seven defaults to an environment variable, such as `NATS_TOKEN`. */
  natsToken?: string;
  natsUser?: string;
  natsPassword?: string;
  /** Paths: a credentials file, and for TLS the authority's certificate and this machine's certificate and key. */
  natsCreds?: string;
  natsCa?: string;
  natsCert?: string;
  natsKey?: string;

  /** Ends the search with the best plan so far. */
  signal?: AbortSignal;
  /** Called at each improvement, and some four times a second. */
  onProgress?: (progress: Progress) => void;
  onWarning?: (warning: string) => void;
  /** Called with the address of the live page, before the search starts. */
  onServe?: (url: string) => void;
}

const JOB_KEYS = [
  'sheet',
  'roll',
  'minOffcut',
  'kerf',
  'trim',
  'rotate',
  'cuts',
  'stages',
  'firstCut',
  ...SAW_OPTIONS,
  'layoutCost',
  'spare',
  'stackHeight',
  'objective',
  'unit',
] as const;

export type SolveOptions = SearchOptions & Pick<ReadOptions, (typeof JOB_KEYS)[number]>;

const MOST_ISLANDS = 4096;
const MOST_ELITES = 64;
const SECONDS_IN = { ms: 0.001, s: 1, m: 60, min: 60, h: 3600, d: 86_400 };

function secondsOf(duration: Duration): number {
  if (typeof duration === 'number') return duration;
  const [, amount, unit = 's'] = /^(\d+\.?\d*|\.\d+) ?(ms|s|m|min|h|d)?$/.exec(duration.trim().toLowerCase()) ?? [];
  return Number(amount) * SECONDS_IN[unit as keyof typeof SECONDS_IN];
}

const duration = z
  .union([z.number(), z.string()])
  .transform(secondsOf)
  .refine((seconds) => seconds > 0, 'must be a time above 0: seconds, or such as 90s, 20m or 8h');
const address = z
  .union([z.number(), z.string()])
  .transform((given) => addressOf(given))
  .refine(Boolean, 'must be PORT or HOST:PORT, such as 8080, 0.0.0.0:8080 or [::1]:8080');
const list = z.union([z.string().transform((one) => [one]), z.array(z.string())]);
const entries = z
  .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
  .transform((record) => Object.entries(record).map((entry) => entry.join('=')));
const upTo = (most: number): z.ZodInt => z.int().min(1).max(most);
const callback = <Type>(): z.ZodType<Type> =>
  z.custom<Type>((each) => typeof each === 'function', 'must be a function');

/** Its message does not quote the value. */
const secret = z.custom<string>((each) => typeof each === 'string', 'must be text');

const SETTINGS = {
  seed: z.union([z.string(), z.number()]).transform(String),
  cores: upTo(MOST_THREADS),
  islands: upTo(MOST_ISLANDS),
  method: list,
  set: z.union([list, entries]),
  topology: z.enum(TOPOLOGIES),
  migrationInterval: z.int().min(1),
  elites: upTo(MOST_ELITES),
  memory: upTo(MOST_MEMORY),
};

const SEARCH = {
  ...SETTINGS,
  time: duration,
  epochs: z.int().min(1),
  target: z.number().min(0),
  gap: z.number().min(0).max(100),
  start: z.unknown(),
  threads: upTo(MOST_THREADS),
  kernel: z.enum(KERNELS),
  out: list,
  labels: z.string(),
  labelPaper: z.string(),
  offcuts: z.string(),
  font: list,
  checkpoint: z.string(),
  checkpointEvery: duration,
  continue: z.boolean(),
  profile: z.boolean(),
  trace: z.string(),
  cpuProf: z.string(),
  serve: address,
  nats: secret,
  natsToken: secret,
  natsUser: secret,
  natsPassword: secret,
  natsCreds: secret,
  natsCa: secret,
  natsCert: secret,
  natsKey: secret,
  signal: z.instanceof(AbortSignal),
  onProgress: callback<NonNullable<SearchOptions['onProgress']>>(),
  onServe: callback<NonNullable<SearchOptions['onServe']>>(),
  onWarning: callback<NonNullable<SearchOptions['onWarning']>>(),
} satisfies Record<keyof SearchOptions, z.ZodType>;

const searchSchema = z.strictObject(SEARCH, nearestKey(SEARCH)).partial();

export type CheckedOptions = z.output<typeof searchSchema>;

/** The entries that have a value, and one of the keys or, if not `wanted`, none of them. */
function pick<Options extends object>(options: Options, keys: readonly string[], wanted = true): Options {
  const kept = Object.entries(options).filter(([key, value]) => value !== undefined && keys.includes(key) === wanted);
  return Object.fromEntries(kept) as Options;
}

export function splitOptions(options: SolveOptions): { overrides: ReadOptions; search: SearchOptions } {
  refuseUnknownOptions(options, [...Object.keys(SEARCH), ...JOB_KEYS]);
  return { overrides: pick(options, JOB_KEYS), search: pick(options, JOB_KEYS, false) };
}

export const settingsOf = (options: CheckedOptions): Pick<CheckedOptions, keyof typeof SETTINGS> =>
  pick(options, Object.keys(SETTINGS));

/** Messages name the flag, as those of the readers do. */
export function checkSearchOptions(options: SearchOptions): CheckedOptions {
  try {
    const checked = parseWith(searchSchema, options);
    if (checked.memory !== undefined) requireMemory(thisMachine(), checked.memory);
    return checked;
  } catch (error) {
    if (!(error instanceof FieldError) || error.path.length === 0) throw error;
    const key = String(error.path[0]);
    if (!(key in SEARCH) || /^(on[A-Z]|signal)/.test(key)) throw new InputError(`option ${error.message}`);
    throw new InputError(error.message.replace(key, flagOf(key)));
  }
}

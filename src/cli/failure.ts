/** An error as a program wants it. */
import { existsSync } from 'node:fs';
import { formatJson } from '../formats/write/json.js';
import { causeOf, InputError, OutputError } from '../model/errors.js';

interface Failure {
  kind: 'input' | 'failure';
  /** What standard error says. */
  message: string;
  file: string | null;
  place: string | null;
  cause: string;
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
/** The files that lie beside a checkpoint. */
const SIBLING = /^(?:\.previous|\.replaced(?:-\w+)?)?(?=: |, worksheet )/;
const IN_FILE = new RegExp(
  String.raw`^(worksheet ${QUOTED}|(?:after )?(?:line|row) \d+(?:, column \w+)?|[\w$]+(?:\[\d+\]|\.[^:.[]+)*): `,
);
const FLAG = new RegExp(String.raw`^--[a-z-]+(?=(?: ${QUOTED})?: )`);

/** The start of the message that names a file. A path may hold any character, so the command line or the disk must tell. */
function fileIn(message: string, args: string[]): string | undefined {
  const values = args.map((arg) => arg.replace(/^--[^=]*=?/, '')).filter(Boolean);
  const named = [...values, 'standard input'].flatMap((path) => {
    const sibling = message.startsWith(path) && SIBLING.exec(message.slice(path.length));
    return sibling ? path + sibling[0] : [];
  });
  // The further files of a set, such as `NAME_bins.csv`, are on no command line.
  const further = /^.*?\.csv(?=: )/i.exec(message)?.[0];
  return named.sort((a, b) => b.length - a.length)[0] ?? (further && existsSync(further) ? further : undefined);
}

/** Every message reads `FILE: PLACE: CAUSE`, as far as it has a file and a place. A flag is a place too. */
export function failureOf(error: unknown, args: string[]): Failure {
  const message = causeOf(error);
  const kind = error instanceof InputError ? 'input' : 'failure';
  const file = fileIn(message, args);
  if (file === undefined) {
    const [flag] = FLAG.exec(message) ?? [];
    const cause = flag ? message.slice(flag.length).replace(/^:? /, '') : message;
    return { kind, message, file: null, place: flag ?? null, cause };
  }
  let cause = message.slice(file.length + ': '.length);
  const places: string[] = [];
  for (let found; (found = IN_FILE.exec(cause)); cause = cause.slice(found[0].length)) places.push(found[1]);
  return { kind, message, file: file === 'standard input' ? '-' : file, place: places.join(', ') || null, cause };
}

/** A fault of usage leaves no parsed flags to ask. The last one counts. */
function wantsJson(args: string[]): boolean {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const last = flags.findLast((arg) => /^--(no-)?json(=|$)/.test(arg));
  return last !== undefined && last !== '--no-json' && last !== '--json=false';
}

/** Under `--json`, standard output has one document however the command ends. A plan that missed its file is kept in it. */
export function printFailure(error: unknown, args: string[]): void {
  if (!wantsJson(args)) return;
  const plan = error instanceof OutputError ? error.plan : {};
  process.stdout.write(`${formatJson({ ...plan, error: failureOf(error, args) })}\n`);
}

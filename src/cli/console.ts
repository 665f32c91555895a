/** The standard streams and the exit codes. */
import { formatJson } from '../formats/write/json.js';
import { printable } from '../formats/write/terminal.js';

export const EXIT = { done: 0, failure: 1, badInput: 2, notMet: 3 } as const;

// A closed pipe or terminal must not end a search.
process.stderr.on('error', () => {});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || error.code === 'EIO') return;
  tell(`skerry: standard output: ${error.message}`);
  process.once('exit', () => (process.exitCode = EXIT.failure));
});

/** A line on standard error. Users' text in it cannot steer the terminal. */
export function tell(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export const warn = (text: string): void => tell(`warning: ${text}`);

export function print(lines: string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printJson(document: unknown): void {
  process.stdout.write(`${formatJson(document)}\n`);
}

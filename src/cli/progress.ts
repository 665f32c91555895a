/** Progress on standard error: a live line on a terminal, and in a log one line for each improvement. */
import { duration, short } from '../formats/write/figures.js';
import type { Progress } from '../model/progress.js';
import { formatPercent } from '../formats/write/report/names.js';
import { tell, warn } from './console.js';

interface Display {
  show(progress: Progress): void;
  warn(warning: string): void;
  clear(): void;
}

function lineOf({ seconds, result, bound, gap, evaluationsPerSecond }: Progress): string {
  const best =
    gap === undefined
      ? `no complete plan yet  bound ${bound}`
      : `best ${result}  bound ${bound}  gap ${formatPercent(gap, 2)}`;
  return `${duration(seconds)}  ${best}  ${short(evaluationsPerSecond)} evaluations/s`;
}

/** A line of standard error that can be rewritten, if that is a terminal. */
export async function liveLine(): Promise<(((text: string) => void) & { clear(): void }) | undefined> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return undefined;
  // Hiding the cursor would install signal handlers of its own.
  return (await import('log-update')).createLogUpdate(process.stderr, { showCursor: true });
}

export async function progressDisplay(): Promise<Display> {
  const live = await liveLine();
  if (!live) {
    return { show: (progress) => progress.method && tell(`${lineOf(progress)}  ${progress.method}`), warn, clear() {} };
  }
  return {
    show: (progress) => live(lineOf(progress)),
    warn(warning) {
      live.clear();
      warn(warning);
    },
    clear: () => live.clear(),
  };
}

/** What the options of a reading ask for, and how a faulty one is refused. */
import { InputError, quote } from '../../model/errors.js';
import type { ObjectiveName } from '../../model/objective.js';
import type { ReadOptions } from './reader.js';

/** The values of a flag that may be repeated. */
export const listOf = <Value>(given?: Value | Value[]): Value[] => [given ?? []].flat() as Value[];

export const givesSheets = ({ sheet, sheets, roll }: ReadOptions): boolean =>
  [sheet, sheets, roll].some((given) => listOf(given).length > 0);

export const askedObjective = ({ objective, roll }: ReadOptions): ObjectiveName | undefined =>
  objective ?? (listOf(roll).length > 0 ? 'length' : undefined);

export const warnerOf = ({ onNote, onWarning = onNote }: ReadOptions): ((warning: string) => void) =>
  onWarning ?? (() => {});

/** `firstCut` is `--first-cut`. */
export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function refuseFlag(flag: string, given: unknown, cause: string): never {
  throw new InputError(`${flag} ${quote(String(given))}: ${cause}`);
}

export function refuseFreeCuts(option: keyof ReadOptions): never {
  const cause = 'applies only to guillotine cuts, but the cuts are free; add --cuts guillotine';
  throw new InputError(`${flagOf(option)} ${cause}`);
}

/** Which methods run on a problem, and on how many islands. */
import { methodNamed, METHODS } from '../methods/index.js';
import type { Method } from '../methods/method.js';
import type { Part } from '../model/compile/index.js';
import { JobError, quote } from '../model/errors.js';
import { refusalOf } from '../search/scope.js';

/** With more materials than this, the work that each takes before the search begins is kept small. */
const MANY_PARTS = 32;

/** The same for the piece types of one material. */
export const MANY_PIECES = 5000;

export const areMany = (parts: readonly Part[]): boolean => parts.length > MANY_PARTS;

export interface Member {
  method: Method;
  share: number;
  /** Of each of its islands. */
  lanes: number;
}

/** The methods that were asked for, or else those that pay on a problem of this shape. In the table's order. */
export function portfolioOf(
  { problem, material }: Part,
  asked: string[],
  mostLanes: number,
  warn: (text: string) => void,
): Member[] {
  if (problem.pieces.count === 0) return [];
  const candidates = asked.length > 0 ? [...new Set(asked)].map(methodNamed) : METHODS;
  const refusals = candidates.map((method) => refusalOf(method, problem));
  const portfolio = candidates
    .filter((_, index) => refusals[index] === undefined)
    .map((method) => ({
      method,
      share: asked.length > 0 ? 1 : method.share(problem),
      lanes: method.forks ? mostLanes : 1,
    }))
    .filter(({ share }) => share > 0);
  const reasons = [...new Set(refusals)].filter(Boolean).map((refusal) => {
    const names = candidates.filter((_, index) => refusals[index] === refusal).map(({ name }) => name);
    return `${names.length > 1 ? 'each of ' : ''}${names.join(', ')} ${refusal}`;
  });
  const subject = material === undefined ? 'this job' : `the material ${quote(material)}`;
  if (portfolio.length === 0) throw new JobError(`no method takes ${subject}: ${reasons.join('; ')}`);
  if (asked.length > 0) for (const reason of reasons) warn(`${reason}, so it is left out for ${subject}`);
  return portfolio;
}

/** The members whose islands find more on another random stream, or all if there is none. */
export function randomisedOf(portfolio: Member[]): Member[] {
  const randomised = portfolio.filter(({ method }) => method.randomised);
  return randomised.length > 0 ? randomised : portfolio;
}

/** Beyond two cores there is work for two epochs on each, since unequal epochs would otherwise leave cores idle. */
export const epochsAtOnce = (cores: number): number => (cores > 2 ? 2 * cores : cores);

/**
 * Enough islands to keep the cores busy when the methods that can finish have finished. One with a lane for each core
 * stands for as many islands, and its lanes fill the gaps between the others' epochs.
 */
export function defaultIslands(portfolio: Member[], cores: number): number {
  const randomised = portfolio.filter(({ method }) => method.randomised);
  const shares = randomised.reduce((sum, { share }) => sum + share, 0);
  const places = randomised.some(({ method }) => method.forks) ? cores : epochsAtOnce(cores);
  // A method that forks spends any share on one search.
  const islandsOf = ({ method, share }: Member): number =>
    method.forks ? 1 : Math.ceil(Math.max(share, (places * share) / shares));
  return randomised.reduce((sum, member) => sum + islandsOf(member), portfolio.length - randomised.length);
}

/** The member of each island. With more islands, the list only grows at its end. */
export function lineUp(portfolio: Member[], islands: number): Member[] {
  const strongest = portfolio
    .toSorted(
      (a, b) =>
        Number(b.method.randomised && b.share >= 1) - Number(a.method.randomised && a.share >= 1) || b.share - a.share,
    )
    .slice(0, islands);
  const line = portfolio.filter((member) => strongest.includes(member));
  const held = new Map(line.filter(({ method }) => method.randomised).map((member) => [member, 1]));
  const claimOf = (member: Member, count: number): number => member.share / (count * member.lanes);
  while (line.length < islands && held.size > 0) {
    const [member, count] = [...held].reduce((a, b) => (claimOf(...b) > claimOf(...a) ? b : a));
    held.set(member, count + 1);
    line.push(member);
  }
  return line;
}

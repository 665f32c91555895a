/** What some layouts leave of an order, as an order of its own. */
import { type Migrant, viewMigrant } from '../../../model/migrant.js';
import { fitsWithin, type Problem } from '../../../model/problem.js';
import { copiesLeft, partOf } from '../../../search/part.js';

interface Remainder {
  problem: Problem;
  /** A plan of the remainder, with the pieces and sheets of the whole order. */
  widen(plan: Migrant): Migrant;
}

/** Undefined if some copy that is left fits no sheet that is left. */
export function remainderOf(whole: Problem, fixed: Migrant): Remainder | undefined {
  const { pieces, setups } = whole;
  const copies = copiesLeft(whole, fixed);
  const wanted = [...copies.keys()].filter((piece) => copies[piece] > 0);
  const total = wanted.reduce((sum, piece) => sum + copies[piece], 0);
  const onHand = whole.sheets.map(({ count }) => count);
  fixed.repeat.forEach((repeat, layout) => (onHand[fixed.sheet[layout]] -= repeat));
  const holds = (type: number, piece: number): boolean =>
    fitsWithin(pieces, piece, whole.sheets[type].length, whole.sheets[type].width);
  const types = [...onHand.keys()].filter((type) => onHand[type] > 0 && wanted.some((piece) => holds(type, piece)));
  if (!wanted.every((piece) => types.some((type) => holds(type, piece)))) return undefined;
  const sheets = types.map((type) => ({ ...whole.sheets[type], count: Math.min(onHand[type], total) }));
  const { problem, origins } = partOf(whole, copies, sheets);
  problem.setups = setups && {
    ...setups,
    allowed: Float64Array.from(origins, (piece) => copies[piece] + setups.allowed[piece] - pieces.max[piece]),
  };
  function widen(plan: Migrant): Migrant {
    const wide = viewMigrant(plan.bytes.slice());
    wide.sheet.set(plan.sheet.map((type) => types[type]));
    wide.piece.set(plan.piece.map((piece) => origins[piece]));
    return wide;
  }
  return { problem, widen };
}

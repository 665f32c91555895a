import { InputError, quote } from '../model/errors.js';
import { sumOf } from '../model/lists.js';
import { ignoringSetups } from './ignoring-setups.js';
import { keepBy } from './orders/keep/index.js';
import { setups } from './orders/setups/index.js';
import { andOr } from './published/and-or/index.js';
import { batches } from './orders/batches/index.js';
import { beasley } from './published/beasley/index.js';
import { bottomUp } from './guillotine/bottom-up/index.js';
import { christofides } from './published/christofides/index.js';
import { columns } from './orders/columns/index.js';
import { cutTree } from './orders/cut-tree/index.js';
import { exact } from './exact/exact/index.js';
import { fiveBlock } from './free/five-block/index.js';
import { grasp } from './published/grasp/index.js';
import { memetic } from './free/memetic/index.js';
import { skylineBeam, skylineFit } from './free/skyline-beam/index.js';
import { blockBeam } from './free/block-beam/index.js';
import { skyline } from './free/skyline/index.js';
import { lengthBeam } from './free/skyline-beam/length.js';
import { lengthFitBy } from './length/length-fit/index.js';
import { lengthOrderBy } from './length/length-order/index.js';
import { lengthProofBy } from './length/length-proof/index.js';
import { lengthSawBy } from './length/length-saw/index.js';
import { skeletonBy } from './length/skeleton/index.js';
import { shelves, shelvesAround } from './length/shelves/index.js';
import { shortenBy } from './length/shorten/index.js';
import type { Method } from './method.js';
import { pal } from './published/pal/index.js';
import { pelaez } from './published/pelaez/index.js';
import { repack } from './orders/repack/index.js';
import { sawBeam } from './guillotine/saw-beam/index.js';
import { settle } from './exact/settle/index.js';
import { sheetwise } from './orders/sheetwise/index.js';
import { sizeBound } from './exact/size-bound/index.js';
import { stageBound } from './exact/stage-bound/index.js';
import { strips } from './guillotine/strips/index.js';
import { table } from './guillotine/table/index.js';
import { topDown } from './guillotine/top-down/index.js';

/** A method holds the state of those that it runs, so its version rises with theirs. */
function running(inner: Method[], build: (inner: Method[]) => Method): Method {
  const method = build(inner);
  return { ...method, stateVersion: method.stateVersion + sumOf(inner.map(({ stateVersion }) => stateVersion)) };
}

/** Islands start in this order, so the one that always gives a quick plan comes first. */
export const METHODS: readonly Method[] = [
  batches,
  sawBeam,
  skyline,
  running([batches, setups, ...[cutTree, repack].map(ignoringSetups)], keepBy),
  setups,
  columns,
  settle,
  blockBeam,
  skylineBeam,
  skylineFit,
  bottomUp,
  topDown,
  strips,
  table,
  memetic,
  beasley,
  cutTree,
  repack,
  sheetwise,
  christofides,
  pal,
  pelaez,
  fiveBlock,
  andOr,
  exact,
  grasp,
  sizeBound,
  stageBound,
  running([skylineBeam], () => lengthBeam),
  running([skylineFit, skyline], lengthFitBy),
  shelves,
  running([batches, lengthBeam, skylineBeam, shelves], ([filler, beam]) =>
    skeletonBy({
      solverFor: ({ cutRules }, grit) => (cutRules.guillotine ? shelvesAround(grit) : beam),
      filler,
    }),
  ),
  running([columns, cutTree, repack], lengthOrderBy),
  running([sawBeam], ([beam]) => lengthSawBy(beam)),
  running([settle, exact], ([ofOrders, ofValue]) => lengthProofBy({ ofOrders, ofValue })),
  running([skylineBeam, blockBeam, skyline, bottomUp, topDown, strips, cutTree, repack], shortenBy),
].map(ignoringSetups);

export function methodNamed(name: string): Method {
  const method = METHODS.find((each) => each.name === name);
  if (method) return method;
  throw new InputError(`unknown method ${quote(name)}; the methods are ${METHODS.map((each) => each.name).join(', ')}`);
}

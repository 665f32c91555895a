/**
 * Lets a method that knows only the cost of sheets take an order with set-ups. It sees the order without them, and its
 * own best plan and bound. The engine prices its plans in full, and its proofs have the set-ups added.
 *
 * Such a method wins where layouts are cheap or hardly repeat, and proves the bound.
 */
import { firstBound } from '../bounds/index.js';
import { withSetupCost } from '../bounds/setups.js';
import { withoutSetups } from '../model/problem.js';
import type { Island, Search } from '../search/island.js';
import { copiesLeft } from '../search/part.js';
import { attachReduction } from '../search/reduction.js';
import type { Method } from './method.js';
import { repeatsOften } from './orders/setups/index.js';

/** What is left of its share where the layouts' cost is likely to decide. */
const SHARE_LEFT = 0.15;

function attach(solver: Method, island: Island): Search {
  const problem = withoutSetups(island.problem);
  // Under saw rules a spare copy may stand where waste may not.
  const { pieces, saw, setups } = island.problem;
  const proofsHold = !saw || setups!.allowed.every((copies, piece) => copies === pieces.max[piece]);
  const { adopt, ...search } = attachReduction(island, {
    solver,
    problem,
    settings: island.settings,
    ceiling: () => firstBound(problem),
    offer: (plan) => island.offer(plan),
    finish: () => island.finish(),
    prove(bound) {
      if (proofsHold) island.prove(0 - withSetupCost(island.problem, -bound));
    },
  });
  return {
    ...search,
    adopt: adopt && ((plan) => copiesLeft(problem, plan).every((left) => left === 0) && adopt(plan)),
  };
}

/** The method itself, if it takes no orders or lists the rule. */
export function ignoringSetups(method: Method): Method {
  if (!method.objectives.includes('stock') || method.rules.includes('setups')) return method;
  return {
    ...method,
    rules: [...method.rules, 'setups'],
    share: (problem) => method.share(problem) * (repeatsOften(problem) && problem.setups?.layoutCost ? SHARE_LEFT : 1),
    attach: (island) => (island.problem.setups ? attach(method, island) : method.attach(island)),
  };
}

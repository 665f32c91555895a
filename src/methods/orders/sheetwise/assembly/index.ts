import { carveColumn, carveRecord } from '../../../../../native-layout/assembly/carve';
import { Random } from '../../../../../native-layout/assembly/random';
import { Layouts } from '../../../../geometry/assembly/layouts';
import { carveLanes, LANE_TICKS, Lanes } from '../../../../search/assembly/lanes';
import { carveCatalogue } from '../../../../search/filler/assembly/catalogue';
import { carveFiller } from '../../../../search/filler/assembly/filler';
import { carveCover } from './cover';
import { Dive } from './dive';
import { Order, Terms } from './order';
import { Pass } from './pass';

const LONGEST_TURN: f64 = 4;

/** These three are blank, for JavaScript to fill in. */
export function sheetwiseTerms(): Terms {
  return carveRecord<Terms>();
}

export function sheetwiseLayouts(): Layouts {
  return carveRecord<Layouts>();
}

export function sheetwiseOrder(): Order {
  return carveRecord<Order>();
}

export function sheetwiseLanes(count: i32): Lanes<Dive> {
  return carveLanes<Dive>(count);
}

export function sheetwisePass(
  terms: Terms,
  order: Order,
  random: Random,
  mostShapes: i32,
  largestGeneration: i32,
  draft: Layouts,
  found: Layouts,
  next: Layouts,
): Pass {
  const pass = carveRecord<Pass>();
  pass.terms = terms;
  pass.order = order;
  pass.largestGeneration = largestGeneration;
  const catalogue = carveCatalogue(random, terms.pieceCount, mostShapes, largestGeneration);
  pass.filler = carveFiller(catalogue, next.mostPlacements);
  pass.draft = draft;
  pass.found = found;
  pass.next = next;
  pass.corrections = carveColumn<f64>(terms.pieceCount);
  pass.sheets = carveColumn<i32>(terms.sheetCount);
  pass.types = carveColumn<i32>(terms.sheetCount);
  return pass;
}

export function sheetwiseDive(lanes: Lanes<Dive>, lane: i32, pass: Pass, pool: Layouts, record: Layouts): Dive {
  const dive = carveRecord<Dive>();
  const found = pass.found;
  dive.terms = pass.terms;
  dive.order = pass.order;
  dive.pass = pass;
  dive.pool = pool;
  dive.record = record;
  const columns = pool.mostLayouts + found.mostLayouts;
  dive.cover = carveCover(pass.terms, pass.order, columns, pool.mostPlacements + found.mostPlacements);
  lanes.put(lane, dive);
  return dive;
}

/** A turn ends a little late. The more lanes wait for the latest, the longer the turns. */
export function sheetwiseLane(lanes: Lanes<Dive>, lane: i32): i32 {
  return lanes.at(lane).work(<f64>LANE_TICKS * min<f64>(LONGEST_TURN, sqrt(<f64>lanes.most)));
}

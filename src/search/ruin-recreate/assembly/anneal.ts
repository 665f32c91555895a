/**
 * Ruin and recreate over all sheets at once, whatever the geometry. A `Packer` supplies that:
 *
 * - `insert(layout, space, draft, item): bool` puts the draft's new item into one of the layout's spaces;
 * - `ruin(layout, draft, quota)` drafts the layout without some pieces, and tells the shop which;
 * - `refit(draft): bool` tells whether the draft's items can stand on its sheet.
 *
 * Each also lists the draft's spaces.
 */
import { Annealer, Order } from './annealer';
import { placeNext, queuePieces } from './recreate';
import { restock, ruin, shed } from './ruin';
import { VACANT } from './store';

/** Keys and scores are multiplied by up to 1 plus the noise. */
const FILLING_NOISE: f64 = 0.05;
const ORDER_NOISE: f64 = 0.3;
const OTHER_ORDER_CHANCE: f64 = 0.2;
/** Some moves overlook options at random. Noise alone would never pass over one that looks much the best. */
const BLINKING_CHANCE: f64 = 0.2;
const MOST_BLINK: f64 = 0.4;
/** Low, so that a flush fit on one side beats a small space. */
const SPARE_WEIGHT: f64 = 0.05;
/** Sheet types tried when a cheaper one is sought for a layout. */
const MOST_RESTOCKS: i32 = 16;
/** Weights grow once in this many moves. */
const MOVES_PER_GROWTH: i64 = 16;

/** Works for about `ticks`, or until an order is met within the goal. A move may be left half done. */
export function anneal<Packer>(annealer: Annealer, packer: Packer, ticks: i32): i32 {
  const shop = annealer.shop;
  shop.ticks = 0;
  while (shop.ticks < ticks) {
    if (!annealer.moving) beginMove<Packer>(annealer, packer);
    let hopeful = true;
    while (hopeful && annealer.queue.count > 0) {
      if (shop.ticks >= ticks) return shop.ticks;
      placeNext<Packer>(annealer, packer);
      // A move that places every piece is kept at any price.
      hopeful = !annealer.missed || annealer.worsening() - annealer.pending <= annealer.tolerance;
    }
    endMove<Packer>(annealer, packer, hopeful);
    if (annealer.ordering && annealer.plan.owed == 0) break;
  }
  return shop.ticks;
}

function beginMove<Packer>(annealer: Annealer, packer: Packer): void {
  annealer.moving = true;
  annealer.missed = false;
  annealer.plan.begin();
  if (annealer.filling) {
    annealer.tolerance = Infinity;
    annealer.noise = FILLING_NOISE;
    annealer.blink = 0;
    annealer.order = annealer.ordering ? Order.Worth : Order.PerArea;
    annealer.spareWeight = SPARE_WEIGHT;
    shed(annealer);
  } else {
    drawRules(annealer);
    ruin<Packer>(annealer, packer);
  }
  queuePieces(annealer);
  annealer.shop.ticks += 300;
}

/** An order is packed best with large pieces first. Under `value`, which pieces to take is open too, so more varies. */
function drawRules(annealer: Annealer): void {
  const random = annealer.shop.random;
  annealer.tolerance = annealer.temperature * random.exponential();
  annealer.spareWeight = SPARE_WEIGHT * random.exponential();
  annealer.blink = random.fraction() < BLINKING_CHANCE ? MOST_BLINK * random.fraction() : 0;
  if (annealer.ordering) {
    annealer.noise = ORDER_NOISE * random.fraction();
    annealer.order = random.fraction() < OTHER_ORDER_CHANCE ? 1 + random.below(Order.PerSide) : Order.Worth;
  } else {
    annealer.noise = random.fraction();
    annealer.order = random.below(Order.PerArea + 1);
  }
}

function endMove<Packer>(annealer: Annealer, packer: Packer, hopeful: bool): void {
  const plan = annealer.plan;
  if (hopeful && annealer.ordering && annealer.shop.stockCount > 1) economise<Packer>(annealer, packer);
  plan.noteRecord(annealer.ordering ? -plan.cost : plan.value);
  if (annealer.worsening() <= annealer.tolerance || (annealer.ordering && plan.owed == 0)) plan.commit();
  else plan.undo();
  annealer.moving = annealer.filling = false;
  annealer.moves++;
  if (plan.owed > 0 && <i64>annealer.moves % MOVES_PER_GROWTH == 0) growWeights(annealer);
}

/** Moves each layout that the move has changed to a cheaper sheet, if one holds it. */
function economise<Packer>(annealer: Annealer, packer: Packer): void {
  const plan = annealer.plan;
  const shop = annealer.shop;
  const tries = min(shop.stockCount, MOST_RESTOCKS);
  for (let i = 0; i < plan.touched; i++) {
    const slot = plan.touchedSlots[i];
    for (let attempt = 0; attempt < tries && plan.handles[slot] != VACANT; attempt++) {
      const index = tries == shop.stockCount ? attempt : shop.random.below(shop.stockCount);
      if (shop.stock(index).cost < shop.stock(plan.layout(slot).stock).cost) {
        restock<Packer>(annealer, packer, slot, index);
      }
    }
  }
  shop.ticks += 4 * tries * plan.touched;
}

function growWeights(annealer: Annealer): void {
  const plan = annealer.plan;
  const growth = annealer.weightGrowth * <f64>MOVES_PER_GROWTH;
  for (let i = 0; i < plan.pooled; i++) {
    const piece = annealer.shop.piece(plan.pool[i]);
    if (piece.left > piece.optional) piece.weight += growth * max(annealer.unitArea, piece.area);
  }
  annealer.shop.ticks += 2 * plan.pooled;
}

/** What JavaScript may call, whatever the packer. `../annealer.ts` is the only caller. */
import { carveBoxes, Boxes, PADDING } from '../../../../native-layout/assembly/boxes';
import { carve, carveColumn, carveRecord, Column } from '../../../../native-layout/assembly/carve';
import { Random } from '../../../../native-layout/assembly/random';
import { Annealer } from './annealer';
import { Layout } from './layout';
import { carvePlan } from './plan';
import { carveQueue } from './queue';
import { Piece, Shop, Stock } from './shop';
import { carveStore, VACANT } from './store';

/** The plan, what it was before the move, and the record. */
const LIVE_PLANS: i32 = 3;

/** One more sheet type than `stocks` is carved, for `goalShorten`. */
export function goalCreate(
  random: Random,
  ordering: bool,
  pieces: i32,
  stocks: i32,
  defectRows: i32,
  mostSheets: i32,
  mostPerSheet: i32,
  planBytes: i32,
): Annealer {
  const shop = carveRecord<Shop>();
  shop.random = random;
  shop.pieceCount = pieces;
  shop.pieceTable = carve(<f64>pieces * <f64>offsetof<Piece>());
  shop.stockTable = carve(<f64>(stocks + 1) * <f64>offsetof<Stock>());
  shop.allDefects = carveBoxes<i32>(defectRows);
  shop.window = carveRecord<Boxes<i32>>();
  shop.freed = carveColumn<i32>(mostPerSheet);
  const annealer = carveRecord<Annealer>();
  annealer.ordering = ordering;
  annealer.shop = shop;
  annealer.plan = carvePlan(shop, mostSheets);
  annealer.queue = carveQueue(pieces);
  shop.store = carveStore(LIVE_PLANS, planBytes);
  return annealer;
}

/** Empties the plan and forgets the record. Every piece and sheet type must then be set again. */
export function goalClear(annealer: Annealer, stocks: i32, leastLength: i32, leastWidth: i32, leastArea: f64): void {
  const plan = annealer.plan;
  const shop = annealer.shop;
  if (annealer.moving) plan.undo();
  for (let slot = 0; slot < plan.slots; slot++) plan.handles[slot] = VACANT;
  plan.slots = plan.sheets = plan.pooled = plan.recordSheets = 0;
  plan.cost = plan.value = plan.owed = plan.shortfall = 0;
  plan.recordShortfall = Infinity;
  plan.compact();
  annealer.moving = false;
  annealer.filling = true;
  shop.stockCount = stocks;
  shop.leastLength = leastLength;
  shop.leastWidth = leastWidth;
  shop.leastArea = leastArea;
  shop.allDefects.reset();
}

export function goalSetPiece(
  annealer: Annealer,
  index: i32,
  length: i32,
  width: i32,
  rotate: bool,
  value: f64,
  least: f64,
  most: f64,
  weightPerArea: f64,
): void {
  const piece = annealer.shop.piece(index);
  piece.length = length;
  piece.width = width;
  piece.area = <f64>length * <f64>width;
  piece.rotate = rotate;
  piece.value = value;
  piece.left = most;
  piece.optional = most - least;
  piece.weight = weightPerArea * piece.area;
  piece.pooledAt = 0;
  annealer.plan.owed += least;
  annealer.plan.shortfall += least * piece.area;
  annealer.plan.repool(index);
}

/** Its defects must follow at once. */
export function goalSetStock(annealer: Annealer, index: i32, length: i32, width: i32, count: i32, cost: f64): void {
  const stock = annealer.shop.stock(index);
  stock.length = length;
  stock.width = width;
  stock.area = <f64>length * <f64>width;
  stock.left = count;
  stock.cost = cost;
  stock.defects = 0;
}

export function goalAddDefect(annealer: Annealer, index: i32, left: i32, bottom: i32, right: i32, top: i32): void {
  const stock = annealer.shop.stock(index);
  const all = annealer.shop.allDefects;
  if (stock.defects++ == 0) {
    // Scans read whole vectors, so blank rows part one type's defects from the next's.
    all.count += PADDING;
    stock.firstDefect = all.count;
  }
  all.push(left, bottom, right, top);
}

/** Turns one sheet of a type into a smaller one that costs nothing, the last type. */
export function goalShorten(annealer: Annealer, index: i32, length: i32, width: i32): void {
  const shop = annealer.shop;
  const whole = shop.stock(index);
  const part = shop.stock(shop.stockCount);
  goalSetStock(annealer, shop.stockCount++, length, width, 1, 0);
  part.firstDefect = whole.firstDefect;
  part.defects = whole.defects;
  whole.left--;
}

export function goalSetPrices(annealer: Annealer, cost: f64, pressure: f64, weightGrowth: f64, unitArea: f64): void {
  annealer.costPrice = cost;
  annealer.pressurePrice = pressure;
  annealer.weightGrowth = weightGrowth;
  annealer.unitArea = unitArea;
}

export function goalSteer(annealer: Annealer, goal: f64, temperature: f64): void {
  const plan = annealer.plan;
  annealer.temperature = temperature;
  if (goal == annealer.goal) return;
  annealer.goal = goal;
  if (annealer.moving) plan.undo();
  annealer.moving = false;
  if (plan.cost > goal) annealer.filling = true;
}

/** Starts a layout for the packer's `link`. */
export function goalDraft(annealer: Annealer, stock: i32): void {
  annealer.shop.store.draft().blank(stock);
}

export function goalDraftItem(annealer: Annealer, parent: i32, code: i32, x: i32, y: i32): void {
  const draft = annealer.shop.store.draft();
  const piece = annealer.shop.piece(max(code, 0) >> 1);
  const turned = code & 1;
  const index = draft.addAt(code, turned ? piece.width : piece.length, turned ? piece.length : piece.width, x, y);
  draft.item(index).parent = <i16>parent;
}

/** Adds the linked draft to the plan so many times. */
export function goalInstall(annealer: Annealer, repeat: i32): void {
  const plan = annealer.plan;
  const store = annealer.shop.store;
  const handle = store.keep();
  for (let i = 0; i < repeat; i++) {
    annealer.countAll(store.at(handle), -1);
    plan.replace(plan.vacantSlot(), handle);
  }
  plan.commit();
}

/** Undoes a move that is half done, and returns the number of sheets of the plan, or of the record. */
export function goalSheets(annealer: Annealer, record: bool): i32 {
  if (record) return annealer.plan.recordSheets;
  if (annealer.moving) annealer.plan.undo();
  annealer.moving = false;
  return annealer.plan.slots;
}

export function goalLayout(annealer: Annealer, record: bool, slot: i32): Layout {
  return annealer.shop.store.at(record ? annealer.plan.record[slot] : annealer.plan.handles[slot]);
}

/** Writes the sheet type, then code, x, y and an unknown cut for each piece. Returns how many numbers that is. */
export function goalUnpack(layout: Layout, numbers: Column<i32>): i32 {
  let count = 0;
  numbers[count++] = layout.stock;
  for (let i = 0; i < layout.items; i++) {
    const item = layout.item(i);
    if (item.code < 0) continue;
    numbers[count++] = item.code;
    numbers[count++] = item.x;
    numbers[count++] = item.y;
    numbers[count++] = 0;
  }
  return count;
}

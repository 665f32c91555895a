import type { Arena } from '../../../../native-layout/arena.js';
import { copyLayout, DistinctLayouts, Draft, type Migrant, viewMigrant } from '../../../model/migrant.js';

const LENGTH_BYTES = 8;

/** A list of migrants in the arena, each behind its length. */
export class Shelf {
  private readonly bytes: Uint8Array;
  private readonly state: Record<'used', number>;

  constructor(arena: Arena, capacity: number) {
    this.bytes = arena.uint8(capacity);
    this.state = arena.record('used');
  }

  clear(): void {
    this.state.used = 0;
  }

  /** Returns false if there is no room for it. */
  push({ bytes }: Migrant): boolean {
    const at = this.state.used;
    if (at + LENGTH_BYTES + bytes.length > this.bytes.length) return false;
    this.lengthAt(at)[0] = bytes.length;
    this.bytes.set(bytes, at + LENGTH_BYTES);
    this.state.used = after(at, bytes.length);
    return true;
  }

  /** Views, which hold until the shelf is cleared. */
  all(): Migrant[] {
    const migrants: Migrant[] = [];
    for (let at = 0; at < this.state.used; at = after(at, this.lengthAt(at)[0])) {
      migrants.push(viewMigrant(this.bytes.subarray(at + LENGTH_BYTES, at + LENGTH_BYTES + this.lengthAt(at)[0])));
    }
    return migrants;
  }

  private lengthAt(at: number): Float64Array {
    return new Float64Array(this.bytes.buffer, this.bytes.byteOffset + at, 1);
  }
}

const after = (at: number, length: number): number => at + LENGTH_BYTES * (1 + Math.ceil(length / LENGTH_BYTES));

/** One plan of all the layouts. Equal ones become one that repeats; if they go `inOrder`, only where they are neighbours. */
export function merged(parts: Migrant[], inOrder: boolean): Migrant {
  const layouts = new DistinctLayouts<{ part: Migrant; layout: number; repeat: number }>(inOrder);
  for (const part of parts) {
    part.repeat.forEach((repeat, layout) => {
      const columns = [part.piece, part.x, part.y, part.rotated];
      const placements = columns.map((column) => column.subarray(part.start[layout], part.start[layout + 1]));
      layouts.add([part.sheet[layout], part.cutOff[layout], ...placements].join(';'), { part, layout, repeat });
    });
  }
  const draft = new Draft();
  for (const { part, layout, repeat } of layouts.all) copyLayout(draft, part, layout, repeat);
  return draft.finish();
}

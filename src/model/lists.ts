export function sumOf(terms: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < terms.length; i++) sum += terms[i];
  return sum;
}

/** How many of the `items` pass the test, where all that do come first. A binary search. */
export function countLeading<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The `items` in an order whose every beginning is spread evenly over them. */
export function spreadEvenly<Item>(items: readonly Item[]): Item[] {
  const spread: Item[] = [];
  for (let first = 1 << (31 - Math.clz32(items.length | 1)); first >= 1; first >>= 1) {
    for (let rank = first; rank <= items.length; rank += 2 * first) spread.push(items[rank - 1]);
  }
  return spread;
}

import { groupByKey } from '../grouping.js';
import { countingUpTo } from '../spatial-order.js';

export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = countingUpTo(count);
  }

  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  }

  join(a: number, b: number): void {
    this.parent[this.find(b)] = this.find(a);
  }
}

export function grouped<Item>(items: Iterable<Item>, keyOf: (item: Item) => number): Item[][] {
  const groups = new Map<number, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The indices of an array of small keys, grouped by a stable counting sort. */
export class Groups {
  readonly items: Int32Array;
  private readonly starts: Int32Array;

  constructor(keys: Int32Array, keyCount: number) {
    ({ starts: this.starts, entries: this.items } = groupByKey(keys, keyCount));
  }

  of(key: number): Int32Array {
    return this.items.subarray(this.starts[key], this.starts[key + 1]);
  }
}

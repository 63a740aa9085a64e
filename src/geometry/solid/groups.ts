export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, item) => item);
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
    const starts = (this.starts = new Int32Array(keyCount + 2));
    const items = (this.items = new Int32Array(keys.length));
    for (let i = 0; i < keys.length; i++) starts[keys[i] + 2]++;
    for (let key = 1; key <= keyCount; key++) starts[key + 1] += starts[key];
    for (let i = 0; i < keys.length; i++) items[starts[keys[i] + 1]++] = i;
  }

  of(key: number): Int32Array {
    return this.items.subarray(this.starts[key], this.starts[key + 1]);
  }
}

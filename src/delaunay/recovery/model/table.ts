import { NONE } from '../../../mesh/layout.js';

/** The three keys, then the value. A first key is stored plus one, so that fresh memory is empty. */
const ENTRY = 4;

/** A hash table from three vertex or facet numbers to an integer. `NONE` stands for no entry. */
export class Table {
  private entries: Int32Array;
  private used = 0;

  constructor(expected = 0) {
    this.entries = new Int32Array(ENTRY << Math.ceil(Math.log2(1.5 * expected + 64)));
  }

  get(a: number, b: number, c: number): number {
    const entry = this.entryOf(a, b, c);
    return this.entries[entry] === 0 ? NONE : this.entries[entry + 3];
  }

  set(a: number, b: number, c: number, value: number): void {
    const { entries } = this;
    const entry = this.entryOf(a, b, c);
    entries[entry + 3] = value;
    if (entries[entry] !== 0) return;
    entries[entry] = a + 1;
    entries[entry + 1] = b;
    entries[entry + 2] = c;
    if (++this.used * ENTRY > 0.7 * entries.length) this.rebuild();
  }

  /** The value of an edge, whichever end comes first. */
  edge(a: number, b: number): number {
    return a < b ? this.get(a, b, 0) : this.get(b, a, 0);
  }

  setEdge(a: number, b: number, value: number): void {
    this.set(Math.min(a, b), Math.max(a, b), 0, value);
  }

  /** The value of a triangle, whatever the order of its corners. */
  face(a: number, b: number, c: number): number {
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    return this.get(low, a + b + c - low - high, high);
  }

  setFace(a: number, b: number, c: number, value: number): void {
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    this.set(low, a + b + c - low - high, high, value);
  }

  forEach(visit: (a: number, b: number, c: number, value: number) => void): void {
    visitEntries(this.entries, visit);
  }

  /** Empties the table, and lets go of room that one large use has left behind. */
  clear(): void {
    if (this.entries.length > 1024 * ENTRY) this.entries = new Int32Array(128 * ENTRY);
    else if (this.used > 0) this.entries.fill(0);
    this.used = 0;
  }

  /** The first probe keeps the entries of one vertex together, for the cache. The others scatter those of a hub. */
  private entryOf(a: number, b: number, c: number): number {
    const { entries } = this;
    const mask = entries.length - 1;
    const mixed = Math.imul(Math.imul(b, 0x9e3779b1) ^ Math.imul(c, 0x7feb352d) ^ a, 0x85ebca6b);
    const hash = mixed ^ (mixed >>> 15);
    let entry = ((13 * a + (hash >>> 28)) * ENTRY) & mask;
    for (let probe = 0; entries[entry] !== 0; probe++) {
      if (entries[entry] === a + 1 && entries[entry + 1] === b && entries[entry + 2] === c) break;
      entry = (entry + (probe < 3 ? ENTRY : (hash | 1) << 2)) & mask;
    }
    return entry;
  }

  private rebuild(): void {
    const old = this.entries;
    let live = 0;
    visitEntries(old, () => live++);
    this.entries = new Int32Array(2 * live > this.used ? 2 * old.length : old.length);
    this.used = 0;
    visitEntries(old, (a, b, c, value) => this.set(a, b, c, value));
  }
}

function visitEntries(entries: Int32Array, visit: (a: number, b: number, c: number, value: number) => void): void {
  for (let i = 0; i < entries.length; i += ENTRY) {
    if (entries[i] !== 0 && entries[i + 3] !== NONE)
      visit(entries[i] - 1, entries[i + 1], entries[i + 2], entries[i + 3]);
  }
}

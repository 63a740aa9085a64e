/**
 * Chooses the vertices that stay: a maximal independent set of the conflict graph, taken rank by rank from corners
 * down to free vertices. Two vertices conflict if they are near for their length scales, and the mesh leads from the
 * one to the other along the other's own feature. So one side of a thin plate never clears the other.
 */
import { groupByKey, type Rows } from '../geometry/grouping.js';
import type { Database } from '../mesh/database.js';
import { IntList } from '../mesh/int-list.js';
import { Kind, kindOf, Point } from '../mesh/layout.js';
import { scramble } from '../geometry/scramble.js';
import type { Neighbourhood } from './neighbourhood.js';
import { edgeLength, inSweepOrder } from './places.js';

export const enum Fate {
  Open,
  Stays,
  Goes,
}

/** A vertex whose longest edge is over this many of its shortest may be in a stretched layer. */
const UNEVEN = 2.5;

export class Selection {
  /** The live vertices, in an order that does not depend on their numbers. */
  readonly order: Int32Array;
  /** For each vertex, those that may be merged into it. */
  private readonly followers: Rows;
  /** 1 for each vertex that can be merged into some other. */
  private readonly loose: Uint8Array;
  /** The distance to the nearest vertex that stays, once one has come near. */
  private readonly nearest: Float64Array;
  private readonly front = new IntList();
  private readonly database: Database;

  constructor(around: Neighbourhood) {
    const count = around.vertexCount;
    this.database = around.database;
    this.order = inSweepOrder(this.database, around.live());
    this.loose = new Uint8Array(count);
    this.nearest = new Float64Array(count);
    const [from, to] = [new IntList(), new IntList()];
    for (const v of this.order) {
      around.gather(v);
      this.loose[v] = +(around.targets.length > 0);
      for (let i = 0; i < around.targets.length; i++) {
        from.push(v);
        to.push(around.targets.items[i]);
      }
    }
    this.followers = groupByKey(to.items.subarray(0, to.length), count);
    const { entries } = this.followers;
    for (let i = 0; i < entries.length; i++) entries[i] = from.items[entries[i]];
  }

  /** Sets each length scale to the mean edge along the vertex's own feature, and a corner's to its neighbours' least. */
  measureSizes(): void {
    const { database, order, loose } = this;
    const { starts, entries } = this.followers;
    const sums = new Float64Array(loose.length);
    const counts = new Int32Array(loose.length);
    for (const v of order) {
      for (let i = starts[v]; i < starts[v + 1]; i++) {
        sums[entries[i]] += edgeLength(database, v, entries[i]);
        counts[entries[i]]++;
      }
    }
    for (const v of order) {
      let size = loose[v] ? sums[v] / counts[v] : Infinity;
      for (let i = starts[v]; !loose[v] && i < starts[v + 1]; i++) {
        size = Math.min(size, sums[entries[i]] / counts[entries[i]]);
      }
      database.points[(v << Point.Shift) + Point.Size] = size;
    }
  }

  /** The vertices with edges of very different lengths, and all corners. No other can be in a stretched layer. */
  uneven(): Int32Array {
    const { starts, entries } = this.followers;
    return this.order.filter((v) => {
      let [shortest, longest] = [Infinity, 0];
      for (let i = starts[v]; i < starts[v + 1]; i++) {
        const length = edgeLength(this.database, v, entries[i]);
        shortest = Math.min(shortest, length);
        longest = Math.max(longest, length);
      }
      return longest > UNEVEN * shortest || !this.loose[v];
    });
  }

  /**
   * Decides every fate that is still open.
   * @param spacing Vertices conflict within this many times the mean of their length scales.
   */
  choose(fates: Uint8Array, spacing: number): void {
    const { order, loose } = this;
    const { labels } = this.database;
    this.nearest.fill(Infinity);
    const fixed = order.filter((v) => (loose[v] ? fates[v] === Fate.Stays : (fates[v] = Fate.Stays)));
    // These may crowd each other. In random order, each is the nearest so far to few vertices.
    for (let left = fixed.length, random = 0; left > 0; left--) {
      const i = ((random = scramble(random + left)) >>> 1) % left;
      this.clear(fates, fixed[i], spacing);
      fixed[i] = fixed[left - 1];
    }
    for (let kind = Kind.Segment; kind >= Kind.Free; kind--) {
      for (let i = 0; i < order.length; i++) {
        const v = order[i];
        if (fates[v] !== Fate.Open || kindOf(labels[v]) !== kind) continue;
        fates[v] = Fate.Stays;
        this.clear(fates, v, spacing);
      }
    }
  }

  /** Dooms the open vertices that conflict with one that stays. */
  private clear(fates: Uint8Array, centre: number, spacing: number): void {
    const { database, front, nearest } = this;
    const { starts, entries } = this.followers;
    const { points } = database;
    const own = points[(centre << Point.Shift) + Point.Size];
    nearest[centre] = front.length = 0;
    front.push(centre);
    for (let head = 0; head < front.length; head++) {
      const v = front.items[head];
      for (let i = starts[v]; i < starts[v + 1]; i++) {
        const w = entries[i];
        if (fates[w] === Fate.Stays) continue;
        const distance = edgeLength(database, centre, w);
        if (distance >= nearest[w]) continue;
        const size = points[(w << Point.Shift) + Point.Size];
        // A far larger length scale beside a small one must not clear what the small one asks for.
        if (distance >= spacing * Math.min((own + size) / 2, 1.5 * size)) continue;
        nearest[w] = distance;
        fates[w] = Fate.Goes;
        front.push(w);
      }
    }
  }
}

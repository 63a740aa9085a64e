/** Edmonds' maximum matching, for a graph whose nodes have at most three neighbours. */
import { NONE } from '../geometry/planar/linked-triangles.js';
import { IntList } from '../mesh/int-list.js';

const enum Label {
  Unseen,
  /** At the end of an alternating path of even length from the root. */
  Even,
  Odd,
  /** In the tree of a search that failed, which no later path can cross. */
  Spent,
}

/**
 * Enlarges a matching until no larger one exists. A node that has a mate keeps one.
 * @param neighbours Three for each node, with `NONE` for those it lacks.
 */
export function maximiseMatching(neighbours: Int32Array, mates: Int32Array): void {
  const search = new Search(neighbours, mates);
  for (let root = 0; root < mates.length; root++) if (mates[root] === NONE) search.from(root);
}

class Search {
  private readonly labels: Uint8Array;
  /** The way back to the root, by an edge outside the matching. */
  private readonly parents: Int32Array;
  /** A union-find forest, whose roots are the bases of the odd cycles that have been shrunk. */
  private readonly bases: Int32Array;
  private readonly stamps: Int32Array;
  private stamp = 0;
  private readonly queue = new IntList();
  private readonly seen = new IntList();

  constructor(
    private readonly neighbours: Int32Array,
    private readonly mates: Int32Array,
  ) {
    this.labels = new Uint8Array(mates.length);
    this.parents = new Int32Array(mates.length);
    this.bases = mates.map((_, node) => node);
    this.stamps = new Int32Array(mates.length);
  }

  /** Breadth first, so that few pairs change. */
  from(root: number): void {
    const { labels, bases, seen } = this;
    this.queue.length = seen.length = 0;
    this.label(root, Label.Even);
    const found = this.grow();
    for (let i = 0; i < seen.length; i++) {
      const node = seen.items[i];
      labels[node] = found ? Label.Unseen : Label.Spent;
      bases[node] = node;
    }
  }

  private grow(): boolean {
    const { neighbours, mates, labels, parents, queue } = this;
    for (let head = 0; head < queue.length; head++) {
      const node = queue.items[head];
      for (let k = 0; k < 3; k++) {
        const next = neighbours[3 * node + k];
        if (next === NONE) continue;
        if (labels[next] === Label.Unseen) {
          parents[next] = node;
          if (mates[next] === NONE) {
            this.augment(next);
            return true;
          }
          this.label(next, Label.Odd);
          this.label(mates[next], Label.Even);
        } else if (labels[next] === Label.Even && this.baseOf(node) !== this.baseOf(next)) {
          const base = this.commonBase(node, next);
          const first = queue.length;
          this.turnRound(node, next, base);
          this.turnRound(next, node, base);
          this.shrink(first, base);
        }
      }
    }
    return false;
  }

  private label(node: number, label: Label): void {
    if (this.labels[node] === Label.Unseen) this.seen.push(node);
    if (label === Label.Even) this.queue.push(node);
    this.labels[node] = label;
  }

  private baseOf(node: number): number {
    const { bases } = this;
    while (bases[node] !== node) node = bases[node] = bases[bases[node]];
    return node;
  }

  /** Where the ways from two even nodes to the root meet. They take steps in turn. */
  private commonBase(one: number, other: number): number {
    const { mates, parents, stamps } = this;
    for (this.stamp++; ; [one, other] = [other, one]) {
      if (one === NONE) continue;
      one = this.baseOf(one);
      if (stamps[one] === this.stamp) return one;
      stamps[one] = this.stamp;
      one = mates[one] === NONE ? NONE : parents[mates[one]];
    }
  }

  /** Gives the odd nodes on one half of a cycle a way to the root round the other half, which makes them even. */
  private turnRound(node: number, from: number, base: number): void {
    const { mates, parents } = this;
    for (; this.baseOf(node) !== base; node = parents[from]) {
      parents[node] = from;
      from = mates[node];
      if (this.labels[from] === Label.Odd) this.label(from, Label.Even);
    }
  }

  /** The nodes queued from `first` on were the cycle's odd ones, and their mates the bases of the rest of it. */
  private shrink(first: number, base: number): void {
    const { mates, bases, queue } = this;
    for (let i = first; i < queue.length; i++) bases[queue.items[i]] = bases[mates[queue.items[i]]] = base;
  }

  private augment(end: number): void {
    const { mates, parents } = this;
    while (end !== NONE) {
      const node = parents[end];
      const next = mates[node];
      mates[(mates[node] = end)] = node;
      end = next;
    }
  }
}

/** Finds the pairs of items in a hierarchy whose boxes meet, by descending it against itself. */
import { NONE } from '../../planar/linked-triangles.js';
import { girth, type Hierarchy, Node, overlap } from './hierarchy.js';
import type { OrientedBoxes } from './oriented-boxes.js';

/** A node is a bundle of needles if its items span a third of it on average, although it holds this many. */
const BUNDLE = 48;

/** Returns true to end the search. */
export type PairVisitor = (first: number, second: number) => boolean;

export class PairSearch {
  /** The oriented box of each node, once it has been needed. */
  private readonly fitted: Int32Array;

  /** @param oriented For a hierarchy of triangles. */
  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly oriented?: OrientedBoxes,
  ) {
    this.fitted = new Int32Array(hierarchy.nodeCount).fill(NONE);
  }

  /** See `BoxTree.somePair`. */
  some(visit: PairVisitor, groupOf?: Int32Array): boolean {
    const { boxes, nodes, nodeBoxes, order, nodeCount } = this.hierarchy;
    const groupAt = new Int32Array(order.length).fill(NONE);
    if (groupOf) for (let i = 0; i < order.length; i++) groupAt[i] = groupOf[order[i]];
    const groups = this.groupNodes(groupAt);

    const inLeaves = (a: number, b: number): boolean => {
      const start = nodes[Node.Size * b + Node.From];
      const end = nodes[Node.Size * b + Node.To];
      for (let i = nodes[Node.Size * a + Node.From], last = nodes[Node.Size * a + Node.To]; i < last; i++) {
        if (!overlap(boxes, i, nodeBoxes, b)) continue;
        const group = groupAt[i];
        for (let j = a === b ? i + 1 : start; j < end; j++) {
          if (group !== NONE && group === groupAt[j]) continue;
          if (overlap(boxes, i, boxes, j) && visit(order[i], order[j])) return true;
        }
      }
      return false;
    };

    const descend = (a: number, b: number, inBundle: boolean): boolean => {
      if ((groups[a] !== NONE && groups[a] === groups[b]) || !overlap(nodeBoxes, a, nodeBoxes, b)) return false;
      const slanting = this.oriented !== undefined && (inBundle || this.isBundle(a) || this.isBundle(b));
      if (slanting && a !== b && this.areApart(a, b)) return false;
      const rightA = nodes[Node.Size * a + Node.Right];
      const rightB = nodes[Node.Size * b + Node.Right];
      if (!rightA && !rightB) return inLeaves(a, b);
      // A node meets itself in each child, and between the two. Of two nodes, the larger is opened.
      if (a === b) {
        return descend(a + 1, a + 1, slanting) || descend(rightA, rightA, slanting) || descend(a + 1, rightA, slanting);
      }
      const opensA = !rightB || (rightA !== 0 && girth(nodeBoxes, a) > girth(nodeBoxes, b));
      if (opensA) return descend(a + 1, b, slanting) || descend(rightA, b, slanting);
      return descend(a, b + 1, slanting) || descend(a, rightB, slanting);
    };
    return nodeCount > 0 && descend(0, 0, false);
  }

  /** The group of each node whose items are all in one, or `NONE`. */
  private groupNodes(groupAt: Int32Array): Int32Array {
    const { nodes, nodeCount } = this.hierarchy;
    const groups = new Int32Array(nodeCount);
    for (let node = nodeCount - 1; node >= 0; node--) {
      const at = Node.Size * node;
      const right = nodes[at + Node.Right];
      if (right) groups[node] = groups[node + 1] === groups[right] ? groups[right] : NONE;
      else {
        groups[node] = groupAt[nodes[at + Node.From]];
        for (let i = nodes[at + Node.From]; i < nodes[at + Node.To]; i++) {
          if (groupAt[i] !== groups[node]) groups[node] = NONE;
        }
      }
    }
    return groups;
  }

  private isBundle(node: number): boolean {
    const { nodes, nodeBoxes, girths } = this.hierarchy;
    const count = nodes[Node.Size * node + Node.To] - nodes[Node.Size * node + Node.From];
    return count >= BUNDLE && 3 * girths[node] > count * girth(nodeBoxes, node);
  }

  private areApart(a: number, b: number): boolean {
    const first = this.orientedBox(a);
    const second = this.orientedBox(b);
    return this.oriented!.parts(first, second) || this.oriented!.parts(second, first);
  }

  private orientedBox(node: number): number {
    const { fitted } = this;
    const { nodes, order } = this.hierarchy;
    if (fitted[node] === NONE) {
      const at = Node.Size * node;
      const guide = order[nodes[at + Node.Longest]];
      fitted[node] = this.oriented!.fit(order, nodes[at + Node.From], nodes[at + Node.To], guide);
    }
    return fitted[node];
  }
}

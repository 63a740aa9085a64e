import { enlarged } from '../../threads/shared.js';
import { bisect, countingUpTo } from '../geometry/spatial-order.js';
import { IntList } from '../mesh/int-list.js';
import type { Simplices } from '../quality/cell-shape.js';
import type { Weigher } from './weigher.js';

const LEAF_SIZE = 8;

/** A node holds the items at the places `From` up to `To`. Its children are the next node and `Right`. */
const enum Node {
  From,
  To,
  Right,
  Words,
}

/** Finds the nearest of many cells or faces. Only nodes have boxes, which keeps it small for millions of cells. */
export class NearestTree {
  private readonly order: Int32Array;
  private readonly nodes = new IntList();
  /** For each node and axis, the least and the greatest coordinate. */
  private boxes = new Float64Array(64);
  private nearest = -1;
  private gap = Infinity;

  /** Each item is `arity` consecutive entries of `corners`. Items with all a cell's corners are the mesh's cells. */
  constructor(
    private readonly mesh: Simplices,
    private readonly weigher: Weigher,
    private readonly corners: Int32Array,
    private readonly arity: number,
  ) {
    const { dimension, points } = mesh;
    this.order = countingUpTo(corners.length / arity);
    const centres = new Float64Array(dimension * this.order.length);
    for (let item = 0, i = 0; i < corners.length; item++) {
      for (const end = i + arity; i < end; i++) {
        for (let k = 0; k < dimension; k++) centres[dimension * item + k] += points[dimension * corners[i] + k];
      }
    }
    this.build(centres, 0, this.order.length);
  }

  /** The item that is nearest to the weigher's point. */
  find(): number {
    this.nearest = -1;
    this.gap = Infinity;
    this.descend(0);
    return this.nearest;
  }

  private build(centres: Float64Array, from: number, to: number): number {
    const { nodes, order, corners, arity } = this;
    const { dimension, points } = this.mesh;
    const node = nodes.length / Node.Words;
    nodes.push(from);
    nodes.push(to);
    nodes.push(0);
    if (6 * (node + 1) > this.boxes.length) this.boxes = enlarged(this.boxes, 0);
    if (to - from > LEAF_SIZE) {
      let cut = bisect(centres, dimension, order, from, to);
      if (cut === from || cut === to) cut = (from + to) >> 1;
      const left = this.build(centres, from, cut);
      const right = this.build(centres, cut, to);
      nodes.items[Node.Words * node + Node.Right] = right;
      const { boxes } = this;
      for (let k = 0; k < 2 * dimension; k += 2) {
        boxes[6 * node + k] = Math.min(boxes[6 * left + k], boxes[6 * right + k]);
        boxes[6 * node + k + 1] = Math.max(boxes[6 * left + k + 1], boxes[6 * right + k + 1]);
      }
      return node;
    }
    for (let k = 0; k < dimension; k++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = from; i < to; i++) {
        for (let corner = arity * order[i], end = corner + arity; corner < end; corner++) {
          const x = points[dimension * corners[corner] + k];
          if (x < low) low = x;
          if (x > high) high = x;
        }
      }
      this.boxes[6 * node + 2 * k] = low;
      this.boxes[6 * node + 2 * k + 1] = high;
    }
    return node;
  }

  private descend(node: number): void {
    const { weigher, order, arity } = this;
    const { items } = this.nodes;
    const right = items[Node.Words * node + Node.Right];
    if (right) {
      const toLeft = this.distanceTo(node + 1);
      const toRight = this.distanceTo(right);
      if (toRight < toLeft && toRight < this.gap) this.descend(right);
      if (toLeft < this.gap) this.descend(node + 1);
      if (toRight >= toLeft && toRight < this.gap) this.descend(right);
      return;
    }
    for (let i = items[Node.Words * node + Node.From]; i < items[Node.Words * node + Node.To] && this.gap > 0; i++) {
      if (arity > this.mesh.dimension) weigher.weigh(order[i]);
      else weigher.weighOn(this.corners, arity * order[i], arity);
      if (weigher.gap >= this.gap) continue;
      this.gap = weigher.gap;
      this.nearest = order[i];
    }
  }

  private distanceTo(node: number): number {
    const { boxes } = this;
    const { point } = this.weigher;
    let square = 0;
    for (let k = 0; k < this.mesh.dimension; k++) {
      square += Math.max(boxes[6 * node + 2 * k] - point[k], point[k] - boxes[6 * node + 2 * k + 1], 0) ** 2;
    }
    return Math.sqrt(square);
  }
}

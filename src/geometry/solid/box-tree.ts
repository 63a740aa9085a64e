import { BOX, Hierarchy, Node, overlap } from './search/hierarchy.js';
import { OrientedBoxes } from './search/oriented-boxes.js';
import { PairSearch, type PairVisitor } from './search/pairs.js';

/** A hierarchy of the bounding boxes of triangles, edges or points. */
export class BoxTree {
  private readonly hierarchy: Hierarchy;
  private readonly pairs: PairSearch;
  /** The place of each item, once one has been widened. */
  private places?: Int32Array;

  /** Each item is `arity` consecutive entries of `corners`. Its box is widened by `margin`. */
  constructor(points: Float64Array, corners: ArrayLike<number>, arity: number, margin = 0) {
    this.hierarchy = new Hierarchy(points, corners, arity, margin);
    this.pairs = new PairSearch(this.hierarchy, arity === 3 ? new OrientedBoxes(points, corners, margin) : undefined);
  }

  /** Makes an item's box hold another box too, for `search`. */
  widen(item: number, box: number[]): void {
    const { nodes, order, boxes: itemBoxes, nodeBoxes } = this.hierarchy;
    if (!this.places) {
      this.places = new Int32Array(order.length);
      for (let place = 0; place < order.length; place++) this.places[order[place]] = place;
    }
    const place = this.places[item];
    const stretch = (boxes: Float64Array, i: number): void => {
      for (let axis = 0; axis < 3; axis++) {
        boxes[BOX * i + axis] = Math.min(boxes[BOX * i + axis], box[axis]);
        boxes[BOX * i + axis + 3] = Math.max(boxes[BOX * i + axis + 3], box[axis + 3]);
      }
    };
    stretch(itemBoxes, place);
    for (let node = 0; ;) {
      stretch(nodeBoxes, node);
      const right = nodes[Node.Size * node + Node.Right];
      if (!right) return;
      node = place < nodes[Node.Size * right + Node.From] ? node + 1 : right;
    }
  }

  /** Visits each item whose box meets the given one. */
  search(box: number[], visit: (item: number) => void): void {
    const { nodes, order, boxes, nodeBoxes, nodeCount } = this.hierarchy;
    const sought = Float64Array.from(box);
    const waiting = nodeCount > 0 ? [0] : [];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (!overlap(nodeBoxes, node, sought, 0)) continue;
      const at = Node.Size * node;
      if (nodes[at + Node.Right]) waiting.push(nodes[at + Node.Right], node + 1);
      else {
        for (let i = nodes[at + Node.From]; i < nodes[at + Node.To]; i++) {
          if (overlap(boxes, i, sought, 0)) visit(order[i]);
        }
      }
    }
  }

  /**
   * Visits once each pair of items that may meet, until `visit` returns true. Two items that have the same number in
   * `groupOf`, other than `NONE`, are passed over.
   */
  somePair(visit: PairVisitor, groupOf?: Int32Array): boolean {
    return this.pairs.some(visit, groupOf);
  }
}

/** The box round some points, widened by a margin. */
export function boxAround(corners: number[][], margin = 0): number[] {
  const along = [0, 1, 2].map((axis) => corners.map((corner) => corner[axis]));
  return [
    ...along.map((values) => Math.min(...values) - margin),
    ...along.map((values) => Math.max(...values) + margin),
  ];
}

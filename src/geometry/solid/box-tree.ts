import { NONE } from '../planar/linked-triangles.js';
import { OrientedBoxes } from './oriented-boxes.js';

const LEAF_SIZE = 8;

/** A box is six numbers: the lowest x, y, z, then the highest. */
const BOX = 6;

/** A node holds the items at the places `From` up to `To`. Its children are the next node and `Right`. */
const enum Node {
  From,
  To,
  Right,
  /** The place of its longest item. */
  Longest,
  Size,
}

/** A node is a bundle of needles if its items span a third of it on average, although it holds this many. */
const BUNDLE = 48;

function overlap(boxes: Float64Array, a: number, others: Float64Array, b: number): boolean {
  const i = BOX * a;
  const j = BOX * b;
  // prettier-ignore
  return (
    boxes[i] <= others[j + 3] && others[j] <= boxes[i + 3] &&
    boxes[i + 1] <= others[j + 4] && others[j + 1] <= boxes[i + 4] &&
    boxes[i + 2] <= others[j + 5] && others[j + 2] <= boxes[i + 5]
  );
}

function girth(boxes: Float64Array, box: number): number {
  const i = BOX * box;
  return boxes[i + 3] - boxes[i] + (boxes[i + 4] - boxes[i + 1]) + (boxes[i + 5] - boxes[i + 2]);
}

type PairVisitor = (first: number, second: number) => boolean;

/** A hierarchy of the bounding boxes of triangles, edges or points. */
export class BoxTree {
  /** The item at each place. */
  private readonly order: Int32Array;
  /** The box at each place. */
  private readonly boxes: Float64Array;
  private readonly nodes: Int32Array;
  private readonly nodeBoxes: Float64Array;
  /** The sum of the girths of each node's items. */
  private readonly girths: Float64Array;
  private nodeCount = 0;
  private readonly oriented?: OrientedBoxes;
  /** The oriented box of each node, once it has been needed. */
  private readonly fitted: Int32Array;
  /** The place of each item, once one has been widened. */
  private places?: Int32Array;

  /** Each item is `arity` consecutive entries of `corners`. Its box is widened by `margin`. */
  constructor(points: Float64Array, corners: ArrayLike<number>, arity: number, margin = 0) {
    const count = corners.length / arity;
    this.order = new Int32Array(count);
    this.nodes = new Int32Array(2 * Node.Size * count);
    if (count > 0) this.split(this.centresOf(points, corners, arity), 0, count);
    this.boxes = new Float64Array(BOX * count);
    this.nodeBoxes = new Float64Array(BOX * this.nodeCount);
    this.girths = new Float64Array(this.nodeCount);
    this.boundItems(points, corners, arity, margin);
    for (let node = this.nodeCount - 1; node >= 0; node--) this.boundNode(node);
    this.fitted = new Int32Array(this.nodeCount).fill(NONE);
    if (arity === 3) this.oriented = new OrientedBoxes(points, corners, margin);
  }

  private centresOf(points: Float64Array, corners: ArrayLike<number>, arity: number): Float64Array {
    const centres = new Float64Array(3 * this.order.length);
    for (let item = 0; item < this.order.length; item++) {
      this.order[item] = item;
      for (let corner = arity * item; corner < arity * (item + 1); corner++) {
        for (let axis = 0; axis < 3; axis++) centres[3 * item + axis] += points[3 * corners[corner] + axis];
      }
    }
    return centres;
  }

  /** Cuts in the middle of space, not of the count, so that the items of unlike faces soon part. */
  private split(centres: Float64Array, from: number, to: number): void {
    const at = Node.Size * this.nodeCount++;
    this.nodes[at + Node.From] = from;
    this.nodes[at + Node.To] = to;
    if (to - from <= LEAF_SIZE) return;
    // A sample is enough to place the cut.
    let middle = this.partition(centres, from, to, 1 + ((to - from) >> 5));
    if (middle === from || middle === to) middle = this.partition(centres, from, to, 1);
    if (middle === from || middle === to) middle = (from + to) >> 1;
    this.split(centres, from, middle);
    this.nodes[at + Node.Right] = this.nodeCount;
    this.split(centres, middle, to);
  }

  private partition(centres: Float64Array, from: number, to: number, stride: number): number {
    const { order } = this;
    let widest = -1;
    let axis = 0;
    let cut = 0;
    for (let k = 0; k < 3; k++) {
      let low = centres[3 * from + k];
      let high = low;
      for (let i = from + stride; i < to; i += stride) {
        const value = centres[3 * i + k];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      if (high - low <= widest) continue;
      widest = high - low;
      axis = k;
      cut = (low + high) / 2;
    }
    for (let i = from, j = to - 1; ; i++, j--) {
      while (i <= j && centres[3 * i + axis] < cut) i++;
      while (i < j && centres[3 * j + axis] >= cut) j--;
      if (i >= j) return i;
      const item = order[i];
      order[i] = order[j];
      order[j] = item;
      for (let k = 0; k < 3; k++) {
        const value = centres[3 * i + k];
        centres[3 * i + k] = centres[3 * j + k];
        centres[3 * j + k] = value;
      }
    }
  }

  private boundItems(points: Float64Array, corners: ArrayLike<number>, arity: number, margin: number): void {
    const { boxes, order } = this;
    for (let i = 0; i < order.length; i++) {
      const first = arity * order[i];
      const a = 3 * corners[first];
      const b = 3 * corners[first + (arity >> 1)];
      const c = 3 * corners[first + arity - 1];
      for (let axis = 0; axis < 3; axis++) {
        boxes[BOX * i + axis] = Math.min(points[a + axis], points[b + axis], points[c + axis]) - margin;
        boxes[BOX * i + axis + 3] = Math.max(points[a + axis], points[b + axis], points[c + axis]) + margin;
      }
    }
  }

  private boundNode(node: number): void {
    const { boxes, nodes, nodeBoxes } = this;
    const at = Node.Size * node;
    const right = nodes[at + Node.Right];
    // An inner node has two parts, and a leaf has one for each item.
    const parts = right ? nodeBoxes : boxes;
    const first = right ? node + 1 : nodes[at + Node.From];
    const last = right || nodes[at + Node.To] - 1;
    const step = right ? right - first : 1;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let part = first; part <= last; part += step) {
        if (parts[BOX * part + axis] < low) low = parts[BOX * part + axis];
        if (parts[BOX * part + axis + 3] > high) high = parts[BOX * part + axis + 3];
      }
      nodeBoxes[BOX * node + axis] = low;
      nodeBoxes[BOX * node + axis + 3] = high;
    }
    let longest = -1;
    for (let part = first; part <= last; part += step) {
      const place = right ? nodes[Node.Size * part + Node.Longest] : part;
      const own = girth(boxes, place);
      this.girths[node] += right ? this.girths[part] : own;
      if (own <= longest) continue;
      longest = own;
      nodes[at + Node.Longest] = place;
    }
  }

  /** Makes an item's box hold another box too, for `search`. */
  widen(item: number, box: number[]): void {
    const { nodes, order } = this;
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
    stretch(this.boxes, place);
    for (let node = 0; ;) {
      stretch(this.nodeBoxes, node);
      const right = nodes[Node.Size * node + Node.Right];
      if (!right) return;
      node = place < nodes[Node.Size * right + Node.From] ? node + 1 : right;
    }
  }

  /** Visits each item whose box meets the given one. */
  search(box: number[], visit: (item: number) => void): void {
    const { nodes } = this;
    const sought = Float64Array.from(box);
    const waiting = this.nodeCount > 0 ? [0] : [];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (!overlap(this.nodeBoxes, node, sought, 0)) continue;
      const at = Node.Size * node;
      if (nodes[at + Node.Right]) waiting.push(nodes[at + Node.Right], node + 1);
      else {
        for (let i = nodes[at + Node.From]; i < nodes[at + Node.To]; i++) {
          if (overlap(this.boxes, i, sought, 0)) visit(this.order[i]);
        }
      }
    }
  }

  /** The group of each node whose items are all in one, or `NONE`. */
  private groupNodes(groupAt: Int32Array): Int32Array {
    const { nodes } = this;
    const groups = new Int32Array(this.nodeCount);
    for (let node = this.nodeCount - 1; node >= 0; node--) {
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

  private countOf(node: number): number {
    return this.nodes[Node.Size * node + Node.To] - this.nodes[Node.Size * node + Node.From];
  }

  private isBundle(node: number): boolean {
    const count = this.countOf(node);
    return count >= BUNDLE && 3 * this.girths[node] > count * girth(this.nodeBoxes, node);
  }

  private orientedBox(node: number): number {
    const { nodes, order, fitted } = this;
    if (fitted[node] === NONE) {
      const at = Node.Size * node;
      const guide = order[nodes[at + Node.Longest]];
      fitted[node] = this.oriented!.fit(order, nodes[at + Node.From], nodes[at + Node.To], guide);
    }
    return fitted[node];
  }

  /**
   * Visits once each pair of items that may meet, until `visit` returns true. Two items that have the same number in
   * `groupOf`, other than `NONE`, are passed over.
   */
  somePair(visit: PairVisitor, groupOf?: Int32Array): boolean {
    const { boxes, nodes, nodeBoxes, order, oriented } = this;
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
      const slanting = oriented !== undefined && (inBundle || this.isBundle(a) || this.isBundle(b));
      if (slanting && a !== b) {
        const first = this.orientedBox(a);
        const second = this.orientedBox(b);
        if (oriented.parts(first, second) || oriented.parts(second, first)) return false;
      }
      const rightA = nodes[Node.Size * a + Node.Right];
      const rightB = nodes[Node.Size * b + Node.Right];
      if (!rightA && !rightB) return inLeaves(a, b);
      if (a === b)
        return descend(a + 1, a + 1, slanting) || descend(rightA, rightA, slanting) || descend(a + 1, rightA, slanting);
      return !rightB || (rightA && girth(nodeBoxes, a) > girth(nodeBoxes, b))
        ? descend(a + 1, b, slanting) || descend(rightA, b, slanting)
        : descend(a, b + 1, slanting) || descend(a, rightB, slanting);
    };
    return this.nodeCount > 0 && descend(0, 0, false);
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

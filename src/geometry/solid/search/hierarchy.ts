const LEAF_SIZE = 8;

/** A box is six numbers: the lowest x, y, z, then the highest. */
export const BOX = 6;

/** A node holds the items at the places `From` up to `To`. Its children are the next node and `Right`. */
export const enum Node {
  From,
  To,
  Right,
  /** The place of its longest item. */
  Longest,
  Size,
}

export function overlap(boxes: Float64Array, a: number, others: Float64Array, b: number): boolean {
  const i = BOX * a;
  const j = BOX * b;
  // prettier-ignore
  return (
    boxes[i] <= others[j + 3] && others[j] <= boxes[i + 3] &&
    boxes[i + 1] <= others[j + 4] && others[j + 1] <= boxes[i + 4] &&
    boxes[i + 2] <= others[j + 5] && others[j + 2] <= boxes[i + 5]
  );
}

export function girth(boxes: Float64Array, box: number): number {
  const i = BOX * box;
  return boxes[i + 3] - boxes[i] + (boxes[i + 4] - boxes[i + 1]) + (boxes[i + 5] - boxes[i + 2]);
}

/** The nodes and boxes of a `BoxTree`, and how they are built. Node 0 is the root. */
export class Hierarchy {
  /** The item at each place. */
  readonly order: Int32Array;
  /** The box at each place. */
  readonly boxes: Float64Array;
  readonly nodes: Int32Array;
  readonly nodeBoxes: Float64Array;
  /** The sum of the girths of each node's items. */
  readonly girths: Float64Array;
  nodeCount = 0;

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
}

const LEAF_SIZE = 4;

/** A box is six numbers: the lowest x, y, z, then the highest. */
const BOX = 6;

function emptyBoxes(count: number): Float64Array {
  const boxes = new Float64Array(BOX * count);
  for (let i = 0; i < boxes.length; i++) boxes[i] = i % BOX < 3 ? Infinity : -Infinity;
  return boxes;
}

function overlap(boxes: ArrayLike<number>, a: number, others: ArrayLike<number>, b: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (boxes[BOX * a + axis] > others[BOX * b + axis + 3]) return false;
    if (others[BOX * b + axis] > boxes[BOX * a + axis + 3]) return false;
  }
  return true;
}

/** A balanced hierarchy of the bounding boxes of triangles or edges. Node n has the children 2n and 2n + 1. */
export class BoxTree {
  private readonly boxes: Float64Array;
  private readonly nodeBoxes: Float64Array;
  private readonly order: Int32Array;
  private readonly firstLeaf: number;

  /** Each item is `arity` consecutive entries of `corners`. */
  constructor(points: Float64Array, corners: ArrayLike<number>, arity: number) {
    const count = corners.length / arity;
    const boxes = (this.boxes = emptyBoxes(count));
    for (let corner = 0; corner < corners.length; corner++) {
      const box = BOX * Math.floor(corner / arity);
      for (let axis = 0; axis < 3; axis++) {
        const value = points[3 * corners[corner] + axis];
        boxes[box + axis] = Math.min(boxes[box + axis], value);
        boxes[box + axis + 3] = Math.max(boxes[box + axis + 3], value);
      }
    }
    this.order = new Int32Array(count).map((_, item) => item);
    this.firstLeaf = 1 << Math.max(0, Math.ceil(Math.log2(count / LEAF_SIZE)));
    this.nodeBoxes = emptyBoxes(2 * this.firstLeaf);
    this.build(1, 0, this.firstLeaf);
  }

  /** Where the items of a leaf start in `order`; leaves count from 0. */
  private startOf(leaf: number): number {
    return Math.floor((leaf * this.order.length) / this.firstLeaf);
  }

  private build(node: number, fromLeaf: number, toLeaf: number): void {
    const { boxes, nodeBoxes, order } = this;
    const from = this.startOf(fromLeaf);
    const to = this.startOf(toLeaf);
    let widestAxis = 0;
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      let [low, high, lowCentre, highCentre] = [Infinity, -Infinity, Infinity, -Infinity];
      for (let i = from; i < to; i++) {
        const at = BOX * order[i] + axis;
        const centre = boxes[at] + boxes[at + 3];
        if (boxes[at] < low) low = boxes[at];
        if (boxes[at + 3] > high) high = boxes[at + 3];
        if (centre < lowCentre) lowCentre = centre;
        if (centre > highCentre) highCentre = centre;
      }
      nodeBoxes[BOX * node + axis] = low;
      nodeBoxes[BOX * node + axis + 3] = high;
      if (highCentre - lowCentre > widest) [widest, widestAxis] = [highCentre - lowCentre, axis];
    }
    if (node >= this.firstLeaf) return;
    const middleLeaf = (fromLeaf + toLeaf) / 2;
    this.select(from, to - 1, this.startOf(middleLeaf), widestAxis);
    this.build(2 * node, fromLeaf, middleLeaf);
    this.build(2 * node + 1, middleLeaf, toLeaf);
  }

  /** Hoare's selection: parts the items at `rank` by their centres along the axis. */
  private select(low: number, high: number, rank: number, axis: number): void {
    const { boxes, order } = this;
    const centre = (i: number): number => boxes[BOX * order[i] + axis] + boxes[BOX * order[i] + axis + 3];
    while (low < high) {
      // An off-centre pivot: that in the middle of a ring's items is their extreme.
      const pivot = centre(low + Math.floor(0.382 * (high - low)));
      let i = low;
      let j = high;
      while (i <= j) {
        while (centre(i) < pivot) i++;
        while (centre(j) > pivot) j--;
        if (i > j) break;
        const item = order[i];
        order[i++] = order[j];
        order[j--] = item;
      }
      if (j < rank) low = i;
      if (rank < i) high = j;
    }
  }

  /** Visits each item whose box meets the given one. */
  search(box: number[], visit: (item: number) => void, node = 1): void {
    if (!overlap(this.nodeBoxes, node, box, 0)) return;
    const leaf = node - this.firstLeaf;
    if (leaf < 0) {
      this.search(box, visit, 2 * node);
      this.search(box, visit, 2 * node + 1);
      return;
    }
    for (let i = this.startOf(leaf), end = this.startOf(leaf + 1); i < end; i++) {
      if (overlap(this.boxes, this.order[i], box, 0)) visit(this.order[i]);
    }
  }

  /** Visits once each pair of items whose boxes meet, until `visit` returns true. */
  somePair(visit: (first: number, second: number) => boolean, a = 1, b = 1): boolean {
    const { boxes, firstLeaf, order } = this;
    if (!overlap(this.nodeBoxes, a, this.nodeBoxes, b)) return false;
    if (a < firstLeaf) {
      return (
        this.somePair(visit, 2 * a, 2 * b) ||
        this.somePair(visit, 2 * a, 2 * b + 1) ||
        this.somePair(visit, 2 * a + 1, 2 * b + 1) ||
        (a !== b && this.somePair(visit, 2 * a + 1, 2 * b))
      );
    }
    const start = this.startOf(b - firstLeaf);
    const end = this.startOf(b - firstLeaf + 1);
    for (let i = this.startOf(a - firstLeaf), last = this.startOf(a - firstLeaf + 1); i < last; i++) {
      for (let j = a === b ? i + 1 : start; j < end; j++) {
        if (overlap(boxes, order[i], boxes, order[j]) && visit(order[i], order[j])) return true;
      }
    }
    return false;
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

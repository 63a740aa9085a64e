/** Finds the cell of a finished simplex mesh that holds a point, and the point's barycentric weights in it. */
import { BoxTree } from '../geometry/solid/box-tree.js';
import { CellShape, type Simplices } from '../quality/cell-shape.js';

/** A point outside the mesh is first sought within this share of the mesh's extent, then ever further off. */
const FIRST_REACH = 2 ** -40;
const REACH_GROWTH = 16;

export class Locator {
  /** The weight of each corner after `weigh`. None is negative, and their sum is 1. */
  readonly weights: Float64Array;
  private readonly tree: BoxTree;
  private readonly shape: CellShape;
  private readonly extent: number;
  private readonly box = [0, 0, 0, 0, 0, 0];
  private point: ArrayLike<number> = [];
  private nearest = -1;
  private gap = Infinity;

  constructor(private readonly mesh: Simplices) {
    const { dimension, points } = mesh;
    this.weights = new Float64Array(dimension + 1);
    this.shape = new CellShape(mesh);
    this.tree = treeOf(mesh);
    this.extent = points.reduce((most, x, i) => Math.max(most, Math.abs(x - points[i % dimension])), 0);
  }

  /** The cell that holds a point or, for one outside the mesh, a cell next to it. -1 if the point is not finite. */
  locate(point: ArrayLike<number>): number {
    this.point = point;
    this.nearest = -1;
    this.gap = Infinity;
    for (let reach = 0; reach < Infinity; reach = REACH_GROWTH * reach || FIRST_REACH * this.extent || Infinity) {
      for (let k = 0; k < this.mesh.dimension; k++) {
        if (!Number.isFinite(point[k])) return -1;
        this.box[k] = point[k] - reach;
        this.box[k + 3] = point[k] + reach;
      }
      this.tree.search(this.box, this.consider);
      // A cell that the search did not meet is further off than its reach.
      if (this.gap <= reach) break;
    }
    return this.nearest;
  }

  /** Sets `weights` for a point, which is moved onto the cell if it lies outside. Returns how far it was moved. */
  weigh(cell: number, point: ArrayLike<number>): number {
    const { weights } = this;
    const { dimension, points, cells } = this.mesh;
    const at = (dimension + 1) * cell;
    // At a vertex the weights must be exact, so that its values are copied unchanged.
    for (let i = 0; i <= dimension; i++) {
      let k = 0;
      while (k < dimension && points[dimension * cells[at + i] + k] === point[k]) k++;
      if (k < dimension) continue;
      weights.fill(0)[i] = 1;
      return 0;
    }

    this.shape.load(at).weigh(point, weights);
    let sum = 0;
    let inside = true;
    for (let i = 0; i <= dimension; i++) {
      if (!(weights[i] >= 0)) {
        weights[i] = 0;
        inside = false;
      }
      sum += weights[i];
    }
    // A cell that is flat to rounding may have no positive weight.
    if (sum === 0) sum = weights[0] = 1;
    for (let i = 0; i <= dimension; i++) weights[i] /= sum;
    if (inside) return 0;

    let square = 0;
    for (let k = 0; k < dimension; k++) {
      let offset = 0;
      for (let i = 0; i <= dimension; i++) offset += weights[i] * (points[dimension * cells[at + i] + k] - point[k]);
      square += offset * offset;
    }
    return Math.sqrt(square);
  }

  private readonly consider = (cell: number): void => {
    if (this.gap === 0) return;
    const gap = this.weigh(cell, this.point);
    if (gap >= this.gap) return;
    this.gap = gap;
    this.nearest = cell;
  };
}

/** Each cell enters the tree as the diagonal of its bounding box, with z = 0 in 2D. */
function treeOf({ dimension, points, cells }: Simplices): BoxTree {
  const corners = dimension + 1;
  const count = cells.length / corners;
  const ends = new Float64Array(6 * count);
  for (let cell = 0; cell < count; cell++) {
    for (let k = 0; k < dimension; k++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = corners * cell; i < corners * (cell + 1); i++) {
        low = Math.min(low, points[dimension * cells[i] + k]);
        high = Math.max(high, points[dimension * cells[i] + k]);
      }
      ends[6 * cell + k] = low;
      ends[6 * cell + 3 + k] = high;
    }
  }
  return new BoxTree(
    ends,
    new Int32Array(2 * count).map((_, end) => end),
    2,
  );
}

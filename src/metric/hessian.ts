/** The second derivatives of a field on a triangle mesh, from a quadratic fitted round each vertex. */
import { groupByKey, type Rows } from '../geometry/grouping.js';
import { inSlices, type Work } from '../mesh/conform/slices.js';
import { IntList } from '../mesh/int-list.js';
import type { Mesh } from '../mesh/mesh.js';

/** x, y, x², xy and y²; the right-hand side follows them. */
const TERMS = 5;
const WIDTH = TERMS + 1;
/** The patch grows ring by ring until it has this many vertices besides its centre. */
const LEAST_PATCH = 9;
/** Keeps the fit defined on a patch of too few vertices, or of two rows. */
const RIDGE = 1e-11;
/** A term that is under this share of the values is rounding. */
const NOISE = 2 ** -40;

/** @returns The derivatives by xx, xy and yy at each vertex. They are exact for a quadratic, on the boundary too. */
export function* recoverHessians(mesh: Mesh, values: ArrayLike<number>): Work<Float64Array> {
  const fit = new Fit(mesh, values);
  const hessians = new Float64Array(3 * values.length);
  yield* inSlices(values.length, (from, to) => {
    for (let v = from; v < to; v++) fit.write(v, hessians);
  });
  return hessians;
}

class Fit {
  private readonly corners: Rows;
  private readonly patch = new IntList();
  private readonly seenFrom: Int32Array;
  private readonly system = new Float64Array(TERMS * WIDTH);
  private readonly row = new Float64Array(WIDTH);

  constructor(
    private readonly mesh: Mesh,
    private readonly values: ArrayLike<number>,
  ) {
    this.corners = groupByKey(mesh.cells, values.length);
    this.seenFrom = new Int32Array(values.length).fill(-1);
  }

  write(v: number, hessians: Float64Array): void {
    const { patch, values, system, row } = this;
    const { points } = this.mesh;
    this.gather(v);
    // The fit is made in the frame in which the patch is round, so a stretched mesh is as good as any other.
    // prettier-ignore
    let xx = 0, xy = 0, squares = 0, largest = 0;
    for (let i = 1; i < patch.length; i++) {
      const dx = points[2 * patch.items[i]] - points[2 * v];
      xx += dx * dx;
      xy += dx * (points[2 * patch.items[i] + 1] - points[2 * v + 1]);
    }
    const shear = xy / xx;
    for (let i = 1; i < patch.length; i++) {
      const w = patch.items[i];
      squares += (points[2 * w + 1] - points[2 * v + 1] - shear * (points[2 * w] - points[2 * v])) ** 2;
      largest = Math.max(largest, Math.abs(values[w]));
    }
    const scaleX = Math.sqrt((patch.length - 1) / xx);
    const scaleY = Math.sqrt((patch.length - 1) / squares);
    system.fill(0);
    for (let i = 1; i < patch.length; i++) {
      const w = patch.items[i];
      const dx = points[2 * w] - points[2 * v];
      const x = (row[0] = scaleX * dx);
      const y = (row[1] = scaleY * (points[2 * w + 1] - points[2 * v + 1] - shear * dx));
      row[2] = x * x;
      row[3] = x * y;
      row[4] = y * y;
      row[5] = values[w] - values[v];
      const weight = 1 / (0.5 + x * x + y * y) ** 2;
      for (let j = 0; j < TERMS; j++) for (let k = j; k < WIDTH; k++) system[WIDTH * j + k] += weight * row[j] * row[k];
    }
    this.solve();
    if (Math.abs(row[2]) + Math.abs(row[3]) + Math.abs(row[4]) <= NOISE * largest) return;
    // prettier-ignore
    const uu = 2 * row[2] * scaleX * scaleX, uv = row[3] * scaleX * scaleY, vv = 2 * row[4] * scaleY * scaleY;
    hessians[3 * v] = uu - 2 * shear * uv + shear * shear * vv;
    hessians[3 * v + 1] = uv - shear * vv;
    hessians[3 * v + 2] = vv;
  }

  private gather(v: number): void {
    const { patch, seenFrom } = this;
    const { starts, entries } = this.corners;
    const { cells } = this.mesh;
    patch.length = 0;
    patch.push((seenFrom[v] = v));
    for (let next = 0; next < patch.length && (patch.length <= LEAST_PATCH || next < 2);) {
      for (const end = patch.length; next < end; next++) {
        const w = patch.items[next];
        for (let i = starts[w]; i < starts[w + 1]; i++) {
          for (let first = entries[i] - (entries[i] % 3), at = first; at < first + 3; at++) {
            if (seenFrom[cells[at]] !== v) patch.push(cells[at]);
            seenFrom[cells[at]] = v;
          }
        }
      }
    }
  }

  /** Solves the symmetric system, of which the upper half is filled, into `row`. */
  private solve(): void {
    const { system, row } = this;
    for (let j = 2; j < TERMS; j++) system[(WIDTH + 1) * j] += RIDGE;
    for (let j = 0; j < TERMS; j++) {
      for (let i = j + 1; i < TERMS; i++) {
        const factor = system[WIDTH * j + i] / system[(WIDTH + 1) * j];
        for (let k = i; k < WIDTH; k++) system[WIDTH * i + k] -= factor * system[WIDTH * j + k];
      }
    }
    for (let j = TERMS - 1; j >= 0; j--) {
      row[j] = system[WIDTH * j + TERMS];
      for (let k = j + 1; k < TERMS; k++) row[j] -= system[WIDTH * j + k] * row[k];
      row[j] /= system[(WIDTH + 1) * j];
    }
  }
}

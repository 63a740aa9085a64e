/** The barycentric weights of a point in a cell, or those of the cell's point that is nearest to it. */
import { orient2d, orient3dAt } from '../geometry/predicates.js';
import { FACE, SIDE } from '../mesh/layout.js';
import type { Simplices } from '../quality/cell-shape.js';

/** A gap of this share of the coordinates, some dozens of roundings, is meant to be none. */
export const ROUNDING = 2 ** -46;

/** Bounds on the error of an area by s, and of a volume's square by s³, as derived in `delaunay/filters.ts`. */
const AREA_BOUND = 3.4e-16;
const VOLUME_BOUND = 1e-30;
/** Weights must give their point back to this share of the cell's extent along each axis. */
const RESIDUAL = 2 ** -44;
/** Exact weights are those of coordinates cut off this many bits below the largest. */
const EXACT_BITS = 200;
/** Where the point follows the corners in `exact`. */
const POINT = 12;

export class Weigher {
  /** The point in question, with z = 0 in 2D. */
  readonly point = new Float64Array(3);
  /** After `measure`: the size of the cell with the point in place of each corner, times 2 or 6. */
  readonly volumes = new Float64Array(4);
  /** The weight of each corner. None is negative, and their sum is 1. */
  readonly weights: Float64Array;
  /** The distance from the point to the place that `weights` give. */
  gap = 0;
  /** x, y, z of each loaded corner, relative to the point. */
  private readonly offsets = new Float64Array(12);
  private readonly exact = new Float64Array(15);
  private readonly trial = new Float64Array(3);

  /** The mesh's arrays are looked up at each call, so they may be replaced. */
  constructor(private readonly mesh: Simplices) {
    this.weights = new Float64Array(mesh.dimension + 1);
  }

  aimAt(coordinates: ArrayLike<number>, at = 0): void {
    for (let k = 0; k < this.mesh.dimension; k++) this.point[k] = coordinates[at + k];
  }

  /** Sets `volumes`, and returns a bit for each face that the point lies strictly beyond. The signs are exact. */
  measure(cell: number): number {
    const { volumes } = this;
    const corners = this.mesh.dimension + 1;
    this.load(this.mesh.cells, corners * cell, corners);
    if (!(corners === 3 ? this.measureTriangle() : this.measureTetrahedron())) this.settle(cell);
    return +(volumes[0] < 0) | (+(volumes[1] < 0) << 1) | (+(volumes[2] < 0) << 2) | (+(volumes[3] < 0) << 3);
  }

  /** Sets `weights` and `gap` for a cell. At a corner the weights are exactly 1 and 0. */
  weigh(cell: number): void {
    const beyond = this.measure(cell);
    const { weights, volumes } = this;
    if (beyond) {
      this.gap = Infinity;
      for (let f = 0; f < weights.length; f++) {
        if (!(beyond & (1 << f))) continue;
        if (weights.length === 3) this.tryEdge(SIDE[4 * f], SIDE[4 * f + 1]);
        else this.tryTriangle(FACE[4 * f], FACE[4 * f + 1], FACE[4 * f + 2]);
      }
      return;
    }
    this.gap = 0;
    this.share();
    if (this.givesPointBack()) return;
    this.loadExact(cell);
    exactVolumes(this.exact, this.mesh.dimension, volumes);
    this.share();
  }

  /** Sets `weights` and `gap` for the vertex, edge or triangle whose corners start at `corners[at]`. */
  weighOn(corners: ArrayLike<number>, at: number, count: number): void {
    this.load(corners, at, count);
    this.gap = Infinity;
    if (count === 3) this.tryTriangle(0, 1, 2);
    else this.tryEdge(0, count - 1);
  }

  private load(corners: ArrayLike<number>, at: number, count: number): void {
    const { offsets, point } = this;
    const { dimension, points } = this.mesh;
    for (let i = 0; i < count; i++) {
      const from = dimension * corners[at + i];
      offsets[3 * i] = points[from] - point[0];
      offsets[3 * i + 1] = points[from + 1] - point[1];
      if (dimension === 3) offsets[3 * i + 2] = points[from + 2] - point[2];
    }
  }

  private loadExact(cell: number): void {
    const { dimension, points, cells } = this.mesh;
    for (let i = 0; i <= dimension; i++) {
      const from = dimension * cells[(dimension + 1) * cell + i];
      for (let k = 0; k < dimension; k++) this.exact[3 * i + k] = points[from + k];
    }
    for (let k = 0; k < dimension; k++) this.exact[POINT + k] = this.point[k];
  }

  /** False if a sign is in doubt. */
  private measureTriangle(): boolean {
    const { offsets: x, volumes } = this;
    // prettier-ignore
    const ax = x[0], ay = x[1], bx = x[3], by = x[4], cx = x[6], cy = x[7],
      bound = AREA_BOUND * (ax * ax + ay * ay + bx * bx + by * by + cx * cx + cy * cy),
      a = (volumes[0] = bx * cy - cx * by), b = (volumes[1] = cx * ay - ax * cy), c = (volumes[2] = ax * by - bx * ay);
    return Math.abs(a) > bound && Math.abs(b) > bound && Math.abs(c) > bound;
  }

  private measureTetrahedron(): boolean {
    const { offsets: x, volumes } = this;
    // prettier-ignore
    const ax = x[0], ay = x[1], az = x[2], bx = x[3], by = x[4], bz = x[5],
      cx = x[6], cy = x[7], cz = x[8], dx = x[9], dy = x[10], dz = x[11],
      ab = ax * by - bx * ay, ac = ax * cy - cx * ay, ad = ax * dy - dx * ay,
      bc = bx * cy - cx * by, bd = bx * dy - dx * by, cd = cx * dy - dx * cy,
      s = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz +
        (cx * cx + cy * cy + cz * cz + dx * dx + dy * dy + dz * dz),
      bound = VOLUME_BOUND * s * s * s,
      a = (volumes[0] = bz * cd - cz * bd + dz * bc), b = (volumes[1] = cz * ad - az * cd - dz * ac),
      c = (volumes[2] = az * bd - bz * ad + dz * ab), d = (volumes[3] = bz * ac - az * bc - cz * ab);
    return a * a > bound && b * b > bound && c * c > bound && d * d > bound;
  }

  /** Sets `volumes` by the exact predicates. */
  private settle(cell: number): void {
    const { offsets, volumes, exact: x, point } = this;
    const corners = this.weights.length;
    for (let i = 0; i < corners; i++) {
      if (offsets[3 * i] !== 0 || offsets[3 * i + 1] !== 0 || offsets[3 * i + 2] !== 0) continue;
      for (let f = 0; f < corners; f++) volumes[f] = +(f === i);
      return;
    }
    this.loadExact(cell);
    for (let f = 0; f < corners; f++) {
      if (corners === 4) volumes[f] = orient3dAt(x, POINT, 3 * FACE[4 * f], 3 * FACE[4 * f + 1], 3 * FACE[4 * f + 2]);
      else {
        const a = 3 * SIDE[4 * f];
        const b = 3 * SIDE[4 * f + 1];
        volumes[f] = orient2d(x[a], x[a + 1], x[b], x[b + 1], point[0], point[1]);
      }
    }
  }

  private share(): void {
    const { weights, volumes } = this;
    const sum = volumes[0] + volumes[1] + volumes[2] + volumes[3];
    // A cell that is quite flat has no positive weight.
    for (let i = 0; i < weights.length; i++) weights[i] = sum > 0 ? volumes[i] / sum : +(i === 0);
  }

  /** In a sliver, volumes in doubles have few true digits or none. */
  private givesPointBack(): boolean {
    const { weights, offsets } = this;
    for (let k = 0; k < weights.length - 1; k++) {
      let residual = 0;
      let extent = 0;
      for (let i = 0; i < weights.length; i++) {
        residual += weights[i] * offsets[3 * i + k];
        extent += Math.abs(offsets[3 * i + k]);
      }
      if (Math.abs(residual) > RESIDUAL * extent) return false;
    }
    return true;
  }

  private tryTriangle(a: number, b: number, c: number): void {
    this.tryEdge(a, b);
    this.tryEdge(b, c);
    this.tryEdge(c, a);
    const { offsets: x, trial } = this;
    // prettier-ignore
    const px = -x[3 * a], py = -x[3 * a + 1], pz = -x[3 * a + 2],
      ux = x[3 * b] + px, uy = x[3 * b + 1] + py, uz = x[3 * b + 2] + pz,
      vx = x[3 * c] + px, vy = x[3 * c + 1] + py, vz = x[3 * c + 2] + pz,
      nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx, square = nx * nx + ny * ny + nz * nz;
    trial[1] = (nx * (py * vz - pz * vy) + ny * (pz * vx - px * vz) + nz * (px * vy - py * vx)) / square;
    trial[2] = (nx * (uy * pz - uz * py) + ny * (uz * px - ux * pz) + nz * (ux * py - uy * px)) / square;
    trial[0] = 1 - trial[1] - trial[2];
    if (trial[0] > 0 && trial[1] > 0 && trial[2] > 0) this.keepIfNearer(a, b, c);
  }

  private tryEdge(a: number, b: number): void {
    const { offsets, trial } = this;
    let along = 0;
    let square = 0;
    for (let k = 0; k < 3; k++) {
      const step = offsets[3 * b + k] - offsets[3 * a + k];
      along -= step * offsets[3 * a + k];
      square += step * step;
    }
    trial[1] = along <= 0 ? 0 : along >= square ? 1 : along / square;
    trial[0] = 1 - trial[1];
    trial[2] = 0;
    this.keepIfNearer(a, b, b);
  }

  /** The distance is that of the place which the weights give, so rough weights cannot win. */
  private keepIfNearer(a: number, b: number, c: number): void {
    const { offsets, trial, weights } = this;
    let square = 0;
    for (let k = 0; k < 3; k++) {
      square += (trial[0] * offsets[3 * a + k] + trial[1] * offsets[3 * b + k] + trial[2] * offsets[3 * c + k]) ** 2;
    }
    const gap = Math.sqrt(square);
    if (gap > this.gap) return;
    this.gap = gap;
    for (let i = 0; i < weights.length; i++) weights[i] = 0;
    weights[a] += trial[0];
    weights[b] += trial[1];
    weights[c] += trial[2];
  }
}

/** `Weigher.volumes` for a point inside the cell, in integers and times some positive factor. */
function exactVolumes(x: Float64Array, dimension: number, volumes: Float64Array): void {
  const top = 2 ** Math.ceil(Math.log2(Math.max(...x.map(Math.abs))));
  const whole = Array.from(x, (value) => BigInt(Math.round((value / top) * 2 ** EXACT_BITS)));
  const offsets = [0, 3, 6, 9].map((corner) => [0, 1, 2].map((k) => whole[corner + k] - whole[POINT + k]));
  for (let f = 0; f <= dimension; f++) {
    const [a, b, c] =
      dimension === 3
        ? [0, 1, 2].map((k) => offsets[FACE[4 * f + k]])
        : [offsets[SIDE[4 * f]], offsets[SIDE[4 * f + 1]], [0n, 0n, 1n]];
    const volume =
      c[0] * (a[1] * b[2] - a[2] * b[1]) + c[1] * (a[2] * b[0] - a[0] * b[2]) + c[2] * (a[0] * b[1] - a[1] * b[0]);
    volumes[f] = Math.max(Number(volume), 0);
  }
}

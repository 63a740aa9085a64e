/** Boxes that lie along a bundle of needles. The upright boxes of slanting needles overlap nearly all the others. */
import { cross, dominantAxis, dot, minus, norm, normalOf, pointAt, unit, type Vector } from './vectors.js';

/** Three unit axes, then the centre, then the half-width along each axis. */
const enum Slot {
  Centre = 9,
  Half = 12,
  Size = 15,
}

/** Of the coordinates' size: far more than the rounding of fitting two boxes and comparing them. */
const SLACK = 2 ** -44;

export class OrientedBoxes {
  private data = new Float64Array(64 * Slot.Size);
  private end = 0;

  constructor(
    private readonly points: Float64Array,
    private readonly corners: ArrayLike<number>,
    private readonly margin: number,
  ) {}

  /** Along the longest edge of a triangle, across it in the triangle's plane, and along its normal. */
  private axesOf(t: number): Vector[] {
    const { points, corners } = this;
    const [a, b, c] = [corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]];
    const [p, q, r] = [pointAt(points, a), pointAt(points, b), pointAt(points, c)];
    const length = unit([minus(q, p), minus(r, q), minus(p, r)].reduce((u, v) => (dot(u, u) < dot(v, v) ? v : u)));
    let across = cross(unit(normalOf(points, a, b, c)), length);
    if (!(norm(across) > 0.5)) across = cross(dominantAxis(length) === 0 ? [0, 1, 0] : [1, 0, 0], length);
    across = unit(across);
    return [length, across, cross(length, across)];
  }

  /** Adds the box round `triangles[from]` up to `triangles[to]`, with the axes of `guide`. Returns its handle. */
  fit(triangles: Int32Array, from: number, to: number, guide: number): number {
    if (this.end === this.data.length) {
      const larger = new Float64Array(2 * this.end);
      larger.set(this.data);
      this.data = larger;
    }
    const { points, corners, data, end: box } = this;
    this.end += Slot.Size;
    const axes = this.axesOf(guide);
    const base = pointAt(points, corners[3 * guide]);
    const [x, y, z] = [base[0], base[1], base[2]];
    let size = norm(base);
    for (let k = 0; k < 3; k++) data[box + Slot.Centre + k] = base[k];
    for (let axis = 0; axis < 3; axis++) {
      const [u, v, w] = [axes[axis][0], axes[axis][1], axes[axis][2]];
      let low = 0;
      let high = 0;
      for (let i = from; i < to; i++) {
        for (let corner = 3 * triangles[i], last = corner + 2; corner <= last; corner++) {
          const p = 3 * corners[corner];
          const reach = (points[p] - x) * u + (points[p + 1] - y) * v + (points[p + 2] - z) * w;
          if (reach < low) low = reach;
          if (reach > high) high = reach;
        }
      }
      for (let k = 0; k < 3; k++) {
        data[box + 3 * axis + k] = axes[axis][k];
        data[box + Slot.Centre + k] += ((low + high) / 2) * axes[axis][k];
      }
      data[box + Slot.Half + axis] = (high - low) / 2;
      size += high - low;
    }
    for (let axis = 0; axis < 3; axis++) data[box + Slot.Half + axis] += this.margin + SLACK * size;
    return box;
  }

  /** Whether an axis of the first box parts it from the second. */
  parts(a: number, b: number): boolean {
    const { data } = this;
    const x = data[b + Slot.Centre] - data[a + Slot.Centre];
    const y = data[b + Slot.Centre + 1] - data[a + Slot.Centre + 1];
    const z = data[b + Slot.Centre + 2] - data[a + Slot.Centre + 2];
    for (let axis = 2; axis >= 0; axis--) {
      const u = data[a + 3 * axis];
      const v = data[a + 3 * axis + 1];
      const w = data[a + 3 * axis + 2];
      const reach =
        data[a + Slot.Half + axis] +
        data[b + Slot.Half] * Math.abs(data[b] * u + data[b + 1] * v + data[b + 2] * w) +
        data[b + Slot.Half + 1] * Math.abs(data[b + 3] * u + data[b + 4] * v + data[b + 5] * w) +
        data[b + Slot.Half + 2] * Math.abs(data[b + 6] * u + data[b + 7] * v + data[b + 8] * w);
      if (Math.abs(x * u + y * v + z * w) > reach) return true;
    }
    return false;
  }
}

/** Boxes that lie along a bundle of needles. The upright boxes of slanting needles overlap nearly all the others. */
import { enlarged } from '../../../../threads/shared.js';
import { distanceBetween } from '../vectors.js';

/** Three unit axes, then the centre, then the half-width along each axis. */
const enum Slot {
  Centre = 9,
  Half = 12,
  Size = 15,
}

/** Of the coordinates' size: far more than the rounding of fitting two boxes and comparing them. */
const SLACK = 2 ** -44;

export class OrientedBoxes {
  private data: Float64Array = new Float64Array(64 * Slot.Size);
  private end = 0;

  constructor(
    private readonly points: Float64Array,
    private readonly corners: ArrayLike<number>,
    private readonly margin: number,
  ) {}

  /** Writes the product of the axes at two offsets to a third, as a unit vector. Returns the length that it had. */
  private cross(a: number, b: number, to: number): number {
    const { data } = this;
    const x = data[a + 1] * data[b + 2] - data[a + 2] * data[b + 1];
    const y = data[a + 2] * data[b] - data[a] * data[b + 2];
    const z = data[a] * data[b + 1] - data[a + 1] * data[b];
    const length = Math.sqrt(x * x + y * y + z * z);
    data[to] = x / length;
    data[to + 1] = y / length;
    data[to + 2] = z / length;
    return length;
  }

  /** Along an edge of a triangle that is about its longest, across it in the triangle's plane, and along its normal. */
  private setAxes(box: number, t: number): void {
    const { points, corners, data } = this;
    const a = corners[3 * t];
    const isFirst = distanceBetween(points, a, corners[3 * t + 1]) > distanceBetween(points, a, corners[3 * t + 2]);
    const far = corners[3 * t + (isFirst ? 1 : 2)];
    const near = corners[3 * t + (isFirst ? 2 : 1)];
    const length = distanceBetween(points, a, far);
    for (let k = 0; k < 3; k++) {
      data[box + k] = (points[3 * far + k] - points[3 * a + k]) / length;
      data[box + 3 + k] = points[3 * near + k] - points[3 * a + k];
    }
    // The normal of a needle may be mere noise. Any that is across the first axis will do then.
    this.cross(box, box + 3, box + 6);
    if (!(this.cross(box + 6, box, box + 3) > 0.5)) {
      data.fill(0, box + 6, box + 9)[box + (Math.abs(data[box]) < 0.5 ? 6 : 7)] = 1;
      this.cross(box + 6, box, box + 3);
    }
    this.cross(box, box + 3, box + 6);
  }

  /** Adds the box round `triangles[from]` up to `triangles[to]`, with the axes of `guide`. Returns its handle. */
  fit(triangles: Int32Array, from: number, to: number, guide: number): number {
    if (this.end === this.data.length) this.data = enlarged(this.data, 0);
    const { points, corners, data, end: box } = this;
    this.end += Slot.Size;
    this.setAxes(box, guide);
    const base = 3 * corners[3 * guide];
    const x = (data[box + Slot.Centre] = points[base]);
    const y = (data[box + Slot.Centre + 1] = points[base + 1]);
    const z = (data[box + Slot.Centre + 2] = points[base + 2]);
    let size = Math.abs(x) + Math.abs(y) + Math.abs(z);
    for (let axis = 0; axis < 3; axis++) {
      const u = data[box + 3 * axis];
      const v = data[box + 3 * axis + 1];
      const w = data[box + 3 * axis + 2];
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
      for (let k = 0; k < 3; k++) data[box + Slot.Centre + k] += ((low + high) / 2) * data[box + 3 * axis + k];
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

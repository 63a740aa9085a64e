import { orient3dAt } from '../../../geometry/predicates.js';

/** Below this an error bound is itself in doubt. */
export const UNDERFLOW = 1e-290;

/** A zero vector stays as it is. */
export function unit(vector: number[]): number[] {
  const length = Math.hypot(...vector);
  return length > 0 ? vector.map((value) => value / length) : vector;
}

/** Lengths, angles and volumes among numbered points, as their doubles have them. */
export class Points {
  /** @param x Three coordinates for each point. */
  constructor(public x: Float64Array) {}

  position(v: number): number[] {
    return [this.x[3 * v], this.x[3 * v + 1], this.x[3 * v + 2]];
  }

  /** The rounded point a + t (b - a). */
  between(a: number, b: number, t: number): number[] {
    return this.position(a).map((start, k) => start + t * (this.x[3 * b + k] - start));
  }

  centroid(corners: number[]): number[] {
    return [0, 1, 2].map((k) => corners.reduce((sum, v) => sum + this.x[3 * v + k], 0) / corners.length);
  }

  /** The scalar product of the vectors from `origin` to a and to b. */
  dot(origin: number, a: number, b: number): number {
    const { x } = this;
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += (x[3 * a + k] - x[3 * origin + k]) * (x[3 * b + k] - x[3 * origin + k]);
    return sum;
  }

  distance(a: number, b: number): number {
    return Math.sqrt(this.dot(a, b, b));
  }

  longestSideSquared(a: number, b: number, c: number): number {
    return Math.max(this.dot(a, b, b), this.dot(b, c, c), this.dot(c, a, a));
  }

  /** The cosine of the angle between a and b, seen from `origin`. */
  cosine(origin: number, a: number, b: number): number {
    return this.dot(origin, a, b) / Math.sqrt(this.dot(origin, a, a) * this.dot(origin, b, b));
  }

  /** The angle between a and b, seen from `origin`; accurate also near 0 and 180 degrees. */
  angle(origin: number, a: number, b: number): number {
    return Math.atan2(Math.sqrt(this.span(origin, a, b)), this.dot(origin, a, b));
  }

  /** The square of twice a triangle's area. */
  span(a: number, b: number, c: number): number {
    const [nx, ny, nz] = this.normal(a, b, c);
    return nx * nx + ny * ny + nz * nz;
  }

  /** Twice the area of a triangle, along its right-hand normal. */
  normal(a: number, b: number, c: number): number[] {
    const { x } = this;
    // prettier-ignore
    const
      ux = x[3 * b] - x[3 * a], uy = x[3 * b + 1] - x[3 * a + 1], uz = x[3 * b + 2] - x[3 * a + 2],
      vx = x[3 * c] - x[3 * a], vy = x[3 * c + 1] - x[3 * a + 1], vz = x[3 * c + 2] - x[3 * a + 2];
    return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
  }

  /** Six times the volume of a tetrahedron's doubles, with the exact sign. */
  volume(a: number, b: number, c: number, d: number): number {
    const { x } = this;
    // Faces square to an axis are common, and a true zero is the slowest answer of the exact predicate.
    for (let k = 0; k < 3; k++) {
      const level = x[3 * a + k];
      if (x[3 * b + k] === level && x[3 * c + k] === level && x[3 * d + k] === level) return 0;
    }
    return orient3dAt(x, 3 * a, 3 * b, 3 * c, 3 * d);
  }

  /**
   * The least height of a tetrahedron over its longest edge, roughly; not above 0 unless its doubles are exactly
   * positive. A needle or a wedge that a thin feature forces is no worse than the feature's own aspect.
   */
  quality(a: number, b: number, c: number, d: number): number {
    const { x } = this;
    // prettier-ignore
    const
      bx = x[3 * b] - x[3 * a], by = x[3 * b + 1] - x[3 * a + 1], bz = x[3 * b + 2] - x[3 * a + 2],
      cx = x[3 * c] - x[3 * a], cy = x[3 * c + 1] - x[3 * a + 1], cz = x[3 * c + 2] - x[3 * a + 2],
      dx = x[3 * d] - x[3 * a], dy = x[3 * d + 1] - x[3 * a + 1], dz = x[3 * d + 2] - x[3 * a + 2],
      px = cy * dz - cz * dy, py = cz * dx - cx * dz, pz = cx * dy - cy * dx,
      qx = dy * bz - dz * by, qy = dz * bx - dx * bz, qz = dx * by - dy * bx,
      rx = by * cz - bz * cy, ry = bz * cx - bx * cz, rz = bx * cy - by * cx,
      bb = bx * bx + by * by + bz * bz, cc = cx * cx + cy * cy + cz * cz, dd = dx * dx + dy * dy + dz * dz;
    let volume = bx * px + by * py + bz * pz;
    if (volume * volume <= 1e-28 * bb * cc * dd + UNDERFLOW) volume = this.volume(a, b, c, d);
    if (volume === 0) return 0;
    const longest = Math.max(
      Math.max(bb, cc, dd),
      (bx - cx) ** 2 + (by - cy) ** 2 + (bz - cz) ** 2,
      (bx - dx) ** 2 + (by - dy) ** 2 + (bz - dz) ** 2,
      (cx - dx) ** 2 + (cy - dy) ** 2 + (cz - dz) ** 2,
    );
    const widest = Math.max(
      px * px + py * py + pz * pz,
      qx * qx + qy * qy + qz * qz,
      rx * rx + ry * ry + rz * rz,
      (px + qx + rx) ** 2 + (py + qy + ry) ** 2 + (pz + qz + rz) ** 2,
    );
    return volume / Math.sqrt(longest * Math.max(widest, (Number.EPSILON * longest) ** 2));
  }
}

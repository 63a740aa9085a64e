import { NONE } from '../geometry/planar/linked-triangles.js';
import type { Vector } from '../geometry/solid/vectors.js';

/** A point on a smooth surface, as a query leaves it. One is used again and again, so that queries allocate nothing. */
export class Foot {
  readonly point = new Float64Array(3);
  /** From the place that was projected. */
  distance = Infinity;
  /** The patch, and the weights of its corners 1 and 2. A projection onto a crease does not set them. */
  triangle = NONE;
  u = NaN;
  v = NaN;
  /** After a projection onto a crease: its link, and the share of the way along that. */
  link = NONE;
  share = NaN;

  get position(): Vector {
    return [this.point[0], this.point[1], this.point[2]];
  }
}

/** Where `projectOnTriangle` leaves its result. */
export const enum Nearest {
  /** The weights of the three corners come first. They are exactly 0 on an edge. */
  Squared = 3,
  Words,
}

/** Finds the point of triangle t, among `corners` on the points `x`, that is nearest to `place`. */
export function projectOnTriangle(
  x: Float64Array,
  corners: Int32Array,
  t: number,
  place: Float64Array,
  out: Float64Array,
): void {
  // prettier-ignore
  const
    a = 3 * corners[3 * t], b = 3 * corners[3 * t + 1], c = 3 * corners[3 * t + 2],
    ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], uz = x[b + 2] - x[a + 2],
    vx = x[c] - x[a], vy = x[c + 1] - x[a + 1], vz = x[c + 2] - x[a + 2],
    px = place[0] - x[a], py = place[1] - x[a + 1], pz = place[2] - x[a + 2],
    nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx, nn = nx * nx + ny * ny + nz * nz,
    u = (nx * (py * vz - pz * vy) + ny * (pz * vx - px * vz) + nz * (px * vy - py * vx)) / nn,
    v = (nx * (uy * pz - uz * py) + ny * (uz * px - ux * pz) + nz * (ux * py - uy * px)) / nn;
  out[0] = 1 - u - v;
  out[1] = u;
  out[2] = v;
  if (u >= 0 && v >= 0 && u + v <= 1) {
    out[Nearest.Squared] = (px - u * ux - v * vx) ** 2 + (py - u * uy - v * vy) ** 2 + (pz - u * uz - v * vz) ** 2;
    return;
  }
  out[Nearest.Squared] = Infinity;
  for (let side = 0; side < 3; side++) {
    if ((side === 0 ? 1 - u - v : side === 1 ? u : v) >= 0) continue;
    // prettier-ignore
    const
      i = side === 0 ? b : side === 1 ? c : a, j = side === 0 ? c : side === 1 ? a : b,
      ex = x[j] - x[i], ey = x[j + 1] - x[i + 1], ez = x[j + 2] - x[i + 2],
      qx = place[0] - x[i], qy = place[1] - x[i + 1], qz = place[2] - x[i + 2],
      along = (qx * ex + qy * ey + qz * ez) / (ex * ex + ey * ey + ez * ez),
      share = along > 0 ? (along < 1 ? along : 1) : 0,
      squared = (qx - share * ex) ** 2 + (qy - share * ey) ** 2 + (qz - share * ez) ** 2;
    if (squared >= out[Nearest.Squared]) continue;
    out[Nearest.Squared] = squared;
    out[side] = 0;
    out[(side + 1) % 3] = 1 - share;
    out[(side + 2) % 3] = share;
  }
}

/** The extreme angles of a simplex whose corners are at the given offsets of a flat coordinate array. */
import { lesser } from '../geometry/lesser.js';

/** Where a result goes in the caller's array. Cosines spare the hot loops an arccosine. */
export const enum Extreme {
  /** The cosine of the least angle. */
  Sharpest = 0,
  /** The cosine of the greatest angle. */
  Bluntest = 1,
  /** The signed area or volume. */
  Size = 2,
  Words = 3,
}

/** The width of a bin in the histograms of angles. */
export const BIN_DEGREES = 5;

export const degreesOf = (cosine: number): number => (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
export const cosineOf = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);

export function triangleExtremes(x: Float64Array, a: number, b: number, c: number, out: Float64Array): void {
  // prettier-ignore
  const ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], vx = x[c] - x[b], vy = x[c + 1] - x[b + 1],
    wx = x[a] - x[c], wy = x[a + 1] - x[c + 1],
    u = Math.sqrt(ux * ux + uy * uy), v = Math.sqrt(vx * vx + vy * vy), w = Math.sqrt(wx * wx + wy * wy);
  const atA = -(wx * ux + wy * uy) / (w * u);
  const atB = -(ux * vx + uy * vy) / (u * v);
  const atC = -(vx * wx + vy * wy) / (v * w);
  out[Extreme.Sharpest] = Math.max(atA, atB, atC);
  out[Extreme.Bluntest] = Math.min(atA, atB, atC);
  out[Extreme.Size] = (ux * vy - uy * vx) / 2;
}

export function tetrahedronExtremes(
  x: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  out: Float64Array,
): void {
  // The edges from a, then the inward normals of the faces opposite b, c, d and a.
  // prettier-ignore
  const ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], uz = x[b + 2] - x[a + 2],
    vx = x[c] - x[a], vy = x[c + 1] - x[a + 1], vz = x[c + 2] - x[a + 2],
    wx = x[d] - x[a], wy = x[d + 1] - x[a + 1], wz = x[d + 2] - x[a + 2],
    bx = vy * wz - vz * wy, by = vz * wx - vx * wz, bz = vx * wy - vy * wx,
    cx = wy * uz - wz * uy, cy = wz * ux - wx * uz, cz = wx * uy - wy * ux,
    dx = uy * vz - uz * vy, dy = uz * vx - ux * vz, dz = ux * vy - uy * vx,
    ax = -bx - cx - dx, ay = -by - cy - dy, az = -bz - cz - dz,
    na = 1 / Math.sqrt(ax * ax + ay * ay + az * az), nb = 1 / Math.sqrt(bx * bx + by * by + bz * bz),
    nc = 1 / Math.sqrt(cx * cx + cy * cy + cz * cz), nd = 1 / Math.sqrt(dx * dx + dy * dy + dz * dz),
    ab = (ax * bx + ay * by + az * bz) * na * nb, ac = (ax * cx + ay * cy + az * cz) * na * nc,
    ad = (ax * dx + ay * dy + az * dz) * na * nd, bc = (bx * cx + by * cy + bz * cz) * nb * nc,
    bd = (bx * dx + by * dy + bz * dz) * nb * nd, cd = (cx * dx + cy * dy + cz * dz) * nc * nd;
  out[Extreme.Sharpest] = -lesser(lesser(lesser(ab, ac), lesser(ad, bc)), lesser(bd, cd));
  out[Extreme.Bluntest] = lesser(lesser(lesser(-ab, -ac), lesser(-ad, -bc)), lesser(-bd, -cd));
  out[Extreme.Size] = (ux * bx + uy * by + uz * bz) / 6;
}

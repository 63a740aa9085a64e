/** Constructions on database vertices. None decides topology, so plain doubles will do. */
import { lesser } from '../geometry/lesser.js';
import { Point } from './layout.js';

/** A sphere in a scratch array: its centre's x, y, z, then these. */
export const enum Sphere {
  RadiusSquared = 3,
  /** Of the cell that it is drawn round. */
  ShortestEdgeSquared = 4,
  /** About 10 for a regular cell. The centre's rounding error grows with its root. */
  Flatness = 5,
  Words = 6,
}

export function distanceSquared(x: Float64Array, a: number, b: number): number {
  a <<= Point.Shift;
  b <<= Point.Shift;
  return (x[a] - x[b]) ** 2 + (x[a + 1] - x[b + 1]) ** 2 + (x[a + 2] - x[b + 2]) ** 2;
}

export function triangleArea(x: Float64Array, a: number, b: number, c: number): number {
  const ab = distanceSquared(x, a, b);
  const ac = distanceSquared(x, a, c);
  return Math.sqrt(Math.max(4 * ab * ac - (ab + ac - distanceSquared(x, b, c)) ** 2, 0)) / 4;
}

export function circumsphere(x: Float64Array, cells: Int32Array, cell: number, out: Float64Array): void {
  // prettier-ignore
  const a = cells[cell] << Point.Shift, b = cells[cell + 1] << Point.Shift,
    c = cells[cell + 2] << Point.Shift, d = cells[cell + 3] << Point.Shift,
    ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], uz = x[b + 2] - x[a + 2],
    vx = x[c] - x[a], vy = x[c + 1] - x[a + 1], vz = x[c + 2] - x[a + 2],
    wx = x[d] - x[a], wy = x[d + 1] - x[a + 1], wz = x[d + 2] - x[a + 2],
    u = ux * ux + uy * uy + uz * uz, v = vx * vx + vy * vy + vz * vz, w = wx * wx + wy * wy + wz * wz,
    nx = vy * wz - vz * wy, ny = vz * wx - vx * wz, nz = vx * wy - vy * wx,
    det = ux * nx + uy * ny + uz * nz, scale = 0.5 / det,
    ox = (u * nx + v * (wy * uz - wz * uy) + w * (uy * vz - uz * vy)) * scale,
    oy = (u * ny + v * (wz * ux - wx * uz) + w * (uz * vx - ux * vz)) * scale,
    oz = (u * nz + v * (wx * uy - wy * ux) + w * (ux * vy - uy * vx)) * scale;
  out[Sphere.Flatness] = (u + v + w) * (u + v + w) * (u + v + w) * scale * scale;
  out[0] = x[a] + ox;
  out[1] = x[a + 1] + oy;
  out[2] = x[a + 2] + oz;
  out[Sphere.RadiusSquared] = ox * ox + oy * oy + oz * oz;
  out[Sphere.ShortestEdgeSquared] = lesser(
    lesser(lesser(u, v), lesser(w, u + v - 2 * (ux * vx + uy * vy + uz * vz))),
    lesser(u + w - 2 * (ux * wx + uy * wy + uz * wz), v + w - 2 * (vx * wx + vy * wy + vz * wz)),
  );
}

/** The weights of a, b and c at the triangle's circumcentre. */
export function circumcentreWeights(x: Float64Array, a: number, b: number, c: number, out: Float64Array): void {
  // prettier-ignore
  const bc = distanceSquared(x, b, c), ca = distanceSquared(x, c, a), ab = distanceSquared(x, a, b),
    atA = bc * (ca + ab - bc), atB = ca * (ab + bc - ca), atC = ab * (bc + ca - ab), sum = atA + atB + atC;
  out[0] = atA / sum;
  out[1] = atB / sum;
  out[2] = atC / sum;
}

/** The weights of a, b and c at the foot of p in their plane; then p's squared height above it. */
export function footWeights(x: Float64Array, p: number, a: number, b: number, c: number, out: Float64Array): void {
  // prettier-ignore
  const o = p << Point.Shift, i = a << Point.Shift, j = b << Point.Shift, k = c << Point.Shift,
    px = x[o] - x[i], py = x[o + 1] - x[i + 1], pz = x[o + 2] - x[i + 2],
    ux = x[j] - x[i], uy = x[j + 1] - x[i + 1], uz = x[j + 2] - x[i + 2],
    vx = x[k] - x[i], vy = x[k + 1] - x[i + 1], vz = x[k + 2] - x[i + 2],
    nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx, n = nx * nx + ny * ny + nz * nz;
  out[1] = (nx * (py * vz - pz * vy) + ny * (pz * vx - px * vz) + nz * (px * vy - py * vx)) / n;
  out[2] = (nx * (uy * pz - uz * py) + ny * (uz * px - ux * pz) + nz * (ux * py - uy * px)) / n;
  out[0] = 1 - out[1] - out[2];
  out[3] = (px * nx + py * ny + pz * nz) ** 2 / n;
}

/** The corner of a triangle with the least weight. A point outside lies beyond the side opposite it. */
export const lightest = (weights: Float64Array): number =>
  weights[0] < weights[1] ? (weights[0] < weights[2] ? 0 : 2) : weights[1] < weights[2] ? 1 : 2;

/** Sets p, size included, to a blend of a, b and c. A coordinate that all three share comes out exactly. */
export function blend(x: Float64Array, p: number, a: number, b: number, c: number, weights: Float64Array): void {
  for (let k = 0; k <= Point.Size; k++) {
    const from = x[(a << Point.Shift) + k];
    x[(p << Point.Shift) + k] =
      from + weights[1] * (x[(b << Point.Shift) + k] - from) + weights[2] * (x[(c << Point.Shift) + k] - from);
  }
}

/** Sets p, size included, to the point at the share t of the way from a to b. */
export function between(x: Float64Array, p: number, a: number, b: number, t: number): void {
  for (let k = 0; k <= Point.Size; k++) {
    const from = x[(a << Point.Shift) + k];
    x[(p << Point.Shift) + k] = from + t * (x[(b << Point.Shift) + k] - from);
  }
}

/** Sets p, size included, to a cell's centroid. */
export function centroid(x: Float64Array, p: number, cells: Int32Array, cell: number): void {
  for (let k = 0; k <= Point.Size; k++) {
    let sum = 0;
    for (let i = 0; i < 4; i++) sum += x[(cells[cell + i] << Point.Shift) + k];
    x[(p << Point.Shift) + k] = sum / 4;
  }
}

/** Sets the size of p, which lies in a cell, by linear interpolation. */
export function interpolateSize(x: Float64Array, p: number, cells: Int32Array, cell: number): void {
  const o = p << Point.Shift;
  let sum = 0;
  let total = 0;
  for (let n = 0; n < 4; n++) {
    // prettier-ignore
    const i = cells[cell + ((n + 1) & 3)] << Point.Shift, j = cells[cell + ((n + 2) & 3)] << Point.Shift,
      k = cells[cell + ((n + 3) & 3)] << Point.Shift,
      ax = x[i] - x[o], ay = x[i + 1] - x[o + 1], az = x[i + 2] - x[o + 2],
      bx = x[j] - x[o], by = x[j + 1] - x[o + 1], bz = x[j + 2] - x[o + 2],
      cx = x[k] - x[o], cy = x[k + 1] - x[o + 1], cz = x[k + 2] - x[o + 2];
    const volume = Math.abs(az * (bx * cy - cx * by) + bz * (cx * ay - ax * cy) + cz * (ax * by - bx * ay));
    sum += volume * x[(cells[cell + n] << Point.Shift) + Point.Size];
    total += volume;
  }
  x[o + Point.Size] = total > 0 ? sum / total : x[(cells[cell] << Point.Shift) + Point.Size];
}

/** A multiple of the volume beneath a cell whose corners are lifted by their squared distance from `centre`. */
export function liftedVolume(x: Float64Array, cells: Int32Array, cell: number, centre: number): number {
  // prettier-ignore
  const a = cells[cell] << Point.Shift, b = cells[cell + 1] << Point.Shift,
    c = cells[cell + 2] << Point.Shift, d = cells[cell + 3] << Point.Shift,
    ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], uz = x[b + 2] - x[a + 2],
    vx = x[c] - x[a], vy = x[c + 1] - x[a + 1], vz = x[c + 2] - x[a + 2],
    wx = x[d] - x[a], wy = x[d + 1] - x[a + 1], wz = x[d + 2] - x[a + 2];
  let height = 0;
  for (let k = 0; k < 4; k++) height += distanceSquared(x, cells[cell + k], centre);
  return height * (ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx));
}

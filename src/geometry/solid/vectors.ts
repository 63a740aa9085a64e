import { nextFace, previousFace } from '../planar/linked-triangles.js';
import { orient2d, orient3dAt } from '../predicates.js';

export type Vector = [number, number, number];

export const pointAt = (points: Float64Array, p: number): Vector => [
  points[3 * p],
  points[3 * p + 1],
  points[3 * p + 2],
];
export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const scaled = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const unit = (a: Vector): Vector => scaled(a, 1 / norm(a));

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function centroid(corners: Vector[]): Vector {
  const mean = (axis: number): number => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
  return [mean(0), mean(1), mean(2)];
}

export function distanceToSegment(p: Vector, a: Vector, b: Vector): number {
  const [along, offset] = [minus(b, a), minus(p, a)];
  const share = Math.min(1, Math.max(0, dot(offset, along) / dot(along, along) || 0));
  return norm(minus(offset, scaled(along, share)));
}

export function dominantAxis(a: Vector): number {
  const [x, y, z] = [Math.abs(a[0]), Math.abs(a[1]), Math.abs(a[2])];
  return x >= y && x >= z ? 0 : y >= z ? 1 : 2;
}

/** How far from a line or a plane rounding may have put a point with coordinates like these. */
export const roundingAt = (a: Vector): number => 8 * Number.EPSILON * norm(a);

/** Positive when the points a, b, c turn counter-clockwise as seen from the far end of an axis. The sign is exact. */
export function turnAbout(points: Float64Array, axis: number, a: number, b: number, c: number): number {
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  // prettier-ignore
  return orient2d(
    points[3 * a + u], points[3 * a + v], points[3 * b + u], points[3 * b + v], points[3 * c + u], points[3 * c + v],
  );
}

/** The right-hand normal, twice as long as the area. It is zero exactly when the points are collinear. */
export function normalOf(points: Float64Array, a: number, b: number, c: number): Vector {
  return [turnAbout(points, 0, a, b, c), turnAbout(points, 1, a, b, c), turnAbout(points, 2, a, b, c)];
}

/** `normalOf` each triangle. Only a needle's takes the exact predicate. */
export function normalsOf(points: Float64Array, corners: Int32Array): Float64Array {
  const normals = new Float64Array(corners.length);
  for (let first = 0; first < corners.length; first += 3) {
    const a = 3 * corners[first];
    const b = 3 * corners[first + 1];
    const c = 3 * corners[first + 2];
    let size = 0;
    let terms = 0;
    for (let axis = 0, u = 1, v = 2; axis < 3; u = v, v = axis++) {
      const left = (points[b + u] - points[a + u]) * (points[c + v] - points[a + v]);
      const right = (points[b + v] - points[a + v]) * (points[c + u] - points[a + u]);
      normals[first + axis] = left - right;
      size += Math.abs(left - right);
      terms += Math.abs(left) + Math.abs(right);
    }
    if (size <= 1e-12 * terms) normals.set(normalOf(points, a / 3, b / 3, c / 3), first);
  }
  return normals;
}

export function areasOf(normals: Float64Array): Float64Array {
  const areas = new Float64Array(normals.length / 3);
  for (let t = 0; t < areas.length; t++) {
    areas[t] = Math.sqrt(normals[3 * t] ** 2 + normals[3 * t + 1] ** 2 + normals[3 * t + 2] ** 2) / 2;
  }
  return areas;
}

/** The lowest and the highest corner of the box round the listed points. */
export function boundsOf(points: Float64Array, listed: Int32Array): [Vector, Vector] {
  const low: Vector = [Infinity, Infinity, Infinity];
  const high: Vector = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < listed.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[3 * listed[i] + axis];
      if (value < low[axis]) low[axis] = value;
      if (value > high[axis]) high[axis] = value;
    }
  }
  return [low, high];
}

export function distanceBetween(points: Float64Array, a: number, b: number): number {
  const x = points[3 * a] - points[3 * b];
  const y = points[3 * a + 1] - points[3 * b + 1];
  const z = points[3 * a + 2] - points[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

export function faceLengths(points: Float64Array, corners: Int32Array): Float64Array {
  const lengths = new Float64Array(corners.length);
  for (let face = 0; face < corners.length; face++) {
    lengths[face] = distanceBetween(points, corners[nextFace(face)], corners[previousFace(face)]);
  }
  return lengths;
}

/** The product of a vector, at an offset of its array, with the step from one point to another. */
export function dotStep(vectors: Float64Array, at: number, points: Float64Array, from: number, to: number): number {
  return (
    vectors[at] * (points[3 * to] - points[3 * from]) +
    vectors[at + 1] * (points[3 * to + 1] - points[3 * from + 1]) +
    vectors[at + 2] * (points[3 * to + 2] - points[3 * from + 2])
  );
}

/** 1 if the right-hand normal of a, b, c points towards d, -1 if away, and 0 if all lie exactly in one plane. */
export function side(x: Float64Array, a: number, b: number, c: number, d: number): number {
  // prettier-ignore
  const
    ux = x[3 * b] - x[3 * a], uy = x[3 * b + 1] - x[3 * a + 1], uz = x[3 * b + 2] - x[3 * a + 2],
    vx = x[3 * c] - x[3 * a], vy = x[3 * c + 1] - x[3 * a + 1], vz = x[3 * c + 2] - x[3 * a + 2],
    wx = x[3 * d] - x[3 * a], wy = x[3 * d + 1] - x[3 * a + 1], wz = x[3 * d + 2] - x[3 * a + 2];
  const volume = wx * (uy * vz - uz * vy) + wy * (uz * vx - ux * vz) + wz * (ux * vy - uy * vx);
  const terms =
    Math.abs(wx) * (Math.abs(uy * vz) + Math.abs(uz * vy)) +
    Math.abs(wy) * (Math.abs(uz * vx) + Math.abs(ux * vz)) +
    Math.abs(wz) * (Math.abs(ux * vy) + Math.abs(uy * vx));
  // Each term has been rounded at most eight times, by half an epsilon.
  if (Math.abs(volume) > 5 * Number.EPSILON * terms) return volume > 0 ? 1 : -1;
  return terms === 0 ? 0 : Math.sign(orient3dAt(x, 3 * a, 3 * b, 3 * c, 3 * d)) | 0;
}

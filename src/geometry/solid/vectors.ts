import { orient2d } from '../predicates.js';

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

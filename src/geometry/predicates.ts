/** Exact predicates with the signs used throughout. Each result has the exact sign and a rough magnitude. */
import * as exact from 'robust-predicates';

/** Positive when a, b, c turn counter-clockwise, with y pointing up. */
export function orient2d(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  return -exact.orient2d(ax, ay, bx, by, cx, cy);
}

/** `orient2d` of the points at offsets a, b, c of a flat coordinate array. */
export function orient2dAt(x: Float64Array, a: number, b: number, c: number): number {
  return orient2d(x[a], x[a + 1], x[b], x[b + 1], x[c], x[c + 1]);
}

/** Positive when the point at offset p is inside the circle through the counter-clockwise a, b, c. */
export function inCircleAt(x: Float64Array, a: number, b: number, c: number, p: number): number {
  return exact.incircle(x[a], x[a + 1], x[b], x[b + 1], x[c], x[c + 1], x[p], x[p + 1]);
}

/** Positive when the right-hand normal of a, b, c points towards d: six times the volume of the tetrahedron. */
export function orient3dAt(x: Float64Array, a: number, b: number, c: number, d: number): number {
  // prettier-ignore
  return -exact.orient3d(
    x[a], x[a + 1], x[a + 2], x[b], x[b + 1], x[b + 2], x[c], x[c + 1], x[c + 2], x[d], x[d + 1], x[d + 2],
  );
}

/** Positive when the point at offset p is inside the sphere through the positively oriented a, b, c, d. */
export function inSphereAt(x: Float64Array, a: number, b: number, c: number, d: number, p: number): number {
  // prettier-ignore
  return exact.insphere(
    x[a], x[a + 1], x[a + 2], x[b], x[b + 1], x[b + 2], x[c], x[c + 1], x[c + 2], x[d], x[d + 1], x[d + 2],
    x[p], x[p + 1], x[p + 2],
  );
}

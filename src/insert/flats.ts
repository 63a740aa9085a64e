/** Points, edges and triangles in space, each given by its corners. */
import { boundsOf, cross, dot, minus, norm, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import { countingUpTo } from '../geometry/spatial-order.js';
import { partsOf } from '../query/simplices.js';

export const UP: Vector = [0, 0, 1];

/** From a point, so many times a step. */
export const ahead = (p: Vector, step: Vector, times = 1): Vector => [
  p[0] + times * step[0],
  p[1] + times * step[1],
  p[2] + times * step[2],
];

export const between = (a: Vector, b: Vector, share: number): Vector => ahead(a, minus(b, a), share);
export const distance = (a: Vector, b: Vector): number => norm(minus(a, b));

/** To the right of an edge in the plane, or right-handed for a triangle. Its length is the face's length or area. */
export function faceNormal([a, b, c]: Vector[]): Vector {
  return c ? scaled(cross(minus(b, a), minus(c, a)), 0.5) : cross(minus(b, a), UP);
}

/** Orthonormal directions square to a unit vector. They are exact if it lies along an axis. */
export function squareTo(normal: Vector, dimension: number): Vector[] {
  if (dimension === 2) return [cross(UP, normal)];
  const sizes = normal.map(Math.abs);
  const first = unit(cross(normal, [0, 0, 0].with(sizes.indexOf(Math.min(...sizes)), 1) as Vector));
  return [first, cross(normal, first)];
}

/** The step that goes 1 along each of some unit normals, as nearly as one can. */
export function mitreOf(normals: Vector[]): Vector {
  let step: Vector = [0, 0, 0];
  for (let round = 0; round < (normals.length > 1 ? 200 : 1); round++) {
    for (const normal of normals) step = ahead(step, normal, 1 - dot(step, normal));
  }
  return step;
}

/** The nearest point of a point, an edge or a triangle. */
export function nearestOn(corners: Vector[], p: Vector): Vector {
  const [a, b, c] = corners;
  if (!b) return a;
  const u = minus(b, a);
  const offset = minus(p, a);
  if (!c) return ahead(a, u, Math.min(1, Math.max(0, dot(offset, u) / dot(u, u))));
  const v = minus(c, a);
  const normal = cross(u, v);
  const s = dot(normal, cross(offset, v)) / dot(normal, normal);
  const t = dot(normal, cross(u, offset)) / dot(normal, normal);
  if (s >= 0 && t >= 0 && s + t <= 1) return ahead(ahead(a, u, s), v, t);
  const feet = [nearestOn([a, b], p), nearestOn([b, c], p), nearestOn([c, a], p)];
  return leastBy(feet, (foot) => distance(foot, p))!;
}

export const distanceTo = (corners: Vector[], p: Vector): number => distance(nearestOn(corners, p), p);

/** The part of a simplex with the fewest vertices that is within reach of a place, and its nearest point. */
export function snap(
  simplex: number[],
  at: (v: number) => Vector,
  p: Vector,
  reach: number,
): { part: number[]; point: Vector } {
  for (let size = 1; ; size++) {
    const part = leastBy(partsOf(simplex, size), (corners) => distanceTo(corners.map(at), p))!;
    const point = nearestOn(part.map(at), p);
    if (size === simplex.length || distance(point, p) <= reach) return { part, point };
  }
}

/** The lowest and then the highest coordinates of any number of places. */
export const boxOf = (places: Vector[]): number[] =>
  boundsOf(Float64Array.from(places.flat()), countingUpTo(places.length)).flat();

/** The first item with the least finite score. */
export function leastBy<Item>(items: Iterable<Item>, score: (item: Item) => number): Item | undefined {
  let best: Item | undefined;
  let least = Infinity;
  for (const item of items) {
    const value = score(item);
    if (value < least) [best, least] = [item, value];
  }
  return best;
}

/** The faces at each ridge, which is a point of edges or an edge of triangles. */
export function byRidge<Face extends { corners: number[] }>(faces: Face[]): { ridge: number[]; faces: Face[] }[] {
  const ridges = new Map<number, { ridge: number[]; faces: Face[] }>();
  for (const face of faces) {
    const { corners } = face;
    for (let k = 0; k < corners.length; k++) {
      const ridge = corners.length === 2 ? [corners[k]] : [corners[k], corners[(k + 1) % 3]];
      const key = edgeKey(ridge[0], ridge[1] ?? 0);
      if (!ridges.get(key)?.faces.push(face)) ridges.set(key, { ridge, faces: [face] });
    }
  }
  return [...ridges.values()];
}

/** The same for both directions. A mesh has fewer than 2^26 vertices. */
export const edgeKey = (a: number, b: number): number => Math.min(a, b) * 2 ** 26 + Math.max(a, b);

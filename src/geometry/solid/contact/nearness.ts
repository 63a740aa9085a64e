/** Whether parts of a surface touch but for rounding. Unlike the tests of intersection, these are not exact. */
import { nextFace, NONE, previousFace } from '../../planar/linked-triangles.js';
import { BoxTree } from '../box-tree.js';
import type { Draft } from '../draft.js';
import { type Edge, triangleOf } from '../edges.js';
import type { Pair } from '../intersections.js';
import { edgesOf } from '../triangles.js';
import { cross, distanceToSegment, dot, dotStep, minus, norm, pointAt, type Vector } from '../vectors.js';

/** How far a point lies in front of a triangle's plane. */
export function heightOver({ points, normals, areas, triangles }: Draft, t: number, point: number): number {
  return dotStep(normals, 3 * t, points, triangles.corners[3 * t], point) / (2 * areas[t]);
}

export function isNearTriangle(draft: Draft, point: number, t: number, reach: number): boolean {
  if (Math.abs(heightOver(draft, t, point)) > reach) return false;
  const at = draft.at(point);
  const edges = edgesOf(draft.triangles.cornersOf(t)).map((edge) => edge.map((end) => draft.at(end)));
  return (
    edges.every(([a, b]) => dot(cross(minus(b, a), minus(at, a)), pointAt(draft.normals, t)) > 0) ||
    edges.some(([a, b]) => distanceToSegment(at, a, b) <= reach)
  );
}

/** Where two edges with no common end pass within reach of each other, if that is inside both. */
export function crossingOf(draft: Draft, first: Edge, second: Edge, reach: number): Vector | undefined {
  if (first.includes(second[0]) || first.includes(second[1])) return;
  const [a, b, p, q] = [draft.at(first[0]), draft.at(first[1]), draft.at(second[0]), draft.at(second[1])];
  const [u, v, offset] = [minus(b, a), minus(q, p), minus(p, a)];
  const normal = cross(u, v);
  if (Math.abs(dot(offset, normal)) > reach * norm(normal)) return;
  const [share, otherShare] = [v, u].map((other) => dot(cross(offset, other), normal) / dot(normal, normal));
  if (!(share > 0 && share < 1 && otherShare > 0 && otherShare < 1)) return;
  // A coordinate that either edge keeps is taken exactly, so that upright faces stay flat.
  const crossing = a.map((from, axis) => (v[axis] === 0 ? p[axis] : from + share * u[axis])) as Vector;
  return distanceToSegment(crossing, p, q) <= reach ? crossing : undefined;
}

const direction = new Float64Array(3);

/** Whether the corners of `other` that `t` does not have lie out of reach from `base`, in the unit `direction`. */
function isBeyond({ points, triangles }: Draft, t: number, other: number, base: number, reach: number): boolean {
  const { corners } = triangles;
  for (let corner = 3 * other; corner < 3 * other + 3; corner++) {
    const point = corners[corner];
    const isShared = point === corners[3 * t] || point === corners[3 * t + 1] || point === corners[3 * t + 2];
    if (dotStep(direction, 0, points, base, point) <= (isShared ? -reach : reach)) return false;
  }
  return true;
}

/** Whether `other` keeps clear of the plane of `t`, or of the upright plane through one of its edges. */
function isClear(draft: Draft, t: number, other: number, reach: number): boolean {
  const { points, normals, areas, spans } = draft;
  const { corners } = draft.triangles;
  for (let sign = -1; sign <= 1; sign += 2) {
    for (let k = 0; k < 3; k++) direction[k] = (sign * normals[3 * t + k]) / (2 * areas[t]);
    if (isBeyond(draft, t, other, corners[3 * t], reach)) return true;
  }
  for (let face = 3 * t; face < 3 * t + 3; face++) {
    const a = corners[nextFace(face)];
    const b = corners[previousFace(face)];
    for (let k = 0, u = 1, v = 2; k < 3; u = v, v = k++) {
      const product =
        (points[3 * b + u] - points[3 * a + u]) * normals[3 * t + v] -
        (points[3 * b + v] - points[3 * a + v]) * normals[3 * t + u];
      direction[k] = product / (2 * areas[t] * spans[face]);
    }
    if (isBeyond(draft, t, other, a, reach)) return true;
  }
  return false;
}

/** Whether a corner of one rests on the other, or an edge on an edge. Triangles that cut deep seldom do. */
export function touch(draft: Draft, s: number, t: number, reach: number): boolean {
  if (isClear(draft, s, t, reach) || isClear(draft, t, s, reach)) return false;
  const [first, second] = [draft.triangles.cornersOf(s), draft.triangles.cornersOf(t)];
  return (
    first.some((point) => !second.includes(point) && isNearTriangle(draft, point, t, reach)) ||
    second.some((point) => !first.includes(point) && isNearTriangle(draft, point, s, reach)) ||
    edgesOf(first).some((edge) => edgesOf(second).some((other) => crossingOf(draft, edge, other, reach)))
  );
}

/** The pairs of triangles that touch, up to `most`. One skin is searched for them only round the triangles in `suspects`. */
export function touchingPairs(draft: Draft, reach: number, most: number, suspects: number[] = []): Pair[] {
  const pairs: Pair[] = [];
  if (draft.skins.count === 1 && suspects.length === 0) return pairs;
  const { triangles } = draft;
  const groupOf = draft.skins.skinOf.slice();
  const points = new Set(suspects.flatMap((t) => triangles.cornersOf(t)));
  if (points.size > 0)
    triangles.corners.forEach((point, corner) => points.has(point) && (groupOf[triangleOf(corner)] = NONE));
  new BoxTree(draft.points, draft.triangles.corners, 3, reach).somePair(
    (s, t) => touch(draft, s, t, reach) && pairs.push([s, t]) === most,
    groupOf,
  );
  return pairs;
}

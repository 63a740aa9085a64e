/** Repairs that leave the shape as it is. */
import { NONE } from '../planar/linked-triangles.js';
import { boxAround, BoxTree } from './box-tree.js';
import type { Draft } from './draft.js';
import { type Edge, triangleOf } from './edges.js';
import { grouped } from './groups.js';
import { edgesOf, Mark, type Triangle } from './triangles.js';
import { cross, dominantAxis, dot, minus, norm, normalOf, roundingAt, turnAbout, unit } from './vectors.js';

/** Maps each point to the first that has its coordinates. The draft has no negative zeros, so bits can be hashed. */
export function weldPoints(draft: Draft): Int32Array {
  const { points, pointCount } = draft;
  const words = new Int32Array(points.buffer);
  const mask = 2 ** Math.ceil(Math.log2(2 * pointCount + 1)) - 1;
  const table = new Int32Array(mask + 1).fill(NONE);
  const welded = new Int32Array(pointCount);
  const areEqual = (a: number, b: number): boolean =>
    points[3 * a] === points[3 * b] &&
    points[3 * a + 1] === points[3 * b + 1] &&
    points[3 * a + 2] === points[3 * b + 2];
  let repeats = 0;
  for (let point = 0; point < pointCount; point++) {
    let hash = 0;
    for (let i = 6 * point; i < 6 * point + 6; i++) {
      hash = Math.imul(hash ^ words[i] ^ (words[i] >>> 16), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & mask;
    while (table[slot] !== NONE && !areEqual(table[slot], point)) slot = (slot + 1) & mask;
    if (table[slot] === NONE) table[slot] = point;
    else repeats++;
    welded[point] = table[slot];
  }
  draft.note('Welded', repeats, 'repeated point');
  return welded;
}

/** Drops the triangles that have no area at all, and returns their number. */
export function dropCollapsed(draft: Draft): number {
  const { triangles, normals } = draft;
  const collapsed = triangles.where(
    (t) => normals[3 * t] === 0 && normals[3 * t + 1] === 0 && normals[3 * t + 2] === 0,
  );
  draft.triangles = triangles.without(collapsed);
  return collapsed.length;
}

/** Whether the point lies strictly between the ends of the edge, and on it but for rounding. */
export function liesOnEdge(draft: Draft, point: number, [from, to]: Edge, reach = 0): boolean {
  const [a, b, p] = [draft.at(from), draft.at(to), draft.at(point)];
  const along = minus(b, a);
  if (dot(minus(p, a), along) <= 0 || dot(minus(p, b), along) >= 0) return false;
  return norm(cross(minus(p, a), along)) <= (reach + roundingAt(a) + roundingAt(b)) * norm(along);
}

function liesInTriangle(draft: Draft, point: number, triangle: Triangle): boolean {
  const { corners } = triangle;
  const normal = unit(normalOf(draft.points, ...corners));
  const axis = dominantAxis(normal);
  const height = Math.abs(dot(minus(draft.at(point), draft.at(corners[0])), normal));
  return (
    height <= corners.reduce((sum, corner) => sum + roundingAt(draft.at(corner)), 0) &&
    corners.every((a, i) => turnAbout(draft.points, axis, a, corners[(i + 1) % 3], point) * normal[axis] > 0)
  );
}

/** Cuts a triangle at those of the points that lie on its edges, and at the free ones that lie inside. */
function cutTriangle(draft: Draft, whole: Triangle, points: number[], free: Set<number>): Triangle[] {
  let pieces = [whole];
  for (const point of points) {
    pieces = pieces.flatMap((piece) => {
      const { corners } = piece;
      if (corners.includes(point)) return piece;
      const others = edgesOf(corners).filter((edge) => !liesOnEdge(draft, point, edge));
      if (others.length < 2) return piece;
      if (others.length === 3 && !(free.has(point) && liesInTriangle(draft, point, piece))) return piece;
      return others.map((edge): Triangle => ({ ...piece, corners: [...edge, point] }));
    });
  }
  return pieces;
}

export function cutSegment(draft: Draft, segment: Edge, points: number[]): Edge[] {
  const distance = (point: number): number => norm(minus(draft.at(point), draft.at(segment[0])));
  const stops = points.toSorted((a, b) => distance(a) - distance(b));
  return [segment[0], ...stops].map((point, i) => [point, stops[i] ?? segment[1]]);
}

/** Makes a point that lies on another facet's edge a vertex of that facet, and likewise a free point on a facet. */
export function mendJunctions(draft: Draft): void {
  const { edges, triangles } = draft;
  const rim = edges.unshared.flatMap((face) => edges.ends(face));
  if (rim.length === 0 && draft.freePoints.length === 0) return;

  const free = new Set(draft.freePoints);
  // Among polygons, a wall or a segment may end along edges that are closed without it.
  const hasWalls = draft.segments.length > 0 || (rim.length > 0 && draft.geometry.facets?.length);
  const candidates = [...new Set([...(hasWalls ? edges.corners : rim), ...free])];
  const tree = new BoxTree(draft.points, candidates, 1);
  const pointsNear = (ends: number[]): number[] => {
    const places = ends.map((point) => draft.at(point));
    const near: number[] = [];
    tree.search(boxAround(places, 3 * Math.max(...places.map(roundingAt))), (item) => {
      if (!ends.includes(candidates[item])) near.push(candidates[item]);
    });
    return near;
  };

  const suspects = new Set<number>();
  if (hasWalls) for (let t = 0; t < triangles.count; t++) suspects.add(t);
  for (const point of hasWalls ? [] : candidates) {
    const at = draft.at(point);
    draft.tree.search(boxAround([at], 3 * roundingAt(at)), (t) => suspects.add(t));
  }
  const cut = new Map<number, Triangle[]>();
  for (const t of suspects) {
    const pieces = cutTriangle(draft, triangles.get(t), pointsNear(triangles.cornersOf(t)), free);
    if (pieces.length > 1) cut.set(t, pieces);
  }
  draft.triangles = triangles.replace(cut);
  draft.segments = draft.segments.flatMap((segment) =>
    cutSegment(
      draft,
      segment,
      pointsNear(segment).filter((point) => liesOnEdge(draft, point, segment)),
    ),
  );
  draft.note('Split', cut.size, 'triangle', 'at points that lie on the surface');
}

/** Keeps one of each set of equal triangles. Two bodies that each bring a common wall then share an interface. */
export function dropRepeatedTriangles(draft: Draft): void {
  const { triangles, edges } = draft;
  const { corners, twins } = edges;
  const lonePairs = triangles
    .where((t) => twins[3 * t] > 3 * t && corners[twins[3 * t]] === corners[3 * t])
    .map((t) => [3 * t, twins[3 * t]]);
  const changes = new Map<number, Triangle[]>();
  let repeats = 0;
  for (const faces of [...lonePairs, ...edges.crowded]) {
    for (const [first, ...others] of grouped(faces, (face) => corners[face])) {
      if (others.length === 0 || changes.has(triangleOf(first))) continue;
      const kept = triangles.get(triangleOf(first));
      kept.marks |= Mark.Doubled;
      changes.set(triangleOf(first), [kept]);
      for (const face of others) {
        const repeat = triangles.get(triangleOf(face));
        const [front, back] = edges.areParallel(first, face)
          ? [repeat.front, repeat.back]
          : [repeat.back, repeat.front];
        kept.front ||= front;
        kept.back ||= back;
        kept.tag ||= repeat.tag;
        if ((front && front !== kept.front) || (back && back !== kept.back)) {
          const names = `${draft.nameOrigin(kept.origin)} and ${draft.nameOrigin(repeat.origin)}`;
          draft.refuse(`${names} overlap, and name different regions on the same side`, [triangleOf(first)]);
        }
        changes.set(triangleOf(face), []);
        repeats++;
      }
    }
  }
  draft.triangles = triangles.replace(changes);
  draft.note('Dropped', repeats, 'repeated triangle');
}

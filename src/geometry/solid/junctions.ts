/** Cuts triangles and segments at the points that lie on them. No point moves. */
import { boxAround, BoxTree } from './box-tree.js';
import type { Draft } from './draft.js';
import type { Edge } from './edges.js';
import { edgesOf, type Triangle } from './triangles.js';
import { cross, dominantAxis, dot, minus, norm, normalOf, roundingAt, turnAbout, unit } from './vectors.js';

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
  const stopsOn = (segment: Edge): number[] => pointsNear(segment).filter((point) => liesOnEdge(draft, point, segment));
  draft.segments = draft.segments.flatMap((segment) => cutSegment(draft, segment, stopsOn(segment)));
  draft.note('Split', cut.size, 'triangle', 'at points that lie on the surface');
}

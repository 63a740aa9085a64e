/** Repairs that leave the shape as it is. */
import { boxAround, BoxTree } from './box-tree.js';
import type { Draft, Edge, Triangle } from './draft.js';
import { triangleOf } from './edges.js';
import { cross, dominantAxis, dot, minus, norm, roundingAt, turnAbout, unit } from './vectors.js';

/** Maps each point to the first that has its coordinates. */
export function weldPoints(draft: Draft): Int32Array {
  const { points } = draft;
  const compare = (a: number, b: number): number =>
    points[3 * a] - points[3 * b] || points[3 * a + 1] - points[3 * b + 1] || points[3 * a + 2] - points[3 * b + 2];
  const welded = new Int32Array(draft.pointCount).map((_, point) => point);
  const order = welded.slice().sort((a, b) => compare(a, b) || a - b);
  let repeats = 0;
  for (let i = 1; i < order.length; i++) {
    if (compare(order[i - 1], order[i]) !== 0) continue;
    welded[order[i]] = welded[order[i - 1]];
    repeats++;
  }
  draft.note('Welded', repeats, 'repeated point');
  return welded;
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
  const normal = unit(draft.normal(triangle));
  const axis = dominantAxis(normal);
  const height = Math.abs(dot(minus(draft.at(point), draft.at(corners[0])), normal));
  return (
    height <= corners.reduce((sum, corner) => sum + roundingAt(draft.at(corner)), 0) &&
    corners.every((a, i) => turnAbout(draft.points, axis, a, corners[(i + 1) % 3], point) * normal[axis] > 0)
  );
}

/** Cuts a triangle at those of the points that lie on its edges, and at the free ones that lie inside. */
export function cutTriangle(draft: Draft, whole: Triangle, points: number[], free?: Set<number>): Triangle[] {
  let pieces = [whole];
  for (const point of points) {
    pieces = pieces.flatMap((piece) => {
      const { corners } = piece;
      if (corners.includes(point)) return piece;
      const edges = corners.map((a, i): Edge => [a, corners[(i + 1) % 3]]);
      const others = edges.filter((edge) => !liesOnEdge(draft, point, edge));
      if (others.length < 2) return piece;
      if (others.length === 3 && !(free?.has(point) && liesInTriangle(draft, point, piece))) return piece;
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
  const edges = draft.edges();
  const rim = edges.unshared().flatMap((face) => edges.ends(face));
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

  let cut = 0;
  draft.triangles = draft.triangles.flatMap((triangle) => {
    const pieces = cutTriangle(draft, triangle, pointsNear(triangle.corners), free);
    if (pieces.length > 1) cut++;
    return pieces;
  });
  draft.segments = draft.segments.flatMap((segment) =>
    cutSegment(
      draft,
      segment,
      pointsNear(segment).filter((point) => liesOnEdge(draft, point, segment)),
    ),
  );
  draft.note('Split', cut, 'triangle', 'at points that lie on the surface');
}

/** Keeps one of each set of equal triangles. Two bodies that each bring a common wall then share an interface. */
export function dropRepeatedTriangles(draft: Draft): void {
  const { triangles } = draft;
  const edges = draft.edges();
  const repeats = new Set<Triangle>();
  edges.forEach((faces) => {
    for (const face of faces) {
      const first = faces.find((other) => edges.corners[other] === edges.corners[face])!;
      if (first === face) continue;
      const [kept, repeat] = [triangles[triangleOf(first)], triangles[triangleOf(face)]];
      const [front, back] = edges.areParallel(first, face) ? [repeat.front, repeat.back] : [repeat.back, repeat.front];
      kept.front ||= front;
      kept.back ||= back;
      kept.tag ||= repeat.tag;
      if ((front && front !== kept.front) || (back && back !== kept.back)) {
        const names = `${draft.nameOrigin(kept.origin)} and ${draft.nameOrigin(repeat.origin)}`;
        draft.refuse(`${names} overlap, and name different regions on the same side`, [kept]);
      }
      repeats.add(repeat);
    }
  });
  if (repeats.size > 0) draft.triangles = triangles.filter((triangle) => !repeats.has(triangle));
  draft.note('Dropped', repeats.size, 'repeated triangle');
}

/** Closes cracks of rounding size. Only the rims of openings are touched, so a closed surface keeps its finest detail. */
import { boxAround, BoxTree } from './box-tree.js';
import type { Draft } from './draft.js';
import { type Edge, facesOf, triangleOf } from './edges.js';
import { cutSegment, liesOnEdge } from './junctions.js';
import { dropCollapsed } from './mend.js';
import type { Triangle } from './triangles.js';
import { distanceBetween } from './vectors.js';

const endsOf = ({ edges }: Draft, faces: number[]): number[] =>
  [...new Set(faces.flatMap((face) => edges.ends(face)))].sort((a, b) => a - b);

/** Each of the sorted points goes to the first one within reach that has itself stayed, so that welds cannot chain. */
export function closePoints(draft: Draft, points: number[], reach: number): Map<number, number> {
  const tree = new BoxTree(draft.points, points, 1);
  const moved = new Map<number, number>();
  for (const point of points) {
    if (moved.has(point)) continue;
    tree.search(boxAround([draft.at(point)], reach), (item) => {
      const other = points[item];
      if (other > point && !moved.has(other) && distanceBetween(draft.points, other, point) <= reach) {
        moved.set(other, point);
      }
    });
  }
  return moved;
}

/** Puts the point that it has moved to in the place of each key. */
export function replacePoints(draft: Draft, moved: Map<number, number>): void {
  if (moved.size === 0) return;
  const weld = (point: number): number => moved.get(point) ?? point;
  draft.triangles = draft.triangles.copy(draft.triangles.corners.map(weld));
  dropCollapsed(draft);
  draft.segments = draft.segments.map((segment) => segment.map(weld) as Edge).filter(([a, b]) => a !== b);
  draft.freePoints = draft.freePoints.map(weld);
}

export function weldRims(draft: Draft, open: number[], reach: number): void {
  const moved = closePoints(draft, endsOf(draft, open), reach);
  replacePoints(draft, moved);
  draft.note('Welded', moved.size, 'point', 'across cracks of rounding size');
}

/** Returns a search for those of the points that are within reach of the inside of an edge. */
export function stopFinder(draft: Draft, points: number[], reach: number): (edge: Edge) => number[] {
  const tree = new BoxTree(draft.points, points, 1);
  return (edge) => {
    const stops: number[] = [];
    const ends = edge.map((end) => draft.at(end));
    tree.search(boxAround(ends, reach), (item) => {
      if (liesOnEdge(draft, points[item], edge, reach)) stops.push(points[item]);
    });
    return stops;
  };
}

/** The pieces of the triangles whose given faces have stops on them. */
export function splitFaces(draft: Draft, faces: number[], stopsOn: (edge: Edge) => number[]): Map<number, Triangle[]> {
  const piecesOf = new Map<number, Triangle[]>();
  for (const face of faces) {
    const t = triangleOf(face);
    const edge = draft.edges.ends(face);
    const pieces = piecesOf.get(t) ?? [draft.triangles.get(t)];
    const stops = stopsOn(edge).filter((point) => !pieces.some(({ corners }) => corners.includes(point)));
    if (stops.length === 0) continue;
    const holder = pieces.find(({ corners }) => edge.every((end) => corners.includes(end)))!;
    const apex = holder.corners.find((point) => !edge.includes(point))!;
    const fan = cutSegment(draft, edge, stops).map((part): Triangle => ({ ...holder, corners: [...part, apex] }));
    if (fan.every(({ corners }) => draft.hasArea(corners)))
      piecesOf.set(t, [...pieces.filter((p) => p !== holder), ...fan]);
  }
  return piecesOf;
}

/** Splits each open edge at the rim points within reach of it: T-junctions whose points were rounded. */
export function stitchRims(draft: Draft, open: number[], reach: number): void {
  const pieces = splitFaces(draft, open, stopFinder(draft, endsOf(draft, open), reach));
  draft.triangles = draft.triangles.replace(pieces);
  draft.note('Split', pieces.size, 'triangle', 'to close cracks of rounding size');
}

/**
 * Where bodies share an edge, a crack leaves no edge open and a sliver cannot be flipped. This drops all slivers and
 * treats every edge that has not just two faces as a rim. Returns whether it changed anything.
 */
export function snapSeams(draft: Draft, reach: number): boolean {
  const given = draft.triangles;
  const slivers = (): number[] => draft.triangles.where((t) => draft.isSliver(t, reach) && draft.isTessellated(t));
  const seams = (): number[] => [...draft.edges.unshared, ...draft.edges.crowded.flat()];
  weldRims(draft, [...seams(), ...slivers().flatMap(facesOf)], reach);
  const dropped = slivers();
  draft.triangles = draft.triangles.without(dropped);
  draft.note('Dropped', dropped.length, 'sliver triangle');
  stitchRims(draft, seams(), reach);
  return draft.triangles !== given;
}

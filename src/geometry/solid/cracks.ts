/** Closes cracks of rounding size. Only the rims of openings are touched, so a closed surface keeps its finest detail. */
import { boxAround, BoxTree } from './box-tree.js';
import type { Draft, Edge, Triangle } from './draft.js';
import { type Edges, triangleOf } from './edges.js';
import { cutSegment, liesOnEdge } from './mend.js';
import { minus, norm } from './vectors.js';

/** In reaches. A triangle with a shorter side is a needle: the wall of a thin plate, say. */
const CAP_SIDE = 8;

const rimPoints = (edges: Edges, open: number[]): number[] =>
  [...new Set(open.flatMap((face) => edges.ends(face)))].sort((a, b) => a - b);

/** Each rim point goes to the first one within reach that has itself stayed, so that welds cannot chain. */
export function weldRims(draft: Draft, edges: Edges, open: number[], reach: number): void {
  const rim = rimPoints(edges, open);
  const tree = new BoxTree(draft.points, rim, 1);
  const moved = new Map<number, number>();
  for (const point of rim) {
    if (moved.has(point)) continue;
    tree.search(boxAround([draft.at(point)], reach), (item) => {
      const other = rim[item];
      if (other <= point || moved.has(other)) return;
      if (norm(minus(draft.at(other), draft.at(point))) <= reach) moved.set(other, point);
    });
  }
  if (moved.size === 0) return;
  const weld = (point: number): number => moved.get(point) ?? point;
  draft.triangles = draft.triangles
    .map((triangle) => ({ ...triangle, corners: triangle.corners.map(weld) as Triangle['corners'] }))
    .filter((triangle) => draft.hasArea(triangle));
  draft.segments = draft.segments.map((segment) => segment.map(weld) as Edge).filter(([a, b]) => a !== b);
  draft.freePoints = draft.freePoints.map(weld);
  draft.note('Welded', moved.size, 'point', 'across cracks of rounding size');
}

/** Splits each open edge at the rim points within reach of it: T-junctions whose points were rounded. */
export function stitchRims(draft: Draft, edges: Edges, open: number[], reach: number): void {
  const rim = rimPoints(edges, open);
  const tree = new BoxTree(draft.points, rim, 1);
  const piecesOf = new Map<number, Triangle[]>();
  for (const face of open) {
    const t = triangleOf(face);
    const edge = edges.ends(face);
    const pieces = piecesOf.get(t) ?? [draft.triangles[t]];
    const stops: number[] = [];
    const ends = edge.map((end) => draft.at(end));
    tree.search(boxAround(ends, reach), (item) => {
      const point = rim[item];
      if (liesOnEdge(draft, point, edge, reach) && !pieces.some(({ corners }) => corners.includes(point))) {
        stops.push(point);
      }
    });
    if (stops.length === 0) continue;
    const holder = pieces.find(({ corners }) => edge.every((end) => corners.includes(end)))!;
    const apex = holder.corners.find((point) => !edge.includes(point))!;
    const fan = cutSegment(draft, edge, stops).map((part): Triangle => ({ ...holder, corners: [...part, apex] }));
    if (fan.every((piece) => draft.hasArea(piece))) piecesOf.set(t, [...pieces.filter((p) => p !== holder), ...fan]);
  }
  draft.triangles = draft.triangles.flatMap((triangle, t) => piecesOf.get(t) ?? triangle);
  draft.note('Split', piecesOf.size, 'triangle', 'to close cracks of rounding size');
}

/** Whether a triangle is a line but for rounding, with a corner well between the other two. Its normal is noise. */
export function isCap(draft: Draft, triangle: Triangle, reach: number): boolean {
  const [a, b, c] = triangle.corners.map((point) => draft.at(point));
  const sides = [norm(minus(b, a)), norm(minus(c, b)), norm(minus(a, c))];
  return norm(draft.normal(triangle)) <= reach * Math.max(...sides) && Math.min(...sides) > CAP_SIDE * reach;
}

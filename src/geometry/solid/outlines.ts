import { nextFace, NONE, previousFace } from '../planar/linked-triangles.js';
import { constrainedTriangulation } from '../planar/triangulation.js';
import { type Edge, triangleOf } from './edges.js';
import type { Corners } from './triangles.js';
import { dotStep } from './vectors.js';

/**
 * Triangulates points and edges that lie nearly in one plane, as seen in `frame`: two axes, six numbers. Returns the
 * counter-clockwise triangles on the left of each outline, or nothing if edges cross or an outline does not close.
 */
export function fillOutlines(
  points: Float64Array,
  frame: Float64Array,
  vertices: number[],
  edges: Edge[],
  outlines: Edge[][],
): Corners[][] | undefined {
  const local = new Map<number, number>();
  const xy = new Float64Array(2 * vertices.length);
  vertices.forEach((point, i) => {
    local.set(point, i);
    xy[2 * i] = dotStep(frame, 0, points, vertices[0], point);
    xy[2 * i + 1] = dotStep(frame, 3, points, vertices[0], point);
  });
  if (!edges.every(([a, b]) => a !== b && local.has(a) && local.has(b))) return;
  const ends: number[] = [];
  for (const [a, b] of edges) ends.push(local.get(a)!, local.get(b)!);
  const hull = constrainedTriangulation(xy, ends);
  if ('conflict' in hull) return;

  const { triangles, neighbours, segmentOf } = hull;
  const faceAlong = new Map<number, number>();
  segmentOf.forEach((segment, face) => {
    if (segment !== NONE)
      faceAlong.set(triangles[nextFace(face)] * vertices.length + triangles[previousFace(face)], face);
  });
  const fillings: Corners[][] = [];
  for (const outline of outlines) {
    const rim = new Set(
      outline.map(([a, b]) => faceAlong.get(local.get(a)! * vertices.length + local.get(b)!) ?? NONE),
    );
    if (rim.has(NONE) || rim.size < outline.length) return;
    const inside = new Set([...rim].map(triangleOf));
    const filling: Corners[] = [];
    for (const t of inside) {
      filling.push([vertices[triangles[3 * t]], vertices[triangles[3 * t + 1]], vertices[triangles[3 * t + 2]]]);
      for (let face = 3 * t; face < 3 * t + 3; face++) {
        if (rim.has(face)) continue;
        if (neighbours[face] === NONE || rim.has(neighbours[face])) return;
        inside.add(triangleOf(neighbours[face]));
      }
    }
    fillings.push(filling);
  }
  return fillings;
}

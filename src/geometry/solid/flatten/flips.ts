/** Makes each facet Delaunay in its plane. */
import { LinkedTriangles } from '../../planar/linked-triangles.js';
import { inCircleAt, orient2dAt } from '../../predicates.js';
import type { Draft } from '../draft.js';
import { triangleOf } from '../edges.js';
import { type Facets, frameOf } from '../facets.js';
import { clashingTriangles } from '../intersections.js';
import { dotStep, side } from '../vectors.js';

/** In radians. The diagonals of a rounded rectangle are equally good, and a flip that moves the surface costs a test. */
const LEAST_GAIN = 1e-2;

/** The angle at one offset of `xy` from the direction of a second to that of a third. */
function angleAt(xy: Float64Array, at: number, from: number, to: number): number {
  const cosine = (xy[from] - xy[at]) * (xy[to] - xy[at]) + (xy[from + 1] - xy[at + 1]) * (xy[to + 1] - xy[at + 1]);
  return Math.atan2(orient2dAt(xy, at, from, to), cosine);
}

/** Returns the new corners, and 1 for each triangle that a flip has moved out of its old plane. */
function flipAll(draft: Draft, facets: Facets): { corners: Int32Array; isMoved: Uint8Array } {
  const { points, triangles } = draft;
  const { facetOf, neighbours } = facets;
  const mesh = new LinkedTriangles(triangles.corners.slice(), neighbours.slice(), draft.pointCount);
  const { corners } = mesh;
  const isMoved = new Uint8Array(triangles.count);
  const bases = new Int32Array(facets.count);
  for (let t = 0; t < triangles.count; t++) bases[facetOf[t]] = corners[3 * t];
  const frame = new Float64Array(6);
  const xy = new Float64Array(8);
  const [P, A, Q, B] = [0, 2, 4, 6];
  // A point always lands on the same spot of its facet's plane, so exact tests there cannot flip in circles.
  const project = (slot: number, base: number, point: number): void => {
    xy[slot] = dotStep(frame, 0, points, base, point);
    xy[slot + 1] = dotStep(frame, 3, points, base, point);
  };
  const isImprovable = (face: number): boolean => {
    const twin = mesh.neighbours[face];
    const facet = facetOf[triangleOf(face)];
    frameOf(facets, facet, frame);
    project(P, bases[facet], corners[face]);
    project(A, bases[facet], mesh.origin(face));
    project(B, bases[facet], mesh.destination(face));
    project(Q, bases[facet], corners[twin]);
    if (!(inCircleAt(xy, P, A, B, Q) > 0 && orient2dAt(xy, P, A, Q) > 0 && orient2dAt(xy, Q, B, P) > 0)) return false;
    const s = triangleOf(face);
    const t = triangleOf(twin);
    const moves = side(points, corners[face], mesh.origin(face), mesh.destination(face), corners[twin]) !== 0;
    if (moves && angleAt(xy, P, A, B) + angleAt(xy, Q, B, A) < Math.PI + LEAST_GAIN) return false;
    if (moves || isMoved[s] || isMoved[t]) isMoved[s] = isMoved[t] = 1;
    return true;
  };
  const suspects: number[] = [];
  for (let face = 0; face < neighbours.length; face++) if (neighbours[face] > face) suspects.push(face);
  mesh.flipWhile(suspects, isImprovable);
  return { corners, isMoved };
}

/**
 * A flip moves a nearly flat facet a little. One that would then touch another keeps the triangles that it had. The
 * links of `facets` no longer hold afterwards.
 */
export function flipToDelaunay(draft: Draft, facets: Facets): void {
  const { facetOf } = facets;
  const before = draft.triangles;
  const { corners, isMoved } = flipAll(draft, facets);
  const isRestored = new Uint8Array(facets.count);
  for (;;) {
    draft.triangles = before.copy(corners);
    const clashes = clashingTriangles(draft, facetOf, isMoved);
    if (clashes.length === 0) return;
    for (const t of clashes) isRestored[facetOf[t]] = 1;
    for (const t of before.where((t) => isRestored[facetOf[t]])) {
      corners.set(before.cornersOf(t), 3 * t);
      isMoved[t] = 0;
    }
  }
}

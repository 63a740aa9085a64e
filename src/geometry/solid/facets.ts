/** Groups triangles into the flat facets that meshing may retriangulate, and finds the segments between them. */
import { LinkedTriangles, NONE } from '../planar/linked-triangles.js';
import { inCircleAt, orient2dAt } from '../predicates.js';
import { BoxTree } from './box-tree.js';
import type { Draft, Edge, Triangle } from './draft.js';
import { triangleOf } from './edges.js';
import { intersectingPairs } from './intersections.js';
import { cross, dot, minus, norm, roundingAt, unit, type Vector } from './vectors.js';

/** In degrees. A tessellation's points have been rounded, often to single precision. */
const TESSELLATION_ANGLE = 0.1;
/** In degrees. A facet must stay a gentle graph over its plane. */
const STEEPEST_ANGLE = 30;
/** In radians: how far the rounding of its corners may have tilted a seed. */
const SEED_TILT = 1e-12;

const sineOf = (degrees: number): number => Math.sin((degrees * Math.PI) / 180);

export interface Facets {
  facetOf: Int32Array;
  /** The largest triangle of each facet, which gives it its plane and its labels. */
  seeds: Triangle[];
  /** For each face, the same edge in the next triangle of the facet, or `NONE` on a segment. */
  neighbours: Int32Array;
  segments: Edge[];
}

/** Links the triangles that have an edge to themselves, are wound and labelled alike, and have no segment between. */
function linkAlike(draft: Draft): Int32Array {
  const edges = draft.edges();
  const drawn = new Set(draft.segments.map((segment) => draft.edgeKey(...segment)));
  const neighbours = new Int32Array(edges.corners.length).fill(NONE);
  edges.forEach((faces) => {
    const [face, twin] = faces;
    if (faces.length !== 2 || edges.areParallel(face, twin) || drawn.has(draft.edgeKey(...edges.ends(face)))) return;
    const [s, t] = [draft.triangles[triangleOf(face)], draft.triangles[triangleOf(twin)]];
    if (s.tag !== t.tag || s.front !== t.front || s.back !== t.back) return;
    neighbours[face] = twin;
    neighbours[twin] = face;
  });
  return neighbours;
}

/** Each triangle is compared with the seed and not with its neighbour, so a facet cannot creep round a gentle curve. */
export function growFacets(draft: Draft, merge: boolean, surfaceAngle: number | undefined, rounding: number): Facets {
  const { triangles } = draft;
  const neighbours = linkAlike(draft);
  const normals = triangles.map((triangle) => draft.normal(triangle));
  const areas = Float64Array.from(normals, norm);
  if (merge && (surfaceAngle ?? 0) > STEEPEST_ANGLE) {
    draft.notes.push(`Facets are merged up to ${STEEPEST_ANGLE} degrees, the most that keeps them nearly flat.`);
  }

  const isCoplanar = (seed: number, face: number): boolean => {
    const t = triangleOf(face);
    const normal = unit(normals[seed]);
    if (dot(normal, normals[t]) <= 0) return false;
    const isTessellated = draft.isTessellated(triangles[t]) && draft.isTessellated(triangles[seed]);
    const degrees = Math.min(surfaceAngle ?? (isTessellated ? TESSELLATION_ANGLE : 0), STEEPEST_ANGLE);
    const sine = norm(cross(normal, normals[t])) / areas[t];
    if (sine <= sineOf(degrees)) return true;
    // Rounding tilts a needle far more than it lifts its corners.
    const lift = isTessellated && sine <= sineOf(STEEPEST_ANGLE) ? rounding : 0;
    const base = draft.at(triangles[seed].corners[0]);
    return triangles[t].corners.every((point) => {
      const offset = minus(draft.at(point), base);
      return Math.abs(dot(offset, normal)) <= lift + roundingAt(base) + SEED_TILT * norm(offset);
    });
  };

  const facetOf = new Int32Array(triangles.length).fill(NONE);
  const seeds: Triangle[] = [];
  for (const seed of facetOf.map((_, t) => t).sort((s, t) => areas[t] - areas[s] || s - t)) {
    if (facetOf[seed] !== NONE) continue;
    facetOf[seed] = seeds.length;
    const members = [seed];
    for (const t of members) {
      for (let face = 3 * t; face < 3 * t + 3; face++) {
        const twin = neighbours[face];
        const next = triangleOf(twin);
        if (twin === NONE || facetOf[next] !== NONE) continue;
        const isSameOrigin = triangles[next].origin === triangles[t].origin;
        if (!(isSameOrigin && triangles[t].flatOrigin) && !((merge || isSameOrigin) && isCoplanar(seed, twin)))
          continue;
        facetOf[next] = seeds.length;
        members.push(next);
      }
    }
    seeds.push(triangles[seed]);
  }
  return linkFacets(draft, facetOf, seeds, neighbours);
}

/** Cuts the links between triangles of different facets, and lists the segments that this leaves. */
export function linkFacets(
  draft: Draft,
  facetOf: Int32Array,
  seeds: Triangle[],
  neighbours = linkAlike(draft),
): Facets {
  const edges = draft.edges();
  const drawn = new Map(draft.segments.map((segment) => [draft.edgeKey(...segment), segment]));
  const segments = [...drawn.values()];
  edges.forEach((faces) => {
    const [face, twin] = faces;
    if (neighbours[face] !== NONE && facetOf[triangleOf(face)] === facetOf[triangleOf(twin)]) return;
    for (const cut of faces) neighbours[cut] = NONE;
    const ends = edges.ends(face);
    if (!drawn.has(draft.edgeKey(...ends))) segments.push(ends);
  });
  return { facetOf, seeds, neighbours, segments };
}

/** An origin and two axes in the seed's plane, about which it turns counter-clockwise. */
export function frameOf(draft: Draft, seed: Triangle): Vector[] {
  const base = draft.at(seed.corners[0]);
  const along = unit(minus(draft.at(seed.corners[1]), base));
  return [base, along, cross(unit(draft.normal(seed)), along)];
}

/** The corners of all triangles after flipping each facet to Delaunay in its seed's plane. */
function delaunayCorners(draft: Draft, { facetOf, seeds, neighbours }: Facets): Int32Array {
  const frames = new Array<Vector[]>(seeds.length);
  const mesh = new LinkedTriangles(draft.corners(), neighbours.slice(), draft.pointCount);
  const xy = new Float64Array(8);
  const [P, A, Q, B] = [0, 2, 4, 6];
  // A point always lands on the same spot of its facet's plane, so exact tests there cannot flip in circles.
  const project = (slot: number, point: number, [base, along, across]: Vector[]): void => {
    const offset = minus(draft.at(point), base);
    xy[slot] = dot(offset, along);
    xy[slot + 1] = dot(offset, across);
  };
  const innerFaces = [...neighbours.keys()].filter((face) => neighbours[face] > face);
  mesh.flipWhile(innerFaces, (face) => {
    const facet = facetOf[triangleOf(face)];
    const frame = (frames[facet] ??= frameOf(draft, seeds[facet]));
    project(P, mesh.corners[face], frame);
    project(A, mesh.origin(face), frame);
    project(B, mesh.destination(face), frame);
    project(Q, mesh.corners[mesh.neighbours[face]], frame);
    return inCircleAt(xy, P, A, B, Q) > 0 && orient2dAt(xy, P, A, Q) > 0 && orient2dAt(xy, Q, B, P) > 0;
  });
  return mesh.corners;
}

/** A flip moves a nearly flat facet a little. One that would then touch another keeps the triangles that it had. */
export function flipToDelaunay(draft: Draft, facets: Facets): void {
  const { facetOf } = facets;
  const before = draft.triangles;
  const corners = delaunayCorners(draft, facets);
  const after = before.map((triangle, t): Triangle => {
    if (triangle.corners.every((point, i) => point === corners[3 * t + i])) return triangle;
    return { ...triangle, corners: [corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]] };
  });
  const restored = new Set<number>();
  const isFlipped = (t: number): boolean => draft.triangles[t] !== before[t];
  for (;;) {
    draft.triangles = after.map((triangle, t) => (restored.has(facetOf[t]) ? before[t] : triangle));
    if (!before.some((_, t) => isFlipped(t))) return;
    const tree = new BoxTree(draft.points, draft.corners(), 3);
    const clashes = intersectingPairs(
      draft,
      tree,
      (s, t) => facetOf[s] !== facetOf[t] && (isFlipped(s) || isFlipped(t)),
    );
    if (clashes.length === 0) return;
    for (const t of clashes.flat()) restored.add(facetOf[t]);
  }
}

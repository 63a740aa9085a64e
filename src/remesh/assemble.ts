/** Makes the surface of a solid from new triangles that do not cross, and checks what else could have gone wrong. */
import { MeshloomError } from '../errors.js';
import { NONE } from '../geometry/planar/linked-triangles.js';
import type { Draft } from '../geometry/solid/draft.js';
import type { Edge } from '../geometry/solid/edges.js';
import { growFacets, segmentsOf } from '../geometry/solid/facets.js';
import { refuseCrossingSegments } from '../geometry/solid/intersections.js';
import { type Chamber, regionVolumes, Shells } from '../geometry/solid/shells.js';
import { pointAt } from '../geometry/solid/vectors.js';
import type { Surface } from '../geometry/surface.js';
import { draftOf } from './crossings.js';
import type { Drawn } from './drawn.js';
import type { Remeshed } from './remesh.js';

/** In degrees. New triangles this near to one plane are one facet, in which their vertices may slide. */
const COPLANAR = 0.01;

export interface Assembled {
  surface: Surface;
  /** The points that must stay although no segment holds them. */
  pinned: number[];
}

/**
 * @returns The surface. Or the bodies that a wall has passed over, each as some of the given triangles. Or nothing, if
 * a region is inside out, or has lost a segment or a point.
 */
export function assemble(
  solid: Surface,
  drawn: Drawn,
  result: Remeshed,
): Assembled | { misplaced: number[][] } | undefined {
  const { triangles, origins, creases, numbers } = result;
  const points = new Float64Array(result.points.length + 3 * drawn.loosePoints.length);
  points.set(result.points);
  drawn.loosePoints.forEach((point, i) => {
    numbers[point] = result.points.length / 3 + i;
    points.set(pointAt(solid.points, point), 3 * numbers[point]);
  });
  const draft = draftOf(points, triangles);
  const { origin, tag, front, back } = draft.triangles;
  origins.forEach((given, t) => {
    const facet = solid.facetOf[given];
    [origin[t], tag[t], front[t], back[t]] = [t, solid.tags[facet], solid.front[facet], solid.back[facet]];
  });
  draft.segments = drawn.looseSegments.map(([a, b]): Edge => [numbers[a], numbers[b]]);
  const volumes = regionVolumes(draft);
  if ([...volumes.values()].some((volume) => !(volume > 0)) || hasCrossingSegments(draft)) return;

  const shells = new Shells(draft);
  const regionAt = (side: number): number => (side & 1 ? back : front)[side >> 1];
  const regionOf = ({ sides }: Chamber): number => (sides.length > 0 ? regionAt(sides[0]) : 0);
  if (drawn.loosePoints.some((point) => regionOf(shells.chamberAt(pointAt(solid.points, point))) === 0)) return;
  const misplaced = shells.bodies
    .filter(({ outerSides, surroundings }) => regionAt(outerSides[0]) !== regionOf(surroundings))
    .map(({ outerSides }) => Array.from(outerSides, (side) => origins[side >> 1]));
  if (misplaced.length > 0) return { misplaced };

  creases.forEach((crease, face) => crease !== NONE && draft.segments.push(draft.edges.ends(face)));
  const facets = growFacets(draft, { tessellationAngle: COPLANAR, rounding: 0 });
  const byFacet = (labels: Int32Array): Int32Array => {
    const own = new Int32Array(facets.count);
    facets.facetOf.forEach((facet, t) => (own[facet] = labels[t]));
    return own;
  };
  const labels = { tags: byFacet(tag), front: byFacet(front), back: byFacet(back) };
  const segments = segmentsOf(draft, facets).slice();
  return {
    surface: { ...solid, ...labels, points, triangles, facetOf: facets.facetOf, segments, volumes },
    pinned: [...numbers.filter((number) => number !== NONE)],
  };
}

function hasCrossingSegments(draft: Draft): boolean {
  try {
    refuseCrossingSegments(draft);
    return false;
  } catch (error) {
    if (error instanceof MeshloomError) return true;
    throw error;
  }
}

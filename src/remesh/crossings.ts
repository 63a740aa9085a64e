import { Draft } from '../geometry/solid/draft.js';
import { intersectingPairs } from '../geometry/solid/intersections.js';
import { Triangles } from '../geometry/solid/triangles.js';

/** The checks of a solid's input work on a draft. */
export function draftOf(points: Float64Array, corners: Int32Array): Draft {
  const draft = new Draft({ dimension: 3, points });
  const triangles = new Triangles(corners.length / 3);
  triangles.corners.set(corners);
  draft.triangles = triangles;
  return draft;
}

/** The triangles that have no area, or that meet another anywhere but in common vertices and edges. The test is exact. */
export function crossingTriangles(points: Float64Array, corners: Int32Array): number[] {
  const draft = draftOf(points, corners);
  const flat = draft.triangles.where((t) => !(draft.areas[t] > 0));
  return flat.length > 0 ? flat : [...new Set(intersectingPairs(draft, 4 * draft.triangles.count).flat())];
}

import { sharedDoubles } from '../../threads/shared.js';
import { cross, normalOf, pointAt, unit, type Vector } from '../geometry/solid/vectors.js';
import type { Surface } from '../geometry/surface.js';

/**
 * Two orthonormal directions in each facet, six numbers a facet. They come from the whole facet, because a needle
 * triangle on a facet that is only nearly flat can tilt any way. On an axis-aligned facet they are exact.
 */
export function facetPlanes({
  points,
  triangles,
  facetOf,
  tags,
}: Pick<Surface, 'points' | 'triangles' | 'facetOf' | 'tags'>): Float64Array {
  const normals = new Float64Array(3 * tags.length);
  facetOf.forEach((facet, t) => {
    const own = normalOf(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    for (let k = 0; k < 3; k++) normals[3 * facet + k] += own[k];
  });
  const planes = sharedDoubles(6 * tags.length);
  for (let facet = 0; facet < tags.length; facet++) {
    const normal = pointAt(normals, facet);
    const sizes = normal.map(Math.abs);
    const first = unit(cross(normal, [0, 0, 0].with(sizes.indexOf(Math.min(...sizes)), 1) as Vector));
    planes.set([...first, ...unit(cross(normal, first))], 6 * facet);
  }
  return planes;
}

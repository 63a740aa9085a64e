import { rangeAlong } from '../geometry/range.js';
import type { Mesh } from '../mesh/mesh.js';

/** The diagonal of the box round some points. */
export function extentOf({ points, dimension }: Pick<Mesh, 'points' | 'dimension'>): number {
  const ranges = Array.from({ length: dimension }, (_, axis) => rangeAlong(points, dimension, axis));
  return Math.hypot(...ranges.map(([low, high]) => high - low));
}

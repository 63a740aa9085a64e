/** Checks the numbers in a geometry. Their types were checked in `arguments/inputs.ts`, and its shape is later. */
import { MeshloomError } from '../../errors.js';
import type { Facet, SolidGeometry } from '../geometry.js';
import { inSource, nameOrigin } from './draft.js';

/** The in-sphere test takes fifth powers of lengths, which must neither overflow nor underflow. */
const LARGEST_COORDINATE = 1e40;

const isTag = (value: number): boolean => value >= 0 && value === (value | 0);

export const hasSides = ({ facets }: SolidGeometry): boolean => facets?.[0]?.front !== undefined;

function pointsFault(points: ArrayLike<number>): string | undefined {
  if (points.length % 3 !== 0) return 'points must be a flat list of three coordinates each';
  let largest = 0;
  for (let i = 0; i < points.length; i++) {
    if (!Number.isFinite(points[i]))
      return `point ${Math.floor(i / 3)} has the coordinate ${points[i]}, not a finite number`;
    largest = Math.max(largest, Math.abs(points[i]));
  }
  if (largest > LARGEST_COORDINATE || (largest > 0 && largest < 1 / LARGEST_COORDINATE)) {
    return `the largest coordinate is ${largest}; scale the model to between 1e-40 and 1e40`;
  }
}

function indicesFault(indices: ArrayLike<number>, pointCount: number): string | undefined {
  for (let i = 0; i < indices.length; i++) {
    if (!isTag(indices[i]) || indices[i] >= pointCount) {
      return `names point ${indices[i]} at position ${i}, but the points are numbered 0 to ${pointCount - 1}`;
    }
  }
}

function facetFault(facet: Facet, pointCount: number, sided: boolean): string | undefined {
  if (facet.loops.length === 0) return 'needs a list of loops';
  for (const loop of facet.loops) {
    const fault = indicesFault(loop, pointCount) ?? (loop.length === 0 ? 'is empty' : undefined);
    if (fault) return `has a loop that ${fault}`;
  }
  for (const field of ['tag', 'front', 'back'] as const) {
    if (!isTag(facet[field] ?? 0)) return `has the ${field} ${facet[field]}, not a whole number from 0 to 2147483647`;
  }
  if ([facet.front, facet.back].some((side) => (side !== undefined) !== sided)) {
    return 'breaks the rule that either every facet names both front and back, or none does';
  }
  if (sided && !facet.front && !facet.back) return 'has a region on neither side';
}

function trianglesFault({ points, triangles = [], triangleTags }: SolidGeometry): string | undefined {
  const fault = indicesFault(triangles, points.length / 3);
  if (fault) return `triangles ${fault}`;
  if (triangles.length % 3 !== 0) return 'triangles must hold three point indices each';
  if (triangleTags === undefined) return;
  if (3 * triangleTags.length !== triangles.length || !Array.from(triangleTags).every(isTag)) {
    return 'triangleTags must hold a whole number from 0 to 2147483647 for each triangle';
  }
}

function sidesFault(geometry: SolidGeometry): string | undefined {
  const { holes = [], regionSeeds = [], innerShells } = geometry;
  if (hasSides(geometry) && (holes.length || regionSeeds.length || innerShells || geometry.triangles?.length)) {
    return 'facets that name their sides cannot be combined with holes, regionSeeds, innerShells or triangles';
  }
}

function listsFault(geometry: SolidGeometry): string | undefined {
  const { points, facets = [], triangles, freePoints = [] } = geometry;
  if (facets.length === 0 && !triangles?.length) return 'a solid needs facets or triangles that enclose a volume';
  for (const [i, facet] of facets.entries()) {
    const fault = facetFault(facet, points.length / 3, hasSides(geometry));
    if (fault) return `${nameOrigin(geometry, i)} ${fault}`;
  }
  const fault = indicesFault(freePoints, points.length / 3);
  return fault && `freePoints ${fault}`;
}

export function checkInput(geometry: SolidGeometry): void {
  const fault =
    pointsFault(geometry.points) ?? listsFault(geometry) ?? trianglesFault(geometry) ?? sidesFault(geometry);
  if (fault) throw new MeshloomError('INVALID_GEOMETRY', inSource(geometry.source, fault));
}

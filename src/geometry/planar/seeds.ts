/** Gives the triangles of a drawing their regions, from its hole points and region seeds. */
import type { PlanarGeometry } from '../geometry.js';
import { orient2d } from '../predicates.js';
import { unusedTags } from '../tags.js';
import { LARGEST } from './outline.js';
import { endsOf, type Triangulation } from './triangulation.js';

/** The region of each triangle: 0 outside and in holes, a seed's number, or else the least number that no seed has. */
export function floodRegions(
  { holes = [], regionSeeds = [], convexHull }: PlanarGeometry,
  xy: number[],
  mesh: Triangulation,
): { regions: Int32Array; maxCellSizes: Map<number, number>; strays: number; ambiguous: number } {
  const UNSET = -1;
  const regions = new Int32Array(mesh.triangles.length / 3).fill(UNSET);
  /** Returns whether the triangle is in the domain, or was until now. */
  const flood = (first: number, region: number): boolean => {
    if (first < 0) return false;
    if (regions[first] !== UNSET) return regions[first] > 0;
    regions[first] = region;
    for (const stack = [first]; stack.length;) {
      for (let face = 3 * stack.pop()!, end = face + 3; face < end; face++) {
        const next = Math.floor(mesh.neighbours[face] / 3);
        if (next < 0 || mesh.segmentOf[face] >= 0 || regions[next] !== UNSET) continue;
        regions[next] = region;
        stack.push(next);
      }
    }
    return true;
  };
  let [last, ambiguous] = [0, 0];
  const holding = (point: number[]): number => {
    const found = locate(mesh, xy, point, last);
    if (found < 0) return found;
    // A point on an edge has several triangles. The choice must not depend on where the walk came from.
    const holders = new Set([found]);
    let onSegment = false;
    for (const triangle of holders) {
      for (let face = 3 * triangle; face < 3 * triangle + 3; face++) {
        if (sideOf(mesh, xy, face, point) !== 0) continue;
        onSegment ||= mesh.segmentOf[face] >= 0;
        if (mesh.neighbours[face] >= 0) holders.add(Math.floor(mesh.neighbours[face] / 3));
      }
    }
    if (onSegment) ambiguous++;
    return (last = [...holders].reduce((a, b) => Math.min(a, b)));
  };

  mesh.neighbours.forEach((twin, face) => {
    if (twin < 0 && mesh.segmentOf[face] < 0 && !convexHull) flood(Math.floor(face / 3), 0);
  });
  let strays = holes.filter((hole) => !flood(holding(hole), 0)).length;
  const maxCellSizes = new Map<number, number>();
  for (const { point, region, maxCellSize } of regionSeeds) {
    if (!flood(holding(point), region)) strays++;
    else if (maxCellSize) maxCellSizes.set(region, Math.min(maxCellSize, maxCellSizes.get(region) ?? Infinity));
  }
  const unseeded = unusedTags(regionSeeds.map(({ region }) => region)).next().value;
  return { regions: regions.map((region) => (region === UNSET ? unseeded : region)), maxCellSizes, strays, ambiguous };
}

/** Positive if the point is on the side of a face that its triangle is on. */
function sideOf(mesh: Triangulation, xy: number[], face: number, [x, y]: number[]): number {
  const [a, b] = endsOf(mesh, face);
  return orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], x, y);
}

/** A triangle that holds a point, or -1. Edges are tried from a pseudo-random one, so that the walk cannot cycle. */
function locate(mesh: Triangulation, xy: number[], point: number[], start: number): number {
  if (!mesh.triangles.length || point.some((value) => Math.abs(value) >= LARGEST)) return -1;
  const isBehind = (face: number): boolean => sideOf(mesh, xy, face, point) < 0;
  for (let triangle = start, random = 1; ; random = (random * 48271) % (2 ** 31 - 1)) {
    const exit = [0, 1, 2].map((k) => 3 * triangle + ((random + k) % 3)).find(isBehind);
    if (exit === undefined) return triangle;
    if (mesh.neighbours[exit] < 0) return -1;
    triangle = Math.floor(mesh.neighbours[exit] / 3);
  }
}

import type { Faults } from '../../errors.js';
import { type Box, boxOf } from '../scene.js';

/** The box round each set of faulty pieces that hang together, such as the rim of one hole. */
export function faultSites({ points, triangles, edges }: Faults): Box[] {
  const parents = Int32Array.from({ length: points.length / 3 }, (_, point) => point);
  const rootOf = (point: number): number => {
    for (; parents[point] !== point; point = parents[point]) parents[point] = parents[parents[point]];
    return point;
  };
  const join = (a: number, b: number): void => {
    parents[rootOf(a)] = rootOf(b);
  };
  triangles.forEach((point, i) => join(point, triangles[i - (i % 3)]));
  edges.forEach((point, i) => join(point, edges[i - (i % 2)]));
  // Each piece has its own copies of the points.
  const byPlace = new Map<string, number>();
  for (const point of parents.keys()) {
    const place = points.subarray(3 * point, 3 * point + 3).join();
    join(point, byPlace.get(place) ?? point);
    byPlace.set(place, point);
  }
  const sites = new Map<number, Box>();
  for (const point of parents.keys()) sites.set(rootOf(point), boxOf(points, 3, [point], sites.get(rootOf(point))));
  return [...sites.values()];
}

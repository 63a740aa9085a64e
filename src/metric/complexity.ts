/** How many cells a metric needs, before any is made. */
import type { Mesh } from '../mesh/mesh.js';
import { Ellipse, UNIT_AREA } from './ellipse.js';
import type { Bounds } from './field.js';
import type { MetricSource } from './sources.js';

/** The metric is looked up at about this many places, and at one at least in each cell. */
const SAMPLES = 1 << 13;
/** A sample that hits a thin layer stands for far more area than the layer has, so the greatest few are left out. */
const OUTLIERS = 3;
/** The steps of a sequence that fills the unit square evenly. */
const STEPS = [0.7548776662466927, 0.5698402909980532];

export function estimateCells(mesh: Mesh, source: MetricSource, { minSize, size, regionSizes }: Bounds): number {
  const { points, cells, regions } = mesh;
  const areas = Float64Array.from(regions, (_, cell) => areaOf(mesh, cell));
  const total = areas.reduce((a, b) => a + b);
  const counts = Int32Array.from(areas, (area) => Math.ceil((SAMPLES * area) / total));
  const owners = new Int32Array(counts.reduce((a, b) => a + b));
  const places = new Float64Array(3 * owners.length);
  for (let cell = 0, i = 0; cell < counts.length; cell++) {
    const [a, b, c] = [2 * cells[3 * cell], 2 * cells[3 * cell + 1], 2 * cells[3 * cell + 2]];
    for (const end = i + counts[cell]; i < end; i++) {
      const [u, v] = [((i + 0.5) * STEPS[0]) % 1, ((i + 0.5) * STEPS[1]) % 1];
      const [toB, toC] = u + v > 1 ? [1 - u, 1 - v] : [u, v];
      for (let k = 0; k < 2; k++) {
        places[3 * i + k] =
          points[a + k] + toB * (points[b + k] - points[a + k]) + toC * (points[c + k] - points[a + k]);
      }
      owners[i] = cell;
    }
  }
  const ellipses = source.ellipsesAt(places, owners.slice());
  const ellipse = new Ellipse();
  const needs = Float64Array.from(owners, (cell, i) => {
    const most = Math.min(size, Math.max(regionSizes?.get(regions[cell]) ?? size, minSize));
    const { short, long } = ellipse.read(ellipses, i).clamp(minSize, most);
    return areas[cell] / counts[cell] / (UNIT_AREA * short * long);
  });
  return needs
    .sort()
    .subarray(0, -OUTLIERS)
    .reduce((a, b) => a + b);
}

/** The fewest cells that the limits on the boundary need: two for each edge there, as they grow away from it. */
export function cellsAtWalls(
  { points, boundary, interfaces }: Mesh,
  tagSizes: Record<number, number>,
  minSize: number,
): number {
  let cells = 0;
  for (const { faces, tags } of [boundary, interfaces]) {
    tags.forEach((tag, i) => {
      const [a, b] = [2 * faces[2 * i], 2 * faces[2 * i + 1]];
      cells +=
        (2 * Math.hypot(points[b] - points[a], points[b + 1] - points[a + 1])) /
        Math.max(tagSizes[tag] ?? Infinity, minSize);
    });
  }
  return cells;
}

export function areaOf({ points, cells }: Pick<Mesh, 'points' | 'cells'>, cell: number): number {
  const [a, b, c] = [2 * cells[3 * cell], 2 * cells[3 * cell + 1], 2 * cells[3 * cell + 2]];
  return (
    ((points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
      (points[b + 1] - points[a + 1]) * (points[c] - points[a])) /
    2
  );
}

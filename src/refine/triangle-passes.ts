/**
 * The order of triangle refinement. Thin triangles go shortest edge first, so that the mesh grows outwards from its
 * small features; in any other order, points placed early are in the way and cause more points.
 */
import { distance } from '../delaunay/planar/filters.js';
import { swapTriangles } from '../improve/planar/swaps.js';
import type { Engine } from '../mesh/engine.js';
import { Cell, SIDE } from '../mesh/layout.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { subdivide } from './subdivide.js';
import { refineTriangles, type TriangleTargets } from './triangles.js';

export type Targets = Omit<TriangleTargets, 'bySize' | 'band' | 'stride'>;

/** The ratio of one band of edge lengths to the last. */
const BAND_RATIO = 1.5;

/** The coarsest lattice has at least this many triangles. */
const FIRST_LATTICE = 500;

/** @param bySize Whether the vertices have sizes, which are then met too. */
export function refineShapes(engine: Engine, targets: Targets, bySize = false): void {
  const { shortest, longest } = edgeRange(engine.storage);
  const plan = { ...targets, bySize, stride: 1 };
  for (let band = BAND_RATIO * shortest; band < longest; band *= BAND_RATIO)
    engine.apply(refineTriangles, { ...plan, band });
  engine.apply(refineTriangles, { ...plan, band: Infinity });
}

/**
 * Cells of even size come out well in any order. Where one size rules they form a lattice, which is laid coarse and
 * then halved again and again, so that points are inserted one by one only along its rim.
 * @param cells An estimate of the final count.
 */
export function refineSizes(engine: Engine, targets: Targets, cells: number): void {
  const { size, regionSizes } = targets;
  const plan = { ...targets, bySize: true, band: Infinity };
  let stride = 1;
  if (size < Infinity || regionSizes) while (cells >= FIRST_LATTICE * 4 * stride * stride) stride *= 2;
  for (; stride > 1; stride /= 2) {
    engine.apply(refineTriangles, { ...plan, stride });
    subdivide(engine, { size, regionSizes, stride });
    engine.apply(swapTriangles, 'insphere');
  }
  engine.apply(refineTriangles, { ...plan, stride });
}

/** Refines a mesh whose sizes have fallen here and there, and returns the number of changes. */
export function refineFurther(engine: Engine, targets: Targets): number {
  return engine.apply(refineTriangles, { ...targets, bySize: true, band: Infinity, stride: 1 });
}

function edgeRange(storage: Storage): { shortest: number; longest: number } {
  const { cells, points } = storage;
  let shortest = Infinity;
  let longest = 0;
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    for (let face = 0; face < 3; face++) {
      const length = distance(points, cells[cell + SIDE[4 * face]], cells[cell + SIDE[4 * face + 1]]);
      // A length that underflows would never grow into the next band.
      if (length > 0) shortest = Math.min(shortest, length);
      longest = Math.max(longest, length);
    }
  }
  return { shortest, longest };
}

/**
 * The order of triangle refinement. Thin triangles go shortest edge first, so that the mesh grows outwards from its
 * small features; in any other order, points placed early are in the way and cause more points.
 */
import { distance } from '../delaunay/planar/filters.js';
import type { Engine } from '../mesh/engine.js';
import { Cell, SIDE } from '../mesh/layout.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { refineTriangles, SAFE_ANGLE, type TriangleTargets } from './triangles.js';

type Targets = Omit<TriangleTargets, 'bySize' | 'band'>;

/** The ratio of one band of edge lengths to the last. */
const BAND_RATIO = 1.5;

export function refineShapes(engine: Engine, targets: Targets): void {
  inBands(engine, targets, false);
}

/** Cells of even size come out well in any order, so the bulk of the work takes one pass. */
export function refineSizes(engine: Engine, targets: Targets): void {
  const minAngle = Math.min(targets.minAngle, SAFE_ANGLE);
  engine.apply(refineTriangles, { ...targets, minAngle, bySize: true, band: Infinity });
  if (minAngle < targets.minAngle) inBands(engine, targets, true);
}

function inBands(engine: Engine, targets: Targets, bySize: boolean): void {
  const { shortest, longest } = edgeRange(engine.storage);
  for (let band = BAND_RATIO * shortest; band < longest; band *= BAND_RATIO) {
    engine.apply(refineTriangles, { ...targets, bySize, band });
  }
  engine.apply(refineTriangles, { ...targets, bySize, band: Infinity });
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

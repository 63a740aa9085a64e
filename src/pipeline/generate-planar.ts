import { loadPlanar } from '../delaunay/planar/load.js';
import type { PlanarGeometry } from '../geometry/geometry.js';
import { preparePlanar } from '../geometry/planar/prepare.js';
import { improveTriangles } from '../improve/triangles.js';
import { refineShapes, refineSizes } from '../refine/triangle-passes.js';
import { SAFE_ANGLE } from '../refine/triangles.js';
import { estimateCells } from '../sizing/estimate.js';
import { assignSizes } from '../sizing/planar.js';
import { regionSizesOf } from '../sizing/regions.js';
import type { MeshResult } from './report.js';
import type { Run } from './run.js';

export function generatePlanar(geometry: PlanarGeometry, run: Run): MeshResult {
  const { size, minAngle, encroachment, keepBoundary } = run.settings;
  const domain = run.phase('geometry', 0.05, () => preparePlanar(geometry, size));
  const engine = run.start(loadPlanar(domain));
  const regionSizes = regionSizesOf(domain.maxCellSizes, 2, size);
  const targets = { curves: domain.curves, minAngle, size, regionSizes, encroachment, keepBoundary };

  // The long triangles of the first mesh hide narrow gaps, so features are measured once the shapes are good.
  run.phase('shape', 0.1, () => refineShapes(engine, targets), { delaunay: true });
  run.phase('sizing', 0.15, () => {
    assignSizes(engine.storage, domain.curves, run.settings);
    run.expect(estimateCells(engine.storage, size, regionSizes));
  });
  run.phase('refine', 0.7, () => refineSizes(engine, targets), { delaunay: true });
  run.phase('improve', 0.9, () => improveTriangles(engine, minAngle), { delaunay: true });

  const angleReason =
    minAngle > SAFE_ANGLE
      ? 'angles above 30 degrees cannot always be reached, least of all next to a sharp corner of the input'
      : 'they lie next to a corner of the input that is sharper than 60 degrees';
  return run.finish(engine, { input: geometry, tags: domain.tags, notes: domain.notes, angleReason });
}

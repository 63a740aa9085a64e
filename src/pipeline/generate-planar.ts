import { loadPlanar } from '../delaunay/planar/load.js';
import type { PlanarGeometry } from '../geometry/geometry.js';
import { preparePlanar } from '../geometry/planar/prepare.js';
import { refineShapes, refineSizes } from '../refine/triangle-passes.js';
import { estimateCells } from '../sizing/estimate.js';
import { assignSizes } from '../sizing/planar.js';
import { regionSizesOf } from '../sizing/regions.js';
import { finishPlanar } from './finish-planar.js';
import type { MeshResult } from './report.js';
import type { Run } from './run.js';

/** Over thinner triangles than this, the size of a small feature would be interpolated across the whole domain. */
const SIZING_ANGLE = 20;

export function generatePlanar(geometry: PlanarGeometry, run: Run): MeshResult {
  const { size, minAngle, encroachment, keepBoundary } = run.settings;
  const domain = run.phase('geometry', 0.05, () => preparePlanar(geometry, size));
  const engine = run.start(loadPlanar(domain.mesh, domain.curveOf, domain.parameters));
  const regionSizes = regionSizesOf(domain.maxCellSizes, 2, size);
  const targets = { curves: domain.curves, minAngle, size, regionSizes, encroachment, keepBoundary };

  // The long triangles of the first mesh hide narrow gaps, so features are measured once the shapes are good.
  const shapes = { ...targets, minAngle: Math.max(minAngle, SIZING_ANGLE) };
  run.phase('shape', 0.1, () => refineShapes(engine, shapes), { delaunay: true });
  const cells = run.phase('sizing', 0.15, () => {
    assignSizes(engine.storage, domain.curves, run.settings);
    return estimateCells(engine.storage, { size, regionSizes });
  });
  run.expect(cells);
  run.phase('refine', 0.7, () => refineSizes(engine, targets, cells), { delaunay: true });
  run.evaluate('refine');
  return finishPlanar(run, engine, targets, { input: geometry, tags: domain.tags, notes: domain.notes });
}

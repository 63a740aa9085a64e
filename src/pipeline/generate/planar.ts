import { loadPlanar } from '../../delaunay/planar/load.js';
import type { PlanarGeometry } from '../../geometry/geometry.js';
import { preparePeriodic } from '../../periodic/prepare.js';
import { linkSides, Seams } from '../../periodic/seams.js';
import { estimateCells } from '../../sizing/estimate.js';
import { assignSizes } from '../../sizing/planar.js';
import { regionSizesOf } from '../../sizing/regions.js';
import { stripCells } from '../../sizing/strips.js';
import { AskedSizes } from '../sizes/asked.js';
import { finishPlanar } from '../improve/finish-planar.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';

/** Over thinner triangles than this, the size of a small feature would be interpolated across the whole domain. */
const SIZING_ANGLE = 20;

export function generatePlanar(geometry: PlanarGeometry, run: Run): MeshResult {
  const { size, minAngle, encroachment, keepBoundary, periodic } = run.settings;
  const domain = run.phase('geometry', 0.05, () => preparePeriodic(geometry, size, periodic));
  const engine = run.start(loadPlanar(domain.mesh, domain.curveOf, domain.parameters));
  const seams = new Seams(engine, domain, run.settings);
  const ending = { input: geometry, tags: domain.tags, notes: domain.notes };
  const own = regionSizesOf(domain.maxCellSizes, 2, size);
  const asked = new AskedSizes(run, { ...ending, storage: engine.storage, regionSizes: own });
  const targets = {
    curves: domain.curves,
    minAngle,
    ...asked.limits,
    wallSizes: asked.wallSizes,
    encroachment,
    keepBoundary,
  };

  // The long triangles of the first mesh hide narrow gaps, so features are measured once the shapes are good.
  const shapes = { ...targets, minAngle: Math.max(minAngle, SIZING_ANGLE) };
  if (!keepBoundary) engine.admit(stripCells(engine.storage), true);
  run.phase('shape', 0.1, () => seams.refineShapes(shapes), { delaunay: true });
  const cells = run.phase('sizing', 0.15, () => {
    assignSizes(engine.storage, domain.curves, run.settings);
    asked.admit(engine);
    return estimateCells(engine.storage, asked.limits);
  });
  run.expect(cells);
  const refine = (): void => {
    seams.refineSizes(targets, cells);
    asked.meet(engine, () => seams.refineFurther(targets));
    seams.align();
    seams.hold();
  };
  run.phase('refine', 0.7, refine, { delaunay: true });
  run.evaluate('refine');
  return linkSides(asked.report(engine, finishPlanar(run, engine, targets, ending)), domain.links);
}

import { swapTriangles } from '../../improve/planar/swaps.js';
import type { Mesh } from '../../mesh/mesh.js';
import { survey } from '../../quality/survey.js';
import { refineFurther, refineShapes, refineSizes } from '../../refine/triangle-passes.js';
import { AskedSizes } from '../sizes/asked.js';
import { finishPlanar } from '../improve/finish-planar.js';
import { areaTolerance } from '../improve/planar.js';
import type { MeshResult } from '../report.js';
import { Resizer } from './resize.js';
import type { Run } from '../run.js';
import { loadOnCurves } from './shaping.js';

export function adaptPlanar(given: Mesh, run: Run): MeshResult {
  const { minAngle, encroachment, keepBoundary } = run.settings;
  const notes: string[] = [];
  const { mesh, runs, storage, curves, tags } = run.phase('load', 0.05, () => loadOnCurves(given, run.settings));
  const asked = new AskedSizes(run, { input: mesh, storage, tags, notes });
  const engine = run.start(storage);
  const targets = { curves, minAngle, ...asked.limits, wallSizes: asked.wallSizes, encroachment, keepBoundary };
  const { sizes } = survey(engine);
  run.evaluate('input');

  const resizer = new Resizer(run, engine, mesh, asked, notes);
  const cells = run.phase('sizing', 0.15, () => resizer.assign());
  run.expect(cells);
  const coarsen = (): void => {
    resizer.coarsen(targets);
    engine.apply(swapTriangles, 'insphere');
  };
  run.phase('coarsen', 0.35, coarsen, { delaunay: true });
  const refine = (): void => {
    // The limits are left to the lattice, which is far quicker.
    refineShapes(engine, { ...targets, size: Infinity, regionSizes: undefined }, true);
    refineSizes(engine, targets, cells);
    asked.meet(engine, () => refineFurther(engine, targets));
  };
  run.phase('refine', 0.7, refine, { delaunay: true });
  run.evaluate('refine');
  const expected = runs ? undefined : { sizes, tolerance: areaTolerance(mesh, sizes) };
  return asked.report(engine, finishPlanar(run, engine, targets, { input: mesh, tags, notes, expected }));
}

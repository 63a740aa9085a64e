import { loadTriangles, wallsOf } from '../../delaunay/planar/load-mesh.js';
import { MeshloomError } from '../../errors.js';
import { matchWalls } from '../../geometry/planar/match.js';
import { matchedRuns } from '../../geometry/planar/matched-runs.js';
import { smoothRuns } from '../../geometry/planar/smooth-runs.js';
import type { CurvedRun } from '../../geometry/planar/wall-curves.js';
import { orient2dAt } from '../../geometry/predicates.js';
import { swapTriangles } from '../../improve/planar/swaps.js';
import type { Mesh } from '../../mesh/mesh.js';
import { survey } from '../../quality/survey.js';
import { refineFurther, refineShapes, refineSizes } from '../../refine/triangle-passes.js';
import { AskedSizes } from '../sizes/asked.js';
import { finishPlanar } from '../improve/finish-planar.js';
import { placeText } from '../sizes/given.js';
import { areaTolerance } from '../improve/planar.js';
import type { MeshResult } from '../report.js';
import { Resizer } from './resize.js';
import type { Run } from '../run.js';
import type { Settings } from '../options/settings.js';

export function adaptPlanar(given: Mesh, run: Run): MeshResult {
  const { minAngle, encroachment, keepBoundary } = run.settings;
  const notes: string[] = [];
  const { mesh, runs, storage, curves, tags } = run.phase('load', 0.05, () => {
    const curved = withCurves(given, run.settings);
    return { ...curved, ...loadTriangles(curved.mesh, curved.runs) };
  });
  const asked = new AskedSizes(run, { input: mesh, storage, tags, notes });
  const engine = run.start(storage);
  const targets = { curves, minAngle, ...asked.limits, wallSizes: asked.wallSizes, encroachment, keepBoundary };
  const { sizes } = survey(engine, { minAngle, longestEdge: Infinity });
  run.evaluate('input');

  const resizer = new Resizer(run, engine, asked, notes);
  const cells = run.phase('sizing', 0.15, () => resizer.assign(mesh));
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

/** The curves that the boundary is to follow, if not its own edges, and the mesh with its vertices on them. */
export function withCurves(
  mesh: Mesh,
  { geometry, featureAngle, keepBoundary }: Settings,
): { mesh: Mesh; runs?: CurvedRun[] } {
  if (keepBoundary) return { mesh };
  if (featureAngle !== undefined) return { mesh, runs: smoothRuns(wallsOf(mesh), featureAngle) };
  if (geometry?.dimension !== 2) return { mesh };
  const walls = wallsOf(mesh);
  const match = matchWalls(walls, mesh.boundary.tags.length, geometry);
  const { points } = match;
  for (let at = 0, { cells } = mesh; at < cells.length; at += 3) {
    if (orient2dAt(points, 2 * cells[at], 2 * cells[at + 1], 2 * cells[at + 2]) > 0) continue;
    const place = placeText(points.subarray(2 * cells[at], 2 * cells[at] + 2));
    const file = geometry.source ? `${geometry.source.file}: ` : '';
    const cause = `the triangle at ${place} would turn over if its vertices lay on the curves`;
    throw new MeshloomError('INVALID_GEOMETRY', `${file}the geometry does not match the mesh: ${cause}`);
  }
  return { mesh: { ...mesh, points }, runs: matchedRuns(walls, match) };
}

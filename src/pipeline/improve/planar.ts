import { loadTriangles } from '../../delaunay/planar/load-mesh.js';
import { smoothPoor } from '../../improve/planar/passes.js';
import { swapTriangles } from '../../improve/planar/swaps.js';
import type { Mesh } from '../../mesh/mesh.js';
import { holdSides } from '../../periodic/seams.js';
import { survey } from '../../quality/survey.js';
import { refineShapes } from '../../refine/triangle-passes.js';
import { sizesFromEdges } from '../../sizing/planar.js';
import { finishPlanar } from './finish-planar.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';

/** @param mesh Conformed, and of triangles alone. */
export function improvePlanar(mesh: Mesh, run: Run): MeshResult {
  const { minAngle, encroachment, keepBoundary, script } = run.settings;
  const { storage, curves, tags } = run.phase('load', 0.1, () => loadTriangles(mesh));
  if (mesh.periodic) holdSides(curves, tags, mesh.periodic);
  const engine = run.start(storage);
  const targets = { curves, minAngle, size: Infinity, encroachment, keepBoundary };
  const { sizes } = run.phase('sizing', 0.15, () => {
    sizesFromEdges(engine.storage);
    return survey(engine, { minAngle });
  });
  run.evaluate('input');
  if (!script) {
    // What swaps and smoothing can mend needs no new vertex.
    const smooth = (): void => {
      engine.apply(swapTriangles, 'insphere');
      smoothPoor(engine, targets);
    };
    run.phase('smooth', 0.3, smooth, { delaunay: true });
    run.phase('refine', 0.6, () => refineShapes(engine, targets, true), { delaunay: true });
    run.evaluate('refine');
  }
  return finishPlanar(run, engine, targets, {
    input: mesh,
    tags,
    notes: mesh.periodic ? ['the periodic sides were kept as given'] : [],
    expected: { sizes, tolerance: areaTolerance(mesh, sizes) },
  });
}

/** Vertices slide only on lines, so an area changes by no more than a strip of rounding along the boundary. */
export function areaTolerance({ points, boundary, interfaces }: Mesh, areas: Map<number, number>): number {
  let [length, reach] = [0, 0];
  for (const { faces } of [boundary, interfaces]) {
    for (let i = 0; i < faces.length; i += 2) {
      const [a, b] = [2 * faces[i], 2 * faces[i + 1]];
      length += Math.hypot(points[b] - points[a], points[b + 1] - points[a + 1]);
      reach = Math.max(reach, Math.hypot(points[a], points[a + 1]), Math.hypot(points[b], points[b + 1]));
    }
  }
  const least = [...areas.values()].reduce((a, b) => Math.min(a, Math.abs(b)), Infinity);
  return 1e-9 + (length * (2 ** -45 * reach + 1e-11 * length)) / least;
}

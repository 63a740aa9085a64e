import { loadTetrahedra } from '../../delaunay/load-tetrahedra.js';
import { findCeilings } from '../../improve/ceilings.js';
import { facetPlanes } from '../../improve/planes.js';
import { dot, minus, norm, normalOf, pointAt } from '../../geometry/solid/vectors.js';
import type { Mesh } from '../../mesh/mesh.js';
import { survey } from '../../quality/survey.js';
import { sizesFromTetrahedra } from '../../sizing/solid.js';
import { finishSolid } from './finish-solid.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';

/** A tenth of a degree; or less for a thin body, whose volume would change if its vertices slid on such facets. */
export function defaultAngle({ points, boundary: { faces } }: Mesh): number {
  let [volume, sweep] = [0, 0];
  for (let at = 0; at < faces.length; at += 3) {
    const normal = normalOf(points, faces[at], faces[at + 1], faces[at + 2]);
    volume += dot(normal, minus(pointAt(points, faces[at]), pointAt(points, faces[0]))) / 6;
    sweep += (norm(normal) / 2) ** 1.5;
  }
  return Math.min(0.1, ((180 / Math.PI) * 2e-3 * volume) / sweep);
}

/** @param mesh Conformed, and of tetrahedra alone. */
export function improveSolid(mesh: Mesh, run: Run): MeshResult {
  const { surfaceAngle = defaultAngle(mesh) } = run.settings;
  const { storage, segments, facets } = run.phase('load', 0.1, () => loadTetrahedra(mesh, surfaceAngle));
  const engine = run.start(storage);
  const { sizes, ceilings } = run.phase('sizing', 0.15, () => {
    sizesFromTetrahedra(engine.storage);
    const { sizes } = survey(engine);
    return { sizes, ceilings: findCeilings(engine.storage, segments) };
  });
  run.evaluate('input');
  const boundary = { segments, ceilings, planes: facetPlanes(facets), rough: true };
  return finishSolid(run, engine, boundary, { input: mesh, tags: facets.tags, notes: [], volumes: sizes });
}

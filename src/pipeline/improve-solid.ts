import { loadTetrahedra } from '../delaunay/load-tetrahedra.js';
import { findCeilings } from '../improve/ceilings.js';
import { facetPlanes } from '../improve/planes.js';
import type { Mesh } from '../mesh/mesh.js';
import { survey } from '../quality/survey.js';
import { sizesFromTetrahedra } from '../sizing/solid.js';
import { finishSolid } from './finish-solid.js';
import type { MeshResult } from './report.js';
import type { Run } from './run.js';

/** @param mesh Conformed, and of tetrahedra alone. */
export function improveSolid(mesh: Mesh, run: Run): MeshResult {
  const { minAngle, surfaceAngle = 0.1 } = run.settings;
  const { storage, segments, facets } = run.phase('load', 0.1, () => loadTetrahedra(mesh, surfaceAngle));
  const engine = run.start(storage);
  const { sizes, ceilings } = run.phase('sizing', 0.15, () => {
    sizesFromTetrahedra(engine.storage);
    const { sizes } = survey(engine, { minAngle, longestEdge: Infinity });
    return { sizes, ceilings: findCeilings(engine.storage, segments) };
  });
  run.evaluate('input');
  const boundary = { segments, ceilings, planes: facetPlanes(facets), rough: true };
  return finishSolid(run, engine, boundary, { input: mesh, tags: facets.tags, notes: [], volumes: sizes });
}

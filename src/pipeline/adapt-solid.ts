import { loadTetrahedra } from '../delaunay/load-tetrahedra.js';
import { findCeilings } from '../improve/ceilings.js';
import { facetPlanes } from '../improve/planes.js';
import type { Mesh } from '../mesh/mesh.js';
import { survey } from '../quality/survey.js';
import { refineTetrahedra } from '../refine/tetrahedra.js';
import {
  cellsAcrossAt,
  featureContacts,
  measureFeatures,
  plateFactorAt,
  resolveSizes,
  segmentEnds,
} from '../sizing/solid.js';
import { AskedSizes } from './asked-sizes.js';
import { finishSolid } from './finish-solid.js';
import { defaultAngle } from './improve-solid.js';
import type { MeshResult } from './report.js';
import { Resizer } from './resize.js';
import type { Run } from './run.js';

export function adaptSolid(mesh: Mesh, run: Run): MeshResult {
  const { minAngle, grading, keepBoundary, edgeRemoval, surfaceAngle = defaultAngle(mesh) } = run.settings;
  const { storage, segments, facets } = run.phase('load', 0.05, () => loadTetrahedra(mesh, surfaceAngle));
  const { tags } = facets;
  const notes: string[] = [];
  const asked = new AskedSizes(run, { input: mesh, storage, tags, notes });
  const ceilings = findCeilings(storage, segments);
  const engine = run.start(storage);
  const boundary = { segments, ceilings, planes: facetPlanes(facets), ...asked.limits };
  const { sizes: volumes } = survey(engine, { minAngle, longestEdge: Infinity });
  run.evaluate('input');

  const resizer = new Resizer(run, engine, asked, notes);
  run.expect(run.phase('sizing', 0.1, () => resizer.assign(mesh)));
  run.phase('coarsen', 0.35, () => {
    resizer.coarsen({ ...boundary, minAngle, keepBoundary, edgeRemoval });
    // Only now do single cells span the gaps that are narrow for the new sizes.
    resizer.limit(() => {
      const touch = featureContacts({ ...facets, segments: segmentEnds(engine.storage, segments) });
      measureFeatures(engine.storage, segments, touch, plateFactorAt(1));
      resolveSizes(engine.storage, cellsAcrossAt(1));
    });
  });
  // The cavities need no Delaunay mesh, and swaps towards one would only put slivers where nothing has to change.
  run.phase('refine', 0.7, () => {
    const refinement = { segments, bySize: true, slope: 1 / grading, ...asked.limits, keepBoundary };
    const refine = (): number => engine.apply(refineTetrahedra, refinement);
    refine();
    asked.meet(engine, refine);
  });
  run.evaluate('refine');
  return asked.report(engine, finishSolid(run, engine, boundary, { input: mesh, tags, notes, volumes }));
}

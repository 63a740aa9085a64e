import { Mould, type SurfaceTies } from '../adapt/mould.js';
import { Press } from '../adapt/press.js';
import { loadTetrahedra } from '../delaunay/load-tetrahedra.js';
import { findCeilings } from '../improve/ceilings.js';
import { type Improvement, improveTetrahedra } from '../improve/passes.js';
import { facetPlanes } from '../improve/planes.js';
import type { Engine } from '../mesh/engine.js';
import type { Mesh } from '../mesh/mesh.js';
import { survey } from '../quality/survey.js';
import { shapeOf, tieWalls, wallsOf } from '../recast/ties.js';
import { refineTetrahedra } from '../refine/tetrahedra.js';
import {
  cellsAcrossAt,
  featureContacts,
  measureFeatures,
  plateFactorAt,
  resolveSizes,
  segmentEnds,
} from '../sizing/solid.js';
import { DEFAULT_FEATURE_ANGLE, SmoothSurface } from '../surface/smooth-surface.js';
import { AskedSizes } from './asked-sizes.js';
import { finishSolid } from './finish-solid.js';
import { placeText } from './given-sizes.js';
import { defaultAngle } from './improve-solid.js';
import type { MeshResult } from './report.js';
import { Resizer } from './resize.js';
import type { Run } from './run.js';
import type { Settings } from './settings.js';

/** What cells kept from moving may move once they have been improved. */
const PRESSINGS = 4;

export function adaptSolid(mesh: Mesh, run: Run): MeshResult {
  const { minAngle, grading, keepBoundary, edgeRemoval, surfaceAngle = defaultAngle(mesh) } = run.settings;
  const { storage, segments, facets } = run.phase('load', 0.05, () => loadTetrahedra(mesh, surfaceAngle));
  const { tags } = facets;
  const ties = tiesOf(mesh, run.settings);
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
  const reshape = ties && ((rules: Improvement) => press(engine, new Mould(ties, facets), rules, notes));
  const domain = { input: mesh, tags, notes, volumes: ties ? new Map() : volumes };
  return asked.report(engine, finishSolid(run, engine, { ...boundary, reshape }, domain));
}

/** The smooth surface that the boundary is to follow, if any: the geometry's, or one through its own vertices. */
function tiesOf(mesh: Mesh, { geometry, featureAngle, keepBoundary }: Settings): SurfaceTies | undefined {
  if (keepBoundary) return undefined;
  if (geometry?.dimension === 3) {
    const angle = featureAngle ?? DEFAULT_FEATURE_ANGLE;
    const shape = shapeOf(geometry, angle, featureAngle === undefined);
    return { smooth: shape.smooth, ...tieWalls(mesh, shape, angle, geometry) };
  }
  if (featureAngle === undefined) return undefined;
  const smooth = new SmoothSurface(wallsOf(mesh), featureAngle);
  const { sample: walls, creases } = smooth;
  return { smooth, walls, hints: Int32Array.from(walls.areas.keys()), links: creases.linkOf };
}

/** Improvement slides vertices in planes, so it must leave alone a boundary that has been pressed. */
function press(engine: Engine, mould: Mould, rules: Improvement, notes: string[]): void {
  const press = new Press(engine.storage, mould);
  for (let pass = 0; pass < PRESSINGS && press.targets.size; pass++) {
    press.apply(engine.storage);
    improveTetrahedra(engine, { ...rules, keepBoundary: true });
  }
  const [first] = [...press.targets.values()].sort((p, q) => p[0] - q[0] || p[1] - q[1] || p[2] - q[2]);
  if (!first) return;
  const what = 'boundary vertices that stop short of the smooth surface, since cells would have turned over';
  notes.push(`${what}: ${press.targets.size}, the first at ${placeText(first)}`);
}

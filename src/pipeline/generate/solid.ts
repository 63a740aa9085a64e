import { loadSolid } from '../../delaunay/load-solid.js';
import { type Tetrahedralization, tetrahedralize } from '../../delaunay/recovery/tetrahedralize.js';
import type { SolidGeometry } from '../../geometry/geometry.js';
import { prepareSolid } from '../../geometry/solid/prepare.js';
import { boundsOf, minus, norm } from '../../geometry/solid/vectors.js';
import { findCeilings } from '../../improve/ceilings.js';
import { facetPlanes } from '../../improve/planes.js';
import { NONE } from '../../mesh/layout.js';
import { splitPinched } from '../../refine/pinched.js';
import { refineTetrahedra } from '../../refine/tetrahedra.js';
import { refineSolid } from '../../refine/tetrahedron-passes.js';
import { estimateCells } from '../../sizing/estimate.js';
import { floorSizes } from '../../sizing/floor.js';
import { gradeSizes } from '../../sizing/grading.js';
import { regionSizesOf } from '../../sizing/regions.js';
import { cellsAcrossAt, featureContacts, measureFeatures, plateFactorAt, resolveSizes } from '../../sizing/solid.js';
import { AskedSizes } from '../sizes/asked.js';
import { finishSolid } from '../improve/finish-solid.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';

/** About the most points that are added for shape, beyond one for each of the input's, before features are measured. */
const SHAPE_POINTS = 20000;

export function generateSolid(geometry: SolidGeometry, run: Run): MeshResult {
  const { resolution, grading, size, keepBoundary } = run.settings;
  const surface = run.phase('geometry', 0.02, () => prepareSolid(geometry, run.settings));
  const first = run.phase('boundary', 0.08, () => tetrahedralize(surface, { keepBoundary }));
  const { storage, segments } = loadSolid(surface, first);
  const notes = [...surface.notes];
  const own = regionSizesOf(surface.maxCellSizes, 3, size);
  const asked = new AskedSizes(run, { input: geometry, storage, tags: surface.tags, regionSizes: own, notes });
  const { regionSizes } = asked.limits;
  const ceilings = findCeilings(storage, segments);
  const engine = run.start(storage);
  const touch = featureContacts(surface);
  const extent = norm(minus(...boundsOf(surface.points, surface.triangles)));
  // The feature size itself grows no faster than the distance.
  const slope = 1 / Math.max(resolution, grading);
  const measure = (): void => {
    measureFeatures(engine.storage, segments, touch, plateFactorAt(resolution));
    resolveSizes(engine.storage, cellsAcrossAt(1), extent);
  };

  // The long cells of the first mesh hide narrow gaps, so features are measured again once the cells are shorter.
  run.phase('shape', 0.15, () => {
    measure();
    gradeSizes(engine.storage, 1);
    const most = SHAPE_POINTS + surface.points.length / 3;
    engine.apply(refineTetrahedra, { segments, bySize: false, slope: 1, size: Infinity, keepBoundary }, most);
  });
  const floor = run.phase('sizing', 0.18, () => {
    measure();
    // The floor is for the default resolution or a lower one. A higher one is had at any price.
    const floored = cellsAcrossAt(Math.min(resolution, 1));
    resolveSizes(engine.storage, floored / cellsAcrossAt(1));
    const floor = floorSizes(engine.storage, extent);
    resolveSizes(engine.storage, cellsAcrossAt(resolution) / floored);
    gradeSizes(engine.storage, slope);
    asked.admit(engine);
    run.expect(estimateCells(engine.storage, { size, regionSizes }));
    return floor * floored;
  });
  run.phase('refine', 0.75, () => {
    const refinement = { segments, bySize: true, slope, size, regionSizes, keepBoundary };
    if (!keepBoundary) splitPinched(engine.storage, segments, refinement);
    refineSolid(engine, refinement);
    asked.meet(engine, () => {
      if (!keepBoundary) splitPinched(engine.storage, segments, refinement);
      return engine.apply(refineTetrahedra, { ...refinement, slope: 1 / grading });
    });
  });
  run.evaluate('refine');

  const changed = keepBoundary ? first.changedTriangles : 0;
  if (changed) notes.push(`boundary triangles that could not be kept as given: ${changed}`);
  if (floor) {
    notes.push(
      `features narrower than ${floor.toPrecision(2)} have flat cells, since well-shaped ones would be millions; a surface angle that merges narrow facets may help`,
    );
  }
  const result = finishSolid(
    run,
    engine,
    { segments, ceilings, regionSizes, planes: facetPlanes(surface) },
    {
      input: geometry,
      tags: surface.tags,
      notes,
      addedPoints: keepBoundary ? boundarySteinerPoints(first) : [],
      volumes: surface.volumes,
    },
  );
  return asked.report(engine, result);
}

function boundarySteinerPoints({ points, segmentOf, facetOf }: Tetrahedralization): number[][] {
  const added = [...segmentOf.keys()].filter((i) => segmentOf[i] !== NONE || facetOf[i] !== NONE);
  return added.map((i) => [...points.subarray(3 * i, 3 * i + 3)]);
}

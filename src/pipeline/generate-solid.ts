import { loadSolid } from '../delaunay/load-solid.js';
import { type Tetrahedralization, tetrahedralize } from '../delaunay/recovery/tetrahedralize.js';
import type { SolidGeometry } from '../geometry/geometry.js';
import { prepareSolid } from '../geometry/solid/prepare.js';
import { facetPlanes } from '../improve/planes.js';
import { improveTetrahedra } from '../improve/tetrahedra.js';
import { NONE } from '../mesh/layout.js';
import { refineTetrahedra } from '../refine/tetrahedra.js';
import { estimateCells } from '../sizing/estimate.js';
import { gradeSizes } from '../sizing/grading.js';
import { regionSizesOf } from '../sizing/regions.js';
import { cellsAcrossAt, featureContacts, measureFeatures, resolveSizes } from '../sizing/solid.js';
import type { MeshResult } from './report.js';
import type { Run } from './run.js';

export function generateSolid(geometry: SolidGeometry, run: Run): MeshResult {
  const { resolution, grading, size, minAngle, keepBoundary, edgeRemoval } = run.settings;
  const surface = run.phase('geometry', 0.02, () => prepareSolid(geometry, run.settings));
  const regionSizes = regionSizesOf(surface.maxCellSizes, 3, size);
  const first = run.phase('boundary', 0.08, () => tetrahedralize(surface, { keepBoundary }));
  const { storage, segments } = loadSolid(surface, first);
  const engine = run.start(storage);
  const touch = featureContacts(surface);
  const extent = diameterOf(surface.points);
  const measure = (cellsAcross: number, slope: number): void => {
    measureFeatures(engine.storage, segments, touch);
    resolveSizes(engine.storage, cellsAcross, extent);
    gradeSizes(engine.storage, slope);
  };

  // The long cells of the first mesh hide narrow gaps, so features are measured again once the cells are well shaped.
  run.phase('shape', 0.15, () => {
    measure(cellsAcrossAt(1), 1);
    engine.apply(refineTetrahedra, { segments, bySize: false, size: Infinity, keepBoundary });
  });
  run.phase('sizing', 0.18, () => {
    // The feature size itself grows no faster than the distance.
    measure(cellsAcrossAt(resolution), 1 / Math.max(resolution, grading));
    run.expect(estimateCells(engine.storage, size, regionSizes));
  });
  run.phase('refine', 0.75, () =>
    engine.apply(refineTetrahedra, { segments, bySize: true, size, regionSizes, keepBoundary }),
  );
  const planes = facetPlanes(surface);
  run.phase('improve', 0.9, () =>
    improveTetrahedra(engine, { segments, planes, minAngle, size, keepBoundary, edgeRemoval }),
  );

  const changed = keepBoundary ? first.changedTriangles : 0;
  return run.finish(engine, {
    input: geometry,
    tags: surface.tags,
    notes: [...surface.notes, ...(changed ? [`boundary triangles that could not be kept as given: ${changed}`] : [])],
    addedPoints: keepBoundary ? boundarySteinerPoints(first) : [],
    // Vertices slide and edges swap within a facet, which may be flat only to the surface angle.
    expected: { sizes: surface.volumes, tolerance: 1e-3 * Math.max(1, (run.settings.surfaceAngle ?? 0) / 0.1) },
    angleReason: 'no swap, move, insertion or contraction improved them; a sharp input angle is the usual cause',
  });
}

function diameterOf(points: Float64Array): number {
  const extents = [0, 1, 2].map((axis) => {
    const values = points.filter((_, i) => i % 3 === axis);
    return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  });
  return Math.hypot(...extents);
}

function boundarySteinerPoints({ points, segmentOf, facetOf }: Tetrahedralization): number[][] {
  const added = [...segmentOf.keys()].filter((i) => segmentOf[i] !== NONE || facetOf[i] !== NONE);
  return added.map((i) => [...points.subarray(3 * i, 3 * i + 3)]);
}

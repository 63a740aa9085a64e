import { loadSolid } from '../../delaunay/load-solid.js';
import { tetrahedralize } from '../../delaunay/recovery/tetrahedralize.js';
import type { SolidGeometry } from '../../geometry/geometry.js';
import { nextFace } from '../../geometry/planar/linked-triangles.js';
import { triangleOf } from '../../geometry/solid/edges.js';
import { prepareSolid } from '../../geometry/solid/prepare.js';
import { distanceBetween } from '../../geometry/solid/vectors.js';
import { findCeilings } from '../../improve/ceilings.js';
import { improveTetrahedra } from '../../improve/passes.js';
import { facetPlanes } from '../../improve/planes.js';
import { Kind, labelOf } from '../../mesh/layout.js';
import type { Storage } from '../../mesh/storage.js';
import { splitPinched } from '../../refine/pinched.js';
import { refineTetrahedra } from '../../refine/tetrahedra.js';
import { findDrawn } from '../../remesh/drawn.js';
import { type RemeshedSolid, remeshSolid } from '../../remesh/solid.js';
import { setSizes } from '../../sizing/edges.js';
import { estimateCells } from '../../sizing/estimate.js';
import { gradeSizes } from '../../sizing/grading.js';
import { regionSizesOf } from '../../sizing/regions.js';
import { AskedSizes } from '../sizes/asked.js';
import { finishSolid } from '../improve/finish-solid.js';
import { generateSolid } from './solid.js';
import { remeshGoal, remeshNotes } from './remesh-goal.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';

/** Cells beside the surface may be this much larger than its triangles. Smaller ones would be no better. */
const ROOM = 1.5;

export function generateRemeshed(geometry: SolidGeometry, run: Run): MeshResult {
  const given = run.phase('geometry', 0.02, () => prepareSolid(geometry, run.settings));
  const goal = remeshGoal(geometry, given, run);
  const remeshed = run.phase('remesh', 0.4, () =>
    remeshSolid(given, findDrawn(geometry, given, run.settings.mergeFacets), goal),
  );
  if (remeshed) {
    run.shape = { smooth: remeshed.smooth, isOuter: (t) => given.back[given.facetOf[t]] === 0 };
    return fill(geometry, remeshed, [...given.notes, ...remeshNotes(given, remeshed, goal)], run);
  }
  const result = generateSolid(geometry, run);
  result.report.notes.push('The surface was not remeshed, since every new one crossed itself or a segment.');
  return result;
}

/** The new surface has the right sizes already, so only improvement may add a vertex to it, on one of its triangles. */
function fill(input: SolidGeometry, remeshed: RemeshedSolid, notes: string[], run: Run): MeshResult {
  const { resolution, grading, size } = run.settings;
  const { surface } = remeshed;
  const { tags, volumes } = surface;
  const first = run.phase('boundary', 0.5, () => tetrahedralize(surface, { keepBoundary: true }));
  const { storage, segments } = loadSolid(surface, first);
  freeFacetPoints(storage, remeshed);
  const own = regionSizesOf(surface.maxCellSizes, 3, size);
  const asked = new AskedSizes(run, { input, storage, tags, regionSizes: own, notes });
  const { regionSizes } = asked.limits;
  const ceilings = findCeilings(storage, segments);
  const engine = run.start(storage);
  const slope = 1 / Math.max(resolution, grading);
  run.phase('sizing', 0.52, () => {
    setSizes(engine.storage, sizesFromTriangles(remeshed, first.points.length / 3));
    gradeSizes(engine.storage, slope);
    asked.admit(engine);
    run.expect(estimateCells(engine.storage, asked.limits));
  });
  run.phase('refine', 0.75, () => {
    const refinement = { segments, bySize: true, slope, size, regionSizes, keepBoundary: true };
    engine.apply(refineTetrahedra, refinement);
    asked.meet(engine, () => {
      splitPinched(engine.storage, segments, asked.limits);
      return engine.apply(refineTetrahedra, { ...refinement, slope: 1 / grading, keepBoundary: false });
    });
  });
  run.evaluate('refine');
  const boundary = { segments, ceilings, regionSizes, planes: facetPlanes(surface) };
  // A vertex that is added to a triangle is only near the smooth surface, so the cells first get their chance without.
  const { minAngle, edgeRemoval, script } = run.settings;
  const inside = { ...boundary, minAngle, size, edgeRemoval, keepBoundary: true };
  if (!script) run.phase('relax', 0.85, () => improveTetrahedra(engine, inside));
  return asked.report(engine, finishSolid(run, engine, boundary, { input, tags, notes, volumes }));
}

/** The points inside a flat facet are no corners of the input, so improvement may slide and remove them. */
function freeFacetPoints({ labels }: Storage, { surface, pinned }: RemeshedSolid): void {
  const isHeld = new Uint8Array(surface.points.length / 3);
  for (const points of [surface.segments, pinned]) for (const point of points) isHeld[point] = 1;
  surface.triangles.forEach((point, corner) => {
    if (!isHeld[point]) labels[point + 1] = labelOf(Kind.Facet, surface.facetOf[triangleOf(corner)]);
  });
}

/** For each vertex of the first mesh, counted from 1, the mean length of its edges on the surface; or Infinity. */
function sizesFromTriangles({ surface: { points, triangles } }: RemeshedSolid, count: number): Float64Array {
  const [sums, edges] = [new Float64Array(count + 1), new Int32Array(count + 1)];
  triangles.forEach((point, corner) => {
    sums[point + 1] += distanceBetween(points, point, triangles[nextFace(corner)]);
    edges[point + 1]++;
  });
  return sums.map((sum, v) => (edges[v] ? (ROOM * sum) / edges[v] : Infinity));
}

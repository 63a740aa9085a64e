/** What `geometry` and `featureAngle` ask of a mesh's boundary: their checks, and in 2D the curves that it follows. */
import { fileOf, placeText } from '../../adapt/refusals.js';
import { loadTriangles, wallsOf } from '../../delaunay/planar/load-mesh.js';
import { MeshloomError, refuseOption } from '../../errors.js';
import type { PlanarGeometry } from '../../geometry/geometry.js';
import { matchWalls } from '../../geometry/planar/match.js';
import { matchedRuns } from '../../geometry/planar/matched-runs.js';
import { smoothRuns } from '../../geometry/planar/smooth-runs.js';
import type { CurvedRun } from '../../geometry/planar/wall-curves.js';
import { orient2dAt } from '../../geometry/predicates.js';
import { rowOf } from '../../geometry/rows.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Settings } from '../options/settings.js';

interface Curved {
  mesh: Mesh;
  /** Absent if the boundary follows its own edges, so that each region keeps its area. */
  runs?: CurvedRun[];
}

/** Refuses a geometry or a feature angle that could not act. */
export function checkShaping({ geometry, featureAngle, keepBoundary, order }: Settings, dimension: 2 | 3): void {
  const shaping = geometry ? 'geometry' : featureAngle !== undefined && 'featureAngle';
  // Second-order nodes can follow the curves of a boundary that stays.
  if (shaping && keepBoundary && order !== 2) refuseOption(`${shaping} must not be given with keepBoundary`);
  if (geometry && featureAngle !== undefined && dimension === 2) {
    refuseOption('featureAngle must not be given with geometry in 2D, where the curves say what is smooth');
  }
}

export function loadOnCurves(given: Mesh, settings: Settings): Curved & ReturnType<typeof loadTriangles> {
  const curved = withCurves(given, settings);
  return { ...curved, ...loadTriangles(curved.mesh, curved.runs) };
}

function withCurves(mesh: Mesh, { geometry, featureAngle, keepBoundary }: Settings): Curved {
  if (keepBoundary) return { mesh };
  if (featureAngle !== undefined) return { mesh, runs: smoothRuns(wallsOf(mesh), featureAngle) };
  return geometry?.dimension === 2 ? onCurvesOf(geometry, mesh) : { mesh };
}

/** The mesh with its boundary vertices moved onto a geometry's curves. Refuses a geometry that does not match. */
export function onCurvesOf(geometry: PlanarGeometry, mesh: Mesh): Curved {
  const walls = wallsOf(mesh);
  const match = matchWalls(walls, mesh.boundary.tags.length, geometry);
  const { points } = match;
  for (let at = 0, { cells } = mesh; at < cells.length; at += 3) {
    if (orient2dAt(points, 2 * cells[at], 2 * cells[at + 1], 2 * cells[at + 2]) > 0) continue;
    const cause = `the triangle at ${placeText(rowOf(points, 2, cells[at]))} would turn over if its vertices lay on the curves`;
    throw new MeshloomError('INVALID_GEOMETRY', `${fileOf(geometry)}the geometry does not match the mesh: ${cause}`);
  }
  return { mesh: { ...mesh, points }, runs: matchedRuns(walls, match) };
}

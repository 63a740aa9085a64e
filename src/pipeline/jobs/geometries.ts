/** The leader's side of `generate`: the choice of a driver. */
import type { Geometry } from '../../geometry/geometry.js';
import { recastResult } from '../recast/recast.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';

export async function generateMesh(geometry: Geometry, run: Run): Promise<MeshResult> {
  return recastResult(await generateSimplices(geometry, run), run, geometry);
}

async function generateSimplices(geometry: Geometry, run: Run): Promise<MeshResult> {
  const { layers, remesh } = run.settings;
  if (geometry.dimension === 2) {
    return layers
      ? (await import('../generate/layered.js')).generateLayered(geometry, run)
      : (await import('../generate/planar.js')).generatePlanar(geometry, run);
  }
  return remesh
    ? (await import('../generate/remeshed.js')).generateRemeshed(geometry, run)
    : (await import('../generate/solid.js')).generateSolid(geometry, run);
}

import type { Geometry } from '../../geometry/geometry.js';
import type { RawMesh } from '../../mesh/mesh.js';
import { askWorker, dimensionOf } from '../ask-worker.js';
import { checkNames } from '../options/names.js';
import type { AbortOptions, CheckMeshOptions } from '../options/options.js';
import { resolveSettings } from '../options/settings.js';
import type { GeometryCheck, MeshCheck } from '../report.js';

/** Mends and checks a geometry as `generate` would, without meshing it. Rejects with the same error if it is invalid. */
export async function checkGeometry(geometry: Geometry, options: AbortOptions = {}): Promise<GeometryCheck> {
  checkNames('checkGeometry', options, ['signal']);
  const settings = resolveSettings({ threads: 1 }, dimensionOf(geometry, 'geometry'));
  return askWorker({ job: 'checkGeometry', input: geometry, settings }, options);
}

/** Mends and checks a mesh as `improve` would, and measures it. Rejects with the same error if it is invalid. */
export async function checkMesh(mesh: RawMesh, options: CheckMeshOptions = {}): Promise<MeshCheck> {
  checkNames('checkMesh', options, ['measure', 'signal']);
  const settings = resolveSettings({ threads: 1, measure: options.measure }, dimensionOf(mesh, 'mesh'));
  return askWorker({ job: 'checkMesh', input: mesh, settings }, options);
}

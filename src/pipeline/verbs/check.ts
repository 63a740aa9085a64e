import type { Geometry } from '../../geometry/geometry.js';
import type { RawMesh } from '../../mesh/mesh.js';
import { givenGeometry, givenMesh } from '../../arguments/inputs.js';
import { askWorker } from '../ask-worker.js';
import { checkNames } from '../../arguments/options.js';
import type { AbortOptions, CheckMeshOptions } from '../options/options.js';
import { resolveSettings } from '../options/settings.js';
import type { GeometryCheck, MeshCheck } from '../report.js';

/** Mends and checks a geometry as `generate` would, without meshing it. Rejects with the same error if it is invalid. */
export async function checkGeometry(geometry: Geometry, options: AbortOptions = {}): Promise<GeometryCheck> {
  checkNames('checkGeometry', options, ['signal']);
  const input = givenGeometry(geometry);
  const settings = resolveSettings({ threads: 1 }, input.dimension);
  return askWorker({ job: 'checkGeometry', input, settings }, options);
}

/** Mends and checks a mesh as `improve` would, and measures it. Rejects with the same error if it is invalid. */
export async function checkMesh(mesh: RawMesh, options: CheckMeshOptions = {}): Promise<MeshCheck> {
  checkNames('checkMesh', options, ['measure', 'signal']);
  const input = givenMesh(mesh);
  const settings = resolveSettings({ threads: 1, measure: options.measure }, input.dimension);
  return askWorker({ job: 'checkMesh', input, settings }, options);
}

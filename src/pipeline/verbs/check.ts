import { MeshloomError } from '../../errors.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { RawMesh } from '../../mesh/mesh.js';
import { askWorker, dimensionOf } from '../ask-worker.js';
import type { ImproveOptions } from '../options/options.js';
import { resolveSettings } from '../options/settings.js';
import type { GeometryReport, MeshReport } from '../report.js';

/** Mends and checks a geometry as `generate` would, without meshing it. Rejects with the same error if it is invalid. */
export async function checkGeometry(
  geometry: Geometry,
  options: Pick<ImproveOptions, 'signal'> = {},
): Promise<GeometryReport> {
  allowOnly(options, 'signal');
  const settings = resolveSettings({ threads: 1 }, dimensionOf(geometry, 'geometry'));
  return askWorker({ job: 'checkGeometry', input: geometry, settings }, options);
}

/** Mends and checks a mesh as `improve` would, and measures it. Rejects with the same error if it is invalid. */
export async function checkMesh(
  mesh: RawMesh,
  options: Pick<ImproveOptions, 'signal' | 'measure'> = {},
): Promise<MeshReport> {
  allowOnly(options, 'signal', 'measure');
  const settings = resolveSettings({ threads: 1, measure: options.measure }, dimensionOf(mesh, 'mesh'));
  return askWorker({ job: 'checkMesh', input: mesh, settings }, options);
}

function allowOnly(options: object, ...names: string[]): void {
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) throw new MeshloomError('INVALID_OPTION', `there is no option named ${unknown}`);
}

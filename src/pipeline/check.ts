import { MeshloomError } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';
import { askWorker, dimensionOf } from './ask-worker.js';
import { resolveSettings, type RunOptions } from './options.js';
import type { GeometryReport } from './report.js';

/** Mends and checks a geometry as `generate` would, without meshing it. Rejects with the same error if it is invalid. */
export async function checkGeometry(
  geometry: Geometry,
  options: Pick<RunOptions, 'signal'> = {},
): Promise<GeometryReport> {
  const unknown = Object.keys(options).find((name) => name !== 'signal');
  if (unknown) throw new MeshloomError('INVALID_OPTION', `there is no option named ${unknown}`);
  const settings = resolveSettings({ threads: 1 }, dimensionOf(geometry));
  return askWorker<GeometryReport>({ job: 'check', geometry, settings }, options);
}

/** The library's functions on sets of points. */
import { refuseOption } from '../../errors.js';
import type { DelaunayMesh, PointSet, ScatteredData } from '../../interpolate/data.js';
import type { RawMesh } from '../../mesh/mesh.js';
import { givenData, givenMesh, givenPoints, isMesh } from '../../arguments/inputs.js';
import { askWorker } from '../ask-worker.js';
import type { PointInput } from '../jobs/points.js';
import { shown } from '../../arguments/forms.js';
import { checkNames } from '../../arguments/options.js';
import type { InterpolateOptions, RunOptions } from '../options/options.js';
import { resolveSettings } from '../options/settings.js';
import type { InterpolatedFields, InterpolatedValues } from '../report.js';

const RUN_OPTIONS = ['threads', 'signal', 'onProgress'];

/** Coordinates, or a set of points, or a mesh for its vertices. */
type Targets = ArrayLike<number> | PointSet | RawMesh;

/** Interpolates a mesh's fields at the targets, linearly on its own cells. */
export function interpolate(data: RawMesh, targets: Targets, options?: InterpolateOptions): Promise<InterpolatedFields>;
/** Interpolates scattered values at the targets, linearly on the Delaunay mesh of their points. */
export function interpolate(
  data: ScatteredData,
  targets: Targets,
  options?: InterpolateOptions,
): Promise<InterpolatedValues>;
export function interpolate(
  data: ScatteredData | RawMesh,
  targets: Targets,
  options?: InterpolateOptions,
): Promise<InterpolatedValues | InterpolatedFields>;
export async function interpolate(
  data: ScatteredData | RawMesh,
  targets: Targets,
  options: InterpolateOptions = {},
): Promise<InterpolatedValues | InterpolatedFields> {
  checkNames('interpolate', options, ['outside', 'mesh', ...RUN_OPTIONS]);
  const { outside = 'nearest', mesh = false } = options;
  if (outside !== 'nearest' && outside !== 'nan') {
    refuseOption(`outside must be 'nearest' or 'nan', not ${shown(outside)}`);
  }
  if (typeof mesh !== 'boolean') refuseOption(`mesh must be true or false, not ${shown(mesh)}`);
  if (mesh && isMesh(data)) refuseOption('mesh applies only to scattered data');
  const known = isMesh(data) ? givenMesh(data, 'data') : givenData(data, 'data');
  const input = { data: known, targets: targetsOf(targets, known.dimension), outside, mesh };
  return runPointJob('interpolate', input, options);
}

function targetsOf(targets: Targets, dimension: 2 | 3): PointSet | RawMesh {
  if (isMesh(targets)) return givenMesh(targets, 'targets');
  const isFlat = Array.isArray(targets) || ArrayBuffer.isView(targets);
  return givenPoints((isFlat ? { dimension, points: targets } : targets) as PointSet, 'targets');
}

/** The Delaunay mesh of a set of points. It covers their convex hull exactly, and adds no point. */
export async function delaunay(set: PointSet, options: RunOptions = {}): Promise<DelaunayMesh> {
  checkNames('delaunay', options, RUN_OPTIONS);
  return runPointJob('delaunay', { data: givenPoints(set, 'set') }, options);
}

function runPointJob<Result>(job: 'interpolate' | 'delaunay', input: PointInput, options: RunOptions): Promise<Result> {
  return askWorker({ job, input, settings: resolveSettings({ threads: options.threads }, 3) }, options);
}

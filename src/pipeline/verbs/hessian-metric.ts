import { refuseOption } from '../../errors.js';
import { finish } from '../../io/read/reading.js';
import { conforming } from '../../mesh/conform/conform.js';
import type { RawMesh } from '../../mesh/mesh.js';
import { shown } from '../../arguments/forms.js';
import { givenMesh } from '../../arguments/inputs.js';
import { checkNames } from '../../arguments/options.js';
import type { HessianOptions } from '../options/options.js';

/**
 * The tensors that `adapt` makes for the metric `{ hessian, vertices }`, for a caller who wants to look at them, change
 * them or use them on another mesh.
 */
export async function hessianMetric(
  mesh: RawMesh,
  options: HessianOptions,
): Promise<{ points: Float64Array; values: Float64Array }> {
  checkNames('hessianMetric', options, ['hessian', 'vertices', 'signal']);
  const { hessian, vertices, signal } = options;
  if (typeof hessian !== 'string') refuseOption(`hessian must be the name of a field, not ${shown(hessian)}`);
  if (typeof vertices !== 'number')
    refuseOption(`vertices must be the number of vertices wanted, not ${shown(vertices)}`);
  const { hessianTensors } = await import('../../metric/optimal.js');
  const conformed = await finish(conforming(givenMesh(mesh)), signal);
  return { points: conformed.points, values: await finish(hessianTensors(conformed, hessian, vertices), signal) };
}

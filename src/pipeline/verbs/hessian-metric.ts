import { finish } from '../../io/read/reading.js';
import { conforming } from '../../mesh/conform/conform.js';
import type { RawMesh } from '../../mesh/mesh.js';

export interface HessianOptions {
  /** The name of a scalar field on the mesh's vertices. */
  field: string;
  /** About how many vertices a mesh that fits the metric is to have. */
  vertices: number;
  signal?: AbortSignal;
}

/**
 * The tensors that `adapt` makes for the metric `{ hessian, vertices }`, for a caller who wants to look at them, change
 * them or use them on another mesh.
 */
export async function hessianMetric(
  mesh: RawMesh,
  { field, vertices, signal }: HessianOptions,
): Promise<{ points: Float64Array; values: Float64Array }> {
  const { hessianTensors } = await import('../../metric/optimal.js');
  const conformed = await finish(conforming(mesh), signal);
  return { points: conformed.points, values: await finish(hessianTensors(conformed, field, vertices), signal) };
}

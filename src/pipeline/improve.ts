import type { RawMesh } from '../mesh/mesh.js';
import { askWorker, dimensionOf } from './ask-worker.js';
import { type ImproveOptions, resolveSettings } from './options.js';
import type { MeshResult } from './report.js';
import type { Testing } from './run.js';

/**
 * Raises the quality of a mesh of triangles or tetrahedra, on worker threads. Regions and tags keep their shape, and
 * vertex fields are interpolated. The argument is mended as `readMesh` would mend it, and is left as it is.
 */
export function improve(mesh: RawMesh, options: ImproveOptions = {}): Promise<MeshResult> {
  return improveWith(mesh, options);
}

/** `improve` with the switches that only tests use. */
export async function improveWith(mesh: RawMesh, options: ImproveOptions, testing?: Testing): Promise<MeshResult> {
  const settings = resolveSettings(options, dimensionOf(mesh, 'mesh'), 'improve');
  return askWorker({ job: 'improve', input: mesh, settings, testing }, options);
}

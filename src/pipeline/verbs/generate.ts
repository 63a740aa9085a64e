import type { Geometry } from '../../geometry/geometry.js';
import { givenGeometry } from '../../arguments/inputs.js';
import { askWorker } from '../ask-worker.js';
import type { GenerateOptions } from '../options/options.js';
import type { MeshResult } from '../report.js';
import type { Testing } from '../run.js';
import { resolveSettings } from '../options/settings.js';

/** Meshes a geometry with triangles or tetrahedra, on worker threads. */
export function generate(geometry: Geometry, options: GenerateOptions = {}): Promise<MeshResult> {
  return generateWith(geometry, options);
}

/** @internal `generate` with the switches that only tests use. */
export async function generateWith(
  geometry: Geometry,
  options: GenerateOptions,
  testing?: Testing,
): Promise<MeshResult> {
  const input = givenGeometry(geometry);
  const settings = resolveSettings(options, input.dimension);
  return askWorker({ job: 'generate', input, settings, testing }, options);
}

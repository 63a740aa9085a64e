import { runTeam } from '../../threads/pool.js';
import { MeshloomError, throwIfAborted } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';
import { type GenerateOptions, resolveSettings, type Settings } from './options.js';
import type { MeshResult, Progress } from './report.js';
import type { Testing } from './run.js';

export interface Request {
  geometry: Geometry;
  settings: Settings;
  testing?: Testing;
}

/** An error loses its class and code on the way between threads, so a refusal travels as its arguments. */
export type Reply = { mesh: MeshResult } | { failure: ConstructorParameters<typeof MeshloomError> };

/** Meshes a geometry with triangles or tetrahedra, on worker threads. */
export function generate(geometry: Geometry, options: GenerateOptions = {}): Promise<MeshResult> {
  return generateWith(geometry, options);
}

/** `generate` with the switches that only tests use. */
export async function generateWith(
  geometry: Geometry,
  options: GenerateOptions,
  testing?: Testing,
): Promise<MeshResult> {
  if (geometry?.dimension !== 2 && geometry?.dimension !== 3) {
    throw new MeshloomError('INVALID_GEOMETRY', 'a geometry needs a dimension of 2 or 3');
  }
  const settings = resolveSettings(options, geometry.dimension);
  const request: Request = { geometry, settings, testing };
  let reply: Reply;
  try {
    reply = await runTeam<Reply, Progress>(request, {
      worker: new URL('./worker.js', import.meta.url),
      threads: settings.threads,
      // A job that asks for a fine mesh will need the crew by the time that it has started.
      eager: options.size !== undefined,
      signal: options.signal,
      onEvent: options.onProgress,
    });
  } catch (error) {
    throwIfAborted(options.signal);
    const outOfMemory = (error as NodeJS.ErrnoException)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
    const failure = new MeshloomError(outOfMemory ? 'LIMIT_REACHED' : 'INTERNAL', `meshing failed: ${error}`);
    failure.cause = error;
    throw failure;
  }
  if ('failure' in reply) throw new MeshloomError(...reply.failure);
  return reply.mesh;
}

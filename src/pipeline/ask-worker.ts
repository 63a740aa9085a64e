/** The calling thread's side of a job. */
import { runTeam, warmUp } from '../../threads/pool.js';
import { MeshloomError, throwIfAborted } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';
import type { RawMesh } from '../mesh/mesh.js';
import type { Job } from './options/rules.js';
import type { AnyOptions } from './options/options.js';
import type { PointInput } from './jobs/points.js';
import type { Notice, Testing } from './run.js';
import { answer } from './options/sampling.js';
import type { Settings } from './options/settings.js';

export type MeshJob = Exclude<Job, 'generate'>;

export type Request = { settings: Settings; shapes?: Geometry[]; testing?: Testing } & (
  | { job: 'generate' | 'checkGeometry'; input: Geometry }
  | { job: MeshJob | 'checkMesh'; input: RawMesh }
  | { job: 'interpolate' | 'delaunay'; input: PointInput }
);

/** An error loses its class and code on the way between threads, so a refusal travels as its arguments. */
export type Reply<Result> = { result: Result } | { failure: ConstructorParameters<typeof MeshloomError> };

const WORKER = new URL('./worker.js', import.meta.url);

/** Starts a worker ahead of the first job, and keeps it. */
export const startLeader = (): void => warmUp(WORKER, 1);

export function dimensionOf(input: Geometry | RawMesh, kind: 'geometry' | 'mesh'): 2 | 3 {
  if (input?.dimension === 2 || input?.dimension === 3) return input.dimension;
  throw new MeshloomError('INVALID_GEOMETRY', `a ${kind} needs a dimension of 2 or 3`);
}

export async function askWorker<Result>(request: Request, options: AnyOptions): Promise<Result> {
  const { job, settings } = request;
  let reply: Reply<Result>;
  try {
    reply = await runTeam<Reply<Result>, Notice>(request, {
      worker: WORKER,
      threads: settings.threads,
      // A job that asks for a fine mesh will need the crew by the time that it has started.
      eager: settings.size < Infinity,
      signal: options.signal,
      onEvent: (notice) => ('option' in notice ? answer(notice, options) : options.onProgress?.(notice)),
    });
  } catch (error) {
    throwIfAborted(options.signal);
    if (error instanceof MeshloomError) throw error;
    const outOfMemory = (error as NodeJS.ErrnoException)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
    const failure = new MeshloomError(outOfMemory ? 'LIMIT_REACHED' : 'INTERNAL', `${job} failed: ${error}`);
    failure.cause = error;
    throw failure;
  }
  if ('failure' in reply) throw new MeshloomError(...reply.failure);
  return reply.result;
}

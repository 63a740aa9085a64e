/** The calling thread's side of a job. */
import { NO_THREAD, runTeam, warmUp } from '../../threads/pool.js';
import { isOutOfMemory } from '../../threads/shared.js';
import { shown } from '../arguments/forms.js';
import { type ErrorCode, MeshloomError, throwIfAborted, typedError } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';
import type { RawMesh } from '../mesh/mesh.js';
import type { Job } from './options/rules.js';
import type { AnyOptions } from './options/options.js';
import type { PointInput } from './jobs/points.js';
import type { Progress } from './report.js';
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
export type Refusal = { failure: ConstructorParameters<typeof MeshloomError> };
export type Reply<Result> = { result: Result } | Refusal;

const WORKER = new URL('./worker.js', import.meta.url);

/** Starts a worker ahead of the first job. */
export const startLeader = (): void => warmUp(WORKER);

export async function askWorker<Result>(request: Request, options: AnyOptions): Promise<Result> {
  const { settings } = request;
  const reply = await runTeam<Reply<Result>, Notice>(request, {
    worker: WORKER,
    threads: settings.threads,
    // A job that asks for a fine mesh will need the crew by the time that it has started.
    eager: settings.size < Infinity,
    signal: options.signal,
    onEvent: (notice) => ('option' in notice ? answer(notice, options) : tellProgress(notice, options)),
  }).catch((error) => {
    throwIfAborted(options.signal);
    throw failureOf(error, settings.threads);
  });
  if ('failure' in reply) throw new MeshloomError(...reply.failure);
  return reply.result;
}

function tellProgress(progress: Progress, { onProgress }: AnyOptions): void {
  try {
    onProgress?.(progress);
  } catch (cause) {
    throw Object.assign(new MeshloomError('INVALID_OPTION', `onProgress failed: ${shown(cause)}`), { cause });
  }
}

/** A worker cannot load without file descriptors. */
const START_FAILURES = [NO_THREAD, 'EMFILE', 'ENFILE'];

/** What ended a team, as a typed error. */
function failureOf(cause: NodeJS.ErrnoException & Partial<Refusal>, threads: number): MeshloomError {
  const typed = (code: ErrorCode, message: string): MeshloomError =>
    Object.assign(new MeshloomError(code, message), { cause });
  if (cause?.failure) return new MeshloomError(...cause.failure);
  if (START_FAILURES.includes(cause?.code ?? '')) {
    const wanted = threads > 1 ? `${threads} threads` : 'a thread';
    return typed('LIMIT_REACHED', `the system cannot start ${wanted} (${cause.message})`);
  }
  if (cause?.name === 'DataCloneError' && !isOutOfMemory(cause)) {
    return typed('INVALID_GEOMETRY', `the input must be plain data: ${cause.message}`);
  }
  return typedError(cause);
}

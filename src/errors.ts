import { isOutOfMemory } from '../threads/shared.js';

/** Why a call failed. Codes are stable; messages may be reworded. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'CANNOT_READ'
  | 'CANNOT_WRITE'
  | 'UNKNOWN_FORMAT'
  | 'MALFORMED_FILE'
  | 'INVALID_GEOMETRY'
  | 'UNSUPPORTED_MESH'
  | 'NO_SUCH_ENTITY'
  | 'INVALID_EDIT'
  | 'LIMIT_REACHED'
  | 'ABORTED'
  | 'INTERNAL';

/** The offending pieces of a refused geometry, in a form that can be written for a viewer. */
export interface Faults {
  /** x, y, z of each point; z is 0 in 2D. */
  points: Float64Array;
  /** Three indices into `points` for each offending triangle. */
  triangles: Int32Array;
  /** Two indices into `points` for each offending edge. */
  edges: Int32Array;
}

/** Every failure of a library call. The message names the place and the cause. */
export class MeshloomError extends Error {
  override readonly name = 'MeshloomError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly faults?: Faults,
  ) {
    super(message);
  }
}

/** Any error as a typed one. Memory that cannot be had is a limit, and whatever else has no code is a bug. */
export function typedError(cause: unknown): MeshloomError {
  if (cause instanceof MeshloomError) return cause;
  const error = isOutOfMemory(cause)
    ? new MeshloomError('LIMIT_REACHED', `there is not enough memory (${(cause as Error).message})`)
    : new MeshloomError('INTERNAL', String(cause));
  return Object.assign(error, { cause });
}

export function refuseOption(message: string): never {
  throw new MeshloomError('INVALID_OPTION', message);
}

export function throwIfAborted(signal?: AbortSignal): void {
  if (signal?.aborted) throw new MeshloomError('ABORTED', 'interrupted');
}

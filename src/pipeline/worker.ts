/** The workers' entry point. */
import { workerEntry } from '../../threads/assignment.js';
import { sharedDoubles, sharedInts } from '../../threads/shared.js';
import type { Team } from '../../threads/team.js';
import { MeshloomError } from '../errors.js';
import { censusSweep, copySweep } from '../mesh/extract.js';
import { measureSweep } from '../quality/evaluate.js';
import { surveySweep } from '../quality/survey.js';
import type { Reply, Request } from './ask-worker.js';
import type { MeshResult, Progress } from './report.js';
import { PLANAR_TASKS } from './planar-tasks.js';
import { Run } from './run.js';
import { SOLID_TASKS } from './solid-tasks.js';

const SWEEPS = [censusSweep, copySweep, measureSweep, surveySweep];

function shared<T extends Int32Array | Float64Array>(array: T): T {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  const copy = (array instanceof Int32Array ? sharedInts : sharedDoubles)(array.length);
  copy.set(array);
  return copy as T;
}

/**
 * A message copies a private array several times over, and a shared one not at all. A transfer would detach a buffer,
 * after which V8 checks for that at every access to a typed array in this thread's later jobs.
 */
function forSending(mesh: MeshResult): MeshResult {
  return { ...mesh, points: shared(mesh.points), cells: shared(mesh.cells), regions: shared(mesh.regions) };
}

/** Only the leader needs a driver, and only that of one job and dimension. */
async function perform({ job, input, settings }: Request, run: Run): Promise<unknown> {
  switch (job) {
    case 'generate':
      return forSending(
        input.dimension === 2
          ? (await import('./generate-planar.js')).generatePlanar(input, run)
          : (await import('./generate-solid.js')).generateSolid(input, run),
      );
    case 'checkGeometry':
      return (await import('./describe-geometry.js')).describeGeometry(input, settings);
    case 'improve':
      return forSending(await (await import('./mesh-jobs.js')).improveMesh(input, run));
    case 'checkMesh':
      return (await import('./mesh-jobs.js')).inspectMesh(input, settings);
  }
}

async function lead(request: Request, team: Team, emit: (progress: Progress) => void): Promise<Reply<unknown>> {
  const { settings, testing } = request;
  if (testing) team.assemble();
  try {
    return { result: await perform(request, new Run(team, settings, emit, testing)) };
  } catch (error) {
    if (!(error instanceof MeshloomError)) throw error;
    return { failure: [error.code, error.message, error.faults] };
  }
}

export default workerEntry(lead, [...SWEEPS, ...PLANAR_TASKS, ...SOLID_TASKS]);

/** The workers' entry point. */
import { type Assignment, workerEntry } from '../../threads/assignment.js';
import type { Team } from '../../threads/team.js';
import { MeshloomError } from '../errors.js';
import type { Refusal, Reply, Request } from './ask-worker.js';
import { generateMesh } from './jobs/geometries.js';
import { type Notice, Run } from './run.js';
import { TASKS } from './tasks.js';

/** Only the leader needs a driver, and only that of one job and dimension. */
async function perform({ job, input, settings, shapes }: Request, run: Run): Promise<unknown> {
  switch (job) {
    case 'generate':
      return generateMesh(input, run);
    case 'checkGeometry':
      return (await import('./jobs/describe-geometry.js')).describeGeometry(input, settings);
    case 'convert':
      return (await import('./jobs/meshes.js')).convertMesh(input, run);
    case 'interpolate':
    case 'delaunay':
      return (await import('./jobs/points.js')).performPointJob(job, input, run);
    case 'checkMesh':
      return (await import('./jobs/meshes.js')).inspectMesh(input, settings);
    default:
      return (await import('./jobs/meshes.js')).changeMesh(job, input, run, shapes);
  }
}

async function lead(request: Request, team: Team, emit: (notice: Notice) => void): Promise<Reply<unknown>> {
  const { settings, testing } = request;
  if (testing) team.assemble();
  try {
    return { result: await perform(request, new Run(team, settings, emit, testing)) };
  } catch (error) {
    return refusalOf(error);
  }
}

/** Any other error is thrown again. */
function refusalOf(error: unknown): Refusal {
  if (!(error instanceof MeshloomError)) throw error;
  return { failure: [error.code, error.message, error.faults] };
}

const work = workerEntry(lead, TASKS);

/** A refusal by the leader leaves the team warm. One by the crew ends it, since the leader waits for that piece. */
export default (assignment: Assignment): Promise<void> =>
  work(assignment).catch((error) => Promise.reject(refusalOf(error)));

/** The workers' entry point. */
import { workerEntry } from '../../threads/assignment.js';
import type { Team } from '../../threads/team.js';
import { MeshloomError } from '../errors.js';
import { censusSweep, copySweep } from '../mesh/extract.js';
import { RENUMBER_TASKS } from '../mesh/renumber.js';
import { measureSweep } from '../quality/evaluate.js';
import { surveySweep } from '../quality/survey.js';
import type { Reply, Request } from './ask-worker.js';
import { generateMesh } from './jobs/geometries.js';
import { PLANAR_TASKS } from './planar-tasks.js';
import { POINT_TASKS } from './point-tasks.js';
import { type Notice, Run } from './run.js';
import { SOLID_TASKS } from './solid-tasks.js';

const SWEEPS = [censusSweep, copySweep, measureSweep, surveySweep];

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
    if (!(error instanceof MeshloomError)) throw error;
    return { failure: [error.code, error.message, error.faults] };
  }
}

export default workerEntry(lead, [...SWEEPS, ...RENUMBER_TASKS, ...PLANAR_TASKS, ...SOLID_TASKS, ...POINT_TASKS]);

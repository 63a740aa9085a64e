/** The workers' entry point. */
import { workerEntry } from '../../threads/assignment.js';
import type { Team } from '../../threads/team.js';
import { MeshloomError } from '../errors.js';
import { censusSweep, copySweep } from '../mesh/extract.js';
import { measureSweep } from '../quality/evaluate.js';
import { surveySweep } from '../quality/survey.js';
import type { Reply, Request } from './ask-worker.js';
import type { Progress } from './report.js';
import { PLANAR_TASKS } from './planar-tasks.js';
import { Run } from './run.js';
import { SOLID_TASKS } from './solid-tasks.js';

const SWEEPS = [censusSweep, copySweep, measureSweep, surveySweep];

/** Only the leader needs a driver, and only that of one job and dimension. */
async function perform({ job, input, settings }: Request, run: Run): Promise<unknown> {
  switch (job) {
    case 'generate':
      return input.dimension === 2
        ? (await import('./generate-planar.js')).generatePlanar(input, run)
        : (await import('./generate-solid.js')).generateSolid(input, run);
    case 'checkGeometry':
      return (await import('./describe-geometry.js')).describeGeometry(input, settings);
    case 'improve':
      return (await import('./mesh-jobs.js')).improveMesh(input, run);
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

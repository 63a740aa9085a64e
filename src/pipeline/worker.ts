/** The workers' entry point. */
import { workerEntry } from '../../threads/assignment.js';
import type { Team } from '../../threads/team.js';
import { MeshloomError } from '../errors.js';
import { censusSweep, copySweep } from '../mesh/extract.js';
import { measureSweep } from '../quality/evaluate.js';
import { surveySweep } from '../quality/survey.js';
import type { Reply, Request } from './ask-worker.js';
import type { GeometryReport, MeshResult, Progress } from './report.js';
import { PLANAR_TASKS } from './planar-tasks.js';
import { Run } from './run.js';
import { SOLID_TASKS } from './solid-tasks.js';

const SWEEPS = [censusSweep, copySweep, measureSweep, surveySweep];

async function lead(
  { job, geometry, settings, testing }: Request,
  team: Team,
  emit: (progress: Progress) => void,
): Promise<Reply<MeshResult | GeometryReport>> {
  if (testing) team.assemble();
  const run = new Run(team, settings, emit, testing);
  try {
    if (job === 'check')
      return { result: (await import('./describe-geometry.js')).describeGeometry(geometry, settings) };
    // Only the leader needs a driver, and only that of one dimension.
    const mesh =
      geometry.dimension === 2
        ? (await import('./generate-planar.js')).generatePlanar(geometry, run)
        : (await import('./generate-solid.js')).generateSolid(geometry, run);
    return { result: mesh };
  } catch (error) {
    if (!(error instanceof MeshloomError)) throw error;
    return { failure: [error.code, error.message, error.faults] };
  }
}

export default workerEntry(lead, [...SWEEPS, ...PLANAR_TASKS, ...SOLID_TASKS]);

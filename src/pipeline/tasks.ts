/** Everything that the crew can be asked to run. A thread finds a task by its name. */
import type { AnyTask } from '../../threads/team.js';
import { censusSweep, copySweep } from '../mesh/extract.js';
import { measureSweep } from '../quality/evaluate.js';
import { surveySweep } from '../quality/survey.js';
import { PLANAR_TASKS } from './planar-tasks.js';
import { POINT_TASKS } from './point-tasks.js';
import { SOLID_TASKS } from './solid-tasks.js';

const SWEEPS = [censusSweep, copySweep, measureSweep, surveySweep];

export const TASKS: AnyTask[] = [...SWEEPS, ...PLANAR_TASKS, ...SOLID_TASKS, ...POINT_TASKS];

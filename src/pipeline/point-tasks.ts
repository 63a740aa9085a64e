import type { AnyTask } from '../../threads/team.js';
import { sampleTask } from '../interpolate/sample.js';

/** What the crew can be asked to run for a set of points. */
export const POINT_TASKS: AnyTask[] = [sampleTask];

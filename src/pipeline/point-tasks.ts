import type { AnyTask } from '../../threads/team.js';

/** What the crew can be asked to run for a set of points. */
export const POINT_TASKS: AnyTask[] = [];

import type { AnyTask } from '../../threads/team.js';
import { improveKernel } from '../improve/tetrahedra.js';
import { refineTetrahedra } from '../refine/tetrahedra.js';

/** What the crew can be asked to run on tetrahedra. */
export const SOLID_TASKS: AnyTask[] = [refineTetrahedra, improveKernel].flatMap(({ seed, apply }) => [seed, apply]);

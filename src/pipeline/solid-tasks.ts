import type { AnyTask } from '../../threads/team.js';
import { forcedSweep } from '../improve/ceilings.js';
import { worstSweep } from '../improve/passes.js';
import { improveKernel } from '../improve/tetrahedra.js';
import { refineTetrahedra } from '../refine/tetrahedra.js';

/** What the crew can be asked to run on tetrahedra. */
export const SOLID_TASKS: AnyTask[] = [
  forcedSweep,
  worstSweep,
  ...[refineTetrahedra, improveKernel].flatMap(({ seed, apply }) => [seed, apply]),
];

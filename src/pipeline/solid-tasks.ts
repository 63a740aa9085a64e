import type { AnyTask } from '../../threads/team.js';
import { forcedSweep } from '../improve/ceilings.js';
import { worstSweep } from '../improve/passes.js';
import { improveKernel } from '../improve/tetrahedra.js';
import { BULK_TASKS } from '../refine/bulk/lay.js';
import { refineTetrahedra } from '../refine/tetrahedra.js';

/** What the crew can be asked to run on tetrahedra. */
export const SOLID_TASKS: AnyTask[] = [
  ...BULK_TASKS,
  forcedSweep,
  worstSweep,
  ...[refineTetrahedra, improveKernel].flatMap(({ seed, apply }) => [seed, apply]),
];

/** Everything that the crew can be asked to run. A thread finds a task by its name. */
import type { AnyTask } from '../../threads/team.js';
import { forcedSweep } from '../improve/ceilings.js';
import { worstSweep } from '../improve/passes.js';
import { tallySweep } from '../improve/planar/inspector.js';
import { repairTriangles } from '../improve/planar/repair.js';
import { smoothTriangles } from '../improve/planar/smoother.js';
import { swapTriangles } from '../improve/planar/swaps.js';
import { improveKernel } from '../improve/tetrahedra.js';
import { sampleTask } from '../interpolate/sample.js';
import { censusSweep, copySweep } from '../mesh/extract.js';
import { METRIC_KERNELS } from '../metric/kernels.js';
import { mirrorSides } from '../periodic/mirror.js';
import { measureSweep } from '../quality/evaluate.js';
import { surveySweep } from '../quality/survey.js';
import { BULK_TASKS } from '../refine/bulk/lay.js';
import { countSweep, numberSweep, subdivideSweep } from '../refine/subdivide.js';
import { refineTetrahedra } from '../refine/tetrahedra.js';
import { refineTriangles } from '../refine/triangles.js';

const PLANAR_KERNELS = [refineTriangles, mirrorSides, smoothTriangles, swapTriangles, repairTriangles];
const KERNELS = [...PLANAR_KERNELS, ...METRIC_KERNELS, refineTetrahedra, improveKernel];

const PLANAR_SWEEPS = [countSweep, numberSweep, subdivideSweep, tallySweep];
const SWEEPS = [...PLANAR_SWEEPS, forcedSweep, worstSweep, censusSweep, copySweep, measureSweep, surveySweep];

export const TASKS: AnyTask[] = [
  ...KERNELS.flatMap(({ seed, apply }) => [seed, apply]),
  ...SWEEPS,
  ...BULK_TASKS,
  sampleTask,
];

import type { AnyTask } from '../../threads/team.js';
import { tallySweep } from '../improve/planar/inspector.js';
import { repairTriangles } from '../improve/planar/repair.js';
import { smoothTriangles } from '../improve/planar/smoother.js';
import { swapTriangles } from '../improve/planar/swaps.js';
import { METRIC_KERNELS } from '../metric/kernels.js';
import { mirrorSides } from '../periodic/mirror.js';
import { countSweep, numberSweep, subdivideSweep } from '../refine/subdivide.js';
import { refineTriangles } from '../refine/triangles.js';

const KERNELS = [refineTriangles, mirrorSides, smoothTriangles, swapTriangles, repairTriangles, ...METRIC_KERNELS];
const SWEEPS = [countSweep, numberSweep, subdivideSweep, tallySweep];

/** What the crew can be asked to run on triangles. */
export const PLANAR_TASKS: AnyTask[] = [...SWEEPS, ...KERNELS.flatMap(({ seed, apply }) => [seed, apply])];

import type { AnyTask } from '../../threads/team.js';
import { smoothTriangles, swapTriangles } from '../improve/triangles.js';
import { refineTriangles } from '../refine/triangles.js';

/** What the crew can be asked to run on triangles. */
export const PLANAR_TASKS: AnyTask[] = [refineTriangles, smoothTriangles, swapTriangles].flatMap(({ seed, apply }) => [
  seed,
  apply,
]);

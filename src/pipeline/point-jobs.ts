import { MeshloomError } from '../errors.js';
import type { Run } from './run.js';

export type PointInput = unknown;

export const performPointJob: (job: 'interpolate' | 'delaunay', input: PointInput, run: Run) => unknown = () => {
  throw new MeshloomError('INVALID_OPTION', 'interpolate is not built yet');
};

import { MeshloomError } from '../errors.js';
import type { SolidGeometry } from '../geometry/geometry.js';
import type { MeshResult } from './report.js';
import type { Run } from './run.js';

export const generateRemeshed: (geometry: SolidGeometry, run: Run) => MeshResult = () => {
  throw new MeshloomError('INVALID_OPTION', 'remesh is not built yet');
};

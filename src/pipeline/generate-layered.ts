import { MeshloomError } from '../errors.js';
import type { PlanarGeometry } from '../geometry/geometry.js';
import type { MeshResult } from './report.js';
import type { Run } from './run.js';

export const generateLayered: (geometry: PlanarGeometry, run: Run) => MeshResult = () => {
  throw new MeshloomError('INVALID_OPTION', 'layers is not built yet');
};

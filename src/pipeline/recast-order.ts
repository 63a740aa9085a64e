import { MeshloomError } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Run } from './run.js';

export const recastToSecondOrder: (mesh: Mesh, run: Run, notes: string[], geometry?: Geometry) => Mesh = () => {
  throw new MeshloomError('INVALID_OPTION', 'order 2 is not built yet');
};

import { MeshloomError } from '../errors.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Run } from './run.js';

export const recastExtruded: (mesh: Mesh, run: Run, notes: string[]) => Mesh = () => {
  throw new MeshloomError('INVALID_OPTION', 'extrude is not built yet');
};

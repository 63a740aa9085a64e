import { MeshloomError } from '../errors.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Run } from './run.js';

export const recastAsQuads: (mesh: Mesh, run: Run, notes: string[]) => Mesh = () => {
  throw new MeshloomError('INVALID_OPTION', 'quads is not built yet');
};

import { MeshloomError } from '../errors.js';
import type { Mesh } from '../mesh/mesh.js';
import type { MeshResult } from './report.js';
import type { Run } from './run.js';

export const adaptMesh: (mesh: Mesh, run: Run) => MeshResult = () => {
  throw new MeshloomError('INVALID_OPTION', 'adapt is not built yet');
};

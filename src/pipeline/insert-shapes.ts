import { MeshloomError } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Mesh } from '../mesh/mesh.js';
import type { MeshResult } from './report.js';
import type { Run } from './run.js';

export const insertShapes: (mesh: Mesh, shapes: Geometry[], run: Run) => MeshResult = () => {
  throw new MeshloomError('INVALID_OPTION', 'insert is not built yet');
};

import { MeshloomError } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';

export const readShapes: (path: string, options: { signal?: AbortSignal }) => Promise<Geometry[]> = () => {
  throw new MeshloomError('INVALID_OPTION', 'insert is not built yet');
};

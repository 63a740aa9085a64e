import { MeshloomError } from '../errors.js';

export const readSizes: (path: string) => Promise<unknown> = () => {
  throw new MeshloomError('INVALID_OPTION', 'sizes is not built yet');
};

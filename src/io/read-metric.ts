import { MeshloomError } from '../errors.js';

export const readMetric: (path: string) => Promise<unknown> = () => {
  throw new MeshloomError('INVALID_OPTION', 'metric is not built yet');
};

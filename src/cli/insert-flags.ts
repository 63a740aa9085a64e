import type { Flag } from './flags.js';

export const INSERT_FLAGS = {
  tag: { names: '--tag' },
  anisotropic: { names: '--anisotropic', sets: true },
  quasiStructured: { names: '--quasi-structured', sets: true },
  offsets: { names: '--offset' },
  projections: { names: '--project' },
} satisfies Record<string, Flag>;

/** GRUMMP's `-s`. */
export const INSERT_STRING: Flag = { names: '-s', refusal: 'it is not built yet' };

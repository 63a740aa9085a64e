/** The flags of the verbs, as a table over the library's options. */
import { GENERATE_ONLY, type OptionName } from '../pipeline/options.js';
import type { Flag } from './flags.js';

const FLAGS = {
  threads: { names: '-t,--threads', description: 'Threads that work at once (default: all cores)' },
  resolution: { names: '-r,--resolution', description: 'Cells across a feature (default: 1)' },
  grading: { names: '-g,--grading', description: 'Larger values make cell size change more slowly (default: 1)' },
  size: { names: '--size', description: 'Upper limit on the mean edge length' },
  minSize: { names: '--min-size', description: '2D: lower limit on the length scale' },
  minAngle: {
    names: '--min-angle',
    description: 'Least angle to aim for, dihedral in 3D (default: 30, but 20 for a new 3D mesh)',
  },
  script: {
    names: '-O,--script',
    description: 'Improve by exactly these steps: wi, wm, ws, mf1 to mf5, r, R',
    text: true,
  },
  keepBoundary: {
    names: '--keep-boundary',
    description: 'Add no boundary point that a valid mesh does not need, and move none',
    sets: true,
  },
  encroachment: {
    names: '--encroachment',
    description: '2D: keep a lens (default) or a circle free at boundary edges',
    text: true,
  },
  surfaceAngle: { names: '--surface-angle', description: '3D: facets within this many degrees count as coplanar' },
  mergeFacets: { names: '--no-merge-facets', description: '3D: keep the edges between coplanar facets', sets: false },
  edgeRemoval: { names: '--no-edge-removal', description: '3D: improve without removing edges', sets: false },
  maxCells: { names: '--max-cells', description: 'Stop with status 3 rather than make more cells' },
  renumber: { names: '--no-renumber', description: 'Skip reverse Cuthill-McKee numbering', sets: false },
  reproducible: {
    names: '--reproducible',
    description: 'The same bytes on every run and at every thread count',
    sets: true,
  },
  measure: { names: '-q,--measure', description: 'Also report this quality measure, by its number from 0 to 10' },
} satisfies Record<OptionName, Omit<Flag, 'option'>>;

/** The flag of an option, with any changes that a command makes to it. */
export const flagFor = (option: OptionName, changes?: Partial<Flag>): Flag => ({
  ...FLAGS[option],
  option,
  ...changes,
});

export const MESH_FLAGS = (Object.keys(FLAGS) as OptionName[]).map((option) => flagFor(option));
export const IMPROVE_FLAGS = MESH_FLAGS.filter(({ option }) => !GENERATE_ONLY.includes(option!));

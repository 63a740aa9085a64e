/** The flags of the verbs, as a table over the library's options. */
import { readGeometry } from '../../io/read-geometry.js';
import { readMetric } from '../../io/read-metric.js';
import { readSizes } from '../../io/read-sizes.js';
import { type Job, RULES } from '../../pipeline/options/rules.js';
import type { OptionName } from '../../pipeline/options/options.js';
import { type Flag, tuplesFor } from './flag.js';
import { INSERT_FLAGS } from './insert.js';

const sizesBy = (form: string): Partial<Flag> => ({
  parse: (text, flag) => Object.fromEntries(tuplesFor(flag, text, form)),
  repeats: true,
});

const FLAGS = {
  threads: { names: '-t,--threads', description: 'Threads that work at once (default: all cores)' },
  resolution: { names: '-r,--resolution', description: 'Cells across a feature (default: 1)' },
  grading: {
    names: '-g,--grading',
    description: 'Larger values make cell size change more slowly (default: 1; 6 with layers)',
  },
  size: { names: '--size', description: 'Upper limit on the mean edge length' },
  minSize: { names: '--min-size', description: '2D: lower limit on the length scale' },
  sizes: {
    names: '--sizes',
    description: "A file of sizes, with rows of 'index size', 'x y size' or 'x y z size'",
    parse: (path) => readSizes(path),
  },
  tagSizes: {
    names: '--tag-size',
    description: 'TAG=SIZE: a limit at that boundary; may be repeated',
    ...sizesBy('TAG=SIZE'),
  },
  regionSizes: {
    names: '--region-size',
    description: 'REGION=SIZE: a limit in that region; may be repeated',
    ...sizesBy('REGION=SIZE'),
  },
  metric: {
    names: '--metric',
    description: "2D: a file with a row 'x y m11 m12 m22' for each vertex",
    parse: (path) => readMetric(path),
  },
  geometry: {
    names: '-B,--geometry',
    description: 'The geometry of the mesh, for new boundary nodes to lie on',
    parse: (path) => readGeometry(path),
  },
  minAngle: {
    names: '--min-angle',
    description: 'Least angle to aim for, dihedral in 3D (default: 30 in 2D and for improve, else 20)',
  },
  script: {
    names: '-O,--script',
    description: 'Improve by exactly these steps: wi, wm, ws, mf1 to mf5, r, R',
    parse: String,
  },
  keepBoundary: {
    names: '--keep-boundary',
    description: 'Add no boundary point that a valid mesh does not need, and move none',
    sets: true,
  },
  encroachment: {
    names: '--encroachment',
    description: '2D: keep a lens (default) or a circle free at boundary edges',
    parse: String,
  },
  surfaceAngle: { names: '--surface-angle', description: '3D: facets within this many degrees count as coplanar' },
  mergeFacets: { names: '--no-merge-facets', description: '3D: keep the edges between coplanar facets', sets: false },
  edgeRemoval: { names: '--no-edge-removal', description: '3D: improve without removing edges', sets: false },
  featureAngle: { names: '--feature-angle', description: 'A boundary is smooth where it bends by fewer degrees' },
  remesh: { names: '--remesh', description: '3D: sample the surface anew, as a smooth one with creases', sets: true },
  tolerance: { names: '--tolerance', description: "How far remeshing may stray, as a share of the model's diagonal" },
  absoluteTolerance: { names: '--absolute-tolerance', description: 'The same, as a length' },
  layers: {
    names: '--layers',
    description: '2D: tags of the walls that get layers of stretched cells, as in 1,3',
    parse: (text, flag) => tuplesFor(flag, text, 'TAG').flat(),
    repeats: true,
  },
  firstHeight: {
    names: '--first-height',
    description: 'Thickness of the layer at the wall (default: 2e-5 of its extent)',
  },
  growth: { names: '--growth', description: 'Thickness of each layer over that of the one before (default: 1.2)' },
  layerCount: { names: '--layer-count', description: 'The most layers (default: until the cells are about square)' },
  periodic: {
    names: '--periodic',
    description: '2D: TAG:TAG, two sides whose vertices must match; may be repeated',
    parse: (text, flag) => tuplesFor(flag, text, 'TAG:TAG'),
    repeats: true,
  },
  directional: {
    names: '-j,--directional',
    description: 'Coarsen stretched layers across their thickness',
    sets: true,
  },
  ...INSERT_FLAGS,
  order: { names: '--order', description: '2 puts a node in the middle of each edge (default: 1)' },
  quads: { names: '--quads', description: '2D: merge triangles in pairs into quadrilaterals', sets: true },
  extrude: { names: '--extrude', description: '2D: write a 3D mesh of this thickness, one cell deep' },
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

export const flagsOf = (job: Job): Flag[] =>
  (Object.keys(FLAGS) as OptionName[])
    .filter((option) => RULES[option].jobs.includes(job))
    .map((option) => flagFor(option));

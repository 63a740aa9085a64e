/** The flags of the verbs, as a table over the library's options. */
import { refuseOption } from '../../errors.js';
import { readGeometry } from '../../io/read-geometry.js';
import { readMetric } from '../../io/read-metric.js';
import { readSizes } from '../../io/read-sizes.js';
import { quoted } from '../../io/wording.js';
import type { OptionName, ShapeOffset } from '../../pipeline/options/options.js';
import { type Job, RULES } from '../../pipeline/options/rules.js';
import { type Flag, numberFor, tuplesFor } from './flag.js';

const sizesBy = (form: string): Partial<Flag> => ({
  parse: (text, flag) => Object.fromEntries(tuplesFor(flag, text, form)),
  repeats: true,
});

function offsetsFor(text: string, flag: string): ShapeOffset[] {
  return text.split(',').map((item) => {
    const [shape, ...by] = item.split(':').map((word) => numberFor(flag, word.trim())!);
    const count = by.pop();
    if (count === undefined || by.length < 1 || by.length > 3) {
      refuseOption(`${flag} needs SHAPE:DISTANCE:COUNT or SHAPE:DX:DY[:DZ]:COUNT, not ${quoted(item)}`);
    }
    return { shape, by: by.length === 1 ? by[0] : by, count };
  });
}

const FLAGS = {
  threads: {
    names: '-t,--threads',
    description: '<N> The most threads at work; a short job uses fewer (default: all cores)',
  },
  resolution: { names: '-r,--resolution', description: '<R> Cells across a feature (default: 1)' },
  grading: {
    names: '-g,--grading',
    description: '<G> Larger values make cell size change more slowly (default: 1; 6 with layers)',
  },
  size: { names: '--size', description: '<H> Upper limit on the mean edge length' },
  minSize: { names: '--min-size', description: '<H> 2D: lower limit on the length scale' },
  sizes: {
    names: '--sizes',
    description: "<FILE> Sizes, in rows of 'index size', 'x y size' or 'x y z size'",
    parse: (path) => readSizes(path),
  },
  tagSizes: {
    names: '--tag-size',
    description: '<TAG=H> A limit at that boundary; may be repeated',
    ...sizesBy('TAG=SIZE'),
  },
  regionSizes: {
    names: '--region-size',
    description: '<REGION=H> A limit in that region; may be repeated',
    ...sizesBy('REGION=SIZE'),
  },
  metric: {
    names: '--metric',
    description: "<FILE> 2D: a row 'x y m11 m12 m22' for each vertex",
    parse: (path) => readMetric(path),
  },
  geometry: {
    names: '-B,--geometry',
    description: '<FILE> The geometry of the mesh, for new boundary nodes to lie on',
    parse: (path) => readGeometry(path),
  },
  minAngle: {
    names: '--min-angle',
    description: '<A> Least angle to aim for, dihedral in 3D (default: 30 in 2D and for improve, else 20)',
  },
  script: {
    names: '-O,--script',
    description: '<STEPS> Improve by exactly these steps: wi, wm, ws, mf1 to mf5, r, R',
    parse: String,
  },
  keepBoundary: {
    names: '--keep-boundary',
    description: 'Add no boundary point that a valid mesh does not need, and move none',
    sets: true,
  },
  encroachment: {
    names: '--encroachment',
    description: '<lens|circle> 2D: keep a lens (default) or a circle free at boundary edges',
    parse: String,
  },
  surfaceAngle: { names: '--surface-angle', description: '<A> 3D: facets within this many degrees count as coplanar' },
  mergeFacets: { names: '--no-merge-facets', description: '3D: keep the edges between coplanar facets', sets: false },
  edgeRemoval: { names: '--no-edge-removal', description: '3D: improve without removing edges', sets: false },
  featureAngle: { names: '--feature-angle', description: '<A> A boundary is smooth where it bends by fewer degrees' },
  remesh: { names: '--remesh', description: '3D: sample the surface anew, as a smooth one with creases', sets: true },
  tolerance: {
    names: '--tolerance',
    description: "<T> How far remeshing may stray, as a share of the model's diagonal",
  },
  absoluteTolerance: { names: '--absolute-tolerance', description: '<T> The same, as a length' },
  layers: {
    names: '--layers',
    description: '<TAGS> 2D: tags of the walls that get layers of stretched cells, as in 1,3',
    parse: (text, flag) => tuplesFor(flag, text, 'TAG').flat(),
    repeats: true,
  },
  firstHeight: {
    names: '--first-height',
    description: '<H> Thickness of the layer at the wall (default: 2e-5 of its extent)',
  },
  growth: { names: '--growth', description: '<G> Thickness of each layer over that of the one before (default: 1.2)' },
  layerCount: {
    names: '--layer-count',
    description: '<N> The most layers (default: until the cells are about square)',
  },
  periodic: {
    names: '--periodic',
    description: '<TAG:TAG> 2D: two sides whose vertices must match; may be repeated',
    parse: (text, flag) => tuplesFor(flag, text, 'TAG:TAG'),
    repeats: true,
  },
  directional: {
    names: '-j,--directional',
    description: 'Coarsen stretched layers across their thickness',
    sets: true,
  },
  tag: {
    names: '--tag',
    description: "<TAG> The tag of the first shape's faces (default: its own, or above all the mesh's)",
  },
  anisotropic: {
    names: '--anisotropic',
    description: '2D: keep the stretching of the cells around the curves',
    sets: true,
  },
  quasiStructured: {
    names: '--quasi-structured',
    description: "2D: sample the curves where the mesh's lines cross them",
    sets: true,
  },
  offsets: {
    names: '--offset',
    description: '<S:D:N> Add N copies of shape S, each D along the normals, or S:DX:DY[:DZ]:N; may be repeated',
    parse: offsetsFor,
    repeats: true,
  },
  projections: {
    names: '--projection',
    description: "<FROM:TO> Give a shape another's vertices and faces; may be repeated",
    parse: (text, flag) => tuplesFor(flag, text, 'FROM:TO'),
    repeats: true,
  },
  order: { names: '--order', description: '<1|2> 2 puts a node in the middle of each edge (default: 1)' },
  quads: { names: '--quads', description: '2D: merge triangles in pairs into quadrilaterals', sets: true },
  extrude: { names: '--extrude', description: '<T> 2D: write a 3D mesh of this thickness, one cell deep' },
  maxCells: { names: '--max-cells', description: '<N> Stop with status 3 rather than make more cells' },
  renumber: { names: '--no-renumber', description: 'Skip reverse Cuthill-McKee numbering', sets: false },
  reproducible: {
    names: '--reproducible',
    description: 'The same bytes on every run and at every thread count',
    sets: true,
  },
  measure: { names: '-q,--measure', description: '<N> Also report this quality measure, by its number from 0 to 10' },
} satisfies Record<OptionName, Omit<Flag, 'option'>>;

/** The flag of an option, with any changes that a command makes to it. */
export const flagFor = (option: OptionName, changes?: Partial<Flag>): Flag => ({
  ...FLAGS[option],
  option,
  ...changes,
});

/** The flags of all the options that a job takes. */
export const flagsOf = (job: Job, changes: { [Name in OptionName]?: Partial<Flag> } = {}): Flag[] =>
  (Object.keys(FLAGS) as OptionName[])
    .filter((option) => RULES[option].jobs.includes(job))
    .map((option) => flagFor(option, changes[option]));

/** What is fuzzed: a row for each parser and each variant of its input. */
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeMesh } from '../../dist/src/index.js';
import { SHIPPED } from '../../dist/src/io/template/shipped.js';
import { scratch } from '../support/files.js';
import { dice } from '../support/mutations.js';
import { randomTemplate } from '../support/templates.js';
import { GEOMETRY_SAMPLES } from './geometry-samples.js';
import { filesIn, meshSamples, TETRAHEDRA, TRIANGLES } from './mesh-samples.js';

const texts = (...list) => list.map((text) => ({ input: text }));

const SIZES = texts('0 0.5\n3 1e-2\n7 2\n', '# x y size\n0 0 0.5\n1.5 -2 0.25\n', 'x,y,z,h\n0,0,0,0.5\n1,2,3,1.5D0\n');
const METRICS = texts('2\n0 0 1 0 1\n1.5 0 4 -0.5 2\n0 1 1e2 0 1\n', '0,0,1,0,1\n1,0.5,4,0,2\n');
const TABLES = [
  { data: '3 1\n0 0 1.5\n1 0 nan\n0 1 -inf\n', targets: '2\n0.25 0.5\n1 1\n' },
  { data: '"heat","y","x"\n5,0,0\n6.5,0,1\n7,1,0\n', targets: '# places\nx;y\n0.5;0.5\n2;1\n' },
  { data: '2 2\n0 0 0\n1.0D0 2\n1 0 0\n3 4\n', targets: '\tPoints:0\tPoints:1\tPoints:2\n1\t0.5\t0\t0\n' },
];
const SHAPE_LISTS = ['2\na.bdry\nb c.off\n', '2 # curves\na.bdry a.bdry\n'].map((list) => ({
  list,
  'a.bdry': GEOMETRY_SAMPLES['bdry-2d'][0]['a.bdry'],
  'b c.off': GEOMETRY_SAMPLES.off[0]['a.off'],
}));
const SCRIPTS = texts('wi wm ws mf1 mf2 r R n', 'Mf5wsRmf3mf4');
const INSERTIONS = texts('aqd', 'o0x0.5y-1e-2n3', 'o-1x0y.5z1n2 p2s0s1s1s2', 'a p1c0c1');

/** The template's file, a mesh as it writes it, and that mesh in a format of its own. */
async function templateSamples() {
  const samples = [];
  for (let seed = 0; seed < 12; seed++) {
    const mesh = seed % 2 ? TETRAHEDRA : TRIANGLES;
    const text = Object.values(SHIPPED)[seed >> 1]?.(mesh.dimension) ?? randomTemplate(dice(seed), mesh.dimension).text;
    const [folder, suffix] = [scratch({ template: text }), /newfile (\w+)/.exec(text)[1]];
    await writeMesh(join(folder, `data.${suffix}`), mesh, { template: { text } });
    await writeMesh(join(folder, 'mesh.vtk'), mesh);
    samples.push(filesIn(folder, `data.${suffix}`));
  }
  return samples;
}

/** The samples of one file, each saved in another way. */
const resaved = (samples, rename, save) =>
  samples
    .map(Object.entries)
    .filter((files) => files.length === 1)
    .map(([[name, content]]) => ({ [rename(name)]: save(content) }));

/**
 * A target has a `parser` from `PARSERS`, and valid `samples`. Of a sample's files the first is opened, and any whose
 * name matches `damaged` may be changed.
 */
export async function targets() {
  const [meshes, templates] = [await meshSamples(), await templateSamples()];
  const formats = Object.entries({ ...GEOMETRY_SAMPLES, ...meshes });
  const samplesOf = (names) => formats.flatMap(([name, samples]) => (names.test(name) ? samples.slice(0, 2) : []));
  const row = (name, parser, samples, damaged = /./) => ({ name, parser, samples, damaged });
  const inUtf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  return [
    ...Object.entries(GEOMETRY_SAMPLES).map(([name, samples]) => row(name, 'geometry', samples)),
    ...Object.entries(meshes).map(([name, samples]) => row(name, 'mesh', samples)),
    row(
      'no-suffix',
      'either',
      resaved(samplesOf(/^(?!node|ugrid-binary|smesh-tetgen)/), () => 'input', Buffer.from),
    ),
    row(
      'gzip',
      'either',
      resaved(samplesOf(/stl|gmsh22/), (name) => `${name}.gz`, gzipSync),
    ),
    row('utf-16', 'either', resaved(samplesOf(/^(off|obj|gmsh22|su2|.*-(text|2d))$/), String, inUtf16)),
    row('sizes', 'sizes', SIZES),
    row('metric', 'metric', METRICS),
    row('value-table', 'tables', TABLES, /data/),
    row('point-table', 'tables', TABLES, /targets/),
    row('shape-list', 'shapes', SHAPE_LISTS, /list/),
    row('template', 'template', templates, /template/),
    row('template-data', 'templated', templates, /data/),
    row('script', 'script', SCRIPTS),
    row('insertion-string', 'insertion', INSERTIONS),
  ];
}

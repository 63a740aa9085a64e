import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkMesh, convert, generate, meshFormats, writeMesh } from '../../dist/src/index.js';
import { projectFile, scratch } from '../support/files.js';
import { rings, sphere } from '../support/shapes.js';
import { figure, programsFrom, PYTHON } from './programs.js';

const run = programsFrom('python3-vtk9 python3-meshio python3-gmsh', /ModuleNotFoundError/);

/** The formats of ours that each reader knows. */
const KNOWN = {
  vtk: /^(vt[uk]|stl)/,
  meshio: /^(gmsh|vt[uk]|medit|node|su2|ugrid|abaqus|stl)/,
  gmsh: /^(gmsh|vtk|medit$)/,
};

const geometries = { 2: rings([2, 1]), 3: sphere(1) };
const MESHES = {
  triangles: [2, {}],
  'quadrilaterals and triangles': [2, { quads: true }],
  tetrahedra: [3, {}],
  'hexahedra and prisms': [2, { quads: true, extrude: 0.5 }],
};

/** What a reader lacks, as patterns for `READER FORMAT MESH ORDER`. */
const GAPS = [
  // meshio reads only TetGen's first-order cells, and none of Medit's second-order ones.
  /^meshio node (?!tetrahedra 1)/,
  /^meshio medit.* 2$/,
  // It has no CPS6, CPS8 or 15-node prism, and leaves Gmsh's 18-node prism in Gmsh's order.
  /^meshio abaqus (?!tetrahedra).* 2$/,
  /^meshio gmsh.* prisms 2$/,
  // Gmsh 4.8 skips Medit's prisms and 9-node quadrilaterals, and takes VTK's prisms in its own order.
  /^gmsh medit (.* prisms|quadrilaterals.* 2$)/,
  /^gmsh vtk.* prisms/,
];
/** The formats that must refuse a mesh, as patterns for `FORMAT MESH`. */
const REFUSALS = /^(node .* and |(stl|ugrid)\S* (triangles|quadrilaterals))/;

/** Writes every mesh in every format that a reader knows. */
async function writeAll(folder) {
  const cases = [];
  for (const [kinds, [dimension, options]] of Object.entries(MESHES)) {
    const geometry = geometries[dimension];
    const plain = await generate(geometry, { size: 0.6, threads: 1 });
    plain.fields = { x: { components: 1, values: plain.points.filter((_, i) => i % dimension === 0) } };
    for (const order of [1, 2]) {
      const mesh = await convert(plain, { ...options, order, ...(order === 2 && { geometry, featureAngle: 45 }) });
      const report = await checkMesh(mesh);
      for (const { name, suffixes } of meshFormats()) {
        const titles = Object.keys(KNOWN)
          .filter((reader) => KNOWN[reader].test(name))
          .map((reader) => `${reader} ${name} ${kinds} ${order}`)
          .filter((title) => !GAPS.some((gap) => gap.test(title)));
        if (!titles.length || REFUSALS.test(`${name} ${kinds}`)) continue;
        const path = join(folder, `${cases.length}${suffixes[0]}`);
        const notes = await writeMesh(path, mesh, { format: name });
        const curved = order === 2 && !notes.some((note) => note.includes('only the corners of'));
        cases.push(...titles.map((title) => ({ title, path, report, curved })));
      }
    }
  }
  return cases;
}

function compare({ title, report, curved }, found) {
  const holds = (condition) => assert.ok(condition, `${title}: ${JSON.stringify(found)}`);
  const total = (groups, key) => groups.reduce((sum, group) => sum + group[key], 0);
  const [reader, format] = title.split(' ');
  holds(!found.error);
  if (format.startsWith('stl')) return holds(found.faces >= report.boundaryFaces);
  holds(found.cells === report.cells && found.least > 0);
  holds(found.nodes.length === Object.keys(report.kinds).length);
  // No edge bends by more than 30 degrees, and a node in another's place is half an edge away.
  holds(reader === 'gmsh' || (curved ? found.misplaced > 0 && found.misplaced < 0.2 : found.misplaced === 0));
  const inner = format.startsWith('ugrid') ? 0 : total(report.interfaces, 'count');
  holds(/^(abaqus|node)/.test(format) || found.faces === report.boundaryFaces + inner);
  // VTK measures a curved cell by flat pieces.
  const tolerance = reader === 'vtk' && curved ? 0.04 : 1e-9;
  holds(reader === 'meshio' || Math.abs(found.size / total(report.regions, 'size') - 1) < tolerance);
  if (reader !== 'vtk') return;
  const tags = [...report.boundaries, ...report.interfaces].map(({ tag }) => tag).sort();
  holds(`${found.tags}` === `${tags}` && `${found.fields}` === 'x');
}

test('VTK, meshio and Gmsh read every format that they know, with positive cells and every node in its place', async () => {
  const folder = scratch();
  const cases = await writeAll(folder);
  const rows = cases.map(({ title, path, report }) => [title.split(' ')[0], path, report.dimension]);
  writeFileSync(join(folder, 'cases.json'), JSON.stringify(rows));
  const results = JSON.parse(run(folder, PYTHON, '-B', projectFile('test/solvers/readers.py'), 'cases.json'));
  cases.forEach((expected, i) => compare(expected, results[i]));
  for (const reader of Object.keys(KNOWN))
    figure(`${reader}: ${rows.filter(([name]) => name === reader).length} files`);
});

test.run();

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkMesh, generate, readGeometry, writeMesh } from '../../dist/src/index.js';
import { projectFile, scratch } from '../support/files.js';
import { rings, taggedBox } from '../support/shapes.js';
import { figure, programsFrom } from './programs.js';

const run = programsFrom('openfoam');
const SYSTEM = {
  controlDict: 'deltaT 1; writeInterval 1; writePrecision 17;',
  fvSchemes: 'gradSchemes {} divSchemes {} laplacianSchemes {}',
  fvSolution: '',
};

/** Follows the recipe in docs/solvers.md, and compares what OpenFOAM finds with the mesh. */
async function check(title, mesh, { patches, empty = [] }) {
  const folder = scratch();
  mkdirSync(join(folder, 'system'));
  for (const [name, entries] of Object.entries(SYSTEM)) {
    const header = `FoamFile { version 2.0; format ascii; class dictionary; object ${name}; }`;
    writeFileSync(join(folder, 'system', name), `${header}\n${entries}\n`);
  }
  await writeMesh(join(folder, 'mesh.msh'), mesh);
  const conversion = run(folder, 'gmshToFoam', 'mesh.msh');
  assert.not.match(conversion, /Inverting|Could not match|Unhandled/);
  for (const patch of empty) {
    run(folder, 'foamDictionary', 'constant/polyMesh/boundary', '-entry', `entry0.${patch}.type`, '-set', 'empty');
  }
  const report = run(folder, 'checkMesh');
  assert.match(report, /^Mesh OK\.$/m, report);
  assert.match(report, `Mesh has ${empty.length ? 2 : 3} solution (non-empty) directions`);

  const read = (name) => readFileSync(join(folder, 'constant/polyMesh', name), 'utf8');
  // A tagged interface leaves a patch with no faces.
  const found = [...read('boundary').matchAll(/(\w+)\s*\{[^}]*nFaces\s+(\d+)/g)]
    .map(([, name, count]) => [name, +count])
    .filter(([, count]) => count);
  const ours = await checkMesh(mesh);
  assert.equal(
    Object.fromEntries(found),
    Object.fromEntries(ours.boundaries.map(({ count }, i) => [patches[i], count])),
  );
  const number = (label) => Number(new RegExp(`${label}\\s*([\\d.e+-]*\\d)`).exec(report)[1]);
  assert.is(number('cells:'), ours.cells);
  assert.ok(Math.abs(number('Total volume =') / ours.regions.reduce((sum, { size }) => sum + size, 0) - 1) < 1e-9);
  const [slant, skewness] = [number('non-orthogonality Max:'), number('Max skewness =')];
  figure(`${title}: ${ours.cells} cells, non-orthogonality ${slant.toFixed(1)}, skewness ${skewness.toFixed(2)}`);
  assert.ok(slant < 70);
  return read;
}

test('OpenFOAM takes a duct of tetrahedra, with its patches named although a region shares a number with one', async () => {
  const patches = ['inlet', 'outlet', 'left_wall', 'right_wall', 'floor', 'ceiling'];
  const duct = taggedBox(
    [3, 1, 1],
    patches.map((name) => name.replace('_', ' ')),
  );
  const mesh = await generate(duct, { size: 0.15, threads: 1 });
  await check('duct', mesh, { patches });
});

for (const quads of [false, true]) {
  test(`OpenFOAM takes an extruded airfoil of ${quads ? 'hexahedra and prisms' : 'prisms'} as a 2D case`, async () => {
    const airfoil = await readGeometry(projectFile('examples/airfoil.bdry'));
    const names = { boundaries: { 1: 'wing', 2: 'flap', 3: 'farfield' } };
    const mesh = await generate({ ...airfoil, names }, { grading: 4, quads, extrude: 0.1, threads: 1 });
    const patches = ['wing', 'flap', 'farfield', 'back', 'front'];
    await check(`airfoil${quads ? ', quads' : ''}`, mesh, { patches, empty: ['back', 'front'] });
  });
}

test('OpenFOAM makes zones of regions and of a tagged interface', async () => {
  const names = { boundaries: { 1: 'wall', 2: 'skin' }, regions: { 11: 'fluid', 12: 'solid' } };
  const disc = rings([2, 1]);
  const patches = disc.patches.map((patch) => ({
    ...patch,
    left: patch.left + 10,
    right: patch.right && patch.right + 10,
  }));
  const mesh = await generate({ ...disc, patches, names }, { size: 0.2, quads: true, extrude: 0.2, threads: 1 });
  const expected = { patches: ['wall', 'back', 'front'], empty: ['back', 'front'] };
  const read = await check('two regions', mesh, expected);
  const zones = [...read('cellZones').matchAll(/(\w+)\s*\{\s*type\s+cellZone/g)].map(([, name]) => name);
  assert.equal(zones.sort(), ['fluid', 'solid']);
  assert.match(
    read('faceZones'),
    new RegExp(`skin\\s*\\{[^}]*faceLabels\\s+List<label>\\s+${mesh.interfaces.tags.length}\\b`),
  );
});

test.run();

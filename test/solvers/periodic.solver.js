import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generate, readGeometry, readMesh, writeMesh } from '../../dist/src/index.js';
import { projectFile, scratch } from '../support/files.js';
import { assertLinked } from '../support/periodic-domains.js';
import { programsFrom, PYTHON } from './programs.js';

const cascade = async (options) => generate(await readGeometry(projectFile('examples/cascade.bdry')), options);

const READ_LINK = `
import gmsh, json
gmsh.initialize()
gmsh.option.setNumber('General.Verbosity', 0)
gmsh.option.setNumber('Mesh.IgnorePeriodicity', 0)
gmsh.open('mesh.msh')
master, images, nodes, matrix = gmsh.model.mesh.getPeriodicNodes(gmsh.model.getDimension() - 1, 5)
pairs = sorted([int(a) - 1, int(b) - 1] for a, b in zip(nodes, images))
print(json.dumps([master, list(matrix), sum(pairs, [])]))`;

const WRITE_SQUARE = `
import gmsh
gmsh.initialize()
gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
gmsh.model.occ.synchronize()
gmsh.model.mesh.setPeriodic(1, [2], [4], [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])
for curve in range(1, 5): gmsh.model.addPhysicalGroup(1, [curve], 10 + curve)
gmsh.model.addPhysicalGroup(2, [1])
gmsh.model.mesh.generate(2)
for binary in [0, 1]:
    gmsh.option.setNumber('Mesh.Binary', binary)
    for version in [2, 4]: gmsh.write(f'{binary}.msh{version}')`;

test('Gmsh reads our links, and we read its own', async () => {
  const run = programsFrom('python3-gmsh', /No module named/);
  const folder = scratch();
  for (const mesh of [await cascade({ order: 2 }), await cascade({ extrude: 0.1 })]) {
    const [{ transform, pairs }] = mesh.periodic;
    for (const format of ['gmsh22', 'gmsh22-binary', 'gmsh41', 'gmsh41-binary']) {
      await writeMesh(join(folder, 'mesh.msh'), mesh, { format });
      assert.equal(JSON.parse(run(folder, PYTHON, '-c', READ_LINK)), [4, transform, [...pairs]], format);
    }
  }
  run(folder, PYTHON, '-c', WRITE_SQUARE);
  for (const name of ['0.msh2', '0.msh4', '1.msh2', '1.msh4']) {
    assertLinked(await readMesh(join(folder, name)), [[14, 12]], 1e5);
  }
});

test('OpenFOAM takes the extruded sides as cyclic patches', async () => {
  const run = programsFrom('openfoam');
  const folder = scratch();
  const cyclic = (name, partner, tag, pitch) =>
    `{ name ${name}; constructFrom patches; patches (boundary_${tag}); patchInfo { type cyclic; ` +
    `neighbourPatch ${partner}; transform translational; separationVector (0 ${pitch} 0); matchTolerance 1e-10; } }`;
  const system = {
    controlDict: 'deltaT 1; writeInterval 1; writePrecision 17;',
    fvSchemes: 'gradSchemes {} divSchemes {} laplacianSchemes {}',
    fvSolution: '',
    createPatchDict: `pointSync false; patches (${cyclic('lower', 'upper', 4, 0.8)} ${cyclic('upper', 'lower', 5, -0.8)});`,
  };
  mkdirSync(join(folder, 'system'));
  for (const [name, entries] of Object.entries(system)) {
    const header = `FoamFile { version 2.0; format ascii; class dictionary; object ${name}; }`;
    writeFileSync(join(folder, 'system', name), `${header}\n${entries}\n`);
  }
  await writeMesh(join(folder, 'mesh.msh'), await cascade({ resolution: 3, quads: true, extrude: 0.1 }));
  run(folder, 'gmshToFoam', 'mesh.msh');
  run(folder, 'createPatch', '-overwrite');
  const report = run(folder, 'checkMesh');
  assert.match(report, /^Mesh OK\.$/m, report);
  assert.match(report, /^\s+lower\s+[1-9]/m);
  assert.ok(Number(/Coupled point location match \(average (\S+)\)/.exec(report)[1]) < 1e-15);
});

test.run();

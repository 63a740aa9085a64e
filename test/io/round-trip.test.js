import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { meshFormats } from '../../dist/src/io/mesh-formats.js';
import { readGeometry } from '../../dist/src/io/read-geometry.js';
import { readMesh } from '../../dist/src/io/read-mesh.js';
import { writeMesh } from '../../dist/src/io/write-mesh.js';
import { conformMesh } from '../../dist/src/mesh/conform/conform.js';
import { projectFile, rejects, scratch } from '../support/files.js';
import { grid, itemsOf, sizeOf } from '../support/grids.js';
import { canonical, rawMesh } from '../support/mixed-meshes.js';

/** The format's dimensions, and whether it has mixed cells and second-order simplices in each. */
function abilities(name) {
  const only = /grummp-(gr)?mesh/.test(name) ? [2] : /vmesh|ugrid/.test(name) ? [3] : [2, 3];
  const secondOrder = /gmsh|vt|medit|node|abaqus/.test(name);
  const mixed = !/node|vmesh/.test(name);
  const kinds = [
    {},
    mixed && { mixed },
    secondOrder && { secondOrder },
    /gmsh|vt/.test(name) && { mixed, secondOrder },
  ];
  return only.flatMap((dimension) => kinds.filter(Boolean).map((kind) => ({ dimension, ...kind })));
}

const tags = fc.uniqueArray(fc.integer({ min: 1, max: 2 ** 31 - 1 }), { minLength: 4, maxLength: 4 });
const scales = fc.double({ min: 1e-9, max: 1e9, noNaN: true });

function sample(kind, numbers, scale) {
  const raw = rawMesh(kind);
  const mesh = conformMesh({ ...raw, points: raw.points.map((x) => scale * (x - 1)) });
  const values = (length) => Float64Array.from({ length }, (_, i) => (i === 2 ? NaN : i / 7));
  const count = mesh.points.length / mesh.dimension;
  return {
    ...mesh,
    regions: mesh.regions.map((region) => numbers[region]),
    boundary: { ...mesh.boundary, tags: mesh.boundary.tags.map((_, i) => numbers[i % 3]) },
    interfaces: { ...mesh.interfaces, tags: mesh.interfaces.tags.map((_, i) => (i % 2 ? 0 : numbers[3])) },
    fields: { 'heat <é>': { components: 1, values: values(count) }, v: { components: 3, values: values(3 * count) } },
  };
}

for (const { name, suffixes, lacks } of meshFormats().filter(({ reads, writes }) => reads && writes)) {
  test(`${name} gives back what it holds, and names what it drops`, async () => {
    const path = join(scratch(), `a${suffixes[0]}`);
    for (const kind of abilities(name)) {
      const roundTrip = async (numbers, scale) => {
        // Abaqus's numbers are short.
        const mesh = sample(kind, numbers, name === 'abaqus' ? Math.ceil(scale) : scale);
        const notes = (await writeMesh(path, mesh, { format: name })).join('\n');
        const back = await readMesh(path);
        assert.not.match(back.source.notes.join(), /turned|dropped|outer|not/);
        const expected = { ...mesh };
        if (lacks.includes('tagged inner faces'))
          expected.interfaces = { ...mesh.interfaces, tags: mesh.interfaces.tags.map(() => 0) };
        if (lacks.includes('regions')) expected.regions = mesh.regions.map(() => 1);
        const wanted = canonical(expected);
        if (lacks.includes('regions')) wanted.interfaces = wanted.interfaces.filter((line) => !line.startsWith('0:'));
        deepStrictEqual(canonical(back), wanted);
        assert.equal(back.points, mesh.points);
        for (const [lack, note] of [
          ['regions', /no regions/],
          ['fields', /no fields/],
          ['tagged inner faces', /on inner/],
        ]) {
          assert.is(note.test(notes), lacks.includes(lack), notes);
        }
        if (name === 'node') assert.is(back.fields.attributes.components, 4);
        else if (!lacks.includes('fields')) deepStrictEqual(back.fields, mesh.fields);
      };
      await fc.assert(fc.asyncProperty(tags, scales, roundTrip), {
        seed: 1,
        numRuns: 2,
        endOnFailure: true,
        includeErrorInReport: true,
      });
    }
  });

  test(`${name} keeps names or says that it does not`, async () => {
    const path = join(scratch(), `a${suffixes[0]}`);
    const names = { regions: { 1: 'steel' }, boundaries: { 1: 'inlet', 9: 'film' } };
    const notes = (await writeMesh(path, { ...grid(abilities(name)[0].dimension, 2), names }, { format: name })).join();
    const back = (await readMesh(path)).names;
    if (lacks.includes('names')) return assert.match(notes, /"inlet", "film", "steel"/);
    assert.equal([back.boundaries[1], back.boundaries[lacks.includes('numbers') ? 2 : 9]], ['inlet', 'film']);
    assert.is(/lose their numbers: boundary 9/.test(notes), lacks.includes('numbers'));
    if (!lacks.includes('regions')) assert.is(back.regions[1], 'steel');
  });
}

test('an inner boundary within one region is kept or reported', async () => {
  const mesh = grid(2, 2);
  const walled = { ...mesh, regions: mesh.regions.map(() => 1) };
  const folder = scratch();
  assert.match((await writeMesh(join(folder, 'a.msh'), walled)).join(), /without a tag.*: 1$/);
  assert.equal(await writeMesh(join(folder, 'a.msh'), mesh), []);
  await writeMesh(join(folder, 'a.grmesh'), walled);
  assert.is((await readMesh(join(folder, 'a.grmesh'))).interfaces.tags.length, 2);
});

test('second-order cells are cut down to a linear format, and other shapes are refused', async () => {
  const folder = scratch();
  const [path, mesh] = [join(folder, 'a.su2'), conformMesh(rawMesh({ dimension: 3, mixed: true, secondOrder: true }))];
  assert.match((await writeMesh(path, mesh))[0], /only the corners/);
  assert.equal(
    canonical(await readMesh(path)).boundary,
    canonical(conformMesh(rawMesh({ dimension: 3, mixed: true }))).boundary,
  );
  await rejects(writeMesh(join(folder, 'a.node'), mesh), 'CANNOT_WRITE', /has 20-node hexahedra/);
  await rejects(writeMesh(path, mesh, { format: 'su3' }), 'UNKNOWN_FORMAT', /"su3".*gmsh41/);
});

test('the boundary as STL encloses the mesh', async () => {
  for (const format of ['stl', 'stl-binary']) {
    const path = join(scratch(), 'a.stl');
    await writeMesh(path, conformMesh(rawMesh({ dimension: 3, mixed: true })), { format });
    const volumes = itemsOf((await readGeometry(path)).points, 9).map((corners) =>
      sizeOf([[0, 0, 0], ...itemsOf(corners, 3)]),
    );
    assert.is(volumes.reduce((a, b) => a + b).toFixed(9), '3.000000000');
  }
});

test('CalculiX gets short numbers, short lines and names that are words', async () => {
  const path = join(scratch(), 'a.inp');
  const whole = conformMesh(rawMesh({ dimension: 3, mixed: true, secondOrder: true }));
  // Abaqus has no second-order pyramids.
  const mesh = conformMesh({
    ...whole,
    cells: whole.cells.subarray(0, 50),
    regions: whole.regions.subarray(0, 3),
    layout: { kinds: whole.layout.kinds.subarray(0, 3), offsets: whole.layout.offsets.subarray(0, 4) },
  });
  const names = { regions: { 1: '2 steel,\n*STEP', 2: 'Eall' }, boundaries: {} };
  const notes = await writeMesh(path, { ...mesh, names, points: mesh.points.map((x) => (x - 4) / 7e9) });
  assert.match(notes.join(), /rounded/);
  const lines = readFileSync(path, 'utf8').split('\n');
  const rows = lines.filter((line) => line[0] !== '*').map((line) => line.split(',').filter(Boolean));
  assert.ok(rows.every((row) => row.length <= 16 && row.every((entry) => entry.length <= 20)));
  const back = await readMesh(path);
  assert.equal(
    [back.cells.toSorted(), back.names.regions],
    [mesh.cells.toSorted(), { 1: 'x2_steel_STEP', 2: 'xEall' }],
  );
});

test('the manual has a row for each format', () => {
  const rows = readFileSync(projectFile('docs/mesh-formats.md'), 'utf8')
    .split('\n')
    .map((line) => line.split(/ *\| */));
  for (const { name, title, suffixes, writes, lacks } of meshFormats()) {
    const cells = [`\`${name}\``, suffixes.map((suffix) => `\`${suffix}\``).join(', '), title];
    assert.equal(rows.find((row) => row[1] === cells[0])?.slice(1, 5), [
      ...cells,
      writes ? lacks.join(', ') : 'Read only',
    ]);
  }
});

test.run();

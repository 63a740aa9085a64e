import { lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { writeMesh } from '../../dist/src/index.js';
import { rejects, scratch } from '../support/files.js';
import { grid, itemsOf, keyOf, sizeOf } from '../support/grids.js';

async function written(suffix, mesh) {
  const path = join(scratch(), `out${suffix}`);
  await writeMesh(path, mesh, { format: suffix === '.vtu' ? 'vtu-base64' : undefined });
  return readFileSync(path, 'utf8');
}

const numbersOf = (line) => line.split(' ').map(Number);
const section = (text, name) => text.split(`$${name}\n`)[1].split(`\n$End${name}`)[0].split('\n');
const same = (a, b) => assert.is(JSON.stringify(a), JSON.stringify(b));

/** Each parser gives the points with three coordinates, and a row of type, tag and vertices for each element. */
const PARSERS = {
  '.msh'(text) {
    const [nodes, elements] = ['Nodes', 'Elements'].map((name) => {
      const [[count], ...rows] = section(text, name).map(numbersOf);
      assert.ok(rows.length === count && rows.every(([number], i) => number === i + 1));
      return rows.map((row) => row.slice(1));
    });
    const corners = { 1: 2, 2: 3, 4: 4 };
    return [nodes, elements.map(([type, , tag, , ...vertices]) => [corners[type], tag, ...vertices.map((v) => v - 1)])];
  },
  '.vtu'(text) {
    const array = (name, Type) => {
      const { buffer } = Uint8Array.from(Buffer.from(text.match(`Name="${name}".*\n(.*)`)[1], 'base64'));
      assert.is(Number(new BigUint64Array(buffer, 0, 1)[0]), buffer.byteLength - 8);
      return Array.from(new Type(buffer, 8));
    };
    const [vertices, ends, tags] = ['connectivity', 'offsets', 'tag'].map((name) => array(name, Int32Array));
    const corners = { 3: 2, 5: 3, 10: 4 };
    const row = (type, i) => [corners[type], tags[i], ...vertices.slice(ends[i - 1] ?? 0, ends[i])];
    return [itemsOf(array('Points', Float64Array), 3), array('types', Uint8Array).map(row)];
  },
};

async function checkElements(suffix, mesh) {
  const { dimension, boundary, interfaces } = mesh;
  const rows = (flat, tags, corners) => itemsOf(flat, corners).map((item, i) => [corners, tags[i], ...item]);
  const expected = [
    ...rows(mesh.cells, mesh.regions, dimension + 1),
    ...[boundary, interfaces].flatMap(({ faces, tags }) => rows(faces, tags, dimension)).filter(([, tag]) => tag),
  ];
  const [points, elements] = PARSERS[suffix](await written(suffix, mesh));
  same(
    points,
    itemsOf(mesh.points, dimension).map(([x, y, z = 0]) => [x, y, z]),
  );
  same(elements.map(String).sort(), expected.map(String).sort());
}

for (const suffix of Object.keys(PARSERS)) {
  test(`${suffix} gives back every double, cell and tag`, () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(2, 3),
        fc.float64Array({ minLength: 81, maxLength: 81, noNaN: true, noDefaultInfinity: true }),
        (dimension, doubles) => {
          const mesh = grid(dimension, 2);
          return checkElements(suffix, { ...mesh, points: doubles.subarray(81 - mesh.points.length) });
        },
      ),
      { seed: 1, numRuns: 20 },
    ));
}

test('a file of several chunks is whole', async () => {
  const small = grid(3, 2);
  const repeated = (array) => Int32Array.from({ length: 1100 * array.length }, (_, i) => array[i % array.length]);
  const mesh = { ...small, cells: repeated(small.cells), regions: repeated(small.regions) };
  for (const suffix of Object.keys(PARSERS)) await checkElements(suffix, mesh);
});

test('every physical group has a name of its own, which is one word', async () => {
  const names = { boundaries: { 1: 'in let"\n$End', 9: 'wall' }, regions: { 1: 'wall' } };
  assert.equal(section(await written('.msh', { ...grid(2, 2), names }), 'PhysicalNames'), [
    '5',
    '1 1 "in_let_End"',
    '1 9 "wall"',
    '1 2147483647 "boundary_2147483647"',
    '2 1 "wall_1"',
    '2 2 "region_2"',
  ]);
});

for (const [suffix, dimension] of Object.entries({ '.mesh': 2, '.vmesh': 3, '.grmesh': 2, '.grvmesh': 3 })) {
  test(`${suffix} has each cell on the right side of its faces`, async () => {
    const mesh = grid(dimension, 4);
    const [header, ...lines] = (await written(suffix, mesh)).trimEnd().split('\n').map(numbersOf);
    const [cellCount, faceCount, outerCount, innerCount, vertexCount] = suffix.startsWith('.gr')
      ? header
      : header.toSpliced(3, 0, 0);
    const [points, faces, outer, inner] = [vertexCount, faceCount, outerCount, innerCount].map((n) =>
      lines.splice(0, n),
    );
    same(points.flat(), [...mesh.points]);
    same(lines.flat(), [...mesh.regions]);
    assert.is(2 * faceCount, (dimension + 1) * cellCount + outerCount + 2 * innerCount);
    assert.is(innerCount, suffix.startsWith('.gr') ? mesh.interfaces.tags.length : 0);

    const cells = itemsOf(mesh.cells, dimension + 1);
    /** Positive if the cell is left of an edge, or on the side of a triangle's normal. */
    const side = (cell, face) => {
      const apex = cells[cell].filter((v) => !face.includes(v));
      assert.is(apex.length, 1);
      return Math.sign(sizeOf([...face, ...apex].map((v) => points[v])));
    };
    const sideOfA = dimension === 2 ? 1 : -1;
    for (const [a, b, ...face] of faces) assert.ok(side(a, face) === sideOfA && (b < 0 || side(b, face) === -sideOfA));
    outer.forEach(([number, tag, ...face], i) => {
      assert.equal([tag, faces[number][1], side(faces[number][0], face)], [mesh.boundary.tags[i], -tag, 1]);
    });
    for (const [a, b, ...face] of inner) {
      assert.ok(a !== b && [a, b].every((number) => keyOf(faces[number].slice(2)) === keyOf(face)));
      assert.is.not(mesh.regions[faces[a][0]], mesh.regions[faces[a][1]]);
    }
  });
}

test('a write that fails or is stopped leaves the old file and nothing else', async () => {
  const folder = scratch({ 'old.mesh': 'old' });
  const path = join(folder, 'old.mesh');
  const mesh = grid(2, 3);
  await rejects(writeMesh(path, mesh, { signal: AbortSignal.abort() }), 'ABORTED');
  const stray = { faces: Int32Array.of(0, 15), tags: Int32Array.of(1) };
  await rejects(writeMesh(path, { ...mesh, boundary: stray }), 'CANNOT_WRITE', /belongs to no cell/);
  await rejects(writeMesh(path, { ...mesh, regions: Int32Array.of(1) }), 'CANNOT_WRITE', /do not agree/);
  await rejects(writeMesh(join(folder, 'a.grmesh'), grid(3, 1)), 'UNKNOWN_FORMAT', /3D mesh.*\.vmesh/);
  await rejects(writeMesh(path, { ...mesh, cells: [...mesh.cells] }), 'CANNOT_WRITE', /typed arrays/);
  await rejects(writeMesh(join(folder, 'missing', 'a.msh'), mesh), 'CANNOT_WRITE', /no such file/);
  assert.equal([readdirSync(folder), readFileSync(path, 'utf8')], [['old.mesh'], 'old']);
});

test('a link is written through', async () => {
  const folder = scratch({ 'real.msh': '' });
  symlinkSync('real.msh', join(folder, 'link.msh'));
  await writeMesh(join(folder, 'link.msh'), grid(2, 1));
  assert.ok(lstatSync(join(folder, 'link.msh')).isSymbolicLink());
  assert.match(readFileSync(join(folder, 'real.msh'), 'utf8'), '$EndElements');
});

test.run();

import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { conformMesh, readMesh, writeMesh } from '../../dist/src/index.js';
import { SHIPPED } from '../../dist/src/io/template/shipped.js';
import { projectFile, rejects, scratch } from '../support/files.js';
import { grid, itemsOf, sizeOf } from '../support/grids.js';
import { canonical, rawMesh } from '../support/mixed-meshes.js';
import { roundTrip } from '../support/templates.js';

const TRIANGLE = conformMesh({ dimension: 2, points: [0, 0, 2 / 3, 0, 0.5, 0.7], cells: [0, 1, 2], regions: [4] });

const templateOf = (body) => ({ template: { text: `newfile a\n${body}` } });
const read = (body, data) => readMesh(join(scratch({ 'm.a': data }), 'm'), templateOf(body));

async function write(body, mesh = TRIANGLE) {
  const path = join(scratch(), 'm.a');
  const notes = await writeMesh(path, mesh, templateOf(body));
  return { path, notes: notes.join('\n'), lines: readFileSync(path, 'utf8').split('\n').slice(0, -1) };
}

test('whatever a template writes, it reads', async () => {
  for (let seed = 0; seed < 60; seed++) await roundTrip(seed, scratch());
});

test('text, comments, widths and numbering come out as the template has them', async () => {
  const { lines, notes } = await write(`# shown nverts\n## hidden\nZone N=NVerts, E=ncells 3 "nfaces" \\"x\\"\n
cells: index region "7" verts\nFortran verts\nverts: index 2 "x" x 8.3 "\\"y\\"" y\ncells: index vertA 3""vertB 2;vertC`);
  assert.equal(lines, [
    '# shown nverts',
    'Zone N=3, E=  1 nfaces "x"',
    '',
    '0 4 7 0 1 2',
    ' 1 x     0.00 "y" 0',
    ' 2 x    0.667 "y" 0',
    ' 3 x    0.500 "y" 0.7',
    '0   1 2;3',
  ]);
  assert.match(notes, /rounded to the template's 3 digits/);
});

test('faces are wound towards cell B in 3D, and have cell A on their left in 2D', async () => {
  for (const dimension of [2, 3]) {
    const mesh = grid(dimension, 2);
    const body = 'faces: F cells verts\nbfaces: B face bc verts\nintbdryfaces: I faces verts\ncells: C faces';
    const { lines } = await write(body, mesh);
    const rows = (mark) => lines.filter((line) => line[0] === mark).map((line) => line.split(' ').slice(1).map(Number));
    const [points, cells, faces] = [itemsOf(mesh.points, dimension), itemsOf(mesh.cells, dimension + 1), rows('F')];
    const side = (face, cell) =>
      Math.sign(sizeOf([...face, cells[cell].find((v) => !face.includes(v))].map((v) => points[v])));
    const sideOfA = dimension === 2 ? 1 : -1;
    for (const [a, b, ...face] of faces)
      assert.equal([side(face, a), b < 0 ? -sideOfA : side(face, b)], [sideOfA, -sideOfA]);
    for (const [row, tag, ...face] of rows('B')) assert.equal([side(face, faces[row][0]), faces[row][1]], [1, -tag]);
    for (const [a, b, ...face] of rows('I')) assert.equal([a < b, faces[a], faces[b].slice(2)], [true, faces[b], face]);
    rows('C').forEach((own, cell) => assert.ok(own.every((row) => faces[row].slice(0, 2).includes(cell))));
    assert.is(2 * faces.length, (dimension + 1) * cells.length + rows('B').length + 2 * rows('I').length);
  }
});

const FULL = `ncells nfaces nbfaces nverts\nverts: index coords\nfaces: cells verts\nbfaces: face bc verts\ncells: verts faces region`;
const DATA = `2 5 2 4\n0 0 0\n1 1 0\n2 1 1\n3 0 1\n0 -7 0 1\n-8 0 2 1\n1 0 0 2\n1 -8 2 3\n1 -8 3 0
0 7 0 1\n1 8 1 2\n0 1 2 0 1 2 3\n0 2 3 2 3 4 4\n`;

test('data may be saved in many ways', async () => {
  const wanted = canonical(await read(FULL, DATA));
  assert.equal(wanted.boundary, ['7: 0,0 1,0', '8: 0,0 0,1', '8: 0,1 1,1', '8: 1,0 1,1']);
  for (const data of [
    gzipSync(DATA),
    Buffer.from(`\ufeff${DATA.replaceAll('\n', '\r\n')}`, 'utf16le'),
    `! title\n${DATA.replaceAll(' ', ' \t\u00a0').replaceAll('\n', ' # note\r\r')}`,
    DATA.replace('0 0 0\n1 1 0', '1 +.1D+01 0.\n0 0 0').trimEnd(),
  ]) {
    assert.equal(canonical(await read(FULL, data)), wanted);
  }
  const packed = await read('verts: x 4 y 4\ncells: vertA 1 vertB 1 vertC 1', '-1.0-1.0\n1.00-1.0\n 0.0 1.0\n012\n');
  assert.equal([...packed.points], [-1, -1, 1, -1, 0, 1]);
});

test('data that is wrong, or disagrees with other data, is refused with its line', async () => {
  for (const [from, to, message] of [
    [
      '1 1 0',
      '1 1,5 0',
      /m\.a:3: expected a number for y, but found "1,5 0"; use a decimal point \(row 2 of 4 for template:3/,
    ],
    ['1 1 0', '1 1 0 0', /:3: expected the end of the line/],
    ['1 1 0', '1 1 1.#INF', /:3: expected/],
    ['1 1 0', '0 1 0', /:3: the index 0 is also that of line 2/],
    ['2 5 2 4', '2 5 2 2000000000', /too short to hold the 2000000000 vertices that .*m\.a:1 gives/],
    ['0 2 3 2 3 4 4\n', '', /:13: the file ends after 1 of the 2 cells/],
    ['4 4\n', '4 4\n5\n', /:15: the file goes on/],
    ['0 2 3 2', '0 2 4 2', /:14: vertC is 4, but the vertices run from 0 to 3; with a Fortran line/],
    ['0 2 3 2', '0 2 2 2', /:14: vertB and vertC are both 2/],
    ['2 3 4 4', '2 3 1 4', /:14: face 1, at .*:7, is not a face of this cell/],
    ['1 0 0 2', '1 -3 0 2', /:13: face 2, at .*:8, is not a face/],
    ['1 8 1 2', '1 9 1 2', /:12: face 1, at .*:7, has the boundary tag 8, not 9/],
    ['1 8 1 2', '1 8 1 3', /:12: .*has other vertices/],
    ['1 8 1 2', '2 8 0 2', /:12: .*has two cells/],
    ['1 8 1 2', '1 0 1 2', /:12: bc is 0/],
  ]) {
    await rejects(read(FULL, DATA.replace(from, to)), 'MALFORMED_FILE', message);
  }
  const square = (more, data) =>
    read(`verts: coords\ncells: verts\n${more}`, `0 0\n1 0\n1 1\n0 1\n0 1 2\n0 2 3\n${data}`);
  for (const [more, data, message] of [
    ['N nfaces', 'N 6', /:7: there are 6 faces, but the cells have 5/],
    ['N nbfaces', 'N 3', /:7: there are 3 boundary faces, but the cells have 4/],
    ['N nverts', 'N 5', /:7: nverts is 5, but .*:1 gives 4 vertices/],
    ['verts: x', '0\n1\n2\n0', /:9: x is 2, but 1 at .*:3/],
    ['bfaces: B verts bc', 'B 1 3 5', /:7: no cell has this face/],
    ['bfaces: B verts bc', 'B 0 1 5\nB 1 0 6', /:8: this face is also at .*:7, with another tag/],
    ['intbfaces: verts', '0 1', /:7: this face is on the outer boundary/],
    ['faces: verts', '0 1', /:7: there are 1 faces, but 4 of the cells' faces are not among them/],
  ]) {
    await rejects(square(more, data), 'MALFORMED_FILE', message);
  }
});

test('a faulty template is refused with its line', async () => {
  for (const [body, message] of [
    ['verts: "x', /template:2: a quotation mark/],
    ['\nverts: coords 8', /:3: coords takes no field width/],
    ['verts: region', /:2: region is not among the data of a vertex/],
    ['nverts 8.2', /:2: .*whole number/],
    ['verts: x""y', /:2: nothing shows where x ends/],
    ['Fortran edges', /:2: Fortran takes/],
    ['cells:', /:2: cells: lists nothing/],
    ['newfile A', /:2: there is a file .A already/],
    ...['../b', '/b', 'b\\c', '..'].map((suffix) => [`newfile ${suffix}`, /:2: .*is not a suffix/]),
  ]) {
    await rejects(write(body), 'MALFORMED_FILE', message);
  }
  await rejects(readMesh('m', { template: { text: 'nverts' } }), 'MALFORMED_FILE', /:1: .*must start with "newfile"/);
  await rejects(readMesh('m', { template: 'tecplt' }), 'CANNOT_READ', /tecplot, fea/);
});

test('a template that holds too little says what it lacks', async () => {
  for (const [body, lack] of [
    ['verts: x\ncells: verts', /lacks coordinates \("verts: y"\)/],
    ['verts: coords\nfaces: F verts', /lacks connectivity \("cells: verts", or "faces: cells"\)/],
    ['verts: coords\nfaces: verts\ncells: faces', /lacks nverts before line 2/],
  ]) {
    const { path, notes } = await write(body);
    assert.match(notes, lack);
    await rejects(readMesh(path, templateOf(body)), 'CANNOT_READ', lack);
  }
});

test('a mesh that a template cannot hold is refused, and leaves no file', async () => {
  await rejects(write('cells: vertD'), 'CANNOT_WRITE', /template:2: a cell has no vertD in 2D/);
  await rejects(write('verts: x y\ncells: verts', grid(3, 1)), 'CANNOT_WRITE', /for 2D meshes/);
  const mixed = conformMesh(rawMesh({ dimension: 2, mixed: true }));
  await rejects(write('cells: verts', mixed), 'CANNOT_WRITE', /quadrilaterals/);
  const byFaces = 'verts: coords\nfaces: cells verts\ncells: region';
  assert.equal(canonical(await readMesh((await write(byFaces, mixed)).path, templateOf(byFaces))), canonical(mixed));
  const far = { ...TRIANGLE, points: TRIANGLE.points.map((x) => x + 1e6) };
  await rejects(write('verts: x 9.3 y 9.3', far), 'CANNOT_WRITE', /turns over/);
  const folder = scratch();
  const narrow = templateOf('nverts\nnewfile b\ncells: vertA 1""vertB 1');
  await rejects(writeMesh(join(folder, 'm'), grid(2, 4), narrow), 'CANNOT_WRITE', /template:4: .*does not fit/);
  assert.equal(readdirSync(folder), []);
});

test('a template writes neither out of the folder, nor over the source or itself', async () => {
  const folder = scratch({ outside: 'kept', 'm.t': 'newfile u\nnverts\nnewfile t\nncells' });
  mkdirSync(join(folder, 'in'));
  symlinkSync('../outside', join(folder, 'in/m.b'));
  const two = templateOf('nverts\nnewfile b\nncells');
  await rejects(writeMesh(join(folder, 'in/m.a'), TRIANGLE, two), 'CANNOT_WRITE', /leads out/);
  await rejects(writeMesh(join(folder, 'm'), TRIANGLE, { template: join(folder, 'm.t') }), 'INVALID_OPTION', /replace/);
  const sourced = { ...TRIANGLE, source: { file: join(folder, 'm.t'), notes: [] } };
  await rejects(writeMesh(join(folder, 'm'), sourced, templateOf('newfile t')), 'INVALID_OPTION', /replace/);
  assert.equal(readdirSync(folder, { recursive: true }).sort(), ['in', 'in/m.b', 'm.t', 'outside']);
});

test('the shipped templates are those of the manual, and say what they drop', async () => {
  const manual = readFileSync(projectFile('docs/templates.md'), 'utf8');
  for (const text of Object.values(SHIPPED)) assert.ok(manual.includes(text(3)));
  for (const mesh of [grid(2, 2), grid(3, 2)]) {
    const stem = join(scratch(), 'm');
    assert.equal(await writeMesh(stem, mesh, { template: 'fea' }), []);
    assert.equal(canonical(await readMesh(stem, { template: 'fea' })), canonical(mesh));
    assert.match(
      (await writeMesh(stem, mesh, { template: 'tecplot' })).join(),
      /no regions.*inner faces.*boundary tags/,
    );
    assert.equal((await readMesh(`${stem}.dat`, { template: 'tecplot' })).cells, mesh.cells);
  }
});

test.run();

/** A case of each kind of fault that damaged files have shown. test/fuzz looks for more. */
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseScript } from '../../dist/src/improve/script.js';
import { conformMesh, readGeometry, readMesh, readShapes } from '../../dist/src/index.js';
import { fileKind } from '../../dist/src/io/read-mesh.js';
import { rejects, scratch, SQUARE } from '../support/files.js';
import { MESH_TEXTS as TEXTS, packed, vtu } from '../support/samples.js';

const saved = (name, content) => join(scratch({ [name]: content }), name);
const changed = (name, from, to) => readMesh(saved(name, TEXTS[name].replace(from, to)));
const copies = (count, piece) => Array.from({ length: count }, (_, i) => piece(i)).join('');
const malformed = (promise, message) => rejects(promise, 'MALFORMED_FILE', message);

const SU2 = 'NDIME= 2\nNELEM= 1\n5 0 1 2\nNPOIN= 3\n0 0\n1 0\n0 1\n';

test('a message spells out the characters that would not show, and those that a terminal would obey', async () => {
  await malformed(readGeometry(saved('a.bdry', SQUARE.replace('polyline', 'polyline\u200b'))), /"polyline\\u200b"/);
  await malformed(changed('text.vtu', '<Cells>', '<Ce\x1b[2Jlls>'), /:5: expected <\/Ce\\u001b\[2Jlls>/);
  assert.throws(() => parseScript('ws\u200b'), /the character U\+200b at position 3/);
});

test('a message shows only the start of a long word, and the part of a script round its fault', async () => {
  const word = 'x'.repeat(3000);
  await malformed(changed('deck.inp', 'CPE3H', word), /type X{40}\.\.\. are not read$/);
  await malformed(changed('v2.msh', '$Notes', `$${word}`), /\$endx{40}\.\.\., but/);
  await malformed(readShapes(saved('list', `1\n${word}\n`)), /:2: there is no file x{150}\.\.\.$/);
  assert.throws(() => parseScript(`${'ws'.repeat(999)}x${'ws'.repeat(999)}`), /1999.*\n {2}(ws){30}x.{59}\n {62}\^$/);
});

test('a flood of notes is cut short', async () => {
  const { source } = await readMesh(saved('a.su2', SU2 + copies(5000, (i) => `KEY${i}= 1\n`)));
  assert.ok(source.notes.length < 30);
  assert.ok(source.notes.includes('there are more notes, which are not shown'));
});

test('many small claims together get no more memory than the file could fill', async () => {
  const field = (i) => `$NodeData\n1\n"f${i}"\n0\n3\n0\n20000\n0\n$EndNodeData\n`;
  await malformed(readMesh(saved('a.msh', TEXTS['v2.msh'] + copies(1000, field))), /cannot hold the field "f\d"/);
  const set = (i) => `*Elset, elset=s${i}, generate\n1, 20000\n`;
  await malformed(readMesh(saved('a.inp', TEXTS['deck.inp'] + copies(1000, set))), /:\d+: the sets have more elements/);
  const array = (i) => `<DataArray type="Int8" Name="f${i}" NumberOfComponents="5000" format="appended" offset="0"/>`;
  const text = vtu(
    (type, name, values) => `<DataArray type="${type}" Name="${name}">${values.join(' ')}</DataArray>`,
    '',
    '<AppendedData encoding="raw">_',
  ).replace('</Piece>', `<PointData>${copies(1000, array)}</PointData></Piece>`);
  const bytes = Buffer.concat([
    Buffer.from(text.replace('</VTKFile>', '')),
    packed(Int32Array, [2e4]),
    Buffer.alloc(2e4),
  ]);
  await malformed(readMesh(saved('a.vtu', bytes)), /"f\d+" overlaps others/);
});

test('a second list of points does not replace the first in silence', async () => {
  await malformed(readMesh(saved('a.su2', `${SU2}NPOIN= 3\n0 0\n2 0\n0 2\n`)), /:8: .*second list of vertices/);
  await malformed(
    changed('v5.vtk', 'LINES', 'POINTS 4 float\n0 0 0 2 0 0 2 2 0 0 2 0\nLINES'),
    /:13: .*second list of POINTS/,
  );
});

test('a word that only starts like inf or nan is no number', async () => {
  const withField = (values) => changed('v5.vtk', /$/, `POINT_DATA 4\nSCALARS f float\n${values}\n`);
  assert.equal([...(await withField('1 -Inf NaN -nan(ind)')).fields.f.values], [1, -Infinity, NaN, NaN]);
  await malformed(withField('1 2 3 INFORMATION'), /expected a number, but found "INFORMATION"/);
});

test('a VGRID file whose bytes have slipped is refused by its record lengths', async () => {
  const big = (Type, numbers) => packed(Type, numbers, true);
  const [cells, points] = [
    big(Int32Array, '48 0 1 4 4 0 0 0 0 1 2 3 4 48 96'),
    big(Float64Array, '0 1 0 0 0 0 2 0 0 0 0 3'),
  ];
  const read = (stray) => readMesh(saved('a.cogsg', Buffer.concat([cells, stray, points, big(Int32Array, '96')])));
  assert.is((await read(Buffer.alloc(0))).regions.length, 1);
  await malformed(read(Buffer.alloc(8)), /byte 156: expected the end of a record of 96 bytes/);
});

test('a polygon is cut into triangles whatever the size of its coordinates', async () => {
  const cut = (corners) => readGeometry(saved('a.obj', `${copies(5, (i) => `v ${corners[i]} 0\n`)}f 1 2 3 4 5\n`));
  const spike = 'OFF\n4 1 0\n0 0 2\n2 0 2\n0 0 0\n2 2 1e308\n4 0 1 2 3\n';
  assert.is((await readGeometry(saved('a.off', spike))).triangles.length, 6);
  const notched = (scale) =>
    cut(
      [
        [0, 0],
        [4, 0],
        [4, 3],
        [2, 1],
        [0, 3],
      ].map(([x, y]) => `${x * scale} ${y * scale}`),
    );
  for (const scale of [2 ** -400, 2 ** 400])
    assert.equal((await notched(scale)).triangles, (await notched(1)).triangles);
});

test('a mesh too large or too small for exact arithmetic is refused, but an unused vertex may be anywhere', async () => {
  const read = (points) => readMesh(saved('a.su2', SU2.replace(/NPOIN[^]*/, `NPOIN= 4\n${points.join('\n')}\n`)));
  await rejects(read(['0 0', '1e300 0', '0 1', '0 0']), 'INVALID_GEOMETRY', /vertex 1 .* 1e\+300.*scale the model/);
  await rejects(read(['0 0', '1e-70 0', '0 2e-70', '1 1']), 'INVALID_GEOMETRY', /vertex 2 .*between 1e-60 and 1e60/);
  assert.is((await read(['0 0', '1e59 0', '0 1e59', '1e300 0'])).regions.length, 1);
});

test('joining the parts of a mesh never gives a cell one vertex twice', () => {
  // The quadrilateral has two corners at (1, 1), and the triangle touches one of them.
  const points = [0, 0, 1, 0, 1, 1, 1, 1, 2, 1, 2, 2];
  const layout = { kinds: Uint8Array.of(9, 5), offsets: Int32Array.of(0, 4, 7) };
  const { cells } = conformMesh({ dimension: 2, points, cells: [0, 1, 2, 3, 3, 4, 5], layout });
  assert.is(new Set(cells.subarray(0, 4)).size, 4);
});

test('a file is not taken for another format', async () => {
  assert.is(await fileKind(saved('periodic', SQUARE.replace('4 4', '4 4 1'))), 'geometry');
  await malformed(changed('plane.ugrid', '4 2', '4\u00e9 2'), /:1: expected one of the seven counts/);
  await malformed(readShapes(saved('list', '1\n.\n')), /list:2: there is no file \.$/);
});

test('a refusal names the place', async () => {
  await malformed(changed('text.vtu', '0 1 2 0 2 3', '0 1 2\n0 x 3'), /:5: expected a number, but found "x"/);
  await malformed(changed('text.vtu', '>3 6 8<', '>3 6     <'), /:4: the array "offsets" holds 2 numbers/);
  await malformed(
    changed('text.vtu', /UnstructuredGrid>/g, 'Grid>'),
    /:2: expected <UnstructuredGrid>, but found <Grid>/,
  );
  await malformed(changed('text.vtu', /$/, '\n</a>'), /:7: <\/a> closes nothing/);
  await malformed(
    changed('v5.vtk', /LINES[^]*0 1\nPOLYGONS/, 'LINES 1 2\n2 0\nPOLYGONS'),
    /:13: the 1 cells do not fill/,
  );
  await malformed(changed('v5.vtk', '0 2\nCONN', '0 1.5\nCONN'), /cell 0 ends at 1.5/);
  await malformed(changed('deck.inp', '11, 5, 6', '11, 5, 8'), /no node 8, which element 11 has/);
  await malformed(changed('deck.inp', '12, 12, 1', '12, 13, 1'), /no element 13, which region_4 lists/);
});

test('an abort ends the unpacking of a file', async () => {
  const path = saved('a.stl.gz', Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(2 ** 20)))));
  const held = process.memoryUsage().arrayBuffers;
  await rejects(readGeometry(path, { signal: AbortSignal.timeout(20) }), 'ABORTED');
  assert.ok(process.memoryUsage().arrayBuffers - held < 2 ** 29);
});

test.run();

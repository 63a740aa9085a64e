import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fileKind, readMesh } from '../../dist/src/io/read-mesh.js';
import { rejects, scratch, SQUARE } from '../support/files.js';
import { canonical } from '../support/mixed-meshes.js';
import { MESH_TEXTS as TEXTS, packed, vtu } from '../support/samples.js';

const read = (name, content, others = {}) => readMesh(join(scratch({ [name]: content, ...others }), name));

/** The unit square in regions 3 and 4, with tag 7 on its foot. */
const EXPECTED = {
  cells: ['3: 0,0 1,0 1,1', '4: 0,0 0,1 1,1'],
  boundary: ['1: 0,0 0,1', '1: 0,1 1,1', '1: 1,0 1,1', '7: 0,0 1,0'],
  interfaces: ['0: 0,0 1,1'],
};

const SAVED = {
  'as it is': (text) => text,
  gzipped: (text) => gzipSync(text),
  'on Windows': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'by Fortran': (text) => text.replace(/(?<!")1\.0/, '+0.10D+01').trimEnd(),
};

for (const [name, text] of Object.entries(TEXTS)) {
  test(`${name} is read however it was saved, and whatever it is called`, async () => {
    for (const [how, save] of Object.entries(SAVED))
      assert.equal(canonical(await read(name, save(text))), EXPECTED, how);
    const path = join(scratch({ unnamed: text }), 'unnamed');
    assert.equal([await fileKind(path), canonical(await readMesh(path))], ['mesh', EXPECTED]);
  });
}

test('a .node file is a mesh if an .ele lies beside it', async () => {
  const node = '4 2 0 1 # points\n0 0 0 1\n1 1 0 1\n2 1 1 1\n3 0 1 1\n';
  const others = { 'a.ele.gz': gzipSync('2 3 1\n1 0 1 2 3\n1 0 2 3 4.0\n'), 'a.edge': '2 1\n0 0 1 7\n1 0 2 0\n' };
  assert.equal(canonical(await read('a.node', node, others)), EXPECTED);
  const folder = scratch({ 'a.node': node, 'b.node': node, square: SQUARE, ...others });
  const kinds = await Promise.all(['a.node', 'b.node', 'square', 'c.stl'].map((name) => fileKind(join(folder, name))));
  assert.equal(kinds, ['mesh', 'geometry', 'geometry', 'geometry']);
  await rejects(readMesh(join(folder, 'b.node')), 'CANNOT_READ', /b\.ele, which does not exist/);
});

test('SU2 markers become named tags', async () => {
  const mesh = await read(
    'a.su2',
    '%\nNDIME=2\nNELEM= 1 % one\n9 0 1 2 3 0\nNPOIN= 4 4\n0 0 0\n1 0 1\n1 1\n0 1\nNMARK= 1\nMARKER_TAG= far field\nMARKER_ELEMS= 1\n3 0 1\n',
  );
  assert.equal(
    [[...mesh.layout.kinds], mesh.names.boundaries, [...mesh.boundary.tags]],
    [[9], { 1: 'far field' }, [1, 2, 2, 2]],
  );
});

const bigEndian = (type, values) => packed(globalThis[`${type}Array`], values, true);
const lengths = (...values) => bigEndian('Int32', values);

test('VTU arrays may be big-endian, compressed, and encoded apart from their headers', async () => {
  const lz4 = (bytes) =>
    Buffer.concat([Buffer.from(bytes.length < 15 ? [bytes.length << 4] : [0xf0, bytes.length - 15]), bytes]);
  for (const [compressor, pack] of [[], ['vtkZLibDataCompressor', deflateSync], ['vtkLZ4DataCompressor', lz4]]) {
    const array = (type, name, values) => {
      const bytes = bigEndian(type, values);
      const parts = pack
        ? [lengths(1, bytes.length, 0, pack(bytes).length), pack(bytes)]
        : [lengths(bytes.length), bytes];
      const text = parts.map((part) => part.toString('base64')).join('');
      return `<DataArray type="${type}" Name="${name}" format="binary">\n${text}\n</DataArray>`;
    };
    const attributes = `byte_order="BigEndian"${pack ? ` compressor="${compressor}"` : ''}`;
    assert.equal(canonical(await read('a.vtu', vtu(array, attributes))), EXPECTED);
  }
});

test('the pieces of a VTU file are joined', async () => {
  const array = (name, text) => `<DataArray type="Int32" Name="${name}" format="ascii">${text}</DataArray>`;
  const piece = (points) => `<Piece NumberOfPoints="3" NumberOfCells="1"><Points>${array('p', points)}</Points>
<Cells>${array('connectivity', '0 1 2')}${array('offsets', 3)}${array('types', 5)}</Cells></Piece>`;
  const pieces = piece('0 0 0 1 0 0 1 1 0') + piece('0 0 0 1 1 0 0 1 0');
  const mesh = await read('a.vtu', `<VTKFile><UnstructuredGrid>${pieces}</UnstructuredGrid></VTKFile>`);
  assert.equal([mesh.points.length, mesh.boundary.tags.length], [8, 4]);
});

test('VGRID lists its tables by column', async () => {
  const record = (...parts) => [lengths(Buffer.concat(parts).length), ...parts, lengths(Buffer.concat(parts).length)];
  const cogsg = Buffer.concat([
    ...record(lengths(0, 1, 4, 4, 0, 0), bigEndian('Float64', [0]), lengths(1, 2, 3, 4)),
    ...record(bigEndian('Float64', [0, 1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 3])),
  ]);
  const mesh = await read('a.cogsg', cogsg, { 'a.bc': '1 3 1 1\nTriangle Patch Nodes\n1 5 1 2 3\n' });
  assert.equal(
    [canonical(mesh).cells, canonical(mesh).boundary[3]],
    [['1: 0,0,0 0,0,3 0,2,0 1,0,0'], '5: 0,0,0 0,2,0 1,0,0'],
  );
});

test('a header that promises a billion vertices is refused', async () => {
  const n = 1e9;
  for (const [name, content] of Object.entries({
    'a.msh': TEXTS['v2.msh'].replace('$Nodes\n4', `$Nodes\n${n}`),
    'b.msh': TEXTS['v4.msh'].replace('2 4 1 4', `2 ${n} 1 4`),
    'a.mesh': TEXTS['medit.mesh'].replace('Vertices 4', `Vertices ${n}`),
    'b.mesh': TEXTS['grummp.mesh'].replace('2 5 1 4', `2 5 1 ${n}`),
    'a.vtk': TEXTS['v5.vtk'].replace('POINTS 4', `POINTS ${n}`),
    'a.vtu': TEXTS['text.vtu'].replace('Points="4"', `Points="${n}"`),
    'a.su2': `NDIME= 2\nNPOIN= ${n}\n0 0\n`,
    'a.ugrid': `${n} 0 0 1 0 0 0\n0 0 0\n`,
    'a.b8.ugrid': lengths(n, 0, 0, 1, 0, 0, 0, 0),
    'a.meshb': lengths(1, 2, 3, 20, 3, 4, 0, n, 0),
    'a.node': `${n} 2 0 0\n1 0 0\n`,
  })) {
    await rejects(read(name, content, { 'a.ele': '' }), 'MALFORMED_FILE', /too short/);
  }
});

test('a refusal names the line and the cause', async () => {
  const changed = (name, from, to) => read(name, TEXTS[name].replace(from, to));
  await rejects(changed('v2.msh', '1 10 20\n', '1 10 21\n'), 'MALFORMED_FILE', /v2\.msh:16: there is no node 21/);
  await rejects(changed('v2.msh', '20 1.0', '20 nan'), 'MALFORMED_FILE', /:11: expected a coordinate/);
  await rejects(changed('v2.msh', '4 2 2 4', '4 21 2 4'), 'MALFORMED_FILE', /type 21/);
  await rejects(changed('v4.msh', '4.1', '4.0'), 'MALFORMED_FILE', /version 4 /);
  await rejects(changed('v2.msh', '40 0 1 0', '40 0 1 1'), 'INVALID_GEOMETRY', /surface in space/);
  await rejects(changed('medit.mesh', '1 3 4 4', '1 3 5 4'), 'MALFORMED_FILE', /:16: .*from 1 to 4/);
  await rejects(changed('grummp.mesh', '0 7 0 1', '0 7 0 2'), 'MALFORMED_FILE', /:11: .*face 0/);
  await rejects(changed('grummp.mesh', '1 -1 3 0', '1 -1 3 1'), 'MALFORMED_FILE', /cell 1 do not close/);
  await rejects(read('a.bdry', SQUARE), 'UNKNOWN_FORMAT', /a geometry, not a mesh/);
  await rejects(readMesh(join(scratch(TEXTS), 'v2.msh'), { signal: AbortSignal.abort() }), 'ABORTED');
});

test.run();

import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readMesh, writeMesh } from '../../dist/src/index.js';
import { readDataAndTargets } from '../../dist/src/io/point-files.js';
import { runIn } from '../support/command.js';
import { rejects, scratch } from '../support/files.js';
import { grid } from '../support/grids.js';

const DATA = '3 2\n0 0 0.30000000000000004 5\n1 0 1 6\n0 1 nan 7\n';
const POINTS = '3\n0 0\n0.5 0\n3 0\n';

async function read(data, points = POINTS) {
  const folder = scratch({ 'a.data': data, 'a.points': points });
  const [known, asked] = await readDataAndTargets([join(folder, 'a.data'), join(folder, 'a.points')], {});
  return JSON.stringify([known.dimension, [...known.points], [...known.values], [...asked.points]]);
}

test('tables are read however they were saved', async () => {
  const rows = DATA.slice(4);
  const forms = [
    `\ufeff# survey\r\n${DATA.replaceAll('\n', '\r\n').replaceAll(' ', '\t')}`,
    Buffer.from(DATA, 'utf16le'),
    gzipSync(DATA),
    DATA.replace(' 6', ' 0.6D+01').replace('nan', '-1.#IND'),
    DATA.replace(/ (\d)\n(?<!^3 2\n)/g, '\n $1\n'),
    rows,
    rows.replaceAll(' ', ';').replace(/[^;\n]+/g, '"$&"'),
    `u Points:1 x v\n${rows.replace(/^(\S+) (\S+) (\S+)/gm, '$3 $2 $1')}`,
    `"x","y",u,v\n${rows.replaceAll(' ', ',')}`,
  ];
  for (const form of forms) assert.is(await read(form), await read(DATA), String(form));
  assert.is(await read(DATA, POINTS.slice(2)), await read(DATA));
});

test('a damaged table is refused with its line', async () => {
  for (const [data, points, message] of [
    [DATA.replace('3 2', '4 2'), POINTS, /a.data:4: the header promises 4/],
    [DATA.replace(' 6', ''), POINTS, /a.data:3: expected 4 numbers/],
    [DATA.replace('0.3', '0,3'), POINTS, /a.data:2: .*decimal point/],
    [DATA.replace('3 2', '3 3'), POINTS, /a.data:2: expected 2 or 3 coordinates/],
    [DATA, POINTS.replace('0.5', 'inf'), /a.points:3: a coordinate is Infinity/],
    [DATA, 'O 0\n1 1\n', /a.points:1: expected a number/],
    [DATA, '1,1\n#N/A,0\n', /a.points:2: .*#N\/A/],
    [DATA, '0,5;1,5\n', /a.points:1: .*decimal point/],
    ['0 0\n1 1\n', POINTS, /a.data:1: .*at least one value/],
  ]) {
    await rejects(read(data, points), 'MALFORMED_FILE', message);
  }
  await rejects(read(DATA, '0 0 0\n'), 'INVALID_GEOMETRY', /a.points is 3D, but .*a.data is 2D/);
});

test('scat2d writes exact rows, a log and the mesh, and warns of what is outside', async () => {
  const folder = scratch({ 'a.data': DATA, 'a.points': POINTS });
  const { status, stderr, made, read } = await runIn(folder, '-i a -m', { link: 'scat2d' });
  assert.equal([status, made], [0, ['a.mesh', 'a.msg', 'a.out']]);
  assert.is(read('a.out'), '0 0 0.30000000000000004 5\n0.5 0 0.65 5.5\n3 0 1 6\n');
  for (const text of [stderr, read('a.msg')]) assert.match(text, /outside the data.*1 of 3\n.*2 away, at \(3, 0\)/);
  assert.is((await readMesh(join(folder, 'a.mesh'))).regions.length, 1);
});

test("interpolate takes one mesh's field to another mesh and to a table", async () => {
  const folder = scratch();
  const [from, to] = [grid(3, 1), grid(3, 2)];
  const fields = { place: { components: 3, values: from.points }, other: { components: 3, values: from.points } };
  await writeMesh(join(folder, 'from.vtu'), { ...from, fields });
  await writeMesh(join(folder, 'to.msh'), to);
  const flags = '--field place --outside nan --mark-outside -o b.vtu -o b.csv --json';
  const { status, stdout, read } = await runIn(folder, `interpolate from.vtu to.msh ${flags}`);
  assert.equal([status, JSON.parse(stdout).outside], [0, 19]);
  assert.match(read('b.csv'), /^1,0,0,1,0,0,0\n2,0,0,NaN,NaN,NaN,1$/m);
  const written = await readMesh(join(folder, 'b.vtu'));
  assert.equal(Object.keys(written.fields), ['place', 'outside']);
  assert.is(written.fields.outside.values.filter(Boolean).length, 19);
});

test('the default output never replaces an input', async () => {
  const { status, stderr } = await runIn(scratch({ 'a.data': DATA, 'a.out': POINTS }), 'interpolate a.data a.out');
  assert.is(status, 2);
  assert.match(stderr, 'would replace the input');
});

test.run();

import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { MeshloomError, readGeometry } from '../../../dist/src/index.js';
import { rejects, scratch, SQUARE, TETRAHEDRON } from '../../support/files.js';

const read = (content, name = 'g.bdry') => readGeometry(join(scratch({ [name]: content }), name));
const shape = (geometry) => ({ ...geometry, source: undefined });

const CURVES = `5 7
0 0\n1 0\n1 1\n0 1\n.5 5.e-1
arc r 1 b 2 0.75 0 1
longarc b 3 r 1 2 1 2
bezier r 1 r 2 0 3 1 2
spline r 2 b 1 3
  0 1 2
circle r 2 r 2 1D-1 4
polyline r 1 b 1 2 3 0
vertex r 1 r 1 4`;

const HOLED = `7 2
0 0 0\n9 0 0\n0 9 0\n1 1 0\n2 1 0\n1 2 0\n1 1 1
polygon b 4 r 1 3 0 1 2
subtract polygon 3 3 4 5
contains polygon r 2 r 1 3 5 4 3`;

const EDGES = `edge 4 6 1 4
0 0 0\n1 0 0\n0 1 0\n0 0 1
0 1 0 1\n0 3 1 2\n0 2 2 0\n1 2 0 3\n1 3 3 1\n2 3 2 3
3 8`;

test('reads every kind of 2D patch', async () => {
  const { points, patches, freePoints, source } = await read(CURVES);
  assert.equal([...points], [0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.5]);
  assert.equal(JSON.parse(JSON.stringify(patches)), [
    { kind: 'arc', radius: 0.75, start: 0, end: 1, left: 1, right: 0, tag: 2 },
    { kind: 'longarc', radius: 2, start: 1, end: 2, left: 0, right: 1, tag: 3 },
    { kind: 'bezier', start: 0, end: 3, controls: [1, 2], left: 1, right: 2 },
    { kind: 'spline', points: [0, 1, 2], left: 2, right: 0, tag: 1 },
    { kind: 'circle', radius: 0.1, center: 4, left: 2, right: 2 },
    { kind: 'polyline', points: [3, 0], left: 1, right: 0, tag: 1 },
  ]);
  assert.equal([freePoints, source.lines, source.notes], [[4], [7, 8, 9, 10, 12, 13], []]);
});

test('reads 3D polygons with holes, insets and free points', async () => {
  const { facets, freePoints } = await read(HOLED);
  const rows = facets.map(({ loops, back, front, tag }) => [loops.join('|'), back, front, tag]);
  assert.equal(rows[0], ['0,1,2|3,4,5|5,4,3', 0, 1, 4]);
  assert.equal(rows[1], ['5,4,3', 2, 1, undefined]);
  assert.equal(freePoints, [6]);
});

test('both .smesh layouts give the same triangles', async () => {
  const [polygons, edges] = await Promise.all([TETRAHEDRON, EDGES].map((text) => read(text, 'g.smesh')));
  const corners = ({ facets }) => facets.map(({ loops }) => loops[0].toSorted());
  assert.equal(corners(edges), corners(polygons));
  assert.equal([polygons.facets[0].tag, polygons.facets[1].tag, edges.facets[3].tag], [5, undefined, 8]);
});

test('the way that a file was saved or named changes nothing', async () => {
  for (const text of [CURVES, HOLED, TETRAHEDRON, EDGES]) {
    const variants = [
      text.toUpperCase().replaceAll(' ', '\t'),
      `\ufeff# title\r\n${text.replaceAll('\n', ' ! note\r\n\r\n')}`,
      Buffer.from(`\ufeff${text}`, 'utf16le'),
      Buffer.from(text, 'utf16le').swap16(),
    ];
    const plain = shape(await read(text, /^\d/.test(text) ? 'g.bdry' : 'g.smesh'));
    for (const variant of variants) assert.equal(shape(await read(variant, 'g.txt')), plain);
  }
});

test('a refusal names the line and the cause', async () => {
  await rejects(read(SQUARE.replace('1 1', '1 1,5')), 'MALFORMED_FILE', /g\.bdry:4: .*"1,5"/);
  await rejects(read(SQUARE.replace('2 3 0', '2 4 0')), 'MALFORMED_FILE', /:6: .*from 0 to 3/);
  await rejects(read(SQUARE.replace('r 1', 'b 1')), 'MALFORMED_FILE', /:6: both sides/);
  await rejects(read('2000000000 1\n0 0'), 'MALFORMED_FILE', /:1: .*too short/);
  await rejects(read('hello', 'g.txt'), 'UNKNOWN_FORMAT');
  await rejects(readGeometry(join(scratch(), 'none.bdry')), 'CANNOT_READ', /no such file/);
});

test('a wrong count in the header is a note', async () => {
  assert.match((await read(SQUARE.replace('4 4', '4 1'))).source.notes[0], /promises 1 .* holds 4/);
});

test('a damaged file is read or refused, and never crashes the reader', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(CURVES, HOLED, TETRAHEDRON, EDGES),
      fc.nat(),
      fc.nat(9),
      fc.constantFrom('', ' -1 ', '\n', ' 1e999 ', ' 99 ', ' nan '),
      async (text, place, length, filling) => {
        const at = place % text.length;
        const result = await read(text.slice(0, at) + filling + text.slice(at + length), 'g').catch((error) => error);
        return result instanceof MeshloomError || result.points.every(Number.isFinite);
      },
    ),
    { seed: 1, numRuns: 300 },
  ));

test.run();

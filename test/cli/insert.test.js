import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { flagFor } from '../../dist/src/cli/flags/options.js';
import { INSERT_STRING } from '../../dist/src/cli/grummp/insert-string.js';
import { readMesh, writeMesh } from '../../dist/src/index.js';
import { readShapes } from '../../dist/src/io/read-shapes.js';
import { runIn } from '../support/command.js';
import { rejects, scratch, TETRAHEDRON } from '../support/files.js';
import { unitGrid } from '../support/placements.js';

const CURVES = '4 2\n0.3 0.4\n0.8 0.4\n0.3 0.5\n0.8 0.55\npolyline r 1 r 1 2 0 1\npolyline r 1 r 1 2 2 3\n';

test('-s takes every piece, with or without spaces', () => {
  const parse = (text) => INSERT_STRING.parse(text, '-s');
  assert.equal(parse('dd'), {});
  assert.equal(parse('a q o 1 x 0 y -1e-2 n 3'), {
    anisotropic: true,
    quasiStructured: true,
    offsets: [{ shape: 1, by: [0, -0.01], count: 3 }],
  });
  assert.equal(parse('o-1x3y4n2o0x0y0z.5n1').offsets, [
    { shape: 0, by: 5, count: 2 },
    { shape: 0, by: [0, 0, 0.5], count: 1 },
  ]);
  assert.equal(parse('p2s1s2s2s3').projections.flat(), [1, 2, 2, 3]);
  assert.throws(() => parse('p2c0c1'), /needs 4 indices, not 2/);
  assert.throws(() => parse('ao1x2'), /from "o1x2" on/);
  assert.equal(flagFor('offsets').parse('0:-0.1:2,1:0:1:3', '--offset'), [
    { shape: 0, by: -0.1, count: 2 },
    { shape: 1, by: [0, 1], count: 3 },
  ]);
  assert.throws(() => flagFor('offsets').parse('0:1', '--offset'), /needs SHAPE:DISTANCE:COUNT/);
});

test('a list names surfaces beside it, and is refused at the line at fault', async () => {
  const folder = scratch({
    'a.smesh': TETRAHEDRON,
    'b c.smesh': TETRAHEDRON,
    good: '\ufeff# fronts\r\n3 a.smesh a.smesh\r\nb c.smesh\r\n',
    short: '2\na.smesh\n',
    lost: '2\na.smesh\nd.stl\n',
  });
  assert.is((await readShapes(join(folder, 'good'))).length, 3);
  await rejects(readShapes(join(folder, 'short')), 'MALFORMED_FILE', /promises 2 files, and names 1/);
  await rejects(readShapes(join(folder, 'lost')), 'MALFORMED_FILE', /3.*there is no file d\.stl/);
});

test('the verb and surfins2d insert the same curves', async () => {
  const folder = scratch({ 'curves.bdry': CURVES });
  await writeMesh(join(folder, 'grid.msh'), unitGrid(2, 8));
  const verb = await runIn(folder, 'insert grid.msh curves.bdry --projection 0:1 -t 1');
  assert.equal([verb.status, verb.made], [0, ['grid.out.msh']]);
  const classic = await runIn(folder, 'surfins2d -i grid.msh -z curves -s p1c0c1 -p 0');
  assert.is(classic.status, 0);
  const [one, other] = await Promise.all(
    ['msh', 'grmesh'].map((suffix) => readMesh(join(folder, `grid.out.${suffix}`))),
  );
  assert.is(one.regions.length, other.regions.length);
  assert.equal(
    [10, 11].map((tag) => one.interfaces.tags.filter((own) => own === tag).length),
    [4, 4],
  );
});

test.run();

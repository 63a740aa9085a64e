import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  adapt,
  coarsen,
  conformMesh,
  convert,
  generate,
  improve,
  insert,
  meshFormats,
  readGeometry,
  readMesh,
  writeMesh,
} from '../../dist/src/index.js';
import { renumber } from '../../dist/src/mesh/renumber.js';
import { runIn } from '../support/command.js';
import { projectFile, rejects, scratch } from '../support/files.js';
import { assertLinked, Drawing, periodicCase } from '../support/periodic-domains.js';

const SIDES = [[4, 5]];
const ONE = { threads: 1 };
const CASCADE = projectFile('examples/cascade.bdry');
const cascade = async (options) => generate(await readGeometry(CASCADE), { ...ONE, resolution: 2, ...options });

test('second-order nodes, quadrilaterals and extrusion keep the sides paired', async () => {
  const kinds = [{ order: 2 }, { quads: true }, { extrude: 0.5 }, { order: 2, quads: true, extrude: 0.5 }];
  for (let seed = 0; seed < 16; seed++) {
    const { geometry, options } = periodicCase(seed);
    assertLinked(await generate(geometry, { ...options, ...ONE, ...kinds[seed % 4] }), options.periodic);
  }
  assertLinked(await convert(await cascade({ order: 2 }), { ...ONE, order: 1 }), SIDES);
  assertLinked(await convert(await cascade(), { ...ONE, order: 2, featureAngle: 30 }), SIDES);
  assertLinked(renumber(await cascade({ renumber: false })), SIDES);
});

test('an edge that has no room to bend keeps its twin straight too', async () => {
  const left = [
    [0, 1],
    [0.1, 0.7],
    [0.1, 0.3],
    [0, 0],
  ];
  const right = left.map(([x, y]) => [x + 1, y]).reverse();
  const drawing = new Drawing().add('polyline', left, { tag: 1 }).add('polyline', right, { tag: 2 });
  drawing.add('polyline', [left[3], right[0]], { tag: 3 }).add('polyline', [right[3], left[0]], { tag: 3 });
  const freePoints = [drawing.index([0.102, 0.5])];
  const options = { ...ONE, periodic: [[1, 2]], keepBoundary: true, order: 2, featureAngle: 30 };
  const mesh = await generate({ ...drawing.geometry(), freePoints }, options);
  assertLinked(mesh, [[1, 2]]);
  assert.match(mesh.report.notes.join(), /to keep the Jacobians positive: 2 of 6/);
});

test('MSH files hold the links, and every other format says that it drops them', async () => {
  const folder = scratch();
  for (const mesh of [await cascade(), await cascade({ extrude: 1 })]) {
    for (const { name, suffixes, writes } of meshFormats()) {
      const path = join(folder, name + suffixes[0]);
      const notes = writes && (await writeMesh(path, mesh, { format: name }).catch(() => undefined));
      if (name.startsWith('gmsh')) assert.equal((await readMesh(path)).periodic, mesh.periodic);
      else if (notes) assert.match(notes.join(), /no links between them, and drops: 4:5/, name);
    }
  }
});

test('a link without a matrix is read, and one that does not hold is dropped with a note', async () => {
  const path = join(scratch(), 'mesh.msh');
  const { geometry, options } = periodicCase(4);
  await writeMesh(path, await generate(geometry, { ...options, ...ONE }));
  const text = readFileSync(path, 'utf8');
  const edited = (from, to) => (writeFileSync(path, text.replace(from, to)), readMesh(path));
  assertLinked(await edited(/Affine.*\n/, ''), [[1, 2]], 1000);
  const wrong = await edited(/Affine \S+/, 'Affine 2');
  assert.is(wrong.periodic, undefined);
  assert.match(wrong.source.notes.join(), /sides 1:2 do not match/);
  assert.match((await edited('1 2 1\nAffine', '1 77 1\nAffine')).source.notes.join(), /not between two boundary tags/);
  await rejects(edited(/Affine \S+/, 'Affine x'), 'MALFORMED_FILE', /an entry of a matrix/);
  const mesh = await cascade();
  assert.throws(
    () => conformMesh({ ...mesh, periodic: [{ tags: [4, 5], transform: [1] }] }),
    /transform of 16 numbers/,
  );
});

test('a changed mesh is still periodic, or says that it is not', async () => {
  const mesh = await cascade();
  assertLinked(await improve(mesh, { ...ONE, minAngle: 38 }), SIDES);
  const disc = {
    dimension: 2,
    points: [1.4, 0.2],
    patches: [{ kind: 'circle', center: 0, radius: 0.1, left: 2, right: 1 }],
  };
  const changes = [
    (options) => adapt(mesh, { ...options, sizes: (x, y) => 0.04 + 0.1 * Math.abs(y + 0.5) }),
    (options) => coarsen(mesh, options),
    (options) => insert(mesh, disc, options),
  ];
  for (const change of changes) {
    assertLinked(await change({ ...ONE, keepBoundary: true }), SIDES);
    const changed = await change(ONE);
    if (changed.periodic) assertLinked(changed, SIDES, 8);
    else assert.match(changed.report.notes.join(), /sides 4:5, which are no longer periodic/);
  }
});

test('a .bdry file names its pairs, and its header may count them', async () => {
  const text = readFileSync(CASCADE, 'utf8');
  const bare = text.replace('periodic 4 5', '');
  const files = { 'own.bdry': text, 'uncounted.bdry': text.replace('27 9 1', '27 9'), 'bare.bdry': bare };
  const folder = scratch({ ...files, 'short.bdry': `${bare}periodic 4` });
  const read = (name) => readGeometry(join(folder, `${name}.bdry`));
  for (const name of ['own', 'uncounted']) {
    const { periodic, source } = await read(name);
    assert.equal([periodic, source.notes], [SIDES, []]);
  }
  assert.match((await read('bare')).source.notes[0], /promises 1 records "periodic TAG TAG", but the file holds 0/);
  await rejects(read('short'), 'MALFORMED_FILE', /a boundary tag/);

  const classic = await runIn(folder, '-i own', { link: 'tri' });
  assert.match(classic.stdout + classic.stderr, /side 5 is the periodic image of side 4/);
  assert.is((await runIn(folder, 'mesh bare.bdry -t 1 --periodic 5:4 -o flag.msh')).status, 0);
  assertLinked(await readMesh(join(folder, 'flag.msh')), [[5, 4]]);
});

test.run();

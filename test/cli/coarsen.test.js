import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generate, readGeometry, readMesh, writeMesh } from '../../dist/src/index.js';
import { conformMesh } from '../../dist/src/mesh/conform/conform.js';
import { runIn } from '../support/command.js';
import { scratch } from '../support/files.js';
import { block, evenly } from '../support/layered-meshes.js';

async function folderWith(name) {
  const cwd = scratch();
  await writeMesh(join(cwd, name), conformMesh(block([evenly(8), evenly(8)])));
  return cwd;
}

test('--levels writes numbered files until the mesh shrinks no more', async () => {
  const { status, stdout, stderr, made } = await runIn(
    await folderWith('a.msh'),
    'coarsen a.msh --levels 9 --json -t 1',
  );
  const { levels, outputs } = JSON.parse(stdout);
  assert.is(status, 0);
  assert.equal([made, outputs], Array(2).fill(levels.map((_, i) => `a.${i + 1}.msh`)));
  assert.ok(levels.length >= 2 && levels.every(({ vertices }, i) => vertices < (levels[i - 1]?.vertices ?? 81)));
  assert.match(stderr, `${levels.length} of 9 levels`);
});

test('every level is recast, and goes to every output', async () => {
  const line = 'coarsen a.msh --levels 2 --order 2 -o b.vtu -o c.msh -t 1';
  const { stdout, made, read } = await runIn(await folderWith('a.msh'), line);
  assert.equal(made, ['b.1.vtu', 'b.2.vtu', 'c.1.msh', 'c.2.msh']);
  assert.match(stdout, /^level 1: [^]*^level 2: /m);
  for (const name of ['c.1.msh', 'c.2.msh']) assert.match(read(name), /^\d+ 9 2( \d+){8}$/m);
});

test('with -B, the second-order nodes of every level lie on the curves', async () => {
  const cwd = scratch({ 'disc.bdry': '1 1\n0 0\ncircle r 1 b 1 1 0\n' });
  await writeMesh(
    join(cwd, 'a.msh'),
    await generate(await readGeometry(join(cwd, 'disc.bdry')), { size: 0.08, threads: 1 }),
  );
  const { made } = await runIn(cwd, 'coarsen a.msh --levels 2 --order 2 -B disc.bdry -t 1');
  assert.is(made.length, 2);
  for (const name of made) {
    const { points, boundary } = await readMesh(join(cwd, name));
    assert.is(boundary.faces.length, 3 * boundary.tags.length);
    for (const v of boundary.faces) assert.ok(Math.abs(Math.hypot(points[2 * v], points[2 * v + 1]) - 1) < 1e-12);
  }
});

test('nothing is written if a level would replace the input, or if their number is wrong', async () => {
  const cwd = await folderWith('a.2.msh');
  for (const [flags, message] of [
    ['--levels 2 -o a.msh', /a.2.msh would replace/],
    ['--levels 0', /--levels must/],
  ]) {
    const { status, stderr, made } = await runIn(cwd, `coarsen a.2.msh ${flags}`);
    assert.equal([status, made], [2, []]);
    assert.match(stderr, message);
  }
});

test.run();

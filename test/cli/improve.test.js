import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { improve, writeMesh } from '../../dist/src/index.js';
import { runIn } from '../support/command.js';
import { scratch } from '../support/files.js';
import { grid, itemsOf } from '../support/grids.js';

/** A grid whose inner vertices are shaken, but not so far that a cell folds. */
function shaken(dimension) {
  const mesh = grid(dimension, 4);
  mesh.interfaces.tags.fill(9);
  return { ...mesh, points: mesh.points.map((x, i) => (x > 1 && x < 4 ? x + 0.26 * Math.sin(i * i) : x)) };
}

async function folderWith(name, mesh) {
  const cwd = scratch();
  await writeMesh(join(cwd, name), mesh);
  return cwd;
}

const reportOf = async (cwd, line) => JSON.parse((await runIn(cwd, `${line} --json`)).stdout);

for (const dimension of [2, 3]) {
  test(`${dimension}D: improve writes beside its input, and check finds the same regions with better angles`, async () => {
    const cwd = await folderWith('a.msh', shaken(dimension));
    assert.equal((await runIn(cwd, 'improve a.msh')).made, ['a.out.msh']);
    const [before, after] = await Promise.all(['a.msh', 'a.out.msh'].map((name) => reportOf(cwd, `check ${name}`)));
    assert.ok(
      before.angles.least < 30 && after.angles.least >= 30 - 1e-6,
      `${before.angles.least} to ${after.angles.least}`,
    );
    before.regions.forEach(({ size }, i) => assert.ok(Math.abs(after.regions[i].size / size - 1) < 1e-12));
  });

  test(`${dimension}D: a linear field survives improvement, and the argument is left alone`, async () => {
    const linear = (mesh) => Float64Array.from(itemsOf(mesh.points, dimension), ([x, y, z = 0]) => x - 2 * y + z);
    const mesh = shaken(dimension);
    const better = await improve({ ...mesh, fields: { heat: { components: 1, values: linear(mesh) } } });
    linear(better).forEach((value, v) => assert.ok(Math.abs(better.fields.heat.values[v] - value) < 1e-8));
    assert.equal(mesh, shaken(dimension));
  });

  test(`meshopt${dimension}d writes STEM.out, and a column of .qual for each evaluation`, async () => {
    const suffix = dimension === 2 ? 'mesh' : 'vmesh';
    const cwd = await folderWith(`a.${suffix}`, shaken(dimension));
    const { status, made, read } = await runIn(cwd, '-i a -q 1', { link: `meshopt${dimension}d` });
    const wanted = [`gr${suffix}`, suffix, 'msg', 'qual'].map((ending) => `a.out.${ending}`);
    assert.equal([status, made], [0, wanted.sort()]);
    const least = read('a.out.qual').match(/(?<=Min qual = )\S+/g);
    assert.ok(least.length > 1 && Number(least.at(-1)) > Number(least[0]));
    const rows = read('a.out.qual').match(/^\d.*/gm);
    assert.equal(
      rows.map((row) => row.split(' ').length),
      Array(30).fill(1 + least.length),
    );
  });
}

test('convert changes the format and nothing else', async () => {
  const cwd = await folderWith('a.msh', shaken(3));
  assert.equal((await runIn(cwd, 'convert a.msh -o b.vtu')).made, ['b.vtu']);
  const [before, after] = await Promise.all(['a.msh', 'b.vtu'].map((name) => reportOf(cwd, `check ${name}`)));
  assert.equal([after.regions, after.angles], [before.regions, before.angles]);
  assert.match(
    (await runIn(cwd, 'check b.vtu')).stdout,
    /valid 3D mesh of volume 64\n384 tetrahedra[^]*worst cells:\n.* degrees at \(/,
  );
  assert.match((await runIn(cwd, 'convert a.msh')).stderr, /-o is required/);
});

test.run();

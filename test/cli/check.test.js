import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkGeometry } from '../../dist/src/index.js';

const BIN = fileURLToPath(new URL('../../bin/meshloom.js', import.meta.url));
const OPEN = 'v 0 0 0\nv 3 0 0\nv 0 2 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 3 4\n';
let cwd;
const run = (...args) => spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: 'utf8' });

test.before(() => {
  cwd = mkdtempSync(join(tmpdir(), 'meshloom-'));
  writeFileSync(join(cwd, 'open.obj'), OPEN);
  writeFileSync(join(cwd, 'closed.obj'), `${OPEN}f 2 3 4\nf 2 3 4\n`);
});
test.after(() => rmSync(cwd, { recursive: true }));

test('check reports a valid solid and what was mended', () => {
  const { status, stdout } = run('check', 'closed.obj', '--json', '--faults', 'none.vtk');
  assert.is(status, 0);
  const notes = ['Dropped 1 repeated triangle.', 'Turned round 2 triangles that faced into the solid.'];
  assert.equal(JSON.parse(stdout), { dimension: 3, regions: [1], tags: [1], volumes: { 1: 1 }, notes });
  assert.not(existsSync(join(cwd, 'none.vtk')));
});

test('a refusal offers the faults, and both verbs write them', () => {
  assert.match(run('check', 'open.obj').stderr, /open along 3 edges.*\nAdd --faults/);
  for (const verb of ['check', 'mesh']) {
    assert.is(run(verb, 'open.obj', '--faults', `${verb}.vtk`).status, 2);
    const [, points, cells] = readFileSync(join(cwd, `${verb}.vtk`), 'utf8').split(/\n(?:POINTS|CELLS|CELL_TYPES).*\n/);
    assert.equal([...new Set(points.split('\n'))].sort(), ['0 0 1', '0 2 0', '3 0 0']);
    assert.is(cells, '2 0 1\n2 2 3\n2 4 5');
  }
  assert.match(run('check', 'closed.obj', '--faults', 'faults.txt').stderr, /suffix \.vtk/);
});

test('checkGeometry accepts a square and refuses a bow tie', async () => {
  const outline = (points) => ({
    dimension: 2,
    points: [0, 0, 1, 0, 1, 1, 0, 1],
    patches: [{ kind: 'polyline', points, left: 2, right: 0, tag: 5 }],
  });
  assert.equal(await checkGeometry(outline([0, 1, 2, 3, 0])), { dimension: 2, regions: [2], tags: [5], notes: [] });
  const error = await checkGeometry(outline([0, 2, 1, 3, 0])).catch((failure) => failure);
  assert.is(error.code, 'INVALID_GEOMETRY');
  assert.ok(error.faults.edges.length > 0);
});

test.run();

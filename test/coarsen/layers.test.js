import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { coarsen } from '../../dist/src/index.js';
import { conformMesh } from '../../dist/src/mesh/conform/conform.js';
import { cellSizes, coarsened, cornersOf, stayedShare, vertexCount } from '../support/coarsening.js';
import { itemsOf } from '../support/grids.js';
import { block, evenly, heights, overBump, roundCylinder, wallAspects } from '../support/layered-meshes.js';

const TURN = 2 * Math.PI;
const ROUND = { place: roundCylinder, closed: true, shuffled: true };
const rising = (most) => heights(32, most / 2000, 1.3, most);

/** Each mesh, how far a point is from its wall, its layers, and how many times fewer faces the wall has on the next level. */
const CASES = {
  'a flat wall in 2D': [block([evenly(16), rising(1 / 16)]), ([, y]) => y, rising(1 / 16), 1],
  'a circle': [
    block([evenly(64, TURN), rising(0.1)], { ...ROUND, shuffled: false }),
    (p) => Math.hypot(...p) - 1,
    rising(0.1),
    1,
  ],
  'a bump with even triangles': [
    block([evenly(8), evenly(8), rising(1 / 8)], { place: overBump, shuffled: true }),
    ([x, y, z]) => z - overBump([x, y, 0])[2],
    rising(1 / 8),
    4,
  ],
  'a cylinder with stretched triangles': [
    block([evenly(48, TURN), evenly(2, 4), rising(0.1)], ROUND),
    ([x, y]) => Math.hypot(x, y) - 1,
    rising(0.1),
    2,
  ],
};

/** The fine layers that a mesh still has vertices on, among the first sixteen. It may have none between them. */
function layersOf(mesh, heightOf, levels) {
  const near = itemsOf(mesh.points, mesh.dimension)
    .map(heightOf)
    .filter((height) => height < 1.01 * levels[16]);
  const found = near.map((height) => levels.findIndex((level) => Math.abs(level - height) < 1e-12));
  return [...new Set(found)].sort((a, b) => a - b);
}

for (const [name, [given, heightOf, levels, thinning]] of Object.entries(CASES)) {
  test(`${name}: every fourth layer stays, and the aspect ratio falls at each level`, () => {
    const meshes = [conformMesh(given)];
    for (let i = 0; i < 2; i++) meshes.push(coarsened(meshes[i], { directional: true }));
    const [fine, first, second] = meshes.map((mesh) => wallAspects(mesh));
    assert.ok(first.greatest < fine.greatest / 2 && second.greatest < first.greatest / 2);
    assert.ok(Math.abs(fine.faces / first.faces / thinning - 1) < 0.15, `${fine.faces} faces became ${first.faces}`);
    assert.is(stayedShare(meshes[1]), 0);
    assert.equal(layersOf(meshes[1], heightOf, levels), [0, 4, 8, 12, 16]);
    assert.ok(meshes.every((mesh) => cellSizes(mesh).every((size) => size > 0)));
    // No cell reaches over a layer.
    for (const cell of cornersOf(meshes[1], meshes[1].cells, given.dimension + 1)) {
      const spanned = cell.map((place) => levels.findIndex((level) => level > heightOf(place) - 1e-12));
      if (spanned.some((i) => i >= 0 && i < 16)) assert.is(Math.max(...spanned) - Math.min(...spanned), 4);
    }
  });
}

test('without `directional`, layers lose every second vertex in each direction', () => {
  const [given, heightOf] = CASES['a circle'];
  const mesh = coarsened(given);
  assert.equal(layersOf(mesh, heightOf, rising(0.1)), [0, 2, 4, 6, 8, 10, 12, 14, 16]);
  assert.is(wallAspects(mesh).faces, 32);
  assert.is(stayedShare(mesh), 0);
});

test('a wake is thinned from its middle, where there is no wall', () => {
  const half = rising(1 / 16);
  const mesh = coarsened(
    block([
      evenly(16),
      [
        ...half
          .slice(1)
          .map((y) => -y)
          .reverse(),
        ...half,
      ],
    ]),
    { directional: true },
  );
  assert.equal(
    layersOf(mesh, ([, y]) => Math.abs(y), half),
    [0, 4, 8, 12, 16],
  );
});

test('a script leaves the layers alone too', () => {
  const [given, heightOf] = CASES['a flat wall in 2D'];
  const mesh = coarsened(given, { directional: true, script: 'wimf5R' });
  assert.equal(layersOf(mesh, heightOf, rising(1 / 16)), [0, 4, 8, 12, 16]);
});

test('quadrilaterals are split, and a mesh without layers says so', async () => {
  const points = evenly(8).flatMap((y) => evenly(8).flatMap((x) => [x, y]));
  const cells = [...Array(64).keys()].map((i) => i + (i >> 3)).flatMap((v) => [v, v + 1, v + 10, v + 9]);
  const layout = { kinds: new Uint8Array(64).fill(9), offsets: Int32Array.from({ length: 65 }, (_, i) => 4 * i) };
  const mesh = await coarsen({ dimension: 2, points, cells, layout }, { directional: true, threads: 1 });
  assert.ok(vertexCount(mesh) <= 25);
  assert.match(mesh.report.notes.join(), /split into triangles: 64.*no layers of stretched cells/);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cubeWithCore, unitCube } from '../support/boxes.js';
import { rejects } from '../support/files.js';
import { meshChecked } from '../support/planar.js';
import { assertFollows, cellsIn, edgesIn, facesWith, gap, halvedSquare } from '../support/sizes.js';

const near = (mesh, place, reach) => edgesIn(mesh).filter(({ middle }) => gap(middle, place) < reach);

for (const [dimension, geometry, h] of [
  [2, halvedSquare(), 0.03],
  [3, cubeWithCore(), 0.1],
]) {
  const spot = [0.71, 0.43, 0.57].slice(0, dimension);

  test(`${dimension}D: a function is followed, though it is fine at every corner of the input`, async () => {
    const sizes = (x) => h * (1 + 6 * x * (1 - x));
    const mesh = await meshChecked(geometry, { sizes });
    assertFollows(edgesIn(mesh), sizes);
    assert.equal(mesh.report.unmet, []);
  });

  test(`${dimension}D: a function's fine spot is found inside a coarse cell`, async () => {
    const sizes = (...place) => (gap(spot, place) < h ? h / 4 : Infinity);
    const mesh = await meshChecked(geometry, { sizes });
    assertFollows(near(mesh, spot, 0.7 * h), h / 4);
    assert.ok(edgesIn(mesh).some(({ length }) => length > 0.25));
  });

  test(`${dimension}D: a point makes a fine spot in an even mesh, and leaves the rest`, async () => {
    const mesh = await meshChecked(geometry, { size: 2 * h, grading: 3, sizes: { points: spot, values: [h / 20] } });
    assertFollows(near(mesh, spot, h), (...place) => h / 20 + gap(spot, place) / 3);
    assertFollows(
      edgesIn(mesh).filter(({ middle }) => middle[0] < 0.2),
      2 * h,
    );
  });

  test(`${dimension}D: a region has its size, which spreads with the grading`, async () => {
    const [steep, gentle] = await Promise.all(
      [1, 10].map((grading) => meshChecked(geometry, { regionSizes: { 2: h }, grading })),
    );
    assertFollows(edgesIn(steep, cellsIn(steep, 2)), h);
    assert.ok(cellsIn(gentle, 1).length > 1.5 * cellsIn(steep, 1).length);
  });

  test(`${dimension}D: faults are named, and too many cells are refused from an estimate`, async () => {
    const refused = (options, message, code = 'INVALID_OPTION') =>
      rejects(meshChecked(geometry, options), code, message);
    await refused({ tagSizes: { 9: 1 } }, /tag 9, but the input has only these: 1, 2, 3, 4/);
    await refused({ regionSizes: { 3: 1 } }, /region 3, but the input has only these: 1, 2$/);
    await refused({ sizes: (x) => x - 0.5 }, /gives -0.5 at \(0, /);
    await refused({ sizes: () => '1' }, /gives no number/);
    await refused({ sizes: { points: [...spot, ...spot], values: [1, 0] } }, /row 1: .* not 0/);
    await refused({ sizes: { points: [0], values: [1] } }, /coordinates/);
    await refused({ sizes: { vertices: [99], values: [1] } }, /no vertex 99/);
    await refused({ sizes: { field: 'h' } }, /geometry has none/);
    for (const options of [{ sizes: () => 1e-7 }, { tagSizes: { 1: 1e-7 } }, { regionSizes: { 2: 1e-7 } }]) {
      await refused(options, /needs about \d{8}|needs about .*e\+/, 'LIMIT_REACHED');
    }
    await refused({ sizes: { points: spot, values: [1e-30] } }, /too small/, 'LIMIT_REACHED');
  });
}

test('opposite walls have their sizes, and the space between them stays coarse', async () => {
  for (const [geometry, tags, h] of [
    [halvedSquare(), [1, 3], 0.01],
    [unitCube(), [1, 2], 0.07],
  ]) {
    const mesh = await meshChecked(geometry, { tagSizes: Object.fromEntries(tags.map((tag) => [tag, h])) });
    for (const tag of tags) assertFollows(edgesIn(mesh, facesWith(mesh, tag)), h);
    const midway = edgesIn(mesh).filter(({ middle }) => Math.abs(middle.at(-1) - 0.5) < 0.2);
    assert.ok(midway.reduce((sum, { length }) => sum + length, 0) > 3 * h * midway.length);
  }
});

test('a vertex of the geometry takes a size, and minSize bounds it', async () => {
  const mesh = await meshChecked(halvedSquare(), { sizes: { vertices: [3], values: [1e-6] }, minSize: 1e-3 });
  const shortest = Math.min(...near(mesh, [1, 1], 0.01).map(({ length }) => length));
  assert.ok(shortest > 4e-4 && shortest < 3e-3, `${shortest}`);
});

test('a size that a kept boundary cannot have is reported', async () => {
  const { report } = await meshChecked(halvedSquare(), { tagSizes: { 1: 0.01 }, keepBoundary: true });
  const missed = report.unmet.find(({ target }) => target === 'size');
  assert.is(missed.reason, 'the boundary was kept as given');
  assert.ok(missed.worst[0].value > 2 * missed.wanted);
});

test.run();

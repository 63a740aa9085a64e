import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prepareSolid } from '../../../dist/src/geometry/solid/prepare.js';
import { randomNumbers } from '../../support/boxes.js';
import {
  assembly,
  blockVolume,
  damagedSolid,
  MENDABLE,
  placed,
  randomBlocks,
  soundSolid,
  soup,
  tower,
} from '../../support/damaged-solids.js';
import { box, cube, expectRefusal, prepare, solid, sum } from '../../support/surfaces.js';

const seeds = (count, ...more) => [...Array(count).keys(), ...more];
const sorted = (values) => [...values].sort((a, b) => a - b);
const OPTIONS = { mergeFacets: true, keepBoundary: false };

function expectSizes(geometry, expected, label, options) {
  const surface = prepare(geometry, options);
  const volumes = sorted(surface.volumes.values());
  assert.is(volumes.length, expected.length, `${label}: ${volumes}`);
  sorted(expected).forEach((volume, i) => assert.ok(Math.abs(volumes[i] / volume - 1) < 1e-4, `${label}: ${volumes}`));
  return surface;
}

const unitBlocks = (keep) =>
  seeds(27)
    .map((i) => [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)])
    .filter((low) => keep(sum(low.map((x) => Math.abs(x - 1)))))
    .map((low) => [low, low.map((x) => x + 1)]);

test('mends every kind of defect at any scale, and says so', () => {
  for (const seed of seeds(112)) {
    const { name, geometry, volume, tolerance } = damagedSolid(seed);
    if (geometry.points.length === 0) continue;
    const { volumes, notes } = prepareSolid(geometry, OPTIONS);
    assert.ok(Math.abs(sum(volumes.values()) / volume - 1) < tolerance, `${seed}: ${name}`);
    assert.ok(notes.length > 1, `${seed}: ${name}`);
  }
});

test('joins blocks that touch, however they were cut, turned and rounded', () => {
  for (const seed of seeds(40, 258)) {
    const blocks = randomBlocks(seed);
    expectSizes(placed(assembly(blocks, seed), seed), blocks.map(blockVolume), seed, { keepBoundary: seed % 5 === 0 });
  }
  for (const seed of seeds(24)) expectSizes(placed(tower(seed).triangles, seed), tower(seed).volumes, seed);
});

test('joins blocks that also have defects of their own', () => {
  Object.entries(MENDABLE).forEach(([name, damage]) => {
    for (const seed of seeds(2, 8, 12, ...(name === 'caps' ? [11, 587] : []))) {
      const blocks = randomBlocks(seed);
      const triangles = damage(assembly(blocks, seed), randomNumbers(seed), 2e-7);
      expectSizes(placed(triangles, seed), blocks.map(blockVolume), `${name} ${seed}`);
    }
  });
});

test('a common wall in single precision is an interface, whichever way rounding went', () => {
  const pairs = [[[[0, 0, 0], [4, 4, 1]], [[1, 1, 1], [2, 3, 2]]], [[[0, 0, 0], [1, 1, 1]], [[0, 0, 1], [1, 1, 3]]]]; // prettier-ignore
  for (const seed of seeds(20)) {
    const blocks = pairs[seed % 2];
    const { tags, points } = expectSizes(placed(assembly(blocks, seed), 4 * seed), blocks.map(blockVolume), seed);
    assert.equal([tags.filter((tag) => tag === 0).length, points.length / 3], [1, seed % 2 ? 12 : 16]);
  }
});

test('a hollow that bodies seal between them stays empty', () => {
  for (const blocks of [unitBlocks((steps) => steps > 0), unitBlocks((steps) => steps === 1)]) {
    for (const seed of seeds(2)) expectSizes(placed(assembly(blocks, seed), seed), blocks.map(blockVolume), seed);
  }
});

test('tells a lid on a pit from a peg that cuts into a block', () => {
  const withFace = (faces, loop, i) => faces.with(i, { loops: [faces[i], loop] });
  const [mouth, ...pit] = box([1, 1, 2], [2, 2, 3]).toReversed();
  const lid = box([-1, -1, 3], [4, 4, 4]);
  expectSizes(solid([...withFace(cube(0, 3), mouth, 5), ...pit, ...lid]), [26, 25], 'lid');
  expectRefusal(solid([...cube(0, 3), ...pit, ...withFace(lid, mouth, 4)]), /intersects itself/);
});

test('refuses blocks that overlap', () => {
  for (const seed of seeds(30)) {
    expectRefusal(placed(assembly(randomBlocks(seed, true), seed), seed), /intersects itself in \d+ places?: triangle/);
  }
});

test('refuses a hole and a crossing, with the count and the pieces', () => {
  for (const seed of seeds(30)) {
    const triangles = assembly([[[0, 0, 0], [1, 2, 3]]], seed); // prettier-ignore
    assert.throws(
      () => prepareSolid(placed(triangles.toSpliced(seed % 12, 1), seed), OPTIONS),
      ({ message, faults }) => /open along 3 edges: from point \d+ \(/.test(message) && faults.edges.length === 6,
    );
    const own = soundSolid(seed).triangles;
    if (own.length === 0) continue;
    // A copy of a triangle that is turned about its middle stands up through the surface.
    const [a, b, c] = own[seed % own.length];
    const middle = a.map((x, k) => (x + b[k] + c[k]) / 3);
    const size = Math.hypot(...a.map((x, k) => x - middle[k])) / 10;
    const burr = assembly([[middle.map((x) => x - size), middle.map((x) => x + 1.1 * size)]], seed);
    expectRefusal(soup([...own, ...burr]), /intersects itself/);
  }
});

test('a power of two changes nothing, and a scale beyond the predicates is refused', () => {
  for (const seed of seeds(8)) {
    const geometry = placed(assembly(randomBlocks(seed), seed), seed);
    const scaled = (factor) => ({ ...geometry, points: geometry.points.map((x) => x * factor) });
    const surface = prepareSolid(geometry, OPTIONS);
    for (const factor of [2 ** -120, 2 ** 120]) {
      const { points, triangles } = prepareSolid(scaled(factor), OPTIONS);
      assert.equal([points.map((x) => x / factor), triangles], [surface.points, surface.triangles]);
    }
    for (const factor of [1e-45, 1e45]) expectRefusal(scaled(factor), /between 1e-40 and 1e40/);
  }
});

test('joins blocks far from the origin', () => {
  for (const seed of seeds(12)) {
    const blocks = randomBlocks(seed);
    const { points, ...rest } = placed(assembly(blocks, seed), 4 * seed + 3);
    for (const [shift, round] of [
      [1e9, Number],
      [500, Math.fround],
    ]) {
      // prettier-ignore
      const { volumes } = prepareSolid({ ...rest, points: points.map((x) => round(x + shift)) }, OPTIONS);
      assert.equal(sorted(volumes.values()).map(Math.round), sorted(blocks.map(blockVolume)), `${seed} at ${shift}`);
    }
  }
});

test('finds the one crossing among thousands of slanting needles', () => {
  const count = 2000;
  const at = (i, z, radius = 1) =>
    [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * (i % count)) / count)).concat(z);
  // prettier-ignore
  const drum = seeds(count).flatMap((i) => [
    [at(i, 0), at(i + 1, 0), at(i + 1, 1)], [at(i, 0), at(i + 1, 1), at(i, 1)],
    [[0, 0, 0], at(i + 1, 0), at(i, 0)], [[0, 0, 1], at(i, 1), at(i + 1, 1)],
  ]);
  assert.ok(Math.abs(prepareSolid(placed(drum, 3), OPTIONS).volumes.get(1) - Math.PI) < 1e-4);
  for (const middle of [at(77, 0.4), at(1234, 1, 0.3)]) {
    const burr = assembly([[middle.map((x) => x - 1e-3), middle.map((x) => x + 1e-3)]], 0);
    expectRefusal(placed([...drum, ...burr], 3), /intersects itself/);
  }
});

test('refuses a fan that goes round its hub twice', () => {
  const rim = seeds(5).map((i) => [Math.cos((4 * Math.PI * i) / 5), Math.sin((4 * Math.PI * i) / 5), 0.01 * i]);
  const fans = rim.flatMap((p, i) => [[[0, 0, 1], rim.at(i - 1), p], [[0, 0, -1], p, rim.at(i - 1)]]); // prettier-ignore
  expectRefusal(soup(fans), /intersects itself/);
});

test('drops a tiny side and a slight bend within the surface angle, and keeps a small chamfer', () => {
  const prism = (outline) => {
    const [low, high] = [0, 1].map((z) => outline.map((point) => [...point, z]));
    const walls = low.flatMap((p, i) => [[low.at(i - 1), p, high[i]], [low.at(i - 1), high[i], high.at(i - 1)]]); // prettier-ignore
    const lids = low.slice(2).flatMap((p, i) => [[low[0], p, low[i + 1]], [high[0], high[i + 1], high[i + 2]]]); // prettier-ignore
    return soup([...walls, ...lids]);
  };
  const count = (outline, options) => prepare(prism(outline), options).points.length / 3;
  const chamfered = (size) => [[0, 0], [1, 0], [1, 1 - size], [1 - size, 1], [0, 1]]; // prettier-ignore
  const bent = [[0, 0], [1, 0], [1 + 1e-5, 0.5], [1, 1], [0, 1]]; // prettier-ignore
  for (const outline of [chamfered(Math.PI * 3e-6), bent.map(([x, y]) => [x * (1 + Math.PI * 1e-3), y])]) {
    assert.equal([count(outline), count(outline, { surfaceAngle: 0 })], [8, 10]);
  }
  assert.is(count(chamfered(1e-3)), 10);
});

test('keeps the volume of a lens so thin that its faces meet within the surface angle', () => {
  for (const count of [12, 25, 40]) {
    const rim = seeds(count).map((i) => [Math.cos, Math.sin].map((f) => f((2 * Math.PI * i) / count)).concat(0));
    const lens = rim.flatMap((p, i) => [[[0, 0, 5e-3], rim.at(i - 1), p], [[0, 0, -2e-3], p, rim.at(i - 1)]]); // prettier-ignore
    expectSizes(soup(lens), [(7e-3 / 6) * count * Math.sin((2 * Math.PI) / count)], count);
  }
});

test.run();

import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { givenGeometry } from '../../../dist/src/arguments/inputs.js';
import {
  box,
  check,
  cube,
  expectRefusal,
  expectVolumes,
  minus,
  near,
  prepare,
  rotations,
  sided,
  solid,
  sum,
} from '../../support/surfaces.js';

test('finds the volume of blocks that touch in any way, however they are wound and turned', () => {
  const flags = (length) => fc.array(fc.boolean(), { minLength: length, maxLength: length });
  check(80, flags(18), flags(7), rotations, flags(2), (filled, reversed, rotate, [mergeFacets, keepBoundary]) => {
    const lows = filled.flatMap((is, i) => (is || i === 0 ? [[i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)]] : []));
    const faces = lows.flatMap((low) => box(low, minus(low, [-1, -1, -1])));
    const polygons = faces.map((face, i) => (reversed[i % 7] ? face.toReversed() : face).map(rotate));
    const { volumes } = prepare(solid(polygons), { mergeFacets, keepBoundary });
    assert.is(volumes.size, lows.length);
    for (const volume of volumes.values()) near(volume, 1);
  });
});

test('triangulates prisms over star-shaped polygons with a hole', () => {
  check(40, fc.array(fc.integer({ min: 3, max: 9 }), { minLength: 6, maxLength: 30 }), rotations, (radii, rotate) => {
    const step = (2 * Math.PI) / radii.length;
    const ring = (scale, z) =>
      radii.map((r, i) => rotate([scale * r * Math.cos(i * step), scale * r * Math.sin(i * step), z]));
    const walls = (low, high) => low.map((_, i) => [low.at(i - 1), low[i], high[i], high.at(i - 1)]);
    const lids = [0, 2].map((z) => ({ loops: [ring(1, z), ring(0.5, z)] }));
    const area = (sum(radii.map((r, i) => r * radii.at(i - 1))) * Math.sin(step)) / 2;
    const polygons = [...lids, ...walls(ring(1, 0), ring(1, 2)), ...walls(ring(0.5, 0), ring(0.5, 2))];
    expectVolumes(solid(polygons), { 1: 2 * 0.75 * area });
  });
});

test('mends T-junctions and merges the pieces of a face, unless asked not to', () => {
  check(30, rotations, (rotate) => {
    const lid = [box([0, 0, 0], [1, 3, 3])[5], box([1, 0, 0], [3, 2, 3])[5], box([1, 2, 0], [3, 3, 3])[5]];
    const geometry = solid([...cube(0, 3).slice(0, 5), ...lid].map((face) => face.map(rotate)));
    assert.is(expectVolumes(geometry, { 1: 27 }).tags.length, 6);
    assert.is(prepare(geometry, { mergeFacets: false }).tags.length, 8);
  });
});

test('refuses two boxes exactly when they overlap, and joins those that touch', () => {
  const lows = fc.tuple(...Array(3).fill(fc.integer({ min: -3, max: 7 })));
  check(300, lows, (low) => {
    const geometry = solid([...cube(0, 6), ...box(low, minus(low, [-2, -2, -2]))]);
    if (low.some((value) => value < -2 || value > 6)) expectVolumes(geometry, { 1: 216, 2: 8 });
    else if (low.every((value) => value > 0 && value < 4)) expectVolumes(geometry, { 1: 208 });
    else if (low.some((value) => value === -2 || value === 6))
      assert.equal([...prepare(geometry).volumes.values()].map(Math.round).sort(), [216, 8]);
    else expectRefusal(geometry, /intersects itself .* facet \d+ and facet \d+ near/);
  });
});

test('nested shells are cavities or regions, as the seeds say', () => {
  const nested = [...cube(0, 7), ...cube(1, 6), ...cube(2, 5)];
  const between = [1.5, 2, 2];
  expectVolumes(solid(nested), { 1: 218, 2: 27 });
  expectVolumes(solid(nested, { innerShells: 'region' }), { 1: 218, 2: 98, 3: 27 });
  expectVolumes(solid(nested, { innerShells: 'region', holes: [between, [3, 3, 3]] }), { 1: 218 });
  const regionSeeds = [{ point: between, region: 1, maxCellSize: 0.5 }];
  const seeded = expectVolumes(solid(nested, { innerShells: 'region', regionSeeds }), { 1: 98, 2: 218, 3: 27 });
  assert.equal([...seeded.maxCellSizes], [[1, 0.5]]);
  expectRefusal(solid(nested, { regionSeeds, holes: [between] }), /same enclosed part/);
  expectRefusal(solid(cube(0, 1), { holes: [[0.5, 0.5, 0.5]] }), /no volume/);
});

test('checks given sides, and turns round a surface that is inside out', () => {
  expectVolumes(solid([...sided(cube(0, 3), 0, 5), ...sided(cube(1, 2), 5, 7)]), { 5: 26, 7: 1 });
  expectVolumes(solid([...sided(cube(0, 3), 5, 0), ...sided(cube(1, 2), 0, 5)]), { 5: 26 });
  expectVolumes(solid([...sided(cube(0, 1), 0, 1), ...sided(box([1, 0, 0], [3, 1, 1]), 0, 2)]), { 1: 1, 2: 2 });
  const baffle = sided([cube(1, 2)[0]], 1, 1);
  assert.is(expectVolumes(solid([...sided(cube(0, 3), 0, 1), ...baffle]), { 1: 27 }).tags.at(-1), 0);
  expectRefusal(solid([...sided(cube(0, 3), 0, 1), ...sided(cube(1, 2), 2, 3)]), /6 facets contradict/);
  const [first, ...others] = cube(0, 1);
  expectRefusal(solid([...sided(others, 0, 1), ...sided([first], 1, 0)]), /1 facet contradict.*facet 5/);
});

test('keeps free points and segments that touch the domain', () => {
  const freePoints = [[1, 2, 3], [0, 1, 2], [0, 0, 1], [9, 9, 9]]; // prettier-ignore
  const [floor, ...others] = cube(0, 4).toReversed();
  const drawn = { loops: [floor, [[1, 1, 4], [3, 2, 4]], [[1, 3, 4]]] }; // prettier-ignore
  const wire = [[1, 1, 1], [4, 4, 4]]; // prettier-ignore
  const surface = expectVolumes(solid([drawn, ...others, wire], { freePoints }), { 1: 64 });
  assert.is(surface.points.length / 3, 8 + 3 + 1 + 3);
  assert.is(new Set(surface.triangles).size, 8 + 3 + 2);
  assert.is(surface.segments.length / 2, 13 + 2);
  assert.ok(surface.notes.includes('Dropped 1 free point outside the domain.'));
  expectRefusal(solid([...cube(0, 4), [wire[0], [5, 2, 2]]]), /segment .* intersects facet 1/);
});

test('cuts a facet only where its hole points are', () => {
  const [lid, ...others] = cube(0, 3).toReversed();
  const [mouth, ...pit] = box([1, 1, 1], [2, 2, 3]).toReversed();
  expectVolumes(solid([{ loops: [lid, mouth], holes: [[1.5, 1.5, 3]] }, ...others, ...pit]), { 1: 25 });
  expectVolumes(solid([{ loops: [lid, mouth], holes: [] }, ...others, ...pit]), { 1: 25, 2: 2 });
});

test('merges a tessellation within the surface angle, and tags what has no tag', () => {
  const { points, facets } = solid(cube(0, 1).map((face) => face.map((p) => (sum(p) === 3 ? [1, 1, 1.0001] : p))));
  const triangles = facets.flatMap(({ loops: [[a, b, c, d]] }) => [a, b, c, a, c, d]);
  const geometry = { dimension: 3, points, triangles, triangleTags: [1, 1, ...Array(10).fill(0)] };
  assert.equal([...prepare(geometry).tags].sort(), [1, 2, 2, 2, 2, 2]);
  assert.is(prepare(geometry, { surfaceAngle: 0 }).tags.length, 7);
  assert.equal(prepare(geometry, { keepBoundary: true }).facetOf.length, 12);
});

test('a refusal names its place and cause', () => {
  const source = { file: 'part.bdry', lines: [11, 12, 13, 14, 15], notes: ['a polygon is missing'] };
  expectRefusal(solid(cube(0, 1).slice(1), { source }), /^part.bdry: .*open along 4 edges.*line 1\d.*is missing$/);
  expectRefusal(solid(cube(0, 1).slice(1), { innerShells: 'region' }), /open along 4 edges/);
  const [[a, b, c, d], ...others] = cube(0, 1);
  expectRefusal(solid([[a, b, c], [a, c, b]]), /no volume/); // prettier-ignore
  expectRefusal(solid([[a, c, b, d], ...others]), /facet 0 crosses itself/);
  expectRefusal(solid([[a, b, c, [0.5, 1, 0]], ...others]), /facet 0 is not flat/);
  const faults = [
    [{ points: [0, 0, NaN] }, /point 0 .* NaN/],
    [{ facets: [{ loops: [[0, 1, 99]] }] }, /facet 0 .* point 99/],
    [{ facets: [{ loops: [[0, 1, 2]], front: 1 }] }, /both front and back/],
    [{ facets: [{ loops: [[0, 1, 2]], tag: 1.5 }] }, /tag 1.5/],
    [{ facets: [] }, /needs facets/],
    [{ triangles: [0, 1] }, /three point indices/],
    [{ triangles: [0, 1, 2], triangleTags: [] }, /triangleTags/],
    [{ freePoints: [-1] }, /freePoints/],
  ];
  for (const [change, pattern] of faults) expectRefusal({ ...solid(cube(0, 1)), ...change }, pattern);
  const seeded = solid(cube(0, 1), { regionSeeds: [{ point: [0, 0, 0], region: 0 }] });
  assert.throws(() => givenGeometry(seeded), /regionSeeds\[0\]/);
});

test.run();

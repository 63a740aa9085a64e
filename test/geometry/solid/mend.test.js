import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Draft } from '../../../dist/src/geometry/solid/draft.js';
import { triangulateFacets } from '../../../dist/src/geometry/solid/polygons.js';
import { coordinateRounding } from '../../../dist/src/geometry/solid/rounding.js';
import { box, check, cube, expectRefusal, expectVolumes, prepare, rotations, solid } from '../../support/surfaces.js';

const soup = (triangles) => ({ dimension: 3, points: triangles.flat(2), triangles: [...triangles.flat().keys()] });
const halves = ([a, b, c, d]) => [[a, b, c], [a, c, d]]; // prettier-ignore
const expectVolume = ({ volumes }, volume) => assert.ok(Math.abs(volumes.get(1) / volume - 1) < 2e-5);

/** The triangles of a rectangle that is cut at the given shares of both its sides. */
function tiles([a, b, , d], cuts) {
  const stops = [0, ...cuts, 1];
  const at = (i, j) => a.map((x, axis) => x + stops[i] * (b[axis] - x) + stops[j] * (d[axis] - x));
  const cells = [...stops.slice(1).keys()];
  return cells.flatMap((i) => cells.flatMap((j) => halves([at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)])));
}
const rounded = (triangles, rotate) => triangles.map((corners) => corners.map((p) => rotate(p).map(Math.fround)));

test('welds cracks of rounding size at any scale, and refuses wider ones', () => {
  const noises = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 108, maxLength: 108 });
  check(30, noises, fc.integer({ min: -30, max: 30 }), (noise, power) => {
    const { points, ...rest } = soup(cube(0, 1).flatMap(halves));
    const shaken = (by) => ({ ...rest, points: points.map((x, i) => (x + by * (noise[i] + i / 108)) * 2 ** power) });
    expectVolume(prepare(shaken(1e-8)), 8 ** power);
    expectRefusal(shaken(1e-4), /not closed/);
  });
});

test('closes T-junctions whose points were rounded', () => {
  check(30, rotations, (rotate) => {
    const triangles = cube(1, 3).flatMap((face, i) => tiles(face, [[], [0.3], [0.2, 0.7]][i % 3]));
    expectVolume(prepare(soup(rounded(triangles, rotate))), 8);
  });
});

test('drops the triangles that fill T-junctions, whichever way rounding has turned them', () => {
  check(60, rotations, fc.integer({ min: 1, max: 9 }), (rotate, tenths) => {
    const triangles = cube(1, 3).flatMap((face) => {
      const [[a, b, c], other] = halves(face);
      const middle = a.map((x, axis) => x + (tenths / 10) * (c[axis] - x) + (b[axis] - x) * 1e-7 * ((tenths % 3) - 1));
      return [[a, b, middle], [middle, b, c], [a, middle, c], other]; // prettier-ignore
    });
    const surface = prepare(soup(rounded(triangles, rotate)));
    assert.equal([surface.tags.length, surface.points.length / 3], [6, 8]);
  });
});

test('leaves the close points of closed bodies apart', () => {
  const pair = [...cube(0, 1), ...box([1 + 1e-9, 0, 0], [2, 1, 1])];
  assert.is(prepare(soup(pair.flatMap(halves))).points.length, 3 * 16);
});

test('names both faults of a surface that is open and crosses itself', () => {
  expectRefusal(solid([...cube(0, 2).slice(1), ...cube(1, 3)]), /open along 4 edges.*intersects itself/);
});

test('reduces a rounded box with needles to its corners, unless told to keep it', () => {
  check(20, rotations, (rotate) => {
    const triangles = cube(1, 3).flatMap((face) => tiles(face, [1 / 4, 1 / 4 + 2 ** -15, 3 / 4 - 2 ** -15, 3 / 4]));
    const geometry = soup(rounded(triangles, rotate));
    const surface = prepare(geometry);
    assert.equal([surface.tags.length, surface.points.length / 3], [6, 8]);
    expectVolume(surface, 8);
    assert.is(prepare(geometry, { keepBoundary: true }).facetOf.length, triangles.length);
    assert.is(prepare({ ...geometry, freePoints: [2] }).points.length / 3, 9);
  });
});

test('keeps a vertex whose removal would make a face cut another body', () => {
  const top = 1 + 4e-7;
  const bulging = cube(0, 1).flatMap((face) => tiles(face, [0.5]));
  const raised = bulging.map((corners) => corners.map((p) => (String(p) === '0.5,0.5,1' ? [0.5, 0.5, top] : p)));
  const cavity = box([0.49, 0.49, 0.5], [0.51, 0.51, 1 + 1e-7]).flatMap(halves);
  assert.ok(prepare(soup([...raised, ...cavity])).points.includes(top));
  assert.not(prepare(soup(raised)).points.includes(top));
});

test('the rounding follows the decimals and the scale', () => {
  const roundingOf = (points) => {
    const draft = new Draft({ dimension: 3, points, triangles: [0, 1, 2] });
    triangulateFacets(draft, Int32Array.of(0, 1, 2));
    return coordinateRounding(draft);
  };
  const points = [0, 0, 0, 312.345, 100.001, 7.5, 1, 0, 0];
  assert.ok(Math.abs(roundingOf(points) - 0.002) < 1e-12);
  assert.is(roundingOf(points.map((x) => x / 1024)), roundingOf(points) / 1024);
  assert.is(roundingOf([...points, 1e9 * Math.PI, 0, 0]), roundingOf(points));
});

test('joins tessellated blocks that rest on each other', () => {
  const offsets = fc.integer({ min: -2, max: 6 });
  check(60, offsets, offsets, (x, y) => {
    const faces = [...cube(0, 6), ...box([x, y, 6], [x + 2, y + 3, 7])];
    const { tags, facetOf } = expectVolumes(soup(faces.flatMap((face) => tiles(face, [0.5]))), { 1: 216, 2: 6 });
    assert.is(
      facetOf.some((facet) => tags[facet] === 0),
      x > -2 && x < 6 && y < 6,
    );
  });
});

test('joins a corner that rests on a face, and a wall that ends in the middle of facets', () => {
  const [tip, a, b, c] = [[1, 2, 4], [0, 0, 5], [3, 0, 5], [0, 4, 5]]; // prettier-ignore
  expectVolumes(solid([...cube(0, 4), [a, b, c], [tip, a, b], [tip, b, c], [tip, c, a]]), { 1: 64, 2: 2 });
  const wall = box([1, 0, 0], [4, 4, 4])[0];
  expectVolumes(solid([...cube(0, 4), wall], { innerShells: 'region' }), { 1: 16, 2: 48 });
  const stub = box([1, 1, 0], [4, 3, 2])[0];
  expectVolumes(solid([...cube(0, 4), stub], { innerShells: 'region' }), { 1: 64 });
});

test('refuses bodies that overlap with flush faces', () => {
  expectRefusal(solid([...cube(0, 2), ...box([1, 0, 0], [3, 2, 2])]), /intersects itself/);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { SmoothSurface } from '../../dist/src/surface/smooth-surface.js';
import { cylinder, filleted, revolved, sphere } from '../support/round-solids.js';

// prettier-ignore
const WEIGHTS = [[0.5, 0], [0, 0.5], [0.5, 0.5], [0.33, 0.33], [0.2, 0.1], [0.1, 0.7]];

function pointOn({ patches }, triangle, u, v) {
  patches.evaluate(triangle, u, v);
  return [...patches.jet.subarray(0, 3)];
}

const samplesOf = (surface) =>
  [...surface.sheetOf.keys()].flatMap((t) => WEIGHTS.map(([u, v]) => pointOn(surface, t, u, v)));
const below = (value, limit) => assert.ok(value < limit, `${value} is not under ${limit}`);
const worst = (items, error) => items.reduce((most, item) => Math.max(most, Math.abs(error(item))), 0);
const offSphere = (point) => Math.hypot(...point) - 1;
const offCylinder = ([x, y]) => Math.hypot(x, y) - 1;
const directions = Array.from({ length: 200 }, (_, i) => {
  const z = (2 * i + 1) / 200 - 1;
  return [Math.sqrt(1 - z * z) * Math.cos(2.4 * i), Math.sqrt(1 - z * z) * Math.sin(2.4 * i), z];
});

test('makes a coarse sphere round, however its triangles are wound and tagged', () => {
  const { points, triangles } = sphere(5);
  for (let t = 0; t < triangles.length; t += 9) triangles.subarray(t, t + 3).reverse();
  const kinds = Array.from({ length: triangles.length / 3 }, (_, t) => Math.floor(t / 100));
  const surface = new SmoothSurface({ points, triangles, kinds });
  assert.is(surface.creases.count, 1);
  // The triangles themselves are 0.04 off.
  below(worst(samplesOf(surface), offSphere), 0.002);
  below(
    worst([...kinds.keys()], (t) => surface.curvature(t) - 1),
    1e-9,
  );
});

test('keeps an open half of a sphere round up to its rim', () => {
  const { points, triangles } = sphere(5);
  const surface = new SmoothSurface({ points, triangles: triangles.slice(0, triangles.length / 2) });
  below(worst(samplesOf(surface), offSphere), 0.003);
});

test('makes a cylinder of slivers, with flat ends and round rims', () => {
  const surface = new SmoothSurface(cylinder(40, 16));
  assert.is(surface.creases.count, 2);
  const samples = samplesOf(surface);
  const side = samples.filter(([, , z]) => z !== 0 && z !== 40);
  assert.is(side.length, 16 * (2 * WEIGHTS.length - 2));
  // The strips themselves are 0.019 off.
  below(worst(side, offCylinder), 1e-3);
  below(offCylinder(surface.midpoint(1, 2)) ** 2, 1e-20);
  const foot = surface.projectOnCrease(
    [-2, 0.3, 0],
    surface.creases.linkOf[surface.sample.edgeOf[surface.sample.faceBetween(1, 2)]],
  );
  below(Math.abs(foot.distance - Math.hypot(2, 0.3) + 1), 1e-5);
  below(surface.nearestOnCrease([0.6, 0.8, 40]).distance, 1e-5);
  assert.is(surface.project([0.99 * Math.cos(0.2), 0.99 * Math.sin(0.2), 0], 8).distance, 0);
});

test('rounds a cylinder whatever the proportions of its strips', () => {
  for (const sides of [16, 42, 100]) {
    for (const heights of [[0.2], [1], [5], [0.05, 0.3, 1.5, 1.6]]) {
      const top = heights.at(-1);
      const { points, triangles } = revolved([[0, 0], [1, 0], ...heights.map((z) => [1, z]), [0, top]], sides);
      const side = samplesOf(new SmoothSurface({ points, triangles })).filter(([, , z]) => z > 0 && z < top);
      below(worst(side, offCylinder), 0.05 * (1 - Math.cos(Math.PI / sides)));
    }
  }
});

test('lets neither a flat face nor a cylinder bulge beside a fillet', () => {
  const samples = samplesOf(new SmoothSurface(filleted(20, 0.1, 24)));
  const top = samples.filter(([x, y, z]) => z > 10 && Math.hypot(x, y) < 0.89);
  assert.ok(top.length > 0 && top.every(([, , z]) => z === 20));
  const side = samples.filter(([, , z]) => z > 0 && z < 19.9);
  below(worst(side, offCylinder), 5e-4);
});

test('keeps the tip of a cone, and a prism whose sides turn by the feature angle', () => {
  // prettier-ignore
  const cone = new SmoothSurface(revolved([[0, 0], [1, 0], [0, 3]], 24));
  assert.is(cone.creases.isCorner.at(-1), 1);
  const side = samplesOf(cone).filter(([, , z]) => z > 0);
  below(
    worst(side, ([x, y, z]) => Math.hypot(x, y) - 1 + z / 3),
    0.002,
  );
  assert.ok(new SmoothSurface(cylinder(1, 12), 30).patches.offsets.every((offset) => offset === 0));
  assert.is(new SmoothSurface(cylinder(1, 12), 31).creases.count, 2);
});

test('projects onto the nearest point, with a hint or without', () => {
  const ball = new SmoothSurface(sphere(6));
  const rod = new SmoothSurface(cylinder(30, 20));
  let hint = 0;
  for (const direction of directions) {
    const place = direction.map((value) => 1.1 * value);
    const foot = ball.project(place, hint);
    hint = foot.triangle;
    below(Math.abs(foot.distance - 0.1), 0.001);
    below(Math.abs(ball.nearest(place).distance - foot.distance), 1e-6);
    below(Math.hypot(...ball.normalAt(foot).map((value, k) => value - direction[k])), 0.03);
    const [x, y, z] = direction;
    const beside = rod.nearest([(1.05 * x) / Math.hypot(x, y), (1.05 * y) / Math.hypot(x, y), 15 + 14 * z]);
    below(Math.abs(beside.distance - 0.05), 5e-4);
  }
});

test.run();

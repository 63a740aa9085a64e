import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Cloud } from '../../dist/src/sizing/cloud.js';
import { randomNumbers } from '../support/boxes.js';
import { gap } from '../support/sizes.js';

const random = randomNumbers(1);
const scattered = (count) => Array.from({ length: count }, () => [random(), random(), random()]);
const sizeAt = (cloud, place) => cloud.sizeAt(Float64Array.from(place), 0);

test('lone points give the least of their cones, repeated ones too', () => {
  const points = [...scattered(200), ...Array(40).fill([0.5, 0.5, 0.5])];
  const values = points.map(() => 1e-3 + 0.1 * random());
  const cloud = new Cloud(points.flat(), values, 0.25, false);
  for (const place of [...scattered(100), ...points.slice(190)]) {
    const least = Math.min(...points.map((point, i) => values[i] + 0.25 * gap(point, place)));
    assert.ok(Math.abs(sizeAt(cloud, place) - least) < 1e-15);
  }
});

test('a cloud far sparser than its sizes is blended, and is exact at its points', () => {
  const size = ([x]) => 0.02 + 0.02 * x;
  const points = scattered(1000);
  const cloud = new Cloud(points.flat(), points.map(size), 0.5);
  for (const point of points.slice(0, 50)) assert.is(sizeAt(cloud, point), size(point));
  const ratios = scattered(500).map((place) => sizeAt(cloud, place) / size(place));
  const close = ratios.filter((ratio) => Math.abs(ratio - 1) < 0.15).length;
  assert.ok(close > 450, `${close}`);
});

test('sizes grow with the distance from a row of points', () => {
  const points = Array.from({ length: 101 }, (_, i) => [i / 100, 0, 0]);
  const cloud = new Cloud(points.flat(), Array(101).fill(0.01), 1);
  for (const y of [0.04, 0.1, 1]) assert.ok(sizeAt(cloud, [0.5, y, 0]) > 0.75 * y);
});

test.run();

import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { carryFields } from '../../dist/src/interpolate/fields.js';
import { Locator } from '../../dist/src/interpolate/locator.js';
import { grid, itemsOf } from '../support/grids.js';

const moved = (mesh, move) => ({ ...mesh, points: mesh.points.map(move) });
const sampled = (mesh, valuesAt) => {
  const rows = itemsOf(mesh.points, mesh.dimension).map(valuesAt);
  return { components: rows[0].length, values: Float64Array.from(rows.flat()) };
};

for (const dimension of [2, 3]) {
  test(`${dimension}D: weights give the point back, or one near it on a graded mesh`, () => {
    const mesh = moved(grid(dimension, 5), (x) => (x / 5) ** 6);
    const locator = new Locator(mesh);
    const coordinate = fc.oneof(fc.double({ min: 0, max: 1, noNaN: true }), fc.constantFrom(-1e-15, 1 + 1e-15, 1.001));
    fc.assert(
      fc.property(fc.array(coordinate, { minLength: dimension, maxLength: dimension }), (point) => {
        const cell = locator.locate(point);
        locator.weigh(cell, point);
        const corners = itemsOf(mesh.cells, dimension + 1)[cell];
        const outside = Math.max(...point.map((x) => Math.max(-x, x - 1, 0)));
        assert.ok(locator.weights.every((weight) => weight >= 0));
        point.forEach((x, k) => {
          const back = corners.reduce((sum, v, i) => sum + locator.weights[i] * mesh.points[dimension * v + k], 0);
          assert.ok(Math.abs(back - x) <= 1e-14 + 5 * outside, `${back} should be ${x}`);
        });
      }),
      { seed: 1, numRuns: 300 },
    );
    assert.is(locator.locate([NaN, 0, 0]), -1);
    assert.ok(locator.locate([1e9, 0, 0]) >= 0);
  });

  test(`${dimension}D: a linear field is carried exactly`, () => {
    const linear = ([x, y, z = 0]) => [2 * x - y + 3 * z, 7 + y];
    const from = moved(grid(dimension, 4), (x) => (x / 4) ** 2);
    const to = moved(grid(dimension, 7), (x) => x / 7);
    const { flow } = carryFields({ ...from, fields: { flow: sampled(from, linear) } }, to);
    sampled(to, linear).values.forEach((value, i) => assert.ok(Math.abs(flow.values[i] - value) < 1e-13));
  });

  test(`${dimension}D: a vertex that stays keeps its very values, beside a NaN too`, () => {
    const mesh = moved(grid(dimension, 3), (x) => 0.1 + x / 7);
    const noise = sampled(mesh, (_, v) => [v === 5 ? NaN : Math.sin(v + 1)]);
    assert.equal(
      [...carryFields({ ...mesh, fields: { noise } }, mesh).noise.values].map(String),
      [...noise.values].map(String),
    );
  });
}

test('each side of a slit keeps its own values', () => {
  const points = Float64Array.of(0, 0, 1, 0, 0, 1, 0, 0, 0, -1, 1, 0);
  const mesh = { dimension: 2, points, cells: Int32Array.of(0, 1, 2, 3, 4, 5) };
  const side = { components: 1, values: Float64Array.of(1, 1, 1, 2, 2, 2) };
  assert.equal(carryFields({ ...mesh, fields: { side } }, mesh).side, side);
});

test.run();

import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { triangulatePolygon } from '../../../dist/src/io/read/polygon.js';

const shoelace = (xy, loop) =>
  loop.reduce((sum, a, i) => {
    const b = loop[(i + 1) % loop.length];
    return sum + xy[a][0] * xy[b][1] - xy[a][1] * xy[b][0];
  }, 0);

/** Lifts whole-number points to a tilted plane, and checks that the triangles tile the loop with its winding. */
function checkTiling(xy, loop, axis = 0, slope = 0) {
  const lift = ([x, y]) => [0, 1, 2].map((k) => [x, y, slope * x - y][(k + axis) % 3]);
  const cut = triangulatePolygon(Float64Array.from(xy.flatMap(lift)), loop);
  const areas = cut.flatMap((_, i) => (i % 3 ? [] : shoelace(xy, cut.slice(i, i + 3))));
  const whole = shoelace(xy, loop);
  assert.ok(areas.every((area) => area * whole > 0));
  assert.is(
    areas.reduce((sum, area) => sum + area),
    whole,
  );
  assert.is(new Set(cut).size, xy.length);
}

test('concave faces are tiled, in any plane and either winding', () => {
  const radii = fc.array(fc.integer({ min: 50, max: 1000 }), { minLength: 4, maxLength: 30 });
  const property = fc.property(radii, fc.nat(2), fc.nat(3), fc.boolean(), (lengths, axis, slope, reversed) => {
    const step = (2 * Math.PI) / lengths.length;
    const xy = lengths.map((r, i) => [Math.round(r * Math.cos(i * step)), Math.round(r * Math.sin(i * step))]);
    checkTiling(xy, reversed ? [...xy.keys()].reverse() : [...xy.keys()], axis, slope);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('darts, points along a side, and keyholes', () => {
  const points = (text) => text.split(' ').map((pair) => [...pair].map(Number));
  checkTiling(points('00 21 40 24'), [0, 1, 2, 3]);
  checkTiling(points('00 20 40 24'), [0, 1, 2, 3]);
  checkTiling(points('00 10 20 30 33 03'), [0, 1, 2, 3, 4, 5]);
  checkTiling(points('00 90 99 09 33 36 66 63'), [0, 1, 2, 3, 0, 4, 5, 6, 7, 4]);
});

test.run();

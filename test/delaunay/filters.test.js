import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { encloses, orientation } from '../../dist/src/delaunay/filters.js';
import { inSphereAt, orient3dAt } from '../../dist/src/geometry/predicates.js';
import { QUALITY_SCALE, qualityOf } from '../../dist/src/improve/shape-quality.js';
import { dihedralAngles, randomNumbers } from '../support/boxes.js';

const random = randomNumbers(3);
const pack = (points) => Float64Array.from(points.flatMap((point) => [...point, 0]));

/** Moves points off their sphere or plane by anything from nothing to a thousandth, at some scale and place. */
function disturbed(points) {
  const [noise, scale, shift] = [10 ** (-3 - 17 * random()), 10 ** (18 * random() - 9), 100 * random() ** 8];
  return pack(points.map((point) => point.map((x) => scale * (x + shift + noise * (random() - 0.5)))));
}

test('the filtered in-sphere test agrees with the exact one on nearly cospherical points', () => {
  for (let i = 0; i < 20000; i++) {
    const directions = Array.from({ length: 5 }, () => [random() - 0.5, random() - 0.5, random() - 0.5]);
    const x = disturbed(directions.map((d) => d.map((c) => c / Math.hypot(...d))));
    assert.is(encloses(x, Int32Array.of(0, 1, 2, 3), 0, 4), inSphereAt(x, 0, 4, 8, 12, 16) > 0);
  }
});

test('the filtered orientation, and a positive quality, agree with the exact sign on nearly coplanar points', () => {
  for (let i = 0; i < 20000; i++) {
    const x = disturbed(
      Array.from({ length: 4 }, () => [random(), random()]).map(([u, v]) => [u, v, 0.3 * u - 0.7 * v]),
    );
    const sign = Math.sign(orient3dAt(x, 0, 4, 8, 12)) + 0;
    assert.is(orientation(x, 0, 1, 2, 3), sign);
    assert.ok(qualityOf(x, 0, 1, 2, 3) <= 0 || sign > 0);
  }
});

test('the quality is the least sine of the dihedral angles, with obtuse ones weighted down', () => {
  for (let i = 0; i < 500; i++) {
    const points = Array.from({ length: 4 }, () => [random(), random(), random()]);
    const sines = dihedralAngles(points).map((angle) => {
      const sine = Math.sin((angle * Math.PI) / 180);
      return angle > 90 ? sine * Math.min(1, 0.64 + 0.38 * sine) : sine;
    });
    assert.ok(Math.abs(Math.abs(qualityOf(pack(points), 0, 1, 2, 3)) / QUALITY_SCALE - Math.min(...sines)) < 1e-7);
  }
});

test.run();

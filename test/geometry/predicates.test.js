import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { inCircleAt, inSphereAt, orient2dAt, orient3dAt } from '../../dist/src/geometry/predicates.js';

const corners = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.2, 0.2, 0.2, 3, 3, 3, 1, 1, 1);
const [ORIGIN, X, Y, Z, NEAR, FAR, ON] = [0, 3, 6, 9, 12, 15, 18];

test('right-handed simplices are positive', () => {
  assert.is(orient2dAt(corners, ORIGIN, X, Y), 1);
  assert.is(orient3dAt(corners, ORIGIN, X, Y, Z), 1);
});

test('inside is positive, outside negative, and on the ball zero', () => {
  const signs = (ball) => [NEAR, FAR, ON].map((p) => Math.sign(ball(p)) + 0);
  assert.equal(
    signs((p) => inCircleAt(corners, ORIGIN, X, Y, p)),
    [1, -1, 0],
  );
  assert.equal(
    signs((p) => inSphereAt(corners, ORIGIN, X, Y, Z, p)),
    [1, -1, 0],
  );
});

test.run();

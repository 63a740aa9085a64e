import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { inSphereNearTie } from '../../dist/src/delaunay/ties.js';
import { inSphereAt } from '../../dist/src/geometry/predicates.js';
import { listOf, POINT_SETS, random } from '../support/point-sets.js';

test('ties and near ties get the exact sign, at any scale', () => {
  const signs = new Set();
  for (const [name, count] of Object.entries({ grid: 27, 'tilted grid': 8, 'exact sphere': 0, 'rounded sphere': 50 })) {
    for (const scale of [1, 1 / 3, 2 ** -170]) {
      const x = Float64Array.from(POINT_SETS[name](3, count).flat(), (value) => value * scale);
      for (let trial = 0; trial < 500; trial++) {
        const five = listOf(5, () => 3 * Math.floor((random() * x.length) / 3));
        const sign = Math.sign(inSphereAt(x, ...five)) + 0;
        assert.is(Math.sign(inSphereNearTie(x, ...five)) + 0, sign);
        signs.add(sign);
      }
    }
  }
  assert.is(signs.size, 3);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { faultOf, KINDS, nastyPolygon } from '../support/nasty-polygons.js';
import { meshChecked } from '../support/planar.js';

const kinds = Object.keys(KINDS).length;
/** Set POLYGONS for a longer run. */
const count = Number(process.env.POLYGONS ?? 6 * kinds);

const variants = (scale) => [
  {},
  { minAngle: 35 },
  { size: 0.1 * scale },
  { keepBoundary: true, size: 0.2 * scale },
  { encroachment: 'circle' },
  { resolution: 2, grading: 2 },
];

test('nasty polygons are filled exactly', async () => {
  const faults = [];
  for (let seed = 0; seed < count; seed++) {
    const polygon = nastyPolygon(seed);
    const options = variants(polygon.scale)[Math.floor(seed / kinds) % 6];
    const fault = await meshChecked(polygon.geometry, options, { check: false }).then(
      (mesh) => faultOf(polygon, mesh),
      (error) => error.message,
    );
    if (fault) faults.push(`${polygon.kind} ${seed}: ${fault}`);
  }
  assert.equal(faults, []);
});

test.run();

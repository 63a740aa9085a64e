import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generate } from '../../dist/src/index.js';
import { rejects } from '../support/files.js';

/** A parallelogram of length 1, turned a little. */
function strip(width, shear) {
  const corners = [
    [0, 0],
    [1, 0],
    [1 + shear, width],
    [shear, width],
  ];
  const points = corners.flatMap(([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]);
  return { dimension: 2, points, patches: [{ kind: 'polyline', points: [0, 1, 2, 3, 0] }] };
}

test('a hairline strip is refused from an estimate, before it is refined', async () => {
  for (const shear of [0, 0.3]) {
    await rejects(generate(strip(1e-11, shear), { threads: 1, maxCells: 1e6 }), 'LIMIT_REACHED', /about \d+ cells/);
  }
});

test('the estimate never refuses a strip that fits', async () => {
  for (const shear of [0, 0.3]) {
    const options = { threads: 1, minAngle: 20, resolution: 0.5 };
    const { cells } = (await generate(strip(1e-3, shear), options)).report;
    assert.is((await generate(strip(1e-3, shear), { ...options, maxCells: cells })).report.cells, cells);
  }
});

test.run();

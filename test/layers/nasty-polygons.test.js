import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { KINDS } from '../support/nasty-polygons.js';
import { faultWithLayers } from '../support/walls.js';

/** Set POLYGONS for a longer run. */
const count = Number(process.env.POLYGONS ?? Object.keys(KINDS).length);

test('nasty polygons are filled exactly, with thin layers and with thick ones', async () => {
  const faults = [];
  for (let seed = 0; seed < count; seed++) {
    for (const height of [1e-4, 2e-2]) faults.push(await faultWithLayers(seed, height));
  }
  assert.equal(faults.filter(Boolean), []);
});

test('a small loop of the front does not close when its columns merge in pairs', async () => {
  assert.is(await faultWithLayers(46, 2e-2), undefined);
});

test('a needle between two walls stays one, although layers cover parts of its far sides', async () => {
  assert.is(await faultWithLayers(96, 2e-2), undefined);
});

test.run();

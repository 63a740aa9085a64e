import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readDamaged, samples } from '../support/samples.js';

test('every reader answers a damaged file with a result or a typed refusal, and soon', async () => {
  for (const sample of await samples()) {
    assert.ok((await sample.read(sample.path)).points.length, sample.label);
    let refused = 0;
    for (let seed = 0; seed < 20; seed++) if (!(await readDamaged(sample, seed))) refused++;
    assert.ok(refused, sample.label);
  }
});

test.run();

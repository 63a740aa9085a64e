import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generateWith } from '../../dist/src/pipeline/verbs/generate.js';
import { cubeWithCore, measureSolid, turned } from '../support/boxes.js';

// Parts of a few cells make the threads collide, and storage that starts full has to grow again and again.
const CROWDED = { check: true, tight: true, grain: 4 };

async function meshAndJudge(seed, threads, testing, signal) {
  const mesh = await generateWith(turned(cubeWithCore(), seed), { size: 0.1, threads, signal }, testing);
  const { volumes, inverted } = measureSolid(mesh);
  assert.is(inverted, 0);
  assert.ok(Math.abs(volumes[1] - 0.94) + Math.abs(volumes[2] - 0.06) < 1e-11, `seed ${seed}: wrong volumes`);
  return mesh.report.phases.reduce((sum, phase) => sum + phase.conflicts, 0);
}

test('many threads on a small mesh whose storage must grow keep every invariant', async () => {
  let conflicts = 0;
  for (let seed = 0; seed < 24; seed++) conflicts += await meshAndJudge(seed, [2, 3, 8, 12][seed % 4], CROWDED);
  assert.ok(conflicts > 0, 'the threads never met, so nothing was tested');
});

test('the same runs fail when the locks are switched off', async () => {
  let failure;
  for (let seed = 0; seed < 200 && !failure; seed++) {
    // A corrupted mesh can also send a walk round in circles.
    const signal = AbortSignal.timeout(10_000);
    failure = await meshAndJudge(seed, 8, { ...CROWDED, locking: false }, signal).then(
      () => undefined,
      (error) => error,
    );
  }
  assert.instance(failure, Error);
});

test.run();

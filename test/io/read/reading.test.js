import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { finish } from '../../../dist/src/io/read/reading.js';

test('a long reading lets a timer run, and stops at its signal', async () => {
  function* endless() {
    for (;;) yield;
  }
  const controller = new AbortController();
  setTimeout(() => controller.abort());
  assert.is((await finish(endless(), controller.signal).catch((error) => error)).code, 'ABORTED');
});

test.run();

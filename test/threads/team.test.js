import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runTeam } from '../../dist/threads/pool.js';

const run = (fault) => runTeam(fault, { worker: new URL('../support/team-worker.js', import.meta.url), threads: 4 });

test('every thread works, and the results come back in order', async () => {
  const results = await run();
  assert.equal(
    results.map(([square]) => square),
    Array.from({ length: 100 }, (_, i) => i * i),
  );
  assert.is(new Set(results.map(([, member]) => member)).size, 4);
});

test('a worker that throws or dies fails the call, and the pool recovers', async () => {
  assert.match((await run('throw').catch((error) => error)).message, 'broken piece');
  assert.instance(await run('exit').catch((error) => error), Error);
  assert.is((await run()).length, 100);
});

test('a leader may finish before its crew has started', async () => {
  const worker = new URL('../support/team-worker.js', import.meta.url);
  for (const threads of [8, 16, 24]) assert.is(await runTeam('hasty', { worker, threads }), 'done');
});

test.run();

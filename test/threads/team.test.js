import { availableParallelism } from 'node:os';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runTeam } from '../../dist/threads/pool.js';

const WORKER = new URL('../support/team-worker.js', import.meta.url);
const run = (fault, threads = 4) => runTeam(fault, { worker: WORKER, threads });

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

test('a leader that catches its own error finds the crew at rest', async () => {
  assert.equal(
    (await run('recover')).map(([square]) => square),
    [0, 1, 4],
  );
});

test('threads beyond the cores are hired one at a time', async () => {
  const cores = availableParallelism();
  assert.equal(await run('staged', cores + 3), [1, cores, cores + 1, cores + 2]);
});

test('a worker that cannot load fails the call', async () => {
  const failure = await runTeam(0, { worker: new URL('missing.js', WORKER), threads: 1 }).catch((error) => error);
  assert.is(failure.code, 'ERR_MODULE_NOT_FOUND');
});

test('a leader may finish before its crew has started', async () => {
  for (const threads of [8, 16, 24]) assert.is(await run('hasty', threads), 'done');
});

test.run();

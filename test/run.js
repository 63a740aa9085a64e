/** Runs every `*.test.js` under uvu, dealt out among a few processes. Each keeps its workers warm from file to file. */
import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parse } from 'uvu/parse';
import { run } from 'uvu/run';

const SHARDS = Math.min(availableParallelism(), 4);

async function runShard(shard) {
  const { suites } = await parse(fileURLToPath(new URL('.', import.meta.url)), /\.test\.js$/);
  await run(suites.filter((_, i) => i % SHARDS === shard));
}

/** Whether a shard ran to its summary with no failure. */
function passes(shard) {
  return new Promise((resolve) => {
    const args = [fileURLToPath(import.meta.url), String(shard)];
    execFile(process.execPath, args, { maxBuffer: Infinity }, (error, stdout, stderr) => {
      console.log(stdout + stderr);
      resolve(!error && stdout.includes('Passed:'));
    });
  });
}

if (process.argv[2]) await runShard(Number(process.argv[2]));
else {
  console.log(`Running the tests in ${SHARDS} processes, which takes a few minutes.`);
  const results = await Promise.all(Array.from({ length: SHARDS }, (_, shard) => passes(shard)));
  console.log(results.every(Boolean) ? 'All tests passed.' : 'Some tests failed.');
  process.exitCode = results.every(Boolean) ? 0 : 1;
}

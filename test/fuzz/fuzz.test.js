/**
 * Every parser answers damaged input with a valid result or a typed refusal, in little time and memory.
 * FUZZ_COUNT is the number of inputs for each target, FUZZ_SEED the first seed, and FUZZ_ONLY a pattern for the names
 * of the targets.
 */
import { mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { scratch } from '../support/files.js';
import { inputOf } from './inputs.js';
import { MESHED, newTally, READ, SECONDS, SEED } from './tally.js';
import { targets } from './targets.js';

const { FUZZ_COUNT, FUZZ_SEED = 0, FUZZ_ONLY = '' } = process.env;
const [FIRST, COUNT] = [Number(FUZZ_SEED), Number(FUZZ_COUNT ?? 60)];
const [START_SECONDS, HEAP_MEGABYTES] = [60, 512];

const tally = newTally();
let worker;

/** Runs seeds until they end, or one of them takes too long or ends the worker. Gives the next seed. */
async function runSeeds(job, report) {
  const resourceLimits = { maxOldGenerationSizeMb: HEAP_MEGABYTES, maxYoungGenerationSizeMb: 96 };
  worker ??= new Worker(new URL('./worker.js', import.meta.url), { workerData: tally, resourceLimits });
  [tally[SEED], tally[SECONDS]] = [-1, START_SECONDS];
  let [watch, seed, since] = [undefined, -1, process.cpuUsage()];
  const failure = await new Promise((resolve) => {
    worker.removeAllListeners('message').removeAllListeners('error').on('error', resolve);
    worker.on('message', ({ done, seed, fault }) => (done ? resolve() : report(seed, fault))).postMessage(job);
    watch = setInterval(() => {
      if (tally[SEED] !== seed) [seed, since] = [tally[SEED], process.cpuUsage()];
      else if (process.cpuUsage(since).user > 1e6 * tally[SECONDS]) resolve(new Error('too much time'));
    }, 200);
  });
  clearInterval(watch);
  if (!failure) return job.to;
  await worker.terminate();
  worker = undefined;
  // The samples themselves come first.
  if (tally[SEED] < 0) throw failure;
  report(tally[SEED], failure.message);
  return tally[SEED] + 1;
}

/** Saves the files of a seed, and gives their folder. */
function keep(target, seed) {
  const { sample, name, content } = inputOf(target, seed);
  const folder = join(tmpdir(), 'meshloom-fuzz', `${target.name}-${seed}`);
  mkdirSync(folder, { recursive: true });
  for (const [file, bytes] of Object.entries({ ...target.samples[sample], [name]: content })) {
    writeFileSync(join(folder, file), bytes);
  }
  return folder;
}

for (const target of (await targets()).filter(({ name }) => name.match(FUZZ_ONLY))) {
  test(`damaged input: ${target.name}`, async () => {
    const kinds = new Map();
    const report = (seed, fault) => {
      const kind = fault.replace(/".*"|-?\d[\d.e+-]*/g, '');
      if (FUZZ_COUNT && !kinds.has(kind)) console.log(`${target.name}, seed ${seed}: ${fault}`);
      if (!kinds.has(kind)) kinds.set(kind, { count: 0, first: `${fault} (${keep(target, seed)})` });
      kinds.get(kind).count++;
    };
    const [folders, to] = [target.samples.map((files) => scratch(files)), FIRST + COUNT];
    tally.fill(0);
    for (let from = FIRST; from < to;) from = await runSeeds({ target, folders, from, to }, report);
    if (FUZZ_COUNT)
      console.log(`${target.name}: ${COUNT} inputs, ${tally[READ]} read, ${tally[MESHED]} sent on to meshing`);
    assert.not(kinds.size, [...kinds.values()].map(({ count, first }) => `\n${count} like: ${first}`).join(''));
    assert.ok(COUNT < 50 || tally[READ] < COUNT, 'some damage must be refused');
  });
}

test.after(() => worker?.terminate());
test.run();

/** Runs a target's inputs and judges each outcome. It is a thread of its own, so that a hang or a full heap can be ended. */
import { ok } from 'node:assert';
import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { checkGeometry, generate } from '../../dist/src/index.js';
import { inputOf } from './inputs.js';
import { withFiles } from './overlay.js';
import { PARSERS } from './parsers.js';
import { MESHED, READ, SECONDS, SEED } from './tally.js';
import { checkMesh } from './validity.js';

const [MOST_BYTES, LONGEST_MESSAGE, MOST_NOTES] = [2 ** 26, 1000, 50];
/** Of CPU time. Meshing may have to start a thread. */
const [READING_SECONDS, MESHING_SECONDS] = [2, 10];
/** One seed in so many goes on to meshing, if it gives a geometry that no earlier one did. */
const [MESHED_SHARE, MAX_CELLS] = [40, 1000];

/** A line, a byte, a point, or a thing by its number or its name. */
const PLACE = /:\d+\b|\b(byte|cells?|vertex|face|triangle|element|the number) \d|\(-?\d.*, |field "|header|<Points>/;
/** Faults of a file as a whole. */
const NO_PLACE = [
  /is empty|gzip data|not in a \w+ format|not a (mesh|template)|does not exist|(has|holds|are) no|every cell is flat/,
  /holds too little|is \dD, but|is for 2D|there are \d+ cells, but|the cells are solid|expected <VTKFile>/,
];

/** What a user is shown must be short, and must not hide characters or hand them to a terminal. */
function checkText(text) {
  ok(text.length < LONGEST_MESSAGE, `a long message: ${text.slice(0, 40)}`);
  ok(!/[^\P{Cc}\n]|\p{Cf}|\b(undefined|\[object)\b/u.test(text), `a garbled message: ${JSON.stringify(text)}`);
}

function checkRefusal(error, { isOption }, folder) {
  if (error.name !== 'MeshloomError' || error.code === 'INTERNAL') throw error;
  const shown = error.message.replaceAll(folder, '');
  checkText(shown);
  if (isOption) return;
  ok(error.message.startsWith(folder), `a message without the file: ${shown}`);
  ok(
    [PLACE, ...NO_PLACE].some((pattern) => pattern.test(shown)),
    `a message without a place: ${shown}`,
  );
}

/** The result, or undefined for a proper refusal. */
async function read(parser, path, folder) {
  const held = getHeapStatistics().external_memory;
  const result = await parser.read(path).catch((error) => checkRefusal(error, parser, folder));
  ok(getHeapStatistics().external_memory - held < MOST_BYTES, 'too much memory');
  if (result) parser.check(result);
  const notes = result?.source?.notes ?? [];
  ok(notes.length < MOST_NOTES, 'a flood of notes');
  notes.forEach(checkText);
  return result;
}

async function mesh(geometry) {
  try {
    await checkGeometry(geometry);
    checkMesh(await generate(geometry, { threads: 1, maxCells: MAX_CELLS, reproducible: true }));
  } catch (error) {
    if (error.name !== 'MeshloomError' || error.code === 'INTERNAL') throw error.cause ?? error;
  }
}

async function run({ target, folders, from, to }, tally) {
  const parser = PARSERS[target.parser];
  const paths = target.samples.map((files, i) => join(folders[i], Object.keys(files)[0]));
  for (const path of paths) parser.check(await parser.read(path));
  const met = new Set();
  for (let seed = from; seed < to; seed++) {
    tally[SEED] = seed;
    tally[SECONDS] = READING_SECONDS;
    const { sample, name, content } = inputOf(target, seed);
    try {
      const files = [[join(folders[sample], name), content]];
      const result = await withFiles(files, () => read(parser, paths[sample], folders[sample]));
      if (result) tally[READ]++;
      if (!result || !parser.meshes || seed % MESHED_SHARE) continue;
      const key = JSON.stringify({ ...result, source: undefined });
      if (met.has(key)) continue;
      met.add(key);
      tally[MESHED]++;
      tally[SECONDS] = MESHING_SECONDS;
      await mesh(result);
    } catch (error) {
      const where = error.name === 'AssertionError' ? '' : (/\n.*\/dist\/(.*)/.exec(error.stack)?.[1] ?? '');
      parentPort.postMessage({ seed, fault: `${error.message.slice(0, 300)} ${where}` });
    }
  }
}

// Most inputs end in an error, whose stack would cost as much as the reading.
Error.stackTraceLimit = 3;
parentPort.on('message', async (job) => {
  await run(job, workerData);
  parentPort.postMessage({ done: true });
});

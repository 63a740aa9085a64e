/** Faults in library calls, in a process with the saboteur. PHASES=all tries each fault in every phase of every verb. */
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generate, writeMesh } from '../../dist/src/index.js';
import { generateWith } from '../../dist/src/pipeline/verbs/generate.js';
import { rejects, scratch } from '../support/files.js';
import { grid } from '../support/grids.js';
import { meshedArea, polygon, square } from '../support/planar.js';
import { abortingIn, CALLS, phasesOf } from './calls.js';
import { arm } from './saboteur.cjs';

/** With the code and the message that each must give. */
const FAULTS = {
  stall: ['ABORTED'],
  throw: ['INTERNAL', /sabotage/],
  die: ['INTERNAL', /exited/],
  allocate: ['LIMIT_REACHED', /not enough memory/],
};

const SQUARE = polygon(square(1));
const assertWhole = (mesh) => assert.ok(Math.abs(meshedArea(mesh) - 4) < 1e-12);

async function assertNextCallWorks() {
  arm();
  assertWhole(await generate(SQUARE, { threads: 1 }));
}

test.after.each(assertNextCallWorks);

// This comes first, while no worker is warm.
test('a thread that cannot be started is a limit, be it the leader or one of the crew', async () => {
  arm({ what: 'fail to start', where: 'thread' });
  await rejects(generate(SQUARE, { threads: 1 }), 'LIMIT_REACHED', /cannot start a thread/);
  await assertNextCallWorks();
  arm({ what: 'fail to start', where: 'thread' });
  await rejects(generateWith(SQUARE, { threads: 3 }, {}), 'LIMIT_REACHED', /cannot start 3 threads/);
});

test('a leader that is aborted, throws, dies or is refused memory fails its call', async () => {
  const all = process.env.PHASES === 'all';
  const calls = Object.entries(CALLS);
  let count = 0;
  for (const [turn, [name, call]] of (all ? calls : calls.filter((_, i) => i % 4 === 0)).entries()) {
    arm();
    const phases = await phasesOf(call);
    for (const where of all ? phases : [phases[phases.length >> 1]]) {
      for (const [what, expected] of Object.entries(FAULTS).filter((_, i) => all || i === turn)) {
        arm({ what, where });
        await rejects(call({ threads: 1, ...(what === 'stall' && abortingIn(where)) }), ...expected).catch((error) =>
          assert.unreachable(`${name}, ${what} in ${where}: ${error.message}`),
        );
        count++;
      }
    }
  }
  if (all) console.log(`${count} faults`);
});

test('so does one of the crew', async () => {
  for (const what of process.env.PHASES ? ['throw', 'die', 'allocate'] : ['allocate']) {
    arm({ what, where: 'crew' });
    await rejects(generateWith(SQUARE, { size: 0.002, threads: 2 }, {}), ...FAULTS[what]);
  }
});

test("a worker's heap limit is a limit", async () => {
  arm({ what: 'fill the heap', where: 'refine' });
  await rejects(generate(SQUARE, { threads: 1 }), 'LIMIT_REACHED', /not enough memory/);
});

test('calls that fail or are aborted leave the one beside them alone', async () => {
  arm({ what: 'die', where: 'measure' });
  let others;
  // The healthy call's leader waits for its sizes on this thread, so it is at work when the others start.
  const sizes = () => {
    others ??= Promise.all([
      rejects(generate(SQUARE, { threads: 1, measure: 2 }), 'INTERNAL'),
      rejects(generate(SQUARE, { threads: 1, ...abortingIn() }), 'ABORTED'),
    ]);
    return 0.01;
  };
  assertWhole(await generate(SQUARE, { threads: 2, sizes }));
  await others;
});

test("the caller's own faults are not called bugs", async () => {
  const onProgress = () => JSON.parse('{');
  await rejects(generate(SQUARE, { threads: 1, onProgress }), 'INVALID_OPTION', /onProgress failed: SyntaxError/);
  await rejects(generate({ ...SQUARE, points: new Proxy([], {}) }), 'INVALID_GEOMETRY', /plain data/);
});

test('a folder that cannot be written keeps its files', async () => {
  const folder = scratch({ 'old.msh': 'earlier' });
  await writeMesh(join(scratch(), 'loads the writer.msh'), grid(2, 1));
  chmodSync(dirname(folder), 0o755);
  chmodSync(join(folder, 'old.msh'), 0o666);
  chmodSync(folder, 0o555);
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65534);
  try {
    for (const name of ['old.msh', 'new.msh']) {
      await rejects(writeMesh(join(folder, name), grid(2, 1)), 'CANNOT_WRITE', /permission denied/);
    }
  } finally {
    if (isRoot) process.seteuid(0);
    chmodSync(folder, 0o755);
  }
  assert.equal([readdirSync(folder), readFileSync(join(folder, 'old.msh'), 'utf8')], [['old.msh'], 'earlier']);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generate } from '../../dist/src/pipeline/verbs/generate.js';
import { unitCube } from '../support/boxes.js';

const failureOf = (call) =>
  call.then(
    () => assert.unreachable('the call should have failed'),
    (error) => error,
  );

test('progress never falls, and ends at the whole mesh', async () => {
  const seen = [];
  const mesh = await generate(unitCube(), { size: 0.05, threads: 3, onProgress: (progress) => seen.push(progress) });
  assert.ok(seen.every(({ fraction }, i) => i === 0 || fraction >= seen[i - 1].fraction));
  assert.equal([seen.at(-1).fraction, seen.at(-1).cells], [1, mesh.regions.length]);
  assert.is(mesh.report.threads, 3);
});

test('a signal stops a call in the middle of its work, and the next call succeeds', async () => {
  const controller = new AbortController();
  const onProgress = ({ phase }) => phase === 'refine' && controller.abort();
  const stopped = await failureOf(
    generate(unitCube(), { size: 0.01, threads: 2, signal: controller.signal, onProgress }),
  );
  assert.is(stopped.code, 'ABORTED');
  assert.is((await failureOf(generate(unitCube(), { signal: controller.signal }))).code, 'ABORTED');
  assert.ok((await generate(unitCube(), { size: 0.2, threads: 2 })).report.cells > 100);
});

test('calls run side by side, each on its own mesh', async () => {
  const meshes = await Promise.all([0.05, 0.1, 0.2].map((size) => generate(unitCube(), { size, threads: 3 })));
  const [fine, middle, coarse] = meshes.map((mesh) => mesh.report.cells);
  assert.ok(fine > 5 * middle && middle > 5 * coarse, `${fine}, ${middle}, ${coarse}`);
});

test('the cell limit holds exactly, and a hopeless size is refused before refinement', async () => {
  const options = { size: 0.1, threads: 1 };
  const { cells } = (await generate(unitCube(), options)).report;
  assert.is((await generate(unitCube(), { ...options, maxCells: cells })).report.cells, cells);
  assert.is((await failureOf(generate(unitCube(), { ...options, maxCells: cells - 1 }))).code, 'LIMIT_REACHED');
  const phases = new Set();
  const refused = await failureOf(generate(unitCube(), { size: 1e-4, onProgress: ({ phase }) => phases.add(phase) }));
  assert.is(refused.code, 'LIMIT_REACHED');
  assert.not(phases.has('refine'));
});

test('a bad option is refused by name', async () => {
  for (const options of [{ size: -1 }, { threads: 0 }, { grading: 0.5 }, { sizes: 1 }, { encroachment: 'circle' }]) {
    const { code, message } = await failureOf(generate(unitCube(), options));
    assert.is(code, 'INVALID_OPTION');
    assert.match(message, Object.keys(options)[0]);
  }
});

test.run();

/**
 * Small seeded jobs on more and more threads, in parts of a few cells and with storage that starts full. In full:
 *
 *   RUNS=1000 BUSY=1 node test/faults/soak.test.js
 *
 * SEED is the first seed, THREADS the most threads, and BUSY the number of cores that other work keeps busy.
 */
import { Worker } from 'node:worker_threads';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { resolveSettings } from '../../dist/src/pipeline/options/settings.js';
import { runTeam } from '../../dist/threads/pool.js';
import { cubeWithCore, randomNumbers, turned, unitCube } from '../support/boxes.js';
import { grid } from '../support/grids.js';
import { areaOf, polygon, star } from '../support/planar.js';

const setting = (name, otherwise) => Number(process.env[name] ?? otherwise);
const [RUNS, SEED, BUSY] = [setting('RUNS', 12), setting('SEED', 0), setting('BUSY', 0)];
const THREADS = setting('THREADS', process.env.RUNS ? 32 : 3);

const WORKER = new URL('./soak-worker.js', import.meta.url);
const HANG_MILLISECONDS = 600_000;

/** A sheared box of two regions with its inner vertices shaken, and the area or volume of each region. */
function roughBox(dimension, n, random) {
  const mesh = grid(dimension, n);
  const [shear, shake] = [0.5 + 1.5 * random(), dimension === 2 ? 0.45 : 0.25];
  const points = mesh.points.map((x) => (x > 1 && x < n ? x + shake * (random() - 0.5) : x));
  for (let at = 0; at < points.length; at += dimension) points[at] += shear * points[at + 1];
  const slab = n ** (dimension - 1);
  return { input: { ...mesh, points }, volumes: [slab, (n - 1) * slab] };
}

/** Finer than the box at some of its vertices, and coarser at others. */
function adaptation(dimension, n, random) {
  const box = roughBox(dimension, n, random);
  const { points } = box.input;
  const [turns, phase] = [(4 + 4 * random()) / n, 7 * random()];
  const sizeAt = (_, v) => 1.2 * 2.2 ** Math.sin(phase + turns * points[dimension * v]);
  const values = Array.from({ length: points.length / dimension }, sizeAt);
  return { job: 'adapt', ...box, options: { sizes: { points, values } } };
}

const CASES = {
  'generate in 2D': (random) => {
    const corners = star(Array.from({ length: 7 + Math.floor(12 * random()) }, () => 0.3 + 0.7 * random()));
    const options = { size: 0.03 + 0.02 * random(), minAngle: 28 + 5 * random() };
    return { job: 'generate', input: polygon(corners), volumes: [areaOf(corners)], options };
  },
  'generate in 3D': (random, seed) => {
    // A few are wide enough for a lattice to be laid in their bulk.
    if (seed % 30 === 19)
      return { job: 'generate', input: turned(unitCube(), seed), volumes: [1], options: { size: 0.065 } };
    const options = { size: 0.14 + 0.06 * random() };
    return { job: 'generate', input: turned(cubeWithCore(), seed), volumes: [0.94, 0.06], options };
  },
  'improve in 2D': (random) => ({ job: 'improve', ...roughBox(2, 24, random), options: { minAngle: 33 } }),
  'improve in 3D': (random) => ({ job: 'improve', ...roughBox(3, 5, random), options: { minAngle: 27 } }),
  'adapt in 2D': (random) => adaptation(2, 24, random),
  'adapt in 3D': (random) => adaptation(3, 5, random),
};
const NAMES = Object.keys(CASES);

/** The signed area or volume of a cell, computed without the product. */
function volumeOf({ dimension, points, cells }, cell) {
  const corner = (i) => dimension * cells[(dimension + 1) * cell + i];
  const e = (i, k) => points[corner(i) + k] - points[corner(0) + k];
  const minor = (i, j) => e(i, 0) * e(j, 1) - e(i, 1) * e(j, 0);
  return dimension === 2
    ? minor(1, 2) / 2
    : (e(1, 2) * minor(2, 3) + e(2, 2) * minor(3, 1) + e(3, 2) * minor(1, 2)) / 6;
}

function assertFills(mesh, volumes) {
  const missing = [...volumes];
  mesh.regions.forEach((region, cell) => {
    const volume = volumeOf(mesh, cell);
    if (!(volume > 0)) assert.unreachable(`cell ${cell} is inverted`);
    missing[region - 1] -= volume;
  });
  missing.forEach((rest, i) => assert.ok(Math.abs(rest) < 1e-10 * volumes[i], `region ${i + 1} is off by ${rest}`));
}

async function run({ job, input, options }, more, testing) {
  const settings = resolveSettings({ ...options, ...more }, input.dimension, job);
  const team = { worker: WORKER, threads: more.threads, signal: AbortSignal.timeout(HANG_MILLISECONDS) };
  const { result, failure } = await runTeam({ job, input, settings, testing }, team);
  return result ?? assert.unreachable(failure.slice(0, 2).join(': '));
}

/** Every other round of the cases is reproducible, and must equal a run on one thread with ample storage. */
async function soak(seed, threads) {
  const random = randomNumbers(seed);
  const task = CASES[NAMES[seed % NAMES.length]](random, seed);
  const [reproducible, grain] = [Math.floor(seed / NAMES.length) % 2 === 1, 2 + Math.floor(7 * random())];
  const mesh = await run(task, { threads, reproducible }, { check: true, tight: true, grain });
  assertFills(mesh, task.volumes);
  if (reproducible) {
    const alone = await run(task, { threads: 1, reproducible }, { grain });
    const isSame = (name) => Buffer.from(mesh[name].slice().buffer).equals(Buffer.from(alone[name].slice().buffer));
    assert.ok(['points', 'cells', 'regions'].every(isSame), 'one thread gives another mesh');
  }
  const { cells, growths, working, bulks, phases } = mesh.report;
  // A reproducible run counts its fences as conflicts, which shows nothing about the locks.
  const conflicts = reproducible ? 0 : phases.reduce((sum, phase) => sum + phase.conflicts, 0);
  return {
    runs: 1,
    cells,
    growths,
    bulks,
    conflicts,
    'runs with conflicts': Math.sign(conflicts),
    'working threads': working,
  };
}

test(`${RUNS} runs on up to ${THREADS} threads give valid meshes`, async () => {
  const rivals = Array.from({ length: BUSY }, () => new Worker('for (;;);', { eval: true }));
  const totals = {};
  const failures = [];
  for (let i = 0; i < RUNS; i++) {
    // The team only grows, so its workers stay warm.
    const [seed, threads] = [SEED + i, Math.ceil(((i + 1) * THREADS) / RUNS)];
    const name = NAMES[seed % NAMES.length];
    try {
      const row = (totals[name] ??= {});
      for (const [key, count] of Object.entries(await soak(seed, threads))) row[key] = (row[key] ?? 0) + count;
    } catch (error) {
      failures.push(`RUNS=1 SEED=${seed} THREADS=${threads} (${name}): ${error.message}`);
    }
  }
  for (const rival of rivals) await rival.terminate();
  if (process.env.RUNS) console.table(totals);
  assert.is(failures.length, 0, failures.join('\n'));
  const total = (key) => Object.values(totals).reduce((sum, row) => sum + row[key], 0);
  assert.ok(total('growths') >= RUNS, 'the storage hardly grew');
  // A few short runs on a busy machine may never meet.
  assert.ok(RUNS < 100 || THREADS === 1 || total('conflicts') > 0, 'the threads never met');
});

test.run();

/** Many calls in one process, failures and aborts among them, and what they leave. CALLS sets their number. */
import { getEventListeners } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkMesh, generate, readMesh, writeMesh } from '../../dist/src/index.js';
import { rejects, scratch } from '../support/files.js';
import { grid } from '../support/grids.js';
import { polygon, square } from '../support/planar.js';
import { abortingIn, CALLS } from './calls.js';

const COUNT = Number(process.env.CALLS ?? 200);
const MIB = 2 ** 20;

const { signal } = new AbortController();
const folder = scratch();
const [SQUARE, MESH, FILE] = [polygon(square(1)), grid(2, 4), join(folder, 'a.vtu')];

// An abort costs a cold start, and so does every verb. The short run keeps to 2D and aborts once.
const verbs = Object.entries(CALLS).filter(([name]) => process.env.CALLS || /(generate|improve) in 2D/.test(name));
const ROUND = [
  ...verbs.map(
    ([, call]) =>
      () =>
        call({ threads: 2, signal }),
  ),
  () => writeMesh(FILE, MESH, { signal }),
  () => readMesh(FILE, { signal }),
  () => checkMesh(MESH, { signal }),
  () => rejects(generate(SQUARE, { size: 0.1, threads: 2, maxCells: 9, signal }), 'LIMIT_REACHED'),
  () =>
    rejects(
      generate(
        polygon([
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ]),
        { threads: 2, signal },
      ),
      'INVALID_GEOMETRY',
    ),
  () => rejects(writeMesh(join(folder, 'no/a.msh'), MESH, { signal }), 'CANNOT_WRITE'),
];
const ABORTS = process.env.CALLS ? Array.from({ length: COUNT / 25 }, (_, i) => 25 * i) : [0];

const census = () => ({
  threads: readdirSync('/proc/self/task').length,
  descriptors: readdirSync('/proc/self/fd').length,
  listeners:
    getEventListeners(signal, 'abort').length + process.eventNames().flatMap((name) => process.listeners(name)).length,
  mebibytes: Math.round(process.memoryUsage.rss() / MIB),
});

test(`${COUNT} calls leave no threads, descriptors, listeners or memory`, async () => {
  const counts = [];
  for (let i = 0; i < COUNT; i++) {
    if (ABORTS.includes(i)) await rejects(generate(SQUARE, { size: 0.01, threads: 2, ...abortingIn() }), 'ABORTED');
    else await ROUND[i % ROUND.length]();
    counts.push(census());
  }
  // Workers that are ending and garbage come and go, but a leak raises the floor.
  const least = (part) => (key) => [key, Math.min(...part.map((count) => count[key]))];
  const floorOf = (from, to) =>
    Object.fromEntries(Object.keys(counts[0]).map(least(counts.slice(from * COUNT, to * COUNT))));
  const [early, late] = [floorOf(0.1, 0.3), floorOf(0.8, 1)];
  if (process.env.CALLS) console.table({ early, late });
  // Whether the crew had started yet makes a difference of one worker.
  const allowed = { threads: 1, descriptors: 8, listeners: 0, mebibytes: 100 };
  for (const key in allowed)
    assert.ok(late[key] - early[key] <= allowed[key], `${key}: ${early[key]}, then ${late[key]}`);
});

test.run();

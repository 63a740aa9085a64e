import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generateWith } from '../../dist/src/pipeline/verbs/generate.js';
import { boxes, cubeWithCore, measureSolid } from '../support/boxes.js';

const meshed = (solid) => generateWith(solid, { threads: 1, maxCells: 4e5 }, { check: true });
const isNoted = ({ report }) => report.notes.some((note) => note.startsWith('features narrower than'));

test('a hairline gap gets flat cells rather than millions, and a note', async () => {
  const gap = 1e-6;
  const mesh = await meshed(boxes({ low: [0, 0, 0], high: [1, 1, gap] }));
  const { volumes, inverted } = measureSolid(mesh);
  assert.is(inverted, 0);
  assert.ok(Math.abs(volumes[1] / gap - 1) < 1e-9);
  assert.ok(isNoted(mesh));
});

test('an ordinary solid has no floor', async () => assert.not(isNoted(await meshed(cubeWithCore()))));

test('a low resolution does not make an ordinary solid look narrow', async () => {
  assert.not(isNoted(await generateWith(cubeWithCore(), { threads: 1, resolution: 0.001 })));
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generate } from '../../dist/src/index.js';
import { boxes, measureSolid } from '../support/boxes.js';

/** A cube whose walls are 1 thick. */
const shell = (width) =>
  boxes(
    { low: [0, 0, 0], high: [width, width, width] },
    { low: [1, 1, 1], high: [width - 1, width - 1, width - 1], inside: 0, outside: 1 },
  );

function longestEdge({ points, cells }) {
  let longest = 0;
  for (let i = 0; i < cells.length; i++) {
    for (let j = i - (i % 4); j < i; j++) {
      const offsets = [0, 1, 2].map((k) => points[3 * cells[i] + k] - points[3 * cells[j] + k]);
      longest = Math.max(longest, Math.hypot(...offsets));
    }
  }
  return longest;
}

test('a thin wall sets the length scale all over, and alike on any number of threads', async () => {
  const [mesh, other] = await Promise.all(
    [1, 3].map((threads) => generate(shell(30), { threads, reproducible: true })),
  );
  assert.ok(longestEdge(mesh) < 5, `an edge is ${longestEdge(mesh)} long`);
  assert.ok(measureSolid(mesh).least >= 20);
  assert.equal(other.points, mesh.points);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generateWith } from '../../dist/src/pipeline/verbs/generate.js';
import { randomNumbers } from '../support/boxes.js';

/** Meshes polylines that name no sides, each given by its coordinates. */
function meshDrawing(lines, more = {}) {
  let next = 0;
  const patches = lines.map((line) => ({ kind: 'polyline', points: line.map(() => next++) }));
  return generateWith({ dimension: 2, points: lines.flat(2), patches, ...more }, { threads: 2 }, { check: true });
}

const square = (x, y, side) => ['00', '10', '11', '01', '00'].map(([i, j]) => [x + side * i, y + side * j]);

function areas({ points, cells, regions }, region) {
  return [...regions.keys()]
    .filter((cell) => !region || regions[cell] === region)
    .map((cell) => {
      const [ax, ay, bx, by, cx, cy] = [0, 1, 2].flatMap((k) =>
        [0, 1].map((axis) => points[2 * cells[3 * cell + k] + axis]),
      );
      return ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
    });
}

function fills(mesh, area, region) {
  const total = areas(mesh, region).reduce((a, b) => a + b, 0);
  assert.ok(Math.abs(total - area) < 1e-8 * area, `${total} should be ${area}`);
}

test('holes stay empty, and seeds name regions and limit their cells', async () => {
  const mesh = await meshDrawing([square(0, 0, 4), square(0.5, 0.5, 1), square(2, 2, 1)], {
    holes: [
      [1, 1],
      [9, 9],
    ],
    regionSeeds: [{ point: [2.5, 2.5], region: 1, maxCellSize: 0.01 }],
  });
  fills(mesh, 1, 1);
  fills(mesh, 14, 2);
  assert.ok(Math.max(...areas(mesh, 1)) <= 0.01);
  assert.match(mesh.report.notes.join(), 'outside the domain were ignored: 1');
});

test('a hole point on a segment is reported, and means the same in any order', async () => {
  const lines = [square(0, 0, 8), square(1, 1, 4), square(2, 2, 1), square(6, 6, 1)];
  const holes = [
    [2, 2],
    [6.5, 6.5],
  ];
  const [first, second] = [
    await meshDrawing(lines, { holes }),
    await meshDrawing(lines, { holes: holes.toReversed() }),
  ];
  fills(
    second,
    areas(first).reduce((a, b) => a + b),
  );
  assert.match(first.report.notes.join(), /on a segment[^:]*: 1/);
});

test('overlapping squares are cut where they cross', async () => {
  for (let seed = 0; seed < 10; seed++) {
    const random = randomNumbers(seed);
    const [x, y] = [0.1 + 0.8 * random(), 0.1 + 0.8 * random()];
    const mesh = await meshDrawing([square(0, 0, 1), square(x, y, 1)]);
    fills(mesh, 2 - (1 - x) * (1 - y));
    assert.match(mesh.report.notes.join(), 'where segments cross: 2');
  }
});

test('many crossings are cut, also several in one point', async () => {
  const bars = Array.from({ length: 40 }, (_, i) => [
    [i + 1, 0.5],
    [i + 1.1, 41.5],
  ]);
  const grid = await meshDrawing([square(0, 0, 42), ...bars, ...bars.map((bar) => bar.map(([x, y]) => [y, x]))]);
  fills(grid, 42 * 42);
  assert.match(grid.report.notes.join(), /where segments cross: 1600/);
  const spokes = [0.1, 0.7, 1.3, 1.9, 2.5].map((a) =>
    [-1, 1].map((r) => [2.1 + r * Math.cos(a), 1.7 + r * Math.sin(a)]),
  );
  assert.match((await meshDrawing([square(0, 0, 4), ...spokes])).report.notes.join(), /where segments cross: 1\b/);
});

test('repeats and a crack of rounding size are mended, and a real gap is refused', async () => {
  fills(await meshDrawing([square(0, 0, 2), square(0, 0, 2).reverse()]), 4);
  fills(await meshDrawing([square(0, 0, 2).with(4, [0, 1e-9])]), 4);
  const refused = await meshDrawing([square(0, 0, 2).with(4, [0, 0.1])]).catch((error) => error);
  assert.match(refused.message, 'open');
});

test('the convex hull can bound a set of points', async () => {
  fills(await meshDrawing([], { points: [0, 0, 3, 0, 0, 2, 0.5, 0.5], convexHull: true }), 3);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { preparePlanar } from '../../../dist/src/geometry/planar/prepare.js';
import { randomNumbers } from '../../support/boxes.js';

const SQUARE = ['00', '10', '11', '01', '00'].map((corner) => [...corner].map(Number));

/** The first triangles of some polylines in the unit square, all turned by an angle. Returns each one's area and region. */
function turnedDrawing(lines, angle, seed) {
  const turned = ([x, y]) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
  let next = 0;
  const patches = [SQUARE, ...lines].map((line) => ({ kind: 'polyline', points: line.map(() => next++) }));
  const regionSeeds = seed ? [{ point: turned(seed), region: 7 }] : [];
  const { mesh } = preparePlanar({
    dimension: 2,
    points: [SQUARE, ...lines].flat().flatMap(turned),
    patches,
    regionSeeds,
  });
  return mesh.regions.map((region, t) => {
    const [ax, ay, bx, by, cx, cy] = mesh.cells
      .slice(3 * t, 3 * t + 3)
      .flatMap((v) => [...mesh.points.subarray(2 * v, 2 * v + 2)]);
    return { region, area: ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2 };
  });
}

const areaOf = (triangles) => triangles.reduce((sum, { area }) => sum + area, 0);

test('an interface that ends on slanting sides, but for rounding, parts two regions', () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = randomNumbers(seed);
    const cut = 0.3 + 0.4 * random();
    const triangles = turnedDrawing([[0, 1].map((y) => [cut, y])], 2 * Math.PI * random(), [0.1, 0.5]);
    assert.is(triangles.length, 4, `seed ${seed}`);
    assert.ok(Math.abs(areaOf(triangles.filter(({ region }) => region === 7)) - cut) < 1e-12, `seed ${seed}`);
  }
});

test('segments on the lines of a turned grid meet in its nodes alone, however they overlap', () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = randomNumbers(seed);
    const node = () => Math.floor(9 * random()) / 8;
    const lines = Array.from({ length: 24 }, (_, i) => {
      const level = node();
      return [node(), node()].map((along) => (i % 2 ? [along, level] : [level, along]));
    });
    const triangles = turnedDrawing(lines, 2 * Math.PI * random());
    // No triangle on the nodes of a grid is smaller than half a square.
    assert.ok(
      triangles.every(({ area }) => area > 1 / 128 - 1e-12),
      `seed ${seed}`,
    );
    assert.ok(Math.abs(areaOf(triangles) - 1) < 1e-12, `seed ${seed}`);
  }
});

test.run();

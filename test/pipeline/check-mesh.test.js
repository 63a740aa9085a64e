import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkMesh, improve } from '../../dist/src/index.js';
import { rejects } from '../support/files.js';
import { grid } from '../support/grids.js';

const round = (value) => JSON.parse(JSON.stringify(value), (_, x) => (typeof x === 'number' ? +x.toFixed(9) : x));
const sizes = (totals) => round(totals.map(({ tag, size }) => [tag, size]));
const mixed = (dimension, points, kind, cells) => ({
  dimension,
  points,
  cells,
  layout: { kinds: Uint8Array.of(kind), offsets: Int32Array.of(0, cells.length) },
});
const DART = mixed(2, [0, 0, 2, -1, 1, 0, 2, 1], 9, [0, 1, 2, 3]);

test('a grid has the sizes and angles that can be counted', async () => {
  const report = await checkMesh({ ...grid(3, 3), names: { regions: { 2: 'core' } } }, { measure: 1 });
  assert.equal(round(report.regions), [
    { tag: 1, count: 54, size: 9 },
    { tag: 2, name: 'core', count: 108, size: 18 },
  ]);
  assert.equal(sizes(report.boundaries).flat(), [1, 21, 2 ** 31 - 1, 33]);
  assert.equal(sizes(report.interfaces).flat(), [0, 4.5, 9, 4.5]);
  const { least, greatest, histogram, greatestHistogram } = round(report.angles);
  assert.equal([least, greatest, histogram[9], greatestHistogram[18]], [45, 90, 162, 162]);
  assert.is(report.quality.evaluations[0].shares[7], 1);
});

test('the worst cell comes first, with its centre', async () => {
  const { worst } = await checkMesh({ dimension: 2, points: [0, 0, 3, 0, 0, 3, 3, -0.3], cells: [0, 1, 2, 0, 1, 3] });
  assert.equal(round(worst[0]), round({ at: [2, -0.1], value: (Math.atan(0.1) * 180) / Math.PI, region: 1 }));
});

test('a dart and a prism are measured too', async () => {
  const dart = round(await checkMesh(DART));
  assert.equal([dart.kinds, dart.regions[0].size, dart.angles.greatest], [{ quadrilaterals: 1 }, 1, 270]);
  const corners = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 4, 1, 0, 4, 0, 1, 4];
  const { regions, boundaries, angles } = round(await checkMesh(mixed(3, corners, 13, [0, 1, 2, 3, 4, 5])));
  assert.equal(
    [regions[0].size, boundaries[0].size, angles.least, angles.greatest],
    [2, round(9 + 4 * Math.SQRT2), 45, 90],
  );
});

test('what cannot be improved or measured is refused by its cause', async () => {
  await rejects(improve(DART), 'UNSUPPORTED_MESH', /triangles alone.*quadrilaterals/);
  await rejects(checkMesh(DART, { measure: 2 }), 'UNSUPPORTED_MESH');
  await rejects(improve(grid(2, 2), { size: 1 }), 'INVALID_OPTION', /size does not apply to improvement/);
  await rejects(improve(grid(2, 2), { reproducible: 'yes' }), 'INVALID_OPTION', /true or false/);
  await rejects(improve(undefined), 'INVALID_GEOMETRY');
  const folded = grid(2, 3);
  folded.points[10] = 2.9;
  for (const job of [improve, checkMesh]) await rejects(job(folded), 'INVALID_GEOMETRY', /tangled/);
});

test('a quadrilateral with a collapsed side has a least angle of 0', async () => {
  const layout = { kinds: [9], offsets: [0, 4] };
  const { angles } = await checkMesh({ dimension: 2, points: [0, 0, 1, 0, 1, 1, 0, 0], cells: [0, 1, 2, 3], layout });
  assert.equal([angles.least, angles.histogram], [0, [1]]);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { conformMesh } from '../../dist/src/mesh/conform/conform.js';
import { randomNumbers } from '../support/boxes.js';
import { rejects } from '../support/files.js';
import { grid } from '../support/grids.js';
import {
  bluntestOfStretched,
  circularLayer,
  lengthsIn,
  randomLayer,
  shareInRange,
  shareOf,
  straightLayer,
  tensor,
  withField,
} from '../support/metrics.js';
import { faultOf, KINDS, nastyPolygon } from '../support/nasty-polygons.js';
import { inBox, meshChecked } from '../support/planar.js';
import {
  adaptChecked,
  assertFollows,
  assertSameRegions,
  cellsIn,
  edgesIn,
  facesWith,
  halvedSquare,
  verticesOf,
} from '../support/sizes.js';

const square = await meshChecked(halvedSquare(), { size: 0.15 });
const SLANTED = straightLayer({ along: 0.1, stretching: 1000, angle: 0.4 });
const arraysOf = ({ points, cells, regions }) => [points, cells, regions].join('\n');

function assertInRange(mesh, metric, least = 0.95) {
  const share = shareInRange(mesh, metric);
  assert.ok(share >= least, `only ${share} of the edges are in range`);
}

test('a straight layer at a stretching of 1,000 is met, with cells near right-angled', async () => {
  const mesh = await adaptChecked(square, { metric: SLANTED });
  assertInRange(mesh, SLANTED, 0.98);
  assertSameRegions(mesh, square);
  const places = verticesOf(mesh);
  for (const [tag, y] of [
    [1, 0],
    [3, 1],
  ]) {
    assert.ok(facesWith(mesh, tag).every((face) => face.every((v) => places[v][1] === y)));
  }
  assert.ok(mesh.interfaces.faces.every((v) => places[v][0] === 0.5));
  assert.ok(shareOf(bluntestOfStretched(mesh), (angle) => angle < 120) > 0.85);
  const { metric, angles } = mesh.report;
  assert.ok(Math.abs(metric.inRange - shareInRange(mesh, SLANTED)) < 0.01 && metric.stretching > 800);
  assert.ok(angles.histogram[0] < 0.01 * mesh.regions.length, 'the angles are those in the metric');
});

test('a circular layer is met, even where it turns within an edge', async () => {
  const metric = circularLayer({ along: 0.1, stretching: 1000, centre: [0, 0], radius: 0.3 });
  assertInRange(await adaptChecked(square, { metric }), metric);
});

test('a layer far thinner than the first mesh is found from end to end', async () => {
  const metric = (x, y) => tensor(0, 1, Math.abs(y - 0.4321) < 4e-4 ? 2e-4 : 0.1, 0.1);
  const inside = verticesOf(await adaptChecked(square, { metric })).filter(([, y]) => Math.abs(y - 0.4321) < 4e-4);
  for (let x = 0; x < 0.99; x += 0.2) assert.ok(inside.filter((p) => p[0] >= x && p[0] <= x + 0.2).length >= 4, `${x}`);
});

test('a field is interpolated by its logarithm, and so are points in any order or place', async () => {
  const metric = (x, y) => tensor(0.6, 0.8, 0.004 * 10 ** y, 0.1 * 2 ** x);
  const { points, fields } = withField(square, 'm', metric);
  const corners = [0, 0, 1, 0, 1, 1, 0, 1];
  for (const given of [
    { field: 'm' },
    { points, values: fields.m.values },
    { points: corners, values: [0, 2, 4, 6].flatMap((at) => metric(corners[at], corners[at + 1])) },
  ]) {
    assertInRange(await adaptChecked({ ...square, fields }, { metric: given }), metric);
  }
});

test('a stretched mesh goes back to a coarse one, and its fields follow', async () => {
  const stretched = withField(await adaptChecked(square, { metric: SLANTED }), 'u', (x, y) => 2 * x - y);
  const mesh = await adaptChecked(stretched, { metric: () => [64, 0, 64] });
  assertInRange(mesh, () => [64, 0, 64]);
  assert.equal(mesh.report.unmet, []);
  verticesOf(mesh).forEach(([x, y], v) => assert.ok(Math.abs(mesh.fields.u.values[v] - (2 * x - y)) < 1e-12));
});

test('the limits on sizes and the grading act', async () => {
  const metric = () => tensor(0, 1, 0.01, 0.3);
  assertInRange(await adaptChecked(square, { metric, size: 0.1, minSize: 0.03 }), () => tensor(0, 1, 0.03, 0.1));
  const mesh = await adaptChecked(square, {
    metric: () => [25, 0, 25],
    tagSizes: { 2: 0.02 },
    regionSizes: { 2: 0.05 },
  });
  assertFollows(edgesIn(mesh, facesWith(mesh, 2)), 0.02);
  assertFollows(edgesIn(mesh, cellsIn(mesh, 2)), 0.05);
  const graded = await adaptChecked(square, { metric: (x, y) => tensor(0, 1, y < 1e-9 ? 1e-3 : 0.1, 0.1), grading: 5 });
  assertInRange(graded, (x, y) => tensor(0, 1, Math.min(1e-3 + y / 5, 0.1), 0.1));
  assert.match(graded.report.notes.join(), /the grading/);
  const jumping = withField(square, 'm', (x) => (x < 0.01 ? [1e3, 0, 1e3] : [1, 0, 1]));
  assert.match((await adaptChecked(jumping, { metric: { field: 'm' } })).report.notes.join(), /made much finer/);
});

test('a kept boundary stays, and what it costs is reported', async () => {
  const mesh = await adaptChecked(square, { metric: () => tensor(0, 1, 0.02, 0.5), keepBoundary: true });
  const wallsOf = (given) => Array.from(given.boundary.faces, (v) => verticesOf(given)[v].join()).sort();
  assert.equal(wallsOf(mesh), wallsOf(square));
  assert.equal(
    mesh.report.unmet.map(({ target }) => target),
    ['angle', 'size'],
  );
  assert.match(mesh.report.unmet[1].reason, /[\d.]+% of the edges .* the boundary was kept/);
});

test('the least angle is measured in the metric', async () => {
  const metric = () => tensor(1, 0, 0.01, 0.1);
  const { report } = await adaptChecked(square, { metric, minAngle: 38 });
  assert.ok(report.angles.least >= 38 || report.unmet[0].cells < 0.01 * report.cells);
  assert.is((await adaptChecked(square, { metric, minAngle: 59 })).report.unmet[0].target, 'angle');
});

test('a layer on a round wall has its vertices on the true circle', async () => {
  const geometry = inBox([[0, 0]], { kind: 'circle', center: 0, radius: 1, left: 0, right: 1, tag: 2 });
  const metric = circularLayer({ along: 0.1, stretching: 50, radius: 1, centre: [0, 0], far: 1 });
  const mesh = await adaptChecked(await meshChecked(geometry), { metric, geometry });
  assertInRange(mesh, metric);
  const radii = verticesOf(mesh).map((place) => Math.hypot(...place));
  assert.ok(facesWith(mesh, 2).every(([v]) => Math.abs(radii[v] - 1) < 1e-12));
  assert.ok(Math.max(...lengthsIn(mesh, metric)) < 2);
});

test('both sides of a slit stay apart, however coarse the metric', async () => {
  // The vertex at (2, 2) is doubled for the cells above it.
  const { points, cells } = grid(2, 4);
  const isAbove = (at) => cells.subarray(at - (at % 3), at - (at % 3) + 3).some((v) => v >= 15);
  const slit = {
    dimension: 2,
    points: [...points, 2, 2],
    cells: cells.map((v, at) => (v === 12 && isAbove(at) ? 25 : v)),
  };
  const mesh = await adaptChecked(slit, { metric: () => [0.01, 0, 0.01] });
  const places = verticesOf(mesh);
  const inner = new Set(mesh.boundary.faces.filter((v) => places[v].every((x) => x > 0 && x < 4)));
  assert.is(inner.size, 4);
});

test('neither threads, nor growing storage, nor a scale of a power of two changes the mesh', async () => {
  const layer = straightLayer({ along: 0.2, stretching: 8, angle: 1 });
  const given = withField(square, 'm', layer);
  for (const metric of [layer, { field: 'm' }]) {
    const run = (threads) =>
      adaptChecked(given, { metric, threads, reproducible: true }, { grain: 16, tight: threads > 1 });
    assert.ok(arraysOf(await run(1)) === arraysOf(await run(2)));
  }
  const points = square.points.map((x) => x * 2 ** -30);
  const values = given.fields.m.values.map((m) => m * 2 ** 60);
  const small = await adaptChecked({ ...square, points }, { metric: { points, values } });
  const mesh = await adaptChecked(given, { metric: { field: 'm' } });
  assert.ok(arraysOf({ ...small, points: small.points.map((x) => x * 2 ** 30) }) === arraysOf(mesh));
});

test('threads that contend leave a sound mesh', async () => {
  const metric = () => tensor(1, 0, 0.025, 0.1);
  assertInRange(await adaptChecked(square, { metric, threads: 2 }, { grain: 16, tight: true }), metric);
});

test('nasty polygons keep their areas exactly', async () => {
  for (let seed = 0; seed < Object.keys(KINDS).length; seed += 2) {
    const polygon = nastyPolygon(seed);
    const mesh = await meshChecked(polygon.geometry, {}, { check: false });
    const adapted = await adaptChecked(mesh, { metric: randomLayer(mesh, randomNumbers(seed)) });
    assert.is(faultOf(polygon, adapted), undefined, `${polygon.kind} ${seed}`);
  }
});

test('a metric that needs too many cells is refused before any is made', async () => {
  const metric = () => tensor(0, 1, 1e-6, 1e-2);
  await rejects(adaptChecked(square, { metric }), 'LIMIT_REACHED', /about 230000000 cells/);
  await rejects(adaptChecked(square, { metric: SLANTED, tagSizes: { 1: 1e-7 } }), 'LIMIT_REACHED', /about 20000000 /);
});

test('tensors and fields at the ends of the range of doubles end in a mesh or a refusal', async () => {
  const mesh = { dimension: 2, points: [0, 0, 2, 0, 2, 2, 0, 2], cells: [0, 1, 2, 0, 2, 3] };
  const withFirst = (m11) => ({ points: mesh.points, values: [m11, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0, 1] });
  await rejects(adaptChecked(mesh, { metric: withFirst(1e300) }), 'LIMIT_REACHED');
  assertSameRegions(await adaptChecked(mesh, { metric: withFirst(1e-300) }), conformMesh(mesh));
  const fields = { u: { components: 1, values: Float64Array.of(1, -1, 1, -1).map((x) => x * Number.MAX_VALUE) } };
  const { report } = await adaptChecked({ ...mesh, fields }, { metric: { hessian: 'u', vertices: 100 } });
  assert.ok(Math.abs(report.vertices - 100) < 30, `${report.vertices}`);
});

test('faults are refused with their row or place', async () => {
  const refused = (options, message, mesh = square) => rejects(adaptChecked(mesh, options), 'INVALID_OPTION', message);
  const flawed = withField(square, 'm', () => [4, 0, 4]);
  const { values } = flawed.fields.m;
  for (const [bad, cause] of [
    [[1, 2, 4], 'not positive definite: m12'],
    [[-1, 0, -1], 'not positive definite: m11'],
    [[1, NaN, 1], 'not three finite numbers'],
  ]) {
    values.set(bad, 3 * 7);
    await refused({ metric: { points: square.points, values } }, RegExp(`row 7: .*${cause}`));
    await refused({ metric: { field: 'm' } }, RegExp(`row 7, at \\(.*${cause}`), flawed);
    await refused({ metric: (x) => (x > 0.9 ? bad : [4, 0, 4]) }, RegExp(`at \\((0.9|1).*${cause}`));
  }
  await refused({ metric: () => 3 }, /not three finite numbers/);
  await refused({ metric: { field: 'other' } }, /no field "other".*"m"/, flawed);
  await refused(
    { metric: { field: 'u' } },
    /has 1 component,/,
    withField(square, 'u', () => 1),
  );
  await refused({ metric: { points: [0, 0], values: [1, 0] } }, /3 values for every 2 coordinates/);
  await refused({ metric: SLANTED, script: 'ws' }, /script must not/);
  await refused({ metric: SLANTED, encroachment: 'circle' }, /encroachment must not/);
  await refused({ metric: (x, y) => tensor(1, 0, 1e-16 + Math.abs(x + y - 2) / 2, 1) }, /too fine/);
});

test.run();

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readMesh } from '../../dist/src/index.js';
import { readSizes } from '../../dist/src/io/read-sizes.js';
import { cubeWithCore } from '../support/boxes.js';
import { runIn } from '../support/command.js';
import { projectFile, rejects, scratch } from '../support/files.js';
import { grid } from '../support/grids.js';
import { meshChecked } from '../support/planar.js';
import { assertSameDomain, DOMAINS, roughSolid } from '../support/rough-solids.js';
import * as sizes from '../support/sizes.js';

const { adaptChecked, assertFollows, assertSameRegions, cellsIn, edgesIn, gap, halvedSquare, verticesOf } = sizes;

for (const [dimension, geometry, h] of [
  [2, halvedSquare(), 0.05],
  [3, cubeWithCore(), 0.2],
]) {
  let made;
  const given = () => (made ??= meshChecked(geometry, { size: h }));
  const slope = (x) => h * (0.6 + 1.2 * x);

  test(`${dimension}D: a size alone gives an even mesh, finer or coarser`, async () => {
    for (const size of [0.8 * h, 1.6 * h]) {
      const mesh = await adaptChecked(await given(), { size });
      assertFollows(edgesIn(mesh), size);
      assertSameRegions(mesh, await given());
    }
  });

  test(`${dimension}D: a resolution divides the edges`, async () => {
    const resolution = dimension === 2 ? 2 : 0.6;
    assertFollows(edgesIn(await adaptChecked(await given(), { resolution })), h / resolution);
  });

  test(`${dimension}D: sizes come by vertex, point, field or function, and fields are carried`, async () => {
    const old = await given();
    const values = Float64Array.from(verticesOf(old), ([x]) => slope(x));
    const fields = { h: { components: 1, values } };
    const forms = [{ field: 'h' }, { vertices: [...values.keys()], values }, { points: old.points, values }, slope];
    for (const sizes of dimension === 2 ? forms : forms.slice(2)) {
      const mesh = await adaptChecked({ ...old, fields }, { sizes });
      assertFollows(edgesIn(mesh), slope);
      assert.equal(mesh.report.unmet, []);
      verticesOf(mesh).forEach(([x], v) => assert.ok(Math.abs(mesh.fields.h.values[v] - slope(x)) < 1e-12));
    }
  });

  test(`${dimension}D: the mesh keeps its size where none is asked`, async () => {
    const old = await given();
    const corner = verticesOf(old).findIndex((place) => place.every((x) => x === 0));
    const mesh = await adaptChecked(old, { sizes: { vertices: [corner], values: [h / 10] } });
    assert.ok(edgesIn(mesh).some(({ middle, length }) => Math.hypot(...middle) < h / 4 && length < h / 4));
    const now = new Set(verticesOf(mesh).map(String));
    const far = verticesOf(old).filter((place) => Math.hypot(...place) > 0.5);
    assert.ok(far.filter((place) => now.has(`${place}`)).length > (dimension === 2 ? 0.98 : 0.7) * far.length);
  });

  test(`${dimension}D: the same mesh comes from any number of threads`, async () => {
    const options = { sizes: (x) => 1.4 * slope(x), tagSizes: { 2: h }, reproducible: true };
    const one = await adaptChecked(await given(), options, { grain: 64 });
    const three = await adaptChecked(await given(), { ...options, threads: 3 }, { grain: 64 });
    assert.equal([three.points, three.cells], [one.points, one.cells]);
  });
}

const square = () => meshChecked(halvedSquare(), { size: 0.04 });

test('a region is made coarser while the other keeps its size, and minSize coarsens', async () => {
  const old = await square();
  const mesh = await adaptChecked(old, { regionSizes: { 2: 0.1 } });
  assertFollows(edgesIn(mesh, cellsIn(mesh, 1)), 0.04);
  assertFollows(
    edgesIn(mesh).filter(({ middle }) => middle[0] < 0.35),
    0.1,
  );
  assertFollows(edgesIn(await adaptChecked(old, { minSize: 0.1 })), 0.1);
});

test('stretched cells are thinned before they are refined, and the limit on cells is for the result', async () => {
  const rows = grid(2, 40);
  const old = { dimension: 2, cells: rows.cells, points: rows.points.map((x, i) => (i % 2 ? x / 40 : x)) };
  const mesh = await adaptChecked(old, { size: 0.3, maxCells: 1500 }, { tight: true });
  assertFollows(edgesIn(mesh), 0.3);
});

test('a model scaled by a power of two gives the same mesh', async () => {
  const [old, k] = [await square(), 2 ** -20];
  const sizes = (x, y) => 0.02 + 0.1 * x * y;
  const mesh = await adaptChecked(old, { sizes });
  const scaled = { ...old, points: old.points.map((x) => k * x) };
  const small = await adaptChecked(scaled, { sizes: (x, y) => k * sizes(x / k, y / k) });
  assert.equal([small.cells, small.points.map((x) => x / k)], [mesh.cells, mesh.points]);
});

test('tetrahedra that are far from Delaunay are refined and coarsened, in storage that must grow', async () => {
  for (const [seed, domain] of Object.values(DOMAINS).entries()) {
    const old = roughSolid(domain, seed);
    const extent = Math.max(...old.points) - Math.min(...old.points);
    const mesh = await adaptChecked(old, { size: extent * (seed % 2 ? 0.6 : 0.17), minAngle: 10 }, { tight: true });
    assertSameDomain(mesh, old, 1e-10);
    assert.equal(mesh.report.unmet, []);
  }
});

test('a thin plate of a few flat cells is refined to its thickness, for the sake of the angles', async () => {
  const { points, cells } = grid(3, 1);
  const plate = { dimension: 3, cells, points: points.map((x, i) => (i % 3 === 2 ? x / 50 : x)) };
  const mesh = await adaptChecked(plate, { size: 0.4 });
  assert.ok(mesh.report.angles.least > 15, `${mesh.report.angles.least}`);
});

test('quadrilaterals are split, so that a result can be adapted again', async () => {
  const old = await square();
  const mesh = await adaptChecked(await adaptChecked(old, { size: 0.1, quads: true }), { size: 0.07 });
  assertFollows(edgesIn(mesh), 0.07);
  assertSameRegions(mesh, old);
  assert.match(mesh.report.notes.join(), /quadrilaterals that were split/);
});

test('what cannot act is refused', async () => {
  const old = await square();
  const values = new Float64Array(old.points.length / 2).fill(1).with(5, -1);
  const fields = { h: { components: 1, values }, u: { components: 2, values: old.points } };
  const refused = (options, message) => rejects(adaptChecked({ ...old, fields }, options), 'INVALID_OPTION', message);
  await refused({}, /nothing to adapt to/);
  await refused({ sizes: { field: 'toString' } }, /no field "toString" .* it has "h", "u"/);
  await refused({ metric: () => [1, 0, 1], resolution: 2 }, /resolution must not be given with metric/);
  await refused({ sizes: { field: 'u' } }, /2 components/);
  await refused({ sizes: { field: 'h' } }, /is -1 at \(/);
  await refused({ geometry: halvedSquare(), keepBoundary: true }, /keepBoundary/);
  await refused({ geometry: halvedSquare(), featureAngle: 20 }, /featureAngle/);
  await rejects(adaptChecked(old, { size: 1e-6 }), 'LIMIT_REACHED', /needs about/);
});

/** Two squares saved apart, after a vertex that no cell uses. Vertices 5 and 8 lie on 2 and 3. */
const PARTS = {
  'two.node': '9 2 0 1\n0 9 9 0\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 1 0 0\n6 2 0 0\n7 2 1 0\n8 1 1 0\n',
  'two.ele': '4 3 0\n0 1 2 3\n1 1 3 4\n2 5 6 7\n3 5 7 8\n',
};
const finePlaces = (mesh, places) =>
  places.filter((place) => verticesOf(mesh).filter((other) => gap(place, other) < 0.05).length > 3);
const CORNERS = [0, 1, 2].flatMap((x) => [0, 1].map((y) => [x, y]));

test("a file's indices count the vertices of the mesh's file, and an array's those of the mesh", async () => {
  const cwd = scratch({ ...PARTS, sizes: '\ufeff# index, size\r\n0, 1\r\n8,\t1D-2\r\n6, .01\r\n' });
  const { status, stderr } = await runIn(cwd, 'adapt two.node --sizes sizes -o out.vtu -t 1');
  assert.is(status, 0, stderr);
  assert.match(stderr, 'no cell uses, and were ignored: 1');
  assert.equal(finePlaces(await readMesh(join(cwd, 'out.vtu')), CORNERS), [CORNERS[3], CORNERS[4]]);

  const old = await readMesh(join(cwd, 'two.node'));
  const sizes = { vertices: [3], values: [0.01] };
  assert.equal(finePlaces(await adaptChecked(old, { sizes }), CORNERS), [verticesOf(old)[3]]);
  const raw = { dimension: 2, points: [9, 9, ...old.points], cells: old.cells.map((v) => v + 1) };
  assert.equal(finePlaces(await adaptChecked(raw, { sizes }), CORNERS), [verticesOf(old)[2]]);
});

test('a file of sizes is told by its columns, and a fault by its line', async () => {
  const read = (text) => readSizes(join(scratch({ sizes: text }), 'sizes'));
  assert.equal([...(await read('1 2 3 0.5\n4 5 6 1')).points], [1, 2, 3, 4, 5, 6]);
  for (const [text, message] of [
    ['# nothing\n', /found no columns/],
    ['2\n0 1\n', /:1: .* one column/],
    ['0 1\n1 -2\n', /:2: expected a positive size/],
    ['0 1\n1.5 2\n', /:2: expected a vertex index/],
    ['0 0 1\n\n1 2\n3 4 5', /:3: expected 3 columns/],
    ['0 1\n1 2 3\n', /:2: .* goes on/],
  ]) {
    await rejects(read(text), 'MALFORMED_FILE', message);
  }
  await rejects(
    adaptChecked(await square(), { sizes: await read('0 1\n9999 1') }),
    'INVALID_OPTION',
    /sizes:2: .* 9999/,
  );
});

test('the L-shaped example beats an even mesh of as many vertices', () => {
  const table = execFileSync(process.execPath, [projectFile('examples/l-shape.js'), '3'], { encoding: 'utf8' });
  const [vertices, error, evenVertices, evenError] = table.trim().split('\n').at(-1).trim().split(/ +/).map(parseFloat);
  assert.ok(evenVertices >= vertices && error < 0.7 * evenError, table);
});

test.run();

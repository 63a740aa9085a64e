import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkMesh, conformMesh, convert, generate } from '../../dist/src/index.js';
import { SHAPES } from '../../dist/src/mesh/conform/shapes.js';
import { Jacobian } from '../../dist/src/quality/jacobian.js';
import { dihedralAngles } from '../support/boxes.js';
import { curvedSize, evenness, placesOf, soundSize } from '../support/curved-cells.js';
import { curvedDomain } from '../support/curved-domains.js';
import { rejects } from '../support/files.js';
import { grid, itemsOf } from '../support/grids.js';
import { layers, roundCircle } from '../support/layered.js';
import { canonical, rawMesh } from '../support/mixed-meshes.js';
import { cylinder } from '../support/round-solids.js';
import { rings, sphere, taggedBox } from '../support/shapes.js';

const second = (geometry, options) => generate(geometry, { order: 2, threads: 1, ...options });
const near = (found, wanted, tolerance) =>
  assert.ok(Math.abs(found - wanted) <= tolerance, `${found} is not ${wanted}`);
const figure = (text) => process.env.FIGURES && console.log(text);
const isStraight = (mesh) =>
  placesOf(mesh, mesh.boundary).every(([a, b, ...rest]) =>
    a.every((x, k) => Math.abs(rest[mesh.dimension - 2][k] - (x + b[k]) / 2) < 1e-12),
  );

test("a cell's Bernstein coefficients give its size, and are all positive only if its Jacobian is", () => {
  const cells = [
    [22, [0, 0, 2, 0, 0, 2, 1, 0, 1, 1, 0, 1]],
    [28, [0, 0, 2, 0, 2, 2, 0, 2, 1, 0, 2, 1, 1, 2, 0, 1, 1, 1]],
    [24, [0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1]],
  ];
  const moves = fc.array(fc.integer({ min: -30, max: 30 }), { minLength: 30, maxLength: 30 });
  const verdicts = new Set();
  const holds = ([kind, rest], moves) => {
    const points = Float64Array.from(rest, (x, i) => x + moves[i] / 100);
    const jacobian = Jacobian.of(SHAPES[kind]);
    const coefficients = jacobian.load(points, Int32Array.from(SHAPES[kind].spans.keys()), 0);
    const nodes = itemsOf(points, SHAPES[kind].dimension);
    near(jacobian.size, curvedSize(nodes), 1e-12);
    const proved = Math.min(...coefficients) > 0;
    verdicts.add(proved);
    if (proved) assert.ok(evenness(nodes) >= Math.min(...coefficients) / Math.max(...coefficients) - 1e-12);
  };
  fc.assert(fc.property(fc.constantFrom(...cells), moves, holds), { seed: 1, numRuns: 300 });
  assert.is(verdicts.size, 2);
});

for (const quads of [false, true]) {
  test(`${quads ? 'quadrilaterals' : 'triangles'} follow circles, inner ones too, and the area converges at fourth order`, async () => {
    const results = [];
    for (const size of [0.5, 0.125]) {
      const mesh = await second(rings([2, 1]), { size, quads });
      assert.equal(mesh.report.notes, []);
      for (const node of placesOf(mesh, mesh.boundary).flat()) near(Math.hypot(...node), 2, 1e-14);
      for (const node of placesOf(mesh, mesh.interfaces).flat()) near(Math.hypot(...node), 1, 1e-14);
      results.push({ edges: mesh.boundary.tags.length, error: 1 - soundSize(mesh) / (4 * Math.PI) });
    }
    const order = Math.log(results[0].error / results[1].error) / Math.log(results[1].edges / results[0].edges);
    figure(`disc: ${JSON.stringify(results)}, order ${order}`);
    near(order, 4, 0.4);
  });
}

test('tetrahedra follow a tessellated sphere, and the volume converges at about fourth order', async () => {
  const errors = [];
  for (const level of [1, 2, 3]) {
    const mesh = await second(sphere(level), { featureAngle: 45 });
    const nodes = placesOf(mesh, mesh.boundary).flat();
    const farthest = Math.max(...nodes.map((node) => Math.abs(Math.hypot(...node) - 1)));
    errors.push(Math.abs(1 - soundSize(mesh) / ((4 / 3) * Math.PI)));
    figure(`sphere of ${20 * 4 ** level}: volume off by ${errors.at(-1)}, nodes by ${farthest}`);
    assert.ok(farthest < 0.005 / 4 ** (level - 1));
  }
  assert.ok(Math.log2(errors[0] / errors[2]) / 2 > 3.5, `${errors}`);
});

test('a mesh that is finer than its STL lies on the smooth surface, with sharp rims and flat ends', async () => {
  const mesh = await second(cylinder(1, 16), { size: 0.2 });
  assert.match(mesh.report.notes.at(-1), /moved from the input's flat triangles/);
  for (const nodes of placesOf(mesh, mesh.boundary)) {
    const isEnd = nodes.slice(0, 3).every(([, , z]) => z === nodes[0][2]);
    for (const [x, y, z] of nodes) {
      if (isEnd) assert.ok(z === nodes[0][2] && z % 1 === 0);
      else near(Math.hypot(x, y), 1, 5e-4);
    }
  }
  figure(`cylinder: volume off by ${soundSize(mesh) / Math.PI - 1}`);
  near(soundSize(mesh), Math.PI, 1e-3);
});

test('the report is of the mesh whose vertices have moved, and lists the angles that fell', async () => {
  const options = { size: 0.3, minAngle: 30, threads: 1 };
  const plain = await generate(cylinder(1, 6), options);
  const mesh = await second(cylinder(1, 6), { ...options, featureAngle: 70, measure: 2 });
  const least = placesOf(mesh).map((nodes) => Math.min(...dihedralAngles(nodes.slice(0, 4))));
  const { angles, unmet, quality } = mesh.report;
  near(angles.least, Math.min(...least), 1e-6);
  assert.ok(angles.least < plain.report.angles.least - 0.1);
  assert.is(unmet[0].cells, least.filter((angle) => angle < 30 - 1e-7).length);
  assert.match(unmet[0].reason, 'moved onto the smooth surface');
  assert.is(quality.evaluations.at(-1).label, 'order');
});

test('a remeshed surface gets its mid-edge nodes on the surface that its vertices lie on', async () => {
  const options = { remesh: true, tolerance: 0.01 };
  const [plain, mesh] = [await second(sphere(2), { ...options, order: 1 }), await second(sphere(2), options)];
  const radii = (nodes) => nodes.map((node) => Math.hypot(...node));
  const [median] = radii(placesOf(plain, plain.boundary).flat())
    .sort()
    .slice(plain.boundary.faces.length / 2);
  for (const radius of radii(placesOf(mesh, mesh.boundary).flat())) near(radius, median, 3e-4);
  soundSize(mesh);
});

test('a given mesh keeps its vertices, and is not wrinkled where they lie on flat triangles', async () => {
  const geometry = cylinder(1, 16);
  const plain = await generate(geometry, { size: 0.15, threads: 1 });
  const mesh = await convert(plain, { order: 2, geometry });
  assert.equal(mesh.points.subarray(0, plain.points.length), plain.points);
  assert.match(mesh.report.notes.at(-1), /stay off the curved boundary as the ends of their edges do: \d+ of \d+/);
  // The facets are up to 0.019 inside the cylinder, and an edge of 0.2 round it sags by 0.005.
  for (const [a, b, , middle] of placesOf(mesh, mesh.boundary)) {
    assert.ok(
      Math.hypot(...middle.map((x, k) => x - (a[k] + b[k]) / 2)) <
        0.02 * Math.hypot(...a.map((x, k) => x - b[k])) + 0.004,
    );
  }
  soundSize(mesh);
  await rejects(
    convert(plain, { order: 2, geometry: sphere(1) }),
    'INVALID_GEOMETRY',
    /does not match the mesh.* at \(/,
  );
});

test('polygons stay flat unless a feature angle is given, and bends above that angle stay sharp', async () => {
  const { points, triangles } = sphere(2);
  const polygons = { dimension: 3, points, facets: itemsOf(triangles, 3).map((loop) => ({ loops: [loop] })) };
  assert.ok(isStraight(await second(polygons)));
  assert.not(isStraight(await second(polygons, { featureAngle: 30 })));
  assert.ok(isStraight(await second(sphere(2), { featureAngle: 1 })));
  const half = triangles.length / 2;
  const both = { ...polygons, facets: polygons.facets.slice(0, half / 3), triangles: triangles.slice(half) };
  const sizes = [polygons, both, sphere(2)];
  for (const i of sizes.keys()) sizes[i] = soundSize(await second(sizes[i]));
  near((sizes[1] - sizes[0]) / (sizes[2] - sizes[0]), 0.5, 0.15);
  near(soundSize(await second(taggedBox([1, 2, 3], []), { size: 0.8, featureAngle: 60 })), 6, 1e-12);
});

test('no node slides to a crease that is too slight for the mesh to have kept', async () => {
  const { points, triangles } = cylinder(1, 12);
  // The middle of each end is raised by less than the angle within which facets merge.
  const geometry = {
    dimension: 3,
    triangles,
    points: itemsOf(points, 3).flatMap(([x, y, z]) => [x, y, x || y ? z : z + 1e-4]),
  };
  const mesh = await second(geometry, { size: 0.4, featureAngle: 0.001 });
  const plain = await generate(geometry, { size: 0.4, threads: 1 });
  plain.points.forEach((x, i) => near(mesh.points[i], x, 2e-4));
  for (const [a, b, , middle] of placesOf(mesh, mesh.boundary))
    middle.forEach((x, k) => near(x, (a[k] + b[k]) / 2, 2e-4));
});

test('without a geometry, edges are straight unless a feature angle is given', async () => {
  for (const [geometry, size] of [
    [rings([1]), Math.PI],
    [sphere(2), (4 / 3) * Math.PI],
  ]) {
    const plain = await generate(geometry, { keepBoundary: true, threads: 1 });
    const straight = await convert(plain, { order: 2 });
    assert.ok(isStraight(straight));
    assert.match(straight.report.notes.at(-1), /every edge is straight/);
    near(soundSize(await convert(plain, { order: 2, featureAngle: 40 })), size, 0.002);
    near(soundSize(await convert(straight, { order: 2, geometry })), size, 0.002);
    assert.equal((await convert(straight, { order: 2 })).points, straight.points);
    assert.equal(canonical(await convert(straight, { order: 1 })), canonical(plain));
  }
});

test('thin wall layers take the curvature inwards and keep their heights, on either side of a wall', async () => {
  for (const [way, quads, seed] of [
    [1, false, 1],
    [-1, false, 2],
    [1, true, 3],
    [-1, true, 4],
  ]) {
    const { mesh: plain, heights } = layers({ ...roundCircle(24, way), first: 1e-6, growth: 1.4, depth: 0.5, seed });
    const radii = [1, 1 + way * heights.at(-1)].sort((a, b) => b - a);
    const mesh = await convert(plain, { order: 2, quads, geometry: rings(radii, { hollow: true }) });
    assert.not.match(mesh.report.notes.join(), /stay off/);
    near(soundSize(mesh), Math.PI * (radii[0] ** 2 - radii[1] ** 2), 1e-4);
    for (const nodes of placesOf(mesh)) assert.ok(evenness(nodes) > 0.25, `${evenness(nodes)} at ${nodes[0]}`);
    const places = itemsOf(mesh.points, 2).map((node) => way * (Math.hypot(...node) - 1));
    assert.is(
      places.filter((height) => Math.abs(height / 1e-6 - 1) < 0.05).length,
      48,
      'the first layer has all its nodes',
    );
  }
});

test('thin layers of tetrahedra round a sphere take the curvature outwards', async () => {
  const corners = itemsOf(sphere(1).points, 3).map(String);
  const places = [...new Set(corners)];
  const faces = itemsOf(
    corners.map((corner) => places.indexOf(corner)),
    3,
  ).map((face) => face.sort((a, b) => a - b));
  const radii = [1, ...Array.from({ length: 13 }, (_, i) => 1 + 2 ** (i - 12))];
  const points = radii.flatMap((radius) => places.flatMap((place) => place.split(',').map((x) => radius * x)));
  const cells = radii.slice(1).flatMap((_, level) =>
    faces.flatMap((face) => {
      const prism = [level, level + 1].flatMap((at) => face.map((v) => v + at * places.length));
      return [...'012501450345'].map((k) => prism[k]);
    }),
  );
  const mesh = await convert({ dimension: 3, points, cells }, { order: 2, featureAngle: 45 });
  assert.not.match(mesh.report.notes.join(), /stay off/);
  near(soundSize(mesh) / ((4 / 3) * Math.PI * 7), 1, 0.003);
});

test('nodes back off where no cell could follow the curve, and a note counts them', async () => {
  // One triangle has two edges on the circle, so on the circle its angle between them would be straight.
  const points = [0, 30, 60, 135, 210, 285].flatMap((degrees) =>
    [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180)),
  );
  const plain = {
    dimension: 2,
    points: [...points, -0.2, -0.4],
    cells: [0, 1, 2, 0, 2, 6, 2, 3, 6, 3, 4, 6, 4, 5, 6, 5, 0, 6],
  };
  const mesh = await convert(plain, { order: 2, geometry: rings([1]) });
  soundSize(mesh);
  const off = placesOf(mesh, mesh.boundary).filter(([, , middle]) => Math.hypot(...middle) < 1 - 1e-12).length;
  assert.ok(off > 0 && off <= 2);
  assert.match(mesh.report.notes.at(-1), `to keep the Jacobians positive: ${off} of 6`);
});

test('cusps, lenses and narrow gaps get sound cells', async () => {
  for (let seed = 0; seed < 25; seed++) {
    const { geometry, options } = curvedDomain(seed);
    soundSize(await second(geometry, options));
  }
});

test('fields, tags and interfaces are carried, and straight cells of every kind get their nodes', async () => {
  for (const dimension of [2, 3]) {
    const plain = grid(dimension, 2);
    const mesh = await convert(
      { ...plain, fields: { place: { components: dimension, values: plain.points } } },
      { order: 2, quads: dimension === 2 || undefined },
    );
    assert.equal(mesh.fields.place.values, mesh.points);
    assert.equal(canonical(conformMesh(mesh)), canonical(mesh));
    assert.equal(conformMesh({ ...mesh, source: undefined }).source.notes, []);
    for (const faces of ['boundary', 'interfaces'])
      assert.equal(mesh[faces].tags.toSorted(), plain[faces].tags.toSorted());
  }
  const [given, wanted] = [false, true].map((secondOrder) => rawMesh({ dimension: 3, mixed: true, secondOrder }));
  assert.equal(canonical(await convert(given, { order: 2 })), canonical(conformMesh(wanted)));
  await rejects(convert(given, { order: 2, featureAngle: 30 }), 'UNSUPPORTED_MESH', /tetrahedra alone/);
  const layout = { kinds: Uint8Array.of(9), offsets: Int32Array.of(0, 4) };
  const dart = { dimension: 2, points: [0, 0, 2, 0, 0.5, 0.5, 0, 2], cells: [0, 1, 2, 3], layout };
  await rejects(convert(dart, { order: 2 }), 'UNSUPPORTED_MESH', /convex.*\(0.625, 0.625\)/);
});

test('a model scaled by a power of two gives the same curved mesh, on any number of threads', async () => {
  const geometry = cylinder(1, 14);
  const scaled = { ...geometry, points: geometry.points.map((x) => x / 2 ** 20) };
  const one = await second(geometry, { size: 0.4, reproducible: true });
  const other = await second(scaled, { size: 0.4 / 2 ** 20, reproducible: true, threads: 2 });
  assert.equal(
    other.points.map((x) => x * 2 ** 20),
    one.points,
  );
});

test('check measures curved cells, and finds one that a node turns over', async () => {
  const mesh = await second(rings([1]), { quads: true, size: 0.4 });
  near((await checkMesh(mesh)).regions[0].size, soundSize(mesh), 1e-12);
  const triangle = (x) => ({
    dimension: 2,
    points: [0, 0, 4, 0, 0, 4, x, 0, 2, 2, 0, 2],
    cells: [0, 1, 2, 3, 4, 5],
    layout: { kinds: Uint8Array.of(22), offsets: Int32Array.of(0, 6) },
  });
  await rejects(checkMesh(triangle(0.8)), 'INVALID_GEOMETRY', /cell 0, at .* negative Jacobian/);
  assert.match((await checkMesh(triangle(1))).notes.at(-1), /not proved positive: 1/);
});

test.run();

import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  anglesOf,
  areaOf,
  distance,
  edgesOf,
  inBox,
  leastAngle,
  loop,
  meshChecked,
  meshedArea,
  planar,
  polygon,
  square,
  star,
  trianglesOf,
} from '../support/planar.js';

const near = (found, wanted, share) =>
  assert.ok(Math.abs(found - wanted) <= share * Math.abs(wanted), `${found} should be ${wanted}`);
const atLeast = (found, least) => assert.ok(found >= least - 1e-6, `${found} should be at least ${least}`);
const check = (numRuns, ...property) => fc.assert(fc.asyncProperty(...property), { seed: 30, numRuns });

const radii = (least) => fc.array(fc.integer({ min: least, max: 100 }), { minLength: 4, maxLength: 20 });
const stars = (least) => radii(least).map((list) => star(list.map((radius) => radius / 100)));
const variants = fc.constantFrom({}, { resolution: 3, grading: 4 }, { encroachment: 'circle' }, { size: 0.25 });
const disc = (radius, x = 0) => planar([[x, 0]], { kind: 'circle', center: 0, radius });
const plate = () => inBox([[0.5, 0]], { kind: 'circle', center: 0, radius: 1, left: 0, right: 1, tag: 7 });

test('a polygon and its surroundings are filled exactly, with poor angles only at sharp corners', () =>
  check(16, stars(10), variants, async (points, options) => {
    const interface_ = { kind: 'polyline', points: loop(points.length), left: 2, right: 1 };
    const mesh = await meshChecked(inBox(points, interface_), options);
    near(meshedArea(mesh, 2), areaOf(points), 1e-11);
    near(meshedArea(mesh), 36, 1e-11);
    const corners = anglesOf(points);
    const sharp = points.filter((_, i) => corners[i] < 60);
    atLeast(leastAngle(mesh), sharp.length ? Math.min(Math.min(...corners) / 2, 20) : 30);
    for (const triangle of trianglesOf(mesh).filter((t) => Math.min(...anglesOf(t)) < 30 - 1e-6)) {
      assert.ok(sharp.some((apex) => triangle.some((point) => distance(point, apex) < 0.5)));
    }
  }));

test('a closed spline is meshed on both sides', () =>
  check(8, stars(50), variants, async (points, options) => {
    const spline = { kind: 'spline', points: loop(points.length), left: 2, right: 1 };
    const mesh = await meshChecked(inBox(points, spline), options);
    near(meshedArea(mesh), 36, 1e-11);
    // The seam is a corner, and may be a sharp one.
    atLeast(mesh.report.unmet[0]?.leastUnforced ?? leastAngle(mesh), 30);
  }));

test('boundary vertices lie on the true curve', async () => {
  const ends = [
    [1, 0],
    [0, 1],
  ];
  const arcs = planar(
    ends,
    { kind: 'arc', radius: 1, start: 0, end: 1 },
    { kind: 'longarc', radius: 1, start: 1, end: 0 },
  );
  // This Bézier curve is the parabola y = x², and the natural spline is y = (3x² - |x|³) / 2.
  const bowl = [-1, 1, 1, 1, -1 / 3, -1 / 3, 1 / 3, -1 / 3, 0, 0];
  const lid = { kind: 'polyline', points: [1, 0], tag: 2 };
  for (const [geometry, offset, area] of [
    [disc(1), (x, y) => Math.hypot(x, y) - 1, Math.PI],
    [arcs, (x, y) => Math.hypot(x, y) - 1, Math.PI],
    [planar(bowl, { kind: 'bezier', start: 0, end: 1, controls: [2, 3] }, lid), (x, y) => y - x * x, 4 / 3],
    [planar(bowl, { kind: 'spline', points: [0, 4, 1] }, lid), (x, y) => 2 * y - x * x * (3 - Math.abs(x)), 1.25],
  ]) {
    const mesh = await meshChecked(geometry, { size: 0.05 });
    edgesOf(mesh, mesh.boundary).forEach(([point], i) => {
      if (mesh.boundary.tags[i] === 1) assert.ok(Math.abs(offset(...point)) < 1e-14);
    });
    near(meshedArea(mesh), area, 2e-3);
    atLeast(leastAngle(mesh), 30);
  }
});

test('refinement ends at cusps, whichever sides are meshed', async () => {
  const circle = (center, radius, left, right) => ({ kind: 'circle', center, radius, left, right });
  for (const between of [0, 2]) {
    const nested = inBox([0, 0, 0.25, 0], circle(0, 1, between, 1), circle(1, 0.75, 3, between));
    const abreast = inBox([-1, 0, 0.75, 0], circle(0, 1, between, 1), circle(1, 0.75, 3, 1));
    for (const geometry of [nested, abreast]) {
      const mesh = await meshChecked(geometry, { size: 0.1, maxCells: 30000 });
      near(meshedArea(mesh, 3), Math.PI * 0.75 ** 2, 5e-3);
    }
  }
});

test('a needle does not flood the mesh', async () => {
  for (const width of [1e-2, 1e-4, 1e-8]) {
    const needle = { kind: 'polyline', points: loop(3), left: 2, right: 1 };
    near(
      meshedArea(await meshChecked(inBox([0, 0, 1, 0, 0.7, width], needle), { maxCells: 5000 }), 2),
      width / 2,
      1e-6,
    );
  }
});

test('circles that nearly touch keep their gap', async () => {
  const outer = { kind: 'circle', center: 0, radius: 1 };
  const inner = { kind: 'circle', center: 1, radius: 0.5, left: 0, right: 1 };
  atLeast(leastAngle(await meshChecked(planar([0, 0, 0.4999 * 0.6, 0.4999 * 0.8], outer, inner))), 30);
});

test('edges average the size, and tags follow their curves', async () => {
  const mesh = await meshChecked(plate(), { size: 0.1 });
  const lengths = trianglesOf(mesh).flatMap((t) => t.map((point, i) => distance(point, t.at(i - 1))));
  near(lengths.reduce((a, b) => a + b) / lengths.length, 0.1, 0.1);
  assert.ok(lengths.every((length) => length < 0.2));
  edgesOf(mesh, mesh.boundary).forEach(([point], i) =>
    assert.is(mesh.boundary.tags[i], distance(point, [0.5, 0]) < 1.5 ? 7 : 1),
  );
});

test('resolution, grading, minSize and minAngle each have their effect', async () => {
  const count = async (options) => (await meshChecked(plate(), options)).regions.length;
  const plain = await count({ resolution: 6 });
  near(await count({ resolution: 12 }), 4 * plain, 0.2);
  assert.ok((await count({ resolution: 6, grading: 40 })) > 1.5 * plain);
  assert.ok((await count({ resolution: 6, minSize: 0.6 })) < 0.5 * plain);
  assert.is((await meshChecked(plate(), { minAngle: 55 })).report.unmet[0].target, 'angle');
});

test('35 degrees are reached with few more cells, except in corners that are sharper', () =>
  check(12, stars(40), async (points) => {
    const [plain, mesh] = [await meshChecked(polygon(points)), await meshChecked(polygon(points), { minAngle: 35 })];
    const { cells = 0, forced = 0 } = mesh.report.unmet[0] ?? {};
    const under = (angles) => angles.filter((angle) => angle < 35 - 1e-6).length;
    assert.is(cells, under(trianglesOf(mesh).map((triangle) => Math.min(...anglesOf(triangle)))));
    assert.is(forced, cells);
    assert.ok(cells <= 2 * under(anglesOf(points)));
    assert.ok(mesh.regions.length <= 1.5 * plain.regions.length + 20);
  }));

test('where a size rules, each region is mostly its own equilateral lattice', async () => {
  const loops = [loop(4), loop(4, 4)].map((points) => ({ kind: 'polyline', points }));
  const regionSeeds = [{ point: [0, 0], region: 2, maxCellSize: 0.0012 }];
  const geometry = { dimension: 2, points: [...square(1), ...square(3)].flat(), patches: loops, regionSeeds };
  for (const [threads, stress] of [[1], [3, { grain: 64 }]]) {
    const mesh = await meshChecked(geometry, { size: 0.09, threads }, stress);
    near(meshedArea(mesh, 2), 4, 1e-11);
    atLeast(leastAngle(mesh), 30);
    for (const [region, most] of [
      [1, 0.09 ** 2],
      [2, 0.0012],
    ]) {
      const triangles = trianglesOf(mesh).filter((_, i) => mesh.regions[i] === region);
      assert.ok(triangles.every((triangle) => areaOf(triangle) <= most));
      assert.ok(triangles.filter((triangle) => Math.min(...anglesOf(triangle)) > 59.9).length > 0.7 * triangles.length);
    }
  }
});

test('keepBoundary adds no boundary vertex, yet refines the interior', async () => {
  const mesh = await meshChecked(polygon(square(1)), { keepBoundary: true, size: 0.1 });
  assert.is(mesh.boundary.tags.length, 4);
  assert.ok(mesh.regions.length > 50);
  near(meshedArea(mesh), 4, 1e-12);
});

test('short edges do not spread their size over the domain', async () => {
  const points = [0, 1e-6, 2, 2 + 1e-6, 4, 4 + 1e-6].map((angle) => [Math.cos(angle), Math.sin(angle)]);
  for (const options of [{ keepBoundary: true }, { minAngle: 0 }])
    await meshChecked(polygon(points), { ...options, maxCells: 3000 });
});

test('free points become vertices, unless they are outside', async () => {
  const geometry = planar([...square(1), [0.1, 0.2], [5, 5]], { kind: 'polyline', points: loop(4) });
  const mesh = await meshChecked({ ...geometry, freePoints: [4, 5] }, { resolution: 3 });
  assert.ok(trianglesOf(mesh).some((triangle) => triangle.some(([x, y]) => x === 0.1 && y === 0.2)));
  assert.match(mesh.report.notes.join(), 'outside');
});

test('scaling by a power of two scales the mesh, and a distant model is meshed as well', async () => {
  const [unit, tiny] = [
    await meshChecked(disc(1), { resolution: 5 }),
    await meshChecked(disc(2 ** -40), { resolution: 5 }),
  ];
  assert.equal(
    [...tiny.points].map((x) => x * 2 ** 40),
    [...unit.points],
  );
  atLeast(leastAngle(await meshChecked(disc(1, 1e9), { resolution: 5 })), 30);
});

test('many threads on a small mesh whose storage must grow keep every invariant', async () => {
  let conflicts = 0;
  for (let seed = 0; seed < 8; seed++) {
    const core = { kind: 'circle', center: 0, radius: 1 + seed / 16, left: 2 * (seed % 2), right: 1 };
    const options = { size: 0.12, threads: [2, 3, 8, 12][(seed >> 1) % 4] };
    const mesh = await meshChecked(inBox([[seed / 20, 0.1]], core), options, { tight: true, grain: 4 });
    near(meshedArea(mesh, 1), 36 - Math.PI * core.radius ** 2, 1e-3);
    atLeast(leastAngle(mesh), 30);
    conflicts += mesh.report.phases.reduce((sum, phase) => sum + phase.conflicts, 0);
  }
  assert.ok(conflicts > 0, 'the threads never met, so nothing was tested');
});

test.run();

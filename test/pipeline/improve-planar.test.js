import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { improveWith } from '../support/improvement.js';
import { randomNumbers } from '../support/boxes.js';
import {
  anglesOf,
  distance,
  edgesOf,
  leastAngle,
  meshChecked,
  meshedArea,
  planar,
  trianglesOf,
} from '../support/planar.js';

const improved = (mesh, options, stress) => improveWith(mesh, { threads: 1, ...options }, { check: true, ...stress });
const near = (found, wanted, slack) => assert.ok(Math.abs(found - wanted) <= slack, `${found} should be ${wanted}`);
const atLeast = (found, least) => assert.ok(found >= least - 1e-6, `${found} should be at least ${least}`);
const greatestAngle = (mesh) => Math.max(...trianglesOf(mesh).flatMap(anglesOf));
const wallsOf = (mesh) => [mesh.boundary, mesh.interfaces].flatMap((faces) => edgesOf(mesh, faces));
const wallNames = (mesh) =>
  wallsOf(mesh)
    .map((edge) => String(edge.sort()))
    .sort();

/** A turned square of two regions, cut at uneven lines and by random diagonals. Half its bottom has tag 5. */
function roughMesh(seed, n = 8) {
  const random = randomNumbers(seed);
  const cuts = () => Array.from({ length: n + 1 }, (_, i) => (i % (n / 2) ? i + 0.96 * (random() - 0.5) : i) / n);
  const [xs, ys, turn] = [cuts(), cuts(), seed];
  const turned = (x, y) => [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn)];
  const [cells, regions, faces] = [[], [], []];
  for (let i = 0; i < n * n; i++) {
    const a = i + Math.floor(i / n);
    const [b, c, d] = [a + 1, a + n + 2, a + n + 1];
    cells.push(...(random() < 0.5 ? [a, b, c, a, c, d] : [a, b, d, b, c, d]));
    regions.push(...Array(2).fill(i < (n * n) / 2 ? 1 : 2));
    if (i < n / 2) faces.push(a, b);
  }
  return {
    dimension: 2,
    points: Float64Array.from(ys.flatMap((y) => xs.flatMap((x) => turned(x, y)))),
    cells: Int32Array.from(cells),
    regions: Int32Array.from(regions),
    boundary: { faces: Int32Array.from(faces), tags: new Int32Array(n / 2).fill(5) },
  };
}

function assertSameDomain(mesh) {
  for (const region of [1, 2]) near(meshedArea(mesh, region), 0.5, 1e-13);
  const length = (edges) => edges.reduce((sum, edge) => sum + distance(...edge), 0);
  near(length(edgesOf(mesh, mesh.boundary).filter((_, i) => mesh.boundary.tags[i] === 5)), 0.5, 1e-13);
  near(length(wallsOf(mesh)), 5, 1e-13);
}

/** A fan round one free vertex. */
const fan = (centre, rim) => ({
  dimension: 2,
  points: Float64Array.from([centre, ...rim].flat()),
  cells: Int32Array.from(rim.flatMap((_, i) => [0, i + 1, ((i + 1) % rim.length) + 1])),
});

test('a rough mesh reaches the target, and keeps its regions and tags', async () => {
  for (let seed = 0; seed < 10; seed++) {
    const [given, minAngle] = [roughMesh(seed), seed % 2 ? 30 : 35];
    const mesh = await improved(given, { minAngle });
    assertSameDomain(mesh);
    atLeast(leastAngle(mesh), minAngle);
    assert.ok(mesh.regions.length < 3 * given.regions.length);
  }
});

test('keepBoundary keeps every boundary edge, and the mesh gets no worse', async () => {
  for (let seed = 0; seed < 6; seed++) {
    const given = await improved(roughMesh(seed), { script: '' });
    const mesh = await improved(given, { keepBoundary: true, script: seed % 2 ? 'wsmf5R' : undefined });
    assert.equal(wallNames(mesh), wallNames(given));
    atLeast(leastAngle(mesh), leastAngle(given));
  }
});

test('each step of a script gains by its own measure, and only R changes the count', async () => {
  for (let seed = 0; seed < 3; seed++) {
    const given = await improved(roughMesh(seed), { script: 'mf5' });
    for (const script of ['wi', 'ws', 'wm', 'mf1', 'mf2', 'mf3', 'mf4', 'mf5', 'r', 'R']) {
      const mesh = await improved(given, { script });
      assertSameDomain(mesh);
      if (/wm|2|3/.test(script)) atLeast(greatestAngle(given), greatestAngle(mesh));
      else atLeast(leastAngle(mesh), leastAngle(given));
      if (script === 'R') atLeast(leastAngle(mesh), 30);
      else assert.is(mesh.regions.length, given.regions.length);
    }
  }
});

test('the criteria choose different diagonals', async () => {
  const points = [
    [0, 0],
    [4, 0],
    [5, 1],
    [1, 4],
  ];
  const random = randomNumbers(1);
  let differences = 0;
  for (let i = 0; i < 20; i++) {
    const quad = points.map((point) => point.map((value) => value + 0.8 * random()));
    const [first, second] = [
      [0, 1, 2, 0, 2, 3],
      [0, 1, 3, 1, 2, 3],
    ].map((cells) => ({
      dimension: 2,
      points: Float64Array.from(quad.flat()),
      cells: Int32Array.from(cells),
    }));
    const [bySine, byGreatest] = [await improved(first, { script: 'ws' }), await improved(first, { script: 'wm' })];
    near(leastAngle(bySine), Math.max(leastAngle(first), leastAngle(second)), 1e-9);
    near(greatestAngle(byGreatest), Math.min(greatestAngle(first), greatestAngle(second)), 1e-9);
    if (greatestAngle(bySine) > greatestAngle(byGreatest) + 1e-9) differences++;
  }
  assert.ok(differences > 0);
});

test('optimisation finds the best place that a search of a grid finds', async () => {
  const rim = [
    [0, 0],
    [1, 0],
    [1.8, 0.1],
    [2.1, 0.9],
    [1.9, 2],
    [0, 1.7],
  ];
  const places = Array.from({ length: 10000 }, (_, i) =>
    fan([0.6 + (i % 100) / 100, 0.3 + Math.floor(i / 100) / 100], rim),
  );
  const start = fan([0.3, 1.2], rim);
  const smoothed = (script) => improved(start, { script, keepBoundary: true, minAngle: 0 });
  atLeast(leastAngle(await smoothed('mf1mf1')), Math.max(...places.map(leastAngle)) - 0.05);
  atLeast(Math.min(...places.map(greatestAngle)) + 0.05, greatestAngle(await smoothed('mf2mf2')));
});

test('boundary vertices slide on the true curve', async () => {
  const disc = planar([[0, 0]], { kind: 'circle', center: 0, radius: 1 });
  const [before, after] = [
    await meshChecked(disc, { size: 0.15, script: '' }),
    await meshChecked(disc, { size: 0.15, script: 'mf5mf2r' }),
  ];
  const places = new Set(wallsOf(before).flat().map(String));
  assert.ok(wallsOf(after).some(([point]) => !places.has(String(point))));
  for (const [point] of wallsOf(after)) near(Math.hypot(...point), 1, 1e-14);
});

test('a slight bend in the boundary is a corner, not a line', async () => {
  const rim = [
    [0, 0],
    [0.1, -1e-8],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const mesh = await improved(fan([0.5, 0.5], rim));
  near(meshedArea(mesh), 1 + 0.5e-8, 1e-14);
});

test('many threads keep every invariant', async () => {
  for (const [seed, script] of [undefined, 'wmmf2R', undefined, 'mf5rws'].entries()) {
    const mesh = await improved(roughMesh(seed, 16), { threads: 4, minAngle: 35, script }, { tight: true, grain: 2 });
    assertSameDomain(mesh);
  }
});

test.run();

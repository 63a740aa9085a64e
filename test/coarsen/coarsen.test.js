import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkMesh, coarsen, generate } from '../../dist/src/index.js';
import { conformMesh } from '../../dist/src/mesh/conform/conform.js';
import { runMeshJob } from '../../dist/src/pipeline/verbs/meshes.js';
import {
  boundaryPlaces,
  cellSizes,
  coarsened,
  cornersOf,
  isInside,
  stayedShare,
  vertexCount,
} from '../support/coarsening.js';
import { rejects } from '../support/files.js';
import { grid, itemsOf } from '../support/grids.js';
import { block, evenly, roundCylinder } from '../support/layered-meshes.js';
import { planar } from '../support/planar.js';
import { assertSameDomain, DOMAINS, roughSolid, wallsOf, warped } from '../support/rough-solids.js';
import { sphere } from '../support/round-solids.js';
import { regionMeasures } from '../support/sizes.js';
import { sum } from '../support/surfaces.js';

const TURN = 2 * Math.PI;
/** Contraction alone. Repair would work long on these meshes, whose angles are beyond help. */
const BARE = { script: 'n' };

function assertRatio(fine, coarse, slack) {
  const ratio = vertexCount(fine) / vertexCount(coarse);
  assert.ok(Math.abs(ratio / 2 ** fine.dimension - 1) < slack, `the ratio is ${ratio}`);
}

/** A ring or a tube between two radii, whose vertices are turned by a share of a step. */
function ring(dimension, inner, outer, sides, phase = 0) {
  const radii = evenly(3, outer - inner).map((r) => r + inner - 1);
  const angles = evenly(sides, TURN).map((angle) => angle + (phase * TURN) / sides);
  return block([angles, ...(dimension === 3 ? [evenly(4, 0.6)] : []), radii], { place: roundCylinder, closed: true });
}

/** A grid blown up to the unit ball. */
function ball(n) {
  const { points, cells } = grid(3, n);
  const round = (site) => {
    const [x, y, z] = site.map((i) => (2 * i) / n - 1);
    const bent = (a, b, c) => a * Math.sqrt(1 - (b * b) / 2 - (c * c) / 2 + (b * b * c * c) / 3);
    return [bent(x, y, z), bent(y, z, x), bent(z, x, y)];
  };
  return { dimension: 3, points: itemsOf(points, 3).flatMap(round), cells };
}

for (const [name, domain] of Object.entries(DOMAINS)) {
  test(`${name}: every level has the same regions and tags, down to the last`, () => {
    const given = roughSolid(domain, 3, 8);
    let mesh = coarsened(given);
    assert.ok(vertexCount(mesh) < new Set(given.cells).size / 3);
    assert.is(stayedShare(mesh), 0);
    assertSameDomain(mesh, given);
    for (let level = 0; level < 2; level++) assertSameDomain((mesh = coarsened(mesh, BARE)), given);
  });
}

test('2D: a level has a quarter of the vertices, good angles, and the same regions and tags', async () => {
  const points = [0, 0, 1, 0, 2, 0.1, 2, 1, 1, 1, 0, 1];
  const side = (tag, left, right, ...path) => ({ kind: 'polyline', points: path, tag, left, right });
  const patches = [side(1, 1, 0, 4, 5, 0, 1), side(2, 2, 0, 1, 2, 3), side(3, 2, 0, 3, 4), side(4, 1, 2, 1, 4)];
  const fine = await generate({ dimension: 2, points, patches }, { size: 0.03, threads: 1 });
  const coarse = coarsened(fine);
  assertRatio(fine, coarse, 0.15);
  assert.ok(coarse.report.angles.least > 30 - 1e-6);
  const sizesOf = ({ regions, boundaries, interfaces }) =>
    [...regions, ...boundaries, ...interfaces].map(({ tag, size }) => [tag, size.toFixed(12)]);
  assert.equal(sizesOf(await checkMesh(coarse)), sizesOf(await checkMesh(fine)));
});

for (const dimension of [2, 3]) {
  test(`${dimension}D: a gentle bend between flat sides stays`, () => {
    const axes = Array(dimension).fill(evenly(8));
    const roofed = (point) => point.with(-1, point.at(-1) * (1 + 0.1 * Math.min(point[0], 0.625)));
    let mesh = block(axes, { place: roofed });
    const size = sum(cellSizes(mesh));
    for (let level = 0; level < 3; level++)
      assert.ok(Math.abs(sum(cellSizes((mesh = coarsened(mesh, BARE)))) - size) < 1e-12);
  });

  test(`${dimension}D: a wall does not move through a body across a narrow gap`, () => {
    const [inner, outer] = [ring(dimension, 0.6, 1, 32), ring(dimension, 1.008, 1.4, 32, 0.5)];
    const cells = [...inner.cells, ...outer.cells.map((v) => v + vertexCount(inner))];
    const regions = [inner, outer].flatMap((part, i) => Array(part.cells.length / (dimension + 1)).fill(i + 1));
    const fine = { dimension, points: [...inner.points, ...outer.points], cells, regions };
    const mesh = coarsened(fine, BARE);
    assert.ok(vertexCount(mesh) < 0.6 * vertexCount(fine));
    const simplices = cornersOf(mesh, mesh.cells, dimension + 1);
    const [first, second] = [1, 2].map((region) => simplices.filter((_, i) => mesh.regions[i] === region));
    const places = [...new Map(first.flat().map((place) => [`${place}`, place])).values()];
    assert.not.ok(
      places.some((place) =>
        isInside(
          place.map((x, k) => (k < 2 ? x : 0.01 + 0.97 * x)),
          second,
        ),
      ),
    );
  });

  test(`${dimension}D: a hole never closes, even with no feature angle`, () => {
    let mesh = ring(dimension, 0.3, 1, 12);
    for (let level = 0; level < 5; level++) mesh = coarsened(mesh, { ...BARE, featureAngle: 180 });
    // The Euler characteristic of a ring is 0, and so is that of a tube's surface.
    const faces = itemsOf(dimension === 2 ? mesh.cells : mesh.boundary.faces, 3);
    const edges = new Set(faces.flatMap((face) => face.map((_, k) => `${face.toSpliced(k, 1).sort()}`)));
    assert.is(new Set(faces.flat()).size - edges.size + faces.length, 0);
  });
}

test('a circle loses every second vertex, and the others stay where they were', () => {
  const fine = block([evenly(96, TURN), evenly(8, 0.6)], { place: roundCylinder, closed: true });
  const kept = new Set(boundaryPlaces(coarsened(fine), 1).map(String));
  const given = new Set(itemsOf(fine.points, 2).map(String));
  assert.ok(Math.abs(kept.size - 48) <= 1);
  assert.ok([...kept].every((place) => given.has(place)));
});

test('a ball coarsens by the full factor, and its vertices stay on the sphere', () => {
  const fine = ball(12);
  const mesh = coarsened(fine);
  assertRatio(fine, mesh, 0.2);
  assert.ok(stayedShare(mesh) < 1e-3);
  assert.ok(mesh.report.angles.least > 15);
  assert.ok(boundaryPlaces(mesh).every((place) => Math.abs(Math.hypot(...place) - 1) < 1e-12));
  assert.match(coarsened(mesh, BARE).report.notes.join(), /region 1 is \d+% smaller/);
});

test('no region changes by more than a fifth in a level, inside another or alone', () => {
  const { points, cells } = ball(4);
  const isCore = (cell) => cell.every((v) => Math.hypot(...points.slice(3 * v, 3 * v + 3)) < 0.9);
  const cored = { dimension: 3, points, cells, regions: itemsOf(cells, 4).map((cell) => 1 + isCore(cell)) };
  for (const fine of [cored, ball(3), ring(2, 0.7, 1, 7)]) {
    const mesh = coarsened(fine, { ...BARE, featureAngle: 180 });
    const [before, after] = [conformMesh(fine), mesh].map(regionMeasures);
    assert.ok(vertexCount(mesh) < vertexCount(fine));
    for (const region in before) assert.ok(Math.abs(after[region] / before[region] - 1) < 0.2 + 1e-9, region);
  }
});

test('a geometry takes the vertices onto its curves, and is refused if it does not match', async () => {
  const disc = (radius) => planar([[0, 0]], { kind: 'circle', center: 0, radius });
  const fine = await generate(disc(1), { size: 0.1, threads: 1 });
  const printed = { ...fine, points: fine.points.map((x) => +x.toFixed(5)) };
  const mesh = await coarsen(printed, { geometry: disc(1), threads: 1 });
  assertRatio(fine, mesh, 0.2);
  assert.ok(boundaryPlaces(mesh).every((place) => Math.abs(Math.hypot(...place) - 1) < 1e-11));
  await rejects(coarsen(fine, { geometry: disc(1.1) }), 'INVALID_GEOMETRY', /does not match/);
  await rejects(coarsen(ball(3), { geometry: sphere(4, 2) }), 'INVALID_GEOMETRY', /does not match/);
});

test('the tip of a cone stays', () => {
  const { points, cells } = ball(10);
  const tipped = warped({ dimension: 3, points, cells }, ([x, y, z]) => [
    x,
    y,
    z > 0 ? z + 0.8 * z * (1 - Math.hypot(x, y)) : z,
  ]);
  assert.ok(boundaryPlaces(coarsened(tipped, BARE)).some((place) => place[2] === 1.8));
});

test('keepBoundary leaves every wall as it is', () => {
  const given = roughSolid(DOMAINS.regions, 5, 8);
  const mesh = coarsened(given, { keepBoundary: true, minAngle: 10 });
  assert.equal(wallsOf(mesh), wallsOf(given));
  assert.ok(vertexCount(mesh) < 0.8 * vertexCount(given));
});

test('a mesh that cannot shrink says so', () => {
  const mesh = coarsened({ dimension: 2, points: [0, 0, 1, 0, 0, 0.1], cells: [0, 1, 2] });
  assert.is(vertexCount(mesh), 3);
  assert.match(mesh.report.notes.join(), /no vertex could be chosen/);
});

test('the level is the same at every thread count and every scale of two, and carries its fields', async () => {
  const fine = ball(10);
  const height = (points) => Float64Array.from(itemsOf(points, 3), ([x, , z]) => x + 2 * z);
  const fields = { f: { components: 1, values: height(fine.points) } };
  const run = (mesh, threads) =>
    runMeshJob('coarsen', mesh, { reproducible: true, threads, maxCells: 2000 }, { testing: { grain: 8 } });
  const one = await run({ ...fine, fields }, 1);
  const many = await run({ ...fine, points: fine.points.map((x) => x / 1024) }, 3);
  assert.equal([many.cells, many.points.map((x) => 1024 * x)], [one.cells, one.points]);
  assert.ok(height(one.points).every((value, v) => Math.abs(value - one.fields.f.values[v]) < 1e-9));
  await rejects(coarsen(fine, { maxCells: 100 }), 'LIMIT_REACHED');
});

test.run();

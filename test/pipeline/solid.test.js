import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generateWith } from '../../dist/src/pipeline/verbs/generate.js';
import { boxes, cubeWithCore, measureSolid, randomNumbers, turned, unitCube } from '../support/boxes.js';
import { nastySolid } from '../support/nasty-solids.js';

const checked = (geometry, options) => generateWith(geometry, { threads: 2, ...options }, { check: true });
const close = (got, want) => assert.ok(Math.abs(got - want) <= 1e-10 * want, `${got} should be ${want}`);

const tetrahedron = (...points) => ({
  dimension: 3,
  points: points.flat(),
  facets: ['012', '013', '023', '123'].map((face) => ({ loops: [[...face].map(Number)] })),
});

test('regions and tags keep their sizes, edges average the size, and no sliver is left', async () => {
  for (let seed = 0; seed < 3; seed++) {
    const mesh = await checked(turned(cubeWithCore(), seed), { size: 0.08 });
    const { volumes, areas, least, meanEdge, inverted } = measureSolid(mesh);
    assert.is(inverted, 0);
    close(volumes[1], 0.94);
    close(volumes[2], 0.06);
    for (let tag = 1; tag <= 6; tag++) close(areas[tag], 1);
    assert.ok(Math.abs(meanEdge / 0.08 - 1) < 0.15, `the mean edge is ${meanEdge}`);
    assert.ok(least >= 20, `the least angle is ${least}`);
    assert.ok(Math.abs(least - mesh.report.angles.least) < 1e-6);
    assert.equal(mesh.report.unmet, []);
  }
});

test('a cavity stays empty, with and without edge removal', async () => {
  const hollow = boxes({ low: [0, 0, 0], high: [3, 3, 3] }, { low: [1, 1, 1], high: [2, 2, 2], inside: 0, outside: 1 });
  for (const edgeRemoval of [true, false]) {
    close(measureSolid(await checked(hollow, { resolution: 2, edgeRemoval })).volumes[1], 26);
  }
});

test('resolution sets the cells across a thin plate, and grading slows their growth', async () => {
  const plate = boxes({ low: [0, 0, 0], high: [4, 4, 0.5] });
  const { meanEdge } = measureSolid(await checked(plate, { resolution: 3 }));
  assert.ok(Math.abs(meanEdge / (0.5 / 3) - 1) < 0.25, `the mean edge is ${meanEdge}`);

  const speck = boxes(
    { low: [0, 0, 0], high: [1, 1, 1] },
    { low: [0.5, 0.5, 0.5], high: [0.52, 0.52, 0.52], inside: 2, outside: 1 },
  );
  const [quick, slow] = await Promise.all([1, 6].map((grading) => checked(speck, { grading })));
  assert.ok(slow.report.cells > 2 * quick.report.cells);
});

test('knife edges and needle corners end without a flood, and the report owns up to their cells', async () => {
  const knife = tetrahedron([0, 0, 0], [1, 0, 0], [0.5, 1, 0], [0.5, 1, 0.02]);
  const needle = tetrahedron([0, 0, 0], [0.02, 0, 0], [0, 0.02, 0], [0, 0, 1]);
  const meshes = await Promise.all([knife, needle].map((solid) => checked(turned(solid, 1))));
  close(measureSolid(meshes[0]).volumes[1], 0.02 / 6);
  close(measureSolid(meshes[1]).volumes[1], 0.0004 / 6);
  for (const mesh of meshes) assert.ok(mesh.report.cells < 5000, `${mesh.report.cells} cells`);
  const [missed] = meshes[0].report.unmet;
  assert.is(missed.target, 'angle');
  assert.ok(missed.cells > 0 && missed.worst[0].value < 1.2);
});

test('random tetrahedra are filled exactly', async () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = randomNumbers(seed);
    const [width, depth, height] = [random(), random(), random()].map((x) => 0.05 + x);
    const solid = tetrahedron([0, 0, 0], [width, 0, 0], [random(), depth, 0], [random(), random(), height]);
    const { volumes, inverted } = measureSolid(await checked(turned(solid, seed), { resolution: 1 + (seed % 3) }));
    assert.is(inverted, 0);
    close(volumes[1], (width * depth * height) / 6);
  }
});

test('awkward solids are filled, with and without their boundary kept', async () => {
  for (let seed = 0; seed < 48; seed++) {
    const { name, geometry, volume } = nastySolid(seed);
    const { volumes, inverted } = measureSolid(await checked(geometry, { keepBoundary: seed % 5 === 0 }));
    const total = Object.values(volumes).reduce((a, b) => a + b);
    assert.ok(inverted === 0 && Math.abs(total / volume - 1) < 1e-4, `${name} of seed ${seed}`);
  }
});

test("a region's limit on the cell volume refines that region alone", async () => {
  const { points, facets } = cubeWithCore();
  const regionSeeds = [
    { point: [0.1, 0.1, 0.1], region: 1 },
    { point: [0.3, 0.5, 0.5], region: 2, maxCellSize: 2e-5 },
  ];
  const unsided = facets.map(({ loops }) => ({ loops }));
  const { regions } = await checked({ dimension: 3, points, facets: unsided, regionSeeds, innerShells: 'region' });
  const core = regions.filter((region) => region === 2).length;
  assert.ok(core > 0.06 / 2e-5 && regions.length - core < 0.94 / 2e-5 / 2, `${core} of ${regions.length} cells`);
});

test('keepBoundary adds points inside only', async () => {
  const mesh = await checked(unitCube(), { size: 0.2, keepBoundary: true });
  assert.is(new Set(mesh.boundary.faces).size, 8 + mesh.report.addedPoints.length);
  assert.ok(mesh.report.vertices > 8);
  close(measureSolid(mesh).volumes[1], 1);
});

test('a free point becomes a vertex', async () => {
  const cube = unitCube();
  const { points } = await checked(
    { ...cube, points: [...cube.points, 0.3, 0.4, 0.7], freePoints: [8] },
    { size: 0.2 },
  );
  assert.ok(points.some((x, i) => i % 3 === 0 && x === 0.3 && points[i + 1] === 0.4 && points[i + 2] === 0.7));
});

test('a point that nothing uses has no say, however far off it is', async () => {
  const cube = unitCube();
  close(measureSolid(await checked({ ...cube, points: [...cube.points, 3.4e38, 3.4e38, 3.4e38] })).volumes[1], 1);
});

test('a model scaled by a power of two gives the same mesh, scaled', async () => {
  const solid = turned(cubeWithCore(), 5);
  const at = (scale) =>
    checked({ ...solid, points: solid.points.map((x) => x * scale) }, { size: 0.15 * scale, threads: 1 });
  const plain = await at(1);
  for (const scale of [2 ** -100, 2 ** 20, 2 ** 100]) {
    const scaled = await at(scale);
    assert.equal(scaled.cells, plain.cells);
    assert.equal(
      scaled.points.map((x) => x / scale),
      plain.points,
    );
  }
});

test('an edge along which two bodies touch is cut to the size, like any other', async () => {
  // Two tetrahedra on the edge from (0, 0, 0) to (0, 0, 1).
  const points = [0, 0, 0, 0, 0, 1, 1, 0, 0.5, 0, 1, 0.5, -1, 0, 0.5, 0, -1, 0.5];
  const triangles = [2, 4].flatMap((k) => [0, k, 1, 0, 1, k + 1, 0, k + 1, k, 1, k, k + 1]);
  const mesh = await checked({ dimension: 3, points, triangles }, { size: 0.1 });
  const { volumes, inverted } = measureSolid(mesh);
  close(
    Object.values(volumes).reduce((a, b) => a + b),
    1 / 3,
  );
  assert.equal([inverted, mesh.report.unmet], [0, []]);
  const onEdge = mesh.points.filter((x, i) => i % 3 === 0 && x === 0 && mesh.points[i + 1] === 0);
  assert.ok(onEdge.length >= 8 && onEdge.length <= 17, `${onEdge.length} vertices on the edge`);
});

test.run();

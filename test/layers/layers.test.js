import { createHash } from 'node:crypto';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkMesh, coarsen, generate, readGeometry } from '../../dist/src/index.js';
import { runIn } from '../support/command.js';
import { projectFile, rejects, scratch, SQUARE } from '../support/files.js';
import { anglesOf, areaOf, distance, inBox, loop, meshChecked, planar, square } from '../support/planar.js';
import { rings } from '../support/shapes.js';
import { cellsOf, edgesWith, lengthOf, placeOf, stacksOn } from '../support/walls.js';

const near = (found, wanted, share) => assert.ok(Math.abs(found / wanted - 1) <= share, `${found} is not ${wanted}`);
const line = (points, tag, sides) => ({ kind: 'polyline', points, tag, ...sides });

/** A coarse mesh with layers on tag 1, whose cells are all convex and meet edge to edge. */
async function layered(geometry, options) {
  const mesh = await meshChecked(geometry, { layers: [1], quads: true, resolution: 0.5, grading: 3, ...options });
  const shapes = cellsOf(mesh).map((cell) => cell.map((v) => placeOf(mesh, v)));
  assert.ok(shapes.every((shape) => shape.every((p, k) => areaOf([shape.at(k - 2), shape.at(k - 1), p]) > 0)));
  const { regions, notes } = await checkMesh(mesh);
  assert.equal(notes, []);
  return { mesh, shapes, areas: regions.map(({ size }) => size), stacks: stacksOn(mesh, 1) };
}

function assertFirstHeight(stacks, height, share = 1e-6) {
  for (const [first] of stacks) for (const found of first.heights) near(found, height, share);
}

const cylinder = { ...rings([10, 1], { hollow: true }) };
cylinder.patches = cylinder.patches.map((patch) => ({ ...patch, tag: 3 - patch.tag }));

/** A box whose floor is a wall from x = 1, with a symmetry line before it and an arc for its outlet. */
// prettier-ignore
const plate = planar(
  [[0, 0], [1, 0], [3, 0], [3, 1], [0, 1]],
  line([0, 1], 2), line([1, 2], 1), { kind: 'arc', start: 2, end: 3, radius: 1, tag: 3 }, line([3, 4, 0], 4),
);

test('layers on a cylinder are radial, grow as asked, and stop when they are about square', async () => {
  const { mesh, stacks } = await layered(cylinder, { firstHeight: 1e-5, growth: 1.3 });
  const { fewest, most, missed, wallEdges } = mesh.report.layers;
  assert.equal([fewest, missed, wallEdges], [most, 0, stacks.length]);
  for (const stack of stacks) {
    near(Math.hypot(...stack[0].corners[0]), 1, 1e-14);
    stack.slice(0, most).forEach(({ corners: [a, , , d], heights }, level) => {
      near(heights[0], 1e-5 * 1.3 ** level, 1e-3);
      near(Math.hypot(...d) - Math.hypot(...a), distance(a, d), 1e-3);
    });
    const last = stack[most - 1];
    assert.ok(last.heights[0] > 0.5 * last.width && last.heights[0] < last.width);
  }
  assert.equal(mesh.report.unmet, []);
});

test('the high-lift wing meets a first height of 1e-6 on every wall edge, with no thin cell left a triangle', async () => {
  const wing = await readGeometry(projectFile('examples/high-lift.bdry'));
  const { mesh, shapes, stacks } = await layered(wing, { firstHeight: 1e-6, resolution: 1, grading: 6 });
  assertFirstHeight(stacks, 1e-6, 1e-3);
  assert.ok(stacks.every((stack) => stack.length >= 25));
  assert.ok(shapes.every((shape) => shape.length === 4 || Math.min(...anglesOf(shape)) > 5));
  assert.ok(mesh.report.angles.least > 25);
});

test('a sharp edge gets a fan, and the wall is finest there', async () => {
  // prettier-ignore
  const wedge = inBox([[1, 0], [-1, -0.2], [-1, 0.2]], line(loop(3), 1));
  wedge.patches[1].tag = 2;
  const { shapes, stacks, areas } = await layered(wedge, { firstHeight: 1e-3 });
  assertFirstHeight(stacks, 1e-3);
  near(areas[0], 35.6, 1e-12);
  const isAtTip = (corners) => corners.some(([x, y]) => x === 1 && y === 0);
  const fan = shapes.filter((shape) => shape.length === 3 && isAtTip(shape));
  assert.ok(fan.length >= 8 && fan.every((shape) => Math.min(...anglesOf(shape)) < 20));
  const widest = Math.max(...stacks.map(([{ width }]) => width));
  assert.ok(stacks.every(([{ corners, width }]) => !isAtTip(corners) || width < widest / 4));
});

test('columns merge in concave corners, so the layers go on there', async () => {
  // prettier-ignore
  const { mesh, stacks, areas } = await layered(planar([[0, 0], [2, 0], [1.5, 1]], line(loop(3), 1)), { firstHeight: 1e-4 });
  assertFirstHeight(stacks, 1e-4);
  near(areas[0], 1, 1e-12);
  const { fewest, most } = mesh.report.layers;
  assert.ok(fewest >= most - 6, `${fewest} to ${most}`);
});

test('fronts stop short of each other, and of a free point', async () => {
  // prettier-ignore
  const channel = planar([[0, 0], [2, 0], [2, 0.1], [0, 0.1], [1, 0.02]], line([0, 1], 1), line([1, 2], 2), line([2, 3], 1), line([3, 0], 2));
  const options = { firstHeight: 2e-3, growth: 1, resolution: 1 };
  const { mesh, stacks } = await layered(channel, options);
  assertFirstHeight(stacks, 2e-3);
  const { fewest, most } = mesh.report.layers;
  assert.ok(fewest >= 20 && most < 25, `${fewest} to ${most}`);
  assert.equal(mesh.report.unmet, []);

  const { shapes, areas } = await layered({ ...channel, freePoints: [4] }, options);
  near(areas[0], 0.2, 1e-12);
  assert.ok(shapes.flat().some(([x, y]) => x === 1 && y === 0.02));
});

test('layers run along the boundaries that a wall ends on, which keep their tags and true curves', async () => {
  const { mesh, stacks } = await layered(plate, { firstHeight: 1e-5 });
  assertFirstHeight(stacks, 1e-5, 1e-3);
  [2, 1].forEach((length, i) => near(lengthOf(mesh, i + 1), length, 1e-12));
  near(lengthOf(mesh, 3), Math.PI / 3, 1e-2);
  for (const v of edgesWith(mesh, 3).flat()) near(distance(placeOf(mesh, v), [3 - Math.sqrt(0.75), 0.5]), 1, 1e-14);
  for (const tag of [2, 3]) {
    const lengths = edgesWith(mesh, tag).map((ends) => distance(...ends.map((v) => placeOf(mesh, v))));
    assert.ok(lengths.filter((length) => length < 1e-4).length >= 10);
  }
});

test('what is left of a cubic beside the layers is still refined on the true curve', async () => {
  // The side is x = 1 + y (1 - y) (1 - 2y), with y for its parameter.
  // prettier-ignore
  const duct = planar(
    [[0, 0], [1, 0], [1, 1], [0, 1], [4 / 3, 1 / 3], [2 / 3, 2 / 3]],
    line([0, 1], 1), { kind: 'bezier', start: 1, end: 2, controls: [4, 5], tag: 2 }, line([2, 3], 1), line([3, 0], 3),
  );
  const { mesh } = await layered(duct, { firstHeight: 1e-3, size: 0.03 });
  const places = edgesWith(mesh, 2).map(([v]) => placeOf(mesh, v));
  assert.ok(places.filter(([, y]) => y > 0.25 && y < 0.75).length > 12);
  for (const [x, y] of places) near(x, 1 + y * (1 - y) * (1 - 2 * y), 1e-13);
});

test('an inner wall has layers on both sides, and round its free ends', async () => {
  // prettier-ignore
  const slit = inBox([[-1, 0], [1, 0.5]], line([0, 1], 1, { right: 1 }));
  slit.patches[1].tag = 2;
  const { mesh, stacks, areas } = await layered(slit, { firstHeight: 1e-3 });
  assert.is(stacks.length, 2 * mesh.interfaces.tags.length);
  assertFirstHeight(stacks, 1e-3);
  near(areas[0], 36, 1e-12);
  near(lengthOf(mesh, 1), Math.hypot(2, 0.5), 1e-12);
});

test('layers cross from region to region, or end on the interface', async () => {
  for (const tag of [1, 2]) {
    // prettier-ignore
    const halves = planar(
      [[0, 0], [1, 0], [2, 0], [2, 1], [1.4, 1], [0, 1]],
      line([0, 1], 1), line([1, 2], tag, { left: 2 }), line([2, 3, 4], 2, { left: 2 }), line([4, 5, 0], 2), line([1, 4], 3, { right: 2 }),
    );
    const { mesh, stacks, areas } = await layered(halves, { firstHeight: 1e-3 });
    assertFirstHeight(stacks, 1e-3);
    [1.2, 0.8].forEach((area, i) => near(areas[i], area, 1e-12));
    near(lengthOf(mesh, 3), Math.hypot(0.4, 1), 1e-12);
  }
});

test('the count, the sizes and a kept boundary are heeded', async () => {
  const few = await layered(cylinder, { firstHeight: 1e-3, layerCount: 4 });
  assert.ok(few.stacks.every((stack) => stack[3].heights[0] < 2e-3 && !(stack[4]?.heights[0] < 1e-2)));

  const fine = await layered(cylinder, { firstHeight: 1e-2, tagSizes: { 1: 0.04 } });
  assert.ok(fine.stacks.every(([{ width }]) => width > 0.02 && width <= 0.04));

  const spot = [1.25, 0];
  const { shapes } = await layered(cylinder, { firstHeight: 1e-2, sizes: (x, y) => 0.01 + distance([x, y], spot) / 2 });
  const there = shapes.filter((shape) => shape.some((corner) => distance(corner, spot) < 0.02));
  assert.ok(there.length && there.every(([a, b, c]) => Math.max(distance(a, b), distance(b, c)) < 0.05));

  const kept = await layered(planar(square(1), line(loop(4), 1)), { firstHeight: 1e-2, keepBoundary: true });
  assert.is(kept.mesh.boundary.tags.length, 4);
  assertFirstHeight(kept.stacks, 1e-2);
});

test('a first height that has no room is reported', async () => {
  const { mesh } = await layered(plate, { firstHeight: 5 });
  assert.is(mesh.report.layers.missed, mesh.report.layers.wallEdges);
  assert.match(mesh.report.notes.join(), 'no wall has room');
});

test('the mesh is the same at any scale, and on any number of threads if it is to be reproducible', async () => {
  const options = { layers: [1], resolution: 0.5, growth: 1.5, reproducible: true };
  const digest = async (scale, threads) => {
    const patches = plate.patches.map((patch) => ({ ...patch, radius: scale }));
    const scaled = { ...plate, points: plate.points.map((x) => scale * x), patches };
    const { points, cells } = await meshChecked(scaled, { ...options, threads }, { grain: 16 });
    const unscaled = points.map((x) => x / scale);
    return createHash('sha1').update(unscaled).update(cells).digest('hex');
  };
  const first = await digest(1, 1);
  assert.is(await digest(1, 3), first);
  assert.is(await digest(1024, 1), first);
});

test('layers can be curved, extruded and coarsened', async () => {
  const options = { layers: [1], firstHeight: 1e-5, growth: 1.5, resolution: 0.5, grading: 2, threads: 1 };
  const curved = await generate(cylinder, { ...options, quads: true, order: 2 });
  assert.not.match(curved.report.notes.join(), 'stay off');
  near((await checkMesh(curved)).regions[0].size, 99 * Math.PI, 1e-4);
  const solid = await generate(cylinder, { ...options, quads: true, extrude: 2 });
  near((await checkMesh(solid)).regions[0].size, 198 * Math.PI, 5e-2);
  const fine = await generate(cylinder, options);
  const coarse = await coarsen(fine, { directional: true, threads: 1 });
  assert.ok(coarse.regions.length < fine.regions.length / 2);
  assert.is(edgesWith(coarse, 1).length, edgesWith(fine, 1).length);
});

test('unknown tags, a height that rounding would spoil and too many cells are refused', async () => {
  await rejects(generate(plate, { layers: [1, 9] }), 'INVALID_OPTION', /tag 9.*1, 2, 3, 4/);
  await rejects(generate(plate, { layers: [1], firstHeight: 1e-17 }), 'INVALID_OPTION', /rounding/);
  await rejects(generate(plate, { layers: [1], growth: 1, maxCells: 9000 }), 'LIMIT_REACHED', /9000/);
  await rejects(generate(plate, { layers: [1], size: 1e-9 }), 'LIMIT_REACHED', /about/);
  const endless = { layers: [1], firstHeight: 1e-12, growth: 1, layerCount: 1e9 };
  await rejects(generate(plate, endless), 'LIMIT_REACHED', /about/);
});

test('the command says what the layers came to, and gives no warning of their angles', async () => {
  const { status, stderr } = await runIn(scratch({ 'a.bdry': SQUARE }), 'mesh a.bdry --layers 7 -r 0.3 -t 1 -o a.msh');
  assert.is(status, 0, stderr);
  assert.match(stderr, /layers on the walls: \d+ to \d+, the first 0.00002 high/);
  assert.not.match(stderr, 'warning');
});

test.run();

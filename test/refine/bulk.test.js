import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadSolid } from '../../dist/src/delaunay/load-solid.js';
import { tetrahedralize } from '../../dist/src/delaunay/recovery/tetrahedralize.js';
import { prepareSolid } from '../../dist/src/geometry/solid/prepare.js';
import { Engine } from '../../dist/src/mesh/engine.js';
import { extract } from '../../dist/src/mesh/extract.js';
import { checkInvariants } from '../../dist/src/mesh/invariants.js';
import { resolveSettings } from '../../dist/src/pipeline/options/settings.js';
import { generateWith } from '../../dist/src/pipeline/verbs/generate.js';
import { gridOver } from '../../dist/src/refine/bulk/grid.js';
import { Hollow } from '../../dist/src/refine/bulk/hollow.js';
import { layBulk } from '../../dist/src/refine/bulk/lay.js';
import { refineSolid } from '../../dist/src/refine/tetrahedron-passes.js';
import { Team } from '../../dist/threads/team.js';
import { boxes, measureSolid, turned, unitCube } from '../support/boxes.js';

const SIZE = 0.05;
/** Makes a small mesh get its bulk laid, and its storage grown, as a large one does. */
const STRESS = { grain: 256, tight: true };

const halves = () =>
  boxes({ low: [0, 0, 0], high: [1, 1, 1] }, { low: [0.1, 0.1, 0.1], high: [0.7, 0.7, 0.7], inside: 2, outside: 1 });
const pierced = () =>
  boxes({ low: [0, 0, 0], high: [1, 1, 1] }, { low: [0.4, 0.4, 0.4], high: [0.5, 0.5, 0.5], inside: 0, outside: 1 });

/** The first mesh of a solid, with a length scale of 1 everywhere. */
function started(geometry) {
  const surface = prepareSolid(geometry, resolveSettings({}, 3));
  const { storage, segments } = loadSolid(surface, tetrahedralize(surface, { keepBoundary: false }));
  for (let at = 3; at < storage.points.length; at += 4) storage.points[at] = 1;
  const engine = new Engine(new Team(), storage, { maxCells: Infinity, stress: STRESS });
  const refinement = { segments, bySize: true, slope: 1, size: SIZE, keepBoundary: false };
  return { engine, refinement, finished: () => extract(engine, surface.tags, {}) };
}

const close = (got, want) => assert.ok(Math.abs(got - want) < 1e-10, `${got} should be ${want}`);

for (const [name, geometry, volumes] of [
  ['a cube', unitCube(), { 1: 1 }],
  ['a turned cube round a cavity', turned(pierced(), 1), { 1: 0.999 }],
  ['two turned regions', turned(halves(), 2), { 1: 0.784, 2: 0.216 }],
]) {
  test(`the bulk of ${name} is laid, and fills it exactly`, () => {
    const { engine, refinement, finished } = started(geometry);
    assert.ok(refineSolid(engine, refinement), 'no bulk was laid');
    assert.equal(checkInvariants(engine.storage), []);
    const measured = measureSolid(finished());
    assert.is(measured.inverted, 0);
    for (const region in volumes) close(measured.volumes[region], volumes[region]);
    assert.ok(Math.abs(measured.meanEdge / SIZE - 1) < 0.1, `the mean edge is ${measured.meanEdge}`);
  });
}

test('a point of the input inside the bulk stays a vertex', () => {
  const cube = unitCube();
  const point = [0.513, 0.47, 0.52];
  const { engine, refinement, finished } = started({ ...cube, points: [...cube.points, ...point], freePoints: [8] });
  assert.ok(refineSolid(engine, refinement));
  const { points } = finished();
  assert.ok(points.some((_, at) => at % 3 === 0 && point.every((x, k) => points[at + k] === x)));
});

test('a bulk whose skin is not in the mesh is not laid, and the mesh stays as it was', () => {
  const { engine, refinement, finished } = started(unitCube());
  const before = finished();
  assert.not(layBulk(engine, new Hollow(gridOver(engine.storage, SIZE, Infinity), engine.storage, refinement)));
  assert.equal(checkInvariants(engine.storage), []);
  assert.equal(finished(), before);
});

test('a mesh with a bulk is the same on any number of threads, and meets its targets', async () => {
  const options = { size: SIZE, reproducible: true };
  const testing = { ...STRESS, check: true };
  const [one, three] = await Promise.all(
    [1, 3].map((threads) => generateWith(turned(pierced(), 3), { ...options, threads }, testing)),
  );
  for (const key of ['points', 'cells'])
    assert.ok(Buffer.from(one[key].slice().buffer).equals(Buffer.from(three[key].slice().buffer)));
  assert.equal(one.report.unmet, []);
  close(measureSolid(one).volumes[1], 0.999);
});

test.run();

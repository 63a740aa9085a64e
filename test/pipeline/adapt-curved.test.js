import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejects } from '../support/files.js';
import { inBox, loop, meshChecked, planar, polygon, star } from '../support/planar.js';
import { adaptChecked, assertSameRegions, facesWith, regionMeasures, verticesOf } from '../support/sizes.js';

const disc = (radius) => planar([[0, 0]], { kind: 'circle', center: 0, radius });
const onWalls = (mesh, tag = 1) => {
  const places = verticesOf(mesh);
  return facesWith(mesh, tag).flatMap((face) => face.map((v) => places[v]));
};
const offRadius = (places, radius) => places.reduce((most, p) => Math.max(most, Math.abs(Math.hypot(...p) - radius)), 0);

/** Its corners are on the unit circle, and only one of them is where two curves of `disc` meet. */
const polygonMesh = () => meshChecked(polygon(star(Array(17).fill(1))), { keepBoundary: true });

test('boundary vertices lie on the true circle, finer and then coarser', async () => {
  const geometry = disc(1);
  const old = await polygonMesh();
  const printed = { ...old, points: old.points.map((x) => +x.toPrecision(6)) };
  const fine = await adaptChecked(printed, { size: 0.05, geometry });
  const coarse = await adaptChecked(fine, { size: 0.25, geometry });
  assert.ok(fine.boundary.tags.length > 100 && coarse.boundary.tags.length < 40, `${coarse.boundary.tags.length}`);
  for (const mesh of [fine, coarse]) {
    assert.ok(offRadius(onWalls(mesh), 1) < 1e-11);
    assert.equal(mesh.report.unmet, []);
  }
});

test('boundary vertices lie on a Bézier curve round a hole', async () => {
  // These controls make y = 3x(1 - x).
  const geometry = inBox(
    [0, 0, 1 / 3, 1, 2 / 3, 1, 1, 0].flatMap((x, i, all) => (i % 2 ? [] : [[x, all[i + 1]]])),
    { kind: 'bezier', start: 0, end: 3, controls: [1, 2], tag: 5 },
    { kind: 'polyline', points: [3, 0], tag: 6 },
  );
  const mesh = await adaptChecked(await meshChecked(geometry), { tagSizes: { 5: 0.02 }, geometry });
  assert.ok(facesWith(mesh, 5).length > 70);
  for (const [x, y] of onWalls(mesh, 5)) assert.ok(Math.abs(y - 3 * x * (1 - x)) < 1e-12);
});

test('a closed spline is refined as generation would', async () => {
  const geometry = planar(star([1, 1.3, 0.9, 1.2, 1, 0.8]), { kind: 'spline', points: loop(6) });
  const mesh = await adaptChecked(await meshChecked(geometry), { size: 0.05, geometry });
  const [found, wanted] = [mesh, await meshChecked(geometry, { size: 0.05 })].map(regionMeasures);
  assert.ok(Math.abs(found[1] / wanted[1] - 1) < 2e-4);
});

test('a feature angle rounds the bends under it, and without one the shape stays', async () => {
  const old = await polygonMesh();
  assert.ok(offRadius(onWalls(await adaptChecked(old, { size: 0.1, featureAngle: 25 })), 1) < 1e-6);
  for (const featureAngle of [undefined, 20]) assertSameRegions(await adaptChecked(old, { size: 0.1, featureAngle }), old);
});

test('a geometry that does not match is refused, with the place', async () => {
  const old = await polygonMesh();
  const refused = (geometry, message) => rejects(adaptChecked(old, { geometry }), 'INVALID_GEOMETRY', message);
  await refused(disc(1.05), /does not match the mesh: the boundary edge from \(/);
  const hole = { kind: 'circle', center: 0, radius: 0.5, left: 0, right: 1 };
  await refused({ ...disc(1), patches: [...disc(1).patches, hole] }, /no edge lies on patch 1 at \(/);
});

test.run();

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
const offRadius = (places, radius) =>
  places.reduce((most, p) => Math.max(most, Math.abs(Math.hypot(...p) - radius)), 0);

/**
 * Its corners are on the unit circle, and only one of them is where two curves of `disc` meet. Moving them by rounding
 * leaves many edges to swap, which the checker requires of one pass.
 */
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
  for (const featureAngle of [undefined, 20])
    assertSameRegions(await adaptChecked(old, { size: 0.1, featureAngle }), old);
});

test('a thin lens, whose arcs have one chord, is meshed and adapted', async () => {
  const arc = (start, radius) => ({ kind: 'arc', start, end: 1 - start, radius });
  const geometry = planar([[-1, 0, 1, 0]], arc(0, 21), arc(1, 11.5));
  const segment = (radius) => radius ** 2 * Math.asin(1 / radius) - Math.sqrt(radius ** 2 - 1);
  const mesh = await adaptChecked(await meshChecked(geometry), { size: 0.02, geometry });
  assert.ok(Math.abs(regionMeasures(mesh)[1] / (segment(21) + segment(11.5)) - 1) < 0.01);
});

test('a geometry that does not match is refused, with the place', async () => {
  const old = await polygonMesh();
  const refused = (geometry, message) => rejects(adaptChecked(old, { geometry }), 'INVALID_GEOMETRY', message);
  await refused(disc(1.05), /does not match the mesh: the boundary edge from \(/);
  const hole = { kind: 'circle', center: 0, radius: 0.5, left: 0, right: 1 };
  await refused({ ...disc(1), patches: [...disc(1).patches, hole] }, /no edge lies on patch 1 at \(/);
});

/** A prism of height 1 over a regular polygon in the unit circle, as triangles. Its mantle has tag 1, and its lids 2. */
function prism(sides) {
  const rim = star(Array(sides).fill(1));
  const [points, triangles, triangleTags] = [[0, 1].flatMap((z) => [...rim, [0, 0]].flatMap((p) => [...p, z])), [], []];
  for (let a = 0, up = sides + 1; a < sides; a++) {
    const b = (a + 1) % sides;
    triangles.push(a, b, b + up, a, b + up, a + up, b, a, sides, a + up, b + up, sides + up);
    triangleTags.push(1, 1, 2, 2);
  }
  return { dimension: 3, points, triangles, triangleTags };
}

test('3D: new vertices go onto the smooth surface and its creases, alike on any number of threads', async () => {
  const old = await meshChecked(prism(14));
  const options = { size: 0.2, reproducible: true };
  for (const shape of [{ geometry: prism(42) }, { featureAngle: 35 }]) {
    const mesh = await adaptChecked(old, { ...options, ...shape }, { grain: 64 });
    // The middle of a side is 0.025 inside the circle.
    const mantle = onWalls(mesh).map((place) => place.slice(0, 2));
    assert.ok(offRadius(mantle, 1) < 1e-3, `${offRadius(mantle, 1)}`);
    assert.ok(onWalls(mesh, 2).every(([, , z]) => Math.abs(z - Math.round(z)) < 1e-12));
    assert.ok(regionMeasures(mesh)[1] > 0.99 * Math.PI && mesh.report.angles.least > 15);
    if (shape.geometry) continue;
    const again = await adaptChecked(old, { ...options, ...shape, threads: 3 }, { grain: 64 });
    assert.equal([again.points, again.cells], [mesh.points, mesh.cells]);
  }
  const wider = { ...prism(42), points: prism(42).points.map((x) => 2 * x) };
  await rejects(adaptChecked(old, { geometry: wider }), 'INVALID_GEOMETRY', /does not match the mesh/);
});

test('3D: a curved wall is coarsened on its surface, to sizes at the vertices', async () => {
  const old = await meshChecked(prism(48), { size: 0.2 });
  const values = verticesOf(old).map(([x]) => (x > 0 ? 0.6 : 0.2));
  const mesh = await adaptChecked(old, { sizes: { vertices: [...values.keys()], values }, featureAngle: 30 });
  const share = (side) => {
    const [now, before] = [mesh, old].map((each) => onWalls(each).filter(([x]) => side * x > 0.6).length);
    return now / before;
  };
  assert.ok(share(1) < 0.5 && share(-1) > 0.7, `${share(1)}, ${share(-1)}`);
  const mantle = onWalls(mesh).map((place) => place.slice(0, 2));
  assert.ok(offRadius(mantle, 1) < 1e-3);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { insert } from '../../dist/src/index.js';
import { unitCube } from '../support/boxes.js';
import { curvedSize, placesOf, soundSize } from '../support/curved-cells.js';
import { rejects } from '../support/files.js';
import { grid, itemsOf } from '../support/grids.js';
import * as placed from '../support/placements.js';
import { polygon } from '../support/planar.js';

const { assertMatch, assertNear, assertSound, ball, cellsOf, circle, gap, insertedFaces, insertedHere, measureOf } =
  placed;
const { meshedHere, moved, polyline, regionSize, sheet, total, unitGrid, wallsOf } = placed;

const once = (make, made) => () => (made ??= make());
// prettier-ignore
const square = once(() => meshedHere(polygon([[0, 0], [1, 0], [1, 1], [0, 1]]), 0.04));
const cube = once(() => meshedHere(unitCube(), 0.16));
const line = (...coordinates) => polyline(itemsOf(coordinates, 2));
const level = (z, from = 0, to = 1) => sheet((u, v) => [from + (to - from) * u, from + (to - from) * v, z]);

function checked(old, shapes, options) {
  const mesh = insertedHere(old, shapes, options);
  assertSound(mesh, old);
  return mesh;
}

const refuses = (old, shapes, options, message) =>
  assert.throws(
    () => insertedHere(old, shapes, options),
    (error) => /^INVALID_/.test(error.code) && (assert.match(error.message, message), true),
  );

for (const [dimension, seeds] of [
  [2, [...Array(30).keys()]],
  [3, [1, 3, 7, 8, 9, 10]],
]) {
  test(`${dimension}D: shapes at random places give sound meshes, with their faces on them`, () => {
    for (const seed of seeds) {
      const placement = placed.placement(dimension, seed);
      assert.ok(placed.audited(placement).stray < 3e-4, placement.name);
    }
  });
}

test('a circle is sampled at the size of the mesh, whatever its own, and far cells stay', () => {
  const old = square();
  const centre = [0.3, 0.3];
  for (const count of [16, 3000]) {
    const turns = Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count);
    const mesh = checked(
      old,
      polyline(
        turns.map((t) => [0.3 + 0.2 * Math.cos(t), 0.3 + 0.2 * Math.sin(t)]),
        true,
      ),
    );
    const edges = insertedFaces(mesh, old);
    for (const point of edges.flat()) assertNear(gap(point, centre), 0.2, 1e-4, 'the radius');
    assertNear(total(edges, measureOf) / edges.length, 0.04, 0.15, 'the mean edge');
    assertNear(regionSize(mesh, 2), Math.PI * 0.04, 0.01, 'the inside');
    assert.ok(mesh.report.angles.least >= 30);
    const keyOf = (cell) => String(cell.toSorted());
    const kept = new Set(cellsOf(mesh).map(keyOf));
    const far = cellsOf(old).filter((cell) => cell.some((point) => Math.abs(gap(point, centre) - 0.2) > 0.18));
    assert.ok(far.length > 500 && far.every((cell) => kept.has(keyOf(cell))));
  }
});

test('a plane is cut off at the boundary, covers the section, and leaves far tetrahedra as they are', () => {
  const old = unitGrid(3, 7);
  const mesh = checked(
    old,
    sheet((u, v) => [3 * u - 1, 3 * v - 1, 0.1 + 0.3 * u]),
  );
  const faces = insertedFaces(mesh, old);
  for (const [x, , z] of faces.flat()) assertNear(z, 0.2 + 0.1 * x, 1e-9, 'the height');
  assertNear(total(faces, measureOf), Math.hypot(1, 0.1), 1e-9, 'the area');
  assertNear(regionSize(mesh, 1), 1 / 7, 1e-9, 'region 1');
  assert.match(mesh.report.notes.join(), '89% of shape 0 is outside the domain');
  const kept = new Set(cellsOf(mesh).map((cell) => String(cell.toSorted())));
  const far = cellsOf(old).filter((cell) => cell.some(([, , z]) => z > 0.8));
  assert.ok(far.length > 0 && far.every((cell) => kept.has(String(cell.toSorted()))));
});

test('a closed shape makes a region of each that it overlaps, and shapes may cross or end on each other', () => {
  const mesh = checked(unitGrid(2, 16), circle([1 / 16, 0.5], 0.05));
  for (const region of [3, 4]) assertNear(regionSize(mesh, region), (Math.PI * 0.05 ** 2) / 2, 0.03, 'a half');

  const crossing = checked(square(), [circle([0.4, 0.5], 0.2), circle([0.6, 0.5], 0.2), line(0.28, 0.66, 0.1, 0.9)]);
  assert.is(new Set(crossing.regions).size, 4);
  assertNear(regionSize(crossing, 3), 0.04 * ((2 * Math.PI) / 3 - Math.sqrt(3) / 2), 0.02, 'the lens');
  assert.ok(
    wallsOf(crossing)
      .get(2)
      .flat()
      .some((point) => gap(point, [0.28, 0.66]) < 1e-12),
  );
  assert.ok(crossing.report.angles.least > 25);
});

test('a curve that ends on a curved boundary reaches its edges, and one that is there already changes nothing', () => {
  const disc = checked(square(), circle([0.5, 0.5], 0.2));
  const again = checked(disc, circle([0.5, 0.5], 0.2));
  assert.is(again.regions.length, disc.regions.length);
  assert.match(again.report.notes.join(), '100% of shape 0 lies on walls');

  const ray = (radius) => [0.5 + radius * Math.cos(1), 0.5 + radius * Math.sin(1)];
  const walls = wallsOf(checked(disc, polyline([ray(0.2), ray(0.4)])));
  assert.ok(
    walls
      .get(3)
      .flat()
      .some((end) =>
        walls
          .get(2)
          .flat()
          .some((point) => gap(point, end) === 0),
      ),
  );
});

test('a curved surface that is given twice is cut in once', () => {
  const cap = sheet((u, v) => [0.3 + 0.4 * u, 0.3 + 0.4 * v, 0.5 + 0.1 * Math.sin(3 * u)], 8);
  const twice = checked(cube(), [cap, moved(cap, ([x, y, z]) => [x, y, z + 1e-9])]);
  assert.match(twice.report.notes.join(), '100% of shape 1 lies on walls');
  assert.is(new Set(twice.interfaces.tags).size, 1);
  assert.ok(twice.report.angles.least > 15);
});

test('faces take the tag asked for, or else their own if it is free, with its name', () => {
  const tagged = (tag) => ({
    ...line(0.2, 0.2, 0.8, 0.3),
    names: { boundaries: { [tag]: 'crack' } },
    patches: [{ kind: 'polyline', points: [0, 1], tag }],
  });
  assert.equal(checked(square(), tagged(40)).names.boundaries, { 40: 'crack' });
  assert.equal(checked(square(), tagged(1)).names.boundaries, { 2: 'crack' });
  // This mesh has the greatest tag that there is.
  assert.ok(checked(grid(2, 4), line(1.5, 1.2, 3.5, 2.4)).interfaces.tags.includes(2));
  const { interfaces } = checked(square(), [tagged(40), line(0.2, 0.6, 0.8, 0.7)], { tag: 7 });
  assert.equal([...new Set(interfaces.tags)].sort(), [7, 8]);
});

test('2D: offset and projected curves match vertex for vertex', () => {
  const rings = checked(
    square(),
    [0.2, 0.21, 0.25].map((r) => circle([0.5, 0.5], r)),
    {
      projections: [
        [0, 1],
        [1, 2],
      ],
      offsets: [{ shape: 0, by: -0.002, count: 2 }],
    },
  );
  for (const [tag, radius] of [
    [3, 0.21],
    [4, 0.25],
    [5, 0.198],
    [6, 0.196],
  ]) {
    assertMatch(rings, tag, 2, (point) => point.map((x) => 0.5 + ((x - 0.5) * 0.2) / radius));
    for (const point of wallsOf(rings).get(tag).flat()) assertNear(gap(point, [0.5, 0.5]), radius, 1e-9, 'a radius');
  }
  const film = checked(square(), circle([0.5, 0.5], 0.2), { offsets: [{ shape: 0, by: 1e-7, count: 1 }] });
  assertNear(regionSize(film, 2) + regionSize(film, 3), Math.PI * 0.04, 0.01, 'the disc');
  assertNear(Math.min(regionSize(film, 2), regionSize(film, 3)), 0.4 * Math.PI * 1e-7, 0.01, 'the film');
  const copies = checked(square(), line(0, 0.3, 1, 0.5), { offsets: [{ shape: 0, by: [0, 0.01], count: 2 }] });
  assertMatch(copies, 4, 2, ([x, y]) => [x, y - 0.02]);
});

test('3D: projected and offset surfaces match face for face', () => {
  const mesh = checked(cube(), [level(0.3), level(0.31), level(0.4)], {
    projections: [
      [0, 1],
      [1, 2],
    ],
    offsets: [{ shape: 2, by: [0, 0, 0.02], count: 1 }],
  });
  for (const [tag, z] of [
    [8, 0.31],
    [9, 0.4],
    [10, 0.42],
  ]) {
    assertMatch(mesh, tag, 7, ([x, y, height]) => [x, y, height - z + 0.3]);
  }
  assertNear(total(wallsOf(mesh).get(7), measureOf), 1, 1e-9, 'a layer');
});

test('stretched cells stay stretched, and the lines of their mesh can be followed', () => {
  const old = moved(unitGrid(2, 20), ([x, y]) => [x, y / 100]);
  const curve = line(0, 0.0031, 1, 0.0052);
  const stretched = checked(old, curve, { anisotropic: true });
  const unstretched = insertedHere(
    moved(stretched, ([x, y]) => [x, 100 * y]),
    circle([0.8, 0.9], 0.05),
    { script: 'wi' },
  );
  assert.ok(unstretched.report.angles.least > 15);
  assertNear(stretched.regions.length, old.regions.length, 0.08, 'the number of cells');

  const xs = insertedFaces(checked(old, curve, { quasiStructured: true }), old).flatMap((edge) =>
    edge.map(([x]) => 20 * x),
  );
  assert.ok(xs.length === 40 && xs.every((x) => Math.abs(x - Math.round(x)) < 1e-9));
});

test('a kept boundary gains only the crossings, which are reported', () => {
  const mesh = checked(square(), line(-1, 0.1, 2, 0.93), { keepBoundary: true });
  const [before, after] = [square(), mesh].map((of) => new Set(wallsOf(of).get(1).flat().map(String)));
  assert.ok([...before].every((point) => after.has(point)));
  assert.equal(mesh.report.addedPoints.map(String).sort(), [...after].filter((point) => !before.has(point)).sort());
  assert.is(mesh.report.addedPoints.length, 2);
});

test('a model scaled by a power of two gives the same mesh', () => {
  const [shape, scale] = [line(-0.1, 0.2, 0.4, 0.5, 0.8, 0.55, 0.7, 0.9), 2 ** -20];
  const small = (geometry) => moved(geometry, (point) => point.map((x) => x * scale));
  assert.equal(
    insertedHere(small(square()), small(shape)).points,
    insertedHere(square(), shape).points.map((x) => x * scale),
  );
});

test('shapes that miss, cross themselves or cannot be projected are refused with the place', () => {
  refuses(square(), circle([3, 3], 0.5), {}, /shape 0 misses the domain.*from \(2\.5/);
  refuses(square(), line(0.2, 0.2, 0.8, 0.8, 0.8, 0.2, 0.2, 0.8), {}, /crosses or touches itself near \(0\.5, 0\.5\)/);
  const pair = { projections: [[0, 1]] };
  refuses(square(), [line(0.2, 0.2, 0.8, 0.2), line(0.5, 0.3, 0.5, 0.8)], pair, /cannot be projected.*turn over near/);
  refuses(square(), [line(0.2, 0.2, 0.8, 0.2), circle([0.5, 0.6], 0.1)], pair, /one has 2 ends/);
  refuses(square(), [line(0.2, 0.2, 0.8, 0.3), line(0.2, 0.3, 0.8, 0.2)], pair, /layers.*cross or touch near/);
  refuses(square(), circle([0.5, 0.5], 0.1), pair, /there is no shape 1/);
  refuses(square(), circle([0.5, 0.5], 0.1), { projections: [[0, 0]] }, /in a circle/);
  refuses(square(), circle([0.5, 0.5], 0.1), { offsets: [{ shape: 0, by: -0.06, count: 2 }] }, /offset 2.*folds over/);
  refuses(square(), level(0.5), {}, /not a 2D geometry/);
  refuses(cube(), ball([0.5, 0.5, 0.5], 0.2), { offsets: [{ shape: 0, by: -0.3, count: 1 }] }, /folds over/);
  refuses(cube(), level(2), {}, /misses the domain/);
  const points = [0, 0, 0.5, 1, 0, 0.5, 0, 1, 0.5, 0.2, 0.2, 0, 0.3, 0.3, 1, 0.1, 0.4, 1];
  refuses(cube(), { dimension: 3, points, triangles: [0, 1, 2, 3, 4, 5] }, {}, /intersects itself.*near/);
  refuses(cube(), [level(0.1), ball([0.5, 0.5, 0.5], 0.3)], pair, /cannot be projected/);
});

test('what is lost in the rounding is refused, and so are offsets as soon as they leave the domain', () => {
  const ring = circle([0.5, 0.5], 0.3);
  const offset = (by, count) => ({ offsets: [{ shape: 0, by, count }] });
  refuses(square(), ring, offset(1e-11, 2), /too small there for coordinates/);
  refuses(square(), line(-1e20, 0.4, 1e20, 0.6), {}, /too long to be sampled/);
  refuses(square(), line(0.4, 0.4, 0.4, 0.4 + 1e-14), {}, /near \(0\.4, 0\.4\).*too small there/);
  refuses(square(), ring, offset(1e300, 2), /offset 1 of shape 0 misses the domain/);
  refuses(square(), ring, offset(0.1, 3e4), /offset \d of shape 0 misses the domain/);
});

test('2D: order 2 puts the new nodes on the curves, through the boundary and the thin layers', async () => {
  const options = { order: 2, threads: 1, offsets: [{ shape: 0, by: 1e-4, count: 1 }] };
  for (const quads of [false, true]) {
    const mesh = await insert(square(), circle([0, 0.5], 0.3), { ...options, quads });
    placesOf(mesh, mesh.interfaces).forEach((nodes, i) => {
      for (const node of nodes)
        assertNear(gap(node, [0, 0.5]), mesh.interfaces.tags[i] === 2 ? 0.3 : 0.3001, 1e-7, 'a radius');
    });
    assertNear(soundSize(mesh), 1, 1e-12, 'the area');
    const inside = placesOf(mesh).filter((nodes) => nodes.every((node) => gap(node, [0, 0.5]) < 0.30001));
    assertNear(total(inside, curvedSize), (Math.PI * 0.09) / 2, 1e-5, 'the half disc');
  }
});

test('3D: order 2 puts the new nodes on the surface, and those of its rim in the old wall', async () => {
  const centre = [0.5, 0.5, 0.85];
  const mesh = await insert(cube(), ball(centre, 0.3), { order: 2, threads: 1 });
  for (const node of placesOf(mesh, mesh.interfaces).flat()) assertNear(gap(node, centre), 0.3, 1e-4, 'the radius');
  assertNear(soundSize(mesh), 1, 1e-12, 'the volume');
  const inside = placesOf(mesh).filter((_, i) => mesh.regions[i] === 2);
  assertNear(total(inside, curvedSize), Math.PI * (0.036 - (0.15 ** 2 * 0.75) / 3), 1e-3, 'the ball without its cap');
});

test('the library call carries fields, leaves its argument alone and heeds the cell limit', async () => {
  const old = structuredClone(square());
  const height = ([x, y]) => 2 * x - y;
  old.fields = { height: { components: 1, values: Float64Array.from(itemsOf(old.points, 2), height) } };
  const before = structuredClone(old);
  const mesh = await insert(old, circle([0.5, 0.5], 0.3), { threads: 1 });
  itemsOf(mesh.points, 2).forEach((point, v) =>
    assert.ok(Math.abs(mesh.fields.height.values[v] - height(point)) < 1e-12),
  );
  assert.equal(old, before);
  await rejects(insert(old, circle([0.5, 0.5], 0.3), { threads: 1, maxCells: 100 }), 'LIMIT_REACHED');
});

test.run();

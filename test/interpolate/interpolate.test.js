import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { interpolate } from '../../dist/src/index.js';
import { rejects } from '../support/files.js';
import { grid, itemsOf, sizeOf } from '../support/grids.js';
import { cloud, distance, listOf, POINT_SETS, random, tilted } from '../support/point-sets.js';

const at = (points, values, targets, options) =>
  interpolate({ dimension: points[0].length, points: points.flat(), values: values.flat() }, targets.flat(), {
    threads: 1,
    ...options,
  });
const near = (found, wanted, tolerance) => assert.ok(Math.abs(found - wanted) <= tolerance, `${found} for ${wanted}`);
const pick = (list) => list[Math.floor(random() * list.length)];
const meanOf = (points) => points[0].map((_, k) => points.reduce((sum, point) => sum + point[k], 0) / points.length);

for (const dimension of [2, 3]) {
  for (const [name, make] of Object.entries(POINT_SETS)) {
    // With the coordinates as values, the result is the point whose values the target gets.
    test(`${dimension}D, ${name}: a target gets its own place, or the hull's nearest point`, async () => {
      const points = make(dimension, 125);
      const extent = Math.max(...points.map((point) => distance(point, points[0])));
      const tolerance = 1e-12 * Math.max(...points.flat().map(Math.abs));
      const inner = listOf(400, (i) => meanOf(listOf(1 + (i % 4), () => pick(points))));
      const around = listOf(100, () => pick(points).map((x) => x + extent * (2 * random() - 1)));
      const { values, outside, report } = await at(points, points, [...inner, ...around]);
      const found = itemsOf(values, dimension);
      assert.is(report.span, dimension);
      inner.forEach((target, i) => near(distance(found[i], target), 0, i % 4 ? tolerance : 0));
      assert.is(outside.indexOf(1) >= inner.length, true);
      around.forEach((target, i) => {
        const foot = found[inner.length + i];
        const gap = distance(foot, target);
        assert.is(outside[inner.length + i], +(gap > tolerance));
        const height = (point) => point.reduce((sum, x, k) => sum + ((x - foot[k]) * (target[k] - foot[k])) / gap, 0);
        if (gap > tolerance) near(Math.max(...points.map(height)), 0, 1e-6 * extent);
      });
      assert.is(report.outside, outside.filter(Boolean).length);
    });
  }

  test(`${dimension}D: values are linear in the cells of the Delaunay mesh`, async () => {
    const points = cloud(dimension, 30);
    const known = listOf(30, random);
    const targets = cloud(dimension, 40);
    const { values, outside, mesh } = await at(points, known, targets, { mesh: true, outside: 'nan' });
    assert.equal([...mesh.fields.values.values], known);
    targets.forEach((target, i) => {
      const weightsIn = (cell) => {
        const corners = cell.map((v) => points[v]);
        return cell.map((_, k) => sizeOf(corners.with(k, target)) / sizeOf(corners));
      };
      const cell = itemsOf(mesh.cells, dimension + 1).find((cell) => weightsIn(cell).every((weight) => weight >= 0));
      assert.is(outside[i], +!cell);
      if (cell)
        near(
          values[i],
          weightsIn(cell).reduce((sum, weight, k) => sum + weight * known[cell[k]], 0),
          1e-12,
        );
      else assert.ok(Number.isNaN(values[i]));
    });
  });

  test(`${dimension}D: a mesh's fields come from its own cells, and a hole is outside`, async () => {
    const { points, cells } = grid(dimension, 3);
    const places = itemsOf(points, dimension);
    const inHole = (point) => point.every((x) => x > 1 && x < 2);
    const kept = itemsOf(cells, dimension + 1).filter((cell) => !inHole(meanOf(cell.map((v) => places[v]))));
    const fields = {
      place: { components: dimension, values: points },
      sum: { components: 1, values: places.map((point) => point.reduce((a, b) => a + b)) },
    };
    const targets = [...cloud(dimension, 300).map((p) => p.map((x) => 3 * x)), listOf(dimension, (k) => 1.2 + k / 8)];
    const result = await interpolate({ dimension, points, cells: kept.flat(), fields }, targets.flat());
    assert.equal(Object.keys(result), ['fields', 'outside', 'report']);
    itemsOf(result.fields.place.values, dimension).forEach((foot, i) => {
      const depth = Math.max(0, Math.min(...targets[i].map((x) => Math.min(x - 1, 2 - x))));
      near(distance(foot, targets[i]), depth, 1e-14);
      near(
        result.fields.sum.values[i],
        foot.reduce((a, b) => a + b),
        1e-14,
      );
      assert.is(result.outside[i], +inHole(targets[i]));
    });
  });
}

for (const dimension of [2, 3]) {
  test(`${dimension}D: on and beyond the side of a tilted grid, values come from the nearest points`, async () => {
    const points = POINT_SETS.grid(dimension, dimension === 2 ? 121 : 500);
    const targets = cloud(dimension, 200).map((p, i) => p.map((x) => 0.7 * x).with(i % dimension, i % 4 < 2 ? 0 : -1));
    const squared = (point) => point.reduce((sum, x) => sum + Math.max(x, 0) ** 2, 0);
    const { values } = await at(points.map(tilted), points.map(squared), targets.map(tilted));
    // The error of a paraboloid's chords is at most the squared radius of a square of the grid.
    targets.forEach((target, i) => near(values[i], squared(target), 0.00501));
  });
}

const printed = (point) => point.map((x) => +x.toPrecision(6));
for (const [name, span, place, tolerance] of [
  ['a level plane', 2, ([u, v]) => [u, 7, v], 1e-14],
  ['a tilted plane', 2, ([u, v]) => tilted([u, v, 0]), 1e-14],
  ['a tilted plane in six digits', 2, ([u, v]) => printed(tilted([u, v, 0])), 1e-4],
  ['a line in space', 1, ([u]) => tilted([u, 1, 2]), 1e-14],
  ['a line in the plane', 1, ([u]) => [3, u], 0],
]) {
  test(`data in ${name} is interpolated there`, async () => {
    const corners = span === 2 ? [0, 1].flatMap((u) => [0, 1].map((v) => [u, v])) : [[0], [1]];
    const known = [...corners, ...cloud(span, 60)];
    const asked = cloud(span, 50);
    const curved = known.map(([u, v = 0]) => Math.sin(3 * u) + v * v);
    const lifted = place(asked[0]).map((x) => x + 0.5);
    const { values, outside, report } = await at(known.map(place), curved, [...asked.map(place), lifted]);
    const sorted = known.map(([u]) => u).sort((a, b) => a - b);
    const alongLine = ([u]) => {
      const [a, b] = [sorted.findLast((x) => x <= u), sorted.find((x) => x > u)];
      return ((b - u) * Math.sin(3 * a) + (u - a) * Math.sin(3 * b)) / (b - a);
    };
    const wanted = span === 2 ? (await at(known, curved, asked)).values : asked.map(alongLine);
    wanted.forEach((value, i) => near(values[i], value, tolerance + 1e-14));
    assert.equal([...outside], [...asked.map(() => 0), 1]);
    assert.is(report.span, span);
    assert.match(report.notes[0], span === 2 ? 'in a plane' : 'on a line');
  });
}

test('quadrilaterals give their own values, and a notch between them is outside', async () => {
  // A U of five unit squares. The field is the position, so it shows where a value comes from.
  const { points } = grid(2, 3);
  const cells = [0, 1, 2, 4, 6].flatMap((v) => [v, v + 1, v + 5, v + 4]);
  const layout = { kinds: listOf(5, () => 9), offsets: listOf(6, (i) => 4 * i) };
  const mesh = { dimension: 2, points, cells, layout, fields: { place: { components: 2, values: points } } };
  const { fields, outside } = await interpolate(mesh, [0.25, 1.5, 1.25, 1.75], { threads: 1 });
  assert.equal([...fields.place.values, ...outside], [0.25, 1.5, 1, 1.75, 0, 1]);
});

test('one distant point does not make a cloud a line', async () => {
  const points = [...cloud(3, 50), [1e9, 1e9, 1e9]];
  const { values, report } = await at(points, points, [[0.5, 0.4, 0.6]]);
  assert.is(report.span, 3);
  near(distance([...values], [0.5, 0.4, 0.6]), 0, 1e-9);
});

test('repeated points give their mean, and the report says which disagree', async () => {
  const points = itemsOf([0, 0, 1, 0, 0, 1, 1, 0, -0, 1], 2);
  const { values, report } = await at(points, [NaN, 2, 0.1, 4, 0.1], itemsOf([1, 0, 0, 1], 2));
  assert.equal([[...values], report.duplicates, report.conflicts], [[3, 0.1], 2, 1]);
  assert.match(report.notes[0], /other values.*\(1, 0\)/);
  const alone = await at([[2, 2]], [5], itemsOf([2, 2, 5, 6], 2));
  assert.equal([...alone.values, ...alone.outside, alone.report.farthest.distance], [5, 5, 0, 1, 5]);
});

test('the crew changes no bit, and progress ends at 1', async () => {
  const data = { dimension: 3, points: POINT_SETS.grid(3, 500).flat(), values: listOf(512, random) };
  const targets = Float64Array.from({ length: 3 * 70000 }, () => Math.round(15 * random()) / 20);
  const fractions = [];
  const one = await interpolate(data, targets, { threads: 1, onProgress: ({ fraction }) => fractions.push(fraction) });
  const many = await interpolate(data, targets, { threads: 3 });
  assert.ok(one.values.every((value, i) => value === many.values[i]));
  assert.is(fractions.at(-1), 1);
});

test('bad arguments are refused', async () => {
  const data = { dimension: 2, points: [0, 0, 1, 0, 0, 1], values: [1, 2, 3] };
  const invalid = (call, message) => rejects(call, 'INVALID_GEOMETRY', message);
  await invalid(interpolate({ ...data, values: [1, 2] }, [0, 0]), /equally many/);
  await invalid(interpolate(data, [0, 0, 1]), /2 coordinates/);
  await invalid(interpolate(data, [[0, 0]]), /flat/);
  await invalid(interpolate(data, [0, null]), /targets.points\[1\] must be a number, not null/);
  await invalid(interpolate(data, grid(3, 1)), /3D, but the data is 2D/);
  await invalid(interpolate(grid(2, 1), [0, 0]), /no fields/);
  await invalid(interpolate(), /data must be an object/);
  await rejects(interpolate(data, [], { outside: 0 }), 'INVALID_OPTION');
  await rejects(interpolate(data, [], { signal: AbortSignal.abort() }), 'ABORTED');
  assert.is((await interpolate(data, [])).values.length, 0);
  assert.ok((await interpolate(data, [1e308, -1e308])).values[0] <= 3);
});

test.run();

import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { tetrahedralize } from '../../../dist/src/delaunay/recovery/tetrahedralize.js';
import { prepareSolid } from '../../../dist/src/geometry/solid/prepare.js';
import { nastySolid } from '../../support/nasty-solids.js';
import { audit } from './audit.js';

const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1, numRuns });
const angles = fc.array(
  fc.integer({ min: 0, max: 628 }).map((n) => n / 100),
  { minLength: 3, maxLength: 3 },
);

/** A surface of convex polygons, each `[corners, back, front]`. */
function surfaceOf(points, polygons) {
  const [triangles, facetOf, segments, volumes] = [[], [], new Map(), new Map()];
  polygons.forEach(([loop, back, front], facet) => {
    loop.forEach((a, i) => {
      const b = loop[(i + 1) % loop.length];
      segments.set(`${Math.min(a, b)} ${Math.max(a, b)}`, [a, b]);
      if (i === 0 || b === loop[0]) return;
      triangles.push(loop[0], a, b);
      facetOf.push(facet);
      const [p, q, r] = [points[loop[0]], points[a], points[b]];
      const term = (k) => p[k] * (q[(k + 1) % 3] * r[(k + 2) % 3] - q[(k + 2) % 3] * r[(k + 1) % 3]);
      const volume = (term(0) + term(1) + term(2)) / 6;
      volumes.set(back, (volumes.get(back) ?? 0) + volume).set(front, (volumes.get(front) ?? 0) - volume);
    });
  });
  volumes.delete(0);
  return {
    points: Float64Array.from(points.flat()),
    triangles: Int32Array.from(triangles),
    facetOf: Int32Array.from(facetOf),
    tags: Int32Array.from(polygons, () => 1),
    back: Int32Array.from(polygons, (polygon) => polygon[1]),
    front: Int32Array.from(polygons, (polygon) => polygon[2]),
    segments: Int32Array.from([...segments.values()].flat()),
    volumes,
  };
}

function rotated(points, turns) {
  return points.map((point) =>
    turns.reduce((p, angle, k) => {
      const [j, c, s] = [(k + 1) % 3, Math.cos(angle), Math.sin(angle)];
      return p.with(k, c * p[k] - s * p[j]).with(j, s * p[k] + c * p[j]);
    }, point),
  );
}

/** A twisted prism whose sides fold inwards. With three sides it is Schönhardt's, which needs a Steiner point. */
function twistedPrism(n, height, turns) {
  const ring = (z, twist) =>
    Array.from({ length: n }, (_, i) => (2 * Math.PI * (i + twist)) / n).map((a) => [Math.cos(a), Math.sin(a), z]);
  const ids = Array.from({ length: n }, (_, i) => i);
  const sides = ids.flatMap((i) => [
    [i, (i + 1) % n, n + ((i + 1) % n)],
    [i, n + ((i + 1) % n), n + i],
  ]);
  const polygons = [ids.toReversed(), ids.map((i) => n + i), ...sides].map((loop) => [loop, 1, 0]);
  return surfaceOf(rotated([...ring(0, 0), ...ring(height, 0.25)], turns), polygons);
}

/** An uneven grid of 3 by 3 by 3 boxes, each in the region given: full of ties, interfaces and pinches. */
function blocks(regions, widths, turns) {
  const regionAt = (c) => (c.every((i) => i >= 0 && i < 3) ? regions[9 * c[0] + 3 * c[1] + c[2]] : 0);
  const [ids, points, polygons] = [new Map(), [], []];
  const id = (c) => {
    const place = c.map((i, k) => widths.slice(3 * k, 3 * k + i).reduce((sum, width) => sum + width, 0));
    if (!ids.has(`${c}`)) ids.set(`${c}`, points.push(place) - 1);
    return ids.get(`${c}`);
  };
  const step = (c, k, by = 1) => c.with(k % 3, c[k % 3] + by);
  for (let i = 0; i < 64 * 3; i++) {
    const [c, k] = [[i & 3, (i >> 2) & 3, (i >> 4) & 3], i >> 6];
    const [back, front] = [regionAt(step(c, k, -1)), regionAt(c)];
    const loop = [c, step(c, k + 1), step(step(c, k + 1), k + 2), step(c, k + 2)];
    if (back !== front) polygons.push([loop.map(id), back, front]);
  }
  return surfaceOf(rotated(points, turns), polygons);
}

/** A ball with spikes: star-shaped, so it never crosses itself, but with hardly a Delaunay edge. */
function urchin(radii) {
  const [rows, columns] = [5, 8];
  const points = radii.map((radius, i) => {
    const row = i < rows * columns ? Math.floor(i / columns) + 1 : (i % 2) * (rows + 1);
    const [polar, azimuth] = [(Math.PI * row) / (rows + 1), (2 * Math.PI * i) / columns];
    return [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)].map(
      (value) => radius * value,
    );
  });
  const id = (row, column) => (row < 0 ? 40 : row === rows ? 41 : row * columns + (column % columns));
  const polygons = [];
  for (let row = -1; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      if (row < rows - 1) polygons.push([[id(row, column), id(row + 1, column), id(row + 1, column + 1)], 1, 0]);
      if (row >= 0) polygons.push([[id(row, column), id(row + 1, column + 1), id(row, column + 1)], 1, 0]);
    }
  }
  return surfaceOf(points, polygons);
}

const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });

function audited(surface, keepBoundary) {
  const mesh = tetrahedralize(surface, { keepBoundary });
  const counts = audit(surface, mesh);
  if (keepBoundary) assert.equal([mesh.changedTriangles, counts.lost], [0, 0]);
  return counts;
}

test('twisted prisms are filled without flat cells', () => {
  check(60, fc.integer({ min: 3, max: 24 }), fc.constantFrom(0.01, 1, 30), angles, (n, height, turns) => {
    assert.is(audited(twistedPrism(n, height, turns), false).flat, 0);
    audited(twistedPrism(n, height, turns), true);
  });
});

test('blocks of several regions are filled without flat cells, upright or turned', () => {
  const regions = listOf(fc.integer({ min: 0, max: 2 }), 27).filter((list) => list.some(Boolean));
  const widths = listOf(fc.constantFrom(0.1, 1, 1, 7), 9);
  check(32, regions, widths, fc.oneof(fc.constant([]), angles), fc.boolean(), (list, sizes, turns, keepBoundary) => {
    assert.is(audited(blocks(list, sizes, turns), keepBoundary).flat, 0);
  });
});

test('spiky balls are filled, and keep their triangles when asked', () => {
  check(40, listOf(fc.integer({ min: 1, max: 30 }), 42), fc.boolean(), (radii, keepBoundary) => {
    audited(urchin(radii), keepBoundary);
  });
});

test('a baffle, a loose segment and free points are kept', () => {
  const inner = [
    [0.1, 0.1, 1],
    [2.9, 0.2, 1],
    [2.8, 2.9, 1],
    [0.2, 2.7, 1],
    [0.1, 0.3, 2],
    [2.9, 2.6, 2],
  ];
  const free = [
    [1.5, 1.5, 0.99],
    [1.4, 1.5, 1.01],
    [1.5, 1.5, 2.01],
    [1.5, 1.4, 1.99],
  ];
  const corners = Array.from({ length: 8 }, (_, i) => [3 * (i & 1), 3 * ((i >> 1) & 1), 3 * (i >> 2)]);
  const sides = ['0231', '4576', '0154', '2673', '0462', '1375'].map((loop) => [[...loop].map(Number), 1, 0]);
  check(30, fc.oneof(fc.constant([]), angles), fc.boolean(), (turns, keepBoundary) => {
    const surface = surfaceOf(rotated([...corners, ...inner, ...free], turns), [...sides, [[8, 9, 10, 11], 1, 1]]);
    assert.is(audited({ ...surface, segments: Int32Array.of(...surface.segments, 12, 13) }, keepBoundary).flat, 0);
  });
});

test('awkward solids are filled to their volume, and keep their triangles when asked', () => {
  for (let seed = 60; seed < 94; seed++) {
    const { name, geometry, volume } = nastySolid(seed);
    for (const keepBoundary of [false, true]) {
      const surface = prepareSolid(geometry, { mergeFacets: true, keepBoundary });
      const mesh = tetrahedralize(surface, { keepBoundary });
      const counts = audit(surface, mesh, keepBoundary ? 1e-6 : 1e-3);
      assert.ok(Math.abs(counts.volume / volume - 1) < (keepBoundary ? 1e-6 : 1e-3), `${name} of seed ${seed}`);
      if (keepBoundary) assert.is(counts.lost, 0, `${name} of seed ${seed}`);
    }
  }
});

test('a plate whose faces are cut into long slices keeps them', () => {
  const n = 300;
  const outline = Array.from({ length: 2 * n }, (_, i) => {
    const y = i < n ? i : 2 * n - 0.5 - i;
    return [(i < n ? 1 : -1) * (200 + 150 * Math.sin(y / 20)), y];
  });
  const slices = outline.slice(1, n).flatMap((_, i) => [
    [i, i + 1, 2 * n - 1 - i],
    [i + 1, 2 * n - 2 - i, 2 * n - 1 - i],
  ]);
  const walls = outline.map((_, i) => [i, (i + 1) % (2 * n), 2 * n + ((i + 1) % (2 * n)), 2 * n + i]);
  const loops = [
    ...slices.map((loop) => loop.toReversed()),
    ...slices.map((loop) => loop.map((v) => v + 2 * n)),
    ...walls,
  ];
  const points = [0, 30].flatMap((z) => outline.map((point) => [...point, z]));
  audited(
    surfaceOf(
      points,
      loops.map((loop) => [loop, 1, 0]),
    ),
    true,
  );
});

test('a fine torus gets inner points, and a few cells for each of its own', () => {
  const [m, n] = [170, 60];
  const points = Array.from({ length: m * n }, (_, v) => {
    const [u, w] = [(2 * Math.PI * Math.floor(v / n)) / m, (2 * Math.PI * v) / n];
    return [(3 + Math.cos(w)) * Math.cos(u), (3 + Math.cos(w)) * Math.sin(u), Math.sin(w)];
  });
  const at = (v, i, j) => ((Math.floor(v / n) + i) % m) * n + ((v + j) % n);
  const surface = surfaceOf(
    points,
    points.map((_, v) => [[v, at(v, 1, 0), at(v, 1, 1), at(v, 0, 1)], 1, 0]),
  );
  const mesh = tetrahedralize(surface, { keepBoundary: false });
  assert.is(audit(surface, mesh).flat, 0);
  assert.ok(mesh.points.length > surface.points.length && mesh.regions.length < 4 * points.length);
});

test('a model scaled by a power of two gives the same cells', () => {
  const surface = twistedPrism(7, 3, [1, 2, 3]);
  const mesh = tetrahedralize(surface, { keepBoundary: false });
  for (const scale of [2 ** -300, 2 ** 300]) {
    const points = surface.points.map((value) => value * scale);
    const scaled = tetrahedralize({ ...surface, points }, { keepBoundary: false });
    assert.equal(scaled, { ...mesh, points: mesh.points.map((value) => value * scale) });
  }
});

test('a surface that crosses itself is refused with a place', () => {
  const surface = blocks(new Array(27).fill(1), new Array(9).fill(1), []);
  surface.points.set([5, 1.3, 1.4]);
  assert.throws(
    () => tetrahedralize(surface, { keepBoundary: false }),
    (error) => error.code === 'INVALID_GEOMETRY' && /near \(/.test(error.message),
  );
});

test.run();

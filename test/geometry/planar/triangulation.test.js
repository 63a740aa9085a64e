import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { constrainedTriangulation } from '../../../dist/src/geometry/planar/triangulation.js';

// Small integers make every determinant exact, and collinear and cocircular points common.
const area = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
const squared = (a, b) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
const inCircle = (a, b, c, p) =>
  squared(a, p) * area(p, b, c) + squared(b, p) * area(p, c, a) + squared(c, p) * area(p, a, b);
const cross = (a, b, c, d) => area(a, b, c) * area(a, b, d) < 0 && area(c, d, a) * area(c, d, b) < 0;
const onSegment = (a, b, p) => area(a, b, p) === 0 && Math.max(squared(a, p), squared(b, p)) <= squared(a, b);

const pointSets = fc
  .constantFrom(3, 8, 200)
  .chain((max) => fc.array(fc.tuple(fc.nat(max), fc.nat(max)), { minLength: 1, maxLength: 80, size: 'max' }))
  .map((points) => [...new Map(points.map((point) => [String(point), point])).values()]);

test('is Delaunay but for its segments, covers the hull and holds every segment', () => {
  const property = fc.property(
    pointSets,
    fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 30 }),
    (points, picks) => {
      const ends = (segment) => segment.map((point) => points[point]);
      const segments = [];
      for (const pick of picks) {
        const segment = pick.map((point) => point % points.length);
        if (!segments.some((other) => cross(...ends(other), ...ends(segment)))) segments.push(segment);
      }
      const { triangles, neighbours, segmentOf } = constrainedTriangulation(
        Float64Array.from(points.flat()),
        segments.flat(),
      );
      if (points.every((point) => area(points[0], points.at(-1), point) === 0)) return assert.is(triangles.length, 0);
      const corners = (face) => [0, 1, 2].map((i) => points[triangles[face - (face % 3) + ((face + i) % 3)]]);
      const walls = [];
      neighbours.forEach((twin, face) => {
        const [apex, a, b] = corners(face);
        assert.ok(area(apex, a, b) > 0);
        if (twin < 0) assert.ok(points.every((point) => area(a, b, point) >= 0));
        else assert.equal([neighbours[twin], ...corners(twin).slice(1)], [face, b, a]);
        const holder = segments.findIndex((segment) => [a, b].every((end) => onSegment(...ends(segment), end)));
        assert.is(segmentOf[face], holder);
        if (holder >= 0 && twin < face) walls.push([a, b]);
        if (holder < 0 && twin >= 0) assert.ok(inCircle(apex, a, b, corners(twin)[0]) <= 0);
      });
      assert.is(new Set(triangles).size, points.length);
      for (const segment of segments) {
        const holds = (point) => onSegment(...ends(segment), point);
        assert.is(walls.filter((wall) => wall.every(holds)).length, points.filter(holds).length - 1);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('names crossing segments and equal points', () => {
  const conflict = (xy, segments) => constrainedTriangulation(Float64Array.from(xy), segments).conflict;
  assert.equal(conflict([0, 0, 1, 0, 1, 1, 0, 1], [0, 1, 0, 2, 1, 3]), { kind: 'crossing', first: 1, second: 2 });
  assert.equal(conflict([0, 0, 1, 0, 1, 1, 1, 0], []), { kind: 'duplicate', first: 1, second: 3 });
  assert.equal(conflict([0, 0, 0, 0, 1, 1, 1, 0], []), { kind: 'duplicate', first: 0, second: 1 });
});

test.run();

import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { prepareSolid } from '../../dist/src/geometry/solid/prepare.js';

export const minus = (a, b) => a.map((value, i) => value - b[i]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
export const sum = (values) => [...values].reduce((total, value) => total + value, 0);
export const near = (actual, expected) =>
  assert.ok(Math.abs(actual / expected - 1) < 1e-10, `${actual} is not ${expected}`);

/** The six faces of a box, as lists of corners, with normals pointing out. */
export function box(low, high) {
  const corner = (bits) => low.map((value, axis) => ((bits >> axis) & 1 ? high[axis] : value));
  return ['0462', '1375', '0154', '2673', '0231', '4576'].map((face) => [...face].map(corner));
}
export const cube = (low, high) => box([low, low, low], [high, high, high]);

/** A geometry from polygons of coordinates; a facet may also be an object whose loops are such polygons. */
export function solid(polygons, { freePoints = [], ...rest } = {}) {
  const points = [];
  const add = (point) => points.push(...point) / 3 - 1;
  const facets = polygons
    .map((polygon) => (polygon.loops ? polygon : { loops: [polygon] }))
    .map((facet) => ({ ...facet, loops: facet.loops.map((loop) => loop.map(add)) }));
  return { dimension: 3, points, facets, freePoints: freePoints.map(add), ...rest };
}
export const sided = (polygons, front, back) => polygons.map((polygon) => ({ loops: [polygon], front, back }));

/** Prepares a geometry, and checks what every surface promises. */
export function prepare(geometry, options) {
  const surface = prepareSolid(geometry, { mergeFacets: true, keepBoundary: false, ...options });
  const { points, triangles, facetOf, front, back, tags, segments } = surface;
  const key = (a, b) => String([Math.min(a, b), Math.max(a, b)]);
  const listed = new Set(Array.from({ length: segments.length / 2 }, (_, i) => key(...segments.subarray(2 * i))));
  assert.is(2 * listed.size, segments.length);
  const [facetsOn, circulation, volumes] = [new Map(), new Map(), new Map()];
  const add = (map, name, amount) => map.set(name, (map.get(name) ?? 0) + amount);
  facetOf.forEach((facet, t) => {
    const corners = [...triangles.subarray(3 * t, 3 * t + 3)];
    const [a, b, c] = corners.map((point) => [...points.subarray(3 * point, 3 * point + 3)]);
    const normal = cross(minus(b, a), minus(c, a));
    assert.ok(dot(normal, normal) > 1e-20 * dot(minus(b, a), minus(b, a)) ** 2);
    assert.ok(front[facet] && (back[facet] || tags[facet] > 0));
    add(volumes, front[facet], -dot(normal, a) / 6);
    add(volumes, back[facet], dot(normal, a) / 6);
    corners.forEach((from, i) => {
      const to = corners[(i + 1) % 3];
      facetsOn.set(key(from, to), [...(facetsOn.get(key(from, to)) ?? []), facet]);
      add(circulation, `${front[facet]} ${key(from, to)}`, to - from);
      add(circulation, `${back[facet]} ${key(from, to)}`, from - to);
    });
  });
  assert.not(circulation.size === 0 || [...circulation.values()].some(Boolean), 'every region is closed');
  for (const [edge, on] of facetsOn) assert.ok(listed.has(edge) || (on.length === 2 && on[0] === on[1]));
  for (const [region, volume] of surface.volumes) near(volume, volumes.get(region));
  return surface;
}

export function expectVolumes(geometry, expected) {
  const surface = prepare(geometry);
  assert.equal([...surface.volumes.keys()].map(String), Object.keys(expected));
  for (const [region, volume] of surface.volumes) near(volume, expected[region]);
  return surface;
}

export function expectRefusal(geometry, pattern) {
  assert.throws(
    () => prepareSolid(geometry, { mergeFacets: true, keepBoundary: false }),
    (error) => error.code === 'INVALID_GEOMETRY' && pattern.test(error.message),
    String(pattern),
  );
}

export const rotations = fc.tuple(fc.nat(6), fc.nat(6)).map(([first, second]) => {
  const turn = ([x, y, z], angle) => [
    z,
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
  ];
  return (point) => turn(turn(point, first), second);
});
export const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 2, numRuns });

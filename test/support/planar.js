/** Planar geometries for tests, and measures of a triangle mesh that share nothing with the mesher. */
import { generateWith } from '../../dist/src/pipeline/verbs/generate.js';

/** Meshes with the invariant checker on after every phase. */
export const meshChecked = (geometry, options = {}, stress = {}) =>
  generateWith(geometry, { threads: 1, maxCells: 500000, ...options }, { check: true, ...stress });

export const planar = (points, ...patches) => ({
  dimension: 2,
  points: points.flat(),
  patches: patches.map((patch) => ({ left: 1, right: 0, ...patch })),
});

/** The indices of a closed loop of `count` points. */
export const loop = (count, first = 0) => Array.from({ length: count + 1 }, (_, i) => first + (i % count));

export const polygon = (points) => planar(points, { kind: 'polyline', points: loop(points.length) });

export const square = (half) => [
  [-half, -half],
  [half, -half],
  [half, half],
  [-half, half],
];

/** Points at the given radii, evenly spread around the origin. */
export const star = (radii) =>
  radii.map((r, i) => [Math.cos, Math.sin].map((f) => r * f((2 * Math.PI * i) / radii.length)));

export function areaOf(points) {
  const [ox, oy] = points[0];
  const cross = ([ax, ay], [bx, by]) => (ax - ox) * (by - oy) - (ay - oy) * (bx - ox);
  return points.reduce((sum, point, i) => sum + cross(point, points[(i + 1) % points.length]) / 2, 0);
}

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The angle at each corner of a polygon, in degrees, on whichever side is less. */
export const anglesOf = (points) =>
  points.map(([x, y], i) => {
    const [[ax, ay], [bx, by]] = [points.at(i - 1), points[(i + 1) % points.length]].map((p) => [p[0] - x, p[1] - y]);
    return (Math.atan2(Math.abs(ax * by - ay * bx), ax * bx + ay * by) * 180) / Math.PI;
  });

const cornersOf = ({ points }, indices, count) =>
  Array.from({ length: indices.length / count }, (_, i) =>
    Array.from(indices.subarray(count * i, count * i + count), (v) => [points[2 * v], points[2 * v + 1]]),
  );

export const trianglesOf = (mesh) => cornersOf(mesh, mesh.cells, 3);
export const edgesOf = (mesh, { faces }) => cornersOf(mesh, faces, 2);

export const meshedArea = (mesh, region) =>
  trianglesOf(mesh).reduce((sum, t, i) => (region && mesh.regions[i] !== region ? sum : sum + areaOf(t)), 0);

export const leastAngle = (mesh) => trianglesOf(mesh).reduce((least, t) => Math.min(least, ...anglesOf(t)), 180);

/** Patches inside a square of side 6 around the origin, which bounds region 1. */
export const inBox = (points, ...patches) =>
  planar([...points, ...square(3)], ...patches, { kind: 'polyline', points: loop(4, points.flat().length / 2) });

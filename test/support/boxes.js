/** Small solids with known volumes, and measures of a mesh that share no code with the product. */
import { orient3d } from 'robust-predicates';

const OUTWARD_QUADS = ['0231', '4576', '0154', '2673', '0462', '1375'].map((quad) => [...quad].map(Number));

/** Boxes given as `{ low, high, inside, outside }`, where the last two are regions or 0. Face i has the tag i + 1. */
export function boxes(...list) {
  const corners = ({ low, high }) =>
    Array.from({ length: 24 }, (_, i) => ((Math.floor(i / 3) >> (i % 3)) & 1 ? high : low)[i % 3]);
  return {
    dimension: 3,
    points: list.flatMap(corners),
    facets: list.flatMap(({ inside = 1, outside = 0 }, n) =>
      OUTWARD_QUADS.map((quad, i) => ({
        loops: [quad.map((k) => 8 * n + k)],
        back: inside,
        front: outside,
        tag: i + 1,
      })),
    ),
  };
}

export const unitCube = () => boxes({ low: [0, 0, 0], high: [1, 1, 1] });

/** The unit cube round a second region of volume 0.3 x 0.4 x 0.5. */
export const cubeWithCore = () =>
  boxes({ low: [0, 0, 0], high: [1, 1, 1] }, { low: [0.2, 0.3, 0.25], high: [0.5, 0.7, 0.75], inside: 2, outside: 1 });

/** Numbers from 0 up to 1, the same for the same seed. */
export function randomNumbers(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return ((state ^ (state >>> 15)) >>> 0) / 2 ** 32;
  };
}

/** The solid turned at random about the three axes. */
export function turned(geometry, seed) {
  const random = randomNumbers(seed);
  const points = Array.from(geometry.points);
  for (let axis = 0; axis < 3; axis++) {
    const angle = 2 * Math.PI * random();
    for (let at = 0; at < points.length; at += 3) {
      const [i, j] = [at + axis, at + ((axis + 1) % 3)];
      [points[i], points[j]] = [
        points[i] * Math.cos(angle) - points[j] * Math.sin(angle),
        points[i] * Math.sin(angle) + points[j] * Math.cos(angle),
      ];
    }
  }
  return { ...geometry, points };
}

const minus = (a, b) => a.map((x, k) => x - b[k]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const pointsOf = (mesh, indices) => [...indices].map((v) => [...mesh.points.subarray(3 * v, 3 * v + 3)]);

/** The dihedral angles of four points, in degrees. */
export function dihedralAngles(p) {
  return ['0123', '0213', '0312', '1203', '1302', '2301'].map((order) => {
    const [a, b, c, d] = [...order].map((k) => p[k]);
    const [m, n] = [cross(minus(b, a), minus(c, a)), cross(minus(b, a), minus(d, a))];
    return (Math.acos(Math.max(-1, Math.min(1, dot(m, n) / Math.sqrt(dot(m, m) * dot(n, n))))) * 180) / Math.PI;
  });
}

/** Volumes by region, areas by boundary tag, the least dihedral angle, the mean edge and the inverted cells. */
export function measureSolid(mesh) {
  const result = { volumes: {}, areas: {}, least: 180, meanEdge: 0, inverted: 0 };
  mesh.regions.forEach((region, cell) => {
    const p = pointsOf(mesh, mesh.cells.subarray(4 * cell, 4 * cell + 4));
    const volume = -orient3d(...p.flat()) / 6;
    if (!(volume > 0)) result.inverted++;
    result.volumes[region] = (result.volumes[region] ?? 0) + volume;
    result.least = Math.min(result.least, ...dihedralAngles(p));
    for (let i = 0; i < 4; i++) {
      for (let j = 0; j < i; j++) result.meanEdge += Math.hypot(...minus(p[i], p[j])) / (6 * mesh.regions.length);
    }
  });
  mesh.boundary.tags.forEach((tag, face) => {
    const [a, b, c] = pointsOf(mesh, mesh.boundary.faces.subarray(3 * face, 3 * face + 3));
    result.areas[tag] = (result.areas[tag] ?? 0) + Math.hypot(...cross(minus(b, a), minus(c, a))) / 2;
  });
  return result;
}

/** Seeded sets of points, as lists of coordinates, of the kinds that trouble a Delaunay mesher. */
import { randomNumbers } from '../../dist/src/delaunay/recovery/random.js';

export const random = randomNumbers();
export const listOf = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const cloud = (dimension, count) => listOf(count, () => listOf(dimension, random));
export const distance = (a, b) => Math.hypot(...a.map((x, k) => x - b[k]));

const lattice = (dimension, n) => listOf(n ** dimension, (v) => listOf(dimension, (k) => Math.floor(v / n ** k) % n));
const turn = (point, i, j, angle) =>
  point
    .with(i, point[i] * Math.cos(angle) - point[j] * Math.sin(angle))
    .with(j, point[i] * Math.sin(angle) + point[j] * Math.cos(angle));
export const tilted = (point) => turn(turn(point, 0, 1, 0.4), 0, point.length - 1, 0.7);

const sideOf = (dimension, count) => Math.ceil(count ** (1 / dimension));

/** Each makes about `count` points. */
export const POINT_SETS = {
  uniform: cloud,
  grid: (dimension, count) => lattice(dimension, sideOf(dimension, count)).map((p) => p.map((x) => x / 10)),
  'tilted grid': (dimension, count) => lattice(dimension, sideOf(dimension, count)).map(tilted),
  'lattice with repeats': (dimension, count) => cloud(dimension, count).map((p) => p.map((x) => Math.floor(5 * x))),
  'exact sphere': (dimension) =>
    lattice(dimension, dimension === 2 ? 131 : 19)
      .map((p) => p.map((x) => x - (dimension === 2 ? 65 : 9)))
      .filter((p) => p.reduce((sum, x) => sum + x * x, 0) === (dimension === 2 ? 65 : 9) ** 2),
  'rounded sphere': (dimension, count) =>
    cloud(dimension, count).map((p) => p.map((x) => (x - 0.5) / Math.hypot(...p.map((y) => y - 0.5)))),
  'far from the origin': (dimension, count) => cloud(dimension, count).map((p) => p.map((x) => x + 5e6)),
  graded: (dimension, count) => cloud(dimension, count).map((p, i) => p.map((x) => x * 0.9 ** (i % 200))),
  'unlike units': (dimension, count) => cloud(dimension, count).map((p) => p.map((x, k) => x * 1e-4 ** k)),
  'flat but for one': (dimension, count) => cloud(dimension, count).map((p, i) => p.with(0, +(i === 7))),
  'two lines': (dimension, count) => listOf(count, (i) => (i % 2 ? [i, 0, 0] : [0, i, 9]).slice(0, dimension)),
};

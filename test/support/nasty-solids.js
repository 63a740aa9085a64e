/** A seeded generator of valid but awkward solids, each with its volume. */
import { randomNumbers, turned } from './boxes.js';

const range = (count) => [...Array(count).keys()];

/** Outward triangles between rings of equal length, closed by fans round two poles. */
function lathe(rings, bottom, top) {
  const n = rings[0].length;
  const points = [...rings.flat(), bottom, top];
  const at = (ring, i) => ring * n + (i % n);
  const triangles = range(n).flatMap((i) => [
    [points.length - 2, at(0, i + 1), at(0, i)],
    [points.length - 1, at(rings.length - 1, i), at(rings.length - 1, i + 1)],
    ...range(rings.length - 1).flatMap((r) => [
      [at(r, i), at(r, i + 1), at(r + 1, i + 1)],
      [at(r, i), at(r + 1, i + 1), at(r + 1, i)],
    ]),
  ]);
  return { points, triangles };
}

const ring = (radii, z, twist = 0) =>
  radii.map((r, i) => [Math.cos, Math.sin].map((f) => r * f(twist + (2 * Math.PI * i) / radii.length)).concat(z));

const SHAPES = {
  'twisted prism': (random) => {
    const radii = Array(3 + Math.floor(5 * random())).fill(1);
    const height = 0.2 + 2 * random();
    return lathe([ring(radii, 0), ring(radii, height, 0.6 * random())], [0, 0, 0], [0, 0, height]);
  },
  'star plate': (random) => {
    const radii = range(5 + Math.floor(12 * random())).map(() => 0.15 + random());
    const height = 10 ** (-1.5 * random());
    return lathe([ring(radii, 0), ring(radii, height)], [0, 0, 0], [0, 0, height]);
  },
  spindle: (random) => {
    const radius = 10 ** (2.5 * random() - 2);
    return lathe([ring(Array(3 + Math.floor(30 * random())).fill(radius), 0)], [0, 0, -0.3 * random()], [0, 0, 1]);
  },
  globe: (random) => {
    const [count, around, roughness] = [
      2 + Math.floor(6 * random()),
      4 + Math.floor(9 * random()),
      random() < 0.5 ? 0 : 0.6,
    ];
    const rings = range(count).map((r) => {
      const latitude = Math.PI * ((r + 1) / (count + 1) - 0.5);
      return ring(Array(around).fill(Math.cos(latitude)), Math.sin(latitude)).map((point) => {
        const scale = 1 - roughness * random();
        return point.map((x) => scale * x);
      });
    });
    return lathe(rings, [0, 0, -1], [0, 0, 1]);
  },
  'pinched cup': (random) => {
    const radii = Array(4 + Math.floor(8 * random())).fill(1);
    const gap = 10 ** (-1 - 4 * random());
    return lathe([ring(radii, 0), ring(radii, 1)], [0, 0, 0], [0, 0, gap]);
  },
  // Unit cubes that may touch along edges and at corners, and enclose cavities.
  voxels: (random) => {
    const cubes = range(27)
      .filter((i) => i === 0 || random() < 0.6)
      .map((i) => [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)]);
    const filled = new Set(cubes.map(String));
    const points = [];
    for (const cube of cubes) {
      for (const [axis, side] of range(6).map((face) => [face >> 1, face & 1])) {
        if (filled.has(String(cube.with(axis, cube[axis] + 2 * side - 1)))) continue;
        const corners = ['00', '10', '11', '00', '11', '01'].map(([u, v]) =>
          cube.map((x, k) => x + Number([side, u, v][(k - axis + 3) % 3])),
        );
        points.push(...(side ? corners : corners.reverse()));
      }
    }
    return { points, triangles: range(points.length / 3).map((i) => [3 * i, 3 * i + 1, 3 * i + 2]) };
  },
};

function volumeOf({ points, triangles }) {
  let sum = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = range(3).map((j) => range(3).map((k) => points[3 * triangles[i + j] + k] - points[k]));
    for (const k of range(3)) sum += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]);
  }
  return sum / 6;
}

/** The solid for a seed: at random turned, scaled, moved and rounded to float32. */
export function nastySolid(seed) {
  const random = randomNumbers(seed);
  const [name, shape] = Object.entries(SHAPES)[seed % Object.keys(SHAPES).length];
  const { points, triangles } = shape(random);
  let geometry = { dimension: 3, points: points.flat(), triangles: triangles.flat() };
  if (random() < 0.75) geometry = turned(geometry, seed);
  const [scale, shift, round] = [10 ** (8 * random() - 4), 3 * random(), random() < 0.5 ? Math.fround : Number];
  geometry.points = geometry.points.map((x) => round(scale * (x + shift)));
  return { name, geometry, volume: volumeOf(geometry) };
}

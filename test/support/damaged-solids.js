/** Seeded solids with defects: some that have one obvious meaning, and some that have none. */
import { randomNumbers, turned } from './boxes.js';
import { nastySolid } from './nasty-solids.js';
import { box, minus, sum } from './surfaces.js';

const range = (count) => [...Array(count).keys()];
const between = (a, b, share) => a.map((x, axis) => x + share * (b[axis] - x));
const distance = (a, b) => Math.hypot(...minus(a, b));
const shortestSide = (corners) => Math.min(...corners.map((p, i) => distance(p, corners.at(i - 1))));

/** A geometry in which no two triangles share a point. */
export const soup = (triangles) => ({
  dimension: 3,
  points: triangles.flat(2),
  triangles: [...triangles.flat().keys()],
});

/** Replaces one triangle, and about a fifth of the others. */
const some = (change) => (triangles, random, step) => {
  const sure = Math.floor(random() * triangles.length);
  return triangles.flatMap((corners, t) => (t === sure || random() < 0.2 ? change(corners, random, step) : [corners]));
};
const shaken = (point, random, step) => point.map((x) => x + step * (2 * random() - 1));

/** A triangle cut in two at a point that is on its longest side but for rounding, and that side. */
function cut(corners, random, step) {
  const turns = range(3).map((i) => [...corners.slice(i), ...corners.slice(0, i)]);
  const [a, b, c] = turns.sort((s, t) => distance(t[0], t[1]) - distance(s[0], s[1]))[0];
  const middle = shaken(between(a, b, 0.2 + 0.6 * random()), random, step);
  return [[a, middle, c], [middle, b, c], [a, b, middle]]; // prettier-ignore
}

/** Each takes triangles as lists of corners, random numbers, and a length of rounding size. */
export const MENDABLE = {
  cracks: some((corners, random, step) => [corners.map((point) => shaken(point, random, step))]),
  junctions: some((...given) => cut(...given).slice(0, 2)),
  caps: some(cut),
  needles: some(([a, b, c], random, step) => {
    const near = between(a, between(b, c, 0.5), step / shortestSide([a, b, c]) / 2);
    return [[a, b, near], [b, c, near], [c, a, near]]; // prettier-ignore
  }),
  repeats: some((corners, random) => [corners, random() < 0.5 ? corners : corners.toReversed()]),
  collapsed: some(([a, b, c], random) => [[a, b, c], random() < 0.5 ? [a, a, b] : [c, c, c]]),
  flipped: some((corners) => [corners.toReversed()]),
  inverted: (triangles) => triangles.map((corners) => corners.toReversed()),
};

/** The triangles of a valid solid, a length of rounding size, and its volume and area. */
export function soundSolid(seed) {
  const { name, geometry, volume } = nastySolid(seed);
  const corners = Array.from(geometry.triangles ?? [], (p) => [...geometry.points.slice(3 * p, 3 * p + 3)]);
  const triangles = range(corners.length / 3).map((t) => corners.slice(3 * t, 3 * t + 3));
  const greatest = (measure) => corners.reduce((most, point) => Math.max(most, measure(point)), 0);
  const width = greatest((point) => distance(point, corners[0]));
  const step =
    5e-8 *
    Math.min(
      width,
      greatest((point) => Math.max(...point.map(Math.abs))),
    );
  const area = sum(triangles.map(([a, b, c]) => (distance(a, b) * distance(a, c)) / 2));
  return { name, triangles, step, volume, area, width };
}

/** A solid with one or two mendable defects, at any scale. */
export function damagedSolid(seed) {
  const random = randomNumbers(seed + 1e6);
  const { name, triangles, step, volume, area, width } = soundSolid(seed);
  const names = Object.keys(MENDABLE);
  const kinds = names.filter((_, i) => i === Math.floor(seed / 7) % names.length || random() < 0.1);
  const damaged = kinds.reduce((list, kind) => MENDABLE[kind](list, random, step), triangles);
  const scale = 2 ** Math.round(200 * random() - 100 - Math.log2(width));
  return {
    name: `${name} with ${kinds.join(' and ')}`,
    geometry: soup(damaged.map((corners) => corners.map((point) => point.map((x) => x * scale)))),
    volume: volume * scale ** 3,
    tolerance: 4e-5 + (2 * step * area) / volume,
  };
}

/** Two triangles for each tile of a rectangle, with diagonals at random. */
function tiled([a, b, , d], count, random) {
  const at = (i, j) => a.map((x, axis) => x + (i * (b[axis] - x) + j * (d[axis] - x)) / count);
  return range(count * count).flatMap((tile) => {
    const [i, j] = [tile % count, Math.floor(tile / count)];
    const quad = [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
    const [p, q, r, s] = random() < 0.5 ? quad : [...quad.slice(1), quad[0]];
    return [[p, q, r], [p, r, s]]; // prettier-ignore
  });
}

/** As a file holds them: in single precision, in seven digits, or in full. */
const ROUNDINGS = [Math.fround, Math.fround, (x) => Number(x.toPrecision(7)), Number];

/** The triangles turned, moved and rounded at random. */
export function placed(triangles, seed) {
  const random = randomNumbers(seed + 4e6);
  const geometry = random() < 0.85 ? turned(soup(triangles), seed) : soup(triangles);
  const [shift, round] = [20 * random(), ROUNDINGS[seed % ROUNDINGS.length]];
  return { ...geometry, points: geometry.points.map((x) => round(x + shift)) };
}

/** Boxes as `[low, high]`, each tessellated by itself, and some of them inside out. */
export function assembly(blocks, seed) {
  const random = randomNumbers(seed + 2e6);
  return blocks.flatMap(([low, high]) => {
    const [count, isInverted] = [1 + Math.floor(3 * random() ** 2), random() < 0.2];
    const own = box(low, high).flatMap((face) => tiled(face, count, random));
    return isInverted ? MENDABLE.inverted(own) : own;
  });
}

/** Prisms and cones over polygons, one on top of the other, and their volumes. */
export function tower(seed) {
  const random = randomNumbers(seed + 5e6);
  const parts = range(2 + Math.floor(2 * random())).map((z) => {
    const [count, radius, phase] = [
      3 + Math.floor(30 * random() ** 2),
      1 + Math.floor(3 * random()),
      random() < 0.5 ? 0 : random(),
    ];
    const x = random() < 0.5 ? 0 : 2 * random();
    const [bottom, top] = [[1, 1], [1, 1], [0, 1], [1, 0]][Math.floor(4 * random())]; // prettier-ignore
    const at = (i, size, height) => {
      const angle = phase + (2 * Math.PI * (i % count)) / count;
      return [x + size * radius * Math.cos(angle), size * radius * Math.sin(angle), height];
    };
    const [low, high] = [(i) => at(i, bottom, z), (i) => at(i, top, z + 1)];
    // prettier-ignore
    const triangles = range(count).flatMap((i) => [
      [low(i), low(i + 1), high(i + 1)], [low(i), high(i + 1), high(i)],
      [at(0, 0, z), low(i + 1), low(i)], [high(0), high(i), high(i + 1)],
    ]);
    const base = (count / 2) * radius ** 2 * Math.sin((2 * Math.PI) / count);
    return { triangles: triangles.filter(shortestSide), volume: bottom && top ? base : base / 3 };
  });
  return { triangles: parts.flatMap(({ triangles }) => triangles), volumes: parts.map(({ volume }) => volume) };
}

/** Boxes on a small grid, so that they often touch. With `overlapping`, the last cuts into another. */
export function randomBlocks(seed, overlapping = false) {
  const random = randomNumbers(seed + 3e6);
  const whole = (count) => Math.floor(count * random());
  const all = (test) => range(3).every(test);
  const overlap = ([a, b], [p, q]) => all((k) => a[k] < q[k] && p[k] < b[k]);
  const holds = ([a, b], [p, q]) => all((k) => a[k] <= p[k] && q[k] <= b[k]);
  const blocks = [];
  for (const count = 2 + whole(6); blocks.length < count;) {
    const low = range(3).map(() => whole(5));
    const block = [low, low.map((x) => x + 1 + whole(3))];
    const hit = blocks.filter((other) => overlap(block, other));
    const mustHit = overlapping && blocks.length === count - 1;
    if (mustHit ? hit.some((other) => !holds(block, other) && !holds(other, block)) : hit.length === 0)
      blocks.push(block);
    else if (random() < 0.01) blocks.length = 0;
  }
  return blocks;
}

export const blockVolume = ([low, high]) => minus(high, low).reduce((a, b) => a * b);

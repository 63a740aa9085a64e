/** Seeded planar domains whose curves are hard to follow. */
import { randomNumbers } from './boxes.js';

const outer = { tag: 1, left: 1, right: 0 };
const ring = (count, radius) =>
  Array.from({ length: count }, (_, i) => [Math.cos, Math.sin].map((f) => f((2 * Math.PI * i) / count))).flatMap(
    (way) => {
      const length = radius();
      return way.map((x) => length * x);
    },
  );

const KINDS = [
  function blob(random) {
    const count = 4 + Math.floor(9 * random());
    const points = ring(count, () => 1 + 0.7 * random());
    return { points, patches: [{ kind: 'spline', points: [...Array(count).keys(), 0], ...outer }] };
  },
  function crescent(random) {
    const radius = 0.2 + 0.7 * random();
    const gap = random() < 0.4 ? 0 : 10 ** (-1 - 3 * random());
    const inner = { kind: 'circle', center: 1, radius, tag: 2, left: random() < 0.5 ? 0 : 2, right: 1 };
    return {
      points: [0, 0, 1 - radius - gap, 0],
      patches: [{ kind: 'circle', center: 0, radius: 1, ...outer }, inner],
    };
  },
  function lens(random) {
    const arcs = [0, 1].map((start) => ({
      kind: 'arc',
      radius: 1 + 10 ** (4 * random() - 2),
      start,
      end: 1 - start,
      ...outer,
    }));
    return { points: [-1, 0, 1, 0], patches: arcs };
  },
  function cusp(random) {
    const x = 0.1 + 0.8 * random();
    const curve = { kind: 'bezier', start: 0, end: 1, controls: [3, 4], ...outer };
    const points = [1, 0.05 + random(), 0, 0, 1, 0, x + 0.1, 0.3 * random(), x * random(), 0];
    return { points, patches: [curve, { kind: 'polyline', points: [1, 2, 0], ...outer }] };
  },
  function shell(random) {
    const inner = { kind: 'circle', center: 0, radius: 1 - 10 ** (-0.5 - 1.5 * random()), tag: 2, left: 0, right: 1 };
    return { points: [0, 0], patches: [{ kind: 'circle', center: 0, radius: 1, ...outer }, inner] };
  },
];

export function curvedDomain(seed) {
  const random = randomNumbers(seed + 1);
  const kind = KINDS[seed % KINDS.length];
  const { points, patches } = kind(random);
  const shift = random() < 0.25 ? 1e5 : 0;
  const options = { quads: random() < 0.5, keepBoundary: random() < 0.2, minAngle: random() < 0.3 ? 0 : 30 };
  return { name: kind.name, geometry: { dimension: 2, points: points.map((x) => x + shift), patches }, options };
}

/** Metrics for tests, and measures of a mesh in them that share no code with the product. */
import { anglesOf, trianglesOf } from './planar.js';

/** The tensor with one size along the unit vector (nx, ny), and another at right angles to it. */
export function tensor(nx, ny, across, along) {
  const [a, b] = [across ** -2, along ** -2];
  return [a * nx * nx + b * ny * ny, (a - b) * nx * ny, a * ny * ny + b * nx * nx];
}

/** A layer through (0.5, 0.5), at an angle to the x axis. */
export function straightLayer({ along, stretching, angle = 0, slope = 0.3 }) {
  const [nx, ny] = [-Math.sin(angle), Math.cos(angle)];
  return (x, y) =>
    tensor(nx, ny, Math.min(along / stretching + slope * Math.abs((x - 0.5) * nx + (y - 0.5) * ny), along), along);
}

/** A layer round a centre. Its long size grows away from it as well, up to `far`. */
export function circularLayer({ along, stretching, radius = 0.3, centre = [0.5, 0.5], slope = 0.3, far = along }) {
  return (x, y) => {
    const [dx, dy] = [x - centre[0], y - centre[1]];
    const r = Math.hypot(dx, dy);
    const growth = slope * Math.abs(r - radius);
    const [across, long] = [along / stretching, along].map((size) => Math.min(size + growth, far));
    return r ? tensor(dx / r, dy / r, across, long) : tensor(1, 0, far, far);
  };
}

/** The length of each edge in a metric, integrated over so many pieces. */
export function lengthsIn({ points, cells }, metric, pieces = 8) {
  const seen = new Set();
  const lengths = [];
  cells.forEach((a, at) => {
    const b = cells[at % 3 === 2 ? at - 2 : at + 1];
    if (seen.has(b * points.length + a)) return;
    seen.add(a * points.length + b);
    const [dx, dy] = [points[2 * b] - points[2 * a], points[2 * b + 1] - points[2 * a + 1]];
    let length = 0;
    for (let share = 0.5 / pieces; share < 1; share += 1 / pieces) {
      const [m11, m12, m22] = metric(points[2 * a] + share * dx, points[2 * a + 1] + share * dy);
      length += Math.sqrt(m11 * dx * dx + 2 * m12 * dx * dy + m22 * dy * dy) / pieces;
    }
    lengths.push(length);
  });
  return lengths;
}

export const shareOf = (list, holds) => list.filter(holds).length / list.length;
export const shareInRange = (mesh, metric) =>
  shareOf(lengthsIn(mesh, metric), (length) => length >= 0.7 && length <= 1.42);

/** The greatest angle in the plane of each triangle whose least is under 5 degrees. */
export const bluntestOfStretched = (mesh) =>
  trianglesOf(mesh)
    .map(anglesOf)
    .filter((angles) => Math.min(...angles) < 5)
    .map((angles) => Math.max(...angles));

export function withField(mesh, name, valueAt) {
  const { points } = mesh;
  const values = Array.from({ length: points.length / 2 }, (_, v) => valueAt(points[2 * v], points[2 * v + 1])).flat();
  return {
    ...mesh,
    fields: { [name]: { components: (2 * values.length) / points.length, values: Float64Array.from(values) } },
  };
}

/** The L2 and the greatest error of linear interpolation, from the centres of n² parts of each triangle. */
export function interpolationError(mesh, exact, n = 4) {
  let [sum, greatest] = [0, 0];
  for (const [[ax, ay], [bx, by], [cx, cy]] of trianglesOf(mesh)) {
    const area = ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
    const [a, b, c] = [exact(ax, ay), exact(bx, by), exact(cx, cy)];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < 2 * (n - i) - 1; j++) {
        const shift = j % 2 ? 2 / 3 : 1 / 3;
        const [u, v] = [(i + shift) / n, ((j >> 1) + shift) / n];
        const error =
          exact(ax + u * (bx - ax) + v * (cx - ax), ay + u * (by - ay) + v * (cy - ay)) -
          (a + u * (b - a) + v * (c - a));
        sum += (area * error * error) / (n * n);
        greatest = Math.max(greatest, Math.abs(error));
      }
    }
  }
  return { l2: Math.sqrt(sum), greatest };
}

/** A wavy layer at a random angle through the middle of a mesh, which takes some hundreds of vertices. */
export function randomLayer({ points }, random) {
  const [xs, ys] = [0, 1].map((axis) => points.filter((_, i) => i % 2 === axis).sort());
  const [x0, y0] = [xs, ys].map((list) => (list[0] + list.at(-1)) / 2);
  const extent = Math.hypot(xs.at(-1) - xs[0], ys.at(-1) - ys[0]);
  const [angle, wave, stretching] = [Math.PI * random(), 0.3 * random(), 1000 ** random()];
  const along = extent * (0.05 + 0.3 * random());
  return (x, y) => {
    const turn = angle + wave * Math.sin((3 * (x - x0)) / extent);
    const distance = Math.abs((x - x0) * Math.cos(angle) + (y - y0) * Math.sin(angle));
    return tensor(Math.cos(turn), Math.sin(turn), Math.min(along / stretching + 0.4 * distance, along), along);
  };
}

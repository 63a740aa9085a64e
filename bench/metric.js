// The figures of docs/measurements.md: edge lengths in layers, and the error on sharp fronts. No times are taken.
// Usage: node bench/metric.js
import { adapt, generate } from '../dist/src/index.js';
import {
  bluntestOfStretched,
  circularLayer,
  interpolationError,
  shareInRange,
  shareOf,
  straightLayer,
  withField,
} from '../test/support/metrics.js';
import { polygon } from '../test/support/planar.js';

const SQUARE = polygon([0, 1, 2, 3].map((i) => [+(i === 1 || i === 2), i >> 1]));
const VERTICES = 5000;
const SOLVES = 8;
const ONE = { threads: 1 };

const LAYERS = {
  'straight, 0.05 along': (stretching) => straightLayer({ along: 0.05, stretching, angle: 0.4 }),
  'circular, 0.0006 along': (stretching) => circularLayer({ along: 0.0006, stretching, far: 0.02 }),
  'circular, 0.1 along': (stretching) => circularLayer({ along: 0.1, stretching }),
};
/** Each front is the hyperbolic tangent of one of these over a width. */
const LEVELS = {
  straight: (x, y) => y - 0.3 - 0.4 * x,
  wavy: (x, y) => y - 0.5 - 0.25 * Math.sin(2 * Math.PI * x),
  circular: (x, y) => Math.hypot(x - 0.5, y - 0.5) - 0.3,
};
const FRONTS = Object.entries(LEVELS).flatMap(([name, level]) =>
  [0.005, 0.001].map((width) => [`${name} front of ${width}`, (x, y) => Math.tanh(level(x, y) / width)]),
);

const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** The greater curvature of a function, by differences. */
function curvatureOf(f, x, y, step = 2e-5) {
  const xx = f(x + step, y) - 2 * f(x, y) + f(x - step, y);
  const yy = f(x, y + step) - 2 * f(x, y) + f(x, y - step);
  const xy = (f(x + step, y + step) - f(x + step, y - step) - f(x - step, y + step) + f(x - step, y - step)) / 4;
  return (Math.abs(xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy)) / step ** 2;
}

/** Scales a mesh's sizes until it has as many vertices as another, or a few more. */
async function matching({ report }, make) {
  for (let scale = 0.03, tries = 0; ; tries++) {
    const mesh = await make(scale);
    const excess = mesh.report.vertices / report.vertices;
    if (excess >= 1 && excess < 1.06 + 0.01 * tries) return mesh;
    scale *= (excess / 1.03) ** 0.4;
  }
}

const start = await generate(SQUARE, { ...ONE, size: 0.1 });
for (const [name, layer] of Object.entries(LAYERS)) {
  for (const stretching of [100, 1000]) {
    const metric = layer(stretching);
    const mesh = await adapt(start, { ...ONE, metric });
    const square = shareOf(bluntestOfStretched(mesh), (angle) => angle < 120);
    const shares = `${percent(shareInRange(mesh, metric))} in range, ${percent(square)} under 120 degrees`;
    console.log(`${name}, stretching ${stretching}: ${mesh.report.vertices} vertices, ${shares}`);
  }
}

for (const [name, front] of FRONTS) {
  let stretched = await generate(SQUARE, { ...ONE, size: 0.03 });
  for (let solve = 0; solve < SOLVES; solve++) {
    stretched = await adapt(withField(stretched, 'u', front), { ...ONE, metric: { hessian: 'u', vertices: VERTICES } });
  }
  // The best isotropic sizes for the L2 error go with the curvature to the power of -1/3.
  const sizeAt = (x, y) => (curvatureOf(front, x, y) + 1e-9) ** (-1 / 3);
  const bySizes = await matching(stretched, (scale) => adapt(start, { ...ONE, sizes: (x, y) => scale * sizeAt(x, y) }));
  const byRoundMetric = await matching(stretched, (scale) =>
    adapt(start, { ...ONE, metric: (x, y) => [1, 0, 1].map((m) => m / (scale * sizeAt(x, y)) ** 2) }),
  );
  const uniform = await matching(stretched, (size) => generate(SQUARE, { ...ONE, size }));
  for (const [kind, mesh] of Object.entries({ stretched, bySizes, byRoundMetric, uniform })) {
    const { l2, greatest } = interpolationError(mesh, front, 8);
    const errors = `L2 error ${l2.toExponential(1)}, greatest ${greatest.toExponential(1)}`;
    console.log(`${name}, ${kind}: ${mesh.report.vertices} vertices, ${errors}`);
  }
}

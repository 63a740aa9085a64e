/** A small call of each verb that runs on workers, in both dimensions. */
import { adapt, coarsen, convert, delaunay, generate, improve, insert, interpolate } from '../../dist/src/index.js';
import { randomNumbers, unitCube } from '../support/boxes.js';
import { grid } from '../support/grids.js';
import { planar, polygon, square } from '../support/planar.js';

const [FLAT, SOLID] = [grid(2, 8), grid(3, 3)];
const LINE = planar(
  [
    [1.5, 1.3],
    [6.2, 6.6],
  ],
  { kind: 'polyline', points: [0, 1], left: 0 },
);
const SHEET = { dimension: 3, points: [1.4, 0.5, 0.5, 1.5, 2.5, 0.6, 2.6, 1.5, 2.4], facets: [{ loops: [[0, 1, 2]] }] };

function cloud(dimension) {
  const points = Array.from({ length: 60 * dimension }, randomNumbers(dimension));
  return { dimension, points, values: points.slice(0, 60) };
}

export const CALLS = {
  'generate in 2D': (options) => generate(polygon(square(1)), { size: 0.1, ...options }),
  'generate in 3D': (options) => generate(unitCube(), { size: 0.3, ...options }),
  'improve in 2D': (options) => improve(FLAT, options),
  'improve in 3D': (options) => improve(SOLID, options),
  'adapt in 2D': (options) => adapt(FLAT, { sizes: (x) => 0.5 + x / 4, ...options }),
  'adapt in 3D': (options) => adapt(SOLID, { size: 0.8, ...options }),
  'adapt to a metric': (options) => adapt(FLAT, { metric: () => [4, 0, 1], ...options }),
  'coarsen in 2D': (options) => coarsen(FLAT, options),
  'coarsen in 3D': (options) => coarsen(SOLID, options),
  'insert in 2D': (options) => insert(FLAT, LINE, options),
  'insert in 3D': (options) => insert(SOLID, SHEET, options),
  'convert in 2D': (options) => convert(FLAT, { quads: true, ...options }),
  'convert in 3D': (options) => convert(SOLID, { order: 2, ...options }),
  'interpolate in 2D': (options) => interpolate(cloud(2), [0.5, 0.5], options),
  'delaunay in 3D': (options) => delaunay(cloud(3), options),
};

/** Runs a call to its end, and returns the names of its phases. */
export async function phasesOf(call) {
  const phases = new Set();
  await call({ threads: 1, onProgress: ({ phase }) => phases.add(phase) });
  return [...phases].filter(Boolean);
}

/** Options that abort a call when it reaches a phase, or else at its first news. */
export function abortingIn(wanted) {
  const stop = new AbortController();
  return { signal: stop.signal, onProgress: ({ phase }) => phase === (wanted ?? phase) && stop.abort() };
}

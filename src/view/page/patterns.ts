/** How an edge is cut into chords, and a face into triangles, so that second-order ones are drawn curved. */
import type { Shape } from '../../mesh/conform/shapes.js';

export interface Pattern {
  /** For each sample point, the weight of each of the shape's nodes. */
  weights: Float64Array;
  samples: number;
  /** For each triangle, three samples, then a bit for each side (opposite each corner) that is an edge of the face. */
  triangles: Uint8Array;
}

const QUAD_NODES = [[-1, -1], [1, -1], [1, 1], [-1, 1], [0, -1], [1, 0], [0, 1], [-1, 0], [0, 0]]; // prettier-ignore

/** The parabola that is 1 at `node` and 0 at the others of -1, 0 and 1. */
const parabola = (node: number, t: number): number => (node ? (t * (t + node)) / 2 : 1 - t * t);

/** The shape functions, for u and v from 0 to 1. */
function weightsAt({ corners, size }: Shape, u: number, v: number): number[] {
  const [s, t, w] = [2 * u - 1, 2 * v - 1, 1 - u - v];
  if (corners === 2) return size === 2 ? [1 - u, u] : [-1, 1, 0].map((node) => parabola(node, s));
  if (size === 3) return [w, u, v];
  if (size === 6) return [w * (2 * w - 1), u * s, v * t, 4 * w * u, 4 * u * v, 4 * v * w];
  if (size === 4) return QUAD_NODES.slice(0, 4).map(([a, b]) => ((1 + a * s) * (1 + b * t)) / 4);
  const nine = QUAD_NODES.map(([a, b]) => parabola(a, s) * parabola(b, t));
  // Eight nodes put the missing centre at half of the middles' sum less a quarter of the corners'.
  return size === 9 ? nine : nine.slice(0, 8).map((weight, k) => weight + nine[8] * (k < 4 ? -0.25 : 0.5));
}

function build(shape: Shape, steps: number): Pattern {
  const { corners } = shape;
  const weights: number[] = [];
  const numbers: number[][] = [];
  let samples = 0;
  for (let j = 0; j <= (corners === 2 ? 0 : steps); j++) {
    numbers.push([]);
    for (let i = 0; i <= (corners === 3 ? steps - j : steps); i++) {
      weights.push(...weightsAt(shape, i / steps, j / steps));
      numbers[j].push(samples++);
    }
  }
  const triangles: number[] = [];
  for (let j = 0; j + 1 < numbers.length; j++) {
    const [row, next] = [numbers[j], numbers[j + 1]];
    for (let i = 0; i + 1 < row.length; i++) {
      const isLast = i + 2 === row.length;
      triangles.push(row[i], row[i + 1], next[i], +(corners === 3 && isLast) + 2 * +(i === 0) + 4 * +(j === 0));
      if (i + 1 === next.length) continue;
      triangles.push(next[i + 1], next[i], row[i + 1], corners === 4 ? 2 * +isLast + 4 * +(j + 1 === steps) : 0);
    }
  }
  return { weights: Float64Array.from(weights), samples, triangles: Uint8Array.from(triangles) };
}

const built: Pattern[][] = [];

/** @param steps The pieces along each edge. */
export const patternOf = (shape: Shape, steps: number): Pattern =>
  ((built[shape.kind] ??= [])[steps] ??= build(shape, steps));

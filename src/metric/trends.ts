/** How the short size changes round each vertex. With it, a chord knows the finer or coarser layers that it cuts into. */
import { Point } from '../mesh/layout.js';
import { Axes } from './ellipse.js';
import { Gauge, type Tensors } from './gauge.js';

/** xx, xy, yy, and the right-hand side of a vertex's least squares. */
const SUMS = 5;
/** Terms are rounded to multiples of one over this, so that their sums are exact in any order. */
const GRID = 2 ** 24;
/** Keeps the trend small in a direction in which all edges are short. */
const RIDGE = 0.1;

export function fitTrends(points: Float64Array, edges: Int32Array, ellipses: Float64Array, tensors: Tensors): void {
  const gauge = new Gauge(points, tensors);
  const count = ellipses.length / Axes.Words;
  const sums = new Float64Array(SUMS * count);
  for (let at = 0; at < edges.length; at += 2) {
    const a = edges[at];
    const b = edges[at + 1];
    gauge.length(a, b);
    // prettier-ignore
    const { x, y } = gauge, weight = GRID / (1 + x * x + y * y),
      fromA = ellipses[Axes.Words * a + Axes.Short], fromB = ellipses[Axes.Words * b + Axes.Short],
      rise = (2 * (fromA - fromB)) / (fromA + fromB);
    for (let end = 0; end < 2; end++) {
      const to = SUMS * edges[at + end];
      sums[to] += Math.round(weight * x * x);
      sums[to + 1] += Math.round(weight * x * y);
      sums[to + 2] += Math.round(weight * y * y);
      sums[to + 3] += Math.round(weight * x * rise);
      sums[to + 4] += Math.round(weight * y * rise);
    }
  }
  for (let v = 0, at = 0; v < count; v++, at += SUMS) {
    // prettier-ignore
    const xx = sums[at] + RIDGE * GRID, xy = sums[at + 1], yy = sums[at + 2] + RIDGE * GRID, determinant = xx * yy - xy * xy;
    tensors.trends[v << Point.Shift] = (yy * sums[at + 3] - xy * sums[at + 4]) / determinant;
    tensors.trends[(v << Point.Shift) + 1] = (xx * sums[at + 4] - xy * sums[at + 3]) / determinant;
  }
}

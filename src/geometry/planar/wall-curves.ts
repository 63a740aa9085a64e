/** The boundary edges of a mesh as curves that its vertices can slide on. */
import { Shape } from './curves.js';
import { type Run, straightRuns } from './runs.js';

/** The edges of a mesh on its outer and inner boundaries. */
export interface Walls {
  /** x and y of every vertex of the mesh. */
  points: Float64Array;
  /** Two vertices for each edge. */
  ends: number[];
  tags: Int32Array;
}

/** A run with its curve, in the terms of `CurveList.add`, and the rising parameter of each vertex. */
export interface CurvedRun extends Run {
  shape: Shape;
  coefficients: number[];
  parameters: number[];
}

export function asLine(points: Float64Array, { vertices, edges }: Run): CurvedRun {
  const [start, end] = [vertices[0], vertices.at(-1)!];
  const [x, y] = points.subarray(2 * start);
  const [dx, dy] = [points[2 * end] - x, points[2 * end + 1] - y];
  const along = (v: number): number => ((points[2 * v] - x) * dx + (points[2 * v + 1] - y) * dy) / (dx * dx + dy * dy);
  return { vertices, edges, shape: Shape.Line, coefficients: [x, y, dx, dy], parameters: vertices.map(along) };
}

/** The boundary exactly as it is. */
export const lineRuns = ({ points, ends, tags }: Walls): CurvedRun[] =>
  straightRuns(points, ends, tags).map((run) => asLine(points, run));

/** The coefficients of one cubic interval, from x, y, dx and dy at its start and at its end. */
export function hermite(start: number[], end: number[]): number[] {
  const [xs, ys] = [0, 1].map((k) => {
    const [step, first, last] = [end[k] - start[k], start[k + 2], end[k + 2]];
    return [start[k], first, 3 * step - 2 * first - last, first + last - 2 * step];
  });
  return xs.flatMap((x, power) => [x, ys[power]]);
}

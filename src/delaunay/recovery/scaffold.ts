/**
 * Points in the empty space on both sides of a finely divided surface. Without them the Delaunay mesh of a torus or a
 * cylinder is far larger than linear, and on a sphere every test is a tie.
 */
import { enlarged } from '../../../threads/shared.js';
import type { Boundary } from './model/boundary.js';
import type { Vertices } from './model/vertices.js';
import { randomNumbers } from './random.js';

/** Smaller surfaces do as well without. */
const LEAST_POINTS = 10_000;
/** A box is halved while it holds more points of the surface than this. */
const CROWD = 16;
/** Long triangles reach into many boxes. With more than this many for each point, halving finds no empty space. */
const CLUTTER = 50;
/** Boxes are whole steps of a grid, which has this many along the model. */
const GRID = 2 ** 30;

/** Halves a cube, axis by axis, wherever the points crowd, and adds a point in each half that the surface avoids. */
export function addScaffold(vertices: Vertices, boundary: Boundary): void {
  const pointCount = vertices.hull;
  if (pointCount < LEAST_POINTS) return;
  const { origin, step, steps } = onGrid(vertices.x, pointCount);
  const bounds = obstacleBounds(vertices, boundary, steps, step);
  const random = randomNumbers();
  // The obstacles of each box on the way down, one list after the other.
  let lists = new Int32Array(bounds.length / 2);
  for (let i = 0; i < bounds.length / 6; i++) lists[i] = i;
  const low = [0, 0, 0];
  const width = [GRID, GRID, GRID];

  const halve = (from: number, to: number, axis: number): void => {
    if (2 * to - from > lists.length) lists = enlarged(lists, 2 * to - from);
    const start = low[axis];
    const half = (width[axis] /= 2);
    for (const edge of [start, start + half]) {
      let [end, points] = [to, 0];
      for (let i = from, list = lists; i < to; i++) {
        const at = 6 * list[i] + 2 * axis;
        if (bounds[at] >= edge + half || bounds[at + 1] < edge) continue;
        if (list[i] < pointCount) points++;
        list[end++] = list[i];
      }
      low[axis] = edge;
      // Off centre, or the points would lie on common spheres themselves.
      if (end === to) vertices.addFree(low.map((at, k) => origin[k] + step * (at + width[k] * (0.4 + 0.2 * random()))));
      else if (points > CROWD && end - to < CLUTTER * points && half > 64) halve(to, end, (axis + 1) % 3);
    }
    low[axis] = start;
    width[axis] *= 2;
  };
  halve(0, bounds.length / 6, 0);
  vertices.firstSteiner = vertices.count;
}

/** The grid's place and step, and the coordinates in whole steps. */
function onGrid(x: Float64Array, count: number): { origin: number[]; step: number; steps: Int32Array } {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < 3 * count; i++) {
    low[i % 3] = Math.min(low[i % 3], x[i]);
    high[i % 3] = Math.max(high[i % 3], x[i]);
  }
  const size = 1.3 * Math.max(...high.map((value, k) => value - low[k]));
  const origin = low.map((value, k) => (value + high[k]) / 2 - 0.47 * size);
  const steps = new Int32Array(3 * count);
  for (let i = 0; i < steps.length; i++) steps[i] = ((x[i] - origin[i % 3]) / size) * GRID;
  return { origin, step: size / GRID, steps };
}

/** The least and the greatest step along each axis: of every point, then every triangle and every loose segment. */
function obstacleBounds(vertices: Vertices, boundary: Boundary, steps: Int32Array, step: number): Int32Array {
  const { sheets, ends } = boundary;
  const loose = boundary.looseSegments();
  const bounds = new Int32Array(2 * steps.length + 6 * (sheets.count + loose.length));
  let at = 0;
  const add = (a: number, b: number, c: number): void => {
    // A point within an edge's length could cost it its place in the Delaunay mesh.
    const reach = Math.sqrt(vertices.longestSideSquared(a, b, c)) / step;
    for (let k = 0; k < 3; k++) {
      bounds[at++] = Math.max(0, Math.min(steps[3 * a + k], steps[3 * b + k], steps[3 * c + k]) - reach);
      bounds[at++] = Math.min(GRID, Math.max(steps[3 * a + k], steps[3 * b + k], steps[3 * c + k]) + reach);
    }
  };
  for (let v = 0; v < steps.length / 3; v++) add(v, v, v);
  for (let i = 0; i < 3 * sheets.count; i += 3) add(sheets.corners[i], sheets.corners[i + 1], sheets.corners[i + 2]);
  for (const segment of loose) add(ends[2 * segment], ends[2 * segment], ends[2 * segment + 1]);
  return bounds;
}

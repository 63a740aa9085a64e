/** Lengths and orders that follow from the vertices' places alone, in either dimension. */
import type { Database } from '../mesh/database.js';
import { Point } from '../mesh/layout.js';
import { lengthSquared } from '../sizing/edges.js';

/** A direction near the x axis in which no two sites of a lattice tie. */
const SWEEP = [1, Math.LN2 / 16, Math.LN10 / 1024];

export const edgeLength = ({ storage }: Database, a: number, b: number): number =>
  Math.sqrt(lengthSquared(storage, a, b));

/** Whether a comes before b by x, then y, then z. */
export function precedes({ points }: Database, a: number, b: number): boolean {
  const p = a << Point.Shift;
  const q = b << Point.Shift;
  return (points[p] - points[q] || points[p + 1] - points[q + 1] || points[p + 2] - points[q + 2]) < 0;
}

/** The vertices in the order in which a slanted plane meets them. */
export function inSweepOrder(database: Database, vertices: Int32Array): Int32Array {
  const { points, corners, storage } = database;
  const keys = new Float64Array(vertices.length);
  for (let i = 0; i < keys.length; i++) {
    for (let axis = 0; axis < corners - 1; axis++) {
      keys[i] += (points[(vertices[i] << Point.Shift) + axis] - storage.origin[axis]) * SWEEP[axis];
    }
  }
  const sorted = keys.slice().sort();
  const order = new Int32Array(keys.length);
  const taken = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < keys[i]) low = middle + 1;
      else high = middle;
    }
    let at = low + taken[low]++;
    for (; at > low && precedes(database, vertices[i], order[at - 1]); at--) order[at] = order[at - 1];
    order[at] = vertices[i];
  }
  return order;
}

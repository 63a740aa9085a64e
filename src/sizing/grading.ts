/** Grading of the length scale over the edges of a mesh, in either dimension. */
import { enlarged } from '../../threads/shared.js';
import { Cell, Point } from '../mesh/layout.js';
import { cellSlots, type Storage, vertexSlots } from '../mesh/storage.js';

/** A size that falls by less than this share is not passed on, which keeps the relaxation short. */
const SETTLED = 0.999;

/**
 * Lowers the vertices' sizes until none exceeds a neighbour's by more than `slope` times their distance. A size may
 * start as Infinity.
 */
export function gradeSizes(storage: Storage, slope: number): void {
  const { cells, points, dimension } = storage;
  const { starts, around } = cellsAroundVertices(storage);
  const count = vertexSlots(storage);
  const sizeOf = (v: number): number => points[(v << Point.Shift) + Point.Size];
  let queue = Int32Array.from({ length: count }, (_, v) => v).sort((a, b) => sizeOf(a) - sizeOf(b) || 0);
  const queued = new Uint8Array(count).fill(1);
  for (let head = 0, tail = count; head < tail; head++) {
    const v = queue[head];
    const p = v << Point.Shift;
    queued[v] = 0;
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      for (let k = 0; k <= dimension; k++) {
        const w = cells[around[i] + k];
        const q = w << Point.Shift;
        if (points[q + Point.Size] <= points[p + Point.Size]) continue;
        let squared = 0;
        for (let axis = 0; axis < dimension; axis++) squared += (points[q + axis] - points[p + axis]) ** 2;
        const limit = points[p + Point.Size] + slope * Math.sqrt(squared);
        if (limit >= SETTLED * points[q + Point.Size]) continue;
        points[q + Point.Size] = limit;
        if (queued[w]) continue;
        if (tail === queue.length) queue = enlarged(queue, 0);
        queue[tail++] = w;
        queued[w] = 1;
      }
    }
  }
}

/** The cells at vertex v are `around[starts[v]]` up to `around[starts[v + 1]]`. */
function cellsAroundVertices(storage: Storage): { starts: Int32Array; around: Int32Array } {
  const { cells, dimension } = storage;
  const end = cellSlots(storage) << Cell.Shift;
  const starts = new Int32Array(vertexSlots(storage) + 1);
  for (let cell = 0; cell < end; cell += Cell.Words) {
    if (cells[cell] !== Cell.Dead) for (let k = 0; k <= dimension; k++) starts[cells[cell + k]]++;
  }
  for (let v = 1; v < starts.length; v++) starts[v] += starts[v - 1];
  const around = new Int32Array(starts[starts.length - 1]);
  for (let cell = 0; cell < end; cell += Cell.Words) {
    if (cells[cell] !== Cell.Dead) for (let k = 0; k <= dimension; k++) around[--starts[cells[cell + k]]] = cell;
  }
  return { starts, around };
}

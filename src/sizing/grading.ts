/** Grading of the length scale over the edges of a mesh, in either dimension. */
import { enlarged } from '../../threads/shared.js';
import { groupByKey } from '../geometry/grouping.js';
import { Cell, Point } from '../mesh/layout.js';
import { cellSlots, type Storage, vertexSlots } from '../mesh/storage.js';
import { lengthSquared, sizeAt } from './edges.js';

/**
 * Lowers the vertices' sizes until none exceeds a neighbour's by more than `slope` times their distance. A size may
 * start as Infinity. The result does not depend on the order of the vertices.
 */
export function gradeSizes(storage: Storage, slope: number): void {
  const { points, dimension } = storage;
  const { starts, neighbours } = adjacency(storage);
  const count = vertexSlots(storage);
  const queue = new Int32Array(2 * count);
  let tail = 0;
  const queued = new Uint8Array(count);
  for (let v = 1; v < count; v++) {
    if (points[(v << Point.Shift) + Point.Size] === Infinity) continue;
    queue[tail++] = v;
    queued[v] = 1;
  }
  for (let head = 0; head < tail; head++) {
    const v = queue[head];
    const p = v << Point.Shift;
    queued[v] = 0;
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const w = neighbours[i];
      const q = w << Point.Shift;
      if (points[q + Point.Size] <= points[p + Point.Size]) continue;
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) squared += (points[q + axis] - points[p + axis]) ** 2;
      const limit = points[p + Point.Size] + slope * Math.sqrt(squared);
      if (limit >= points[q + Point.Size]) continue;
      points[q + Point.Size] = limit;
      if (queued[w]) continue;
      if (tail === queue.length) {
        queue.copyWithin(0, head, tail);
        tail -= head;
        head = 0;
      }
      queue[tail++] = w;
      queued[w] = 1;
    }
  }
}

/** Whether `gradeSizes` would change nothing but roundings. This is far quicker to find out. */
export function isGraded(storage: Storage, slope: number): boolean {
  const { cells, points, dimension } = storage;
  const steepest = (1.01 * slope) ** 2;
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let i = 1; i <= dimension && cells[cell] !== Cell.Dead; i++) {
      for (let j = 0; j < i; j++) {
        const rise = points[sizeAt(cells[cell + i])] - points[sizeAt(cells[cell + j])];
        if (rise * rise > steepest * lengthSquared(storage, cells[cell + i], cells[cell + j])) return false;
      }
    }
  }
  return true;
}

/** The vertices next to v are `neighbours[starts[v]]` up to `neighbours[starts[v + 1]]`. */
function adjacency(storage: Storage): { starts: Int32Array; neighbours: Int32Array } {
  const { cells, dimension } = storage;
  const count = vertexSlots(storage);
  // Four keys for each cell. Those of dead cells, and a triangle's fourth, go to vertex 0.
  const keys = new Int32Array(4 * cellSlots(storage));
  for (let at = 0; at < keys.length; at += 4) {
    if (cells[2 * at] !== Cell.Dead) for (let k = 0; k <= dimension; k++) keys[at + k] = cells[2 * at + k];
  }
  const corners = groupByKey(keys, count);
  const starts = new Int32Array(count + 1);
  const seenFrom = new Int32Array(count);
  let neighbours = new Int32Array(keys.length);
  for (let v = 1, end = 0; v < count; starts[++v] = end) {
    seenFrom[v] = seenFrom[0] = v;
    for (let i = corners.starts[v]; i < corners.starts[v + 1]; i++) {
      if (end + 4 > neighbours.length) neighbours = enlarged(neighbours, end + 4);
      for (let at = corners.entries[i] & ~3, k = 0; k < 4; k++) {
        if (seenFrom[keys[at + k]] === v) continue;
        seenFrom[keys[at + k]] = v;
        neighbours[end++] = keys[at + k];
      }
    }
  }
  return { starts, neighbours };
}

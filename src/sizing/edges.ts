/** The lengths of a mesh's edges, as they are and against its sizes. */
import { Cell, Point } from '../mesh/layout.js';
import { cellSlots, type Storage, vertexSlots } from '../mesh/storage.js';

export const sizeAt = (vertex: number): number => (vertex << Point.Shift) + Point.Size;

/** A copy of every vertex's size. */
export function sizesOf(storage: Storage): Float64Array {
  const sizes = new Float64Array(vertexSlots(storage));
  for (let v = 1; v < sizes.length; v++) sizes[v] = storage.points[sizeAt(v)];
  return sizes;
}

export function setSizes({ points }: Storage, sizes: Float64Array): void {
  for (let v = 1; v < sizes.length; v++) points[sizeAt(v)] = sizes[v];
}

/** The first `dimension` coordinates of a vertex. */
export const placeOfVertex = ({ points, dimension }: Storage, v: number): number[] => [
  ...points.subarray(v << Point.Shift, (v << Point.Shift) + dimension),
];

export function lengthSquared({ points, dimension }: Storage, a: number, b: number): number {
  const p = a << Point.Shift;
  const q = b << Point.Shift;
  const dz = dimension === 3 ? points[p + 2] - points[q + 2] : 0;
  return (points[p] - points[q]) ** 2 + (points[p + 1] - points[q + 1]) ** 2 + dz * dz;
}

/** Visits each edge from each of its cells. */
export function forCellEdges(storage: Storage, visit: (a: number, b: number, cell: number) => void): void {
  const { cells, dimension } = storage;
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    for (let i = 1; i <= dimension; i++) for (let j = 0; j < i; j++) visit(cells[cell + i], cells[cell + j], cell);
  }
}

/** The longest edge at each vertex; 0 for a vertex that no cell has. */
export function longestEdges(storage: Storage): Float64Array {
  const { cells, dimension } = storage;
  const longest = new Float64Array(vertexSlots(storage));
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    for (let i = 1; i <= dimension; i++) {
      const a = cells[cell + i];
      for (let j = 0; j < i; j++) {
        const b = cells[cell + j];
        const squared = lengthSquared(storage, a, b);
        if (squared > longest[a]) longest[a] = squared;
        if (squared > longest[b]) longest[b] = squared;
      }
    }
  }
  return longest.map(Math.sqrt);
}

export function shortestEdges(storage: Storage): Float64Array {
  const shortest = new Float64Array(vertexSlots(storage)).fill(Infinity);
  forCellEdges(storage, (a, b) => {
    const squared = lengthSquared(storage, a, b);
    if (squared < shortest[a]) shortest[a] = squared;
    if (squared < shortest[b]) shortest[b] = squared;
  });
  return shortest.map(Math.sqrt);
}

/** The mean edge at each vertex. Its rounding follows the order of the cells, so it is for a mesh just loaded. */
export function meanEdges(storage: Storage): Float64Array {
  const sums = new Float64Array(vertexSlots(storage));
  const counts = new Int32Array(sums.length);
  forCellEdges(storage, (a, b) => {
    const length = Math.sqrt(lengthSquared(storage, a, b));
    sums[a] += length;
    sums[b] += length;
    counts[a]++;
    counts[b]++;
  });
  return sums.map((sum, v) => sum / counts[v]);
}

/** The shared arrays of the mesh database, and their growth. */
import { sharedArrays } from '../../threads/memory.js';
import { sharedInts } from '../../threads/shared.js';
import { MeshloomError } from '../errors.js';
import { Cell, Point, Turn } from './layout.js';

/** The words of `Storage.counters`. */
export const enum Counter {
  /** Cell slots handed out, in cells; may pass the capacity when it runs out. */
  Cells = 0,
  Vertices = 1,
}

/** Plain data that can be posted to any thread. Arrays may share a buffer. */
export interface Storage {
  /** Tells the meshes of one call apart. It stays the same when the storage grows. */
  id: number;
  dimension: 2 | 3;
  /** The model's centre, from which the scheduler's positions are measured. */
  origin: number[];
  counters: Int32Array;

  cells: Int32Array;
  stamps: Int32Array;
  regions: Int32Array;
  /** The feature of each face on an inner boundary, four words a cell. Other entries mean nothing. */
  walls: Int32Array;
  /** Four words a cell, for refinement in 3D to keep its circumsphere in. */
  spheres: Int32Array;
  /** For improvement in 3D: each cell's quality, or 0 if it is not known. */
  qualities: Int32Array;

  points: Float64Array;
  labels: Int32Array;
  /** For a vertex inside a segment in 3D, its two neighbours along the segment. */
  chain: Int32Array;
  /** Lets improvement pass over what has not changed since it last failed. */
  turns: Int32Array;
  locks: Int32Array;
  /** A word for each vertex that only the lock's holder uses. */
  slots: Int32Array;
}

/** A link must fit 31 bits. */
export const MOST_CELLS = 2 ** 28 - 2 ** 20;

const CELL_WORDS = { cells: Cell.Words, stamps: 1, regions: 1, walls: 4, spheres: 4, qualities: 1 };
const VERTEX_WORDS = { points: 2 << Point.Shift, labels: 1, chain: 2, turns: Turn.Words, locks: 1, slots: 1 };

let created = 0;

export function createStorage(dimension: 2 | 3, origin: number[], cells: number, vertices: number): Storage {
  const counters = sharedInts(2);
  counters[Counter.Vertices] = 1;
  return { id: created++, dimension, origin, counters, ...allocate(cells, vertices + 1) };
}

function allocate(cells: number, vertices: number): Omit<Storage, 'id' | 'dimension' | 'origin' | 'counters'> {
  const times = <Name extends string>(words: Record<Name, number>, count: number): Record<Name, number> =>
    Object.fromEntries(Object.entries<number>(words).map(([name, n]) => [name, n * count])) as never;
  try {
    const { points, ...arrays } = sharedArrays({ ...times(CELL_WORDS, cells), ...times(VERTEX_WORDS, vertices) });
    return { ...arrays, points: new Float64Array(points.buffer, points.byteOffset, points.length / 2) };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new MeshloomError('LIMIT_REACHED', `there is not enough memory for ${cells} cells`);
  }
}

/** The number of cell slots in use, dead ones included. */
export const cellSlots = (storage: Storage): number => Math.min(storage.counters[Counter.Cells], storage.stamps.length);

export const vertexSlots = (storage: Storage): number =>
  Math.min(storage.counters[Counter.Vertices], storage.labels.length);

/** A copy with at least the given capacities. No thread may be at work. */
export function grown(storage: Storage, cells: number, vertices: number): Storage {
  const [usedCells, usedVertices] = [cellSlots(storage), vertexSlots(storage)];
  const copy = {
    ...storage,
    ...allocate(Math.max(cells, storage.stamps.length), Math.max(vertices, storage.labels.length)),
  };
  copy.counters.set([usedCells, usedVertices]);
  copy.points.set(storage.points.subarray(0, usedVertices << Point.Shift));
  for (const name of ['cells', 'stamps', 'regions'] as const) {
    copy[name].set(storage[name].subarray(0, usedCells * CELL_WORDS[name]));
  }
  copy.labels.set(storage.labels.subarray(0, usedVertices));
  // These are often untouched pages, which a plain copy would make real.
  for (const name of ['walls', 'spheres', 'qualities'] as const)
    copySparse(storage[name], copy[name], usedCells * CELL_WORDS[name]);
  for (const name of ['chain', 'turns', 'locks'] as const) {
    copySparse(storage[name], copy[name], usedVertices * VERTEX_WORDS[name]);
  }
  return copy;
}

function copySparse(from: Int32Array, to: Int32Array, length: number): void {
  for (let i = 0; i < length; i++) if (from[i] !== 0) to[i] = from[i];
}

/** Compacts the shared database into a finished Mesh, on the whole team. */
import { sharedDoubles, sharedInts } from '../../threads/shared.js';
import type { TagNames } from '../geometry/geometry.js';
import type { Ordering } from './cuthill-mckee.js';
import type { Database } from './database.js';
import { defineSweep, type Engine } from './engine.js';
import { IntList } from './int-list.js';
import { Cell, FACE, Link, Point, SIDE } from './layout.js';
import type { Faces, Mesh } from './mesh.js';
import { type Storage, vertexSlots } from './storage.js';

/** Flags the vertices of a block's live cells, counts those cells, and lists their walls as `cell + face`. */
export const censusSweep = defineSweep('census', (database, used: Int32Array) => {
  const { cells, corners } = database;
  const walls = new IntList();
  return (first, end) => {
    let count = (walls.length = 0);
    for (let cell = first; cell < end; cell += Cell.Words) {
      if (cells[cell] === Cell.Dead) continue;
      count++;
      for (let k = 0; k < corners; k++) {
        used[cells[cell + k]] = 1;
        if (cells[cell + Cell.Links + k] & Link.Blocked) walls.push(cell + k);
      }
    }
    return { count, walls: walls.items.slice(0, walls.length) };
  };
});

/** The cells in the order of their slots, which needs no list of them. */
interface SlotOrder extends Omit<Ordering, 'cells'> {
  /** The number of live cells before each block of a sweep, and then that of all. */
  starts: Int32Array;
}

function slotOrder(engine: Engine): SlotOrder {
  const vertices = sharedInts(vertexSlots(engine.storage));
  const blocks = engine.sweep(censusSweep, vertices);
  let count = 0;
  for (let v = 0; v < vertices.length; v++) if (vertices[v]) vertices[count++] = v;
  const starts = sharedInts(blocks.length + 1);
  const walls = new Int32Array(blocks.reduce((sum, block) => sum + block.walls.length, 0));
  let wallCount = 0;
  blocks.forEach((block, i) => {
    starts[i + 1] = starts[i] + block.count;
    walls.set(block.walls, wallCount);
    wallCount += block.walls.length;
  });
  return { vertices: vertices.subarray(0, count), walls, starts };
}

interface Destination extends Pick<Mesh, 'points' | 'cells' | 'regions'> {
  order: Omit<Ordering, 'walls'> | Omit<SlotOrder, 'walls'>;
  /** Each vertex's new number. */
  numbers: Int32Array;
  /** The number of vertices for each cell, by which they are dealt out to the blocks. */
  share: number;
}

/** Writes a run of the new cells, and the like share of the points. */
export const copySweep = defineSweep('copy', (database, to: Destination) => (first, end, block) => {
  const { order, share } = to;
  const place = (cell: number): number => Math.min(cell >> Cell.Shift, to.regions.length);
  const [from, upTo] = 'cells' in order ? [place(first), place(end)] : order.starts.subarray(block, block + 2);
  if ('cells' in order) for (let at = from; at < upTo; at++) copyCell(database, order.cells[at], to, at);
  else copySlots(database, first, end, to, from);
  copyPoints(database, Math.round(share * from), Math.round(share * upTo), to);
});

function copySlots(database: Database, first: number, end: number, to: Destination, at: number): void {
  for (let cell = first; cell < end; cell += Cell.Words) {
    if (database.cells[cell] !== Cell.Dead) copyCell(database, cell, to, at++);
  }
}

function copyCell({ cells, regions, corners }: Database, cell: number, to: Destination, at: number): void {
  for (let k = 0; k < corners; k++) to.cells[corners * at + k] = to.numbers[cells[cell + k]];
  to.regions[at] = regions[cell >> Cell.Shift];
}

function copyPoints({ points, corners }: Database, first: number, end: number, to: Destination): void {
  const dimension = corners - 1;
  for (let at = first, { vertices } = to.order; at < end; at++) {
    for (let k = 0; k < dimension; k++) to.points[dimension * at + k] = points[(vertices[at] << Point.Shift) + k];
  }
}

/**
 * @param tags The tag of each feature.
 * @param ordering By default, cells and vertices keep the order of their slots.
 */
export function extract(engine: Engine, tags: ArrayLike<number>, names: TagNames, ordering?: Ordering): Mesh {
  const { storage } = engine;
  const { dimension } = storage;
  const { walls, ...order } = ordering ?? slotOrder(engine);
  const numbers = numbersOf(order.vertices, vertexSlots(storage));
  const count = 'cells' in order ? order.cells.length : order.starts.at(-1)!;
  const arrays = {
    points: sharedDoubles(dimension * order.vertices.length),
    cells: sharedInts((dimension + 1) * count),
    regions: sharedInts(count),
  };
  engine.sweep(copySweep, { ...arrays, order, numbers, share: order.vertices.length / count });
  const outer = walls.filter((wall) => storage.cells[wall + Cell.Links] < 0);
  const inner = outer.length < walls.length ? walls.filter((wall) => isFirstSide(storage, wall)) : new Int32Array();
  const [boundary, interfaces] = [outer, inner].map((list) => facesAt(storage, list, numbers, tags));
  return { dimension, ...arrays, boundary, interfaces, names };
}

/** The place of each vertex in a list of them. */
export function numbersOf(vertices: Int32Array, slots: number): Int32Array {
  const numbers = sharedInts(slots);
  for (let i = 0; i < vertices.length; i++) numbers[vertices[i]] = i;
  return numbers;
}

function facesAt(storage: Storage, walls: Int32Array, numbers: Int32Array, tags: ArrayLike<number>): Faces {
  const { cells, dimension } = storage;
  const corner = dimension === 3 ? FACE : SIDE;
  const list = { faces: new Int32Array(dimension * walls.length), tags: new Int32Array(walls.length) };
  for (let i = 0; i < walls.length; i++) {
    const cell = walls[i] & Link.Cell;
    const face = walls[i] & Link.Face;
    const link = cells[walls[i] + Cell.Links];
    list.tags[i] = tags[link < 0 ? ~link : storage.walls[(cell >> 1) + face]];
    for (let k = 0; k < dimension; k++) list.faces[dimension * i + k] = numbers[cells[cell + corner[4 * face + k]]];
  }
  return list;
}

/** Whether an inner wall is listed from this side: that of the lower region, or else of the lower apex. */
function isFirstSide({ cells, regions, points, dimension }: Storage, wall: number): boolean {
  const link = cells[wall + Cell.Links];
  if (link < 0) return false;
  let order = regions[wall >> Cell.Shift] - regions[link >> Cell.Shift];
  for (let k = 0; k < dimension && order === 0; k++) {
    order = points[(cells[wall] << Point.Shift) + k] - points[(cells[link & ~Link.Wall] << Point.Shift) + k];
  }
  return order < 0;
}

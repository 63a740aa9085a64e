/** Compacts the shared database into a finished Mesh, on the whole team. */
import { sharedDoubles, sharedInts } from '../../threads/shared.js';
import type { TagNames } from '../geometry/geometry.js';
import { defineSweep, type Engine } from './engine.js';
import { Cell, FACE, Link, Point, SIDE } from './layout.js';
import type { Faces, Mesh } from './mesh.js';
import { type Storage, vertexSlots } from './storage.js';

/** A block's live cells, and its walls as `cell + face`. */
interface Census {
  cells: number;
  walls: number[];
}

export const censusSweep = defineSweep('census', (database, used: Int32Array) => (first, end): Census => {
  const { cells, corners } = database;
  const census: Census = { cells: 0, walls: [] };
  for (let cell = first; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    census.cells++;
    for (let k = 0; k < corners; k++) {
      used[cells[cell + k]] = 1;
      if (cells[cell + Cell.Links + k] & Link.Blocked) census.walls.push(cell + k);
    }
  }
  return census;
});

interface Destination {
  numbers: Int32Array;
  firstOfBlock: Int32Array;
  cells: Int32Array;
  regions: Int32Array;
}

export const copySweep = defineSweep('copy', (database, to: Destination) => (first, end, block) => {
  const { cells, regions, corners } = database;
  let next = to.firstOfBlock[block];
  for (let cell = first; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    for (let k = 0; k < corners; k++) to.cells[corners * next + k] = to.numbers[cells[cell + k]];
    to.regions[next++] = regions[cell >> Cell.Shift];
  }
});

/** @param tags The tag of each feature. */
export function extract(engine: Engine, tags: ArrayLike<number>, names: TagNames): Mesh {
  const { storage } = engine;
  const { dimension } = storage;
  const numbers = sharedInts(vertexSlots(storage));
  const blocks = engine.sweep(censusSweep, numbers);

  let vertexCount = 0;
  const room = sharedDoubles(dimension * numbers.length);
  for (let v = 0; v < numbers.length; v++) {
    if (!numbers[v]) continue;
    for (let k = 0; k < dimension; k++) room[dimension * vertexCount + k] = storage.points[(v << Point.Shift) + k];
    numbers[v] = vertexCount++;
  }

  const firstOfBlock = sharedInts(blocks.length + 1);
  blocks.forEach((block, i) => (firstOfBlock[i + 1] = firstOfBlock[i] + block.cells));
  const cells = sharedInts((dimension + 1) * firstOfBlock[blocks.length]);
  const regions = sharedInts(firstOfBlock[blocks.length]);
  engine.sweep(copySweep, { numbers, firstOfBlock, cells, regions });

  const corner = dimension === 3 ? FACE : SIDE;
  const facesOf = (walls: number[]): Faces => {
    const list = { faces: new Int32Array(dimension * walls.length), tags: new Int32Array(walls.length) };
    for (let i = 0; i < walls.length; i++) {
      const cell = walls[i] & Link.Cell;
      const face = walls[i] & Link.Face;
      const link = storage.cells[walls[i] + Cell.Links];
      list.tags[i] = tags[link < 0 ? ~link : storage.walls[(cell >> 1) + face]];
      for (let k = 0; k < dimension; k++) {
        list.faces[dimension * i + k] = numbers[storage.cells[cell + corner[4 * face + k]]];
      }
    }
    return list;
  };
  const walls = ([] as number[]).concat(...blocks.map((block) => block.walls));
  const boundary = facesOf(walls.filter((wall) => storage.cells[wall + Cell.Links] < 0));
  const interfaces = facesOf(walls.filter((wall) => isFirstSide(storage, wall)));
  return { dimension, points: room.subarray(0, dimension * vertexCount), cells, regions, boundary, interfaces, names };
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

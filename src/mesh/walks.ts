/** Walks through a tetrahedral mesh. Those that start from a held cell lock as they go. */
import type { Database } from './database.js';
import { Cell, FACE, Link } from './layout.js';
import { cellSlots, type Storage } from './storage.js';

/** What a walk returns when another thread holds a vertex on its way. */
export const CONTESTED = -2;

/** The corner of a cell that is none of the three given vertices. */
export function fourthCorner(cells: Int32Array, cell: number, a: number, b: number, c: number): number {
  let k = 0;
  while (k < 3 && (cells[cell + k] === a || cells[cell + k] === b || cells[cell + k] === c)) k++;
  return k;
}

export function cornerOf(cells: Int32Array, cell: number, vertex: number): number {
  let k = 0;
  while (k < 4 && cells[cell + k] !== vertex) k++;
  return k;
}

/** From the wall `cell + face`, turns round its edge a, b through the cells to the next wall. */
export function nextWall({ cells, locks }: Database, wall: number, a: number, b: number): number {
  for (let entry = wall; ;) {
    const cell = entry & Link.Cell;
    const exit = fourthCorner(cells, cell, a, b, cells[entry]);
    entry = cells[cell + Cell.Links + exit];
    if (entry & Link.Blocked) return cell + exit;
    if (!locks.claim(cells[entry])) return CONTESTED;
  }
}

/** Visits the corners of every wall, an inner one from both sides, while nothing changes the mesh. */
export function forWalls(storage: Storage, visit: (a: number, b: number, c: number, wall: number) => void): void {
  const { cells } = storage;
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let face = 0, f = 0; face < 4 && cells[cell] !== Cell.Dead; face++, f += 4) {
      if (!(cells[cell + Cell.Links + face] & Link.Blocked)) continue;
      visit(cells[cell + FACE[f]], cells[cell + FACE[f + 1]], cells[cell + FACE[f + 2]], cell + face);
    }
  }
}

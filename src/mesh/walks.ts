/** Walks through a tetrahedral mesh that lock as they go. Each starts from a held cell. */
import type { Database } from './database.js';
import { Cell, Link } from './layout.js';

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

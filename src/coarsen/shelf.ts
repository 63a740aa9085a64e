/** Hides the stretched cells from swaps, smoothing and repair, which would take them for poor ones. */
import { Database } from '../mesh/database.js';
import type { Engine } from '../mesh/engine.js';
import { Cell, Kind, labelOf, Link } from '../mesh/layout.js';
import { cellSlots } from '../mesh/storage.js';
import { spanLine } from './layers.js';
import { cornersOf, type Key, keyOf } from './walls.js';

/** The cells between marching lines. */
export function layerCells({ cells, corners, storage }: Database, roots: Int32Array): number[] {
  const found: number[] = [];
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (!roots[cells[cell]]) continue;
    const vertices = cells.subarray(cell, cell + corners);
    if (vertices.every((v) => roots[v]) && spanLine(roots, vertices)) found.push(cell);
  }
  return found;
}

/**
 * While `work` runs, the layers' cells seem dead, their rim is an outer wall and their vertices are corners.
 * @param work Must keep the boundary.
 */
export function sparingLayers<Result>(engine: Engine, roots: Int32Array, work: () => Result): Result {
  let database = new Database(engine.storage);
  const hidden = layerCells(database, roots);
  const firsts = hidden.map((cell) => database.cells[cell]);
  const labels = database.labels.slice(0, roots.length);
  const rim = cutOut(database, hidden);
  roots.forEach((root, v) => root && (database.labels[v] = labelOf(Kind.Corner, 0)));

  const result = work();

  database = new Database(engine.storage);
  const { cells, corners } = database;
  for (let cell = 0, end = cellSlots(engine.storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let face = 0; face < corners && cells[cell] !== Cell.Dead; face++) {
      const link = cells[cell + Cell.Links + face] < 0 ? rim.get(keyOf(cornersOf(database, cell + face))) : undefined;
      if (link !== undefined) database.attach(cell, face, link, database.wallOf(link & Link.Cell, link & Link.Face));
    }
  }
  hidden.forEach((cell, i) => (cells[cell] = firsts[i]));
  roots.forEach((root, v) => root && (database.labels[v] = labels[v]));
  return result;
}

/** @returns The link that each face of the rim had, by its corners. */
function cutOut(database: Database, hidden: number[]): Map<Key, number> {
  const { cells, corners } = database;
  const rim = new Map<Key, number>();
  for (const cell of hidden) cells[cell] = Cell.Dead;
  for (const cell of hidden) {
    for (let face = 0; face < corners; face++) {
      const link = cells[cell + Cell.Links + face];
      if (link < 0 || cells[link & Link.Cell] === Cell.Dead) continue;
      rim.set(keyOf(cornersOf(database, link & ~Link.Wall)), cells[link | Cell.Links]);
      cells[link | Cell.Links] = ~0;
    }
  }
  return rim;
}

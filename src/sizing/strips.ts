/** Counts ahead the triangles that hairline strips of a planar domain need. Refinement would take minutes to find out. */
import { Cell, Link, Point, SIDE } from '../mesh/layout.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { cornerOf } from '../mesh/walks.js';

/** No well-shaped triangle covers more of a strip's length than this many widths. Each strip is met from both sides. */
const WIDTHS_PER_CELL = 8;

/** A low estimate of the cells between walls that run side by side, from a mesh of the boundary alone. */
export function stripCells(storage: Storage): number {
  const { cells, points } = storage;
  const isWall = (cell: number, face: number): boolean => (cells[cell + Cell.Links + face] & Link.Blocked) !== 0;
  let count = 0;
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let face = 0; face < 3 && cells[cell] !== Cell.Dead; face++) {
      if (!isWall(cell, face)) continue;
      const [a, b] = [SIDE[4 * face], SIDE[4 * face + 1]];
      // The neighbour across from a has b, the apex, and a third corner. Its face opposite b may be the far wall.
      for (const [from, other] of [
        [a, b],
        [b, a],
      ]) {
        if (isWall(cell, from)) continue;
        const link = cells[cell + Cell.Links + from];
        const next = link & Link.Cell;
        if (!isWall(next, cornerOf(cells, next, cells[cell + other]))) continue;
        count += lengthInWidths(points, cells[cell + a], cells[cell + b], cells[cell + face], cells[link]);
      }
    }
  }
  return count / WIDTHS_PER_CELL;
}

/** How far the edge c, d runs beside the edge a, b, over the greater of its ends' distances from that line. */
function lengthInWidths(x: Float64Array, ...vertices: number[]): number {
  const [a, b, c, d] = vertices.map((vertex) => vertex << Point.Shift);
  const length = Math.hypot(x[b] - x[a], x[b + 1] - x[a + 1]);
  const [ux, uy] = [(x[b] - x[a]) / length, (x[b + 1] - x[a + 1]) / length];
  const along = [c, d].map((p) => (x[p] - x[a]) * ux + (x[p + 1] - x[a + 1]) * uy);
  const width = Math.max(...[c, d].map((p) => Math.abs((x[p + 1] - x[a + 1]) * ux - (x[p] - x[a]) * uy)));
  const overlap = Math.min(Math.max(...along), length) - Math.max(Math.min(...along), 0);
  return overlap > 0 ? overlap / width : 0;
}

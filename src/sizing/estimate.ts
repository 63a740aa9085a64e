import { Cell, Point } from '../mesh/layout.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { Extreme, tetrahedronExtremes, triangleExtremes } from '../quality/angles.js';
import { limitIn, type Limits } from './regions.js';

/** The mean length, area or volume of a simplex whose edges are one long on average. */
export const UNIT_CELL = { 1: 1, 2: Math.sqrt(3) / 4, 3: 0.11 };

const out = new Float64Array(Extreme.Words);

/** A cell's area or volume. */
export function cellMeasure({ cells, points, dimension }: Storage, cell: number): number {
  // prettier-ignore
  const a = cells[cell] << Point.Shift, b = cells[cell + 1] << Point.Shift, c = cells[cell + 2] << Point.Shift;
  if (dimension === 3) tetrahedronExtremes(points, a, b, c, cells[cell + 3] << Point.Shift, out);
  else triangleExtremes(points, a, b, c, out);
  return out[Extreme.Size];
}

/** A low estimate of the number of cells that the vertices' sizes, within their limits, call for. */
export function estimateCells(storage: Storage, limits: Limits): number {
  const { cells, points, regions, dimension } = storage;
  let count = 0;
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    let sum = 0;
    for (let k = 0; k <= dimension; k++) sum += points[(cells[cell + k] << Point.Shift) + Point.Size];
    const scale = Math.min(sum / (dimension + 1), limitIn(limits, regions[cell >> Cell.Shift]));
    count += cellMeasure(storage, cell) / (UNIT_CELL[dimension] * scale ** dimension);
  }
  return count;
}

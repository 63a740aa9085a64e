import { Cell, Point } from '../mesh/layout.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { Extreme, tetrahedronExtremes, triangleExtremes } from '../quality/angles.js';
import { limitIn, type Limits } from './regions.js';

/** The mean area or volume of a cell whose edges are one long on average. */
const UNIT_CELL = { 2: Math.sqrt(3) / 4, 3: 0.11 };

/** A low estimate of the number of cells that the vertices' sizes, within their limits, call for. */
export function estimateCells(storage: Storage, limits: Limits): number {
  const { cells, points, regions, dimension } = storage;
  const out = new Float64Array(Extreme.Words);
  const at = (corner: number): number => cells[corner] << Point.Shift;
  let count = 0;
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    if (dimension === 3) tetrahedronExtremes(points, at(cell), at(cell + 1), at(cell + 2), at(cell + 3), out);
    else triangleExtremes(points, at(cell), at(cell + 1), at(cell + 2), out);
    let sum = 0;
    for (let k = 0; k <= dimension; k++) sum += points[at(cell + k) + Point.Size];
    const scale = Math.min(sum / (dimension + 1), limitIn(limits, regions[cell >> Cell.Shift]));
    count += out[Extreme.Size] / (UNIT_CELL[dimension] * scale ** dimension);
  }
  return count;
}

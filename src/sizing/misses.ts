/** Where a finished mesh is not of the size that its vertices hold. */
import { Cell } from '../mesh/layout.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { centreOf, LONGEST_EDGE, WORST_KEPT } from '../quality/survey.js';
import { lengthSquared, sizeAt } from './edges.js';
import { limitIn, type Limits } from './regions.js';

export interface Miss {
  at: number[];
  /** The cell's longest edge, and the size that it should have. */
  value: number;
  wanted: number;
}

const byExcess = (a: Miss, b: Miss): number => b.value / b.wanted - a.value / a.wanted || a.at[0] - b.at[0];

/** The number of cells that are too large, and the worst of them first. */
export function findLargeCells(storage: Storage, limits: Limits): { cells: number; worst: Miss[] } {
  const { cells, points, regions, dimension } = storage;
  let count = 0;
  let worst: Miss[] = [];
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    let longest = 0;
    let sum = 0;
    for (let i = 0; i <= dimension; i++) {
      sum += points[sizeAt(cells[cell + i])];
      for (let j = 0; j < i; j++) longest = Math.max(longest, lengthSquared(storage, cells[cell + i], cells[cell + j]));
    }
    const wanted = Math.min(sum / (dimension + 1), limitIn(limits, regions[cell >> Cell.Shift]));
    if (!(longest > (LONGEST_EDGE * wanted) ** 2)) continue;
    count++;
    worst = [...worst, { at: centreOf(storage, cell), value: Math.sqrt(longest), wanted }]
      .sort(byExcess)
      .slice(0, WORST_KEPT);
  }
  return { cells: count, worst };
}

/**
 * A triangle of the lattice is equilateral and of the size wanted, so every pass can step over it unmeasured. Its
 * unused fourth vertex says so by matching its stamp, which ceases when it dies. Whoever moves a corner must clear it.
 */
import type { Database } from '../../mesh/database.js';
import { Cell, Stamp } from '../../mesh/layout.js';

const SEAL = 3;

export const isRegular = ({ cells, stamps }: Database, cell: number): boolean =>
  cells[cell + SEAL] === (stamps[cell >> Cell.Shift] | Stamp.Mark);

export function setRegular({ cells, stamps }: Database, cell: number, regular: boolean): void {
  cells[cell + SEAL] = regular ? stamps[cell >> Cell.Shift] | Stamp.Mark : 0;
}

/** Which triangles are under the target, and why. */
import { Boundary } from '../../delaunay/planar/boundary.js';
import { isRegular } from '../../delaunay/planar/regular.js';
import type { Database } from '../../mesh/database.js';
import { defineSweep } from '../../mesh/engine.js';
import { Cell, Link, SIDE } from '../../mesh/layout.js';
import type { Goals } from './goals.js';
import { limitOf, TriangleShape } from './shape.js';

/** Filling a wedge thinner than this, in radians, with good triangles would take too many. */
const NEEDLE = Math.PI / 180;

/** Tells the triangles that could be better from those that the input keeps thin. */
export class Inspector {
  readonly shape = new TriangleShape();
  readonly boundary: Boundary;
  private readonly limit: number;
  private readonly radians: number;

  constructor(
    private readonly database: Database,
    { curves, minAngle }: Goals,
  ) {
    this.boundary = new Boundary(database, curves);
    this.limit = limitOf(minAngle);
    this.radians = (minAngle * Math.PI) / 180;
  }

  /** Measures a triangle, for the other questions too. */
  misses(cell: number): boolean {
    const { cells, points } = this.database;
    this.shape.measure(points, cells[cell], cells[cell + 1], cells[cell + 2]);
    return this.shape.sharpest > this.limit;
  }

  /** Whether its least angle is a corner of the input, or it lies across a corner that is under the target. */
  isForced(cell: number): boolean {
    for (let k = 0; k < 3; k++) if (this.shape.cotangents[k] > this.limit && this.isBetweenWalls(cell, k)) return true;
    // Smoothing may have slid its vertices a little past the shelter.
    return this.spannedAngle(cell, 2) < this.radians;
  }

  isRepairable(cell: number): boolean {
    for (let k = 0; k < 3; k++) {
      if (this.shape.cotangents[k] > this.limit && !this.isBetweenWalls(cell, k))
        return this.spannedAngle(cell) >= NEEDLE;
    }
    return false;
  }

  /** Whether a triangle is thin, and meant to stay so. */
  isInNeedle(cell: number): boolean {
    return this.misses(cell) && this.spannedAngle(cell) < NEEDLE;
  }

  private isBetweenWalls(cell: number, corner: number): boolean {
    const { cells } = this.database;
    const first = cells[cell + Cell.Links + SIDE[4 * corner]];
    return (first & Link.Blocked) !== 0 && (cells[cell + Cell.Links + SIDE[4 * corner + 1]] & Link.Blocked) !== 0;
  }

  private spannedAngle(cell: number, reaches = 1): number {
    const { cells } = this.database;
    let least = Infinity;
    for (let k = 0; k < 3; k++)
      least = Math.min(least, this.boundary.spannedAngle(cells[cell + k], cells[cell + SIDE[4 * k]], reaches));
    return least;
  }
}

export interface Tally {
  cells: number;
  /** Of those under the target: how many a search could help, and how many are in a sharp corner and are not. */
  repairable: number;
  forced: number;
  unforced: number;
  /** The greatest cotangent in a triangle that is not forced. */
  sharpest: number;
}

export const tallySweep = defineSweep('tally triangles', (database, goals: Goals) => {
  const inspector = new Inspector(database, goals);
  return (first, end): Tally => {
    const tally = { cells: 0, repairable: 0, forced: 0, unforced: 0, sharpest: 1 / Math.sqrt(3) };
    for (let cell = first; cell < end; cell += Cell.Words) {
      if (database.cells[cell] === Cell.Dead) continue;
      tally.cells++;
      if (isRegular(database, cell)) continue;
      const misses = inspector.misses(cell);
      if (misses && inspector.isRepairable(cell)) tally.repairable++;
      if (misses && inspector.isForced(cell)) tally.forced++;
      else {
        if (misses) tally.unforced++;
        if (inspector.shape.sharpest > tally.sharpest) tally.sharpest = inspector.shape.sharpest;
      }
    }
    return tally;
  };
});

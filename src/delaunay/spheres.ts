import type { Database } from '../mesh/database.js';
import { Point } from '../mesh/layout.js';
import { Sphere } from '../mesh/shapes.js';
import { encloses } from './filters.js';

/** Past this flatness, a centre computed in doubles is too rough to keep. */
const FLATTEST = 1e14;
/** Under the root of this, a float32 loses digits. */
const TINIEST = 1e-70;
/** Twice the rounding of a float32, with room to spare. */
const ROUNDING = 4e-7;

/**
 * Each cell's circumsphere in float32, about the model's centre. Refinement computes it anyway, and it settles most
 * in-sphere tests without a look at the cell's vertices. It holds only while every live cell has been noted.
 */
export class Spheres {
  private readonly kept: Float32Array;
  private readonly origin: Float64Array;

  constructor(private readonly database: Database) {
    const { buffer, byteOffset, length } = database.storage.spheres;
    this.kept = new Float32Array(buffer, byteOffset, length);
    this.origin = Float64Array.from(database.storage.origin);
  }

  note(cell: number, sphere: Float64Array): void {
    const { kept, origin } = this;
    const at = cell >> 1;
    kept[at] = sphere[0] - origin[0];
    kept[at + 1] = sphere[1] - origin[1];
    kept[at + 2] = sphere[2] - origin[2];
    kept[at + 3] = sphere[Sphere.Flatness] < FLATTEST ? Math.sqrt(sphere[Sphere.RadiusSquared]) : NaN;
  }

  /** Whether p is strictly inside a cell's circumsphere. */
  encloses(cell: number, p: number): boolean {
    const { kept, origin } = this;
    const { points, cells } = this.database;
    // prettier-ignore
    const at = cell >> 1, o = p << Point.Shift, radius = kept[at + 3],
      x = points[o] - origin[0], y = points[o + 1] - origin[1], z = points[o + 2] - origin[2],
      power = (x - kept[at]) ** 2 + (y - kept[at + 1]) ** 2 + (z - kept[at + 2]) ** 2 - radius * radius,
      slack = ROUNDING * (Math.abs(kept[at]) + Math.abs(kept[at + 1]) + Math.abs(kept[at + 2]) + radius);
    return Math.abs(power) > slack * (2 * radius + slack) + TINIEST ? power < 0 : encloses(points, cells, cell, p);
  }
}

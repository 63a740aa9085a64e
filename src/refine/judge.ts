/** Which tetrahedra refinement splits. */
import type { Spheres } from '../delaunay/spheres.js';
import type { Database } from '../mesh/database.js';
import { Cell, EDGE, Point } from '../mesh/layout.js';
import { circumsphere, distanceSquared, Sphere } from '../mesh/shapes.js';
import { limitIn, type Limits } from '../sizing/regions.js';
import { type Bulk, Grid } from './bulk/grid.js';

/** Vertices hold the length scale without its limits. */
export interface Criteria extends Limits {
  /** Whether large cells are split as well as skinny ones. */
  bySize: boolean;
  /** Left coarse, to be filled with the lattice later. */
  bulk?: Bulk;
}

export const enum Verdict {
  Fine,
  Skinny,
  Large,
}

/** The greatest circumradius, in length scales. It gives edges of one length scale on average. */
const LARGEST_RADIUS = 0.75;
/** What that grows by with each cube of depth in the bulk, after the first. Much more leaves gaps in its skin. */
const RADIUS_PER_DEPTH = 1;
/** The greatest circumradius, in shortest edges. */
const RADIUS_EDGE_RATIO = 1.6;
/** An edge shorter than this many length scales comes from a sharp input angle, and counts as this long. */
export const SHORTEST_EDGE = 0.35;

export class Judge {
  /** The circumsphere of the cell that was last judged. */
  readonly sphere = new Float64Array(Sphere.Words);
  /** The limit on the length scale in that cell's region. */
  size: number;
  private readonly bySize: boolean;
  private readonly byRegion: boolean;
  private readonly grid: Grid | undefined;

  constructor(
    private readonly database: Database,
    private readonly criteria: Criteria,
    private readonly spheres: Spheres,
  ) {
    this.size = criteria.size;
    this.bySize = criteria.bySize;
    this.byRegion = criteria.regionSizes !== undefined;
    this.grid = criteria.bulk && new Grid(criteria.bulk);
  }

  verdictOn(cell: number): Verdict {
    const { cells, points } = this.database;
    if (this.byRegion) this.size = limitIn(this.criteria, this.database.regions[cell >> Cell.Shift]);
    circumsphere(points, cells, cell, this.sphere);
    this.spheres.note(cell, this.sphere);
    const radiusSquared = this.sphere[Sphere.RadiusSquared];
    if (this.bySize) {
      let sum = 0;
      for (let k = 0; k < 4; k++) sum += points[(cells[cell + k] << Point.Shift) + Point.Size];
      const largest = LARGEST_RADIUS * (sum < 4 * this.size ? sum / 4 : this.size);
      if (!(radiusSquared <= largest * largest)) return this.isFineInBulk(cell) ? Verdict.Fine : Verdict.Large;
    }
    if (radiusSquared <= RADIUS_EDGE_RATIO ** 2 * this.sphere[Sphere.ShortestEdgeSquared]) return Verdict.Fine;
    for (let e = 0; e < 6; e++) {
      const a = cells[cell + EDGE[4 * e]];
      const b = cells[cell + EDGE[4 * e + 1]];
      if (radiusSquared <= RADIUS_EDGE_RATIO ** 2 * distanceSquared(points, a, b)) continue;
      const shortest = (SHORTEST_EDGE * (this.scaleAt(a) + this.scaleAt(b))) / 2;
      if (!(radiusSquared <= (RADIUS_EDGE_RATIO * shortest) ** 2)) return Verdict.Skinny;
    }
    return Verdict.Fine;
  }

  /** A vertex's length scale, within the limit. */
  scaleAt(vertex: number): number {
    const own = this.database.points[(vertex << Point.Shift) + Point.Size];
    return own < this.size ? own : this.size;
  }

  /** Whether the limit is the length scale all over a cell. */
  sizeRules(cell: number): boolean {
    for (let k = 0; k < 4; k++) if (this.scaleAt(this.database.cells[cell + k]) < this.size) return false;
    return true;
  }

  /** The longest that an edge may be in a cell that is not large. */
  longestEdge(a: number, b: number): number {
    return LARGEST_RADIUS * (this.scaleAt(a) + this.scaleAt(b));
  }

  /** Whether a large cell is small enough for the depth of its centre in the bulk. */
  private isFineInBulk(cell: number): boolean {
    const { grid, sphere } = this;
    if (!grid) return false;
    const depth = grid.depths[grid.cubeAt(sphere, 0)];
    if (depth <= 1) return false;
    const largest = (LARGEST_RADIUS + RADIUS_PER_DEPTH * (depth - 1)) * this.size;
    return sphere[Sphere.RadiusSquared] <= largest * largest && this.sizeRules(cell);
  }
}

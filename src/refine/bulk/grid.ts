/** The lattice's cubes over a model's bounding box. Each has two sites: its lowest corner and its centre. */
import { sharedBytes } from '../../../threads/shared.js';
import { Kind, kindOf, NONE, Point } from '../../mesh/layout.js';
import { type Storage, vertexSlots } from '../../mesh/storage.js';
import { SIDE_PER_EDGE, snapToLattice } from '../lattice.js';

/** Plain data that can be posted to any thread. */
export interface Bulk {
  size: number;
  /** The corner of the lattice in the middle of the grid, and the number of cubes on either side along each axis. */
  origin: number[];
  halves: number[];
  /** For each cube of the bulk, how many cubes it is from the nearest that is not, up to `DEEPEST`. Otherwise 0. */
  depths: Uint8Array;
}

export const DEEPEST = 4;

/** A site is `2 * cube`, plus this for a centre. */
export const CENTRE = 1;

/** A direction is `2 * axis`, plus this if it points up the axis. */
export const UP = 1;

/** Cubes round the bounding box, so that no neighbour that is looked at lies off the grid. */
const MARGIN = 4;
/** In sides. The sphere of a lattice cell reaches 0.31 beyond its two cubes, and must hold no vertex. */
const REACH = 0.35;
/** A vertex this many sides from a site is on it. */
const ON_SITE = 1e-4;

/** A grid over a mesh, unless it would have more than `most` cubes. */
export function gridOver(storage: Storage, size: number, most: number): Bulk | undefined {
  const { points, labels, origin } = storage;
  const halves = origin.map((centre, axis) => {
    let reach = 0;
    for (let v = 1, end = vertexSlots(storage); v < end; v++) {
      if (kindOf(labels[v]) === Kind.Corner)
        reach = Math.max(reach, Math.abs(points[(v << Point.Shift) + axis] - centre));
    }
    return Math.ceil(reach / (SIDE_PER_EDGE * size)) + MARGIN;
  });
  const cubes = 8 * halves[0] * halves[1] * halves[2];
  return cubes <= most ? { size, origin, halves, depths: sharedBytes(cubes) } : undefined;
}

export class Grid {
  readonly depths: Uint8Array;
  /** What a step along each axis adds to a cube's number. */
  readonly strides: Int32Array;
  /** What the steps to the cubes whose lowest corners are a cube's eight add to it. */
  readonly octet: Int32Array;
  /** The place that was last found, from the low corner of its cube, in sides. */
  readonly within = new Float64Array(3);
  readonly side: number;
  private readonly perSide: number;
  private readonly counts: Int32Array;
  private readonly origin: Float64Array;
  private readonly low: Float64Array;

  constructor(readonly bulk: Bulk) {
    const { size, origin, halves } = bulk;
    const counts = halves.map((half) => 2 * half);
    this.depths = bulk.depths;
    this.strides = Int32Array.of(1, counts[0], counts[0] * counts[1]);
    this.octet = Int32Array.from(
      { length: 8 },
      (_, k) => (k & 1) + counts[0] * (((k >> 1) & 1) + counts[1] * (k >> 2)),
    );
    this.side = SIDE_PER_EDGE * size;
    this.perSide = 1 / this.side;
    this.counts = Int32Array.from(counts);
    this.origin = Float64Array.from(origin);
    this.low = Float64Array.from(origin, (x, axis) => x - halves[axis] * this.side);
  }

  /** The cube that holds the place at `x[at]`, or the first cube, which is never of the bulk. */
  cubeAt(x: Float64Array, at: number): number {
    let cube = 0;
    for (let axis = 0; axis < 3; axis++) {
      const along = (x[at + axis] - this.low[axis]) * this.perSide;
      if (!(along >= 0 && along < this.counts[axis])) return 0;
      this.within[axis] = along - (along | 0);
      cube += (along | 0) * this.strides[axis];
    }
    return cube;
  }

  /** The cube that holds a cell's centroid. */
  cubeOfCell(cells: Int32Array, points: Float64Array, cell: number): number {
    // prettier-ignore
    const a = cells[cell] << Point.Shift, b = cells[cell + 1] << Point.Shift,
      c = cells[cell + 2] << Point.Shift, d = cells[cell + 3] << Point.Shift;
    for (let k = 0; k < 3; k++) this.within[k] = (points[a + k] + points[b + k] + points[c + k] + points[d + k]) / 4;
    return this.cubeAt(this.within, 0);
  }

  /** The site at the place that was last found, or `NONE`. */
  siteIn(cube: number): number {
    let fromCentre = 0;
    let corner = cube;
    for (let axis = 0; axis < 3; axis++) {
      fromCentre += Math.abs(this.within[axis] - 0.5);
      if (this.within[axis] > 0.5) corner += this.strides[axis];
    }
    return fromCentre < ON_SITE ? 2 * cube + CENTRE : fromCentre > 1.5 - ON_SITE ? 2 * corner : NONE;
  }

  /** The cube at corner k of a box round the place that was last found, in which a vertex spoils the lattice. */
  cubeNear(cube: number, k: number): number {
    for (let axis = 0; axis < 3; axis++, k >>= 1) {
      cube += Math.floor(this.within[axis] + (k & 1 ? REACH : -REACH)) * this.strides[axis];
    }
    return cube;
  }

  isNearBulk(cube: number): boolean {
    for (let k = 0; k < 8; k++) if (this.depths[this.cubeNear(cube, k)]) return true;
    return false;
  }

  /** The cube next to one in a direction. */
  beyond(cube: number, direction: number): number {
    return direction & UP ? cube + this.strides[direction >> 1] : cube - this.strides[direction >> 1];
  }

  /** Puts a vertex on a site, exactly as refinement would. */
  place(x: Float64Array, vertex: number, site: number): void {
    const at = vertex << Point.Shift;
    for (let axis = 0, rest = site >> 1; axis < 3; rest = (rest / this.counts[axis++]) | 0) {
      x[at + axis] = this.low[axis] + this.side * ((rest % this.counts[axis]) + (site & CENTRE) / 2);
    }
    x[at + Point.Size] = this.bulk.size;
    snapToLattice(x, vertex, this.origin);
  }
}

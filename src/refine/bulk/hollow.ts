/** The leader's account of the bulk: the cubes that lie clear of the walls and of all else that is off the lattice. */
import { sharedInts } from '../../../threads/shared.js';
import type { Engine } from '../../mesh/engine.js';
import { IntList } from '../../mesh/int-list.js';
import { Cell, Point } from '../../mesh/layout.js';
import { distanceSquared } from '../../mesh/shapes.js';
import { cellSlots, type Storage } from '../../mesh/storage.js';
import { forWalls } from '../../mesh/walks.js';
import { limitIn, type Limits } from '../../sizing/regions.js';
import { type Bulk, CENTRE, DEEPEST, Grid } from './grid.js';
import { findIntruders } from './intruders.js';

/** A stray vertex this deep is in the way of nothing, and goes with the cells round it. */
const BURIED = 3;

export class Hollow extends Grid {
  /** The region of each cube of the bulk. */
  readonly regions: Int32Array;
  /** The vertex on each site, or 0. */
  readonly sites: Int32Array;
  /** Cubes whose depth has fallen, and whose neighbours' has yet to. */
  private readonly fallen = new IntList();
  /** What the steps to the 27 cubes round one add to its number. */
  private readonly around: Int32Array;
  private readonly spot = new Float64Array(3);

  constructor(bulk: Bulk, storage: Storage, limits: Limits) {
    super(bulk);
    this.regions = sharedInts(this.depths.length);
    this.sites = sharedInts(2 * this.depths.length);
    const [x, y, z] = this.strides;
    this.around = Int32Array.from([-z, 0, z].flatMap((k) => [-y, 0, y].flatMap((j) => [k + j - x, k + j, k + j + x])));
    this.depths.fill(DEEPEST);
    this.clearWalls(storage);
    this.keepRegions(storage, limits);
    this.settle();
  }

  /** The number of cubes that refinement need not fill. */
  countDeep(): number {
    const { depths } = this;
    let count = 0;
    for (let cube = 0; cube < depths.length; cube++) count += +(depths[cube] >= BURIED);
    return count;
  }

  /**
   * Notes the vertices that refinement has put on the sites, and draws the bulk back from all others, and from the
   * empty sites of its skin. Returns whether it stayed as it was.
   */
  fit(engine: Engine): boolean {
    const { points } = engine.storage;
    const { needed, strays } = findIntruders(engine, this.bulk, this.sites);
    for (const vertex of needed) this.clearVertex(points, vertex);
    let kept = !this.settle();
    // Drawing back from one stray may uncover another.
    for (; ; kept = false) {
      const shallow = strays.filter((vertex) => this.depths[this.cubeAt(points, vertex << Point.Shift)] < BURIED);
      for (const vertex of shallow) this.clearVertex(points, vertex);
      if (!this.settle()) break;
    }
    if (kept) for (const cube of this.findGaps()) this.lower(cube, 0);
    return !this.settle() && kept;
  }

  /** The outermost cubes that lack a vertex at the centre, or at a corner on the outside. */
  private findGaps(): number[] {
    const { depths, sites, octet } = this;
    const gaps: number[] = [];
    for (let cube = 0; (cube = depths.indexOf(1, cube + 1)) > 0;) {
      let whole = sites[2 * cube + CENTRE] !== 0;
      for (let k = 0; k < 8 && whole; k++) whole = sites[2 * (cube + octet[k])] !== 0 || this.isInner(cube + octet[k]);
      if (!whole) gaps.push(cube);
    }
    return gaps;
  }

  /** Whether all eight cubes at a cube's lowest corner are of the bulk. */
  private isInner(corner: number): boolean {
    for (let k = 0; k < 8; k++) if (!this.depths[corner - this.octet[k]]) return false;
    return true;
  }

  private clearVertex(points: Float64Array, vertex: number): void {
    const cube = this.cubeAt(points, vertex << Point.Shift);
    for (let k = 0; k < 8; k++) this.lower(this.cubeNear(cube, k), 0);
  }

  /** Takes out every cube that a wall may cross. */
  private clearWalls(storage: Storage): void {
    forWalls(storage, (a, b, c) => this.clearSamples(storage.points, a, b, c));
    // No place on a wall is farther than a side from a sample.
    for (let i = 0, count = this.fallen.length; i < count; i++) this.lowerAround(this.fallen.items[i], 0);
  }

  /** Takes out the cubes of points on a triangle, at most a side apart along its shortest edge and another. */
  private clearSamples(x: Float64Array, a: number, b: number, c: number): void {
    const ab = distanceSquared(x, a, b);
    const ac = distanceSquared(x, a, c);
    if (distanceSquared(x, b, c) < Math.min(ab, ac)) return this.clearSamples(x, b, c, a);
    const rows = Math.ceil(Math.sqrt(ab) / this.side);
    const columns = Math.ceil(Math.sqrt(ac) / this.side);
    for (let i = 0; i <= rows; i++) {
      const [toB, most] = [i / rows, 1 - i / rows];
      for (let j = 0; j < most * columns + 1; j++) {
        const toC = Math.min(j / columns, most);
        for (let k = 0; k < 3; k++) {
          const from = x[(a << Point.Shift) + k];
          this.spot[k] = from + toB * (x[(b << Point.Shift) + k] - from) + toC * (x[(c << Point.Shift) + k] - from);
        }
        this.lower(this.cubeAt(this.spot, 0), 0);
      }
    }
  }

  /** Keeps only the cubes that are joined to a cell's centroid, in a region with this lattice. */
  private keepRegions(storage: Storage, limits: Limits): void {
    const { depths, regions } = this;
    const { cells, points } = storage;
    const stack = new IntList();
    for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
      const region = storage.regions[cell >> Cell.Shift];
      if (cells[cell] === Cell.Dead || limitIn(limits, region) !== this.bulk.size) continue;
      for (stack.push(this.cubeOfCell(cells, points, cell)); stack.length > 0;) this.floodRow(stack, region);
    }
    for (let cube = 0; cube < depths.length; cube++) if (!regions[cube]) depths[cube] = 0;
  }

  /** Gives a region to the row of cubes through the top of the stack, and stacks the starts of the rows beside it. */
  private floodRow(stack: IntList, region: number): void {
    const { depths, regions } = this;
    const cube = stack.items[--stack.length];
    if (!depths[cube] || regions[cube]) return;
    const [first, end] = [depths.lastIndexOf(0, cube) + 1, depths.indexOf(0, cube)];
    regions.fill(region, first, end);
    for (let direction = 2; direction < 6; direction++) {
      const start = this.beyond(first, direction);
      for (let next = start; next < start + end - first; next++) {
        if (depths[next] && (next === start || !depths[next - 1])) stack.push(next);
      }
    }
  }

  private lower(cube: number, depth: number): void {
    if (this.depths[cube] <= depth) return;
    this.depths[cube] = depth;
    this.fallen.push(cube);
  }

  private lowerAround(cube: number, depth: number): void {
    for (let k = 0; k < this.around.length; k++) this.lower(cube + this.around[k], depth);
  }

  /** Brings all depths up to date, and returns whether any had fallen. */
  private settle(): boolean {
    const { fallen, depths } = this;
    for (let i = 0; i < fallen.length; i++) {
      const depth = depths[fallen.items[i]] + 1;
      if (depth < DEEPEST) this.lowerAround(fallen.items[i], depth);
    }
    const changed = fallen.length > 0;
    fallen.length = 0;
    return changed;
  }
}

/** The length scale along the walls: finer than an ordinary mesh's where they bend, end in a sharp edge or are near. */
import { Boundary } from '../delaunay/planar/boundary.js';
import { distance } from '../delaunay/planar/filters.js';
import { Curve, Curves } from '../geometry/planar/curves.js';
import { NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import type { PlanarDomain } from '../geometry/planar/prepare.js';
import { DisjointSets } from '../geometry/solid/groups.js';
import { Database } from '../mesh/database.js';
import { Cell, SIDE } from '../mesh/layout.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { sizeAt, sizesOf } from '../sizing/edges.js';
import { gradeSizes } from '../sizing/grading.js';
import { limitIn, type Limits } from '../sizing/regions.js';
import { DEGREE, sectorsOf } from './chords.js';

/** The fewest edges over the extent of all walls, over that of one body, and across a gap. */
const PER_EXTENT = 100;
const PER_BODY = 30;
const PER_GAP = 4;
/** The most that a wall turns along one edge. */
const TURN = 4 * DEGREE;
/** The flow round a corner that turns by more than this is resolved with edges so many times shorter. */
const SHARP_TURN = 45 * DEGREE;
const CLUSTERING = 10;
/** Walls are not made finer than this many first heights, which leaves room for a few layers. */
const LEAST_ASPECT = 3;
/** The most that the spacing grows over a unit of distance, whatever the grading. */
const STEEPEST = 0.2;

export interface SpacingOptions {
  resolution: number;
  grading: number;
  minSize: number;
  firstHeight: number;
}

export interface Wall {
  curve: number;
  region: number;
  /** Its ends, with the region on the left, and their parameters. */
  a: number;
  b: number;
  from: number;
  to: number;
}

/** Visits each edge on a curve from each side that is meshed. */
export function forWalls(storage: Storage, { curves }: PlanarDomain, visit: (wall: Wall) => void): void {
  const { cells, regions } = storage;
  const database = new Database(storage);
  const boundary = new Boundary(database, curves);
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let face = 0; face < 3 && cells[cell] !== Cell.Dead; face++) {
      const curve = database.wallOf(cell, face);
      if (curve === NONE) continue;
      const [a, b] = [cells[cell + SIDE[4 * face]], cells[cell + SIDE[4 * face + 1]]];
      const [from, to] = [boundary.parameter(curve, a, b), boundary.parameter(curve, b, a)];
      visit({ curve, region: regions[cell >> Cell.Shift], a, b, from, to });
    }
  }
}

class Box {
  private readonly low = [Infinity, Infinity];
  private readonly high = [-Infinity, -Infinity];

  add(points: Float64Array, point: number): void {
    for (const axis of [0, 1]) {
      this.low[axis] = Math.min(this.low[axis], points[2 * point + axis]);
      this.high[axis] = Math.max(this.high[axis], points[2 * point + axis]);
    }
  }

  get extent(): number {
    return Math.max(this.high[0] - this.low[0], this.high[1] - this.low[1]);
  }

  get farthest(): number {
    return Math.max(...this.low.map(Math.abs), ...this.high.map(Math.abs));
  }
}

export class Spacing {
  /** Round all walls, and round each set of walls that join. */
  readonly box = new Box();
  private readonly bodies = new Map<number, Box>();
  private readonly groups: DisjointSets;
  private readonly curves: Curves;
  /** The vertices at sharp convex corners, and where a wall ends in the open. */
  private readonly sharp = new Set<number>();

  constructor(
    private readonly domain: PlanarDomain,
    private readonly isWall: boolean[],
  ) {
    const { points, cells, walls } = domain.mesh;
    this.curves = new Curves(domain.curves);
    this.groups = new DisjointSets(points.length / 2);
    isWall.forEach((is, curve) => {
      if (is) this.groups.join(this.curves.get(curve, Curve.Start), this.curves.get(curve, Curve.End));
    });
    for (const { arriving, leaving, angle } of sectorsOf(domain.mesh)) {
      const own = [arriving, leaving].map((face) => walls[face]).filter((curve) => isWall[curve]);
      if (!own.length) continue;
      const point = cells[previousFace(arriving)];
      for (const box of [this.box, this.bodyOf(own[0])]) box.add(points, point);
      if (domain.curveOf[point] < 0 && angle > (own.length * Math.PI) / 2 + SHARP_TURN) this.sharp.add(point + 1);
    }
  }

  /** Lowers the feature sizes of a well-shaped mesh on its walls, and grades them. */
  begin(storage: Storage, limits: Limits, options: SpacingOptions): void {
    const features = sizesOf(storage);
    this.lower(storage, limits, options, (v) => features[v] / PER_GAP);
  }

  /**
   * Lowers them again in a mesh that meets them, which shows more of the curvature. Sharp corners come only now, or a
   * long edge between two would be fine all along.
   */
  cluster(storage: Storage, limits: Limits, options: SpacingOptions): void {
    const sizes = sizesOf(storage);
    this.lower(storage, limits, options, (v, longest) =>
      this.sharp.has(v) ? Math.min(sizes[v] / 2, longest / CLUSTERING) : Infinity,
    );
  }

  /** Lowers each wall vertex's size to what the curvature, the walls' extent and `sizeOf` ask for. */
  private lower(
    storage: Storage,
    limits: Limits,
    { resolution, grading, minSize, firstHeight }: SpacingOptions,
    sizeOf: (vertex: number, longest: number) => number,
  ): void {
    const { points } = storage;
    const floor = Math.max(minSize, LEAST_ASPECT * firstHeight);
    forWalls(storage, this.domain, ({ curve, region, a, b, from, to }) => {
      if (!this.isWall[curve]) return;
      const longest = Math.min(this.box.extent / PER_EXTENT, this.bodyOf(curve).extent / PER_BODY) / resolution;
      const turn = this.curves.variation(curve, Math.min(from, to), Math.max(from, to));
      const bent = (distance(points, a, b) * TURN) / (turn * resolution);
      for (const v of [a, b]) {
        const wanted = Math.max(Math.min(longest, bent, sizeOf(v, longest)), floor);
        points[sizeAt(v)] = Math.min(points[sizeAt(v)], wanted, limitIn(limits, region));
      }
    });
    gradeSizes(storage, Math.min(1 / Math.max(resolution, grading), STEEPEST));
  }

  private bodyOf(curve: number): Box {
    const body = this.groups.find(this.curves.get(curve, Curve.Start));
    if (!this.bodies.has(body)) this.bodies.set(body, new Box());
    return this.bodies.get(body)!;
  }
}

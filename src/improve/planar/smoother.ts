/** Smart Laplacian smoothing, and active-set optimisation where that is not enough. */
import { Outcome } from '../../../threads/scheduler.js';
import { Boundary } from '../../delaunay/planar/boundary.js';
import { isRegular, setRegular } from '../../delaunay/planar/regular.js';
import { Ring } from '../../delaunay/planar/ring.js';
import type { Database } from '../../mesh/database.js';
import { type CellOperation, defineKernel } from '../../mesh/engine.js';
import { Cell, featureOf, Kind, kindOf, Link, NONE, SIDE } from '../../mesh/layout.js';
import { LARGEST_CELL } from '../../sizing/regions.js';
import { aimUphill } from './active-set.js';
import type { Goals } from './goals.js';
import { limitOf, TriangleShape } from './shape.js';
import { Star } from './star.js';

/** Quality is the cotangent of the greatest angle, or minus that of the least. More is better. */
export interface Smoothing extends Goals {
  angle: 'least' | 'greatest';
  /** The vertices of triangles under this quality move. */
  content: number;
  /** A vertex whose triangles are still under this after the Laplacian step is optimised. */
  threshold: number;
  /**
   * No move may put more triangles under the target, and no vertex slides beside one that is under it: a small gain in
   * a sharp corner's triangle would excuse any harm to the others.
   */
  cautious: boolean;
  /** A word for each vertex, which holds `pass` once it has had its turn. */
  turns: Uint8Array;
  pass: number;
}

const MOST_STEPS = 16;

class Smoother implements CellOperation {
  readonly locks;
  private readonly ring: Ring;
  private readonly boundary: Boundary;
  private readonly star: Star;
  private readonly shape = new TriangleShape();
  /** What a move must beat, and what it may not pass: a cotangent, an area and a count of triangles under the target. */
  private quality = 0.5;
  private sharpest = 0.5;
  private largest = 0.5;
  private misses = 0;

  constructor(
    private readonly database: Database,
    private readonly plan: Smoothing,
  ) {
    this.locks = database.locks;
    this.ring = new Ring(database);
    this.boundary = new Boundary(database, plan.curves);
    this.star = new Star(database.points, this.boundary.curves, limitOf(plan.minAngle));
  }

  wants(cell: number): boolean {
    return !isRegular(this.database, cell) && this.isPoor(cell);
  }

  private isPoor(cell: number): boolean {
    const { cells, points } = this.database;
    const { shape, plan } = this;
    shape.measure(points, cells[cell], cells[cell + 1], cells[cell + 2]);
    return (plan.angle === 'least' ? -shape.sharpest : shape.bluntest) < plan.content;
  }

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const { database, ring, plan } = this;
    const pinned = database.pin(cell, stamp);
    if (pinned !== Outcome.Changed) return pinned;
    let outcome = Outcome.Unchanged;
    for (let k = 0; k < 3; k++) {
      const vertex = database.cells[cell + k];
      const free = kindOf(database.labels[vertex]) === Kind.Free;
      if (plan.turns[vertex] === plan.pass || !(free || (!plan.keepBoundary && this.boundary.slides(vertex)))) continue;
      if (!this.wants(cell)) break;
      if (!ring.gather(cell, vertex)) return Outcome.Conflict;
      plan.turns[vertex] = plan.pass;
      if (!ring.count) continue;
      this.take(vertex, free ? NONE : featureOf(database.labels[vertex]));
      if (!this.move()) continue;
      for (let i = 0; i < ring.count; i++) setRegular(database, ring.faces[i] & Link.Cell, false);
      outcome = Outcome.Changed;
    }
    return outcome;
  }

  /** Makes the gathered ring the star, and notes its present state. */
  private take(vertex: number, curve: number): void {
    const { database, star, ring, boundary } = this;
    const { cells, regions } = database;
    const { regionSizes } = this.plan;
    let size = Infinity;
    star.begin(vertex, curve);
    for (let i = 0; i < ring.count; i++) {
      const cell = ring.faces[i] & Link.Cell;
      const side = 4 * (ring.faces[i] & Link.Face);
      star.add(cells[cell + SIDE[side]], cells[cell + SIDE[side + 1]]);
      if (regionSizes) size = Math.min(size, regionSizes.get(regions[cell >> Cell.Shift]) ?? Infinity);
      for (let k = 0; k < 2 && curve !== NONE; k++) {
        if (database.wallOf(cell, SIDE[side + 1 - k]) === NONE) continue;
        star.bound(boundary.parameter(curve, cells[cell + SIDE[side + k]], vertex));
      }
    }
    star.settle();
    star.assess();
    this.quality = this.starQuality();
    // The greatest angle alone would be content with a needle.
    this.sharpest = Math.max(star.sharpest, star.goal);
    this.largest = Math.max(star.largest, LARGEST_CELL[2] * size * size);
    this.misses = this.plan.cautious ? star.misses : ring.count;
  }

  private move(): boolean {
    if (this.plan.cautious && this.star.curve !== NONE && this.misses) return false;
    this.star.aimAtCentre();
    const moved = this.advance(2);
    return (this.quality < this.plan.threshold && this.optimise()) || moved;
  }

  private optimise(): boolean {
    let steps = 0;
    for (; steps < MOST_STEPS; steps++) {
      this.star.differentiate();
      if (!aimUphill(this.star, this.plan.angle === 'least' ? -1 : 1) || !this.advance(8)) break;
    }
    return steps > 0;
  }

  /** Takes the star's step, or the first of its halves that is a gain. */
  private advance(tries: number): boolean {
    const { star } = this;
    for (let halvings = 0; halvings < tries; halvings++) {
      if (!star.tryStep(halvings) || !(this.starQuality() > this.quality)) continue;
      if (star.sharpest > this.sharpest || star.largest > this.largest || star.misses > this.misses) continue;
      this.quality = this.starQuality();
      star.settle();
      return true;
    }
    star.goHome();
    return false;
  }

  private starQuality(): number {
    return this.plan.angle === 'least' ? -this.star.sharpest : this.star.bluntest;
  }
}

export const smoothTriangles = defineKernel(
  'smooth triangles',
  2048,
  (database, plan: Smoothing) => new Smoother(database, plan),
);

/** Edge swaps in a triangle mesh. */
import { Outcome, type Queue } from '../../../threads/scheduler.js';
import { encircles, turnsLeft } from '../../delaunay/planar/filters.js';
import { isRegular } from '../../delaunay/planar/regular.js';
import type { Database } from '../../mesh/database.js';
import { type CellOperation, defineKernel } from '../../mesh/engine.js';
import { Cell, Link, Point, SIDE } from '../../mesh/layout.js';
import type { Criterion } from '../script.js';
import { TriangleShape } from './shape.js';

/** A swap must gain this much in the cotangent, so that rounding cannot swap an edge back. */
const LEAST_GAIN = 1e-9;

/**
 * The Delaunay diagonal is also the one with the greater least angle, and a triangle's least sine is that of its least
 * angle. Two of the three criteria are therefore one exact test.
 */
class Swapper implements CellOperation {
  readonly locks;
  private readonly shape = new TriangleShape();
  /** The links and walls of the quadrilateral's four sides. */
  private readonly sides = new Int32Array(8);

  constructor(
    private readonly database: Database,
    private readonly criterion: Criterion,
    private readonly queue: Queue,
  ) {
    this.locks = database.locks;
  }

  wants(cell: number): boolean {
    return !isRegular(this.database, cell) && this.hasSwap(cell);
  }

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const { database, sides } = this;
    const { cells, regions } = database;
    const pinned = database.pin(cell, stamp);
    if (pinned !== Outcome.Changed) return pinned;
    // Every face, since the obtuse angle may be that of an older neighbour, which is not queued.
    let face = 0;
    while (face < 3 && !this.gains(cell, face)) face++;
    if (face === 3) return Outcome.Unchanged;
    const link = cells[cell + Cell.Links + face];
    if (!this.locks.claim(cells[link])) return Outcome.Conflict;

    // The triangles p, a, b and q, b, a become a, q, p and b, p, q.
    const p = cells[cell + face];
    const q = cells[link];
    const a = cells[cell + SIDE[4 * face]];
    const b = cells[cell + SIDE[4 * face + 1]];
    const region = regions[cell >> Cell.Shift];
    this.keepSide(0, cell, SIDE[4 * face + 1]);
    this.keepSide(1, link & Link.Cell, SIDE[4 * (link & Link.Face)]);
    this.keepSide(2, link & Link.Cell, SIDE[4 * (link & Link.Face) + 1]);
    this.keepSide(3, cell, SIDE[4 * face]);
    database.kill(cell);
    database.kill(link & Link.Cell);
    const first = database.newCell();
    const second = database.newCell();
    for (let i = 0; i < 2; i++) {
      const made = i ? second : first;
      cells[made] = i ? b : a;
      cells[made + 1] = i ? p : q;
      cells[made + 2] = i ? q : p;
      cells[made + Cell.Links] = i ? first : second;
      regions[made >> Cell.Shift] = region;
      database.attach(made, 1, sides[4 * i], sides[4 * i + 1]);
      database.attach(made, 2, sides[4 * i + 2], sides[4 * i + 3]);
      database.enqueue(this.queue, made);
    }
    return Outcome.Changed;
  }

  private keepSide(side: number, cell: number, face: number): void {
    this.sides[2 * side] = this.database.cells[cell + Cell.Links + face];
    this.sides[2 * side + 1] = this.database.wallOf(cell, face);
  }

  /** An edge is looked at from an obtuse angle that faces it. Without one, neither criterion can fault it. */
  private hasSwap(cell: number): boolean {
    const { cells, points: x } = this.database;
    // prettier-ignore
    const a = cells[cell] << Point.Shift, b = cells[cell + 1] << Point.Shift, c = cells[cell + 2] << Point.Shift,
      ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], vx = x[c] - x[a], vy = x[c + 1] - x[a + 1],
      wx = x[c] - x[b], wy = x[c + 1] - x[b + 1],
      atA = ux * vx + uy * vy, atB = -(ux * wx + uy * wy), atC = vx * wx + vy * wy,
      doubt = 1e-15 * (atA + atB + atC);
    for (let face = 0; face < 3; face++) {
      if ((face === 0 ? atA : face === 1 ? atB : atC) <= doubt && this.gains(cell, face)) return true;
    }
    return false;
  }

  private gains(cell: number, face: number): boolean {
    const { cells, points } = this.database;
    const link = cells[cell + Cell.Links + face];
    if (link & Link.Blocked) return false;
    const p = cells[cell + face];
    const q = cells[link];
    const a = cells[cell + SIDE[4 * face]];
    const b = cells[cell + SIDE[4 * face + 1]];
    if (this.criterion !== 'greatest-angle') return encircles(points, p, a, b, q);
    if (!turnsLeft(points, a, q, p) || !turnsLeft(points, b, p, q)) return false;
    const before = Math.min(this.bluntest(p, a, b), this.bluntest(q, b, a));
    const after = Math.min(this.bluntest(a, q, p), this.bluntest(b, p, q));
    return after - LEAST_GAIN * (1 + Math.abs(after)) > before;
  }

  private bluntest(a: number, b: number, c: number): number {
    this.shape.measure(this.database.points, a, b, c);
    return this.shape.bluntest;
  }
}

export const swapTriangles = defineKernel(
  'swap triangles',
  4096,
  (database, criterion: Criterion, queue) => new Swapper(database, criterion, queue!),
);

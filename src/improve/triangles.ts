/** Smoothing and edge swaps for triangles. Neither ever lowers the least angle of the triangles that it touches. */
import { Outcome, type Queue } from '../../threads/scheduler.js';
import { encircles, turnsLeft } from '../delaunay/planar/filters.js';
import { Ring } from '../delaunay/planar/ring.js';
import type { Database } from '../mesh/database.js';
import { type CellOperation, defineKernel, type Engine } from '../mesh/engine.js';
import { Cell, Kind, kindOf, Link, NONE, Point, SIDE } from '../mesh/layout.js';

/** Smoothing passes, each followed by swaps. */
const PASSES = 2;
/** A triangle this far above the target, in degrees, does not ask for its vertices to be moved. */
const MARGIN = 8;

/** The squared sine of the least angle. */
function leastSine(x: Float64Array, a: number, b: number, c: number): number {
  a <<= Point.Shift;
  b <<= Point.Shift;
  c <<= Point.Shift;
  // prettier-ignore
  const ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], vx = x[c] - x[a], vy = x[c + 1] - x[a + 1],
    ab = ux * ux + uy * uy, ac = vx * vx + vy * vy, bc = (vx - ux) * (vx - ux) + (vy - uy) * (vy - uy),
    cross = ux * vy - uy * vx;
  return (cross * cross) / Math.max(ab * ac, ab * bc, ac * bc);
}

const squaredSine = (degrees: number): number => Math.sin((degrees * Math.PI) / 180) ** 2;

/** Moves the free vertices of a poor triangle towards the middle of their neighbours, where that helps. */
class Smoother implements CellOperation {
  readonly locks;
  private readonly ring: Ring;
  private readonly target: number;
  private readonly content: number;
  /** What `measure` found: the worst triangle's squared sine, and how many miss the target. */
  private worst = 0.5;
  private misses = 0;

  constructor(
    private readonly database: Database,
    minAngle: number,
  ) {
    this.locks = database.locks;
    this.ring = new Ring(database);
    this.target = squaredSine(minAngle);
    this.content = squaredSine(Math.max(minAngle, 30) + MARGIN);
  }

  wants(cell: number): boolean {
    const { cells, points } = this.database;
    return leastSine(points, cells[cell], cells[cell + 1], cells[cell + 2]) < this.content;
  }

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const { database, ring } = this;
    const pinned = database.pin(cell, stamp);
    if (pinned !== Outcome.Changed) return pinned;
    let outcome = Outcome.Unchanged;
    for (let k = 0; k < 3 && this.wants(cell); k++) {
      const vertex = database.cells[cell + k];
      if (kindOf(database.labels[vertex]) !== Kind.Free) continue;
      if (!ring.gather(cell, vertex)) return Outcome.Conflict;
      if (ring.count && this.move(vertex)) outcome = Outcome.Changed;
    }
    return outcome;
  }

  private move(vertex: number): boolean {
    const { points } = this.database;
    const { vertices, count } = this.ring;
    const p = vertex << Point.Shift;
    const x = points[p];
    const y = points[p + 1];
    let dx = 0;
    let dy = 0;
    for (let i = 0; i < count; i++) {
      dx += points[vertices[i] << Point.Shift] - x;
      dy += points[(vertices[i] << Point.Shift) + 1] - y;
    }
    this.measure(vertex);
    const { worst, misses } = this;
    for (let divisor = count; divisor <= 3 * count; divisor *= 3) {
      points[p] = x + dx / divisor;
      points[p + 1] = y + dy / divisor;
      this.measure(vertex);
      if (this.worst > worst && this.misses <= misses && this.isInside(vertex)) return true;
    }
    points[p] = x;
    points[p + 1] = y;
    return false;
  }

  private measure(vertex: number): void {
    const { points } = this.database;
    const { vertices, count } = this.ring;
    let worst = 1;
    this.misses = 0;
    for (let i = 0, previous = vertices[count - 1]; i < count; previous = vertices[i++]) {
      const sine = leastSine(points, vertex, previous, vertices[i]);
      if (sine < worst) worst = sine;
      if (sine < this.target) this.misses++;
    }
    this.worst = worst;
  }

  private isInside(vertex: number): boolean {
    const { vertices, count } = this.ring;
    for (let i = 0, previous = vertices[count - 1]; i < count; previous = vertices[i++]) {
      if (!turnsLeft(this.database.points, vertex, previous, vertices[i])) return false;
    }
    return true;
  }
}

/** Swaps edges until the mesh is constrained Delaunay, which has the greatest least angle that its vertices allow. */
class Swapper implements CellOperation {
  readonly locks;
  /** The links and walls of the quadrilateral's four sides. */
  private readonly sides = new Int32Array(8);

  constructor(
    private readonly database: Database,
    private readonly queue: Queue,
  ) {
    this.locks = database.locks;
  }

  wants(cell: number): boolean {
    return this.faceToSwap(cell) !== NONE;
  }

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const { database, sides } = this;
    const { cells, regions } = database;
    const pinned = database.pin(cell, stamp);
    if (pinned !== Outcome.Changed) return pinned;
    const face = this.faceToSwap(cell);
    if (face === NONE) return Outcome.Unchanged;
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

  private faceToSwap(cell: number): number {
    const { cells, points } = this.database;
    for (let face = 0; face < 3; face++) {
      const link = cells[cell + Cell.Links + face];
      if (link & Link.Blocked) continue;
      if (encircles(points, cells[cell], cells[cell + 1], cells[cell + 2], cells[link])) return face;
    }
    return NONE;
  }
}

export const smoothTriangles = defineKernel(
  'smooth triangles',
  2048,
  (database, minAngle: number) => new Smoother(database, minAngle),
);

export const swapTriangles = defineKernel<null>(
  'swap triangles',
  4096,
  (database, _, queue) => new Swapper(database, queue!),
);

export function improveTriangles(engine: Engine, minAngle: number): void {
  for (let pass = 0; pass < PASSES && engine.apply(smoothTriangles, minAngle); pass++)
    engine.apply(swapTriangles, null);
}

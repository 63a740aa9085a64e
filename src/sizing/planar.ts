/** The length scale of a planar mesh, from the local feature size and the curvature of its boundary. */
import { Boundary } from '../delaunay/planar/boundary.js';
import { distance } from '../delaunay/planar/filters.js';
import type { CurveTable } from '../geometry/planar/curves.js';
import { Database } from '../mesh/database.js';
import { Cell, featureOf, Kind, kindOf, Link, NONE, Point, SIDE } from '../mesh/layout.js';
import { cellSlots, type Storage, vertexSlots } from '../mesh/storage.js';
import { sizeAt } from './edges.js';
import { gradeSizes } from './grading.js';

/** Among well-shaped triangles the nearest feature is a few steps away; the search gives up after this many. */
const MOST_VISITS = 200;

/** The length scale of a given mesh, in longest edges. No given triangle is then too large. */
const ROOM = 1.25;

/** Gives every vertex of a well-shaped mesh its length scale. */
export function assignSizes(
  storage: Storage,
  curves: CurveTable,
  {
    resolution,
    grading,
    minSize,
    keepBoundary,
  }: { resolution: number; grading: number; minSize: number; keepBoundary: boolean },
): void {
  const { points } = storage;
  const count = vertexSlots(storage);
  for (let v = 1; v < count; v++) points[sizeAt(v)] = Infinity;
  const database = new Database(storage);
  new FeatureGauge(database, curves).measureAll();
  // Beside a wall that stays whole, the triangles stay long, and would carry a small size far from its feature.
  if (keepBoundary) {
    forEdges(database, (a, b, curve) => {
      if (curve !== NONE) raiseSizes(points, a, b, 1);
    });
  }
  for (let v = 1; v < count; v++) points[sizeAt(v)] = Math.max(points[sizeAt(v)] / resolution, minSize);
  // The feature size itself grows no faster than the distance.
  gradeSizes(storage, 1 / Math.max(resolution, grading));
}

/** Gives every vertex of a mesh a length scale that its present triangles fit: its longest edge, with some room. */
export function sizesFromEdges(storage: Storage): void {
  forEdges(new Database(storage), (a, b) => raiseSizes(storage.points, a, b, ROOM));
}

/** Raises the sizes at an edge's ends to at least so many times its length. */
function raiseSizes(points: Float64Array, a: number, b: number, lengths: number): void {
  const least = lengths * distance(points, a, b);
  points[sizeAt(a)] = Math.max(points[sizeAt(a)], least);
  points[sizeAt(b)] = Math.max(points[sizeAt(b)], least);
}

/** Visits each edge from each of its triangles. */
function forEdges(database: Database, visit: (a: number, b: number, curve: number, cell: number) => void): void {
  const { cells } = database;
  for (let cell = 0, end = cellSlots(database.storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    for (let face = 0; face < 3; face++) {
      visit(cells[cell + SIDE[4 * face]], cells[cell + SIDE[4 * face + 1]], database.wallOf(cell, face), cell);
    }
  }
}

/** Finds how far each boundary vertex is, through the domain, from a feature that does not touch its own. */
class FeatureGauge {
  private readonly boundary: Boundary;
  /** For each cell, the last vertex whose search reached it. */
  private readonly visitors: Int32Array;
  /** Where the segment last given to `distanceTo` is nearest, as seen from the vertex. */
  private towardsX = 0.5;
  private towardsY = 0.5;

  constructor(
    private readonly database: Database,
    curves: CurveTable,
  ) {
    this.boundary = new Boundary(database, curves);
    this.visitors = new Int32Array(cellSlots(database.storage));
  }

  measureAll(): void {
    const { database, boundary } = this;
    const { points, labels } = database;
    // The radius of curvature is averaged over a wall, since a cubic's may vanish at a point.
    forEdges(database, (a, b, curve) => {
      if (curve === NONE || boundary.curves.isStraight(curve)) return;
      const [ta, tb] = [boundary.parameter(curve, a, b), boundary.parameter(curve, b, a)];
      const variation = boundary.curves.variation(curve, Math.min(ta, tb), Math.max(ta, tb));
      for (const v of [a, b]) this.lower(v, distance(points, a, b) / (2 * Math.sin(variation / 2)));
    });
    forEdges(database, (vertex, _b, _curve, cell) => {
      if (kindOf(labels[vertex]) !== Kind.Free && this.visitors[cell >> Cell.Shift] !== vertex)
        this.search(cell, vertex);
    });
  }

  private lower(vertex: number, size: number): void {
    const { points } = this.database;
    if (size < points[sizeAt(vertex)]) points[sizeAt(vertex)] = size;
  }

  /** Spreads from one of a vertex's triangles, across the edges that are nearer than the nearest feature so far. */
  private search(start: number, vertex: number): void {
    const { database, visitors } = this;
    const { cells, points, labels } = database;
    const queue = [start];
    visitors[start >> Cell.Shift] = vertex;
    for (let head = 0; head < queue.length && head < MOST_VISITS; head++) {
      const cell = queue[head];
      for (let face = 0; face < 3; face++) {
        const corner = cells[cell + face];
        if (kindOf(labels[corner]) === Kind.Corner && !this.touchesCorner(vertex, corner)) {
          this.lower(vertex, distance(points, vertex, corner));
        }
        const a = cells[cell + SIDE[4 * face]];
        const b = cells[cell + SIDE[4 * face + 1]];
        const gap = this.distanceTo(vertex, a, b);
        if (gap >= points[sizeAt(vertex)]) continue;
        const link = cells[cell + Cell.Links + face];
        if (link & Link.Blocked) {
          const curve = database.wallOf(cell, face);
          if (!this.touchesCurve(vertex, curve)) this.lower(vertex, gap);
          else if (a !== vertex && b !== vertex && this.faces(vertex, curve, gap)) {
            // The wall's length is a floor, or the tip of a cusp would ask for ever smaller cells.
            this.lower(vertex, Math.max(gap, distance(points, a, b)));
          }
        } else if (visitors[link >> Cell.Shift] !== vertex) {
          visitors[link >> Cell.Shift] = vertex;
          queue.push(link & Link.Cell);
        }
      }
    }
  }

  private touchesCorner(vertex: number, corner: number): boolean {
    const label = this.database.labels[vertex];
    return kindOf(label) === Kind.Corner ? vertex === corner : this.endsAt(featureOf(label), corner);
  }

  private touchesCurve(vertex: number, curve: number): boolean {
    const label = this.database.labels[vertex];
    if (kindOf(label) === Kind.Corner) return this.endsAt(curve, vertex);
    const own = featureOf(label);
    return this.endsAt(curve, this.boundary.endOf(own, 0)) || this.endsAt(curve, this.boundary.endOf(own, 1));
  }

  private endsAt(curve: number, vertex: number): boolean {
    return this.boundary.endOf(curve, 0) === vertex || this.boundary.endOf(curve, 1) === vertex;
  }

  /** Whether a curve that touches the vertex's own has bent round to lie across from it, as at a neck. */
  private faces(vertex: number, curve: number, gap: number): boolean {
    const { labels } = this.database;
    const { curves } = this.boundary;
    if (kindOf(labels[vertex]) !== Kind.Segment) return false;
    const own = featureOf(labels[vertex]);
    if (curves.isStraight(own) && curves.isStraight(curve)) return false;
    curves.moveTo(own, this.boundary.parameter(own, vertex, vertex));
    return (
      Math.abs(curves.dx * this.towardsX + curves.dy * this.towardsY) < 0.5 * gap * Math.hypot(curves.dx, curves.dy)
    );
  }

  private distanceTo(vertex: number, from: number, to: number): number {
    const x = this.database.points;
    // prettier-ignore
    const p = vertex << Point.Shift, a = from << Point.Shift, b = to << Point.Shift,
      ax = x[a] - x[p], ay = x[a + 1] - x[p + 1], dx = x[b] - x[a], dy = x[b + 1] - x[a + 1];
    const t = Math.max(0, Math.min(1, -(ax * dx + ay * dy) / (dx * dx + dy * dy)));
    this.towardsX = ax + t * dx;
    this.towardsY = ay + t * dy;
    return Math.sqrt(this.towardsX ** 2 + this.towardsY ** 2);
  }
}

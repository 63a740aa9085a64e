/** The constrained Delaunay triangulation of points and segments in the plane: serial, exact, and adding no point. */
import { inCircleAt, orient2dAt } from '../predicates.js';
import { insertionOrder } from './insertion-order.js';
import { LinkedTriangles, nextFace, NONE, previousFace } from './linked-triangles.js';

export interface Triangulation {
  /** Three points each, counter-clockwise. They cover the convex hull; there are none if all points are collinear. */
  triangles: Int32Array;
  /** For face `3 * t + i`, opposite corner i: the same edge in the next triangle, or -1 on the hull. */
  neighbours: Int32Array;
  /** For each face, the segment that it lies on, or -1. Where segments overlap, the first of them. */
  segmentOf: Int32Array;
}

/** The ends of a face, with its triangle on the left. */
export const endsOf = ({ triangles }: Triangulation, face: number): [number, number] => [
  triangles[nextFace(face)],
  triangles[previousFace(face)],
];

/** Two segments that cross, or two points that are equal, the lower number first. */
export interface Conflict {
  kind: 'crossing' | 'duplicate';
  first: number;
  second: number;
}

const conflictOf = (kind: Conflict['kind'], a: number, b: number): Conflict => ({
  kind,
  first: Math.min(a, b),
  second: Math.max(a, b),
});

/** Every hull edge has a ghost triangle that joins it to a vertex at infinity, so the outside is no special case. */
class Triangulator extends LinkedTriangles {
  private readonly ghost: number;
  private faceCount = 0;
  private readonly suspects: number[] = [];

  constructor(private readonly xy: Float64Array) {
    const count = xy.length / 2;
    super(new Int32Array(6 * count), new Int32Array(6 * count), count + 1);
    this.ghost = count;
  }

  private orient(a: number, b: number, c: number): number {
    return orient2dAt(this.xy, 2 * a, 2 * b, 2 * c);
  }

  /** Lexicographic order, which is the order along any line. */
  private compare(a: number, b: number): number {
    return Math.sign(this.xy[2 * a] - this.xy[2 * b] || this.xy[2 * a + 1] - this.xy[2 * b + 1]);
  }

  private isBetween(a: number, b: number, point: number): boolean {
    return this.compare(a, point) * this.compare(point, b) > 0;
  }

  /** The corner at infinity of the face's triangle, or `NONE`. */
  private ghostCorner(face: number): number {
    if (this.corners[face] === this.ghost) return face;
    if (this.origin(face) === this.ghost) return nextFace(face);
    return this.destination(face) === this.ghost ? previousFace(face) : NONE;
  }

  /** Whether the circumcircle of the face's triangle holds the point. A ghost's is the half-plane beyond its edge. */
  private encircles(face: number, point: number): boolean {
    const hull = this.ghostCorner(face);
    if (hull === NONE) {
      const apex = this.corners[face];
      return inCircleAt(this.xy, 2 * apex, 2 * this.origin(face), 2 * this.destination(face), 2 * point) > 0;
    }
    const side = this.orient(this.origin(hull), this.destination(hull), point);
    return side > 0 || (side === 0 && this.isBetween(this.origin(hull), this.destination(hull), point));
  }

  private addTriangle(a: number, b: number, c: number): number {
    const first = this.faceCount;
    this.faceCount += 3;
    this.place(first, a);
    this.place(first + 1, b);
    this.place(first + 2, c);
    return first;
  }

  insertPoints(): Conflict | undefined {
    const order = insertionOrder(this.xy);
    const [a, b] = order;
    const c = order.subarray(2).find((point) => this.orient(a, b, point) !== 0);
    if (c === undefined) return this.findDuplicate(order);

    const inner = this.orient(a, b, c) > 0 ? this.addTriangle(a, b, c) : this.addTriangle(a, c, b);
    const outer = this.addTriangle(a, this.corners[inner + 2], this.corners[inner + 1]);
    this.link(inner, outer);
    this.link(inner + 1, outer + 2);
    this.link(inner + 2, outer + 1);
    this.split(outer, this.ghost);

    let last = a;
    for (const point of order) {
      if (point === a || point === b || point === c) continue;
      const first = this.locate(point, this.cornerAt[last]);
      for (let corner = first; corner < first + 3; corner++) {
        const vertex = this.corners[corner];
        if (vertex !== this.ghost && this.compare(vertex, point) === 0) return conflictOf('duplicate', vertex, point);
      }
      this.insertPoint(point, first);
      last = point;
    }
  }

  private findDuplicate(points: Int32Array): Conflict | undefined {
    points.sort((a, b) => this.compare(a, b));
    const at = points.findIndex((point, i) => i > 0 && this.compare(points[i - 1], point) === 0);
    return at < 0 ? undefined : conflictOf('duplicate', points[at - 1], points[at]);
  }

  /** The first face of the triangle that holds the point. The walk cannot cycle in a Delaunay triangulation. */
  private locate(point: number, start: number): number {
    const hull = this.ghostCorner(start);
    let face = hull === NONE ? start : this.neighbours[hull];
    for (let untested = 3; untested > 0; face = nextFace(face)) {
      if (this.orient(this.origin(face), this.destination(face), point) >= 0) untested--;
      else {
        face = this.neighbours[face];
        untested = this.corners[face] === this.ghost ? 0 : 2;
      }
    }
    return face - (face % 3);
  }

  /** Cuts a triangle in three. The point is the first corner of each. */
  private split(first: number, point: number): void {
    const a = this.corners[first];
    const second = this.addTriangle(point, this.corners[first + 2], a);
    const third = this.addTriangle(point, a, this.corners[first + 1]);
    this.place(first, point);
    this.link(second, this.neighbours[first + 1]);
    this.link(third, this.neighbours[first + 2]);
    this.link(first + 1, second + 2);
    this.link(second + 1, third + 2);
    this.link(third + 1, first + 2);
  }

  /** A point on an edge leaves a flat triangle, which the first flip across that edge removes. */
  private insertPoint(point: number, first: number): void {
    const { suspects } = this;
    suspects.push(first, this.faceCount, this.faceCount + 3);
    this.split(first, point);
    for (let face = suspects.pop(); face !== undefined; face = suspects.pop()) {
      const twin = this.neighbours[face];
      if (!this.encircles(twin, point)) continue;
      this.flip(face);
      suspects.push(face, previousFace(twin));
    }
  }

  /** A segment that meets an earlier one is given up there. With `all` false, so are the rest. */
  insertSegments(segments: ArrayLike<number>, all: boolean): Conflict[] {
    const conflicts: Conflict[] = [];
    if (this.faceCount === 0) return conflicts;
    const degree = new Int32Array(this.ghost + 1);
    for (let corner = 0; corner < this.faceCount; corner++) degree[this.corners[corner]]++;
    for (let segment = 0; 2 * segment < segments.length && (all || !conflicts.length); segment++) {
      let from = segments[2 * segment];
      let to = segments[2 * segment + 1];
      // Searching round the hub of a fan once for each spoke would be quadratic.
      if (degree[from] > degree[to]) [from, to] = [to, from];
      while (from !== to) {
        const corner = this.cornerTowards(from, to);
        let reached = this.origin(corner);
        if (this.orient(from, to, reached) === 0) this.constrain(previousFace(corner), segment);
        else {
          const crossed = this.crossedFaces(corner, to);
          const last = crossed[crossed.length - 1];
          if (this.segmentOf[last] !== NONE) {
            conflicts.push(conflictOf('crossing', this.segmentOf[last], segment));
            break;
          }
          reached = this.corners[this.neighbours[last]];
          this.forceEdge(from, reached, crossed, segment);
        }
        from = reached;
      }
    }
    return conflicts;
  }

  private constrain(face: number, segment: number): void {
    if (this.segmentOf[face] === NONE) this.link(face, this.neighbours[face], segment);
  }

  /** The corner at `from` that the ray to `to` leaves through, or along whose first edge it runs. */
  private cornerTowards(from: number, to: number): number {
    for (let corner = this.cornerAt[from]; ; corner = this.turn(corner)) {
      const right = this.origin(corner);
      const left = this.destination(corner);
      if (right === to) return corner;
      if (right === this.ghost) continue;
      const side = this.orient(from, to, right);
      if (side === 0 && this.isBetween(from, to, right)) return corner;
      if (side < 0 && left !== this.ghost && this.orient(from, to, left) > 0) return corner;
    }
  }

  /** The faces that the ray from a corner crosses, up to the first vertex or segment in its way. */
  private crossedFaces(corner: number, to: number): number[] {
    const from = this.corners[corner];
    const crossed: number[] = [];
    for (let face = corner; ;) {
      crossed.push(face);
      const twin = this.neighbours[face];
      const side = this.orient(from, to, this.corners[twin]);
      if (side === 0 || this.segmentOf[face] !== NONE) return crossed;
      face = side > 0 ? nextFace(twin) : previousFace(twin);
    }
  }

  private faceAlong(from: number, to: number): number {
    let corner = this.cornerAt[from];
    while (this.origin(corner) !== to) corner = this.turn(corner);
    return previousFace(corner);
  }

  /** Sloan's method: some crossing edge is always the diagonal of a convex quadrilateral, so they can take turns. */
  private forceEdge(from: number, to: number, crossed: number[], segment: number): void {
    const { corners, neighbours, suspects } = this;
    // Flips move faces, so the waiting edges are named by their ends.
    let waiting = crossed.map((face) => [this.origin(face), this.destination(face)]);
    while (waiting.length > 0) {
      waiting = waiting.flatMap(([a, b]) => {
        const face = this.faceAlong(a, b);
        const twin = neighbours[face];
        const p = corners[face];
        const q = corners[twin];
        if (this.orient(p, a, q) <= 0 || this.orient(q, b, p) <= 0) return [[a, b]];
        this.flip(face);
        suspects.push(face, nextFace(face), previousFace(face), twin, nextFace(twin), previousFace(twin));
        return Math.sign(this.orient(from, to, p)) * Math.sign(this.orient(from, to, q)) < 0 ? [[p, q]] : [];
      });
    }
    this.constrain(this.faceAlong(from, to), segment);
    this.flipWhile(
      suspects,
      (face) => this.ghostCorner(face) === NONE && this.encircles(neighbours[face], corners[face]),
    );
  }

  withoutGhosts(): Triangulation {
    const renumbered = new Int32Array(this.faceCount);
    let kept = 0;
    for (let face = 0; face < this.faceCount; face++)
      renumbered[face] = this.ghostCorner(face) === NONE ? kept++ : NONE;
    const triangles = new Int32Array(kept);
    const neighbours = new Int32Array(kept);
    const segmentOf = new Int32Array(kept);
    renumbered.forEach((to, face) => {
      if (to === NONE) return;
      triangles[to] = this.corners[face];
      neighbours[to] = renumbered[this.neighbours[face]];
      segmentOf[to] = this.segmentOf[face];
    });
    return { triangles, neighbours, segmentOf };
  }
}

/**
 * `xy` holds finite coordinates, and `segments` two point numbers each. A segment through a point is cut there.
 * @param all Go on after a crossing, and list in `conflicts` one for each segment that meets an earlier one.
 */
export function constrainedTriangulation(
  xy: Float64Array,
  segments: ArrayLike<number>,
  all = false,
): Triangulation | { conflict: Conflict; conflicts?: Conflict[] } {
  const triangulator = new Triangulator(xy);
  const duplicate = triangulator.insertPoints();
  if (duplicate) return { conflict: duplicate };
  const conflicts = triangulator.insertSegments(segments, all);
  return conflicts.length ? { conflict: conflicts[0], ...(all && { conflicts }) } : triangulator.withoutGhosts();
}

/**
 * A private copy of some triangles, on which swaps, insertions and contractions are tried. To roll them back is to
 * copy an earlier state, or to forget the patch. Points are laid out as in the database, and faces as in `LinkedTriangles`.
 */
import { encircles, turnsLeft } from '../../delaunay/planar/filters.js';
import { LinkedTriangles, nextFace, NONE, previousFace } from '../../geometry/planar/linked-triangles.js';
import { Point } from '../../mesh/layout.js';

export const MOST_TRIANGLES = 256;
export const MOST_VERTICES = 192;

/** What a vertex of a patch may do. A value from 0 is the curve that it slides on. */
export const enum Freedom {
  /** Some of its triangles are outside the patch. */
  Rim = -3,
  Fixed = -2,
  Free = -1,
}

/** `segmentOf` gives a face on a wall or on the rim the number of its side, and others `NONE`. */
export class Patch extends LinkedTriangles {
  /** Dead triangles are counted. Their corners are `NONE`. */
  faceCount = 0;
  vertexCount = 0;
  readonly points = new Float64Array(MOST_VERTICES << Point.Shift);
  readonly freedoms = new Int32Array(MOST_VERTICES);
  readonly regions = new Int32Array(MOST_TRIANGLES);
  /** After `index`: the corners at a vertex are `cornerAt[vertex]`, the `nextCorner` of that, and so on to `NONE`. */
  readonly nextCorner = new Int32Array(3 * MOST_TRIANGLES);

  constructor() {
    super(new Int32Array(3 * MOST_TRIANGLES), new Int32Array(3 * MOST_TRIANGLES), MOST_VERTICES);
  }

  copy(other: Patch): void {
    this.faceCount = other.faceCount;
    this.vertexCount = other.vertexCount;
    this.points.set(other.points);
    this.freedoms.set(other.freedoms);
    this.regions.set(other.regions);
    this.corners.set(other.corners);
    this.neighbours.set(other.neighbours);
    this.segmentOf.set(other.segmentOf);
    this.index();
  }

  index(): void {
    const { corners, cornerAt, nextCorner } = this;
    cornerAt.fill(NONE);
    for (let corner = 0; corner < this.faceCount; corner++) {
      if (corners[corner] === NONE) continue;
      nextCorner[corner] = cornerAt[corners[corner]];
      cornerAt[corners[corner]] = corner;
    }
  }

  get hasRoom(): boolean {
    return this.vertexCount < MOST_VERTICES && this.faceCount + 6 <= 3 * MOST_TRIANGLES;
  }

  /** Swaps an edge, if it is the diagonal of a convex quadrilateral. */
  swap(face: number): boolean {
    if (this.segmentOf[face] !== NONE) return false;
    const p = this.corners[face];
    const q = this.corners[this.neighbours[face]];
    if (!turnsLeft(this.points, p, this.origin(face), q)) return false;
    if (!turnsLeft(this.points, q, this.destination(face), p)) return false;
    this.flip(face);
    return true;
  }

  isDelaunay(face: number): boolean {
    const { corners, points } = this;
    if (this.segmentOf[face] !== NONE) return true;
    return !encircles(points, corners[face], this.origin(face), this.destination(face), corners[this.neighbours[face]]);
  }

  /** Splits an edge at the point after the last vertex, if that leaves the triangles positive. */
  split(face: number, freedom: number): boolean {
    const twin = this.neighbours[face];
    const side = this.segmentOf[face];
    if (!this.sees(face) || (twin !== NONE && !this.sees(twin))) return false;
    const half = this.halve(face);
    if (twin === NONE) this.link(half, NONE, side);
    else {
      this.link(face, this.halve(twin), side);
      this.link(half, twin, side);
    }
    this.freedoms[this.vertexCount++] = freedom;
    return true;
  }

  /** Merges one end of an edge into the other, if that leaves the triangles positive. Needs `index`. */
  contract(face: number, vertex: number): boolean {
    const { corners, points, nextCorner, segmentOf, neighbours } = this;
    const freedom = this.freedoms[vertex];
    // A vertex on a curve may go only along it.
    if (freedom < Freedom.Free || (freedom !== Freedom.Free && segmentOf[face] === NONE)) return false;
    const target = this.origin(face) + this.destination(face) - vertex;
    for (let corner = this.cornerAt[vertex]; corner !== NONE; corner = nextCorner[corner]) {
      const from = this.origin(corner);
      const to = this.destination(corner);
      if (from === target || to === target) {
        if (segmentOf[from === target ? nextFace(corner) : previousFace(corner)] !== NONE) return false;
      } else if (!turnsLeft(points, target, from, to)) return false;
    }
    for (let corner = this.cornerAt[vertex]; corner !== NONE; corner = nextCorner[corner]) {
      corners[corner] = target;
      if (this.origin(corner) !== target && this.destination(corner) !== target) continue;
      const inner = this.origin(corner) === target ? nextFace(corner) : previousFace(corner);
      this.link(neighbours[inner], neighbours[corner], segmentOf[corner]);
      corners[corner] = corners[nextFace(corner)] = corners[previousFace(corner)] = NONE;
    }
    this.freedoms[vertex] = Freedom.Fixed;
    return true;
  }

  private sees(face: number): boolean {
    const { points, vertexCount: point } = this;
    const apex = this.corners[face];
    return turnsLeft(points, apex, this.origin(face), point) && turnsLeft(points, apex, point, this.destination(face));
  }

  /** The face keeps the first half of its edge. Returns the face of a new triangle that has the second. */
  private halve(face: number): number {
    const { corners, neighbours, segmentOf, regions } = this;
    const half = this.faceCount;
    const moved = nextFace(face);
    this.faceCount += 3;
    regions[half / 3] = regions[Math.floor(face / 3)];
    corners[half] = corners[face];
    corners[half + 2] = this.destination(face);
    corners[half + 1] = corners[previousFace(face)] = this.vertexCount;
    this.link(half + 1, neighbours[moved], segmentOf[moved]);
    this.link(half + 2, moved);
    return half;
  }
}

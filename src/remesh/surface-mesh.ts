import { enlarged } from '../../threads/shared.js';
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { distanceBetween } from '../geometry/solid/vectors.js';
import { countingUpTo } from '../geometry/spatial-order.js';
import type { SmoothSurface } from '../surface/smooth-surface.js';

/** Where a vertex may move. */
export const enum Freedom {
  Sheet,
  Crease,
  Corner,
}

/**
 * Triangles on a smooth surface, while they are being changed. Any number may meet in an edge, so there are no links
 * between them: each vertex has a list of its corners. Corner `3 * t + i` also names the face opposite.
 */
export class SurfaceMesh {
  points: Float64Array;
  /** For each vertex: the length that its edges should have, its `Freedom`, and its first corner or `NONE`. */
  sizes: Float64Array;
  freedoms: Int32Array;
  firstCorner: Int32Array;
  /** For each vertex, its distance from the smooth surface: 0 unless a split had to leave it on the chord. */
  gaps: Float64Array;
  /** For each vertex, the value of `clock` when its triangles last changed. */
  changed: Int32Array;
  /** For each corner: its vertex, which is `NONE` in a dead triangle, and the vertex's next corner. */
  corners: Int32Array;
  nextCorner: Int32Array;
  /** For each corner, a triangle of the smooth surface that is near it, and in its sheet. */
  hints: Int32Array;
  /** For each face on a crease, a link near its middle; otherwise `NONE`. */
  links: Int32Array;
  /** The slots in use, dead ones included. The smooth surface's own points come first, and keep their numbers. */
  vertexSlots: number;
  triangleSlots: number;
  clock = 0;
  private readonly spareVertices: number[] = [];
  private readonly spareTriangles: number[] = [];

  constructor(readonly smooth: SmoothSurface) {
    const { points, triangles, edgeOf } = smooth.sample;
    const { linkOf, isCorner, from } = smooth.creases;
    this.vertexSlots = points.length / 3;
    this.triangleSlots = triangles.length / 3;
    this.points = points.slice();
    this.sizes = new Float64Array(this.vertexSlots).fill(Infinity);
    this.gaps = new Float64Array(this.vertexSlots);
    this.freedoms = new Int32Array(this.vertexSlots);
    for (const point of from) this.freedoms[point] = Freedom.Crease;
    isCorner.forEach((is, point) => is && (this.freedoms[point] = Freedom.Corner));
    this.firstCorner = new Int32Array(this.vertexSlots).fill(NONE);
    this.changed = new Int32Array(this.vertexSlots);
    this.corners = new Int32Array(triangles.length);
    this.nextCorner = new Int32Array(triangles.length);
    this.hints = edgeOf.map((_, corner) => triangleOf(corner));
    this.links = edgeOf.map((edge) => linkOf[edge]);
    for (let corner = 0; corner < triangles.length; corner++) this.attach(corner, triangles[corner]);
  }

  get triangleCount(): number {
    return this.triangleSlots - this.spareTriangles.length;
  }

  isLive(t: number): boolean {
    return this.corners[3 * t] !== NONE;
  }

  liveTriangles(): Int32Array {
    return countingUpTo(this.triangleSlots).filter((t) => this.isLive(t));
  }

  liveVertices(): Int32Array {
    return countingUpTo(this.vertexSlots).filter((v) => this.firstCorner[v] !== NONE);
  }

  /** The vertex at which a face starts. For a corner, that is the next vertex of its triangle. */
  from(face: number): number {
    return this.corners[nextFace(face)];
  }

  to(face: number): number {
    return this.corners[previousFace(face)];
  }

  length(face: number): number {
    return distanceBetween(this.points, this.from(face), this.to(face));
  }

  sheetOf(t: number): number {
    return this.smooth.sheetOf[this.hints[3 * t]];
  }

  /** The face of a corner's triangle that joins its vertex to w, or `NONE`. */
  faceTowards(corner: number, w: number): number {
    return this.from(corner) === w ? previousFace(corner) : this.to(corner) === w ? nextFace(corner) : NONE;
  }

  /** A face that joins two vertices, other than `except`; or `NONE`. */
  faceBetween(v: number, w: number, except = NONE): number {
    for (let corner = this.firstCorner[v]; corner !== NONE; corner = this.nextCorner[corner]) {
      const face = this.faceTowards(corner, w);
      if (face !== NONE && face !== except) return face;
    }
    return NONE;
  }

  addVertex(freedom: Freedom): number {
    const v = this.spareVertices.pop() ?? this.vertexSlots++;
    if (v === this.sizes.length) {
      this.points = enlarged(this.points, 0);
      this.sizes = enlarged(this.sizes, 0);
      this.gaps = enlarged(this.gaps, 0);
      this.freedoms = enlarged(this.freedoms, 0);
      this.firstCorner = enlarged(this.firstCorner, 0);
      this.changed = enlarged(this.changed, 0);
    }
    this.freedoms[v] = freedom;
    this.firstCorner[v] = NONE;
    return v;
  }

  /** It must have no triangles. */
  removeVertex(v: number): void {
    this.spareVertices.push(v);
  }

  /** The caller sets its hints and links. */
  addTriangle(a: number, b: number, c: number): number {
    const t = this.spareTriangles.pop() ?? this.triangleSlots++;
    if (3 * t === this.corners.length) {
      this.corners = enlarged(this.corners, 0);
      this.nextCorner = enlarged(this.nextCorner, 0);
      this.hints = enlarged(this.hints, 0);
      this.links = enlarged(this.links, 0);
    }
    this.attach(3 * t, a);
    this.attach(3 * t + 1, b);
    this.attach(3 * t + 2, c);
    return t;
  }

  removeTriangle(t: number): void {
    const { corners, firstCorner, nextCorner } = this;
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      let before = firstCorner[corners[corner]];
      if (before === corner) firstCorner[corners[corner]] = nextCorner[corner];
      else {
        while (nextCorner[before] !== corner) before = nextCorner[before];
        nextCorner[before] = nextCorner[corner];
      }
      corners[corner] = NONE;
    }
    this.spareTriangles.push(t);
  }

  private attach(corner: number, v: number): void {
    this.corners[corner] = v;
    this.nextCorner[corner] = this.firstCorner[v];
    this.firstCorner[v] = corner;
    this.changed[v] = this.clock;
  }
}

import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { Edges, triangleOf } from '../geometry/solid/edges.js';
import { Groups } from '../geometry/solid/groups.js';
import { areasOf, faceLengths, normalsOf } from '../geometry/solid/vectors.js';

/** Triangles of non-zero area, wound any way. They may leave rims open, and meet three or more to an edge. */
export interface Triangulation {
  points: Float64Array;
  triangles: Int32Array;
  /** A number for each triangle. Where two kinds meet there is a crease. */
  kinds?: ArrayLike<number>;
  /** Two points for each edge that is a crease whatever its angle. */
  creases?: ArrayLike<number>;
  /** Points that are corners whatever their angles. */
  corners?: ArrayLike<number>;
}

export const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** A triangulation with its edges numbered and measured. Face `3 * t + i` is the side of t opposite corner i. */
export class Sample {
  readonly points: Float64Array;
  readonly triangles: Int32Array;
  /** For each face, the other on its edge if there are just two, or `NONE`. */
  readonly twins: Int32Array;
  /** The edge of each face. */
  readonly edgeOf: Int32Array;
  /** One face of each edge. An edge runs from its lower point to its higher. */
  readonly faceOf: Int32Array;
  /** The unit normal of each triangle. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
  /** The length of each face. */
  readonly lengths: Float64Array;
  /** For each edge, the angle in radians by which the surface bends there; pi unless it has just two faces. */
  readonly bends: Float64Array;
  private stars?: Groups;

  constructor({ points, triangles }: Triangulation) {
    this.points = points;
    this.triangles = triangles;
    const { twins, crowded } = new Edges(triangles, points.length / 3);
    this.twins = twins;
    this.normals = normalsOf(points, triangles);
    this.areas = areasOf(this.normals);
    for (let i = 0; i < triangles.length; i++) this.normals[i] /= 2 * this.areas[triangleOf(i)] || 1;
    this.lengths = faceLengths(points, triangles);

    const leaders = twins.slice();
    for (const faces of crowded) for (const face of faces) leaders[face] = faces[0];
    const faceOf = new Int32Array(triangles.length);
    this.edgeOf = new Int32Array(triangles.length);
    let count = 0;
    for (let face = 0; face < triangles.length; face++) {
      if (leaders[face] !== NONE && leaders[face] < face) this.edgeOf[face] = this.edgeOf[leaders[face]];
      else faceOf[(this.edgeOf[face] = count++)] = face;
    }
    this.faceOf = faceOf.slice(0, count);
    this.bends = new Float64Array(count);
    for (let edge = 0; edge < count; edge++) this.bends[edge] = this.bendAt(faceOf[edge]);
  }

  /** The point at which a face starts, in its triangle's winding. */
  from(face: number): number {
    return this.triangles[nextFace(face)];
  }

  to(face: number): number {
    return this.triangles[previousFace(face)];
  }

  /** 1 if the triangle across a face is wound like the face's own, and -1 if not. */
  senseAcross(face: number): number {
    return this.from(face) === this.from(this.twins[face]) ? -1 : 1;
  }

  /** The corners, as `3 * t + i`, at a point. */
  cornersAt(point: number): Int32Array {
    return (this.stars ??= new Groups(this.triangles, this.points.length / 3)).of(point);
  }

  /** A face that joins two points, or `NONE`. */
  faceBetween(a: number, b: number): number {
    for (const corner of this.cornersAt(a)) {
      if (this.from(corner) === b) return previousFace(corner);
      if (this.to(corner) === b) return nextFace(corner);
    }
    return NONE;
  }

  /** The other face of the same triangle that ends at a point. */
  turnAbout(face: number, point: number): number {
    return this.from(face) === point ? previousFace(face) : nextFace(face);
  }

  /** Numbers the sets of triangles that hang together across the edges that are 0 in `cuts`. */
  flood(cuts: Uint8Array): { partOf: Int32Array; count: number } {
    const partOf = new Int32Array(this.areas.length).fill(NONE);
    const stack = new Int32Array(partOf.length);
    let count = 0;
    for (let first = 0; first < partOf.length; first++) {
      if (partOf[first] !== NONE) continue;
      partOf[(stack[0] = first)] = count;
      for (let size = 1; size > 0;) {
        for (let face = 3 * stack[--size], end = face + 3; face < end; face++) {
          const next = triangleOf(this.twins[face]);
          if (!cuts[this.edgeOf[face]] && partOf[next] === NONE) partOf[(stack[size++] = next)] = count;
        }
      }
      count++;
    }
    return { partOf, count };
  }

  private bendAt(face: number): number {
    const { normals, twins } = this;
    if (twins[face] === NONE) return Math.PI;
    const s = 3 * triangleOf(face);
    const t = 3 * triangleOf(twins[face]);
    const cosine = normals[s] * normals[t] + normals[s + 1] * normals[t + 1] + normals[s + 2] * normals[t + 2];
    return Math.acos(Math.max(-1, Math.min(1, this.senseAcross(face) * cosine)));
  }
}

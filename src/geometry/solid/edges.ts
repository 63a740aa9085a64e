import { nextFace, NONE, previousFace } from '../planar/linked-triangles.js';
import { Groups } from './groups.js';

export type Edge = [number, number];

export const triangleOf = (face: number): number => (face / 3) | 0;
export const facesOf = (t: number): number[] => [3 * t, 3 * t + 1, 3 * t + 2];

/** How a set of triangles meets along edges. Face `3 * t + i` is opposite corner i. */
export class Edges {
  /** For each face, the other on its edge if there are just two, or `NONE`. */
  readonly twins: Int32Array;
  /** The faces that have an edge to themselves. */
  readonly unshared: number[] = [];
  /** The faces on each edge that has more than two, in the order of their triangles. */
  readonly crowded: number[][] = [];

  constructor(
    readonly corners: Int32Array,
    pointCount: number,
  ) {
    this.twins = new Int32Array(corners.length).fill(NONE);
    const low = new Int32Array(corners.length);
    const high = new Int32Array(corners.length);
    for (let face = 0; face < corners.length; face++) {
      const a = corners[nextFace(face)];
      const b = corners[previousFace(face)];
      low[face] = a < b ? a : b;
      high[face] = a < b ? b : a;
    }
    const crowds = this.pair(new Groups(low, pointCount).items, low, high, pointCount);
    for (const faces of crowds) this.crowded.push(faces);
    for (const face of this.crowded.flat()) this.twins[face] = face;
    for (let face = 0; face < corners.length; face++) if (this.twins[face] === NONE) this.unshared.push(face);
    for (const face of this.crowded.flat()) this.twins[face] = NONE;
  }

  /** The faces come sorted by their lower end, so the first face on an edge can be looked up by its higher one. */
  private pair(faces: Int32Array, low: Int32Array, high: Int32Array, pointCount: number): Iterable<number[]> {
    const { twins } = this;
    const firstTo = new Int32Array(pointCount).fill(NONE);
    const crowds = new Map<number, number[]>();
    for (let i = 0; i < faces.length; i++) {
      const face = faces[i];
      const first = firstTo[high[face]];
      if (first === NONE || low[first] !== low[face]) firstTo[high[face]] = face;
      else if (twins[first] === NONE) {
        twins[first] = face;
        twins[face] = first;
      } else if (!crowds.get(first)?.push(face)) crowds.set(first, [first, twins[first], face]);
    }
    return crowds.values();
  }

  /** Follows the exchange of the first and the last corner of some triangles. */
  turnOver(triangles: number[]): void {
    const { twins } = this;
    const isTurned = new Uint8Array(twins.length / 3);
    for (const t of triangles) {
      isTurned[t] = 1;
      const first = twins[3 * t];
      twins[3 * t] = twins[3 * t + 2];
      twins[3 * t + 2] = first;
    }
    for (const faces of [twins, this.unshared, ...this.crowded]) {
      for (let i = 0; i < faces.length; i++) {
        if (faces[i] !== NONE && isTurned[triangleOf(faces[i])]) faces[i] += 2 - 2 * (faces[i] % 3);
      }
    }
  }

  /** The ends of a face, in the order of its triangle's winding. */
  ends(face: number): Edge {
    return [this.corners[nextFace(face)], this.corners[previousFace(face)]];
  }

  /** Whether two faces on an edge run along it the same way. Those of triangles that are wound alike do not. */
  areParallel(face: number, other: number): boolean {
    return this.corners[nextFace(face)] === this.corners[nextFace(other)];
  }
}

/** The parts of a surface that hang together by edges of just two faces. */
export class Skins {
  readonly skinOf: Int32Array;
  /** 1 for each triangle that is wound against the first of its skin. */
  readonly isReversed: Uint8Array;
  /** For each skin, whether its triangles cannot all be wound alike. */
  readonly isOneSided: boolean[] = [];

  constructor(edges: Edges) {
    const { twins } = edges;
    const count = twins.length / 3;
    const skinOf = (this.skinOf = new Int32Array(count).fill(NONE));
    const isReversed = (this.isReversed = new Uint8Array(count));
    const stack = new Int32Array(count);
    for (let first = 0; first < count; first++) {
      if (skinOf[first] !== NONE) continue;
      const skin = (skinOf[first] = this.isOneSided.push(false) - 1);
      stack[0] = first;
      for (let size = 1; size > 0;) {
        const t = stack[--size];
        for (let face = 3 * t; face < 3 * t + 3; face++) {
          if (twins[face] === NONE) continue;
          const next = triangleOf(twins[face]);
          const reversed = edges.areParallel(face, twins[face]) ? isReversed[t] ^ 1 : isReversed[t];
          if (skinOf[next] === NONE) {
            skinOf[next] = skin;
            isReversed[next] = reversed;
            stack[size++] = next;
          } else if (isReversed[next] !== reversed) this.isOneSided[skin] = true;
        }
      }
    }
  }

  get count(): number {
    return this.isOneSided.length;
  }
}

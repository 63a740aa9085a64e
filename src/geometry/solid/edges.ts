import { nextFace, previousFace } from '../planar/linked-triangles.js';
import type { Edge } from './draft.js';

export const triangleOf = (face: number): number => (face / 3) | 0;

/** A stable counting sort. */
function sortedBy(items: Int32Array, keys: Int32Array, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let i = 0; i < items.length; i++) next[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(items.length);
  for (let i = 0; i < items.length; i++) sorted[next[keys[items[i]]]++] = items[i];
  return sorted;
}

/** The edges of a set of triangles, each with the faces on it. Face `3 * t + i` is opposite corner i. */
export class Edges {
  private readonly faces: Int32Array;
  private readonly starts: number[] = [];

  constructor(
    readonly corners: Int32Array,
    pointCount: number,
  ) {
    const low = corners.map((_, face) => Math.min(corners[nextFace(face)], corners[previousFace(face)]));
    const high = corners.map((_, face) => Math.max(corners[nextFace(face)], corners[previousFace(face)]));
    const all = corners.map((_, face) => face);
    this.faces = sortedBy(sortedBy(all, high, pointCount), low, pointCount);
    this.faces.forEach((face, i, faces) => {
      if (i === 0 || low[face] !== low[faces[i - 1]] || high[face] !== high[faces[i - 1]]) this.starts.push(i);
    });
    this.starts.push(corners.length);
  }

  /** The ends of a face, in the order of its triangle's winding. */
  ends(face: number): Edge {
    return [this.corners[nextFace(face)], this.corners[previousFace(face)]];
  }

  /** Whether two faces on an edge run along it the same way. Those of triangles that are wound alike do not. */
  areParallel(face: number, other: number): boolean {
    return this.corners[nextFace(face)] === this.corners[nextFace(other)];
  }

  /** Visits the faces on each edge, in the order of their triangles. */
  forEach(visit: (faces: number[]) => void): void {
    for (let edge = 1; edge < this.starts.length; edge++) {
      const faces: number[] = [];
      for (let i = this.starts[edge - 1]; i < this.starts[edge]; i++) faces.push(this.faces[i]);
      visit(faces);
    }
  }

  /** The faces that have an edge to themselves. */
  unshared(): number[] {
    const alone: number[] = [];
    this.forEach((faces) => faces.length === 1 && alone.push(faces[0]));
    return alone;
  }
}

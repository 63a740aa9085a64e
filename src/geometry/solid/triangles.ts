import type { Edge } from './edges.js';

export type Corners = [number, number, number];

/** One row of `Triangles`, for the repairs that touch only a few. */
export interface Triangle {
  corners: Corners;
  /** The input facet or triangle that it comes from. */
  origin: number;
  tag: number;
  front: number;
  back: number;
  /** A set of `Mark`s. */
  marks: number;
}

export const enum Mark {
  /** The origin is a polygon that is flat enough to stay one facet. */
  FlatOrigin = 1,
  /** It is wound against its origin. */
  Turned = 2,
  /** It was given twice, as the common wall of two bodies is. */
  Doubled = 4,
}

const LABELS = ['origin', 'tag', 'front', 'back', 'marks'] as const;

/** The edges of a closed loop. A loop of two points has one. */
export function edgesOf(loop: number[]): Edge[] {
  const edges = loop.map((point, i): Edge => [point, loop[(i + 1) % loop.length]]);
  return edges.slice(0, loop.length === 2 ? 1 : undefined).filter(([a, b]) => a !== b);
}

/** A table of labelled triangles, with an array for each column. */
export class Triangles {
  readonly corners: Int32Array;
  readonly origin: Int32Array;
  readonly tag: Int32Array;
  readonly front: Int32Array;
  readonly back: Int32Array;
  readonly marks: Uint8Array;

  constructor(readonly count: number) {
    this.corners = new Int32Array(3 * count);
    this.origin = new Int32Array(count);
    this.tag = new Int32Array(count);
    this.front = new Int32Array(count);
    this.back = new Int32Array(count);
    this.marks = new Uint8Array(count);
  }

  cornersOf(t: number): Corners {
    return [this.corners[3 * t], this.corners[3 * t + 1], this.corners[3 * t + 2]];
  }

  get(t: number): Triangle {
    const { origin, tag, front, back, marks } = this;
    return {
      corners: this.cornersOf(t),
      origin: origin[t],
      tag: tag[t],
      front: front[t],
      back: back[t],
      marks: marks[t],
    };
  }

  set(t: number, triangle: Triangle): void {
    this.corners.set(triangle.corners, 3 * t);
    for (const label of LABELS) this[label][t] = triangle[label];
  }

  /** The triangles that pass a test. */
  where(test: (t: number) => unknown): number[] {
    const found: number[] = [];
    for (let t = 0; t < this.count; t++) if (test(t)) found.push(t);
    return found;
  }

  turnOver(t: number): void {
    const { corners, front, back } = this;
    const [first, ahead] = [corners[3 * t], front[t]];
    corners[3 * t] = corners[3 * t + 2];
    corners[3 * t + 2] = first;
    front[t] = back[t];
    back[t] = ahead;
    this.marks[t] ^= Mark.Turned;
  }

  /** A table of the given rows, which may repeat. */
  select(rows: ArrayLike<number>): Triangles {
    const table = new Triangles(rows.length);
    for (let t = 0; t < rows.length; t++) {
      for (let i = 0; i < 3; i++) table.corners[3 * t + i] = this.corners[3 * rows[t] + i];
    }
    for (const label of LABELS) {
      const [from, to] = [this[label], table[label]];
      for (let t = 0; t < rows.length; t++) to[t] = from[rows[t]];
    }
    return table;
  }

  /** A table with the same labels and, unless others are given, the same corners. */
  copy(corners = this.corners): Triangles {
    const table = new Triangles(this.count);
    table.corners.set(corners);
    for (const label of LABELS) table[label].set(this[label]);
    return table;
  }

  without(dropped: number[]): Triangles {
    return this.replace(new Map(dropped.map((t) => [t, []])));
  }

  /** A table in which some triangles have given their places to any number of others. */
  replace(pieces: Map<number, Triangle[]>): Triangles {
    if (pieces.size === 0) return this;
    const rows: number[] = [];
    const added: [number, Triangle][] = [];
    for (let t = 0; t < this.count; t++) {
      const own = pieces.get(t);
      if (!own) rows.push(t);
      else for (const piece of own) added.push([rows.push(t) - 1, piece]);
    }
    const table = this.select(rows);
    for (const [t, piece] of added) table.set(t, piece);
    return table;
  }
}

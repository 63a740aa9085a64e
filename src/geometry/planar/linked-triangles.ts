/** A face is `3 * triangle + i`: the edge opposite corner i. It also names that corner. */
export const nextFace = (face: number): number => (face % 3 === 2 ? face - 2 : face + 1);
export const previousFace = (face: number): number => (face % 3 === 0 ? face + 2 : face - 1);

export const NONE = -1;

/** Triangles that are wound alike, with their adjacency. Knows no coordinates. */
export class LinkedTriangles {
  /** The segment that each face lies on, or `NONE`. */
  readonly segmentOf: Int32Array;
  /** One corner at each vertex. */
  readonly cornerAt: Int32Array;

  constructor(
    readonly corners: Int32Array,
    /** The same edge as the next triangle sees it, or `NONE`. */
    readonly neighbours: Int32Array,
    vertexCount: number,
  ) {
    this.segmentOf = new Int32Array(corners.length).fill(NONE);
    this.cornerAt = new Int32Array(vertexCount);
  }

  /** A face runs from its origin to its destination with its triangle on the left. */
  origin(face: number): number {
    return this.corners[nextFace(face)];
  }

  destination(face: number): number {
    return this.corners[previousFace(face)];
  }

  /** The next corner at the same vertex, counter-clockwise. */
  turn(corner: number): number {
    return nextFace(this.neighbours[nextFace(corner)]);
  }

  place(corner: number, vertex: number): void {
    this.corners[corner] = vertex;
    this.cornerAt[vertex] = corner;
  }

  link(face: number, neighbour: number, segment = NONE): void {
    this.neighbours[face] = neighbour;
    this.segmentOf[face] = segment;
    if (neighbour === NONE) return;
    this.neighbours[neighbour] = face;
    this.segmentOf[neighbour] = segment;
  }

  /**
   * Turns p, a, b and q, b, a into p, a, q and q, b, p, where `face` is at p. Afterwards `face` and its former
   * neighbour are outer edges, as is the face before each; the face after each is the new diagonal.
   */
  flip(face: number): void {
    const { corners, neighbours, segmentOf } = this;
    const twin = neighbours[face];
    const after = nextFace(face);
    const afterTwin = nextFace(twin);
    this.place(previousFace(face), corners[twin]);
    this.place(previousFace(twin), corners[face]);
    this.cornerAt[corners[after]] = after;
    this.cornerAt[corners[afterTwin]] = afterTwin;
    this.link(face, neighbours[afterTwin], segmentOf[afterTwin]);
    this.link(twin, neighbours[after], segmentOf[after]);
    this.link(after, afterTwin);
  }

  /** Lawson's method: flips `suspects`, and the edges round each flip, until none is both free and `improvable`. */
  flipWhile(suspects: number[], improvable: (face: number) => boolean): void {
    for (let face = suspects.pop(); face !== undefined; face = suspects.pop()) {
      const twin = this.neighbours[face];
      if (twin === NONE || this.segmentOf[face] !== NONE || !improvable(face)) continue;
      this.flip(face);
      suspects.push(face, previousFace(face), twin, previousFace(twin));
    }
  }
}

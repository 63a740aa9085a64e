/** Puts cells together from their faces. */
import { type Shape, SHAPES, simplexOf, Vtk } from '../../../mesh/conform/shapes.js';

/** A quadrilateral or a tetrahedron has this many. */
const MOST_SIDES = 4;

/** The faces of each cell. A side is twice the face's row, plus one for cell B. */
export class Sides {
  readonly vertices: Int32Array;
  private readonly sides: Int32Array;
  private readonly counts: Uint8Array;

  constructor(
    private readonly dimension: number,
    cellCount: number,
    faceCount: number,
  ) {
    this.vertices = new Int32Array(dimension * faceCount);
    this.sides = new Int32Array(MOST_SIDES * cellCount);
    this.counts = new Uint8Array(cellCount);
  }

  /** Whether each vertex of a face is among `nodes[at]` and the next. */
  hasVertices(row: number, nodes: Int32Array, at = 0, count = this.dimension): boolean {
    for (let k = 0; k < this.dimension; k++) {
      let i = 0;
      while (i < count && nodes[at + i] !== this.vertices[this.dimension * row + k]) i++;
      if (i === count) return false;
    }
    return true;
  }

  /** False if the cell is full. A face on an inner boundary comes twice, and counts once. */
  add(cell: number, side: number): boolean {
    if (cell < 0) return true;
    const { sides, counts } = this;
    for (let i = 0; i < counts[cell]; i++) {
      if (this.hasVertices(sides[MOST_SIDES * cell + i] >> 1, this.vertices, this.dimension * (side >> 1))) return true;
    }
    if (counts[cell] === MOST_SIDES) return false;
    sides[MOST_SIDES * cell + counts[cell]++] = side;
    return true;
  }

  /** Puts a cell's corners into `nodes`, wound as its first face says. */
  assemble(cell: number, nodes: Int32Array): Shape | undefined {
    const { dimension, vertices, sides } = this;
    const count = this.counts[cell];
    if (count <= dimension) return undefined;
    const first = sides[MOST_SIDES * cell];
    // Cell A is left of an edge, but behind a triangle.
    const reversed = (first & 1) === (dimension === 2 ? 1 : 0);
    for (let k = 0; k < dimension; k++)
      nodes[k] = vertices[dimension * (first >> 1) + (reversed ? dimension - 1 - k : k)];
    // Each further corner shares a face with the last one found.
    for (let known = dimension; known < count; known++) {
      const next = this.cornerAfter(cell, nodes, known);
      if (next < 0) return undefined;
      nodes[known] = next;
    }
    for (let i = 0; i < count; i++)
      if (!this.hasVertices(sides[MOST_SIDES * cell + i] >> 1, nodes, 0, count)) return undefined;
    return count > dimension + 1 ? SHAPES[Vtk.Quad] : simplexOf(dimension);
  }

  private cornerAfter(cell: number, nodes: Int32Array, known: number): number {
    const { dimension, vertices } = this;
    for (let i = 1; i < this.counts[cell]; i++) {
      const at = dimension * (this.sides[MOST_SIDES * cell + i] >> 1);
      let touches = false;
      let fresh = -1;
      for (let k = 0; k < dimension; k++) {
        const place = nodes.lastIndexOf(vertices[at + k], known - 1);
        if (place < 0) fresh = vertices[at + k];
        touches ||= place === known - 1;
      }
      if (touches && fresh >= 0) return fresh;
    }
    return -1;
  }
}

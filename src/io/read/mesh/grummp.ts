/** GRUMMP's face-based meshes. Cells are not listed: each is put together from the faces that name it. */
import { ElementList } from '../../../mesh/conform/elements.js';
import { ordering, type Shape, SHAPES, simplexOf, Vtk } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { type Input, type Reading, repeat } from '../reading.js';
import { readPoints, unreadWarning } from '../records.js';
import { Tokens } from '../tokens.js';
import { LEAST_INTEGER, SCALARS, TextValues } from '../values.js';
import { Collector } from './collector.js';

/** A quadrilateral or a tetrahedron has this many. */
const MOST_SIDES = 4;

export function* readGrummp({ path, bytes }: Input): Reading<RawMesh> {
  const tokens = new Tokens(path, bytes);
  const values = new TextValues(tokens);
  const mesh = new Collector(path, 0);
  const hasInner = tokens.wordsOnLine === 5;
  const cellCount = tokens.count('cells', 1, 4);
  const faceCount = tokens.count('faces', 1, 4);
  const outerCount = tokens.count('boundary faces', 0, 4);
  const innerCount = hasInner ? tokens.count('inner boundary faces', 0, 4) : 0;
  const vertexCount = tokens.count('vertices', 1, 2);
  // A vertex may end with its type, so only a face's row tells the dimension.
  const ahead = tokens.fork();
  yield* repeat(vertexCount, () => ahead.takeLine());
  if (ahead.done) ahead.unexpected('the faces');
  const dimension = (mesh.width = ahead.wordsOnLine > 4 ? 3 : 2);
  mesh.points = yield* readPoints(tokens, vertexCount, dimension);

  const face = ordering(simplexOf(dimension - 1).kind);
  const sides = new Sides(dimension, cellCount, faceCount);
  const outer = new ElementList(dimension - 1);
  yield* repeat(faceCount, (row) => {
    const line = tokens.line;
    const a = tokens.integer('a cell', LEAST_INTEGER, cellCount - 1);
    const b = tokens.integer('a cell', LEAST_INTEGER, cellCount - 1);
    mesh.readNodes(values, SCALARS.int32, face);
    if (tokens.lastLine !== line || tokens.lineGoesOn)
      tokens.fail(`expected two cells and ${dimension} vertices`, line);
    for (let k = 0; k < dimension; k++) sides.vertices[dimension * row + k] = mesh.nodes[k];
    if (!sides.add(a, 2 * row) || !sides.add(b, 2 * row + 1)) values.fail('a cell of this face has too many faces');
    if (a < 0 || b < 0) outer.add(face.shape, -Math.min(a, b), mesh.nodes);
  });

  const readRow = (): number => tokens.integer('a face', 0, faceCount - 1);
  const readVerticesOf = (row: number): void => {
    mesh.readNodes(values, SCALARS.int32, face);
    if (!sides.hasVertices(row, mesh.nodes)) values.fail(`these are not the vertices of face ${row}`);
  };
  yield* repeat(outerCount, () => {
    const row = readRow();
    const tag = tokens.integer('a boundary tag', LEAST_INTEGER);
    readVerticesOf(row);
    mesh.add(face.shape, tag);
  });
  const inner = new ElementList(dimension - 1);
  yield* repeat(innerCount, () => {
    readRow();
    readVerticesOf(readRow());
    inner.add(face.shape, 0, mesh.nodes);
  });

  let unlabelled = 0;
  yield* repeat(cellCount, (cell) => {
    const shape = sides.assemble(cell, mesh.nodes) ?? mesh.fail(`the faces of cell ${cell} do not close round a cell`);
    if (tokens.done) unlabelled++;
    mesh.add(shape, tokens.done ? 1 : tokens.integer('a region', LEAST_INTEGER));
  });
  if (unlabelled)
    mesh.warnings.push(`cells that had no region, and are now in region 1: ${unlabelled} of ${cellCount}`);
  if (!tokens.done) mesh.warnings.push(unreadWarning(tokens));
  const raw = { ...mesh.toMesh(), interfaces: inner.finish().toFaces() };
  // Without boundary rows, the tags are in the faces' missing cells.
  return outerCount ? raw : { ...raw, boundary: outer.finish().toFaces() };
}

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

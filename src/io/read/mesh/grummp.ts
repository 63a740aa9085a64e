/** GRUMMP's face-based meshes. Cells are not listed: each is put together from the faces that name it. */
import { ElementList } from '../../../mesh/conform/elements.js';
import { ordering, simplexOf } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { type Input, type Reading, repeat } from '../reading.js';
import { readPoints, unreadNote } from '../records.js';
import { Tokens } from '../tokens.js';
import { LEAST_INTEGER, SCALARS, TextValues } from '../values.js';
import { Collector } from './collector.js';
import { Sides } from './sides.js';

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
  if (unlabelled) mesh.notes.push(`cells that had no region, and are now in region 1: ${unlabelled} of ${cellCount}`);
  if (!tokens.done) mesh.notes.push(unreadNote(tokens));
  const raw = { ...mesh.toMesh(), interfaces: inner.finish().toFaces() };
  // Without boundary rows, the tags are in the faces' missing cells.
  return outerCount ? raw : { ...raw, boundary: outer.finish().toFaces() };
}

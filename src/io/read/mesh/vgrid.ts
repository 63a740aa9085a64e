/** NASA's VGRID: the tetrahedra in a .cogsg file, and the patch of each boundary triangle in the .bc beside it. */
import { ordering, Vtk } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { companionOf, finish, type Input, loadBytes, type Reading, repeat } from '../reading.js';
import { Tokens } from '../tokens.js';
import { BinaryValues, readCount, SCALARS } from '../values.js';
import { Collector } from './collector.js';

const { int32, float64 } = SCALARS;

export async function readVgrid({ path, bytes, signal }: Input): Promise<RawMesh> {
  const mesh = new Collector(path, 1);
  await finish(readCells(new BinaryValues(path, bytes, 0, false), mesh), signal);
  const patches = companionOf(path, '.bc');
  if (patches) await finish(readPatches(new Tokens(patches, await loadBytes(patches, signal)), mesh), signal);
  return mesh.toMesh();
}

/** A Fortran record lies between two copies of its length. They are all that shows a byte to be lost or added. */
function* inRecord<Result>(values: BinaryValues, body: Reading<Result>): Reading<Result> {
  const length = values.integer(int32, 'the length of a record');
  const end = values.at + length;
  const result = yield* body;
  if (values.at > end) values.fail(`the counts run past the end of a record of ${length} bytes`);
  values.at = end;
  if (values.anyNumber(int32) !== length) values.fail(`expected the end of a record of ${length} bytes`);
  return result;
}

/** The corners of the cells, column by column. Makes room for the points. */
function* readCorners(values: BinaryValues, mesh: Collector): Reading<Int32Array> {
  values.skip(int32);
  const cellCount = readCount(values, int32, 'cells', 4);
  const vertexCount = readCount(values, int32, 'vertices', 3, float64);
  // Three counts for viscous layers, and a time.
  values.at += 3 * int32.size + float64.size;
  mesh.points = new Float64Array(3 * vertexCount);
  const columns = new Int32Array(4 * cellCount);
  yield* repeat(columns.length, (i) => (columns[i] = values.integer(int32, 'a vertex index', 1, vertexCount) - 1));
  return columns;
}

function* readCoordinates(values: BinaryValues, { points, pointCount }: Collector): Reading {
  for (let k = 0; k < 3; k++) {
    yield* repeat(pointCount, (v) => (points[3 * v + k] = values.number(float64, 'a coordinate')));
  }
}

function* readCells(values: BinaryValues, mesh: Collector): Reading {
  const columns = yield* inRecord(values, readCorners(values, mesh));
  yield* inRecord(values, readCoordinates(values, mesh));
  const cellCount = columns.length / 4;
  const { shape } = ordering(Vtk.Tetra);
  yield* repeat(cellCount, (cell) => {
    for (let k = 0; k < 4; k++) mesh.nodes[k] = columns[cellCount * k + cell];
    mesh.add(shape, 0);
  });
}

function readPatches(tokens: Tokens, mesh: Collector): Reading {
  const count = tokens.count('boundary triangles', 0, 5);
  tokens.skipLine();
  if (Number.isNaN(tokens.peekNumber())) tokens.takeLine();
  const { shape } = ordering(Vtk.Triangle);
  return repeat(count, () => {
    tokens.integer('the number of a triangle');
    const patch = tokens.integer('a patch');
    for (let k = 0; k < 3; k++) mesh.nodes[k] = tokens.integer('a vertex index', 1, mesh.pointCount) - 1;
    mesh.add(shape, patch);
  });
}

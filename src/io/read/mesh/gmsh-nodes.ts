/** The section $Nodes of an MSH file. */
import { type Reading, repeat } from '../reading.js';
import { SCALARS, type Values } from '../values.js';
import type { MshFile } from './gmsh-file.js';

const { int32, float64 } = SCALARS;

export function readNodes(file: MshFile): Reading {
  if (file.mesh.points.length) file.tokens.fail('the file has a second list of nodes', file.tokens.lastLine);
  return file.version === 2 ? readNodes2(file) : file.body((values) => readNodes4(file, values));
}

function* readNodes2(file: MshFile): Reading {
  const count = file.tokens.count('nodes', 0, 4);
  const [numbers, points] = [new Int32Array(count), new Float64Array(3 * count)];
  yield* file.body((values) =>
    repeat(count, (v) => {
      numbers[v] = values.integer(int32, 'the number of a node');
      for (let k = 0; k < 3; k++) points[3 * v + k] = values.number(float64, 'a coordinate');
    }),
  );
  keepNodes(file, numbers, points);
}

function* readNodes4(file: MshFile, values: Values): Reading {
  const [blocks, count] = file.readCounts(values, 'nodes');
  const [numbers, points] = [new Int32Array(count), new Float64Array(3 * count)];
  let first = 0;
  for (let block = 0; block < blocks; block++) {
    const dimension = values.integer(int32, 'a dimension', 0, 3);
    values.skip(int32);
    const parameters = dimension * values.integer(int32, 'whether there are parameters', 0, 1);
    const length = values.integer(file.size, 'the number of nodes in a block', 0, count - first);
    yield* repeat(length, (i) => (numbers[first + i] = values.integer(file.size, 'the number of a node')));
    yield* repeat(length, (i) => {
      for (let k = 0; k < 3; k++) points[3 * (first + i) + k] = values.number(float64, 'a coordinate');
      for (let k = 0; k < parameters; k++) values.skip(float64);
    });
    first += length;
  }
  if (first < count) values.fail(`the header promises ${count} nodes, but the blocks hold ${first}`);
  keepNodes(file, numbers, points);
}

function keepNodes(file: MshFile, numbers: Int32Array, points: Float64Array): void {
  file.mesh.points = points;
  file.numbering = file.mesh.numbering(numbers, 'nodes');
}

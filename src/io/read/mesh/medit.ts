/** INRIA's Medit format: .mesh as text, .meshb as binary. */
import type { Ordering } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { Medit, MEDIT_TYPES } from '../../element-types.js';
import { excerpt } from '../../wording.js';
import { type Input, pausesAt, type Reading, repeat } from '../reading.js';
import { Tokens } from '../tokens.js';
import { BinaryValues, LEAST_INTEGER, readCount, type Scalar, SCALARS, TextValues, type Values } from '../values.js';
import { Collector } from './collector.js';

const { int32, int64, float32, float64 } = SCALARS;
const TYPES = [...MEDIT_TYPES.byCode];
/** Second-order hexahedra, prisms and pyramids, and then the elements of third and fourth order. */
const isUnreadType = (keyword: number): boolean => [33, 86, 87].includes(keyword) || (keyword >= 88 && keyword <= 101);

export function readMedit({ path, bytes }: Input): Reading<RawMesh> {
  const mesh = new Collector(path, 1);
  const magic = bytes.toString('hex', 0, 4);
  if (magic !== '01000000' && magic !== '00000001') return readText(new Tokens(path, bytes), mesh);
  return readBinary(new BinaryValues(path, bytes, 4, magic === '01000000'), mesh);
}

function readDimension(values: Values, mesh: Collector): void {
  if (mesh.points.length) values.fail('the dimension must come before the vertices');
  mesh.width = values.integer(int32, 'the dimension', 2, 3) as 2 | 3;
}

function readVertices(values: Values, integer: Scalar, real: Scalar, mesh: Collector): Reading {
  return mesh.readPoints(values, real, values.integer(integer, 'the number of vertices'), () => values.skip(integer));
}

function readElements(values: Values, integer: Scalar, type: Ordering, mesh: Collector): Reading {
  return repeat(readCount(values, integer, type.shape.name, type.shape.size + 1), () => {
    mesh.readNodes(values, integer, type);
    mesh.add(type.shape, values.integer(integer, 'a reference', LEAST_INTEGER));
  });
}

function* readText(tokens: Tokens, mesh: Collector): Reading<RawMesh> {
  const values = new TextValues(tokens);
  const seesKeyword = (): boolean => Number.isNaN(tokens.peekNumber());
  while (!tokens.done && !tokens.sees('end')) {
    if (!seesKeyword()) tokens.unexpected('a keyword');
    const keyword = tokens.word('a keyword');
    const type = TYPES.find(([[name]]) => name.toLowerCase() === keyword)?.[1];
    if (type) yield* readElements(values, int32, type, mesh);
    else if (keyword === 'dimension') readDimension(values, mesh);
    else if (keyword === 'vertices') yield* readVertices(values, int32, float64, mesh);
    else if (/^(tri|quad|tet|pri|pyr|hex).*[pq]\d$/.test(keyword)) values.fail(`${excerpt(keyword)} are not read`);
    else {
      for (let word = 0; !seesKeyword(); word++) {
        if (pausesAt(word)) yield;
        tokens.skip();
      }
    }
  }
  if (tokens.done) mesh.notes.push('the file ends without End, so it may be cut short');
  return mesh.toMesh();
}

function* readBinary(values: BinaryValues, mesh: Collector): Reading<RawMesh> {
  const version = values.integer(int32, 'the version', 1, 4);
  const real = version < 2 ? float32 : float64;
  const position = version < 3 ? int32 : int64;
  const integer = version < 4 ? int32 : int64;
  for (;;) {
    const keyword = values.integer(int32, 'a keyword');
    if (keyword === Medit.End) break;
    const next = values.anyNumber(position);
    const type = TYPES.find(([[, number]]) => number === keyword)?.[1];
    if (type) yield* readElements(values, integer, type, mesh);
    else if (keyword === Medit.Dimension) readDimension(values, mesh);
    else if (keyword === Medit.Vertices) yield* readVertices(values, integer, real, mesh);
    else if (isUnreadType(keyword)) values.fail(`the elements of keyword ${keyword} are not read`);
    else if (next === 0) break;
    else if (next < values.at) values.fail(`keyword ${keyword} points back to byte ${next}`);
    else values.at = next;
  }
  return mesh.toMesh();
}

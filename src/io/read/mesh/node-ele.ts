/** Triangle's and TetGen's .node and .ele, with tags from the .edge or .face beside them. */
import { labelsToTags } from '../../../mesh/conform/labels.js';
import { ordering, simplexOf } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { ELE_TYPES } from '../../element-types.js';
import { readNodes } from '../poly.js';
import { companionOf, finish, type Input, loadBytes, needCompanion, type Reading, repeat } from '../reading.js';
import { Tokens } from '../tokens.js';
import { LEAST_INTEGER, SCALARS, TextValues } from '../values.js';
import { Collector } from './collector.js';

export async function readNodeEle({ path, bytes, signal }: Input): Promise<RawMesh> {
  const open = async (file: string): Promise<Tokens> =>
    new Tokens(file, file === path ? bytes : await loadBytes(file, signal));
  const [nodeFile, eleFile] = [needCompanion(path, '.node', 'points'), needCompanion(path, '.ele', 'cells')];
  const nodeTokens = await open(nodeFile);
  const { dimension, points, firstIndex, attributes, notes } = await finish(readNodes(nodeTokens, true), signal);
  expectEnd(nodeTokens);
  const mesh = new Collector(path, firstIndex);
  mesh.width = dimension;
  mesh.points = points;
  mesh.notes.push(...notes);
  if (attributes) mesh.fields.set('attributes', attributes);

  const cells = await finish(readCells(await open(eleFile), mesh), signal);
  const faceFile = companionOf(path, cells.dimension === 2 ? '.edge' : '.face');
  if (faceFile) await finish(readFaces(await open(faceFile), cells, mesh), signal);
  const raw = mesh.toMesh();
  if (!cells.labels) return raw;
  // Attributes may be any real numbers.
  const tags = labelsToTags(cells.labels, 'region attributes', mesh.notes);
  return { ...raw, regions: cells.labels.map((label) => tags.get(label)!) };
}

function expectEnd(tokens: Tokens): void {
  if (!tokens.done) tokens.unexpected("the end of the file, after all that the header's count promises");
}

interface Cells {
  dimension: number;
  secondOrder: boolean;
  labels?: Float64Array;
}

function* readCells(tokens: Tokens, mesh: Collector): Reading<Cells> {
  tokens.allowCommas();
  const values = new TextValues(tokens);
  const count = tokens.count('cells', 1, 4);
  const size = tokens.lineGoesOn ? tokens.integer('the number of nodes of a cell') : mesh.width + 1;
  const type = ELE_TYPES.byCode.get(size) ?? values.fail(`cells have 3, 4, 6 or 10 nodes, not ${size}`);
  const attributes = tokens.lineGoesOn ? tokens.integer('the number of attributes') : 0;
  tokens.skipLine();
  const labels = new Float64Array(attributes && count);
  yield* repeat(count, (cell) => {
    const line = tokens.line;
    // The numbers of the cells are often wrong, and nothing refers to them.
    tokens.number('the number of a cell');
    mesh.readNodes(values, SCALARS.int32, type);
    // The region is the last attribute.
    for (let k = 0; k < attributes; k++) labels[cell] = tokens.number('an attribute');
    if (tokens.lastLine !== line) tokens.fail(`expected ${1 + size + attributes} numbers for a cell`, line);
    tokens.skipLine();
    mesh.add(type.shape, 0);
  });
  expectEnd(tokens);
  const { dimension, corners } = type.shape;
  return { dimension, secondOrder: size > corners, labels: labels.some(Boolean) ? labels : undefined };
}

function* readFaces(tokens: Tokens, { dimension, secondOrder }: Cells, mesh: Collector): Reading {
  tokens.allowCommas();
  const values = new TextValues(tokens);
  const count = tokens.count('faces', 0, 3);
  if (!tokens.lineGoesOn || !tokens.integer('the number of boundary markers')) return;
  tokens.skipLine();
  const type = ordering(simplexOf(dimension - 1).kind);
  // Newer versions list a face's mid-edge nodes before its marker.
  const middles = dimension === 2 ? 1 : 3;
  const skipped = secondOrder && tokens.wordsOnLine >= dimension + middles + 2 ? middles : 0;
  yield* repeat(count, () => {
    tokens.number('the number of a face');
    mesh.readNodes(values, SCALARS.int32, type);
    for (let k = 0; k < skipped; k++) values.skip();
    tokens.needOnLine('a boundary marker');
    mesh.add(type.shape, tokens.integer('a boundary marker', LEAST_INTEGER));
    tokens.skipLine();
  });
  expectEnd(tokens);
}
